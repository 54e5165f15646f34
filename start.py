#!/usr/bin/env python3
"""Set up the course in .venv, then open it or test it.

    python3 start.py [FLAGS]         open JupyterLab on your own copy, in my-course/
    python3 start.py update          bring my-course/ up to date, keeping your work
    python3 start.py progress        see which exercises have passed, and what is next
    python3 start.py export DIR      write the course as a site; it takes --slides and --live
    python3 start.py test [FLAGS]    run the tests

--course DIR chooses another course. Other flags go to JupyterLab or to pytest.
Installing needs a network; later starts do not.
"""

# Python 2.7 must be able to read this file in order to look for a newer one. Hence the
# type comments, the % formatting and the late imports.

import ast
import glob
import hashlib
import json
import os
import platform
import shutil
import signal
import subprocess
import sys
import sysconfig

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")  # Every package has wheels for these.
WINDOWS = os.name == "nt"
SCRIPT = os.path.realpath(__file__)
ROOT = os.path.dirname(SCRIPT)
VENV = os.path.join(ROOT, ".venv")
PROGRAMS = os.path.join(VENV, "Scripts" if WINDOWS else "bin")
PYTHON = os.path.join(PROGRAMS, "python.exe" if WINDOWS else "python")
STAMP = os.path.join(VENV, "lecturekit-installed.json")
EXTRAS = {"export": "[site]", "test": "[site,test]"}  # The longer includes the shorter.
PINS = "constraints.txt"
LOCK = os.path.join(VENV, "lecturekit.lock")
# These run side by side. They prove the install, compile just the modules that a lecture loads,
# and build matplotlib's font cache, which would warn in the first lecture.
FIRST_IMPORTS = (
    "import pennylane, lecturekit.cli, lecturekit.explore",
    "import ipykernel.kernelapp, ipywidgets, jupyterlab.labapp, matplotlib.figure",
)
# Where installers and version managers keep Pythons that may not be on PATH.
PYTHON_PLACES = (
    "/opt/homebrew/bin/python%s",
    "/usr/local/bin/python%s",
    "~/.pyenv/versions/%s.*/bin/python",
    "~/.local/share/uv/python/cpython-%s.*/bin/python",
    "~/AppData/Roaming/uv/python/cpython-%s.*/python.exe",
)
# This stands in .venv for the package, in place of the .pth file of an editable install. Python
# misreads such a file on Windows if the path has an accent, and skips it when iCloud hides it.
LINK = """\
# Written by start.py: the package itself is in the clone.
import importlib.util
import sys

spec = importlib.util.spec_from_file_location(__name__, %a)
sys.modules[__name__] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[__name__])
"""
UV = "uv~=0.13.15"
# uv reads none of pip's settings, so they are passed on. With any other setting, pip installs.
UV_VARIABLES = {
    "index-url": "UV_INDEX_URL",
    "extra-index-url": "UV_EXTRA_INDEX_URL",
    "find-links": "UV_FIND_LINKS",
    "constraint": "UV_CONSTRAINT",
    "trusted-host": "UV_INSECURE_HOST",
    "cert": "SSL_CERT_FILE",
    "proxy": "ALL_PROXY",
    "timeout": "UV_HTTP_TIMEOUT",
    "default-timeout": "UV_HTTP_TIMEOUT",
    "no-cache-dir": "UV_NO_CACHE",
}
IRRELEVANT_SETTINGS = (
    "break-system-packages cache-dir config-file disable-pip-version-check no-input progress-bar "
    "quiet require-virtualenv retries root-user-action user verbose"
)


class SetupError(Exception):
    """Something the user can put right, shown without a traceback."""


def say(message):
    # type: (str) -> None
    sys.stderr.write("start.py: %s\n" % message)
    sys.stderr.flush()


def python_version():
    # type: () -> str
    return "%d.%d" % sys.version_info[:2]


def quoted(word):
    # type: (str) -> str
    return '"%s"' % word if set(word) & set(" '&();") else word


def is_on_path(program):
    # type: (str) -> bool
    name = program + ".exe" if WINDOWS else program
    folders = os.environ.get("PATH", "").split(os.pathsep)
    return any(os.path.lexists(os.path.join(folder, name)) for folder in folders)


def start_command():
    # type: () -> str
    """What to type on this computer, in this folder, to run this file."""
    names = ("py", "python") if WINDOWS else ("python3", "python")
    python = next((name for name in names if is_on_path(name)), quoted(sys.executable))
    script = "start.py" if os.path.realpath(os.curdir) == ROOT else quoted(SCRIPT)
    return "%s %s" % (python, script)


def python_fault():
    # type: () -> str
    """What keeps this Python from running the course, or nothing if it will do."""
    if python_version() not in PYTHONS:
        return "Python " + python_version()
    if platform.python_implementation() != "CPython":
        return platform.python_implementation()
    if sys.maxsize < 2**32:
        return "a 32-bit Python"
    if sysconfig.get_platform() == "win-arm64":
        return "a Python for Arm, where Windows needs the x64 one"
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "a free-threaded Python"
    return ""


def other_pythons():
    # type: () -> list[list[str]]
    """Commands that may start a suitable Python, the one that .venv was made for first."""
    commands = []
    installed = read_stamp().get("python")
    for version in sorted(PYTHONS, key=lambda version: version != installed):
        commands.append(["py", "-" + version] if WINDOWS else ["python" + version])
        for place in PYTHON_PLACES:
            commands += [[path] for path in glob.glob(os.path.expanduser(place % version))]
    return commands + [["python"]]


def will_do(python):
    # type: (list[str]) -> bool
    question = "import runpy, sys; sys.exit(runpy.run_path(sys.argv[1])['python_fault']() or 0)"
    with open(os.devnull, "r+") as nowhere:
        try:
            command = python + ["-c", question, SCRIPT]
            return subprocess.call(command, stdin=nowhere, stdout=nowhere, stderr=nowhere) == 0
        except OSError:
            return False


def suitable_python(fault):
    # type: (str) -> list[str]
    """The command for another Python on this computer, since this one has a fault."""
    for python in other_pythons():
        if will_do(python):
            say("this is %s, so using %s instead." % (fault, " ".join(python)))
            return python
    raise SetupError(
        "the course needs a 64-bit Python from %s to %s, and this is %s (%s).\n"
        "Install one from https://www.python.org/downloads/ and run %s again."
        % (PYTHONS[0], PYTHONS[-1], fault, sys.executable, start_command())
    )


def check_venv_module():
    # type: () -> None
    from importlib.util import find_spec

    for module in ("venv", "ensurepip"):
        if find_spec(module) is None:
            raise SetupError(
                "this Python lacks its %s module, so it cannot create .venv.\n"
                "On Debian or Ubuntu: sudo apt install python%s-venv" % (module, python_version())
            )


def wanted_stamp(extras):
    # type: (str) -> dict[str, str]
    """What a finished install writes down about itself."""
    packages = hashlib.sha256()
    for name in ("pyproject.toml", PINS):
        with open(os.path.join(ROOT, name), "rb") as file:
            packages.update(file.read())
    return {
        "folder": ROOT,
        "python": python_version(),
        "packages": packages.hexdigest(),
        "extras": extras,
    }


def read_stamp():
    # type: () -> dict[str, str]
    """The stamp of the last install, which is empty if that did not finish."""
    try:
        with open(STAMP, "rb") as file:
            return dict(json.loads(file.read().decode("ascii")))
    except (EnvironmentError, ValueError, TypeError):
        return {}


def write_stamp(stamp):
    # type: (dict[str, str]) -> None
    with open(STAMP, "w", encoding="ascii") as file:
        json.dump(stamp, file)


def take_lock():
    # type: () -> int
    """Keep a second start.py from taking a running install for an interrupted one."""
    os.makedirs(VENV, exist_ok=True)
    lock = os.open(LOCK, os.O_CREAT | os.O_RDWR, 0o666)
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        os.close(lock)
    except OSError:
        return lock  # Some network drives cannot lock at all.
    else:
        return lock
    raise SetupError("another start.py is installing here. Wait for it to finish.")


def create_venv():
    # type: () -> None
    """Make .venv afresh. One that start.py did not make keeps its packages."""
    import venv

    leftovers = [entry for entry in os.scandir(VENV) if entry.path not in (STAMP, LOCK)]
    if os.path.exists(STAMP) or not leftovers:
        write_stamp({})
        for entry in leftovers:
            if entry.is_dir(follow_symlinks=False):
                shutil.rmtree(entry.path)
            else:
                os.remove(entry.path)
    try:
        venv.create(VENV, with_pip=True, symlinks=not WINDOWS)
    except (subprocess.CalledProcessError, ValueError) as error:
        say(str(error))
    else:
        return
    raise SetupError("could not create %s. Delete it and try again." % VENV)


def link_package():
    # type: () -> None
    """Make .venv find the clone's package, with no .pth file."""
    packages = sysconfig.get_path("purelib", "venv", {"base": VENV})
    for path in glob.glob(os.path.join(glob.escape(packages), "*lecturekit.pth")):
        os.remove(path)
    os.makedirs(os.path.join(packages, "lecturekit"), exist_ok=True)
    with open(os.path.join(packages, "lecturekit", "__init__.py"), "w", encoding="ascii") as file:
        file.write(LINK % os.path.join(ROOT, "lecturekit", "__init__.py"))


def course_environment():
    # type: () -> dict[str, str]
    """The variables for everything that runs in .venv."""
    return dict(
        os.environ,
        PATH=PROGRAMS + os.pathsep + os.environ.get("PATH", ""),
        PYTHONDONTWRITEBYTECODE="",  # Without bytecode, each import of PennyLane takes 10 s.
    )


def run_python(arguments, variables=None):
    # type: (list[str], dict[str, str] | None) -> int
    """Run .venv's Python as the course will: -P keeps the current folder out of its imports."""
    environment = dict(course_environment(), **(variables or {}))
    return subprocess.call([PYTHON, "-P"] + arguments, cwd=ROOT, env=environment)


def pip_settings():
    # type: () -> dict[str, str]
    """What pip's files and variables say about installing, such as a campus mirror."""
    listing = subprocess.check_output([PYTHON, "-m", "pip", "config", "list"], cwd=ROOT)
    lines = os.fsdecode(listing).splitlines()
    settings = {}
    for section in ("global.", "install.", ":env:."):  # a later one wins
        for line in lines:
            if line.startswith(section):
                name, _, value = line[len(section) :].partition("=")
                settings[name] = ast.literal_eval(value)
    return settings


def uv_variables(settings):
    # type: (dict[str, str]) -> dict[str, str] | None
    """The variables that make uv fetch what pip would, or None if there are none."""
    variables = {"UV_INDEX_STRATEGY": "unsafe-best-match"}  # pip's way with several indexes
    for name, value in settings.items():
        if name in UV_VARIABLES:
            separator = "," if name == "find-links" else " "
            variables[UV_VARIABLES[name]] = separator.join(value.split())
        elif name not in IRRELEVANT_SETTINGS.split():
            return None
    return variables


def install_packages(extras):
    # type: (str) -> int
    """Install wheels with uv, which is several times quicker, or with pip if uv cannot."""
    pip = ["-m", "pip", "install", "--disable-pip-version-check", "--no-user"]
    wheels = ["--only-binary=:all:", "--no-binary=lecturekit", "--editable", "." + extras]
    try:
        variables = uv_variables(pip_settings())
    except (subprocess.CalledProcessError, SyntaxError, ValueError):
        variables = None  # pip will say what is wrong with its settings
    if variables and run_python(pip + ["--quiet", "--only-binary=:all:", UV]) == 0:
        # As a flag, this would displace the user's own constraints.
        variables["UV_CONSTRAINT"] = (variables.get("UV_CONSTRAINT", "") + " " + PINS).strip()
        status = run_python(["-m", "uv", "pip", "install", "--python", PYTHON] + wheels, variables)
        if status not in (1, 2):  # done, or else killed halfway
            return status
        say("uv could not install the packages, so pip will try.")
    status = run_python(pip + ["--constraint", PINS] + wheels)
    if status != 1:
        return status
    # An older system, or a mirror that lags, may lack a wheel of one exact version.
    say("the tested versions could not be installed, so pip will try others.")
    return run_python(pip + wheels)


def packages_load():
    # type: () -> bool
    from concurrent.futures import ThreadPoolExecutor

    # A library's slip in syntax warns only when it is compiled, which is now.
    commands = [["-W", "ignore::SyntaxWarning", "-c", imports] for imports in FIRST_IMPORTS]
    with ThreadPoolExecutor() as pool:
        return not any(pool.map(run_python, commands))


def install(wanted, previous):
    # type: (dict[str, str], dict[str, str]) -> None
    """Install into .venv, building on what is there only if ``previous`` vouches for it."""
    if previous:
        say("[1/3] Using .venv")
    else:
        say("[1/3] Creating .venv")
        create_venv()
    ours = os.path.exists(STAMP)
    if ours:
        write_stamp({})

    say("[2/3] Installing packages. The first time, this may take a minute or two.")
    link_package()  # A misread .pth file from an earlier install can stop Python from starting.
    status = install_packages(wanted["extras"])
    link_package()
    if status != 0:
        if ours and status == 1:
            # pip gave up by itself, so what was installed before still works.
            write_stamp(previous)
        raise SetupError(
            "the install failed, and pip's message above says why. docs/installing.md lists the "
            "usual causes. Then run %s again." % start_command()
        )

    say("[3/3] Checking the install")
    if not packages_load():
        raise SetupError(
            "the installed packages do not load. Delete %s and run %s again."
            % (VENV, start_command())
        )
    write_stamp(wanted)


def ensure_installed(extras):
    # type: (str) -> None
    previous = read_stamp()
    wanted = wanted_stamp(max(extras, previous.get("extras", ""), key=len))
    # A virtual environment holds absolute paths, and is tied to one version of Python.
    if not os.path.exists(PYTHON) or any(
        previous.get(key) != wanted[key] for key in ("folder", "python")
    ):
        previous = {}
    if previous == wanted:
        return
    check_venv_module()
    lock = take_lock()
    try:
        install(wanted, previous)
    finally:
        os.close(lock)


def become(command, environment):
    # type: (list[str], dict[str, str]) -> int
    """Turn into another program, so that Ctrl+C and the exit code are its own."""
    if not WINDOWS:
        os.execvpe(command[0], command, environment)
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command, env=environment)


def hand_over(arguments, **variables):
    # type: (list[str], str) -> int
    return become([PYTHON, "-P"] + arguments, dict(course_environment(), **variables))


def main(words):
    # type: (list[str]) -> int
    if words[:1] in (["-h"], ["--help"]):
        sys.stdout.write(__doc__.replace("python3 start.py", start_command()))
        return 0
    command, flags = "lab", words
    if words and not words[0].startswith("-"):
        command, flags = words[0], words[1:]
        if command not in ("update", "progress", "export", "test"):
            say("expected update, progress, export, test, a flag or nothing, but got %r." % command)
            return 2
    try:
        fault = python_fault()
        if fault:
            return become(suitable_python(fault) + [SCRIPT] + words, dict(os.environ))
        ensure_installed(EXTRAS.get(command, ""))
        if command == "test":
            os.chdir(ROOT)
            return hand_over(["-m", "pytest", "--numprocesses=auto"] + flags)
        folder = [] if command == "export" else [os.path.join(ROOT, "my-course")]
        arguments = ["-m", "lecturekit", command] + folder + flags
        return hand_over(arguments, LECTUREKIT_STARTED_WITH=start_command())
    except (SetupError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        say("interrupted. Run it again to finish.")
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
