"""A lecturer's own explorer needs none of the course."""

import subprocess
import sys


def test_sliders_loads_no_exercise_and_no_command():
    code = "import sys, lecturekit as lk; lk.explore.sliders; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    parts = {part for name in loaded if name.startswith("lecturekit.") for part in name.split(".")}
    assert "custom" in parts
    assert not parts & {"exercises", "practice", "authoring", "cli", "course"}
