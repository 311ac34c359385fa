"""mypy knows each setting's name and type."""

import re
import subprocess
import sys

from oracles import ROOT

START = """from dataclasses import replace
from vgdash.pages.compare.settings import Compare
from vgdash.ui import controls
scenario = Compare(sigma=0.2, resolution=9, x_min=None, present=True)
width: float = replace(scenario, nu=0.1).sigma + scenario.resolution
controls.buttons(Compare.view)
"""
WRONG = [
    "scenario.sigmma",
    "scenario.puzzle",  # which is another page's
    "scenario.view + 1",
    "scenario.x_min + 1",
    "Compare(sigma='0.2')",
    "Compare(resolution=1.5)",
    "replace(scenario, thetta=0.1)",
    "replace(scenario, present='yes')",
    "controls.buttons(Compare.sigma)",
]


def test_a_wrong_name_or_type_is_refused(tmp_path):
    (tmp_path / "page.py").write_text(START + "\n".join(WRONG))
    run = subprocess.run([sys.executable, "-m", "mypy", tmp_path / "page.py"], cwd=ROOT, capture_output=True, text=True)
    refused = {int(number) for number in re.findall(r"page\.py:(\d+): error", run.stdout)}
    first = START.count("\n") + 1
    assert refused == set(range(first, first + len(WRONG))), run.stdout
