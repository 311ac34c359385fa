import pytest
from driver import launch, serve
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 60_000
# Software WebGL takes most of a test's time. Tests that read what is drawn, or pick from it, are marked `pixels`.
NO_DRAWING = "Object.assign(WebGLRenderingContext.prototype, { drawArrays() {}, drawElements() {}, clear() {} })"
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="session")
def browser(playwright):
    """A missing browser is an error, never a skip. `python3 run.py test` gets one."""
    return launch(playwright)


@pytest.fixture(scope="session")
def app():
    with serve() as (address, _, log):
        yield address
        assert "Traceback" not in log.read_text()


@pytest.fixture
def window(browser, request):
    """Opens windows, which must see no script error and send no request beyond the app."""
    contexts, errors, requests = [], [], []

    def open_window(width, height):
        touch = {"has_touch": True, "is_mobile": True} if width < 1000 else {}
        contexts.append(context := browser.new_context(viewport={"width": width, "height": height}, **touch))
        if not request.node.get_closest_marker("pixels"):
            context.add_init_script(NO_DRAWING)
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("request", lambda sent: requests.append(sent.url))
        return context.new_page()

    yield open_window
    for context in contexts:
        context.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(("http://localhost:", "blob:", "data:", "file:"))] == []


@pytest.fixture
def page(window):
    """A small laptop's window."""
    return window(1366, 768)
