"""What the web server adds to Streamlit: two routes, and the workers behind one of them."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from starlette.formparsers import MultiPartParser
from starlette.routing import Route

from vgdash.paths import ASSET_ROUTE, FRAME_ROUTE
from vgdash.serving import assets, frames


def routes() -> list[Route]:
    """The routes, under any base path that the server is given."""
    ends = {f"{ASSET_ROUTE}/{{version}}/{{name:path}}": assets.asset, f"{FRAME_ROUTE}/{{page}}": frames.frame}
    bases = ("", "/{base:path}")
    return [Route(f"{base}/{path}", end, methods=("GET", "POST")) for path, end in ends.items() for base in bases]


def keep_uploads_in_memory(megabytes: int) -> None:
    """Left alone, the form parser moves any upload above 1 MB to a temporary file."""
    MultiPartParser.spool_max_size = (megabytes + 2) * 2**20


@asynccontextmanager
async def running() -> AsyncIterator[None]:
    """Have the workers and the compressed plotly.js ready before anyone asks, and end the workers with the server."""
    asyncio.get_running_loop().run_in_executor(None, assets.compressed, "plotly.min.js")
    frames.CACHE.pool.open()
    try:
        yield
    finally:
        await frames.CACHE.pool.close()
