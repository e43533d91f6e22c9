"""How large a file may be. Past these, it is refused before it can take all time or memory."""

from pathlib import Path

from yardplanner.files.errors import file_limit
from yardplanner.tables.table import column_letters

MOST_BYTES = 100_000_000
MOST_UNPACKED = 300_000_000
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000
"""Of one sheet, from A1 to its last row and column."""


def check_size(path: Path) -> None:
    if (size := path.stat().st_size) > MOST_BYTES:
        raise file_limit(
            path.name,
            f"the file has {size / 1e6:,.0f} MB, and the limit is {MOST_BYTES // 10**6} MB",
        )


def check_extent(path: Path, sheet: str, rows: int, columns: int) -> None:
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        problem = (
            f'the sheet "{sheet}" reaches to column {column_letters(max(columns, 1) - 1)} and '
            f"row {rows}, "
            f"and the limit is {MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
        )
        raise file_limit(path.name, problem, "Press Ctrl+End there, and delete any stray cells.")
