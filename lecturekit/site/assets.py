"""The libraries and the type that a site brings with it, from the packages that carry them."""

from importlib import metadata
from pathlib import Path

ASSETS = "lecturekit-files"  # the folder, inside a site, of all that its pages load

_REVEAL = "sphinx_revealjs/_static/revealjs"
_FACES = ("regular", "italic", "semibold", "semibolditalic")
# For each: the Python package, the folder there, and the files needed.
_LIBRARIES = [
    ("django-static-mathjax", "mathjax/static/mathjax", ["es5/tex-svg-full.js"]),
    ("sphinx-revealjs", _REVEAL, ["dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js"]),
    (
        "sphinx-revealjs",
        f"{_REVEAL}/dist/theme/fonts/source-sans-pro",
        [f"source-sans-pro-{face}.woff" for face in _FACES],
    ),
]


def library_files() -> dict[str, bytes]:
    """Return them, each with its licence, by their paths in the site."""
    files = {}
    for package, folder, names in _LIBRARIES:
        source = Path(str(metadata.distribution(package).locate_file(folder)))
        for name in [*names, "LICENSE"]:
            files[f"{ASSETS}/{source.name}/{Path(name).name}"] = (source / name).read_bytes()
    return files
