import json
import os
import re
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import Distribution, distribution
from pathlib import Path

from driver import PLOT, free_port, serve, visit
from oracles import ROOT
from packaging.requirements import Requirement
from playwright.sync_api import expect

import vgcore


def needed_by(package, found):
    """Adds to `found` the installed packages that one needs, directly or not, and checks their versions."""
    for wanted in map(Requirement, package.requires or []):
        if wanted.marker is None or wanted.marker.evaluate({"extra": ""}):
            installed = distribution(wanted.name)
            assert wanted.specifier.contains(installed.version, prereleases=True), wanted
            if found.setdefault(installed.name, installed) is installed:
                needed_by(installed, found)
    return found


def test_the_wheel_runs_the_whole_app_outside_the_checkout(page, tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stdout

    # `build` makes the sdist and then the wheel from it, so this tries both.
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", ROOT)
    venv.create(tmp_path / "clean")
    scripts = tmp_path / "clean" / ("Scripts" if sys.platform == "win32" else "bin")
    run(sys.executable, "-m", "pip", "--python", "clean", "install", "--no-deps", *tmp_path.glob("dist/*.whl"))
    # It gets what it asks for and nothing else, by links to this environment's copies. Installing those takes a minute.
    site = Path(sysconfig.get_path("purelib", "venv", {"base": tmp_path / "clean"}))
    for package in needed_by(Distribution.at(next(site.glob("vg_explorer-*.dist-info"))), {}).values():
        for name in {file.parts[0] for file in package.files} - {"..", *(path.name for path in site.iterdir())}:
            (site / name).symlink_to(package.locate_file(name))
    assert run(scripts / "vg-explorer", "--version").split() == ["vg-explorer", vgcore.__version__]
    assert "--server.port" in run(scripts / "vg-explorer", "--help")
    assert list(tmp_path.glob("clean/**/vgcore/py.typed"))

    # The image's own commands, with the setting that Hugging Face needs, but on loopback.
    recipe = (ROOT / "Dockerfile").read_text("utf-8")
    command, *flags = (
        word.replace("0.0.0.0", "localhost") for word in json.loads(re.search("^CMD (.*)", recipe, re.M)[1])
    )
    variables = {"STREAMLIT_SERVER_PORT": str(port := free_port()), "STREAMLIT_SERVER_ENABLE_XSRF_PROTECTION": "false"}

    def is_healthy():
        check = re.search('^HEALTHCHECK .* CMD python -c "(.*)"', recipe, re.M)[1]
        return not subprocess.run(
            [sys.executable, "-c", check], env=os.environ | variables, capture_output=True
        ).returncode

    assert not is_healthy()
    with serve(scripts / command, *flags, cwd=tmp_path, port=port, variables=variables) as (address, _, log):
        assert is_healthy()
        visit(page, f"{address}/fit")
        expect(page.get_by_text("5,030 returns")).to_be_visible()
        button = page.get_by_role("button", name="Use this fit on every page")
        expect(button).to_have_css("background-color", "rgb(11, 99, 176)")
        visit(page, address)
        assert page.evaluate(f"{PLOT}.data.filter(trace => trace.type === 'surface').length") == 4
        assert "Network URL" not in log.read_text()
