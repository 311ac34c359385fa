from functools import cache
from pathlib import Path

import pytest
from driver import QUIET, ROOM, WATCH_CONTEXTS, find_browser, move_within, serve, visit
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 60_000
TITLES = Path(__file__).with_name("titles.js")
ANIMATION_SPEED = 100  # at which a fold opens within one frame
CLEAR_STORAGE = "if (location.protocol === 'http:') { localStorage.clear(); sessionStorage.clear(); }"
# What a test may do to a tab that would outlast it.
LASTING = ("add_init_script", "route", "route_web_socket", "on", "once", "emulate_media")
# The optimising compiler saves no more time here than it takes, and a large heap spares collections of garbage.
V8_FLAGS = (
    *("--no-turbofan", "--no-flush-bytecode", "--single-threaded-gc"),
    *("--min-semi-space-size=64", "--max-semi-space-size=64", "--initial-old-space-size=512"),
)
expect.set_options(timeout=PATIENCE_MS)


def pytest_collection_modifyitems(items):
    """Puts these tests first, so that one process takes them all, and they share its browser and its server."""
    items.sort(key=lambda item: item.path.parent != Path(__file__).parent)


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
        options["reduced_motion"] = "reduce"  # with no graphics card, each frame of an animation takes the processor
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
        context.new_cdp_session(self.page).send("Animation.setPlaybackRate", {"playbackRate": ANIMATION_SPEED})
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


@pytest.fixture(scope="session")
def loaded_tabs():
    """Tabs that have the app loaded, by whether they take touch, and by their place among those of one test."""
    return {}


@pytest.fixture
def stroll(request, profile, app, loaded_tabs):
    """Goes to an address in a tab that has the app loaded already, at a third of the cost of a load.

    Cameras, zooms and hidden curves are forgotten. What else a visit keeps stays, such as frames, Undo, an upload, a
    guess or an open fold of the sidebar. A test of those takes a scenario, or a `page`, of its own.
    """
    used, failures = [], request.session.testsfailed

    def go(path, width=1366, height=768):
        touch = width < 1000
        used.append(key := (touch, len(used)))
        if is_new := key not in loaded_tabs:
            loaded_tabs[key] = Tab(profile(touch))
            loaded_tabs[key].page.add_init_script(path=TITLES)
            loaded_tabs[key].page.add_init_script(WATCH_CONTEXTS)
        page = loaded_tabs[key].page
        page.set_viewport_size({"width": width, "height": height})
        page.bring_to_front()
        (visit if is_new else move_within)(page, f"{app}/{path}")
        return page

    yield go
    for key in used:
        tab = loaded_tabs[key]
        if request.session.testsfailed > failures:  # which may have left it in any state
            loaded_tabs.pop(key).page.close()
        else:
            tab.page.unroute_all(behavior="ignoreErrors")
            tab.page.mouse.move(0, 0)
            tab.page.mouse.up()
            tab.page.keyboard.press("Escape")
        tab.check()


@pytest.fixture(scope="module")
def tour(profile, app):
    """A new visit that lasts for all of a file's tests, with its WebGL contexts counted."""
    tab = Tab(profile(False))
    tab.page.set_viewport_size({"width": 1366, "height": 768})
    tab.page.add_init_script(WATCH_CONTEXTS)
    visit(tab.page, f"{app}/?theta=-0.2&cured=1&resolution=7")
    yield tab
    tab.page.close()


@pytest.fixture
def page(window):
    """A small laptop's window."""
    return window()
