"""A refusal's advice is data: a programmer reads keywords in it, and following it gets the file read."""

import ast
import pickle
import re
from pathlib import Path

import pytest
from files.refusals import REFUSALS as ON_THE_PAGE
from files.refusals import WRONG_SHEET

import vgcore.files
from vgcore.files import FileError, read_chain, read_prices

REFUSALS = [*ON_THE_PAGE, WRONG_SHEET]
KEYWORDS = {name: name for name in ("day_first", "decimal", "quote_date", "ticker", "sheet")}
KEYWORDS |= {"expiry_date": "expiry", "spot_price": "spot"}
each_refusal = pytest.mark.parametrize("case", REFUSALS, ids=lambda case: case.problem)


def read(case, overrides):
    options = {KEYWORDS[name]: value for name, value in overrides.items() if name in KEYWORDS}
    options["columns"] = {name: value for name, value in overrides.items() if name not in KEYWORDS}
    return read_chain(case.contents, **options) if case.tab == "chain" else read_prices(case.contents[0], **options)


def refusal_of(case):
    with pytest.raises(FileError, match=case.problem) as caught:
        read(case, case.told or {})
    return caught.value


def calls_of(name):
    for path in Path(vgcore.files.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == name:
                yield path.name, node


@each_refusal
def test_a_programmer_is_given_the_keywords(case):
    error = refusal_of(case)
    assert error.remedy.advice.count("{}") == len(error.remedy.overrides) > 0
    for name in error.remedy.overrides:
        assert KEYWORDS.get(name, f'columns={{"{name}": ...}}') in str(error)


@each_refusal
def test_following_the_advice_gets_the_file_read(case):
    assert set(case.cure) <= set(refusal_of(case).remedy.overrides)
    result = read(case, case.cure)
    assert (result.price if case.tab == "chain" else result.closes).size > 0


def test_every_remedy_has_a_case():
    written = sorted(call.args[0].value for _, call in calls_of("Remedy"))
    assert sorted(refusal_of(case).remedy.advice for case in REFUSALS) == written


def test_no_message_names_a_keyword_outside_its_remedy():
    """Those of overrides.py are about a bad keyword, which no control can give."""
    texts = [
        part.value
        for file, call in (*calls_of("FileError"), *calls_of("Remedy"))
        for part in ast.walk(call.args[0])
        if file != "overrides.py" and isinstance(part, ast.Constant) and isinstance(part.value, str)
    ]
    assert len(texts) > 50
    assert [text for text in texts if re.search(r"\w_\w|=", text)] == []


def test_braces_in_a_file_are_not_taken_for_a_gap_in_the_advice(tmp_path):
    path = tmp_path / "{0}.csv"
    path.write_text("Date,{},{x}\n2023-01-02,1.5,2.5\n2023-01-03,1.6,2.6\n")
    with pytest.raises(FileError) as caught:
        read_prices(path)
    expected = "{0}.csv: Several columns could be the close: “{}”, “{x}”. Choose one with CLOSE."
    assert caught.value.worded(str.upper) == expected


def test_a_refusal_can_cross_to_another_process():
    error = refusal_of(REFUSALS[0])
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.headers, copy.worded(str)) == (str(error), error.headers, error.worded(str))
