"""The route to the browser's scripts and to plotly.js, all served from this machine."""

import gzip
from functools import cache

from starlette.requests import Request
from starlette.responses import Response

from vgdash.paths import ASSETS, asset_version

_TYPES = {".js": "text/javascript", ".css": "text/css"}


@cache
def compressed(name: str) -> bytes:
    return gzip.compress(ASSETS[name].read_bytes(), 6)


def asset(request: Request) -> Response:
    """An asset. Any version is served, since a page may outlive its server, but only the current one is kept."""
    name = request.path_params["name"]
    if name not in ASSETS:
        return Response(status_code=404)
    current = request.path_params["version"] == asset_version()
    headers = {"cache-control": "max-age=31536000, immutable" if current else "no-store", "vary": "accept-encoding"}
    kind = _TYPES[ASSETS[name].suffix]
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(compressed(name), media_type=kind, headers={**headers, "content-encoding": "gzip"})
    return Response(ASSETS[name].read_bytes(), media_type=kind, headers=headers)
