"""The helper as a wheel, so that one line of pip makes any notebook of the site run.

lecturekit is not on PyPI, and a course's repository need not hold it.
"""

import base64
import csv
import glob
import hashlib
import io
import json
import re
import zipfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from urllib.parse import quote

import lecturekit

from ..course.folder import SETTINGS_NAME
from ..course.handout import Handout
from ..course.migration import RELEASES
from ..course.storage import files_in
from .assets import ASSETS

PACKAGE = Path(lecturekit.__file__).parent
BUILT_IN_COURSE = "notebooks"
WHEEL = "Wheel-Version: 1.0\nGenerator: lecturekit\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def install_files(handout: Handout) -> dict[str, bytes]:
    """Return the wheel, and two files that lead pip to it, by their paths in the site.

    Those two keep their names, so an install line that a student has saved brings each new wheel.
    """
    version, wheel = _build_wheel(handout)
    name = f"lecturekit-{version}-py3-none-any.whl"
    return {
        f"{ASSETS}/{name}": wheel,
        f"{ASSETS}/wheel.html": f'<!DOCTYPE html>\n<a href="{quote(name)}">{name}</a>\n'.encode(),
        # No package index accepts a version with "+", so no stranger's package can match.
        f"{ASSETS}/course.txt": f"lecturekit=={version}\n".encode(),
    }


def _build_wheel(handout: Handout) -> tuple[str, bytes]:
    """Return the version and content of a wheel of this package, with this course built in."""
    files, course_files = _package_files(), _course_files(handout)
    files |= {f"lecturekit/{BUILT_IN_COURSE}/{name}": file for name, file in course_files.items()}
    # pip takes a version that it has already for the same thing, so the contents set the version.
    contents = hashlib.sha256(_listing(files).encode()).hexdigest()
    version = f"{lecturekit.__version__}+h{contents[:7]}"
    installed = metadata.distribution("lecturekit")
    headers = (installed.read_text("METADATA") or "").partition("\n\n")[0]
    headers = re.sub(r"(?m)^Version: .*", f"Version: {version}", headers)
    about = f"lecturekit-{version}.dist-info"
    files[f"{about}/METADATA"] = f"{headers}\n".encode()
    files[f"{about}/entry_points.txt"] = (installed.read_text("entry_points.txt") or "").encode()
    files[f"{about}/WHEEL"] = WHEEL.encode()
    files[f"{about}/RECORD"] = f"{_listing(files)}{about}/RECORD,,\n".encode()

    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # undated, so that exporting again changes nothing
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return version, buffer.getvalue()


def _course_files(handout: Handout) -> dict[str, bytes]:
    """Return a course folder that hands out just what this one does."""
    course = handout.course
    lectures = [path.name for path in course.lectures]
    settings = {
        "title": course.title,
        "description": course.description,
        "repository": course.repository,
        "lectures": lectures,
        "core": [path.name for path in course.core],
        "files": [glob.escape(name) for name in handout.files if name not in lectures],
    }
    # JSON's strings and lists are also TOML's.
    lines = [f"{key} = {json.dumps(settings[key], ensure_ascii=False)}\n" for key in settings]
    own = {SETTINGS_NAME: "".join(lines).encode(), RELEASES.name: RELEASES.read_bytes()}
    return handout.files | own


def _package_files() -> dict[str, bytes]:
    return {
        f"lecturekit/{name}": path.read_bytes()
        for name, path in files_in(PACKAGE).items()
        if not name.startswith(f"{BUILT_IN_COURSE}/")
    }


def _listing(files: Mapping[str, bytes]) -> str:
    """A wheel's RECORD: each file's name, hash and size, as CSV."""
    listing = io.StringIO()
    rows = csv.writer(listing, lineterminator="\n")
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
        rows.writerow([name, f"sha256={digest.decode()}", len(content)])
    return listing.getvalue()
