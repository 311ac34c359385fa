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


WITH_STREAMLIT = {"streamlit", "vgdash.state", "vgdash.page", "vgdash.controls", "vgdash.components"}


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("vgcore", {"streamlit", "plotly", "vgdash", "pages"}),
        ("vgdash", {"pages", "app"}),
        ("vgdash/figures", WITH_STREAMLIT | {"vgdash.views", "vgdash.scenario"}),
        ("vgdash/views", WITH_STREAMLIT),
    ],
)
def test_imports_run_one_way(folder, forbidden):
    paths = list((ROOT / folder).rglob("*.py"))
    assert paths
    assert {path.name: found for path in paths if (found := imported(path) & forbidden)} == {}


@pytest.mark.parametrize("name", ["README.md", "docs/api.md"])
def test_the_examples_in_the_docs_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / name).read_text(encoding="utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, name, 0))
    assert result.attempted > 0 and result.failed == 0
