"""A method that is defined here, and nowhere else, works all through the package and the app.

The app lists its methods when it is imported, so the checks run in a process of their own, which registers it first.
"""

import ast
import io
import subprocess
import sys
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np
import pytest
from oracles import ROOT
from slipped import mixture

from vgcore import Market, Status, VarianceGamma, diagnose, price, recommend, tune
from vgcore.kernel.waves import Formula, line_integral
from vgcore.methods import METHODS, GridMethod, register
from vgcore.methods.listing import transform_listing
from vgcore.methods.settings import Nodes, Rule, Setting, Step
from vgcore.numerics.validation import number


def betas(model):
    return [share * -float(np.max(model.strip[0])) for share in (0.2, 0.4, 0.6)]


BETA = Setting("β", "β, the damping of the put", partial(number, above=0), (0.01, 50), trials=betas)


@dataclass(frozen=True)
class DampedPut(GridMethod):
    """The put by a line left of both poles, and the call by parity."""

    beta: Annotated[float, BETA] = 1.0
    n: Nodes = 1024
    eta: Step = 0.2
    rule: Rule = "trapezoid"

    key, label, colour_slot = "damped_put", "Damped put", 13
    line_cure = "Lower β"

    @property
    def lines(self):
        return (-self.beta,)

    def formula(self, option, m):
        return Formula(-np.expm1(m), (line_integral(option, m, -self.beta),))

    def listing(self):
        calls = "calls = 1 - np.exp(k) + np.exp((1 + beta) * k) * transform(M(p) / (p * (p - 1)))"
        return transform_listing(self.grid, f"p = -beta + 1j * u\n{calls}")


MODEL, MARKET = VarianceGamma(0.25, 0.5, -0.2), Market(100.0)
EXACT = mixture(0.25, 0.5, -0.2, 100, 0, 0, np.array([90.0]), 1.0)[0]


def check_the_package():
    case = MODEL, MARKET, 90.0, 1.0
    assert price(*case, method=DampedPut(2.0)).price == pytest.approx(EXACT, abs=1e-5)
    with pytest.raises(ValueError, match="beta"):
        DampedPut(-1.0)
    beyond = diagnose(*case, method=DampedPut(9.0))
    assert (beyond.status, beyond.cause) == (Status.INADMISSIBLE, "contour")
    assert diagnose(*case, method=DampedPut(2.0, n=32)).cause in ("truncation", "interpolation")
    cured = tune(*case, method=DampedPut(9.0), tolerance=1e-6)
    assert cured.beta < 9 and price(*case, method=cured).price == pytest.approx(EXACT, abs=1e-6)
    ranking = recommend(MODEL, MARKET, strikes=(80, 120), maturities=(1, 2), tolerance=1e-3)
    (own,) = (one for one in ranking if one.label == "Damped put")
    assert price(*case, method=own.method).price == pytest.approx(EXACT, abs=1e-3) and own.work < ranking[-1].work


def check_the_app():
    from plotted import traces, unmarked
    from streamlit.testing.v1 import AppTest

    from vgdash.pages.compare import picture as compare
    from vgdash.pages.convergence import picture as convergence
    from vgdash.paths import SHELL
    from vgdash.scenario.links import to_link
    from vgdash.text.listings import listing

    app = AppTest.from_file(str(SHELL), default_timeout=120)
    app.query_params.update(theta="-0.2", panel_1="damped_put", settings_of="damped_put", damped_put_beta="9")
    app.query_params.update(resolution="5")
    app.session_state["Grids: n, η and rule was open"] = True
    app.run()
    card = unmarked(compare.picture(app.session_state["visit"].scenario).cards[0])
    assert all(words in card for words in ("Damped put", "Contour", "Lower β"))

    (box,) = (box for box in app.text_input if box.label == BETA.label)
    box.set_value("2").run()
    scenario = app.session_state["visit"].scenario
    assert not app.exception and "damped_put_beta=2" in to_link(scenario)
    assert "Damped put" in [trace["meta"]["series"] for trace in traces(compare.picture(scenario), kind="surface")]
    (curve,) = (trace for trace in traces(convergence.picture(scenario)) if trace["name"] == "Damped put")
    assert curve["y"][0] > 1e-2 and curve["y"][-1] < 1e-6
    with redirect_stdout(io.StringIO()) as printed:
        exec(listing(scenario, "damped_put"), {})
    assert float(printed.getvalue()) == pytest.approx(EXACT, abs=1e-5)


def register_and_check():
    register(DampedPut)
    check_the_package()
    check_the_app()


def test_a_new_method_needs_no_edit_anywhere_else():
    code = "import test_new_method as t; t.register_and_check()"
    paths = f"import sys; sys.path[:0] = {[str(ROOT / folder) for folder in ('', 'tests', 'tests/app')]!r}; "
    done = subprocess.run([sys.executable, "-c", paths + code], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr[-3000:]


def test_callers_ask_a_method_and_do_not_test_its_class():
    classes = {base.__name__ for method in METHODS.values() for base in method.__mro__} - {"object", "ABC"}
    found = [
        path.name
        for folder in ("vgcore", "vgdash", "pages")
        for path in (ROOT / folder).rglob("*.py")
        if path.parent.name != "methods"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("isinstance", "issubclass")
        if classes & {name.id for name in ast.walk(node.args[1]) if isinstance(name, ast.Name)}
    ]
    assert found == ["search.py"]
