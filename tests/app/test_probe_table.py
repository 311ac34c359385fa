"""The table of `probe`, filled in and uploaded to Check, as people hand it back."""

import csv
import io
from functools import cache

import pytest
from every_page import Scenario
from faulty import line_sum
from slipped import fft
from visiting import text

from vgcore import GammaMixture, Heston, Market, VarianceGamma, price
from vgdash.drawing.compute import quietly
from vgdash.pages.check import probed
from vgdash.pages.check.prices import read_prices

TERMS = ("sigma", "nu", "theta", "spot", "rate", "dividend", "strike", "maturity")


@cache
def exact(*terms):
    return price(VarianceGamma(*terms[:3]), Market(*terms[3:6]), *terms[6:], method=GammaMixture()).price


def filled(pricer=exact, form="{:.8f}", edit=lambda rows: rows):
    rows = edit(list(csv.DictReader(io.StringIO(probed.blank_table("call")))))
    return [{**row, "price": form.format(pricer(*(float(row[name]) for name in TERMS)))} for row in rows]


def as_file(rows, header=None):
    return "\n".join([header or ",".join(rows[0]), *(",".join(row.values()) for row in rows)]).encode()


def report(rows, header=None):
    return probed.report_on(Scenario(), read_prices(as_file(rows, header), 100.0), quietly)


@pytest.mark.parametrize(("form", "reach"), [("{:.2f}", "5e−5"), ("{:.0f}", "0.005"), ("{:.5g}", "5e−6")])
def test_rounded_prices_are_sound_as_far_as_their_digits_show(form, reach):
    found = report(filled(form=form))
    assert found.findings == () and f"digits show: all 208 prices are within {reach} of the spot" in found.explanation


@pytest.mark.parametrize(
    "edit",
    [
        lambda rows: [*rows, {**rows[0], "sigma": "0.33", "strike": "97"}],
        lambda rows: [{**row, "strike": f"{float(row['strike']):.0f}"} for row in rows],
        lambda rows: [{**row, "dividend": "0"} for row in rows],
    ],
    ids=["a row added", "strikes rounded", "no dividends"],
)
def test_each_row_is_judged_by_the_inputs_that_it_holds(edit):
    rows = filled(edit=edit)
    found = report(rows, ",".join(rows[0]).title())
    assert found.findings == () and len(found.table) == len(rows) and "within 1e−6" in found.explanation


def test_an_fft_in_cents_is_trusted_no_further_than_its_digits_and_is_no_simulation():
    found = report(filled(fft, "{:.2f}"))
    assert "trusted to be within 5e−5" in found.explanation and "simulation" not in found.explanation
    assert found.slips == () and "noise" not in found.findings


@pytest.mark.parametrize("row", [20, 100])
def test_one_wrong_price_is_that_one_row(row):
    rows = filled()
    rows[row]["price"] = str(float(rows[row]["price"]) + 0.25)
    found = report(rows)
    assert f"is off: the call at K = {float(rows[row]['strike']):g} " in found.explanation
    assert "nodes" not in found.explanation and sum(bool(group.findings) for group in found.groups) == 1


def test_of_two_columns_of_prices_the_page_names_one_and_offers_the_other(open_page):
    rows = [
        {**row, "mine": f"{line_sum(*map(float, map(row.get, TERMS)), 'put', 0.5, 0.1, 2**13):.4f}"} for row in filled()
    ]
    app = open_page("check")
    app.file_uploader[0].set_value(("probe.csv", as_file(rows), "text/csv")).run()
    assert "The prices are those under “price”" in text(app) and "is sound" in text(app)
    app.selectbox(key="prices_role_10").select("price").run()
    assert "puts stand for calls" in text(app)


@pytest.mark.parametrize(("dividend", "findings"), [(1, ()), (0, ("no_dividend",))])
def test_under_another_model_the_table_takes_the_sliders_parameters(dividend, findings):
    scenario, model = Scenario.of({"model": "heston", "heston_v0": 0.03}), Heston(0.03, *Heston.example[1:])
    rows = list(csv.DictReader(io.StringIO(probed.blank_table("call", scenario.model))))
    for row in rows:
        market = Market(float(row["spot"]), float(row["rate"]), dividend * float(row["dividend"]))
        row["price"] = f"{price(model, market, float(row['strike']), float(row['maturity'])).price:.10f}"
    own = read_prices(as_file(rows), 100.0)
    assert own.has_own_models and "Heston with v₀ = 0.03" in probed.terms(scenario, own)
    assert probed.report_on(scenario, own, quietly).findings == findings


@pytest.mark.parametrize(
    ("model", "terms", "hidden"),
    [("heston", "Variance Gamma with T = 1", "heston_v0"), ("nig", "NIG with T = 1", "nig_nu")],
)
def test_the_heading_names_the_model_and_what_the_rows_leave_to_a_slider(open_page, model, terms, hidden):
    rows = "strike,sigma,nu,theta,price\n90,0.2,0.2,-0.1,13.7\n100,0.3,0.2,-0.1,11.6"
    app = open_page("check", model=model, prices=rows)
    assert probed.terms(Scenario.of({"model": model}), read_prices(rows.encode(), 100.0)) == terms
    assert {hidden, "strike", "maturity"} - set(app.session_state["visit"].hidden_sliders) == {"maturity"}


def test_a_parameter_that_the_rows_state_is_not_said_to_be_the_sliders():
    own = read_prices(b"K,T,S,r,q,sigma,price\n90,1,100,0.01,0,0.2,14\n90,1,110,0.02,0.01,0.3,24", 100.0)
    assert "σ" not in probed.terms(Scenario.of({"model": "merton"}), own)


def test_under_another_model_a_row_is_in_no_group_whose_market_it_does_not_have():
    rows = ["strike,maturity,spot,rate,dividend,price"]
    for maturity, *market in ((1.0, 100, 0.05, 0.02), (1.5, 90, 0.03, 0.01)):
        exact = price(Heston(*Heston.example), Market(*market), 100.0, maturity).price
        rows.append(",".join(map(str, (100, maturity, *market, exact))))
    found = probed.report_on(Scenario.of({"model": "heston"}), read_prices("\n".join(rows).encode(), 100.0), quietly)
    assert found.findings == () and all(group.name.startswith("other") for group in found.groups)


def test_a_table_of_the_hard_groups_alone_is_judged_too():
    found = report(filled(edit=lambda rows: rows[65:91]))
    assert found.findings == () and [group.name for group in found.groups] == ["three months", "one month"]
