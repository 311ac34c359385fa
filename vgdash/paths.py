"""Where the app's files are, in a checkout and in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).parent
# A wheel carries app.py, pages/ and the theme inside the package.
APP = PACKAGE / "_app" if (PACKAGE / "_app").is_dir() else PACKAGE.parent
SAMPLES = PACKAGE / "samples"
BROWSER = PACKAGE / "browser"
SHELL = PACKAGE / "ui" / "shell.py"
ASSET_ROUTE = "vg-assets"
