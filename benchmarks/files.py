"""How the readers' time and memory grow: each sample against ten times its rows, as CSV and as xlsx.

Run with `python -m benchmarks.files`.
"""

import csv
import datetime as dt
import gc
import io
import time
import tracemalloc
from collections.abc import Callable

import openpyxl

from vgcore.files import read_chain, read_prices
from vgdash.pages.check import prices as check
from vgdash.paths import SAMPLES

Rows = list[list[object]]
Reader = Callable[[bytes], object]


def price_rows(copies: int) -> Rows:
    """The sample's closes, repeated, one a calendar day."""
    history = read_prices(SAMPLES / "sp500_1999-2018.csv")
    closes = history.closes.tolist() * copies
    first = dt.date(1901, 1, 1)  # a workbook holds no date before 1900
    return [["Date", "Close"], *([first + dt.timedelta(day), close] for day, close in enumerate(closes))]


def chain_rows(copies: int) -> Rows:
    """The sample's quotes, repeated with shifted strikes so that no copy counts as a repeat."""
    with (SAMPLES / "spx_calls_2002-04-18.csv").open(newline="") as file:
        header, *quotes = csv.reader(file)
    rows: Rows = [list(header)]
    for copy in range(copies):
        for date, expiry, maturity, strike, *rest in quotes:
            rows.append([date, expiry, float(maturity), float(strike) + copy / 4, *map(float, rest)])
    return rows


def pricer_rows(copies: int) -> Rows:
    """A thousand prices a copy, for Check."""
    rows: Rows = [[50 + row / 100, 0.5, 50 - row / 257] for row in range(1000 * copies)]
    return [["strike", "maturity", "price"], *rows]


def as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows: Rows) -> bytes:
    book = openpyxl.Workbook()
    for row in rows:
        book.worksheets[0].append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def measure(read: Reader, data: bytes) -> tuple[float, float]:
    """The best of three times in ms, and the peak of allocated memory in MB from a run of its own."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        read(data)
        times.append(time.perf_counter() - start)
    gc.collect()  # empties Python's lists of spare objects, whose reuse would go uncounted in a small file
    tracemalloc.start()
    read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return 1e3 * min(times), peak / 1e6


def main() -> None:
    print(f"{'file':<12}{'rows':>7}{'ms':>8}{'MB':>7}   ten times the rows: time, memory")
    cases: list[tuple[str, Reader, Callable[[int], Rows]]] = [
        ("prices", read_prices, price_rows),
        ("chain", read_chain, chain_rows),
        ("check", lambda data: check.read_prices(data, 100.0), pricer_rows),
    ]
    for name, read, make_rows in cases:
        small, large = make_rows(1), make_rows(10)
        for extension, save in (("csv", as_csv), ("xlsx", as_xlsx)):
            (ms, peak), (large_ms, large_peak) = measure(read, save(small)), measure(read, save(large))
            print(
                f"{name + ' ' + extension:<12}{len(small) - 1:>7,}{ms:>8.1f}{peak:>7.1f}"
                f"{large_ms / ms:>26.1f}×{large_peak / peak:>7.1f}×"
            )


if __name__ == "__main__":
    main()
