"""How dates are spelled, and what settles the order of day and month."""

import datetime as dt

import pytest

from vgcore.files import FileError, read_prices


def dates_of(cells, **options):
    rows = (f"{cell}\t{100.5 + index}" for index, cell in enumerate(cells))
    return [str(day) for day in read_prices("\n".join(["Date\tClose", *rows]).encode(), **options).dates]


@pytest.mark.parametrize(
    "cells",
    [
        ("2023/3/28", "2023/10/3"),
        ("2023. 03. 28.", "2023. 10. 03."),
        ("28/03/2023", "03/10/2023"),
        ("3/28/23", "10/3/23"),
        ("20230328", "20231003"),
        ("28032023", "3102023"),
        ("20230328 163000", "20231003T163000"),
        ("45013", "45202,75"),
        ("1680019200", "1696348800"),
        ("1680019200000", "1696348800000"),
        ("2023-03-28 00:00:00+09:00", "2023-10-03 23:30:00-05:00"),
        ("2023-03-28T16:00:00.000Z", "2023-10-03T16:00:00 America/New_York"),
        ("3/28/2023 4:00:00 PM EDT", "10/3/2023 12:00 a.m."),
        ("Tue Mar 28 16:00:00 CEST 2023", "Tue, 03 Oct 2023 16:00:00 GMT"),
        ("March 28th, 2023", "Tuesday, October 3rd, 2023"),
        ("28-MAR-23", "03-OCT-23"),
        ("28MAR2023", "03OCT2023"),
        ("2023-Mar-28", "2023-Oct-03"),
        ("28. März 2023", "3. Okt. 2023"),
        ("28. Mrz 23", "03. Okt 23"),
        ("mar. 28 mars 2023", "mar. 3 oct. 2023"),
        ("mar, 28 de mar de 2023", "mar, 3 de oct de 2023"),
        ("28 marzo 2023", "3 ott 2023"),
        ("28 de março de 2023", "3 de out. de 2023"),
        ("28 mrt 2023", "3 okt 2023"),
        ("28 marca 2023 r.", "3 paź 2023"),
        ("28 ožu 2023", "3 lis 2023"),
        ("28 марта 2023 г.", "3 окт. 2023"),
        ("28 Mart 2023", "3 Eki 2023"),
        ("2023年3月28日", "２０２３年１０月３日(火)"),
        ("2023년 3월 28일", "23년 10월 3일"),
        ("28.03.2023", "2023-10-03"),
    ],
)
def test_spellings(cells):
    assert dates_of(cells) == ["2023-03-28", "2023-10-03"]


@pytest.mark.parametrize(
    "cells",
    [
        ("2022-12", "2023-01"),
        ("2022M12", "2023M01"),
        ("202212", "202301"),
        ("12/2022", "1/2023"),
        ("12.2022", "01.2023"),
        ("Dec 2022", "Jan 2023"),
        ("Dec 22", "Jan 23"),
        ("2022年12月", "2023年1月"),
    ],
)
def test_months_start_on_their_first_day(cells):
    assert dates_of(cells) == ["2022-12-01", "2023-01-01"]


def test_days_without_a_year_are_refused():
    with pytest.raises(FileError, match="“Jan 22” on line 2 lacks its year"):
        dates_of(["Jan 22", "Jan 23", "Jan 24"])


def test_short_years_lie_in_the_past():
    assert dates_of(["12/29/61", "1/2/62"]) == ["1961-12-29", "1962-01-02"]


def test_an_ambiguous_order_is_refused_until_chosen():
    cells = ["01/02/2023", "01/03/2023", "01/04/2023"]
    with pytest.raises(FileError, match="“01/02/2023” on line 2 could be 1 February 2023 or 2 January 2023"):
        dates_of(cells)
    assert dates_of(cells, day_first=True) == ["2023-02-01", "2023-03-01", "2023-04-01"]
    assert dates_of(cells, day_first=False) == ["2023-01-02", "2023-01-03", "2023-01-04"]


def test_a_short_year_that_could_lead_is_refused_until_chosen():
    cells = ["21/12/15", "21/12/16"]
    with pytest.raises(FileError, match="could begin with the day or with the year"):
        dates_of(cells)
    assert dates_of(cells, day_first=True) == ["2015-12-21", "2016-12-21"]
    assert dates_of(cells, day_first=False) == ["2021-12-15", "2021-12-16"]


@pytest.mark.parametrize("pattern", ["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%y", "%m-%d-%y", "%y/%m/%d"])
@pytest.mark.parametrize(
    "days",
    [
        [dt.date(2021, month, day) for month in (1, 2, 3) for day in range(4, 9)],
        [dt.date(year, month, 1) for year in (2021, 2022) for month in range(1, 13)],
    ],
    ids=["early days", "monthly"],
)
def test_the_run_of_dates_settles_the_order(days, pattern):
    assert dates_of([f"{day:{pattern}}" for day in days]) == list(map(str, days))


def test_dots_put_the_day_first():
    assert dates_of(["01.02.2023", "02.02.2023"]) == ["2023-02-01", "2023-02-02"]


def test_an_order_that_the_dates_contradict_is_refused():
    with pytest.raises(FileError, match="“01/13/2023” on line 3 cannot have the day first"):
        dates_of(["01/12/2023", "01/13/2023"], day_first=True)


def test_mixed_orders_are_refused():
    with pytest.raises(FileError, match=r"mix two orders.*line 2.*line 3"):
        dates_of(["13/01/2023", "01/14/2023"])


def test_dates_that_a_spreadsheet_half_converted_are_put_right():
    cells = ["2023-11-01", "2023-12-01", "13/01/2023", "31/01/2023", "2023-01-02"]
    assert dates_of(cells) == ["2023-01-11", "2023-01-12", "2023-01-13", "2023-01-31", "2023-02-01"]
