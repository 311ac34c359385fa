import pytest
from driver import launch, serve
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 60_000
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
def page(browser):
    """A small laptop's window, which must see no script error and send no request beyond the app."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    errors, requests = [], []
    context.on("weberror", lambda error: errors.append(error.error))
    context.on("request", lambda request: requests.append(request.url))
    yield context.new_page()
    context.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(("http://localhost:", "blob:", "data:", "file:"))] == []
