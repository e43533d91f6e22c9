"""Copies of the small sample with something changed."""

import csv

import openpyxl

from yardplanner.shipped import SAMPLE_DATA

SMALL = SAMPLE_DATA / "marshalling-small.xlsx"


def changed(folder, change=None, **cells):
    """Save the sample with cells set, as in Cars_E3="five", after `change` has had the workbook."""
    book = openpyxl.load_workbook(SMALL)
    if change:
        change(book)
    for place, value in cells.items():
        sheet, cell = place.split("_")
        book[sheet][cell] = value
    book.save(folder / "changed.xlsx")
    return folder / "changed.xlsx"


def as_csv(folder, encoding="utf-8", separator=",", date_format="%Y-%m-%d %H:%M"):
    for sheet in openpyxl.load_workbook(SMALL):
        with (folder / f"{sheet.title}.csv").open(
            "w", encoding=encoding, errors="replace", newline=""
        ) as stream:
            rows = (
                [v.strftime(date_format) if hasattr(v, "strftime") else v for v in row]
                for row in sheet.values
            )
            csv.writer(stream, delimiter=separator).writerows(rows)
    return folder


def own_layout(day=15):
    """Two days as some other yard might keep them, with a departure that has no time yet."""
    first, second = f"{day}.03.2027", f"{day + 1}.03.2027"
    return {
        "Ankunft KW": [["Zug", "Tag", "Uhrzeit"], [501, first, "06:00"], [501, second, "06:10"]],
        "Abfahrt KW": [
            ["Zug", "Tag", "Zeit ab"],
            [901, first, "20:00"],
            [902, second, "21:30"],
            [903, second, "TBD"],
        ],
        "Laufwege": [
            ["Nr", "kommt mit", "Ankunftstag", "geht mit"],
            [1, 501, first, 901],
            [2, 501, second, 902],
        ],
    }
