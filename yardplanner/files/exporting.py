"""The workbooks that the product writes: an export, a bare scenario, and a template."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Border, Side
from openpyxl.styles.differential import DifferentialStyle

from yardplanner.files.chart_sheet import write_chart
from yardplanner.files.data_sheets import write_data_sheets
from yardplanner.files.writing import Book, add_filter, cell, fitted_widths
from yardplanner.planning.assessment import Report
from yardplanner.planning.kind import YardKind
from yardplanner.planning.reference import column_reference, lock_reference, setting_reference
from yardplanner.planning.result import Proof, Result, shown_figures
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.faults import InputError
from yardplanner.tables.table import Row, column_letters
from yardplanner.yards import KINDS

_MEANINGS = {
    "optimal": "No plan is better.",
    "feasible": "Everything is placed, and no rule is broken.",
    "incomplete": "No rule is broken, but not everything is placed.",
    "invalid": "The plan breaks a rule or a lock.",
}


def export_workbook(scenario: Scenario, path: Path, proof: Proof | None = None) -> None:
    """Write the scenario with sheets for people; with faults or no plan, the scenario alone."""
    book = Book([*scenario.tables, *scenario.own_sheets])
    try:
        assessment = KINDS[scenario.kind].assess(scenario) if scenario.has_plan else None
    except InputError:
        assessment = None
    if assessment is None:
        write_data_sheets(book, scenario)
    else:
        _write_summary(book, Result(assessment.scenario, assessment.verdict, proof or Proof()))
        write_chart(book, assessment.timeline)
        for report in assessment.reports():
            _write_report(book, report)
        write_data_sheets(book, assessment.scenario, assessment.derived)
    book.save(path)


def write_template(kind: YardKind, path: Path) -> None:
    book = Book()
    note = "Fill in the sheets, one row for each thing, and open the workbook in Yard Planner."
    sheet = book.sheet_for_people("Notes", note, [24, 22, 30, 90])
    for table in (column_reference, setting_reference, lock_reference):
        header, *rows = table(kind.schema)
        _write_rows(sheet, header, rows)
    write_data_sheets(book, Scenario.of(kind.schema))
    book.save(path)


def _write_rows(sheet: Any, header: Row, rows: list[Row] | Iterator[Row]) -> None:
    sheet.append([cell(sheet, name, "heading") for name in header])
    for row in rows:
        sheet.append([cell(sheet, value, "wrapped") for value in row])
    sheet.append([])


def _rounded(number: float) -> float:
    return round(number, 2 if number >= 100 else 4)


def _write_summary(book: Book, result: Result) -> None:
    verdict = result.verdict
    sheet = book.sheet_for_people("Summary", f"{KINDS[result.scenario.kind].title}.", [34, 14, 100])
    figures: list[Row] = [("Status", result.status, _MEANINGS[result.status])]
    figures += [
        (f"{f.label} ({f.unit})" if f.unit else f.label, _rounded(f.value), f.note)
        for f in shown_figures(result)
    ]
    if result.bound is not None:
        figures.append(
            (
                "Lower bound",
                _rounded(result.bound),
                "No plan that places as much can get below this.",
            )
        )
    _write_rows(sheet, ("Figure", "Value", "Meaning"), figures)
    problems: list[Row] = [
        *(("Rule broken", v.subject.name, v.reason) for v in verdict.violations),
        *(("Shortage", None, text) for text in result.shortages),
        *(("Unplaced", u.subject.name, u.reason) for u in verdict.unplaced),
        *(("Note", None, text) for text in verdict.warnings),
    ]
    if problems:
        _write_rows(sheet, ("To look at", "Subject", "Reason"), problems)


def _write_report(book: Book, report: Report) -> None:
    table = report.table
    sheet = book.sheet_for_people(
        table.name, report.note, fitted_widths(table.columns, table.rows), "A5"
    )
    # A line wherever the first column changes, which parts one move or one track from the next.
    rows = f"A5:{column_letters(len(table.columns) - 1)}{5 + len(table.rows)}"
    line = Border(top=Side("thin", color="9AA7B4"))
    rule = Rule("expression", formula=["$A5<>$A4"], dxf=DifferentialStyle(border=line))
    sheet.conditional_formatting.add(rows, rule)
    add_filter(sheet, 4, len(table.columns), len(table.rows))
    sheet.append([cell(sheet, name, "heading") for name in table.columns])
    book.finish(sheet, table.rows, 5)
