"""The route that answers a drag, and the workers behind it."""

import asyncio
import gzip
import os
import re
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from urllib.parse import urlencode

import numpy as np
import plotly.graph_objects as go
import pytest
from every_page import Scenario
from oracles import ROOT
from plotted import tabs, unmarked, unpack
from starlette.applications import Starlette

from vgcore import GammaMixture, price
from vgdash.drawing.packing import pack
from vgdash.pages import PAGES
from vgdash.paths import ASSETS, FRAME_PASS, asset_version
from vgdash.scenario.links import to_link
from vgdash.serving import frames, server
from vgdash.serving.cache import FrameCache
from vgdash.serving.orders import PICTURES, Ending, FrameOrder, Reply
from vgdash.serving.patches import NEW, Frame
from vgdash.serving.pool import WorkerPool
from vgdash.site import Page

OWN = {"host": "localhost:8501", "x-vg-pass": FRAME_PASS, "sec-fetch-site": "same-origin"}
QUICK = FrameOrder("admissibility", "sigma=0.3", "sigma")
VIEWS = [(page, tab) for page in PICTURES for tab in tabs(page) if page != "choose" and "time" not in tab.values()]
# Pricing that never ends, in place of a worker's own, so that no test depends on how fast the machine is.
ENDLESS = """
import os
import struct
import subprocess
import sys
from vgdash.serving import orders
def endless(scenario, dragging):
    while True:
        pass
orders.PICTURES.update(endless=endless, fatal=lambda *_: os._exit(1), broken=lambda *_: 1 / 0)
"""


def run(coroutine):
    """In a thread, since the browser tests keep an event loop running in this one."""
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, asyncio.wait_for(coroutine, 120)).result()


async def get(path, query, headers=OWN, leave=None, body=None):
    """The status, headers and body that the app's routes answer with. `leave` is an event that disconnects."""
    sent, method = [], "GET" if body is None else "POST"
    unread = [] if body is None else [{"type": "http.request", "body": body}]

    async def receive():
        if unread:
            return unread.pop()
        await (leave or asyncio.Event()).wait()
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    pairs = [(name.encode(), value.encode()) for name, value in headers.items()]
    scope = {
        "type": "http",
        "method": method,
        "path": path,
        "query_string": urlencode(query).encode(),
        "headers": pairs,
    }
    await Starlette(routes=server.routes())(scope, receive, send)
    return sent[0]["status"], dict(sent[0]["headers"]), sent[1]["body"]


@pytest.fixture
def with_pool(monkeypatch, tmp_path):
    """Runs a coroutine function on a pool with one quick worker."""
    (tmp_path / "sitecustomize.py").write_text(ENDLESS)
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path}{os.pathsep}{ROOT}")
    monkeypatch.setitem(PICTURES, "endless", None)
    monkeypatch.setitem(PAGES, "endless", Page("Endless"))
    monkeypatch.setattr(frames, "CACHE", FrameCache(WorkerPool(workers=1)))

    async def session(work):
        try:
            return await work(frames.CACHE.pool)
        finally:
            await frames.CACHE.pool.close()

    return lambda work: run(session(work))


def test_a_frame_holds_the_prices_of_its_link_under_any_base_path(with_pool):
    query = {"sigma": 0.4, "kind": "put", "rate": 0.03, "dragging": "sigma"}

    async def both(_):
        return [await get(f"{base}/vg-frames/compare", query) for base in ("", "/class/vg")]

    (status, _, body), (_, _, under_base) = with_pool(both)
    assert status == 200 and body == under_base
    lewis = [trace for trace in unpack(body)["figure"]["data"] if trace["type"] == "surface"][2]
    case = Scenario(sigma=0.4, rate=0.03).swept({"theta": lewis["x"][5, :9], "nu": lewis["y"][5, :9]})
    exact = price(*case, kind="put", method=GammaMixture()).price
    np.testing.assert_allclose(lewis["customdata"][5, :9, 1], exact, rtol=1e-9)


@pytest.mark.parametrize(("page", "tab"), VIEWS, ids=str)
def test_a_frame_is_a_valid_plotly_figure_before_and_after_packing(page, tab):
    scenario = replace(Scenario(sigma=1, theta=-1, resolution=7, baseline_sigma=0.9), **tab)
    figure = PICTURES[page](scenario, "sigma").figure
    sent = unpack(FrameOrder(page, to_link(scenario), "sigma").draw())["figure"]
    for drawn, received in zip(go.Figure(figure).data, go.Figure(sent).data, strict=True):
        for name in (name for name in ("x", "y", "z", "i", "customdata") if name in drawn):
            np.testing.assert_array_equal(received[name], drawn[name])


@pytest.mark.parametrize(("page", "tab"), VIEWS, ids=str)
def test_a_frame_says_what_the_settled_picture_says(page, tab):
    scenario = replace(Scenario(sigma=0.3, resolution=13), **tab)
    frame = unpack(FrameOrder(page, to_link(scenario), "sigma").draw())
    settled = unpack(pack(PICTURES[page](scenario, None), scenario))
    # A frame has no cause, so the panels' lines agree up to that.
    marked = ([re.findall(r"<span[^:<]*", card) for card in one["cards"]] for one in (frame, settled))
    assert next(marked) == next(marked) and frame["caption"] == settled["caption"]
    # A sentence that sums a whole surface up may differ with the number of nodes, but not in how it starts.
    assert unmarked(frame["texts"]["sentence"])[:45] == unmarked(settled["texts"]["sentence"])[:45]
    metas = [one["figure"]["layout"]["meta"] for one in (frame, settled)]
    headed = [{**meta, "titles": [title.partition(":")[0] for title in meta["titles"]]} for meta in metas]
    assert headed[0] == headed[1]


@pytest.mark.parametrize(
    ("page", "query", "headers", "status", "words"),
    [
        ("compare", {}, {"x-vg-pass": ""}, 403, "own pages"),
        ("compare", {}, {"x-vg-pass": "é"}, 403, "own pages"),
        ("compare", {}, {"origin": "http://elsewhere.example"}, 403, "own pages"),
        ("compare", {}, {"sec-fetch-site": "cross-site"}, 403, "own pages"),
        ("fit", {}, {}, 404, "compare, admissibility"),
        ("compare", {"dragging": "rate"}, {}, 400, "dragging must be"),
        ("compare", {"sigma": "nan"}, {}, 400, "sigma must be from 0.001 to 5"),
        ("compare", {"resolution": 5000}, {}, 400, "resolution must be"),
        ("compare", {"frft_n": 2**21}, {}, 400, "frft_n must be"),
        ("compare", {"x": "x" * 9000}, {}, 414, "at most 8000"),
    ],
)
def test_the_route_refuses_with_a_reason(page, query, headers, status, words):
    answer = run(get(f"/vg-frames/{page}", {"dragging": "sigma", **query}, {**OWN, **headers}))
    assert answer[0] == status and words in answer[2].decode()


def test_a_qr_code_is_made_only_for_the_apps_own_pages_and_a_short_link():
    status, _, image = run(get("/vg-qr", {}, body=b"http://room.example/?alpha=2"))
    assert status == 200 and image.startswith(b"data:image/svg+xml")
    assert run(get("/vg-qr", {}, {**OWN, "x-vg-pass": ""}, body=b"x"))[0] == 403
    assert b"up to 2,000 characters" in run(get("/vg-qr", {}, body=bytes(2001)))[2]


def test_a_slow_frame_holds_up_nobody_else_and_is_dropped_with_its_visitor(with_pool):
    async def work(pool):
        await pool.draw(QUICK)
        leave = asyncio.Event()
        slow = asyncio.ensure_future(get("/vg-frames/endless", {"dragging": "sigma"}, leave=leave))
        await asyncio.sleep(0.05)
        quick = [(await pool.draw(QUICK)).ending for _ in range(3)]
        waiting = not slow.done()
        leave.set()
        status = (await slow)[0]
        # The slow lane has one worker, so it can only draw this once it has dropped that.
        return quick, waiting, status, (await pool._slow.draw(QUICK, None, lambda: False)).ending

    assert with_pool(work) == ([Ending.DRAWN] * 3, True, 204, Ending.DRAWN)


def test_frames_that_are_looked_for_go_before_those_fetched_ahead(with_pool):
    async def work(pool):
        finished = []

        async def draw(name, ahead):
            await pool.draw(QUICK, lambda: ahead)
            finished.append(name)

        await asyncio.gather(draw("first", False), draw("ahead", True), draw("wanted", False))
        return finished

    assert with_pool(work) == ["first", "wanted", "ahead"]


def test_a_worker_outlives_an_error_and_is_replaced_after_its_death(with_pool):
    async def work(pool):
        orders = (QUICK._replace(page="broken"), QUICK, QUICK._replace(page="fatal"), QUICK)
        return [(await pool.draw(order)).ending for order in orders]

    assert with_pool(work) == [Ending.FAILED, Ending.DRAWN] * 2


class CountingPool:
    """Stands in for the workers. It draws at once when `go` is set, and notes each order and what became of it."""

    def __init__(self):
        self.orders, self.dropped, self.go = [], [], asyncio.Event()

    async def draw(self, order, ahead):
        self.orders.append(order)
        self.ahead = ahead
        try:
            await self.go.wait()
        except asyncio.CancelledError:
            self.dropped.append(order)
            raise
        return Reply(Ending.DRAWN, 0.0, order.draw())


@pytest.fixture
def counted(monkeypatch):
    monkeypatch.setattr(frames, "CACHE", FrameCache(pool := CountingPool()))
    return pool


def test_thirty_visitors_on_one_link_have_each_frame_drawn_once(counted):
    async def work():
        # The same scenario in three spellings, one with prices that Compare does not draw.
        links = [{"sigma": "0.3"}, {"nu": "0.5", "sigma": "0.30"}, {"sigma": "0.3", "prices": "90,12"}] * 10
        waiting = asyncio.gather(*(get("/vg-frames/compare", {**link, "dragging": "sigma"}) for link in links))
        await asyncio.sleep(0.05)
        counted.go.set()
        return [*await waiting, await get("/vg-frames/compare", {"sigma": 0.3, "dragging": "sigma"})]

    answers = run(work())
    assert len(counted.orders) == 1 and "90" not in counted.orders[0].private and "prices" not in counted.orders[0].link
    assert {body for *_, body in answers} == {FrameOrder("compare", "sigma=0.3", "sigma").draw()}


def test_a_shared_frame_is_dropped_only_when_all_have_left_and_is_urgent_while_anyone_looks_for_it(counted):
    async def work():
        seen = []
        visitors = [asyncio.ensure_future(frames.CACHE.get(QUICK, ahead=ahead)) for ahead in (True, False)]
        for leaving in visitors[::-1]:
            await asyncio.sleep(0.01)
            seen.append((counted.ahead(), len(counted.dropped)))
            leaving.cancel()
        await asyncio.sleep(0.01)
        counted.go.set()
        return seen, counted.dropped, (await frames.CACHE.get(QUICK)).packed()

    assert run(work()) == ([(False, 0), (True, 0)], [QUICK], QUICK.draw())


def test_the_cache_drops_the_frames_that_were_used_longest_ago(counted):
    first, second, third = (QUICK._replace(link=f"sigma={sigma}") for sigma in (0.31, 0.32, 0.33))
    cache = FrameCache(counted, most_bytes=int(2.5 * len(first.draw())))
    counted.go.set()

    async def work():
        return [await cache.get(order) for order in (first, second, first, third, first, second)]

    drawn = run(work())
    assert counted.orders == [first, second, third, second] and cache.size <= cache.most_bytes
    assert cache.tagged(drawn[0].tag) and not cache.tagged(drawn[1].tag)


@pytest.mark.parametrize("in_the_body", [True, False])
def test_a_visitors_own_prices_are_drawn_but_never_kept(counted, in_the_body):
    counted.go.set()
    query, body = ({}, b"90,1,12.3456") if in_the_body else ({"prices": "90,1,12.3456"}, None)
    for _ in range(2):
        _, headers, frame = run(get("/vg-frames/check", {**query, "dragging": "sigma"}, body=body))
        assert any(12.3456 in trace["y"] for trace in unpack(frame)["figure"]["data"]) and b"x-vg-tag" not in headers
    assert (len(counted.orders), frames.CACHE.size) == (2, 0)
    status, _, reason = run(get("/vg-frames/check", {"dragging": "sigma"}, body=b"1\n" * 1000))
    assert status == 400 and b"at most 1,500 bytes" in reason


def patched(base, patch):
    (count,) = struct.unpack_from("<I", patch)
    new, parts = patch[4 + 8 * count :], []
    for start, length in struct.iter_unpack("<II", patch[4 : 4 + 8 * count]):
        parts.append(new[:length] if start == NEW else base[start : start + length])
        new = new[length:] if start == NEW else new
    return b"".join(parts)


def test_only_what_changed_is_sent_to_a_browser_that_holds_an_earlier_frame(counted):
    counted.go.set()

    def fetch(alpha, base):
        return run(get("/vg-frames/compare", {"alpha": alpha, "dragging": "alpha"}, {**OWN, "x-vg-base": base}))[1:]

    headers, first = fetch(2, "unknown")
    assert b"x-vg-base" not in headers
    answer, patch = fetch(2.1, headers[b"x-vg-tag"].decode())
    assert answer[b"x-vg-base"] == headers[b"x-vg-tag"]
    assert patched(first, patch) == FrameOrder("compare", "alpha=2.1", "alpha").draw()
    lewis = [trace for trace in unpack(first)["figure"]["data"] if trace["type"] == "surface"][2]
    assert lewis["customdata"][..., 0].tobytes() in first and lewis["customdata"][..., 0].tobytes() not in patch


def test_a_patch_is_right_between_frames_of_any_two_pages():
    drawn = [FrameOrder(page, "theta=-0.2", "sigma").draw() for page in PICTURES if page != "choose"]
    for base in drawn:
        for frame in drawn:
            assert patched(base, Frame.of(frame).patch_from(Frame.of(base))) == frame


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no affinity")
def test_workers_are_counted_by_the_cores_that_the_process_may_use():
    script = """import os
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
os.cpu_count = lambda: 64
from vgdash.serving.pool import WorkerPool
print(len(WorkerPool()._quick.workers))"""
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True).stdout == "1\n"


def test_plotly_is_sent_compressed_and_may_be_kept():
    def fetch(version, name="plotly.min.js"):
        return run(get(f"/vg-assets/{version}/{name}", {}, {"accept-encoding": "gzip, br"}))

    _, headers, body = fetch(asset_version())
    assert gzip.decompress(body) == ASSETS["plotly.min.js"].read_bytes()
    assert b"immutable" in headers[b"cache-control"]
    assert fetch("older")[1][b"cache-control"] == b"no-store"
    assert [fetch(asset_version(), name)[0] for name in ("scene/view.js", "app.py", "../paths.py")] == [200, 404, 404]
