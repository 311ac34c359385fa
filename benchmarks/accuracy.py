"""Every method's error on the table of exact prices, and how `tune` fares there."""

from contextlib import suppress
from time import perf_counter

import numpy as np

from tests.oracles import REGIONS, arguments, region, scale
from vgcore import CarrMadan, Lewis, Status, TimeValue, price, tune
from vgcore.methods import METHODS


def main() -> None:
    print("Worst error as a share of max(S, K), over the rows where the status is OK; in brackets, the other rows.\n")
    print(f"| Method | {' | '.join(REGIONS)} |\n|{'---|' * (len(REGIONS) + 1)}")
    methods = {kind.label: kind() for kind in METHODS.values()} | {"Time value, n = 2¹⁸": TimeValue(n=2**18)}
    for name, method in methods.items():
        cells = []
        for rows in map(region, REGIONS):
            result = price(*arguments(rows), method=method)
            fine = np.asarray(result.status) == Status.OK
            errors = (np.abs(result.price - rows["call"]) / scale(rows))[fine]
            cells.append(
                (f"{errors.max():.0e}" if fine.any() else "none") + ("" if fine.all() else f" ({np.sum(~fine)})")
            )
        print(f"| {name} | {' | '.join(cells)} |")

    for start in (CarrMadan(alpha=3, n=256), Lewis(n=256)):
        rows, times = region("market", "wide"), []
        for row in rows:
            began = perf_counter()
            with suppress(ValueError):
                tune(*arguments(row), method=start, tolerance=1e-6 * row["spot"])
                times.append(perf_counter() - began)
        print(
            f"\ntune from {start.label} reaches 1e-6·S on {len(times)} of the {len(rows)} market and wide rows, "
            f"in {np.median(times):.2f} s (median) and {max(times):.2f} s at most."
        )
