"""The Fit page: what it says about its data, and what its controls do."""

import html
import json
import re

import pytest
from files.refusals import REFUSALS

from vgcore.files import CHAIN_ROLES, PRICE_ROLES
from vgdash.paths import SAMPLES
from vgdash.text.files import CONTROL_LABELS, ROLE_NAMES
from vgdash.text.fit import DataName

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
    (sentence,) = (text.value for text in app.markdown if " give **σ" in text.value)
    return sentence


def download_note(app):
    (chart,) = (part for part in app.get("bidi_component") if part.proto.component_name == "vg_chart")
    return json.loads(chart.proto.json)["caption"]


def labelled(app, label):
    (widget,) = (each for each in (*app.selectbox, *app.date_input, *app.text_input) if each.label == label)
    return widget


def tell(app, overrides):
    for name, value in overrides.items():
        widget = labelled(app, CONTROL_LABELS[name])
        if value in CHOICES:
            value = next(option for option in widget.options if option.startswith(CHOICES[value]))
        widget.set_value(value).run()
    assert not app.exception


@pytest.mark.parametrize("case", REFUSALS, ids=lambda case: case.problem)
def test_a_refusal_names_a_control_on_the_screen_that_cures_it(open_page, case):
    app = open_page("fit", fit_tab=case.tab)
    upload(app, *((f"{number}.csv", content) for number, content in enumerate(case.contents)))
    tell(app, case.told or {})
    message = problems(app)
    assert case.problem in message and not PYTHON.search(message)
    assert all(f"“{CONTROL_LABELS[name]}”" in message for name in case.cure)
    assert all(labelled(app, label) for label in CONTROL_LABELS.values() if f"“{label}”" in message)
    tell(app, case.cure)
    assert "What was understood" in [heading.value for heading in app.subheader]


def test_the_columns_unfold_when_a_refusal_points_at_them(open_page):
    def unfolded(content):
        app = open_page("fit", fit_tab="chain")
        upload(app, ("a.csv", content))
        return next(fold for fold in app.expander if fold.label == "Choose the columns").proto.expanded

    assert unfolded(b"X,T,call\n95,0.2,7.5\n100,0.2,4.25")
    assert not unfolded(b"expiry,strike,call\n2024-06-21,95,7.5")


def test_every_role_has_a_name_and_no_label_shows_python():
    assert set(ROLE_NAMES) == {*PRICE_ROLES, *CHAIN_ROLES}
    assert len(set(CONTROL_LABELS.values())) == len(CONTROL_LABELS)
    assert not PYTHON.search(" ".join(CONTROL_LABELS.values()))


def test_what_was_understood_shows_no_python(open_page):
    app = open_page("fit", fit_tab="chain")
    text = "Days;Call Bid;Call Ask;Strike;Société\n73;7;8;95;é\n73;4;4,5;100;é\n"
    upload(app, ("a.csv", text.encode("cp1252")))
    understood = paragraphs(app, "vg-plain")[-1]
    assert "call bid is “Call Bid”" in understood and "read as Windows-1252" in understood
    assert not PYTHON.search(understood)


@pytest.mark.parametrize(("tab", "content"), [("history", HISTORY), ("chain", CHAIN)], ids=["history", "chain"])
def test_the_lead_sentence_and_the_downloads_name_their_data(open_page, tab, content):
    app = open_page("fit", fit_tab=tab)
    assert "from **the sample** (S&P 500" in lead(app)
    assert re.fullmatch(r"Variance Gamma with σ = 0\.\d+, ν = .*, fitted to the sample \(S&P.*", download_note(app))
    assert not PYTHON.search(download_note(app))

    upload(app, ("**mine** `$x$` [a](b).csv", content))
    assert "from `**mine** $x$ [a](b).csv` give" in lead(app) and "sample" not in lead(app)
    assert download_note(app).endswith("fitted to “**mine** `$x$` [a](b).csv”")

    next(button for button in app.button if button.label == "Back to the sample").click().run()
    assert "**the sample**" in lead(app)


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
        ("chain", BARE_CALLS, "Type them under “Forwards and discount factors”"),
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
