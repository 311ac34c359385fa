"""The models besides Variance Gamma, through every verb."""

import json
import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np
import pytest
from scipy.stats import norm, poisson
from textbook_models import explosion_time, heston, heston_1993_call, line_sum, log_moment_of

import vgcore
from vgcore import (
    CGMY,
    COS,
    FRFT,
    NIG,
    Adaptive,
    Bates,
    BlackScholes,
    BlackScholesWise,
    CarrMadan,
    Heston,
    Kou,
    Lewis,
    Market,
    Merton,
    Model,
    Status,
    TimeValue,
    TwoProbabilities,
    VarianceGamma,
    audit,
    diagnose,
    greeks,
    price,
    probe,
    recommend,
    simulate,
    tune,
)  # fmt: skip
from vgcore.methods import METHODS
from vgcore.models.base import POSITIVE, Parameter
from vgcore.models.heston import Heston1993

OTHERS = (BlackScholes, Merton, Kou, NIG, CGMY, Heston, Bates)
each_model = pytest.mark.parametrize("kind", OTHERS)
PLAIN, RATES = Market(100.0), Market(100.0, 0.05, 0.02)
STRIKES = np.linspace(70, 130, 13)
PUBLISHED, FALLING = Heston(*Heston.example), Heston(0.04, 0.5, 0.04, 1, 0.3)
ROWS = [json.loads(line) for line in (Path(__file__).parents[1] / "data/model_prices.jsonl").read_text().splitlines()]


@dataclass(frozen=True)
class Meixner(Model):
    """A user's own model. Its `alpha` has the name of a method's setting."""

    alpha: float
    beta: float
    delta: float

    def log_moment(self, p, t):
        def psi(z):  # ln cos is written so that it neither overflows nor wraps in the upper half plane
            angle = (self.alpha * z + self.beta) / 2
            angle = np.where(np.imag(angle) < 0, -angle, angle)
            return 2 * self.delta * (np.log(2 * np.cos(self.beta / 2)) + 1j * angle - np.log1p(np.exp(2j * angle)))

        return t * (psi(p) - p * psi(1.0))

    def strip_at(self, t):
        return (-np.pi - self.beta) / self.alpha, (np.pi - self.beta) / self.alpha


def random_models(kind, count, seed):
    random = np.random.default_rng(seed)
    return [kind(*(random.uniform(*one.view) for one in kind.declared().values())) for _ in range(count)], random


def textbook(model, market, strike, t, log_moment=None, **sum_by):
    m = np.log(strike / market.spot) - (market.rate - market.dividend) * t
    return market.spot * np.exp(-market.dividend * t) * line_sum(log_moment or log_moment_of(model, t), m, **sum_by)


@each_model
def test_the_reference_gives_the_exact_prices_alone_and_in_one_call(kind):
    rows = [row for row in ROWS if row["model"] == kind.__name__]
    table = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    model = kind(**{name: [one[name] for one in table["parameters"]] for name in kind.declared()})
    market, scale = Market(table["spot"], table["rate"], table["dividend"]), np.maximum(table["spot"], table["strike"])
    for own in ("call", "put"):
        found = price(model, market, table["strike"], table["maturity"], kind=own)
        assert np.abs((found.price - table[own]) / scale).max() < 1e-13 and not found.status.any()
    for row, size in zip(rows, scale, strict=True):
        alone = price(
            kind(**row["parameters"]), Market(row["spot"], row["rate"], row["dividend"]), row["strike"], row["maturity"]
        )
        assert alone.price == pytest.approx(row["call"], abs=1e-13 * size)


def test_jumps_of_nearly_one_size_do_not_mislead_the_reference():
    """M then dips far along a line, and comes back. Merton's series knows nothing of that."""
    random = np.random.default_rng(1)
    sigma, rate, deviation, t = np.exp(
        random.uniform(np.log([0.01, 1, 0.005, 0.5]), np.log([0.2, 10, 0.2, 10]), (150, 4))
    ).T
    mean, strike, jumps = random.uniform(-0.6, 0.3, 150), random.uniform(60, 150, 150), np.arange(400)[:, None]
    forward = 100 * np.exp(jumps * (mean + deviation**2 / 2) - rate * t * np.expm1(mean + deviation**2 / 2))
    spread = np.sqrt(sigma**2 * t + jumps * deviation**2)
    d = np.log(forward / strike) / spread + spread / 2
    puts = (poisson.pmf(jumps, rate * t) * (strike * norm.cdf(spread - d) - forward * norm.cdf(-d))).sum(axis=0)
    found = price(Merton(sigma, rate, mean, deviation), PLAIN, strike, t, kind="put")
    assert not found.status.any() and np.abs(found.price - puts).max() < 1e-10


@pytest.mark.parametrize(
    ("diffusion", "jumps", "t", "strike"),
    [
        ((0.0028, 0.0984, 0.0749, 1.4649, 0.7323), (0.566, -1.159, 0.0935), 0.4702, 69.7),
        ((0.0076, 0.508, 0.0021, 2.663, 0.1634), (6.0033, 0.6712, 0.0436), 0.1991, 126.9),
        ((0.0217, 0.0707, 0.0032, 1.3048, -0.4868), (6.6308, -0.9693, 0.0239), 0.5594, 52.5),
    ],
)
def test_large_jumps_of_nearly_one_size_on_a_variance_near_zero(diffusion, jumps, t, strike):
    """Given the number of jumps, the log return is Heston's plus a normal one, whose M has no dips."""

    @dataclass(frozen=True)
    class Blurred(Heston):
        variance: float

        def log_moment(self, p, t):
            return super().log_moment(p, t) + self.variance * p * (p - 1) / 2

    (rate, mean, deviation), count = jumps, np.arange(40)
    growth = mean + deviation**2 / 2
    market = Market(100 * np.exp(count * growth - rate * t * np.expm1(growth)))
    puts = price(Blurred(*diffusion, count * deviation**2), market, strike, t, kind="put").price
    found = price(Bates(*diffusion, *jumps), PLAIN, strike, t, kind="put")
    assert found.status == Status.OK and found.price == pytest.approx(poisson.pmf(count, rate * t) @ puts, abs=1e-10)


def test_the_reference_says_so_where_it_cannot_converge():
    @dataclass(frozen=True)
    class Wrapping(Model):
        def log_moment(self, p, t):
            return heston(p, t, *Heston.example, sign=1)

        def strip_at(self, t):
            return -0.5, 1.3

    assert price(Wrapping(), PLAIN, 100, [0.5, 10]).status.tolist() == [Status.OK, Status.UNCONVERGED]


@pytest.mark.parametrize(
    ("model", "t", "alpha", "wrong", "right"),
    [
        (FALLING, 2, 1.5, 4.619181, 7.546792),
        (NIG(0.25, 0.5, 0.3), 1, 3, 4.4999, 17.809805),
        (Kou(0.16, 1, 0.4, 3.5, 5), 1, 3, 3.02991, 18.331740),
        (CGMY(1, 5, 3.5, 0.5), 1, 3, -14.4478, 22.804216),
    ],
)
def test_a_fixed_alpha_meets_a_ceiling_under_any_model(model, t, alpha, wrong, right):
    found = diagnose(model, PLAIN, 100 if model is FALLING else 90, t, method=CarrMadan(alpha=alpha))
    assert (found.price, found.exact) == pytest.approx((wrong, right), rel=3e-6)
    assert (found.status, found.cause) == (Status.INADMISSIBLE, "contour")


def test_hestons_strip_ends_where_a_moment_explodes():
    assert FALLING.alpha_max_at([1, 1.5, 2]) == pytest.approx([2.368526, 1.501337, 1.075160], abs=5e-7)
    models, random = random_models(Heston, 12, seed=2)
    for model in models:
        for end in model.strip_at(t := random.uniform(0.05, 5)):
            assert explosion_time(end, model.kappa, model.xi, model.rho) == pytest.approx(t, rel=1e-6)


def test_limits_and_special_cases_are_the_simpler_models():
    def call(model):
        return price(model, RATES, STRIKES, 0.7).price

    normal = call(BlackScholes(0.2))
    for model in (
        Heston(0.04, 1, 0.04, 1e-9, -1),
        Merton(0.2, 0, 0.1, 0),
        Kou(0.2, 0, 1, 0.5, 3),
        NIG(0.2, 1e-12, 0.1),
    ):
        np.testing.assert_allclose(call(model), normal, atol=1e-8)
    np.testing.assert_allclose(call(CGMY(2, 5, 7, 0)), call(VarianceGamma.from_cgm(2, 5, 7)), atol=1e-11)
    around_one = (call(CGMY(2, 5, 7, 1 - 1e-5)) + call(CGMY(2, 5, 7, 1 + 1e-5))) / 2
    np.testing.assert_allclose(call(CGMY(2, 5, 7, 1)), around_one, atol=1e-7)


@each_model
def test_each_grid_gives_the_plain_sum_for_one_model_and_for_many(kind):
    models, _ = random_models(kind, 12, seed=3)
    models = [one for one in models if one.alpha_max_at(0.5) > 0]
    together = kind(*np.transpose([list(vars(one).values()) for one in models]))
    for method, sum_by in (
        (CarrMadan(alpha=1.2), {"line": 2.2, "eta": 0.25, "n": 4096, "simpson": True}),
        (FRFT(alpha=-1.7, n=100), {"line": -0.7, "eta": 0.25, "n": 100, "simpson": True}),
        (Lewis(eta=0.3), {"eta": 0.3, "n": 4096}),
    ):
        plain = [textbook(one, PLAIN, 100, 0.5, **sum_by) for one in models]
        np.testing.assert_allclose(price(together, PLAIN, 100, 0.5, method=method).price, plain, rtol=1e-9, atol=1e-9)
        assert price(models[0], PLAIN, 100, 0.5, method=method).price == pytest.approx(plain[0], rel=1e-9)


@each_model
def test_every_method_that_needs_only_the_generating_function_converges(kind):
    model, maturities = kind(*kind.example), np.array([[0.5], [2.0]])
    exact = [textbook(model, RATES, STRIKES, t) for t in maturities[:, 0]]
    fine = {"n": 2**16, "eta": 0.05}
    for method, tolerance in (
        *(
            (one, 1e-8)
            for one in (CarrMadan(**fine), FRFT(**fine, spacing=5e-4), Lewis(**fine), BlackScholesWise(**fine))
        ),
        *((one, 1e-8) for one in (Adaptive(), TwoProbabilities(), COS(n=2**13, width=30), COS(n=2**19, width=30))),
        (TimeValue(**fine), 1e-3),
    ):
        found = price(model, RATES, STRIKES, maturities, method=method)
        assert np.abs(found.price - exact).max() < tolerance and not found.status.any(), method


@pytest.mark.parametrize("key", [key for key, method in METHODS.items() if method.needs_variance_gamma])
def test_a_method_that_needs_variance_gamma_says_so(key):
    for verb in (price, diagnose):
        with pytest.raises(ValueError, match=r"needs the density of Variance Gamma, got the model Heston"):
            verb(PUBLISHED, PLAIN, 100, 1, method=METHODS[key]())
    with pytest.raises(ValueError, match="must be a VarianceGamma"):
        simulate(PUBLISHED, PLAIN, [1.0], paths=2, seed=0)


@each_model
def test_no_cause_is_misnamed_and_no_quadrature_is_wrongly_ok(kind):
    models, random = random_models(kind, 25, seed=4)
    for model in models:
        t, strike = np.exp(random.uniform(np.log(0.03), np.log(5))), random.uniform(70, 140)
        if not (ceiling := model.alpha_max_at(t)) > 0:
            continue
        alpha, eta, n = random.choice([0.3, 1.5, 4]), random.choice([0.05, 0.25, 1]), random.choice([64, 4096])
        for method in (Adaptive(alpha), TwoProbabilities()):
            found = diagnose(model, PLAIN, strike, t, method=method)
            assert found.status != Status.OK or abs(found.error) < 2e-7, (model, t, strike, method)
        found = diagnose(model, PLAIN, strike, t, method=CarrMadan(alpha, n, eta, "trapezoid"))
        assert (found.cause == "contour") == (alpha >= ceiling)
        if found.cause in ("truncation", "discretisation", "interpolation"):
            # Plain sums take the grid's faults away one at a time.
            short, long = (textbook(model, PLAIN, strike, t, line=alpha + 1, eta=eta, n=k) for k in (n, 2**17))
            parts = {
                "interpolation": found.price - short,
                "truncation": short - long,
                "discretisation": long - found.exact,
            }
            assert abs(parts[found.cause]) >= 0.5 * max(map(abs, parts.values())) - 1e-9, (
                model,
                t,
                strike,
                alpha,
                eta,
                n,
            )


def test_a_large_alpha_fails_by_rounding_where_the_strip_has_no_end():
    found = diagnose(Merton(0.2, 1, -0.1, 0.3), PLAIN, 100, 1, method=CarrMadan(alpha=10))
    assert (found.status, found.cause) == (Status.OK, "rounding") and abs(found.error) > 1


def test_a_line_through_a_pole_diverges_and_one_through_a_mild_branch_point_does_not():
    pole, mild = (
        diagnose(one, PLAIN, 90, 1, method=CarrMadan(alpha=3)) for one in (Kou(0.2, 1, 0.4, 4, 5), CGMY(1, 5, 4, 0.5))
    )
    assert pole.diverges and not mild.diverges and mild.contour == 0


@each_model
def test_the_greeks_are_the_slopes_of_textbook_prices(kind):
    found = pickle.loads(pickle.dumps(greeks(kind(*kind.example), RATES, STRIKES, 0.8)))
    values = {**dict(zip(kind.declared(), kind.example, strict=True)), "spot": 100.0, "rate": 0.05, "t": 0.8}

    def moved(name, share):
        *own, spot, rate, t = {**values, name: values[name] * (1 + share)}.values()
        return textbook(kind(*own), Market(spot, rate, 0.02), STRIKES, t, n=2**14)

    expected = {"spot": found.delta, "rate": found.rho, "t": -found.time_decay}
    for name, own in (expected | {name: getattr(found, f"d_{name}") for name in kind.declared()}).items():
        np.testing.assert_allclose(
            own, (moved(name, 1e-5) - moved(name, -1e-5)) / (2e-5 * values[name]), rtol=1e-6, atol=1e-5
        )
    bend = (moved("spot", 1e-4) - 2 * moved("spot", 0) + moved("spot", -1e-4)) / 1e-4
    np.testing.assert_allclose(found.gamma, bend, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "end", "step"), [("up_chance", 1, -1e-7), ("up_chance", 0, 1e-7), ("intensity", 0, 1e-7)]
)
def test_a_greek_at_the_end_of_its_domain_is_the_slope_from_inside(name, end, step):
    values, strikes = dict(zip(Kou.declared(), Kou.example, strict=True)), [40, 70, 100, 160]
    here, inside = (Kou(**values | {name: value}) for value in (end, end + step))
    slope = (price(inside, PLAIN, strikes, 0.5).price - price(here, PLAIN, strikes, 0.5).price) / step
    np.testing.assert_allclose(greeks(here, PLAIN, strikes, 0.5).by_parameter[name], slope, atol=1e-5)


def test_cumulants_are_those_of_the_closed_forms():
    sigma, rate, mean, deviation, t = *Merton.example, 0.7
    found = Merton(*Merton.example).cumulants(t)
    assert found.variance == pytest.approx(t * (sigma**2 + rate * (mean**2 + deviation**2)), rel=1e-9)
    assert found.fourth == pytest.approx(
        t * rate * (mean**4 + 6 * (mean * deviation) ** 2 + 3 * deviation**4), rel=1e-9
    )
    assert CGMY(2, 5, 7, 0).cumulants(t) == pytest.approx(VarianceGamma.from_cgm(2, 5, 7).cumulants(t), rel=1e-8)


def test_parameters_broadcast_and_a_cell_with_no_price_is_a_hole():
    found = price(Kou(0.2, 1, 0.4, [[0.9], [5]], 5), PLAIN, [90, 110], [1, 0], method=Lewis())
    assert found.status.tolist() == [[Status.UNDEFINED] * 2, [Status.OK] * 2] and np.isnan(found.price[0]).all()
    assert found.price[1] == pytest.approx([textbook(Kou(0.2, 1, 0.4, 5, 5), PLAIN, 90, 1), 0], abs=1e-6)
    none = NIG(0.2, 2, 1)
    assert price(none, PLAIN, 100, 1).status == Status.UNDEFINED and np.isnan(greeks(none, PLAIN, 100, 1).d_theta)
    assert price(PUBLISHED, PLAIN, [], 1).price.shape == (0,)


@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [(Heston, "rho", 1.2), (Heston, "v0", -0.1), (Bates, "xi", 0), (CGMY, "y", 2), (Kou, "up_chance", 2),
     (Merton, "intensity", np.inf), (NIG, "nu", "x"), (BlackScholes, "sigma", np.nan)],
)  # fmt: skip
def test_a_bad_parameter_is_refused_by_name(kind, name, value):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        kind(**{**dict(zip(kind.declared(), kind.example, strict=True)), name: value})


@pytest.mark.parametrize("model", [Meixner(0.4, -1.5, 0.35), FALLING], ids=["own", "Heston"])
def test_tune_and_recommend_hold_at_points_that_they_never_saw(model):
    random = np.random.default_rng(6)
    cured = tune(model, RATES, STRIKES, 2.0, method=CarrMadan(alpha=15), tolerance=1e-6)
    assert np.abs(diagnose(model, RATES, STRIKES, 2.0, method=cured).error).max() < 1e-6
    ranking = recommend(model, RATES, strikes=(80, 120), maturities=(0.25, 2), tolerance=1e-3, leeway=0.05, max_n=2**16)
    moved = type(model)(*(value * random.uniform(0.95, 1.05, 300) for value in vars(model).values()))
    options = moved, RATES, random.uniform(80, 120, 300), random.uniform(0.25, 2, 300)
    assert sum(one.method is not None for one in ranking) >= 5 and type(ranking[0].model) is type(model)
    for one in filter(lambda one: one.method, ranking):
        assert np.abs(diagnose(*options, method=one.method).error).max() <= 1e-3, one.label


def test_a_users_own_model_is_priced_and_audited():
    model = Meixner(0.4, -1.5, 0.35)
    right = textbook(model, RATES, STRIKES, 1, lambda p: model.log_moment(p, 1))
    np.testing.assert_allclose(price(model, RATES, STRIKES, 1).price, right, atol=1e-10)
    assert diagnose(model, RATES, 90, 1, method=CarrMadan(alpha=11)).cause == "contour"
    assert greeks(model, RATES, 90, 1).d_alpha > 0
    assert audit(model, RATES, STRIKES, 1, right.round(4)).finding == "agrees"
    assert audit(model, RATES, STRIKES, 1, (right * np.exp(0.05)).round(4)).finding == "undiscounted"
    assert audit(model, RATES, STRIKES, 1, right + np.sin(STRIKES / 9) ** 3).confidence != "sure"


def test_annotations_that_are_text_declare_parameters_too():
    @dataclass(frozen=True)
    class Declared(BlackScholes):
        scale: "Annotated[float, Parameter('s', domain=POSITIVE)]"

    @dataclass(frozen=True)
    class Unresolved(BlackScholes):
        scale: "OnlyForTypeCheckers"  # noqa: F821

    assert Declared(0.2, 1.0).declared()["scale"].symbol == "s" and Unresolved(0.2, -1.0).scale == -1
    with pytest.raises(ValueError, match="scale"):
        Declared(0.2, -1.0)


@each_model
def test_the_slips_that_need_no_model_are_found_under_each(kind):
    model = kind(*kind.example)
    ceiling = model.alpha_max_at(1)
    faulty = {
        "no_dividend": textbook(model, Market(100, 0.05), STRIKES, 1),
        "aliasing": textbook(model, RATES, STRIKES, 1, line=1.5, eta=0.25, simpson=True),
        "truncation": textbook(model, RATES, STRIKES, 1, line=2.5, eta=0.02, n=500),
    }
    if ceiling < 10:
        faulty["inadmissible_alpha"] = textbook(model, RATES, STRIKES, 1, line=11, eta=0.25, n=4096, simpson=True)
    assert {name: audit(model, RATES, STRIKES, 1, own.round(8)).finding for name, own in faulty.items()} == {
        name: name for name in faulty
    }


def test_the_formula_of_1993_is_right_at_two_years_and_far_off_at_ten():
    found = price(Heston1993(*Heston.example), PLAIN, 100, [2, 3, 10], method=Lewis(eta=0.05)).price
    assert found == pytest.approx([price(PUBLISHED, PLAIN, 100, 2).price, 12.446990, 44.049189], abs=1e-6)


@pytest.mark.filterwarnings("ignore::scipy.integrate.IntegrationWarning")
@pytest.mark.parametrize("seed", range(2))
def test_the_jump_in_the_logarithm_is_named_however_it_is_integrated(seed):
    random = np.random.default_rng(seed)
    model, t = Heston(*random.uniform((0.02, 1, 0.02, 0.4, -0.8), (0.08, 3, 0.08, 0.9, -0.3))), random.uniform(5, 12)
    values = list(vars(model).values())
    by_quadrature = np.array([heston_1993_call(100, strike, t, 0.05, 0.02, *values) for strike in STRIKES])
    by_a_sum = textbook(model, RATES, STRIKES, t, lambda p: heston(p, t, *values, sign=1), eta=0.03, n=2000)
    for prices in (by_quadrature, by_a_sum):
        found = audit(model, RATES, STRIKES, t, prices.round(4))
        assert found.findings == ("branch_jump",) and "1993" in found.headline


@pytest.mark.filterwarnings("ignore::scipy.integrate.IntegrationWarning")
def test_probe_takes_a_heston_pricer_as_it_is_written():
    def sound(S, K, tau, r, q, v0, kappa, theta, sigma, rho):
        return textbook(Heston(v0, kappa, theta, sigma, rho), Market(S, r, q), K, tau, eta=0.1)

    assert probe(sound, model=Heston).findings == ()
    found = probe(heston_1993_call, model=Heston)
    assert found.slips == ("branch_jump",) and "sigma as ξ" in found.explanation and "\\" not in repr(found)
    assert {one.name: one.findings for one in found.groups if one.name.endswith(("week", "ten years"))} == {
        "one week": (),
        "ten years": ("branch_jump",),
    }
    with pytest.raises(ValueError, match="Meixner has no published parameters"):
        probe(sound, model=Meixner)


def test_the_models_are_public():
    assert {kind.__name__ for kind in (*OTHERS, Model)} <= set(vgcore.__all__)
