"""What can become of an exercise. Checks, `progress` and `grade` all use these words."""

PASSED = "passed"
FAILED = "failed"
NOT_CHECKED = "not checked"  # answered, but the notebook holds no result for this answer
NOT_ATTEMPTED = "not attempted"
MISSING = "missing"  # in none of the student's notebooks

_BEST_FIRST = [PASSED, FAILED, NOT_CHECKED, NOT_ATTEMPTED, MISSING]


def best_status(*statuses: str) -> str:
    """Return the status that counts, among those of several attempts."""
    return min(statuses, key=_BEST_FIRST.index)
