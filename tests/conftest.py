"""The browser that tests of pages and of JupyterLab share."""

import os
import shutil

import pytest

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


def find_chromium():
    chosen = os.environ.get("LECTUREKIT_CHROMIUM")
    if chosen:
        return shutil.which(chosen) or pytest.fail(
            f"LECTUREKIT_CHROMIUM is {chosen!r}, which is not a program.", pytrace=False
        )
    for name in CHROMIUM_NAMES:
        if path := shutil.which(name):
            return path
    reason = "No Chromium on PATH. Install it, or set LECTUREKIT_CHROMIUM to its program."
    if os.environ.get("LECTUREKIT_REQUIRE_BROWSER") == "1":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def browser():
    """A headless Chromium, driven through Playwright's synchronous interface."""
    program = find_chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    # Playwright's event loop runs until the session ends, and kernel clients want their own.
    items.sort(key=lambda item: "browser" in getattr(item, "fixturenames", ()))
