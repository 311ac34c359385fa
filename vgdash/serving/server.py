"""What the web server adds to Streamlit: routes for scripts, for QR codes, and for frames, with their workers."""

import asyncio
import gzip
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache

from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from vgdash.paths import ASSET_ROUTE, ASSETS, FRAME_ROUTE, QR_ROUTE, asset_version
from vgdash.serving import frames
from vgdash.serving.qr import qr_code

_TYPES = {".js": "text/javascript", ".css": "text/css", ".json": "application/json"}


@cache
def compressed(name: str) -> bytes:
    return gzip.compress(ASSETS[name].read_bytes(), 6)


def asset(request: Request) -> Response:
    """Serve a script or style sheet. A page may outlive its server, so old versions are answered, but not cached."""
    name = request.path_params["name"]
    if name not in ASSETS:
        return Response(status_code=404)
    current = request.path_params["version"] == asset_version()
    headers = {"cache-control": "max-age=31536000, immutable" if current else "no-store", "vary": "accept-encoding"}
    kind = _TYPES[ASSETS[name].suffix]
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(compressed(name), media_type=kind, headers={**headers, "content-encoding": "gzip"})
    return Response(ASSETS[name].read_bytes(), media_type=kind, headers=headers)


def routes() -> list[Route]:
    """Return the routes, which match under any base path that the server is given."""
    ends = {
        f"{ASSET_ROUTE}/{{version}}/{{name:path}}": asset,
        f"{FRAME_ROUTE}/{{page}}": frames.frame,
        QR_ROUTE: qr_code,
    }
    bases = ("", "/{base:path}")
    return [Route(f"{base}/{path}", end, methods=("GET", "POST")) for path, end in ends.items() for base in bases]


def keep_uploads_in_memory(megabytes: int) -> None:
    """Stop the form parser from moving uploads above 1 MB to a temporary file."""
    MultiPartParser.spool_max_size = (megabytes + 2) * 2**20


@asynccontextmanager
async def running() -> AsyncIterator[None]:
    """Start the workers and compress plotly.js before the first request, and stop the workers with the server."""
    asyncio.get_running_loop().run_in_executor(None, compressed, "plotly.min.js")
    frames.CACHE.pool.open()
    try:
        yield
    finally:
        await frames.CACHE.pool.close()
