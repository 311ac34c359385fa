"""Where the app's files and routes are, in a checkout and in an installed wheel."""

import hashlib
import secrets
from functools import cache
from importlib.resources import files
from pathlib import Path

PACKAGE = Path(__file__).parent
# A wheel carries app.py, pages/ and the theme inside the package.
APP = PACKAGE / "_app" if (PACKAGE / "_app").is_dir() else PACKAGE.parent
SAMPLES = PACKAGE / "samples"
BROWSER = PACKAGE / "browser"
SHELL = PACKAGE / "ui" / "shell.py"

ASSET_ROUTE = "vg-assets"
FRAME_ROUTE = "vg-frames"
QR_ROUTE = "vg-qr"
# A page learns this over Streamlit's own connection, so the frame route admits exactly those whom Streamlit does.
FRAME_PASS = secrets.token_urlsafe(16)

ASSETS = {
    **{
        path.relative_to(BROWSER).as_posix(): path
        for kind in ("js", "css", "json")
        for path in sorted(BROWSER.rglob(f"*.{kind}"))
    },
    "plotly.min.js": Path(str(files("plotly") / "package_data" / "plotly.min.js")),
}


@cache
def asset_version() -> str:
    """A digest of the assets. It stands in their addresses, so that browsers may keep them for good."""
    return hashlib.sha256(b"".join(map(Path.read_bytes, ASSETS.values()))).hexdigest()[:12]
