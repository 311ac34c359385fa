"""`probe`, on pricers that share no code with the package."""

import warnings

import numpy as np
import pytest
from faulty import line_sum
from slipped import fft

from vgcore import probe


def by_name(pricer, **settings):
    def call(*, spot, strike, maturity, rate, dividend, sigma, nu, theta):
        calls.append((spot, strike, maturity, rate, dividend, sigma, nu, theta))
        return pricer(sigma, nu, theta, spot, rate, dividend, strike, maturity, **settings)

    call.calls = calls = []
    return call


def sound(kind="call"):
    return by_name(line_sum, kind=kind, line=0.5, eta=0.15, n=2**16)


def test_a_sound_pricer_gets_no_finding_from_a_few_hundred_calls():
    found = probe(pricer := sound("put"), kind="put")
    assert found.findings == () and "is sound" in found.explanation and found.assert_sound() is None
    assert len(found.table) == len(pricer.calls) == len({call[1:3] for call in pricer.calls}) < 300
    assert all(type(value) is float for call in pricer.calls for value in call)


def test_limits_of_the_grid_are_told_from_slips_in_the_formula():
    found = probe(by_name(fft))
    assert found.slips == () and {"truncation", "inadmissible_alpha"} <= set(found.findings)
    assert "No slip was found in the formula" in found.explanation and "trusted" in found.explanation
    results = {group.name: group.findings for group in found.groups}
    assert (results["one week"], results["a dividend"]) == (("truncation",), ())
    found.assert_sound(allow_limits=True)
    with pytest.raises(AssertionError, match="one week"):
        found.assert_sound()


def test_a_slip_in_the_formula_comes_first_and_fails_a_test():
    found = probe(by_name(fft, drift=0, n=1024), tolerance=1e-3)
    assert found.findings[0] == "no_omega" and found.slips == ("no_omega",) and "inadmissible_alpha" in found.findings
    with pytest.raises(AssertionError, match="ω is left out"):
        found.assert_sound(allow_limits=True)


def test_a_case_that_raises_warns_or_gives_nan_is_reported_and_the_rest_go_on():
    right = by_name(line_sum, kind="call", line=0.5, eta=0.2, n=2**12)

    def moody(**terms):
        if terms["maturity"] == 10:
            raise OverflowError("<too long>")
        if terms["nu"] < 0.01:
            warnings.warn("slow to converge", stacklevel=1)
        return np.nan if terms["strike"] > 2.9 * terms["spot"] else np.array([right(**terms)])

    found = probe(moody, tolerance=1e-3)
    problems = {row.problem for row in found.table}
    assert problems == {
        "",
        "raised OverflowError: <too long>",
        "warned with UserWarning: slow to converge",
        "returned nan",
    }
    assert found.findings == ("no_answer",) and "ten years and far strikes" in found.explanation
    assert "<too long>" in str(found) and "&lt;too long&gt;" in found._repr_html_()


def test_a_pricer_that_cannot_be_called_is_told_how_it_would_be():
    assert "pricer(spot=, strike=" in probe(lambda S, K: 1.0).explanation
    for arguments, message in (((3.0,), "pricer must be a function"), ((sound(), "call"), "positional")):
        with pytest.raises((ValueError, TypeError), match=message):
            probe(*arguments)
    with pytest.raises(ValueError, match="tolerance"):
        probe(sound(), tolerance=0)
