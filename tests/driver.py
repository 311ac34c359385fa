"""Start the app on loopback and drive it in Chromium. The browser tests and the benchmark share this."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import expect

from run import ROOT, find_browser
from vgdash.pages import GROUPS, PAGES

# A name for loopback that the browser does not trust as it does localhost, like a laptop's on a room's network.
ROOM = "room.test"
QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"),
    *("--no-proxy-server", f"--host-resolver-rules=MAP {ROOM} 127.0.0.1"),
]
PLOT = "document.querySelector('.vg-plot')"
SURFACES = f"{PLOT}.data.filter(trace => trace.type === 'surface')"
IDLE = """document.querySelector('[data-test-script-state=notRunning]') && location.search.includes('dividend=')
    && !document.querySelector('.vg-behind')"""
WATCH_CONTEXTS = """window.contexts = new Set();
const original = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    const context = original.call(this, kind, ...rest);
    if (context && kind.includes("webgl")) window.contexts.add(context);
    return context;
};"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serve(*command, cwd=ROOT, base="", port=None, flags=(), variables=()):
    """A fresh server. Yields its address, its process and its log."""
    port = port or free_port()
    command = command or (sys.executable, "-m", "streamlit", "run", "app.py")
    flags = ["--server.port", str(port), "--server.headless", "true", "--server.baseUrlPath", base, *flags]
    address = f"http://localhost:{port}/{base}".rstrip("/")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | dict(variables)
    with tempfile.TemporaryDirectory() as folder, open(log := Path(folder) / "log", "w") as output:
        process = subprocess.Popen([*command, *flags], cwd=cwd, env=environment, stdout=output, stderr=output)
        try:
            await_server(f"{address}/_stcore/health", process, log)
            yield address, process, log
        finally:
            process.kill()
            process.wait()


def await_server(url, process, log):
    for _ in range(600):
        try:
            return build_opener(ProxyHandler({})).open(url, timeout=5).close()
        except OSError:
            if process.poll() is not None:
                break
            time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def launch(playwright, *flags):
    return playwright.chromium.launch(executable_path=find_browser(), args=[*QUIET, *flags])


def settle(page):
    """Wait until Python has finished, the widgets have loaded and the chart has been drawn."""
    page.wait_for_function(f"{IDLE} && {PLOT}?.layout && !document.querySelector('[data-testid=stSkeleton]')")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def visit(page, url):
    page.goto(url)
    settle(page)


def move_within(page, url):
    """Go to a page and a scenario as Undo and the browser's Back do, and forget how any chart was looked at."""
    page.evaluate(
        """async ({ pathname, search }) => {
        const main = performance.getEntriesByType("resource").find(({ name }) => name.endsWith("/main.js")).name;
        const channel = await import(new URL("channel.js", main));
        const { followed } = await import(new URL("frames/drag.js", main));
        const { swapViewpoints } = await import(new URL("chart/viewpoints.js", main));
        const deadline = performance.now() + 60_000;
        const until = async (isDone) => {
            while (!isDone()) {
                if (performance.now() > deadline) throw new Error(`Gave up on ${isDone}`);
                await new Promise(done => setTimeout(done, 20));
            }
        };
        if (location.pathname !== pathname) {
            history.pushState({}, "", pathname);
            dispatchEvent(new PopStateEvent("popstate"));
            await until(() => `/${channel.answer.page}` === pathname);
        }
        swapViewpoints(new Map());
        followed()?.panels.hidden.clear();
        const step = channel.send({ open: search });
        await until(() => channel.answer.step >= step && followed()?.data.step >= step && !followed().panels.busy);
        document.querySelector("[data-testid=stMain]").scrollTo(0, 0);
    }""",
        {"pathname": urlsplit(url).path, "search": urlsplit(url).query},
    )
    settle(page)


def open_offline(page, file):
    """Open a file with no network. Putting the browser offline would cut off the other tabs too."""
    page.route(re.compile("^https?:"), lambda route: route.abort("internetdisconnected"))
    page.goto(file.as_uri())


def open_from_menu(page, title):
    group = next(name for name, own in GROUPS.items() if title in {PAGES[address].title for address in own})
    page.get_by_role("button", name=group, exact=True).click()
    page.get_by_role("menuitem", name=title, exact=True).click()


def switch_to(page, title):
    open_from_menu(page, title)
    page.wait_for_function(f"document.title.startsWith({title!r})")
    settle(page)


def link(page):
    return dict(parse_qsl(urlsplit(page.evaluate("location.href")).query))


def await_link(page, **values):
    for name, value in values.items():
        page.wait_for_function(
            "([name, value]) => new URLSearchParams(location.search).get(name) === value", arg=[name, value]
        )
    settle(page)


def slider(page, symbol):
    return page.locator(f"input[type=range][aria-label^='{symbol} ']").last


def type_value(page, symbol, text):
    box = page.get_by_label(f"{symbol} exact value").last
    box.fill(text)
    box.press("Enter")


def move_to(page, symbol, share, steps=1):
    """Put the mouse on a slider, at a share of its length."""
    box = slider(page, symbol).bounding_box()
    page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=steps)


def box_value(page, symbol):
    return page.get_by_label(f"{symbol} exact value").last.input_value()


def words_in_view(page):
    """The words on the screen outside the sidebar. Numbers and symbols are not words."""
    return page.evaluate(r"""() => {
        const [walker, range] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), new Range()];
        let count = 0;
        for (let node; node = walker.nextNode();) {
            range.selectNode(node);
            const [{ width, top }, holder] = [range.getBoundingClientRect(), node.parentElement];
            const shows = holder.checkVisibility({ visibilityProperty: true }) && width && top < innerHeight;
            if (!shows || holder.closest("[data-testid=stSidebar]")) continue;
            count += node.data.match(/[a-z][a-z'-]+|\ba\b/gi)?.length ?? 0;
        }
        return count;
    }""")


def await_slide(page, number):
    expect(page.locator(".vg-player[aria-busy=false] nav span")).to_have_text(re.compile(f"^{number} /"))
    page.wait_for_function("document.querySelector('.vg-player .vg-plot')?.layout")
