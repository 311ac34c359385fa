"""The route that answers a drag: `vg-frames/<page>?<link>&dragging=<slider>` gives one packed picture.

With `full` it is the picture for the end of the drag, and with `ahead` it waits for frames that are looked for.
"""

import asyncio
import secrets
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from vgdash.paths import FRAME_PASS
from vgdash.serving.orders import PICTURES, SLIDERS, Ending, FrameOrder
from vgdash.serving.studio import Studio
from vgdash.settings.links import from_link, to_link

STUDIO = Studio()
LONGEST_LINK = 8000
# Frames are mostly floats, which compress too little to be worth the time. A stated encoding keeps gzip off.
_HEADERS = {"cache-control": "no-store", "content-encoding": "identity", "x-content-type-options": "nosniff"}


def _refusal(status: int, reason: str) -> Response:
    return PlainTextResponse(reason, status, _HEADERS)


def _from_own_page(request: Request) -> bool:
    headers = request.headers
    origin = urlsplit(headers["origin"]).netloc if "origin" in headers else headers.get("host")
    same_site = headers.get("sec-fetch-site", "same-origin") == "same-origin" and origin == headers.get("host")
    return same_site and secrets.compare_digest(headers.get("x-vg-pass", "").encode(), FRAME_PASS.encode())


async def frame(request: Request) -> Response:
    page, query = request.path_params["page"], request.query_params
    if not _from_own_page(request):
        return _refusal(403, "Frames are for the app's own pages.")
    if page not in PICTURES:
        return _refusal(404, f"The pages that follow a slider are {', '.join(PICTURES)}.")
    if len(request.url.query) > LONGEST_LINK:
        return _refusal(414, f"A link has at most {LONGEST_LINK} characters.")
    if query.get("dragging") not in SLIDERS:
        return _refusal(400, f"dragging must be one of {', '.join(SLIDERS)}.")
    scenario, refusals = from_link(query)
    if refusals:
        return _refusal(400, " ".join(f"{refusal.name} {refusal.reason}." for refusal in refusals))

    order = FrameOrder(page, to_link(scenario), None if "full" in query else query["dragging"])
    work = asyncio.ensure_future(STUDIO.draw(order, ahead="ahead" in query))
    gone = asyncio.ensure_future(_disconnection(request))
    try:
        await asyncio.wait((work, gone), return_when=asyncio.FIRST_COMPLETED)
    finally:
        gone.cancel()
        abandoned = work.cancel()
    if abandoned:
        return Response(status_code=204)
    if work.result().ending is not Ending.DRAWN:
        return _refusal(500, "This frame could not be drawn. The server's log has the details.")
    return Response(work.result().content, media_type="application/octet-stream", headers=_HEADERS)


async def _disconnection(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
