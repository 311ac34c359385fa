"""Set up a local environment in .venv, then start the app, run the tests, or run the benchmark.

python3 run.py [Streamlit's flags]    start the app
python3 run.py test [pytest's flags]  run the tests, or with flags, some of pytest's alone
python3 run.py lint                   check the Python with ruff and mypy, and the JavaScript with Deno
python3 run.py benchmark [part …]     run the benchmark
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
BROWSERS = (
    "chromium-headless-shell",  # the quickest
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)


def succeeds(*command: str | Path) -> bool:
    return subprocess.call(command, cwd=ROOT) == 0


def run_module(*arguments: str) -> None:
    """Run a module in the environment, and stop if it fails."""
    if code := subprocess.call([PYTHON, "-m", *arguments], cwd=ROOT):
        sys.exit(code)


def environment_works() -> bool:
    """Whether the environment is whole and of this version of Python. An upgrade of Python leaves it neither."""
    if not PYTHON.with_name("pip.exe" if os.name == "nt" else "pip").exists():
        return False
    probe = f"import pip, sys; assert sys.prefix != sys.base_prefix and sys.version_info[:2] == {sys.version_info[:2]}"
    try:
        return subprocess.call([PYTHON, "-I", "-c", probe], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def create_environment() -> None:
    """Start from nothing, so that no record of an earlier install outlives its packages."""
    if os.path.lexists(ENVIRONMENT):
        print("The environment in .venv is broken, or belongs to another Python: rebuilding it", flush=True)
    else:
        print("Creating an environment in .venv", flush=True)
    try:
        if ENVIRONMENT.is_dir() and not ENVIRONMENT.is_symlink():
            shutil.rmtree(ENVIRONMENT)
        else:
            ENVIRONMENT.unlink(missing_ok=True)
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except OSError as error:
        sys.exit(f"The environment could not be written ({error}). Delete .venv, and check the folder's permissions.")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("This Python cannot create an environment. On Debian or Ubuntu, install python3-venv.")


def install(requirements: str) -> None:
    """Install a list of requirements, unless no list has changed since last time, so that later starts work offline."""
    if not environment_works():
        create_environment()
    lists = sorted([*ROOT.glob("requirements*.txt"), *ROOT.glob("benchmarks/requirements.txt")])
    current = f"installed-{hashlib.sha256(b''.join(map(Path.read_bytes, lists))).hexdigest()[:16]}"
    stamp = ENVIRONMENT / f"{current}-{requirements.replace('/', '-')}"
    if stamp.exists():
        return
    for earlier in ENVIRONMENT.glob("installed-*"):
        if not earlier.name.startswith(current):
            earlier.unlink()
    print(f"Installing {requirements}", flush=True)
    run_module("pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements)
    stamp.touch()


def find_browser() -> str | None:
    """The browser named by VG_BROWSER, or else an installed Chromium or Chrome."""
    return os.environ.get("VG_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)


def _playwright_browser_starts() -> bool:
    probe = "from playwright.sync_api import sync_playwright as s\nwith s() as p: p.chromium.launch().close()"
    return subprocess.call([PYTHON, "-c", probe], stderr=subprocess.DEVNULL) == 0


def get_browser() -> None:
    """Find a browser, or download Playwright's. Failing that, root installs Debian's, and others are told how."""
    if find_browser() or _playwright_browser_starts():
        return
    print("No Chromium or Chrome found: trying Playwright's download", flush=True)
    if succeeds(PYTHON, "-m", "playwright", "install", "--only-shell", "chromium") and _playwright_browser_starts():
        return
    advice = "The browser tests need Chromium or Chrome. Install one, or give its path in VG_BROWSER."
    if not shutil.which("apt-get"):
        sys.exit(advice)
    if os.geteuid() != 0:
        sys.exit(f"{advice} To install Debian's:\n\n    sudo apt-get update && sudo apt-get install chromium")
    print("Trying Debian's Chromium", flush=True)
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if not (succeeds(*apt, "update") and succeeds(*apt, "install", "-y", "chromium-headless-shell")):
        sys.exit(advice)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script runs before anything has checked the version)
        sys.exit(f"VG Explorer needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    command, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if command in ("-h", "--help"):
        print(__doc__)
    elif command == "test":
        install("requirements-dev.txt")
        get_browser()
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the two processes of tests have a core each
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each server and worker would compile the source anew
        if not rest:
            run_module("deno", "test", "--no-check", "--reporter=dot", "tests/js")
        run_module("pytest", *(rest or ["--numprocesses", "2", "--dist", "worksteal"]))
    elif command == "lint":
        install("requirements-dev.txt")
        run_module("ruff", "check", ".")
        run_module("ruff", "format", "--check", ".")
        run_module("mypy")
        for check in (["lint"], ["fmt", "--check"], ["check", "vgdash/browser", "benchmarks"]):
            run_module("deno", "--quiet", *check)
    elif command == "benchmark":
        install("benchmarks/requirements.txt")
        get_browser()
        run_module("benchmarks", *rest)
    elif command and not command.startswith("-"):
        sys.exit(f"Unknown command {command!r}.\n\n{__doc__}")
    else:
        install("requirements.txt")
        run_module("streamlit", "run", "app.py", *arguments)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
