"""Where a lecture's links lead once it is exported, and its addresses on GitHub and Colab."""

import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from urllib.parse import quote, unquote, urlsplit

from .markup import css_text, parse

GITHUB = re.compile(
    r"https://(?:www\.)?github\.com/(?P<project>[^/]+/[^/]+?)(?:\.git)?"
    r"(?:/tree/(?P<branch>[^/]+)(?:/(?P<folder>.+?))?)?/?"
)


def relink(html: str, targets: Mapping[str, str], *, home: str = "") -> str:
    """Point links to the course's files at their exports, and reduce other local ones to text.

    ``home`` is the page that holds this lecture's own headings, if they are not in ``html``.
    """
    if "href" not in html:
        return html
    soup = parse(html)
    for link in soup.select("a[href]"):
        url = urlsplit(str(link["href"]))
        if url.scheme or url.netloc:
            continue
        target = targets.get(str(PurePosixPath(unquote(url.path)))) if url.path else home
        if target is None:
            link.unwrap()
        else:
            link["href"] = url._replace(path=quote(target)).geturl()
    return str(soup)


def as_chapter(html: str, name: str, names: list[str]) -> str:
    """One lecture as part of a page that holds them all, with ids and styles of its own."""
    soup = parse(html)
    for element in soup.select("[id]"):
        element["id"] = f"{name}/{element['id']}"
    for style in soup.select("style"):
        style.string = f'article[id="{css_text(name)}"] {{ {style.string or ""} }}'
    for script in soup.select(".still script"):
        script.decompose()
    for link in soup.select("a[href]"):
        url = urlsplit(str(link["href"]))
        lecture = PurePosixPath(unquote(url.path))
        if link["href"] == "#run-it":
            link.name, link.attrs = "span", {"class": " ".join(link.get_attribute_list("class"))}
        elif url.scheme or url.netloc:
            continue
        elif not url.path or (lecture.suffix == ".ipynb" and lecture.stem in names):
            link["href"] = "#" + "/".join(filter(None, [lecture.stem or name, url.fragment]))
    return str(soup)


def web_address(repository: str) -> str:
    """Return a repository's page, given any address that git would take for it."""
    if not repository or repository.startswith(("http://", "https://")):
        return repository
    host_and_path = re.sub(r"^([\w+]+://)?(\w+@)?", "", repository)
    return "https://" + re.sub(r":(?!\d+/)", "/", host_and_path, count=1)


def colab_address(repository: str, course_folder: Path, notebook: Path) -> str:
    """Where Colab opens ``notebook``, or "" if it is not in a repository on GitHub."""
    address = GITHUB.fullmatch(web_address(repository))
    if not address or not notebook.is_relative_to(course_folder):
        return ""
    folder = address["folder"] or ("" if address["branch"] else _place_in_clone(course_folder))
    path = PurePosixPath(folder, quote(notebook.relative_to(course_folder).as_posix()))
    branch = address["branch"] or "main"
    return f"https://colab.research.google.com/github/{address['project']}/blob/{branch}/{path}"


def _place_in_clone(folder: Path) -> str:
    """Outside a clone, as when pip has installed it, a course is taken to keep its name."""
    clones = (parent for parent in (folder, *folder.parents) if (parent / ".git").exists())
    root = folder.parent if "site-packages" in folder.parts else next(clones, folder.parent)
    return quote(folder.relative_to(root).as_posix())
