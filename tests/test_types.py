"""What mypy says about a user's code."""

import ast
import doctest
import os
import re
import subprocess
import sys
from dataclasses import fields
from inspect import getsource

import pytest
from oracles import ROOT

from vgcore.methods import METHODS

PREAMBLE = """\
from typing import assert_type
import numpy as np
from numpy.typing import NDArray
from vgcore import *
from vgcore.methods import METHODS
class Series:
    def __array__(self, dtype: None = None, copy: bool | None = None) -> NDArray[np.float64]: return np.ones(2)
model, market = VarianceGamma(0.2, 0.3, -0.1), Market(100)
"""
RIGHT = [
    "price(model, market, 90, 1)",
    "price(model, market, [80, 90.5], (0.5, 1), kind='put')",
    "price(model, market, np.arange(80, 90), np.float32(1), method=Reference())",
    "greeks(model, market, 90, 0, kind=['c', 'P']), price(model, market, 90, 1, kind=np.full(2, 'put'))",
    "price(model, market, Series(), np.int64(1))",
    "price(VarianceGamma([0.1, 0.2], [[0.1], [0.2]], np.zeros(2)), Market([99, 100], rate=Series()), 90, 1)",
    "price(model, market, 90, 1, method=CarrMadan(alpha=[1, 3], n=[256, 512], eta=np.ones(2), rule='trapezoid'))",
    "Lewis(mu=(0.3, 0.5), spacing=None), FRFT(spacing=[0.01]), TimeValue([1.1]), Adaptive([1]), BlackScholesWise([64])",
    "implied_volatility(price(model, market, 90, 1).price, market, [90], 1)",
    "model.characteristic_function([1j, 2], 1), model.density([0.1], 1), model.moments([1, 2]).kurtosis",
    "float(greeks(model, market, 90, 1).delta) + np.asarray(price(model, market, [90], 1).price).sum()",
    "METHODS['lewis']().with_settings(**Lewis().settings)",
    "assert_type(price(model, market, 90, 1).price, float | NDArray[np.float64])",
    "assert_type(price(model, market, 90, 1).status, Status | NDArray[np.int64])",
    "assert_type(diagnose(model, market, 90, 1, method=Lewis()).cause, str | NDArray[np.str_])",
    "assert_type(model.alpha_max, float | NDArray[np.float64])",
    "assert_type(tune(model, market, [90], 1, method=Lewis(), tolerance=1e-6), Lewis)",
]
WRONG = {
    "VarianceGamma('a', 0.3, 0)": "arg-type",
    "VarianceGamma(0.2, None, 0)": "arg-type",
    "VarianceGamma(0.2, 0.3, ['a'])": "arg-type",
    "VarianceGamma(0.2, 0.3, 1j)": "arg-type",
    "VarianceGamma(0.2, 0.3)": "call-arg",
    "Market('x')": "arg-type",
    "price(model, market, 'ninety', 1)": "arg-type",
    "price(model, market, 90, {})": "call-overload",
    "price(model, 100, 90, 1)": "call-overload",
    "price(model, market, 90, 1, kind=1)": "call-overload",
    "price(model, market, 90, 1, method=CarrMadan)": "call-overload",
    "price(model, market, 90, 1).prise": "attr-defined",
    "price(model, market, 90, 1).price.upper()": "union-attr",
    "diagnose(model, market, 90, 1, method=Lewis()).contuor": "attr-defined",
    "greeks(model, market, None, 1)": "call-overload",
    "implied_volatility('7', market, 90, 1)": "arg-type",
    "CarrMadan(alpha='3')": "arg-type",
    "CarrMadan(mu=0.5)": "call-arg",
    "tune(model, market, 90, 1, method=Lewis(), tolerance=1e-6).alpha": "attr-defined",
}


def manual():
    """The imports, the assignments and the calls of the package in the manual's examples."""
    text = (ROOT / "docs/api.md").read_text(encoding="utf-8").replace("```", "")
    for example in doctest.DocTestParser().get_examples(text):
        (statement,) = ast.parse(example.source).body
        if not isinstance(statement, ast.Expr):
            yield ast.unparse(statement)
            continue
        for node in ast.walk(statement):
            if isinstance(node, ast.Call) and not re.search(r"\b(round|abs|Status)$", ast.unparse(node.func)):
                yield ast.unparse(node)


@pytest.fixture(scope="module")
def complaints(tmp_path_factory):
    """The codes of mypy's errors, by the text of the line."""
    folder = tmp_path_factory.mktemp("user")
    sources = {"calls.py": PREAMBLE + "\n".join([*RIGHT, *WRONG]), "manual.py": "\n".join(manual())}
    for name, source in sources.items():
        (folder / name).write_text(source, encoding="utf-8")
    # The project's own options let this share the cache of its lint.
    options = [f"--config-file={ROOT / 'pyproject.toml'}", f"--cache-dir={ROOT / '.mypy_cache'}"]
    run = subprocess.run(
        [sys.executable, "-m", "mypy", *options, *sources],
        cwd=folder,
        env={**os.environ, "MYPYPATH": str(ROOT)},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 1, run.stdout + run.stderr
    found = {}
    for name, line, code in re.findall(r"^(\w+\.py):(\d+): error: .*\[([\w-]+)\]$", run.stdout, re.MULTILINE):
        found.setdefault(sources[name].splitlines()[int(line) - 1], set()).add(code)
    return found


@pytest.mark.parametrize(("line", "code"), WRONG.items())
def test_a_wrong_call_is_refused(complaints, line, code):
    assert code in complaints.get(line, ())


def test_right_calls_and_the_manuals_are_accepted(complaints):
    assert sum("price(" in line for line in manual()) >= 3
    assert complaints.keys() - WRONG.keys() == set()


@pytest.mark.parametrize("method", METHODS.values())
def test_the_arguments_shown_to_type_checkers_are_the_fields(method):
    nodes = ast.walk(ast.parse(getsource(method)))
    inits = [node for node in nodes if isinstance(node, ast.FunctionDef) and node.name == "__init__"]
    assert [arg.arg for init in inits for arg in init.args.args[1:]] == [field.name for field in fields(method)]


def test_the_package_never_names_any():
    paths = [path for path in (ROOT / "vgcore").rglob("*.py") if "files" not in path.relative_to(ROOT).parts]
    assert paths
    assert [path.name for path in paths if re.search(r"\bAny[\],)]|: Any|import.* Any", path.read_text("utf-8"))] == []
