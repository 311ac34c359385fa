from functools import cache

import pytest
from driver import QUIET, ROOM, find_browser, serve
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 60_000
# A test starts with empty storage, which then outlives its reloads.
CLEAR_ONCE = """if (location.protocol === "http:" && top === window && !sessionStorage.cleared) {
    localStorage.clear();
    sessionStorage.cleared = true;
}"""
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="session")
def profile(playwright, tmp_path_factory):
    """A browser with a mouse, and one with a touch screen. Each keeps its compiled scripts, which halves a page's load.

    A missing browser is an error, never a skip. `python3 run.py test` gets one.
    """

    @cache
    def start(touch):
        options = {"executable_path": find_browser(), "args": QUIET, "has_touch": touch, "is_mobile": touch}
        context = playwright.chromium.launch_persistent_context(tmp_path_factory.mktemp("profile"), **options)
        context.set_default_timeout(PATIENCE_MS)
        return context

    return start


@pytest.fixture(scope="session")
def app():
    with serve() as (address, _, log):
        yield address
        assert "Traceback" not in log.read_text()


@pytest.fixture
def window(profile):
    """Opens windows, which must see no script error and send no request beyond the app."""
    pages, errors, requests = [], [], []

    def open_window(width=1366, height=768):
        pages.append(page := profile(width < 1000).new_page())
        page.set_viewport_size({"width": width, "height": height})
        if len(pages) == 1 or width < 1000:
            page.add_init_script(CLEAR_ONCE)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda sent: requests.append(sent.url))
        return page

    yield open_window
    for page in pages:
        page.context.set_offline(False)
        page.close()
    assert errors == []
    assert [
        url
        for url in requests
        if not url.startswith(("http://localhost:", f"http://{ROOM}:", "blob:", "data:", "file:"))
    ] == []


@pytest.fixture
def page(window):
    """A small laptop's window."""
    return window()
