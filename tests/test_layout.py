import ast
import doctest

import pytest
from oracles import ROOT


def imported(path):
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [
        f"{node.module}.{alias.name}" for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names
    ]
    return {".".join(name.split(".")[:depth]) for name in names for depth in (1, 2)}


LAYERS = ["settings", "text", "figures", "views", "lessons", "site", "ui", "serving"]
ENTRY_POINTS = {"vgdash/serving/cli.py"}


def offenders(folder, forbidden):
    paths = [*(ROOT / folder).rglob("*.py"), *ROOT.glob(f"{folder}.py")]
    assert paths
    return {path.relative_to(ROOT).as_posix() for path in paths if imported(path) & forbidden}


def test_every_module_of_the_app_has_a_layer():
    places = {
        path.relative_to(ROOT / "vgdash").parts[0].removesuffix(".py") for path in (ROOT / "vgdash").rglob("*.py")
    }
    assert places == {*LAYERS, "__init__", "paths", "addresses"}


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("vgcore", {"streamlit", "plotly", "vgdash", "pages"}),
        ("vgdash", {"pages", "app"}),
        *((f"vgdash/{layer}", {f"vgdash.{later}" for later in LAYERS[n:]}) for n, layer in enumerate(LAYERS[:-1], 1)),
    ],
)
def test_imports_run_one_way(folder, forbidden):
    assert offenders(folder, forbidden) == set()


def test_only_the_ui_and_the_entry_points_import_streamlit():
    found = offenders("vgdash", {"streamlit", "vgdash.ui"})
    assert {path for path in found if not path.startswith("vgdash/ui/")} == ENTRY_POINTS


@pytest.mark.parametrize("name", ["README.md", "docs/api.md", "docs/fitting.md"])
def test_the_examples_in_the_docs_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / name).read_text(encoding="utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, name, 0))
    assert result.attempted > 0 and result.failed == 0
