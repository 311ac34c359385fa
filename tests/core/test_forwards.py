"""What put-call parity can tell, and what is assumed where it cannot."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from vgcore import calibrate
from vgcore.files import Chain
from vgcore.fitting.forwards import USUAL_RATE, find_forwards, proposed_spot

STRIKES = np.arange(80.0, 121, 2.5)


def european(t, rate, dividend=0.0):
    forward, width = 100 * np.exp((rate - dividend) * t), 0.3 * np.sqrt(t)
    d = np.log(forward / STRIKES) / width + width / 2
    call = forward * norm.cdf(d) - STRIKES * norm.cdf(d - width)
    return np.exp(-rate * t) * np.r_[call, call - forward + STRIKES]


def american(t, rate, steps=200):
    """By a binomial tree. With no dividend, only the puts are exercised early."""
    up = np.exp(0.3 * np.sqrt(t / steps))
    chance = (np.exp(rate * t / steps) - 1 / up) / (up - 1 / up)
    puts = np.zeros((steps + 2, STRIKES.size))
    for step in range(steps, -1, -1):
        held = np.exp(-rate * t / steps) * (chance * puts[1:] + (1 - chance) * puts[:-1])
        puts = np.maximum(held, STRIKES - 100 * up ** np.arange(-step, step + 1, 2)[:, None])
    return np.r_[european(t, rate)[: STRIKES.size], puts[0]]


def chain_of(prices, noise=0.0):
    """`prices` by maturity, the calls first."""
    price = np.concatenate(list(prices.values()))
    kind = np.tile(np.repeat(["call", "put"], STRIKES.size), len(prices))
    price = price + np.random.default_rng(0).uniform(0, noise, price.size)
    return Chain(np.tile(STRIKES, 2 * len(prices)), np.repeat(list(prices), 2 * STRIKES.size), kind, price, 100.0)


def rates(forwards):
    return -np.log(forwards.discount) / forwards.maturity


def test_a_short_expiry_gives_its_forward_at_an_assumed_rate():
    chain = chain_of({0.01: european(0.01, 0.06)}, noise=0.1)
    found = find_forwards(chain)
    assert found.forward == pytest.approx([100.06], abs=0.04)
    assert (rates(found), found.open_inputs) == (pytest.approx([USUAL_RATE]), ("rate",))
    assert "3% is assumed" in found.notes[0] and found.notes[0] in calibrate(chain).warnings
    assert rates(find_forwards(chain, rate=0.06)) == pytest.approx([0.06])


def test_a_short_expiry_borrows_the_rate_of_a_long_one():
    found = find_forwards(chain_of({t: european(t, 0.06) for t in (0.01, 1.0)}, noise=0.1), rate=0.5)
    assert rates(found) == pytest.approx([0.06, 0.06], abs=0.002)
    assert found.open_inputs == () and "at 1 of the 2 expiries" in found.notes[0]


def test_early_exercise_is_not_taken_for_a_negative_rate():
    times = np.array([0.1, 0.5, 2])
    found = find_forwards(chain_of({t: american(t, 0.05) for t in times}))
    assert rates(found) == pytest.approx([USUAL_RATE] * 3)
    assert found.forward[:2] == pytest.approx(100 * np.exp(0.05 * times[:2]), rel=0.003)


@pytest.mark.parametrize(("rate", "noise"), [(-0.05, 0), (-0.005, 0.02), (0.45, 0.02)])
def test_an_unusual_rate_that_parity_is_sure_of_is_kept(rate, noise):
    found = find_forwards(chain_of({1.0: european(1.0, rate)}, noise))
    assert (rates(found), found.notes) == (pytest.approx([rate], abs=noise / 20 + 1e-9), ())


def test_two_rounded_pairs_tell_the_rate_only_over_a_long_time():
    kind, price = np.array(["call", "call", "put", "put"]), np.array([13.5, 6.6, 1.7, 4.6])
    for t, expected in ((0.5, -np.log(0.98) / 0.5), (0.05, USUAL_RATE)):
        chain = Chain(np.array([90.0, 100, 90, 100]), np.full(4, t), kind, price)
        assert rates(find_forwards(chain)) == pytest.approx([expected])


def test_a_known_dividend_lets_the_forward_tell_the_rate():
    chain = chain_of({0.02: european(0.02, 0.3, 0.01)}, noise=0.1)
    found = find_forwards(replace(chain, dividend=np.full(chain.price.size, 0.01)))
    assert (rates(found), found.notes) == (pytest.approx([0.3], abs=0.02), ())


def test_wide_quotes_do_not_move_the_forward():
    chain = chain_of({t: european(t, 0.04) for t in (0.5, 1.0)})
    wide = (chain.kind == "call") & ((chain.maturity == 1) | (np.abs(chain.strike - 102) < 7))
    bid, ask = chain.price - 0.01, chain.price + np.where(wide, np.where(chain.maturity == 1, 20, 3), 0.01)
    found = find_forwards(replace(chain, price=(bid + ask) / 2, bid=bid, ask=ask))
    assert found.forward == pytest.approx(100 * np.exp([0.02, 0.04]))
    assert found.source == ("put-call parity", "other expiries") and "forward at 1 of the 2" in found.notes[0]


@pytest.mark.parametrize("kind", ["call", "put"])
def test_one_kind_alone_takes_its_forward_from_a_given_rate(kind):
    chain = chain_of({0.1: european(0.1, 0.04)})
    chain = chain.select(chain.kind == kind)
    assert np.isnan(find_forwards(chain).forward).all()
    found = find_forwards(chain, rate=0.04, dividend=0.01)
    assert (found.forward, found.discount) == (pytest.approx(100 * np.exp([0.003])), pytest.approx(np.exp([-0.004])))
    assert found.open_inputs == ("rate", "dividend") and "rate of 4% and a dividend yield of 1%" in found.notes[0]
    assert proposed_spot(replace(chain, spot=None)) == pytest.approx(100, abs=0.2)
