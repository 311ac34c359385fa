"""A file passes through the readers' folders in one order, and their imports follow it."""

import ast
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import vgcore.files

PACKAGE = Path(vgcore.files.__file__).parent
COMMON = "the modules at the top"
MAY_IMPORT = {
    COMMON: set(),
    "formats": {COMMON},
    "cells": {COMMON, "formats"},
    "tables": {COMMON, "formats", "cells"},
    "history": {COMMON, "formats", "cells", "tables"},
    "chain": {COMMON, "formats", "cells", "tables"},
    "pricer": {COMMON, "formats", "cells", "tables", "chain"},
}
MODULES = {
    path.relative_to(PACKAGE): ast.parse(path.read_text(encoding="utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
    if path != PACKAGE / "__init__.py"
}


def imported_names(path):
    package = ".".join(("vgcore", "files", *path.parent.parts))
    for node in ast.walk(MODULES[path]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def layer_of(name):
    """A name from the rest of vgcore, or from the package's own front, is in no layer and comes back as it is."""
    first = name.removeprefix("vgcore.files.").partition(".")[0]
    return COMMON if Path(f"{first}.py") in MODULES else first if first in MAY_IMPORT else name


@pytest.mark.parametrize("path", MODULES, ids=str)
def test_imports_run_one_way(path):
    layer = path.parts[0] if path.parent.parts else COMMON
    used = {layer_of(name) for name in imported_names(path) if name.startswith("vgcore")}
    if path == Path("types.py"):  # the one door to the rest of vgcore: the types that the fits take
        used = {name for name in used if not name.startswith("vgcore.fitting.data.")}
    assert used <= MAY_IMPORT[layer] | {layer}


def test_no_shared_name_has_two_meanings():
    names = Counter(
        node.name
        for tree in MODULES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and not node.name.startswith("_")
    )
    assert names["read_chain"] == 1
    assert [name for name, count in names.items() if count > 1] == []
