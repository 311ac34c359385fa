"""What the web server adds to Streamlit: the browser's scripts, served from this machine."""

from importlib.resources import files
from pathlib import Path

from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from vgdash.paths import ASSET_ROUTE, BROWSER

_TYPES = {".js": "text/javascript", ".css": "text/css"}
_ASSETS = {path.name: path for path in BROWSER.iterdir() if path.suffix in _TYPES}
_ASSETS["plotly.min.js"] = Path(str(files("plotly") / "package_data" / "plotly.min.js"))


async def _asset(request: Request) -> Response:
    path = _ASSETS.get(request.path_params["name"])
    if path is None:
        return Response(status_code=404)
    response = FileResponse(path, media_type=_TYPES[path.suffix], stat_result=path.stat())
    headers = {"etag": response.headers["etag"], "cache-control": "no-cache"}
    if request.headers.get("if-none-match") == headers["etag"]:
        return Response(status_code=304, headers=headers)
    response.headers.update(headers)
    return response


def routes() -> list[Route]:
    """The route to the scripts, under any base path that the server is given."""
    return [Route(f"{base}/{ASSET_ROUTE}/{{name}}", _asset) for base in ("", "/{base:path}")]


def keep_uploads_in_memory(megabytes: int) -> None:
    """Left alone, the form parser moves any upload above 1 MB to a temporary file."""
    MultiPartParser.spool_max_size = (megabytes + 2) * 2**20
