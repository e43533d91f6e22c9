"""A linear program that grows by columns, kept in HiGHS so that each solve starts from the last."""

from collections.abc import Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from yardplanner.solving.partition import Column, Limits

Floats = NDArray[np.float64]


class GrowingLp:
    """Minimises the cost of columns whose values are 0 or more."""

    def __init__(self, limits: Limits) -> None:
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_strategy", 4)  # Primal, since new columns keep it feasible.
        none = np.array([], np.int32)
        highs.addRows(len(limits), *np.array(limits, float).T.copy(), 0, none, none, [])

    def add(self, columns: Sequence[Column]) -> None:
        count, height = len(columns), self._highs.getNumRow()
        keys = [index * height + row for index, column in enumerate(columns) for row in column.rows]
        cells, times = np.unique(np.array(keys, np.int64), return_counts=True)
        starts = np.searchsorted(cells, np.arange(count) * height).astype(np.int32)
        bounds = np.zeros(count), np.full(count, np.inf)
        entries = len(cells), starts, (cells % height).astype(np.int32), times.astype(float)
        self._highs.addCols(count, np.array([c.cost for c in columns], float), *bounds, *entries)

    def set_least(self, column: int, value: float) -> None:
        self._highs.changeColBounds(column, value, np.inf)

    def solve(self, seconds: float) -> tuple[float, Floats, Floats] | None:
        """Return the least cost, the columns' values and the rows' duals, if they are found."""
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0.001))
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = highs.getSolution()
        return highs.getObjectiveValue(), np.array(solution.col_value), np.array(solution.row_dual)
