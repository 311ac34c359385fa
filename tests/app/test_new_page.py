"""A page that is written here, and nowhere else, works all through the app.

It is added to a copy of the app as anyone would add it: one folder, one script and one line in the list.
"""

import shutil
import subprocess
import sys

from oracles import ROOT

FILES = {
    "pages/ladder.py": "from vgdash.pages.ladder.controls import show\n\nshow()\n",
    "vgdash/pages/ladder/__init__.py": """
from vgdash.pages.ladder.picture import picture
from vgdash.pages.ladder.settings import Ladder
from vgdash.site import Page

PAGE = Page("Ladder", Ladder, picture, unused=("alpha",))
""",
    "vgdash/pages/ladder/settings.py": """
from vgdash.scenario.kinds import Count, settings
from vgdash.scenario.shared import Conflict, Scenario

@settings
class Ladder(Scenario):
    rungs: Count = Count("Rungs", 5, 2, 50)

    def conflicts(self):
        if self.rungs == 13:
            yield Conflict("rungs", "is unlucky")
""",
    "vgdash/pages/ladder/picture.py": """
import numpy as np
from vgdash.drawing import compute
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.view import View
from vgdash.pages.ladder.settings import Ladder

def picture(shared, dragging=None):
    strikes, plot = np.linspace(80, 120, shared.seen_as(Ladder).rungs), Plot("K", "price")
    plot.line(strikes, compute.prices(shared, "reference", {"strike": strikes}), "exact")
    return View("ladder", side_by_side([plot]), f"There are {strikes.size} rungs.")
""",
    "vgdash/pages/ladder/controls.py": """
from vgdash.pages.ladder.picture import picture
from vgdash.pages.ladder.settings import Ladder
from vgdash.ui import controls, page, state

def show():
    controls.control(Ladder.rungs)
    page.show(picture(state.scenario()))
""",
}
VISIT = """
from streamlit.testing.v1 import AppTest
from vgdash.paths import APP, SHELL
from vgdash.scenario.links import to_link
from vgdash.serving.orders import FrameOrder

def said():
    assert not app.exception
    return " ".join([*(one.proto.body for one in app.get("html")), *(one.value for one in app.warning)])

def type_in(text):
    next(box for box in app.text_input if box.label == "Rungs").set_value(text).run()

app = AppTest.from_file(str(SHELL), default_timeout=120)
app.query_params.update(rungs="7", resolution="5")
app.run().switch_page(str(APP / "pages/ladder.py")).run()
assert "There are 7 rungs" in said()
type_in("13")
assert "is unlucky, so it stays at 7" in said()
type_in("9")
for address in ("what_if", "ladder"):
    app.switch_page(str(APP / f"pages/{address}.py")).run()
link = to_link(app.session_state["visit"].scenario)
assert "There are 9 rungs" in said() and "rungs=9" in link and "resolution=5" in link
assert b"There are 9 rungs" in FrameOrder("ladder", link, "sigma").draw()
"""


def test_a_page_is_one_folder_one_script_and_one_line(tmp_path):
    for folder in ("vgcore", "vgdash", "pages"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "vgdash/pages/ladder").mkdir()
    for name, code in FILES.items():
        (tmp_path / name).write_text(code, "utf-8")
    pages = tmp_path / "vgdash/pages/__init__.py"
    pages.write_text(pages.read_text("utf-8").replace("GROUPS = {", 'GROUPS = {\n    "New": ("ladder",),'), "utf-8")
    done = subprocess.run([sys.executable, "-c", VISIT], capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr[-3000:]
