"""The route that answers a drag, and the workers behind it."""

import asyncio
import gzip
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from urllib.parse import urlencode

import numpy as np
import pytest
from oracles import ROOT
from plotted import tabs, unmarked, unpack
from starlette.applications import Starlette

from vgcore import GammaMixture, price
from vgdash.paths import ASSETS, FRAME_PASS, asset_version
from vgdash.serving import frames, server
from vgdash.serving.orders import PICTURES, Ending, FrameOrder
from vgdash.serving.studio import Studio
from vgdash.settings.links import to_link
from vgdash.settings.scenario import Scenario
from vgdash.views.packing import pack

OWN = {"host": "localhost:8501", "x-vg-pass": FRAME_PASS, "sec-fetch-site": "same-origin"}
QUICK = FrameOrder("admissibility", "sigma=0.3", "sigma")
# Pricing that never ends, in place of a worker's own, so that no test depends on how fast the machine is.
ENDLESS = """
import os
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


async def get(path, query, headers=OWN, leave=None):
    """The status, headers and body that the app's routes answer with. `leave` is an event that disconnects."""
    sent = []

    async def receive():
        await (leave or asyncio.Event()).wait()
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    pairs = [(name.encode(), value.encode()) for name, value in headers.items()]
    scope = {"type": "http", "method": "GET", "path": path, "query_string": urlencode(query).encode(), "headers": pairs}
    await Starlette(routes=server.routes())(scope, receive, send)
    return sent[0]["status"], dict(sent[0]["headers"]), sent[1]["body"]


@pytest.fixture
def with_studio(monkeypatch, tmp_path):
    """Runs a coroutine function on a studio with one quick worker."""
    (tmp_path / "sitecustomize.py").write_text(ENDLESS)
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path}{os.pathsep}{ROOT}")
    monkeypatch.setitem(PICTURES, "endless", None)
    monkeypatch.setattr(frames, "STUDIO", Studio(workers=1))

    async def session(work):
        try:
            return await work(frames.STUDIO)
        finally:
            await frames.STUDIO.close()

    return lambda work: run(session(work))


def test_a_frame_holds_the_prices_of_its_link_under_any_base_path(with_studio):
    query = {"sigma": 0.4, "kind": "put", "rate": 0.03, "dragging": "sigma"}

    async def both(_):
        return [await get(f"{base}/vg-frames/compare", query) for base in ("", "/class/vg")]

    (status, _, body), (_, _, under_base) = with_studio(both)
    assert status == 200 and body == under_base
    lewis = [trace for trace in unpack(body)["figure"]["data"] if trace["type"] == "surface"][2]
    case = Scenario(sigma=0.4, rate=0.03).swept({"theta": lewis["x"][5, :15], "nu": lewis["y"][5, :15]})
    exact = price(*case, kind="put", method=GammaMixture()).price
    np.testing.assert_allclose(lewis["customdata"][5, :15, 1], exact, rtol=1e-9)


@pytest.mark.parametrize(
    ("page", "tab"),
    [(page, tab) for page in PICTURES for tab in tabs(page) if page != "choose" and "time" not in tab.values()],
    ids=str,
)
def test_a_frame_says_what_the_settled_picture_says(page, tab):
    scenario = replace(Scenario(sigma=0.3, resolution=15), **tab)
    frame = unpack(FrameOrder(page, to_link(scenario), "sigma").draw())
    settled = unpack(pack(PICTURES[page](scenario, None), scenario))
    assert (frame["cards"], frame["caption"]) == (settled["cards"], settled["caption"])
    # A sentence that sums a whole surface up may differ with the number of nodes, but not in how it starts.
    assert unmarked(frame["texts"]["sentence"])[:45] == unmarked(settled["texts"]["sentence"])[:45]
    assert frame["figure"]["layout"]["meta"] == settled["figure"]["layout"]["meta"]


@pytest.mark.parametrize(
    ("page", "query", "headers", "status", "words"),
    [
        ("compare", {}, {"x-vg-pass": ""}, 403, "own pages"),
        ("compare", {}, {"x-vg-pass": "é"}, 403, "own pages"),
        ("compare", {}, {"origin": "http://elsewhere.example"}, 403, "own pages"),
        ("compare", {}, {"sec-fetch-site": "cross-site"}, 403, "own pages"),
        ("fit", {}, {}, 404, "compare, admissibility"),
        ("compare", {"dragging": "spot"}, {}, 400, "dragging must be"),
        ("compare", {"sigma": "nan"}, {}, 400, "sigma must be from 0.001 to 5"),
        ("compare", {"resolution": 5000}, {}, 400, "resolution must be"),
        ("compare", {"frft_n": 2**21}, {}, 400, "frft_n must be"),
        ("compare", {"x": "x" * 9000}, {}, 414, "at most 8000"),
    ],
)
def test_the_route_refuses_with_a_reason(page, query, headers, status, words):
    answer = run(get(f"/vg-frames/{page}", {"dragging": "sigma", **query}, {**OWN, **headers}))
    assert answer[0] == status and words in answer[2].decode()


def test_a_slow_frame_holds_up_nobody_else_and_is_dropped_with_its_visitor(with_studio):
    async def work(studio):
        await studio.draw(QUICK)
        leave = asyncio.Event()
        slow = asyncio.ensure_future(get("/vg-frames/endless", {"dragging": "sigma"}, leave=leave))
        await asyncio.sleep(0.05)
        quick = [(await studio.draw(QUICK)).ending for _ in range(3)]
        waiting = not slow.done()
        leave.set()
        status = (await slow)[0]
        # The slow lane has one worker, so it can only draw this once it has dropped that.
        return quick, waiting, status, (await studio._slow.draw(QUICK, None, False)).ending

    assert with_studio(work) == ([Ending.DRAWN] * 3, True, 204, Ending.DRAWN)


def test_frames_that_are_looked_for_go_before_those_fetched_ahead(with_studio):
    async def work(studio):
        finished = []

        async def draw(name, ahead):
            await studio.draw(QUICK, ahead=ahead)
            finished.append(name)

        await asyncio.gather(draw("first", False), draw("ahead", True), draw("wanted", False))
        return finished

    assert with_studio(work) == ["first", "wanted", "ahead"]


def test_a_worker_outlives_an_error_and_is_replaced_after_its_death(with_studio):
    async def work(studio):
        orders = (QUICK._replace(page="broken"), QUICK, QUICK._replace(page="fatal"), QUICK)
        return [(await studio.draw(order)).ending for order in orders]

    assert with_studio(work) == [Ending.FAILED, Ending.DRAWN] * 2


def test_plotly_is_sent_compressed_and_may_be_kept():
    def fetch(version, name="plotly.min.js"):
        return run(get(f"/vg-assets/{version}/{name}", {}, {"accept-encoding": "gzip, br"}))

    _, headers, body = fetch(asset_version())
    assert gzip.decompress(body) == ASSETS["plotly.min.js"].read_bytes()
    assert b"immutable" in headers[b"cache-control"]
    assert fetch("older")[1][b"cache-control"] == b"no-store"
    assert fetch(asset_version(), "app.py")[0] == 404
