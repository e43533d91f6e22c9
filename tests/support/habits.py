"""A scenario's sheets, saved in the ways that people keep them."""

import csv
import shutil
import subprocess
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from yardplanner import load
from yardplanner.shipped import SAMPLE_DATA
from yardplanner.tables.cells import Length, Minutes, Number, Time
from yardplanner.tables.values import as_text
from yardplanner.yards import KINDS


def sample(kind):
    return load(SAMPLE_DATA / KINDS[kind].samples[0].file)


def sheets_of(scenario):
    def plain(cell):
        return ", ".join(cell) if isinstance(cell, tuple) else cell

    return {
        name: [list(table.columns), *([*map(plain, row)] for row in table.rows)]
        for name, table in scenario.tables.items()
    }


def each_cell(sort, change):
    def habit(sheets, schema):
        return {
            name: [
                head,
                *(
                    [
                        change(c) if isinstance(c, sort) and not isinstance(c, bool) else c
                        for c in row
                    ]
                    for row in rows
                ),
            ]
            for name, (head, *rows) in sheets.items()
        }

    return habit


def each_column(sort, change):
    """`change` takes a heading and its cells, and returns one or more columns."""

    def habit(sheets, schema):
        def columns(name, rows):
            for head, *cells in zip(*rows, strict=True):
                is_meant = isinstance(schema.sheets[name].column(head).cell, sort)
                yield from change(head, cells) if is_meant else [[head, *cells]]

        return {n: [*map(list, zip(*columns(n, rows), strict=True))] for n, rows in sheets.items()}

    return habit


def titled(sheets, schema):
    return {
        name: [
            ["North yard, week 14"],
            [],
            *([None, *row] for row in rows[:3]),
            [],
            *([None, *row] for row in rows[3:]),
        ]
        for name, rows in sheets.items()
    }


def totalled(sheets, schema):
    def total(name, head, cells):
        is_amount = isinstance(schema.sheets[name].column(head).cell, Number)
        return sum(cell or 0 for cell in cells) if is_amount else None

    def with_total(name, rows):
        sums = [total(name, head, cells) for head, *cells in zip(*rows, strict=True)]
        return [*rows, ["Total", *sums[1:]]] if any(sums) else rows

    return {name: with_total(name, rows) for name, rows in sheets.items()}


def shouted(sheets, schema):
    return {
        f"{name.upper()} ": [[f" {head.upper()}" for head in heads], *rows]
        for name, (heads, *rows) in sheets.items()
    }


def yes_and_no(sheets, schema):
    return {
        name: [[("Ja" if c else "nein") if isinstance(c, bool) else c for c in row] for row in rows]
        for name, rows in sheets.items()
    }


def split(clock):
    def change(head, cells):
        if not all(isinstance(cell, datetime) for cell in cells):
            return [[head, *cells]]
        dates, times = zip(*map(clock, cells), strict=True) if cells else ((), ())
        return [[f"{head} date", *dates], [f"{head} time", *times]]

    return each_column(Time, change)


def since_midnight(moment):
    return moment - datetime.combine(moment, time())


def past_midnight(moment):
    day = (moment - timedelta(hours=4)).date()
    seconds = int((moment - datetime.combine(day, time())).total_seconds())
    return day, f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def with_unit(change):
    def habit(sheets, schema):
        unit = dict(row[:2] for row in sheets["Settings"]).get("Length unit", "m")
        return each_column(Length, lambda head, cells: [change(head, cells, unit)])(sheets, schema)

    return habit


def units_below(sheets, schema):
    marked = with_unit(lambda head, cells, unit: [unit, *cells])(sheets, schema)
    return {
        name: [
            head,
            [new if new != old else None for old, new in zip(head, marked[name][0], strict=True)],
            *rows,
        ]
        for name, (head, *rows) in sheets.items()
    }


def dated(form):
    return each_cell(datetime, lambda moment: moment.strftime(form))


HABITS = {
    "titles, margins and empty rows": titled,
    "totals": totalled,
    "capitals and spaces": shouted,
    "names as numbers": each_cell(
        str, lambda text: int(text) if text.isdecimal() and text[0] != "0" else text
    ),
    "decimal commas": each_cell(int | float, lambda number: f"{number:.6f}".replace(".", ",")),
    "units in cells": with_unit(
        lambda head, cells, unit: [head, *(c and f"{c} {unit}" for c in cells)]
    ),
    "units in headings": with_unit(lambda head, cells, unit: [f"{head} [{unit}]", *cells]),
    "units in a row of their own": units_below,
    "minutes as times": each_column(
        Minutes, lambda head, cells: [[head, *(c and f"0:{c:02}" for c in cells)]]
    ),
    "yes and no": yes_and_no,
    "dotted dates": dated("%d.%m.%Y %H:%M:%S"),
    "dates in words": dated("%a %d %b %Y, %I:%M:%S %p"),
    "date and time apart": split(lambda moment: (moment.date(), moment.time())),
    "25:30": split(past_midnight),
    "decimal hours": split(
        lambda moment: (moment.date(), since_midnight(moment) / timedelta(hours=1))
    ),
}


def as_workbook(sheets, folder):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "kept.xlsx")
    return folder / "kept.xlsx"


def as_csv_files(sheets, folder, encoding="utf-8", separator=";"):
    for name, rows in sheets.items():
        with (folder / f"{name.strip()}.csv").open("w", encoding=encoding, newline="") as stream:
            csv.writer(stream, delimiter=separator).writerows(map(as_text, row) for row in rows)
    return folder


def saved_by_libreoffice(paths, ending, folder):
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    arguments = [program, profile, "--headless", "--convert-to", ending, "--outdir", folder, *paths]
    subprocess.run(arguments, check=True, capture_output=True)
    return [folder / f"{path.stem}.{ending}" for path in paths]
