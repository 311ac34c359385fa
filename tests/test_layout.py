import ast
import doctest
import re
import subprocess
import sys
from functools import cache
from importlib import import_module

import pytest
from oracles import ROOT

from vgdash.pages import PAGES
from vgdash.paths import BROWSER


@cache
def imported(path):
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [
        f"{node.module}.{alias.name}" for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names
    ]
    return {".".join(name.split(".")[:depth]) for name in names for depth in (1, 2, 3)}


LAYERS = ["scenario", "text", "drawing", "site", "ui", "serving"]
ENTRY_POINTS = {"vgdash/serving/cli.py"}


def files_in(folder):
    paths = [*(ROOT / folder).rglob("*.py"), *ROOT.glob(f"{folder}.py")]
    assert paths
    return paths


def offenders(folder, forbidden):
    return {path.relative_to(ROOT).as_posix() for path in files_in(folder) if imported(path) & forbidden}


def test_every_module_of_the_app_has_a_layer_or_a_page():
    places = {path.relative_to(ROOT / "vgdash").parts[0].removesuffix(".py") for path in files_in("vgdash")}
    assert places == {*LAYERS, "pages", "__init__", "paths", "addresses"}
    assert {path.parent.name for path in ROOT.glob("vgdash/pages/*/__init__.py")} == set(PAGES)


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("vgcore", {"streamlit", "plotly", "vgdash", "pages"}),
        ("vgdash", {"pages", "app"}),
        *((f"vgdash/{layer}", {f"vgdash.{later}" for later in LAYERS[n:]}) for n, layer in enumerate(LAYERS[:-1], 1)),
        *((f"vgdash/{layer}", {"vgdash.pages"}) for layer in LAYERS[: LAYERS.index("ui")]),
        *((f"vgdash/{layer}", {f"vgdash.pages.{address}" for address in PAGES}) for layer in ("ui", "serving")),
    ],
)
def test_imports_run_one_way(folder, forbidden):
    assert offenders(folder, forbidden) == set()


@pytest.mark.parametrize("address", sorted(PAGES.keys() - {"paper"}))
def test_a_page_imports_no_other(address):
    """Paper's figures are other pages' pictures."""
    others = {f"vgdash.pages.{other}" for other in PAGES if other != address}
    assert offenders(f"vgdash/pages/{address}", others) == set()


def test_the_core_names_no_page():
    """In quotes, "start" is also where a label stands."""
    quoted = re.compile(rf"""["'`]({"|".join(PAGES.keys() - {"start"})})["'`]""")
    paths = [*(path for layer in LAYERS for path in files_in(f"vgdash/{layer}")), *BROWSER.rglob("*.js")]
    assert [(path.name, found) for path in paths for found in quoted.findall(path.read_text("utf-8"))] == []


def test_only_controls_and_the_entry_points_import_streamlit():
    found = offenders("vgdash", {"streamlit", "vgdash.ui"})
    assert {path for path in found if not re.match(r"vgdash/(ui/|pages/\w+/controls)", path)} == ENTRY_POINTS


def test_the_mathematics_loads_no_reader():
    code = "import sys, vgcore; print('vgcore.files' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "False"


@pytest.mark.parametrize("line", (ROOT / "tests/data/released_imports.txt").read_text().splitlines())
def test_a_released_import_still_works(line):
    module, *names = line.split()
    assert [name for name in names if not hasattr(import_module(module), name)] == []


@pytest.mark.parametrize("name", ["README.md", "docs/api.md", "docs/models.md", "docs/fitting.md"])
def test_the_examples_in_the_docs_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / name).read_text(encoding="utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, name, 0))
    assert result.attempted > 0 and result.failed == 0


def test_the_shared_styles_name_no_container_of_a_page():
    named = set(re.findall(r"\.st-key-(\w+)", (ROOT / "vgdash/browser/page.css").read_text("utf-8")))
    core = "".join(path.read_text("utf-8") for path in (ROOT / "vgdash/ui").glob("*.py"))
    assert len(named) > 5 and [key for key in named if f'"{key}"' not in core] == []
