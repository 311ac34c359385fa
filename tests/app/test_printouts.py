"""Random tables, printed as each language prints them, and read back on Check."""

import numpy as np
import pandas as pd
import pytest

from vgcore.files import FileError
from vgdash.pages.check.prices import NeedsStrikes, read_text


def columns(frame, width=10):
    return ["".join(f"{value:{width}.4f}" for value in row) for row in frame.to_numpy()]


def chunks(values, size):
    return [(start, values[start : start + size]) for start in range(0, len(values), size)]


def numbered(lines, label):
    return [label.format(number) + line for number, line in enumerate(lines, 1)]


def header(frame, width=10):
    return "".join(f"{name.replace(' ', '_'):>{width}}" for name in frame)


def r_vector(values):
    return "\n".join(
        f"{f'[{start + 1}]':>4} " + " ".join(f"{one:9.4f}" for one in part) for start, part in chunks(values, 6)
    )


def matlab_row(values, name="ans"):
    parts = [
        (f"  Columns {start + 1} through {start + len(part)}\n\n" * (len(values) > 7), part)
        for start, part in chunks(values, 7)
    ]
    return f"{name} =\n\n" + "".join(title + "".join(f"{one:11.4f}" for one in part) + "\n\n" for title, part in parts)


TABLES = {
    "pandas": lambda f: f.to_string(),
    "pandas, pasted without its indent": lambda f: f.to_string().strip(),
    "pandas, filtered": lambda f: f.set_axis(7 + 3 * f.index).to_string(),
    "pandas without an index": lambda f: f.to_string(index=False),
    "pandas by strike": lambda f: f.set_index(f.columns[0]).to_string(),
    "pandas with no names": lambda f: pd.DataFrame(f.to_numpy()).to_string(),
    "pandas records": lambda f: str(f.to_dict("records")),
    "pandas lists": lambda f: str(f.to_dict("list")),
    "CSV": lambda f: f.to_csv(),
    "German CSV": lambda f: f.to_csv(sep=";", decimal=",", index=False, float_format="%.4f"),
    "NumPy str": lambda f: str(f.to_numpy()),
    "NumPy repr": lambda f: repr(f.to_numpy()),
    "NumPy by name": lambda f: "\n".join(f"{name}: {f[name].to_numpy()}" for name in f),
    "tuples": lambda f: str([tuple(row) for row in f.to_numpy()]),
    "f-strings": lambda f: "\n".join(
        ", ".join(f"{name} = {value}" for name, value in row.items()) for _, row in f.iterrows()
    ),
    "R data frame": lambda f: "\n".join(["  " + header(f), *numbered(columns(f, 12), "{:<2}")]),
    "R matrix": lambda f: "\n".join(
        ["     " + " ".join(numbered([""] * f.shape[1], "     [,{}]")), *numbered(columns(f, 12), "[{},]")]
    ),
    "R tibble": lambda f: "\n".join(
        [
            f"# A tibble: {len(f)} × {f.shape[1]}",
            "  " + header(f),
            "  " + "     <dbl>" * f.shape[1],
            *numbered(columns(f, 12), "{:>2}"),
        ]
    ),
    "MATLAB matrix": lambda f: "ans =\n\n" + "\n".join(columns(f, 12)) + "\n\n>> ",
    "MATLAB with a factor": lambda f: (
        "A =\n\n   1.0e+03 *\n\n" + "\n".join("".join(f"{one / 1000:13.7f}" for one in row) for row in f.to_numpy())
    ),
    "MATLAB table": lambda f: "\n".join(
        [
            "T =",
            "",
            f"  {len(f)}×{f.shape[1]} table",
            "",
            header(f, 12),
            "    ________" * f.shape[1],
            "",
            *columns(f, 12),
        ]
    ),
    "MATLAB by name": lambda f: "".join(matlab_row(f[name].tolist(), name.replace(" ", "_")) for name in f),
    "Julia matrix": lambda f: "\n".join([f"{len(f)}×{f.shape[1]} Matrix{{Float64}}:", *columns(f, 12)]),
    "Julia println": lambda f: "[" + "; ".join(" ".join(map(str, row)) for row in f.to_numpy()) + "]",
    "Julia DataFrame": lambda f: "\n".join(
        [
            f"{len(f)}×{f.shape[1]} DataFrame",
            " Row │" + header(f),
            "     │" + "   Float64" * f.shape[1],
            "─────┼" + "─" * 20,
            *numbered(columns(f, 12), "{:>4} │"),
        ]
    ),
}
LISTS = {
    "Python": lambda values: str(values),
    "NumPy": lambda values: repr(np.array(values)),
    "pandas": lambda values: str(pd.Series(values, name="price")),
    "R": r_vector,
    "MATLAB row": matlab_row,
    "MATLAB column": lambda values: "ans =\n\n" + "\n".join(f"{one:11.4f}" for one in values),
    "Julia": lambda values: "\n".join([f"{len(values)}-element Vector{{Float64}}:", *(f" {one}" for one in values)]),
}


def random_tables(seed):
    rng = np.random.default_rng(seed)
    for _ in range(30):
        spot, count = float(rng.choice([50, 100, 5800])), int(rng.integers(2, 20))
        strikes = np.sort(rng.choice(np.arange(70, 131), count, replace=False)) * spot / 100
        terms = {"maturity": rng.choice([0.25, 0.5, 1.0, 2.0], count)} if rng.random() < 0.5 else {}
        prices = np.sort(rng.uniform(0.001, 0.3, count) * spot)[::-1].round(3) + 0.0004
        yield spot, pd.DataFrame({"Strike": strikes, **terms, "VG price": prices.round(4)})


@pytest.mark.parametrize("style", TABLES)
def test_a_printed_table_is_read_back(style):
    for spot, frame in random_tables(0):
        own = read_text(text := TABLES[style](frame), spot)
        read = [column for column in (own.strike, own.maturity, own.price) if column is not None]
        np.testing.assert_allclose(np.transpose(read), frame, rtol=1e-9, err_msg=text)
        assert own.skipped == (), text


@pytest.mark.parametrize("style", LISTS)
def test_a_printed_list_asks_for_its_strikes(style):
    for spot, frame in random_tables(1):
        text = LISTS[style](frame["VG price"].tolist())
        with pytest.raises(NeedsStrikes, match=f"These {len(frame)} prices have no strikes"):
            read_text(text, spot)
        own = read_text(text, spot, "", ", ".join(f"{strike:g}" for strike in frame["Strike"]))
        np.testing.assert_allclose([own.strike, own.price], frame[["Strike", "VG price"]].T, err_msg=text)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Call price: 19.0994\nElapsed time: 0.31 seconds", {"kind": "call"}),
        ("price = 19.0994, time: 12 ms", {}),
        ("sigma = 0.12, nu = 0.2, S0 = 100, result = 19.0994, error = 1e-9", {}),
        ("ans =\n\n   19.0994\n", {}),
        ("ans = 19.0994", {}),
        ("[1] 19.0994", {}),
        ("Out[3]: np.float64(19.0994)", {}),
        ("The call is worth 19.0994.", {"kind": "call"}),
        ("I get 19.0994 with my code.", {}),
        (
            "The put with strike 90 and a maturity of 0.5 is worth $19.0994.",
            {"kind": "put", "strike": 90, "maturity": 0.5},
        ),
        ("A 6 month call at K=90 costs 19.0994", {"kind": "call", "strike": 90, "maturity": 0.5}),
        ("K = 90\nT = 6 months\nprice = 19.0994", {"strike": 90, "maturity": 0.5}),
        ("19,0994 Kč", {}),
    ],
)
def test_one_price_among_other_words(text, terms):
    own = read_text(text, 100)
    assert (own.price.tolist(), {name: getattr(own, name)[0] for name in own.stated}) == ([19.0994], terms)


@pytest.mark.parametrize(
    "strikes",
    [
        "90,100,110",
        "[90 100 110]",
        "90; 100; 110",
        "90 to 110",
        "90-110",
        "90:10:110",
        "90 to 110 by 10",
        "90% to 110%",
    ],
)
def test_strikes_are_a_list_or_a_range(strikes):
    assert read_text("[1] 19.0994 11.3700  5.4296", 100, "", strikes).strike.tolist() == [90, 100, 110]


@pytest.mark.parametrize(
    ("strikes", "words"),
    [("90, 100", "gives 2 strikes, and 3"), ("90:5:110", "gives 5 strikes"), ("90, x, 110", "is not a number")],
)
def test_strikes_that_do_not_suit_are_refused(strikes, words):
    with pytest.raises(NeedsStrikes, match=words):
        read_text("[1] 19.0994 11.3700  5.4296", 100, "", strikes)


def test_another_column_can_be_chosen():
    text = "K,FFT,COS\n90,19.1,19.2\n100,11.3,11.4"
    assert [read_text(text, 100, told).price[0] for told in ("", "price=COS", "price=gone")] == [19.1, 19.2, 19.1]
    unnamed = "90 17.1207 17.1771\n100 10.4431 10.5012"
    with pytest.raises(FileError) as refusal:
        read_text(unnamed, 100)
    assert refusal.value.rows[1] == ("100", "10.4431", "10.5012")
    assert read_text(unnamed, 100, "strike=Column 1&price=Column 3").price.tolist() == [17.1771, 10.5012]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("I get 19.08 with 5000 paths", 0),
        ("With 100000 paths I get 19.08 +/- 0.03", 0.03),
        ("Monte Carlo price 19.08 (0.03)", 0.03),
    ],
)
def test_a_count_of_paths_is_no_price_and_a_number_in_brackets_is_an_error(text, error):
    own = read_text(text, 100.0)
    assert (own.price.tolist(), own.standard_error.tolist(), own.strike) == ([19.08], [error], None)


@pytest.mark.parametrize("call", ["seq(90, by = 10, length.out = 3)", "seq(90, length = 3, to = 110)"])
def test_the_named_arguments_of_a_sequence_come_in_any_order(call):
    assert read_text("[1] 19.0994 11.3700  5.4296", 100, "", call).strike.tolist() == [90, 100, 110]


@pytest.mark.parametrize("printed", [str, repr, lambda prices: str(list(prices))])
def test_complex_prices_are_read_as_numpy_prints_them(printed):
    prices = np.array([19.0994, 11.37, 5.4]) + 0j
    assert read_text(printed(prices), 100, "", "90 to 110").price.tolist() == [19.0994, 11.37, 5.4]


@pytest.mark.parametrize("text", ["The price computed in Python is 19.08", "The price is 19.08, computed in 0.3"])
def test_a_number_after_computed_in_is_a_timing_only_if_it_follows_at_once(text):
    assert read_text(text, 100).price.tolist() == [19.08]


def test_a_model_that_only_the_first_row_states_drops_no_row():
    own = read_text("K,price,sigma,nu,theta\n90,19.1,0.12,0.2,-0.14\n100,11.3,,,\n110,5.4,,,", 100)
    assert own.price.tolist() == [19.1, 11.3, 5.4] and not own.has_own_models
