"""A stretch of the chart's axis, as a planner types and reads it, and the work lists within it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from yardplanner.planning.assessment import Assessment, Report
from yardplanner.planning.clock import period, to_datetime, to_seconds, when
from yardplanner.planning.timeline import Timeline
from yardplanner.tables.cells import Number, Time
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.values import BadCell, Value, as_text


class Period(NamedTuple):
    start: float
    end: float


class Sheets(NamedTuple):
    """What to put on paper."""

    title: str
    period: Period
    has_chart: bool = True
    has_lists: bool = True


def typed_ends(timeline: Timeline, span: Period) -> tuple[Value, Value]:
    """Return the ends as cells have them. A period of slots includes its last."""
    if timeline.slots:
        return math.floor(span.start) + 1, math.ceil(span.end)
    return to_datetime(span.start // 60 * 60), to_datetime(span.end // 60 * 60)


def read_period(
    timeline: Timeline, start: Value, end: Value, *, within_plan: bool = False
) -> Period:
    """An end that is left empty is that of the plan. Raises InputError."""
    ends = list(timeline.extent)
    for index, (name, raw) in enumerate((("From", start), ("To", end))):
        value = (Number(whole=True, zero=False) if timeline.slots else Time()).read(raw)
        if isinstance(value, BadCell):
            raise InputError([Fault(name, f'"{as_text(raw)}" {value.problem}', value.fix)])
        if isinstance(value, datetime | int):
            ends[index] = to_seconds(value) if isinstance(value, datetime) else value - 1 + index
    if ends[1] <= ends[0]:
        raise InputError([Fault("To", "the period ends before it begins", "Check both ends.")])
    first, last = timeline.extent
    if within_plan and (ends[0] >= last or ends[1] <= first):
        whole = period_text(timeline, Period(first, last))
        raise InputError(
            [Fault("From", "the period lies outside the plan", f"That covers {whole}.")]
        )
    return Period(*ends)


def position_text(timeline: Timeline, position: float) -> str:
    if not timeline.slots:
        return when(position)
    return timeline.slots[min(max(math.floor(position), 0), len(timeline.slots) - 1)].replace(
        "\n", ", "
    )


def period_text(timeline: Timeline, span: Period) -> str:
    return "slots {} to {}".format(*typed_ends(timeline, span)) if timeline.slots else period(*span)


def lists_within(assessment: Assessment, span: Period) -> Iterator[Report]:
    """Keep the rows whose first time, or whose slot, lies in the period."""
    in_slots = bool(assessment.timeline.slots)

    def is_inside(row: tuple[Value, ...]) -> bool:
        if in_slots:
            return isinstance(row[0], int) and span.start < row[0] <= span.end
        time = next((to_seconds(cell) for cell in row if isinstance(cell, datetime)), None)
        return time is not None and span.start <= time < span.end

    for report in assessment.reports():
        if rows := tuple(filter(is_inside, report.table.rows)):
            yield replace(report, table=replace(report.table, rows=rows))
