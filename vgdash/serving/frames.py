"""The route that answers a drag: `vg-frames/<page>?<link>&dragging=<slider>` gives one packed picture.

With `full` it is the settled picture, for a slide or the end of a drag. With `ahead` it is a prefetch, and waits
behind other requests. With `compact` it has fewer points, for a stop of an offline file. A visitor's own data comes
as the body of a POST.

A shared frame comes with its name in the header `x-vg-tag`. A request that gives such a name in `x-vg-base` may be
answered with a patch to that frame, and then the answer has that header too.
"""

import asyncio
from functools import lru_cache
from urllib.parse import urlencode

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from vgdash.pages import PAGES
from vgdash.scenario.kinds import Text
from vgdash.scenario.links import from_link, to_link
from vgdash.scenario.terms import TERMS
from vgdash.serving.cache import FrameCache
from vgdash.serving.guard import HEADERS, bounded_body, from_own_page, refusal
from vgdash.serving.orders import PICTURES, PRIVATE, SLIDERS, FrameOrder
from vgdash.serving.patches import Frame
from vgdash.serving.pool import WorkerPool

CACHE = FrameCache(WorkerPool())
LONGEST_LINK = 8000


async def frame(request: Request) -> Response:
    page, query = request.path_params["page"], request.query_params
    if not from_own_page(request):
        return refusal(403, "Frames are for the app's own pages.")
    if page not in PICTURES:
        return refusal(404, f"The pages that follow a slider are {', '.join(PICTURES)}.")
    if len(request.url.query) > LONGEST_LINK:
        return refusal(414, f"A link has at most {LONGEST_LINK} characters.")
    if query.get("dragging") not in SLIDERS:
        return refusal(400, f"dragging must be one of {', '.join(SLIDERS)}.")
    dragged = None if "full" in query else query["dragging"]
    link = tuple((name, value) for name, value in query.items() if name not in PRIVATE)
    try:
        private = await _private_text(request, PAGES[page].private) if PAGES[page].private else ""
        order = FrameOrder(page, _checked_link(link, page if "compact" in query else None), dragged, private)
    except ValueError as error:
        return refusal(400, str(error))
    except ClientDisconnect:
        return Response(status_code=204)
    if kept := CACHE.kept(order):
        return _answer(request, kept)

    work = asyncio.ensure_future(CACHE.get(order, ahead="ahead" in query))
    gone = asyncio.ensure_future(_disconnection(request))
    try:
        await asyncio.wait((work, gone), return_when=asyncio.FIRST_COMPLETED)
    finally:
        gone.cancel()
        abandoned = work.cancel()
    if abandoned:
        return Response(status_code=204)
    if (drawn := work.result()) is None:
        return refusal(500, "This frame could not be drawn. The server's log has the details.")
    return _answer(request, drawn)


async def _private_text(request: Request, name: str) -> str:
    """Return the text of a private setting: the body of a POST, or else what the link holds."""
    if request.method != "POST":
        body = request.query_params.get(name, "").encode()
    else:
        body = await bounded_body(request, Text.LONGEST)
    if len(body) > Text.LONGEST:
        raise ValueError(f"A frame takes at most {Text.LONGEST:,} bytes of {name}.")
    return body.decode(errors="replace")


@lru_cache(maxsize=256)
def _checked_link(query: tuple[tuple[str, str], ...], compact_for: str | None) -> str:
    """Return the link in its canonical form. This is cached, since it takes longer than sending a cached frame.

    Terms are passed on as they are, since finding their model is work for a worker.
    """
    terms = urlencode([(name, value) for name, value in query if name in TERMS])
    scenario, refusals = from_link({name: value for name, value in query if name not in TERMS})
    if refusals:
        raise ValueError(" ".join(f"{one.name} {one.reason}." for one in refusals))
    link = to_link(PAGES[compact_for].compact(scenario) if compact_for else scenario)
    return f"{link}&{terms}" if terms else link


def _answer(request: Request, frame: Frame) -> Response:
    headers = {**HEADERS, "x-vg-tag": frame.tag} if CACHE.tagged(frame.tag) else dict(HEADERS)
    if base := CACHE.tagged(request.headers.get("x-vg-base", "")):
        headers["x-vg-base"] = base.tag
    content = frame.patch_from(base) if base else frame.packed()
    return Response(content, media_type="application/octet-stream", headers=headers)


async def _disconnection(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
