"""Write docs/sheets.md from the kinds' schemas: python -m docs.write_reference."""

from pathlib import Path

from yardplanner.files.reading_settings import READING_SETTINGS
from yardplanner.planning.reference import (
    column_reference,
    holds,
    lock_reference,
    setting_reference,
)
from yardplanner.tables.table import Row
from yardplanner.tables.values import as_text
from yardplanner.yards import KINDS

PAGE = Path(__file__).with_name("sheets.md")


def reference() -> str:
    parts = [
        "# Sheets, settings and locks",
        "This page is written from the schemas by `python -m docs.write_reference`.\n"
        "[Opening your own spreadsheets](importing.md) says how cells may be typed.",
    ]
    for kind in KINDS.values():
        parts.append(f"## {kind.title}")
        parts += [
            _table(rows(kind.schema))
            for rows in (column_reference, setting_reference, lock_reference)
        ]
    reading: list[Row] = [
        (setting.name, holds(setting), setting.note) for setting in READING_SETTINGS
    ]
    parts += [
        "## Reading settings",
        "They say how a file is read, in any kind, and are not kept with its yard.",
        _table([("Setting", "Holds", "Meaning"), *reading]),
    ]
    return "\n\n".join(parts) + "\n"


def _table(rows: list[Row]) -> str:
    header, *body = (f"| {' | '.join(map(as_text, row))} |" for row in rows)
    return "\n".join([header, "|---" * len(rows[0]) + "|", *body])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
