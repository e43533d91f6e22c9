"""Cells as people and spreadsheets write them."""

from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from yardplanner.tables.cells import (
    Choice,
    Length,
    Minutes,
    Name,
    Names,
    Number,
    Time,
    TimeOrDaily,
    YesNo,
)
from yardplanner.tables.clocks import number_style, read_clock
from yardplanner.tables.habits import EPOCH_1904, Habits, day_comes_first
from yardplanner.tables.spelling import nearest
from yardplanner.tables.values import BadCell, as_text

MOMENT = datetime(2027, 3, 14, 6, 55)
USE = Choice(("formation", "mixing"))


@pytest.mark.parametrize(
    ("cell", "raw", "value"),
    [
        (Name(), 4711.0, "4711"),
        (Name(), " R\u00a01 ", "R 1"),
        (Name(), "Malmo\u0308", "Malmö"),
        (Name(), "  ", None),
        (Name(), "2400.0", "2400"),
        (Number(), "€ 2,5", 2.5),
        (Names(), "Oslo ,Malmö; Ånge,", ("Oslo", "Malmö", "Ånge")),
        (Names(), 12.0, ("12",)),
        (Number(), "612,5", 612.5),
        (Number(), "1 428", 1428),
        (Number(), "1,428.5", 1428.5),
        (Number(), "1.428,5", 1428.5),
        (Number(whole=True), 3.0, 3),
        (Minutes(), time(0, 45), 45),
        (Minutes(), "3:20", 200),
        (USE, " Formation ", "formation"),
        (YesNo(), "Y", True),
        (Time(), MOMENT - timedelta(microseconds=300), MOMENT),
        (Time(), date(2027, 3, 14), datetime(2027, 3, 14)),
        (Time(), 46460 + 415 / 1440, MOMENT),
        (Time(), "2027-03-14T06:55:00+01:00", MOMENT),
        (Time(), "2027/3/14 6:55", MOMENT),
        (Time(), "14.03.2027 06.55", MOMENT),
        (Time(), "14/03/27 06:55", MOMENT),
        (Time(), "3/14/2027 6:55 AM", MOMENT),
        (Time(), "14 Mar 2027 06:55", MOMENT),
        (Time(), "2027-03-13 24:00", datetime(2027, 3, 14)),
    ],
)
def test_a_cell_is_read_to_its_value(cell, raw, value):
    assert cell.read(raw) == value


@pytest.mark.parametrize(
    ("cell", "raw", "problem"),
    [
        (Name(), "#REF!", "spreadsheet error"),
        (Name(), datetime(2027, 3, 1), "not a name"),
        (Number(), "nan", "not a number"),
        (Number(), True, "not a number"),
        (Number(), "1,428", "decimal comma or a thousands comma"),
        (Number(), -3, "negative"),
        (Number(whole=True), 2.5, "whole"),
        (Length(), 0, "not allowed"),
        (USE, "mix", "not one of the choices"),
        (Time(), "03/04/2027 10:00", "day first or month first"),
        (Time(), "14:30", "no date"),
        (Time(), timedelta(hours=25.5), "no date"),
        (Time(), "14 March 06:55", "not a full date"),
        (Time(), "2027-02-30 10:00", "not a date"),
        (Time(), datetime(2207, 3, 1), "year 2207"),
    ],
)
def test_what_cannot_be_read_is_kept_with_its_problem(cell, raw, problem):
    bad = cell.read(raw)
    assert bad.raw == raw
    assert problem in bad.problem


def test_other_dates_in_the_file_settle_which_comes_first():
    habits = Habits(day_first=day_comes_first(["03/04/2027 10:00", "25/04/2027 10:00"]))
    assert Time().read("03/04/2027 10:00", habits) == datetime(2027, 4, 3, 10)
    assert day_comes_first(["25/04/2027", "04/25/2027"]) is None


def test_a_serial_number_counts_from_the_workbooks_epoch():
    assert Time().read(46460 - 1462, Habits(EPOCH_1904)) == datetime(2027, 3, 14)


def test_a_letter_typed_for_a_digit_is_recognised():
    assert nearest("41O03", ["41083", "41003"]) == "41003"


@settings(max_examples=500)
@given(
    st.sampled_from(
        [Name(), Names(), Length(), TimeOrDaily(), Number(), Minutes(), Time(), USE, YesNo()]
    ),
    st.text() | st.text("0123456789-:./, TZ+e") | st.floats() | st.datetimes() | st.integers(),
)
def test_no_cell_raises_and_a_value_reads_back_from_its_text(cell, raw):
    value = cell.read(raw)
    assert isinstance(value, BadCell) or cell.read(as_text(value)) == value


@given(
    st.integers(0, 47 * 60),
    st.sampled_from(["{}:{:02}", "{:02}h{:02}", "{:02}{:02}", "{}:{:02}:00"]),
)
def test_a_time_of_day_is_read_in_any_form(minutes, form):
    text = form.format(*divmod(minutes, 60))
    assert read_clock(text, number_style([text]), Habits()) == timedelta(minutes=minutes)
