"""A table's body reads back as if openpyxl had written it."""

from datetime import datetime, time, timedelta

from openpyxl import load_workbook

from yardplanner.files.writing import Book, cell

ROW = [
    *("Łódź", "A & <b>B</b>", " padded ", "two\nlines", "=1+1", "#N/A", "0471", "</sheetData>"),
    *(None, 1, True, 1.0, 0, False, -2.5e-7, 12345678901, ("A", "B")),
    *(datetime(2027, 3, 1, 6, 0), datetime(2027, 3, 1, 6, 0, 30), time(5), timedelta(hours=25)),
]


def test_each_kind_of_value_keeps_its_type_and_format(tmp_path):
    book = Book()
    sheet = book.sheet("Values", [10])
    sheet.append([cell(sheet, value) for value in ROW])
    book.finish(sheet, [ROW], 2)
    book.save(tmp_path / "values.xlsx")
    theirs, ours = (
        [(c.value, c.data_type, c.number_format) for c in row]
        for row in load_workbook(tmp_path / "values.xlsx")["Values"].iter_rows()
    )
    assert ours == theirs
    assert [value for value, _, _ in ours[:8]] == ROW[:8]
