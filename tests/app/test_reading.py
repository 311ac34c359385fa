"""Numbers as people type them."""

import numpy as np
import pytest
from every_page import Scenario

from vgdash.scenario.boxes import Box, typed
from vgdash.scenario.kinds import AnyNumber, to_text
from vgdash.scenario.shared import SETTINGS
from vgdash.scenario.terms import LETTERS
from vgdash.text.notices import worded

INDEX = Scenario(spot=6700.0, strike=6000.0)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("dividend", "0.8%", 0.008), ("dividend", "0,8 %", 0.008), ("rate", "−0.01", -0.01), ("rate", "–1%", -0.01),
        ("rate", "— 0,01", -0.01), ("rate", "25bp", 0.0025), ("rate", "+4 percent", 0.04), ("rate", ".05", 0.05),
        ("spot", "6700,5", 6700.5), ("spot", "6,700.50", 6700.5), ("spot", "6.700,50 €", 6700.5),
        ("spot", "6\u202f700,5", 6700.5), ("spot", "CHF 6’700.5", 6700.5), ("spot", "US$6,500", 6500),
        ("spot", "₹1,23,456", 123456), ("spot", "1,234,567", 1234567), ("spot", "1.0850", 1.085),
        ("spot", "６５００", 6500),
        ("strike", "6,500", 6500), ("strike", "6.500", 6500), ("strike", "6.5k", 6500), ("strike", "90%", 6030),
        ("sigma", "12%", 0.12), ("sigma", "0,2", 0.2), ("sigma", "0,200", 0.2), ("sigma", "1,250", 1.25),
        ("sigma", "1.250", 1.25), ("nu", "1e−3", 0.001), ("nu", "5×10⁻⁴", 0.0005), ("nu", "2,5E-2", 0.025),
        ("theta", "-1/3", -1 / 3), ("theta", "\u200e-0.14\t", -0.14), ("alpha", "1½", 1.5), ("alpha", "1 1/2", 1.5),
        ("maturity", "1/4", 0.25), ("maturity", "3m", 0.25), ("maturity", "3 Months", 0.25),
        ("maturity", "1d", 1 / 365),
        ("maturity", "90 days", 90 / 365), ("maturity", "2w", 14 / 365), ("maturity", "1,5 yr", 1.5),
        ("maturity", "1y6m", 1.5), ("maturity", "1 year and 6 months", 1.5), ("maturity", "3-month", 0.25),
        ("maturity", "½y", 0.5), ("maturity", "7/365", 7 / 365), ("carr_madan_n", "2^14", 16384),
        ("carr_madan_n", "2**10", 1024), ("frft_n", "2¹⁴", 16384), ("frft_n", "4,000", 4000),
        ("frft_n", "8.192", 8192),
        ("lewis_eta", "2^-3", 0.125), ("lewis_spacing", " ", None), ("x_min", "−0,500", -0.5),
        ("y_max", "9m", 0.75),
    ],
)  # fmt: skip
def test_what_is_typed_is_understood(name, text, value):
    scenario, refusals = typed(INDEX, {name: text})
    assert (scenario.value(name), refusals) == (value, [])


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("spot", "6,500", "could be 6.5 or 6500"), ("strike", "6.500", "could be 6.5 or 6500"),
        ("rate", "5", "for 5%, write the sign"), ("maturity", "90", "write 90d"),
        ("sigma", "3m", "is not a number"),
        ("sigma", "", "needs a value"), ("sigma", "1/0", "is not a number"), ("sigma", "9^9^9", "is not a number"),
        ("sigma", "1e99999999", "is not a number"), ("sigma", "1" * 5000, "too long"),
        ("sigma", "nan", "is not a number"),
        ("spot", "1,23,4", "is not a number"), ("spot", "12 34", "is not a number"),
        ("spot", "1.2.3", "is not a number"),
        ("spot", "90-110", "is not a number"), ("spot", "5m", "is not a number"),
        ("theta", "--1", "is not a number"),
        ("maturity", "1/4/2025", "a time such as 3m"), ("maturity", "3 moons", "a time such as 3m"),
        ("maturity", "1y 6", "a time such as 3m"), ("maturity", "-3m", "must be from"),
        ("frft_n", "10.5", "whole number"),
        ("x_min", "5", "would make the axis run"), ("spot", "5%", "percentage"),
    ],
)  # fmt: skip
def test_anything_else_is_named_and_the_old_value_stays(name, text, words):
    outcome = typed(Scenario(), {name: text})
    assert outcome.scenario == Scenario()
    assert words in worded(outcome)[0]


def test_every_box_reads_back_what_it_shows():
    for scenario in (Scenario(), INDEX, Scenario(spot=1.085, strike=1.125, nu=1e-7, theta=-1.234, maturity=1 / 365)):
        shown = {name: scenario.value(name) for name, setting in SETTINGS.items() if isinstance(setting, AnyNumber)}
        texts = {name: to_text(value) for name, value in shown.items() if value is not None}
        assert typed(scenario, texts) == (scenario, [])


@pytest.mark.parametrize(("thousands", "mark"), [(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ","), ("", ".")])
def test_any_number_in_any_convention_is_read_right_or_refused(thousands, mark):
    rng, read = np.random.default_rng(0), 0
    for _ in range(300):
        decimals = int(rng.integers(6))
        value = round(float(rng.choice([-1, 1]) * 10 ** rng.uniform(-2, 8)), decimals)
        text = f"{value:,.{decimals}f}".translate({ord(","): thousands, ord("."): mark})
        assert Box(near=value).read(text) == value
        try:
            assert Box().read(text) == value
            read += 1
        except ValueError as error:
            assert f"{value:.10g}" in str(error)
    assert read > 240


def test_the_model_can_be_typed_as_c_g_and_m():
    scenario = Scenario()
    for letter, text in (("cgm_c", "2"), ("cgm_g", "1,0"), ("cgm_m", "2^2")):
        scenario = typed(scenario, {letter: text}).scenario
    # ν = 1/C, θ = C·(1/M − 1/G) and σ² = 2C/(GM)
    assert [scenario.sigma, scenario.nu, scenario.theta] == pytest.approx([1, 0.5, -1.5], rel=1e-12)
    assert LETTERS.of(scenario) == pytest.approx({"cgm_c": 2, "cgm_g": 1, "cgm_m": 4})
    assert "would make ν = 100, which must be from" in worded(typed(scenario, {"cgm_c": "0.01"}))[0]
    assert "must be from" in worded(typed(scenario, {"cgm_g": "-1"}))[0]


def test_the_model_can_be_typed_as_three_quotes():
    quotes = {"at_the_money": "12.262618%", "risk_reversal": "−5.141999", "butterfly": "0,307695"}
    scenario = typed(Scenario(maturity=0.25), quotes).scenario
    assert [scenario.sigma, scenario.nu, scenario.theta] == pytest.approx([0.11259, 0.34255, -0.150166], abs=1e-5)
