"""Prices to try on Check. They come from the pricers in tests/, which share no code with vgcore."""

from vgcore import Heston
from vgdash.scenario.kinds import Value
from vgdash.scenario.models import MODEL_PARAMETERS

_USUAL: dict[str, Value] = {
    **{"model": "variance_gamma", "sigma": 0.25, "nu": 0.5, "theta": -0.3, "maturity": 1.0, "strike": 90.0},
    **{"spot": 100.0, "rate": 0.05, "dividend": 0.02, "kind": "call"},
}


def _strip(prices: str, strikes: range = range(70, 131, 5), **model: float) -> dict[str, Value]:
    rows = (f"{strike}, {price}" for strike, price in zip(strikes, prices.split(), strict=True))
    return {**_USUAL, **model, "prices": "\n".join(["strike, price", *rows])}


# Each is named for what its author would know, and holds the values that it gives the scenario.
EXAMPLES: dict[str, dict[str, Value]] = {
    "A first try, far too low": _strip(
        "14.4469 11.3997 8.7277 6.4551 4.5935 3.1386 2.0658 1.3256 0.8424 0.5353 0.3420 0.2202 0.1431"
    ),
    "An FFT, six cents low": _strip(
        "33.3608 29.3529 25.5361 21.9365 18.5790 15.4872 12.6816 10.1790 7.9912 6.1236 4.5737 3.3301 2.3701"
    ),
    "An FFT, off in waves": _strip(
        "15.5572 14.9641 14.4015 13.8467 13.2975 12.7538 12.2188 11.7208 "
        "11.2276 10.7392 10.2555 9.7770 9.3457 8.9184 8.4950 8.0755",
        strikes=range(95, 111),
    ),
    "An FFT that gives nonsense": _strip(
        "0.0656 0.0722 0.0672 0.0629 0.0591 0.0557 0.0527 0.0499 0.0474 0.0452 0.0431 0.0412 0.0395",
        sigma=0.6,
        nu=1.0,
        theta=0.1,
    ),
    "One price, 5% high": {**_USUAL, "prices": "19.5954"},
    "A short simulation": _strip(
        "33.3284 28.7107 27.5771 22.1691 19.3266 17.0041 13.0023 10.0843 7.5096 6.6580 4.7637 2.6094 2.7261"
    ),
    "Prices 2% high": _strip(
        "34.0966 30.0077 26.1139 22.4415 19.0162 15.8619 12.9997 10.4465 8.2145 6.3092 4.7280 3.4593 2.4799"
    ),
    "A ripple across the strikes": _strip(
        "33.4228 29.4150 25.5958 21.9947 18.6391 15.5503 12.7455 10.2400 8.0482 6.1793 4.6330 3.3951 2.4380"
    ),
    "Another model": _strip(
        "32.4275 28.1832 24.1266 20.2988 16.7418 13.4964 10.5992 8.0795 5.9557 4.2319 2.8945 1.9103 1.2259"
    ),
    "Two slips at once": _strip(
        "15.1876 11.9842 9.1752 6.7860 4.8290 3.2996 2.1717 1.3935 0.8855 0.5628 0.3595 0.2315 0.1504"
    ),
    "Heston at ten years, far too high": {
        **_strip("31.1279 27.3365 23.7590 20.3925 17.2301 14.2619 11.4753 8.8562 6.3892 4.0581 1.8461 -0.2632 -2.2864"),
        **{name: setting.default for name, setting in MODEL_PARAMETERS[Heston].items()},
        **{"model": Heston.key, "maturity": 10.0},
    },
    "A right pricer": _strip(
        "33.4215 29.4136 25.5968 21.9971 18.6397 15.5478 12.7422 10.2397 8.0519 6.1842 4.6344 3.3908 2.4308"
    ),
}
