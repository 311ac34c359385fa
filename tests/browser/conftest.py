from functools import cache

import pytest
from driver import QUIET, ROOM, find_browser, move_within, serve, visit
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 60_000
CLEAR_STORAGE = "if (location.protocol === 'http:') { localStorage.clear(); sessionStorage.clear(); }"
# What a test may do to a tab that would outlast it.
LASTING = ("add_init_script", "route", "route_web_socket", "on", "once", "emulate_media")
# No page lives long enough to repay the optimising compiler, or frequent collections of garbage.
V8_FLAGS = (
    *("--no-turbofan", "--no-flush-bytecode", "--single-threaded-gc"),
    *("--min-semi-space-size=64", "--max-semi-space-size=64", "--initial-old-space-size=512"),
)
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
        flags = [*QUIET, "--process-per-site", f"--js-flags={' '.join(V8_FLAGS)}"]
        options = {"executable_path": find_browser(), "args": flags, "has_touch": touch, "is_mobile": touch}
        options["reduced_motion"] = "reduce"
        context = playwright.chromium.launch_persistent_context(tmp_path_factory.mktemp("profile"), **options)
        context.set_default_timeout(PATIENCE_MS)
        return context

    return start


@pytest.fixture(scope="session")
def app():
    with serve() as (address, _, log):
        yield address
        assert "Traceback" not in log.read_text()


@pytest.fixture(autouse=True)
def small_servers(monkeypatch):
    """A server that one test starts for itself needs only one worker, and each takes seconds to start."""
    monkeypatch.setenv("VG_WORKERS", "1")


class Tab:
    """A tab that must see no script error and send no request beyond the app."""

    def __init__(self, context):
        self.page, self.errors, self.requests, self.is_plain = context.new_page(), [], [], True
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.page.on("request", lambda sent: self.requests.append(sent.url))
        context.new_cdp_session(self.page).send("Animation.setPlaybackRate", {"playbackRate": 100})
        for name in LASTING:
            setattr(self.page, name, self._noted(getattr(self.page, name)))

    def _noted(self, method):
        def call(*arguments, **keywords):
            self.is_plain = False
            return method(*arguments, **keywords)

        return call

    def check(self):
        errors, requests, self.errors, self.requests = self.errors, self.requests, [], []
        assert errors == []
        own = ("http://localhost:", f"http://{ROOM}:", "blob:", "data:", "file:")
        assert [url for url in requests if not url.startswith(own)] == []


@pytest.fixture(scope="session")
def spare_tabs():
    """Tabs that a test has left unchanged, by whether they take touch. A used one loads the app in half the time."""
    return {False: [], True: []}


@pytest.fixture
def window(profile, spare_tabs):
    """Opens windows, with empty storage."""
    tabs = []

    def open_window(width=1366, height=768):
        touch = width < 1000
        tab = spare_tabs[touch].pop() if spare_tabs[touch] else Tab(profile(touch))
        tabs.append((tab, touch))
        tab.page.set_viewport_size({"width": width, "height": height})
        tab.page.bring_to_front()
        return tab.page

    yield open_window
    for tab, touch in tabs:
        if tab.page.is_closed():
            continue
        tab.page.context.set_offline(False)
        tab.page.mouse.move(0, 0)
        tab.page.mouse.up()
        tab.page.evaluate(CLEAR_STORAGE)
        if tab.is_plain:
            tab.page.goto("about:blank")
            spare_tabs[touch].append(tab)
        else:
            tab.page.close()
    for tab, _ in tabs:
        tab.check()


@pytest.fixture(scope="module")
def open_tabs():
    yield (tabs := {})
    for tab in tabs.values():
        tab.page.close()


@pytest.fixture
def stroll(profile, app, open_tabs):
    """Goes to an address in a tab that has the app loaded already, for tests in which loading is not the subject."""

    def go(path, width=1366, height=768, script=None):
        if is_new := (touch := width < 1000) not in open_tabs:
            open_tabs[touch] = Tab(profile(touch))
        page = open_tabs[touch].page
        page.set_viewport_size({"width": width, "height": height})
        if is_new and script:
            page.add_init_script(path=script)
        page.bring_to_front()
        (visit if is_new else move_within)(page, f"{app}/{path}")
        return page

    yield go
    for tab in open_tabs.values():
        tab.check()


@pytest.fixture
def page(window):
    """A small laptop's window."""
    return window()
