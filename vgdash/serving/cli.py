"""The `vg-explorer` command."""

import argparse
from collections.abc import Sequence

from vgcore import __version__
from vgdash.paths import APP


def main(arguments: Sequence[str] | None = None) -> None:
    """Start the app, passing Streamlit's own flags on."""
    parser = argparse.ArgumentParser(
        prog="vg-explorer",
        usage="%(prog)s [-h] [--version] [Streamlit's flags]",
        description="See Fourier option pricing work and fail, in your browser.",
        epilog="Other flags go to `streamlit run`, for example --server.port 8600. The app listens on localhost; "
        "--server.address 0.0.0.0 opens it to your network.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    _, flags = parser.parse_known_args(arguments)

    from streamlit.web import cli  # slow to import, and --help does not need it

    cli.main(["run", str(APP / "app.py"), *flags], prog_name="streamlit")
