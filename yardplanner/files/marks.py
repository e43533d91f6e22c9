"""How a sheet written for people is told from one that holds data."""

from yardplanner.tables.grid import Grid

FOR_PEOPLE = "Yard Planner writes this sheet afresh each time, and does not read it."
"""The end of cell A2 on such a sheet. A name would not do: a planner may have a "Summary" too."""


def is_for_people(grid: Grid) -> bool:
    cell = grid.rows[1][0] if len(grid.rows) > 1 and grid.rows[1] else None
    return isinstance(cell, str) and cell.endswith(FOR_PEOPLE)
