"""How far prices are from moving one way with the strike, as those of one expiry and kind must."""

import numpy as np

from vgcore.files.arrays import Floats, Integers


def zigzag(series: Integers, strike: Floats, price: Floats) -> tuple[float, float]:
    """Summed over the series: how much further the prices travel than their range, and that range."""
    known = (strike > 0) & (price > 0)
    order = np.flatnonzero(known)[np.lexsort((strike[known], series[known]))]
    if not order.size:
        return 0.0, 0.0
    series, price = series[order], price[order]
    same = series[1:] == series[:-1]
    starts = np.flatnonzero(np.r_[True, ~same])
    span = np.sum(np.maximum.reduceat(price, starts) - np.minimum.reduceat(price, starts))
    return float(np.abs(np.diff(price))[same].sum() - span), float(span)
