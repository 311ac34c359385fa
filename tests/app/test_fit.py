"""The Fit page: what it says about its data, and what its controls do."""

import base64
import datetime as dt
import html
import io
import json
import os
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from files.refusals import REFUSALS, lines
from plotted import unpack
from visiting import press

from vgcore import fit_history
from vgcore.files import CHAIN_ROLES, PRICE_ROLES
from vgcore.files.pricer.columns import PRICER_ROLES
from vgdash.pages.fit.words import DataName
from vgdash.paths import APP, SAMPLES
from vgdash.text.files import CONTROL_LABELS, ROLE_NAMES
from vgdash.ui import remembering
from vgdash.ui.remembering import LARGE_BYTES, in_turn

PYTHON = re.compile(r"[a-z]_[a-z]|\w=|\w\(|[{}]|\b(True|False|None|nan)\b")
HISTORY = "\n".join((SAMPLES / "sp500_1999-2018.csv").read_text().splitlines()[:300]).encode()
CHAIN = (SAMPLES / "spx_calls_2002-04-18.csv").read_bytes()
BARE_CALLS = b"strike,days,call\n6000,73,640\n6500,73,260\n7000,73,45\n7500,73,4\n"
CHOICES = {True: "Day first", False: "Month", ".": "Point", ",": "Comma"}


def upload(app, *files):
    picked = [(name, content, "text/csv") for name, content in files]
    app.file_uploader[0].set_value(picked if len(picked) > 1 else picked[0]).run()
    assert not app.exception


def paragraphs(app, kind):
    bodies = [element.proto.body for element in app.get("html")]
    return [html.unescape(re.sub("<[^>]*>", "", body)) for body in bodies if kind in body.partition(">")[0]]


def problems(app):
    return " ".join(paragraphs(app, "vg-problem"))


def lead(app):
    (sentence,) = paragraphs(app, "vg-sentence")
    return sentence


def download_note(app):
    (chart,) = (part for part in app.get("bidi_component") if part.proto.component_name == "vg_chart")
    return unpack(base64.b64decode(json.loads(chart.proto.json)["picture"]))["caption"]


def labelled(app, label):
    (widget,) = (each for each in (*app.selectbox, *app.date_input, *app.text_input) if each.label == label)
    return widget


def picker_of(app, header):
    """The picker above a column."""
    bodies = [element.proto.body for element in app.get("html") if "vg-column" in element.proto.body]
    headers = [html.unescape(re.search("<b>(.*?)</b>", body)[1]) for body in bodies]
    return [box for box in app.selectbox if box.label.startswith("Role of column")][headers.index(header)]


def tell(app, overrides):
    for name, value in overrides.items():
        if name in ROLE_NAMES:
            picker_of(app, value).set_value(name).run()
            continue
        widget = labelled(app, CONTROL_LABELS[name])
        if value in CHOICES:
            value = next(option for option in widget.options if option.startswith(CHOICES[value]))
        widget.set_value(str(value) if name == "spot_price" else value).run()
    assert not app.exception


@pytest.mark.parametrize("case", REFUSALS, ids=lambda case: case.problem)
def test_a_refusal_names_a_control_on_the_screen_that_cures_it(open_page, case):
    app = open_page("fit", fit_tab=case.tab)
    upload(app, *((f"{number}.csv", content) for number, content in enumerate(case.contents)))
    tell(app, case.told or {})
    message = problems(app)
    assert case.problem in message and not PYTHON.search(message)
    assert all(f"“{(CONTROL_LABELS | ROLE_NAMES)[name]}”" in message for name in case.cure)
    assert all(labelled(app, label) for label in CONTROL_LABELS.values() if f"“{label}”" in message)
    tell(app, case.cure)
    assert any("The first values, as read" in paragraph for paragraph in paragraphs(app, "vg-plain"))


def test_the_columns_unfold_when_a_refusal_points_at_them(open_page):
    def unfolded(content):
        app = open_page("fit", fit_tab="chain")
        upload(app, ("a.csv", content))
        return next(fold for fold in app.expander if fold.label == "What was read").proto.expanded

    assert unfolded(b"X,T,call\n95,0.2,7.5\n100,0.2,4.25")
    assert not unfolded(b"expiry,strike,call\n2024-06-21,95,7.5")


def test_only_roles_are_named_and_each_label_is_its_own_and_shows_no_python():
    assert set(ROLE_NAMES) == {*PRICE_ROLES, *CHAIN_ROLES, *PRICER_ROLES}
    labels = [*CONTROL_LABELS.values(), *ROLE_NAMES.values()]
    assert len(set(labels)) == len(labels) and not PYTHON.search(" ".join(labels))


def test_what_was_understood_shows_no_python(open_page):
    app = open_page("fit", fit_tab="chain")
    text = "Days;Call Bid;Call Ask;Strike;Société\n73;7;8;95;é\n73;4;4,5;100;é\n"
    upload(app, ("a.csv", text.encode("cp1252")))
    understood = paragraphs(app, "vg-plain")[-1]
    assert picker_of(app, "Call Bid").value == "call_bid" and "read as Windows-1252" in understood
    assert not PYTHON.search(understood)


@pytest.mark.parametrize(("tab", "content"), [("history", HISTORY), ("chain", CHAIN)], ids=["history", "chain"])
def test_the_lead_sentence_and_the_downloads_name_their_data(open_page, tab, content):
    app = open_page("fit", fit_tab=tab)
    assert "from the sample (S&P 500" in lead(app)
    assert re.fullmatch(r"Variance Gamma with σ = 0\.\d+, ν = .*, fitted to the sample \(S&P.*", download_note(app))
    assert not PYTHON.search(download_note(app))

    upload(app, ("**mine** `$x$` [a](b).csv", content))
    assert "from **mine** $x$ [a](b).csv give" in lead(app) and "sample" not in lead(app)
    assert download_note(app).endswith("fitted to “**mine** `$x$` [a](b).csv”")

    press(app, "Back to the sample")
    assert "the sample" in lead(app)


@pytest.mark.parametrize(
    ("files", "expected"),
    [("ab", "“a” and “b”"), ("abc", "“a”, “b” and “c”"), ("abcde", "“a”, “b” and 3 more files")],
)
def test_several_files_are_named_briefly(files, expected):
    assert DataName(tuple(files), "").plain == expected


@pytest.mark.parametrize(
    ("tab", "content", "expected"),
    [
        ("history", b"Date,Close\n2023-01-02,5\n2023-01-03,6\n", "at least 5 price changes"),
        ("chain", b"strike,T,call\n95,0.2,7.5\n100,0.2,4.25\n", "there are 2. Upload a file with more."),
    ],
)
def test_a_fit_that_cannot_be_made_says_why_and_names_its_data(open_page, tab, content, expected):
    app = open_page("fit", fit_tab=tab)
    upload(app, ("a.csv", content))
    assert problems(app).startswith("No fit to “a.csv”: ") and expected in problems(app)
    assert not PYTHON.search(problems(app))


def test_too_narrow_a_choice_of_quotes_names_its_control(open_page):
    app = open_page("fit", fit_tab="chain")
    app.multiselect[0].set_value([]).run()
    assert "there are none in your choice. Widen it under “Expiries and strikes”." in problems(app)


def type_in_cell(app, column, text, row=0):
    """AppTest cannot edit a table, so this sends what the browser would."""
    states = app._tree.get_widget_states()
    edit = {"edited_rows": {row: {column: text}}, "added_rows": [], "deleted_rows": []}
    states.widgets.add(id=app.dataframe[0].proto.id, string_value=json.dumps(edit))
    app._run(states)
    assert not app.exception


def first_row(app):
    return app.dataframe[0].value.iloc[0].tolist()[1:]


@pytest.fixture
def bare_calls(open_page):
    """Four calls near 6,750 with no spot and no rate, given a spot, a forward and a discount factor."""
    app = open_page("fit", fit_tab="chain")
    upload(app, ("a.csv", BARE_CALLS))
    labelled(app, "Spot").set_value("6468").run()
    type_in_cell(app, "Forward", "6,600")
    type_in_cell(app, "Discount", "98%")
    return app


def test_typed_forwards_are_shown_as_understood_and_fitted(bare_calls):
    assert first_row(bare_calls) == ["6600", "0.98", "you"]
    scenario = press(bare_calls, "Use this fit")
    assert (scenario.spot, scenario.rate) == pytest.approx((6600 * 0.98, 0.10101))


def test_bad_text_in_a_cell_gets_a_message_and_the_old_value_stays(bare_calls):
    for column, text, reason in [
        ("Forward", "<b>soon</b>", "is not a number, so it stays at 6600."),
        ("Forward", "-6600", "must be from 100 to 1,000,000, so it stays at 6600."),
        ("Discount", "98", "must be from 0.01 to 2 (for 98%, write the sign), so it stays at 0.98."),
    ]:
        type_in_cell(bare_calls, column, text)
        assert problems(bare_calls) == f"{column} for T = 0.2: “{text}” {reason}"
        assert first_row(bare_calls) == ["6600", "0.98", "you"]
    type_in_cell(bare_calls, "Discount", "0,975")
    assert (first_row(bare_calls), problems(bare_calls)) == (["6600", "0.975", "you"], "")


def test_the_table_is_replaced_only_to_show_other_text_than_was_typed(bare_calls):
    editor = bare_calls.dataframe[0].proto.id
    type_in_cell(bare_calls, "Forward", "6610.5")
    assert bare_calls.dataframe[0].proto.id == editor
    type_in_cell(bare_calls, "Forward", "6610,5")
    assert bare_calls.dataframe[0].proto.id != editor


def test_clearing_a_cell_gives_the_chains_own_back(open_page):
    app = open_page("fit", fit_tab="chain")
    own, sentence = first_row(app), lead(app)
    type_in_cell(app, "Forward", "$1 130,5")
    assert first_row(app) == ["1130.5", own[1], "you"] and lead(app) != sentence
    type_in_cell(app, "Forward", None)
    assert (first_row(app), lead(app)) == (own, sentence)


def test_a_strike_is_read_as_typed(bare_calls):
    for text, shown, quotes in [("6,500", "6500", 3), ("", "6000", 4), ("$6 500", "6500", 3), ("5999,5", "5999.5", 4)]:
        labelled(bare_calls, "Lowest strike").set_value(text).run()
        assert labelled(bare_calls, "Lowest strike").value == shown
        assert lead(bare_calls).startswith(f"{quotes} quotes")


def test_a_strike_in_percent_is_a_share_of_the_spot_and_outlives_a_page_switch(open_page):
    app = open_page("fit", fit_tab="chain")
    labelled(app, "Highest strike").set_value("98%").run()
    for address in ("what_if", "fit"):
        app.switch_page(str(APP / "pages" / f"{address}.py")).run()
    assert labelled(app, "Highest strike").value == "1101.9806"


def test_an_ambiguous_strike_names_both_readings_and_the_old_value_stays(open_page):
    app = open_page("fit", fit_tab="chain")
    upload(app, ("a.csv", b"spot,rate,strike,T,call\n100,0,95,0.2,7.5\n100,0,100,0.2,4.25\n100,0,105,0.2,2"))
    labelled(app, "Highest strike").set_value("1,250").run()
    assert "Highest strike: “1,250” could be 1.25 or 1250" in problems(app) and "stays at 105." in problems(app)
    assert labelled(app, "Highest strike").value == "105" and lead(app).startswith("3 quotes")


def notices(app):
    return " ".join(paragraphs(app, "vg-notice"))


def test_calls_alone_are_fitted_at_a_proposed_spot_and_rate_that_can_be_changed(open_page):
    app = open_page("fit", fit_tab="chain")
    assert notices(app) == "" and "Spot" not in [box.label for box in app.text_input]
    upload(app, ("a.csv", BARE_CALLS))
    boxes = ("Spot", "Interest rate", "Dividend yield")
    assert [labelled(app, label).value for label in boxes] == [f"{640 + 6000 * np.exp(-0.006):.6g}", "3%", "0%"]
    assert "no spot" in notices(app) and "a rate of 3%" in notices(app) and lead(app)
    type_in_cell(app, "Discount", "0.98")
    for label, text in zip(boxes, ("6,500", "0.05", "1%"), strict=True):
        labelled(app, label).set_value(text)
    app.run()
    assert first_row(app) == [f"{6500 * np.exp(0.04 * 0.2):.8g}", "0.98", "you"]
    assert "no spot" not in notices(app) and "a rate of 5% and a dividend yield of 1%" in notices(app)
    labelled(app, "Interest rate").set_value("4").run()
    assert "(for 4%, write the sign), so it stays at 5%." in problems(app)


def test_lacking_dates_are_asked_for_in_turn_and_stay_on_the_screen(open_page):
    app = open_page("fit", fit_tab="chain")
    upload(app, ("a.csv", lines("strike,call,put / 95,7.5,1.5 / 100,4.25,3.25 / 105,2,6")))
    assert "“Expiry”" in problems(app) and "other tab" not in problems(app)
    labelled(app, "Expiry").set_value(dt.date(2024, 6, 21)).run()
    press(app, "Use 2024-06-14")
    assert (labelled(app, "Date of the quotes").value, problems(app)) == (dt.date(2024, 6, 14), "")
    assert app.dataframe[0].value.iloc[0].tolist()[:2] == ["2024-06-21", "101.00058"]
    assert "3% is assumed" in notices(app) and not PYTHON.search(notices(app))


def test_converted_units_are_said_above_the_chart(open_page):
    app = open_page("fit", fit_tab="chain")
    upload(app, ("a.csv", lines("strike,days,call,put / 54000,90,0.15,0.05 / 60000,90,0.1,0.1 / 66000,90,0.06,0.16")))
    press(app, "Use 60000")
    assert "multiplied by its spot, 60000" in notices(app) and labelled(app, "Spot").value == "60000"


def test_a_sheet_and_then_a_ticker_can_be_picked(open_page):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    days = [dt.date(2023, 1, day) for day in range(1, 21)]
    closes = np.exp(np.random.default_rng(0).normal(0, 0.01, 20).cumsum())
    for sheet, names in ((book.active, "A"), (book.create_sheet("Two"), "BC")):
        sheet.append(["Date", "Ticker", "Close"])
        for row in ([day, name, close] for name in names for day, close in zip(days, closes, strict=True)):
            sheet.append(row)
    book.save(saved)
    app = open_page("fit", drift=0)
    upload(app, ("a.xlsx", saved.getvalue()))
    assert "365 rows a year" in app.warning[0].value
    labelled(app, "Sheet").set_value("Two").run()
    assert labelled(app, "Ticker").options == ["B", "C"]
    labelled(app, "Ticker").set_value("C").run()
    assert "Only the rows of “C”" in paragraphs(app, "vg-plain")[-1]
    labelled(app, "Sheet").set_value("Sheet").run()
    assert (problems(app), [box.label for box in app.selectbox if box.label == "Ticker"]) == ("", [])


@pytest.mark.skipif(not os.environ.get("VG_VENDOR_FILES"), reason="VG_VENDOR_FILES names no folder")
def test_several_cboe_files_at_once(open_page):
    app = open_page("fit", fit_tab="chain")
    paths = sorted(Path(os.environ["VG_VENDOR_FILES"]).glob("cboe_*"))
    upload(app, *((path.name, path.read_bytes()) for path in paths))
    assert "from cboe_spx_1.csv, cboe_spx_2.csv and cboe_spx_3.csv give" in lead(app)
    table = app.dataframe[0].value
    assert set(table["From"]) == {"put-call parity"}
    assert table["Discount"].astype(float).between(0.96, 0.985).all()
    assert table["Forward"].astype(float).between(6800, 6900).all()
    scenario = press(app, "Use this fit")
    assert scenario.spot == 6711.2002 and scenario.theta < 0


@pytest.mark.parametrize(
    ("tab", "content", "hinted"),
    [("history", CHAIN, True), ("chain", HISTORY, True), ("history", b"", False), ("chain", b"strike\n1\n2", False)],
    ids=["chain as history", "history as chain", "empty", "no prices"],
)
def test_only_a_file_that_looks_like_the_other_kind_is_sent_to_the_other_tab(open_page, tab, content, hinted):
    app = open_page("fit", fit_tab=tab)
    upload(app, ("a.csv", content))
    assert problems(app) and ("other tab" in problems(app)) == hinted


def test_large_uploads_are_read_one_at_a_time_and_small_ones_do_not_wait(monkeypatch):
    lock, arrivals, entries = remembering._LARGE_READING, threading.Semaphore(0), threading.Semaphore(0)
    inside, release = [], threading.Event()

    class Watched:
        def __enter__(self):
            arrivals.release()
            lock.__enter__()

        def __exit__(self, *error):
            lock.__exit__(*error)

    def read():
        inside.append(None)
        entries.release()
        assert release.wait(60)
        company = len(inside)
        inside.pop()
        return company

    monkeypatch.setattr(remembering, "_LARGE_READING", Watched())
    with ThreadPoolExecutor(3) as pool:
        large = [pool.submit(in_turn(LARGE_BYTES + 1, read)) for _ in range(3)]
        have_all_come = all(signal.acquire(timeout=30) for signal in (arrivals, arrivals, arrivals, entries))
        seen_by_a_small_one = in_turn(LARGE_BYTES, lambda: len(inside))()
        release.set()
    assert have_all_come and seen_by_a_small_one == 1 and [one.result() for one in large] == [1, 1, 1]


def test_a_spot_with_two_readings_gets_a_button_for_each(open_page):
    app = open_page("fit", fit_tab="chain")
    upload(app, ("a.csv", b"strike,days,call\n170,73,14\n180,73,7\n190,73,3\n200,73,1\n"))
    labelled(app, CONTROL_LABELS["spot_price"]).set_value("5,800").run()
    assert {"Use 5.8", "Use 5800"} <= {button.label for button in app.button}
    press(app, "Use 5.8")
    assert labelled(app, CONTROL_LABELS["spot_price"]).value == "5.8"
    assert "Use 5800" not in {button.label for button in app.button}


def test_any_column_of_a_very_wide_file_can_be_given_a_role(open_page):
    rows = [["strike", "days", *(f"x{number}" for number in range(120))]]
    rows += [[strike, 73, *[""] * 119, price] for strike, price in ((95, 7.5), (100, 4.25), (105, 2), (110, 0.8))]
    app = open_page("fit", fit_tab="chain")
    upload(app, ("wide.csv", "\n".join(",".join(map(str, row)) for row in rows).encode()))
    assert "No option prices were found" in problems(app)
    labelled(app, "Of the 122 columns, show those in use and").set_value(96).run()
    picker_of(app, "x119").set_value("call").run()
    assert any("The first values, as read" in paragraph for paragraph in paragraphs(app, "vg-plain"))


def test_what_was_typed_and_picked_outlives_a_bad_file_which_is_named(open_page):
    def choices():
        boxes = [labelled(app, label).value for label in ("Spot", "Interest rate", "Lowest strike", "Decimal mark")]
        return *boxes, picker_of(app, "X").value, first_row(app), lead(app)

    good, bad = ("good.csv", BARE_CALLS.replace(b"strike", b"X")), ("notes.pdf", b"%PDF-1.4\n\x00\x01")
    app = open_page("fit", fit_tab="chain")
    upload(app, good)
    tell(app, {"strike": "X", "spot_price": 6468, "decimal": "."})
    labelled(app, "Interest rate").set_value("5%").run()
    labelled(app, "Lowest strike").set_value("5000").run()
    type_in_cell(app, "Discount", "98%")
    before = choices()
    assert before[:3] == ("6468", "5%", "5000")
    for files in ((good, bad), (bad, good), (bad,)):
        upload(app, *files)
        assert "notes.pdf" in problems(app) and "good.csv" not in problems(app)
        upload(app, good)
        assert choices() == before

    upload(app, good, bad)
    press(app, "Remove what was added last")
    assert choices() == before

    # The picker forgets its files on a switch of page.
    for address in ("what_if", "fit"):
        app.switch_page(str(APP / "pages" / f"{address}.py")).run()
    upload(app, bad)
    assert "notes.pdf" in problems(app)
    app.file_uploader[0].set_value(None).run()
    assert choices() == before
    press(app, "Remove")
    upload(app, ("other.csv", BARE_CALLS))
    assert labelled(app, "Interest rate").value == "3%"


def test_a_removed_file_is_not_kept(open_page):
    good, bad = ("good.csv", BARE_CALLS), ("notes.pdf", b"%PDF-1.4 private")
    app = open_page("fit", fit_tab="chain")
    upload(app, good)
    upload(app, good, bad)
    press(app, "Remove what was added last")
    held = app.session_state["files_chain"]
    assert held.files == [good] and "private" not in repr(held)


def test_visitors_share_the_fit_of_the_sample_and_never_that_of_a_file(open_page, monkeypatch):
    sizes = []

    def counted(history, **options):
        sizes.append(len(history.closes))
        return fit_history(history, **options)

    monkeypatch.setattr("vgdash.pages.fit.controls.fit_history", counted)
    monkeypatch.setattr(remembering, "_OF_SAMPLES", [])
    for _ in range(2):
        upload(open_page("fit"), ("a.csv", HISTORY))
    assert sizes == [5031, 299, 299]
