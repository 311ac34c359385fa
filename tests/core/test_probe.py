"""`probe`, on pricers that share no code with the package."""

import io
import re
import warnings

import numpy as np
import pytest
from faulty import cosines, line_sum, simulation
from slipped import fft, omega

from vgcore import BlackScholes, probe
from vgcore.auditing import probing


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
    worst = max(abs(row.error) / row.spot for row in found.table)
    opening, first_limit = [part for part in found.explanation.split("\n") if re.match("No slip|A limit", part)][:2]
    assert f"off by up to {worst:.2g} of the spot" in opening and "are for α_max = 0.6" in first_limit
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


def right(sigma, nu, theta, spot, rate, dividend, strike, maturity):
    """Within 1e-3 of the spot on every option that is probed."""
    return line_sum(sigma, nu, theta, spot, rate, dividend, strike, maturity, "call", 0.5, 0.25, 2**11)


def from_cgm(S0, C, G, M, /, r, d, K, tau, N=7):
    return right(np.sqrt(2 * C / (G * M)), 1 / C, C * (1 / M - 1 / G), S0, r, d, K, tau)


def whole_grid(S, T, r, q, sigma, nu, theta):
    strikes = S * np.exp(np.linspace(-1.3, 1.3, 40))
    return strikes, right(sigma, nu, theta, S, r, q, strikes, T)


AS_WRITTEN = {
    "kappa as ν, VOL as σ": lambda theta, kappa, VOL, t, k, s, R, Q: right(VOL, kappa, theta, s, R, Q, k, t),
    "C as C.*tau as the maturity. Left at its default: N = 7": from_cgm,
    "It takes no dividend": lambda S, K, T, r, sigma, nu, theta: right(sigma, nu, theta, S, r, 0, K, T),
    "as an array": lambda S, K, T, r, q, sigma, nu, theta: list(right(sigma, nu, theta, S, r, q, K[:], T)),
    "first part": lambda S, K, T, r, q, sigma, nu, theta: (right(sigma, nu, theta, S, r, q, K, T), 1e-9),
    "its own strikes": whole_grid,
    "T as the maturity.*t = 0": lambda S, K, T, r, q, sigma, nu, theta, t=0: right(sigma, nu, theta, S, r, q, K, T - t),
}


@pytest.mark.parametrize("words", AS_WRITTEN)
def test_a_pricer_is_probed_as_it_is_written_and_the_report_opens_with_how(words):
    found = probe(AS_WRITTEN[words], tolerance=1e-3)
    assert found.findings == () and re.search(words, found.explanation.split("\n")[0])
    assert len(found.table) == 208


def test_an_ffts_pair_may_be_turned_round_and_hold_logarithms():
    def turned(S, K, T, r, q, sigma, nu, theta):
        strikes, prices = whole_grid(S, T, r, q, sigma, nu, theta)
        return prices, np.log(strikes)

    assert probe(turned, tolerance=1e-3).findings == ()


def test_a_name_that_is_unknown_or_has_two_readings_is_never_guessed():
    def mine(S, x, T, r, sigma, v, theta):
        calls.append(x)
        return right(sigma, v, theta, S, r, 0, x, T)

    calls = []
    found = probe(mine)
    assert calls == [] and "role of x is not known" in found.explanation and "v could be σ or ν" in found.explanation
    with pytest.raises(AssertionError):
        found.assert_sound(allow_limits=True)
    line = found.explanation.splitlines()[-1]
    assert line == 'probe(mine, names={"x": "strike", "v": "nu"})' and line in str(found)
    assert eval(f"{line[:-1]}, tolerance=1e-3)").findings == ()
    assert "K and k could each be the strike" in probe(lambda S, K, k, T, sigma, theta: 1.0).explanation
    for names, message in (({"y": "strike"}, "arguments are S, x"), ({"x": "price"}, "the roles are spot")):
        with pytest.raises(ValueError, match=message):
            probe(mine, names=names)


@pytest.mark.parametrize(("times", "fault"), [(2, "the drift has 2r"), (0, "the rate is missing from the drift")])
def test_a_slip_in_the_rate_is_named_beside_one_in_the_dividend(times, fault):
    def mine(S, K, T, r, q, sigma, nu, theta):
        return line_sum(sigma, nu, theta, S, times * r, 0, K, T, "call", 0.5, 0.1, 2**12) * np.exp((times - 1) * r * T)

    found = probe(mine, tolerance=1e-3)
    assert set(found.findings) == {"wrong_drift", "no_dividend"} and "This is sure" in found.explanation
    assert fault in found.explanation and not re.search("noise|simulation", found.explanation)


def test_a_pricer_that_gives_up_with_0_gives_no_answer():
    def mine(S, K, T, r, q, sigma, nu, theta):
        return right(sigma, nu, theta, S, r, q, K, T) if 2.5 * nu * (theta + 1.25 * sigma**2) < 1 else 0

    found = probe(mine, tolerance=1e-3)
    assert found.findings == ("no_answer",) and "α_max = 1.2 and α_max = 0.6" in found.explanation


@pytest.mark.parametrize("is_seeded", [False, True])
def test_a_sound_simulation_is_noise_and_one_without_omega_is_not(is_seeded):
    def simulated(with_omega):
        def mine(S, K, T, r, q, sigma, nu, theta):
            drift, own = omega(sigma, nu, theta) * with_omega, np.random.default_rng(3) if is_seeded else rng
            return simulation(sigma, nu, theta, S, r, q, K[:], T, "call", own, 100_000, False, drift)

        return probe(mine)

    rng = np.random.default_rng(0)
    assert simulated(True).findings == ("noise",) and simulated(False).slips == ("no_omega",)


def test_advice_fits_a_method_that_is_no_fft_and_its_figures_are_of_the_group_that_it_names():
    found = probe(by_name(cosines, kind="call", terms=256, width=10))
    assert found.slips == () and not re.search("Simpson|η|α = ", found.explanation)
    worst = max(abs(row.error) for row in found.table if row.group == "α_max = 0.6")
    assert f"α_max = 0.6. The errors, of up to {worst:.2g}," in found.explanation


def test_the_report_prints_on_any_stream_and_progress_only_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(probing, "QUIET_SECONDS", -1)
    print(probe(by_name(right), tolerance=1e-3), file=(stream := io.TextIOWrapper(io.BytesIO(), "cp1252")), flush=True)
    assert b"alpha_max = 0.6" in stream.buffer.getvalue() and capsys.readouterr().err == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    probe(by_name(right), tolerance=1e-3)
    assert "calling the pricer" in capsys.readouterr().err


def test_the_put_that_comes_with_a_call_is_no_standard_error_to_hide_a_slip_in():
    def both(S, K, T, r, q, sigma, nu, theta):
        call = right(sigma, nu, theta, S, r, 0, K, T)
        return call, call - S + K * np.exp(-r * T)

    assert probe(both, tolerance=1e-3).slips == ("no_dividend",)


def test_a_delta_that_comes_with_a_price_is_no_standard_error():
    def with_delta(S, K, T, r, q, sigma, nu, theta):
        return right(sigma, nu, theta, S, r, 0, K, T), 1 / (1 + (K / S) ** 8)

    assert probe(with_delta, tolerance=1e-4).slips == ("no_dividend",)


def test_the_line_that_settles_a_name_keeps_the_kind_and_the_model():
    def pricer(S, x, T, r, q, sigma):
        raise AssertionError

    line = probe(pricer, kind="put", model=BlackScholes(0.3)).explanation.splitlines()[-1]
    assert line == 'probe(pricer, kind="put", model=BlackScholes(sigma=0.3), names={"x": "strike"})'
