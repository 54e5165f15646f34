"""Getting the notebooks to their readers: working copies, JupyterLab, handouts and slides."""


class CourseError(Exception):
    """Something the user can put right. The command line shows it without a traceback."""
