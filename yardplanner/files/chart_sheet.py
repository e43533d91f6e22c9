"""The chart as a sheet: a row for each lane, and a coloured cell for each stretch of time."""

import math
from copy import copy
from functools import lru_cache
from itertools import pairwise
from typing import Any

from openpyxl.styles import Alignment, Border, Font, Side

from yardplanner.files.writing import Book, cell, solid
from yardplanner.planning.clock import DAY, HOUR, day, duration, time_of_day
from yardplanner.planning.palette import colour_of, paler
from yardplanner.planning.timeline import Bar, Curve, Fill, Mark, Shape, Timeline, level_at

_MOST_COLUMNS = 800
_USUAL_COLUMNS = 130
_SMALL = Font(name="Calibri", size=9)
_EDGE = Side("thin", color="FFFFFF")
_BORDERS = {
    "start": Border(left=Side("medium", color="24476B"), top=_EDGE, bottom=_EDGE),
    "inside": Border(top=_EDGE, bottom=_EDGE),
    "tick": Border(left=Side("thin")),
}


def write_chart(book: Book, timeline: Timeline) -> None:
    if not timeline.bars:
        return
    edges = _edges(timeline)
    note = "A column is " + ("a slot." if timeline.slots else f"{duration(edges[1] - edges[0])}.")
    note += " # is locked, ! breaks a rule."
    widths = [16, *[12 if timeline.slots else 2.3] * (len(edges) - 1)]
    sheet = book.sheet_for_people("Chart", note, widths, "B6", row_height=24)
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToWidth = math.ceil(len(edges) / _USUAL_COLUMNS)
    sheet.print_title_cols = "A:A"
    _write_axis(sheet, timeline, edges)
    for lane in timeline.lanes:
        bars = [bar for bar in timeline.bars if bar.lane == lane.key]
        zones = [(zone.start, zone.end) for zone in timeline.zones if zone.lane == lane.key]
        for index, layer in enumerate(_layers(bars) if bars or not lane.pinned else []):
            title = cell(sheet, "" if index else f"{lane.label}  {lane.detail}".strip(), "strong")
            sheet.append([title, *_lane_cells(sheet, layer, zones, edges)])
    for curve in timeline.curves:
        sheet.append(
            [
                cell(sheet, f"{curve.label} ({curve.unit})", "strong"),
                *_curve_cells(sheet, curve, edges),
            ]
        )


def _edges(timeline: Timeline) -> list[float]:
    start, end = timeline.extent
    if timeline.slots:
        return list(range(len(timeline.slots) + 1))
    steps = [s for s in (HOUR // 4, HOUR // 2) if (end - start) / s < _USUAL_COLUMNS]
    steps += [s * HOUR for s in (1, 2, 6, 24) if (end - start) / (s * HOUR) < _MOST_COLUMNS]
    step = steps[0] if steps else math.ceil((end - start) / _MOST_COLUMNS / DAY) * DAY
    first = start // (4 * step) * 4 * step
    return [first + step * i for i in range(int((end - first) // step) + 2)]


def _write_axis(sheet: Any, timeline: Timeline, edges: list[float]) -> None:
    days: list[str | None] = [name.partition("\n")[0] for name in timeline.slots]
    times: list[str | None] = [name.partition("\n")[2] or None for name in timeline.slots]
    if not timeline.slots:
        step = edges[1] - edges[0]
        every = max(DAY, math.ceil(6 * step / DAY) * DAY)
        days = [day(t) if t % every < step or i == 0 else None for i, t in enumerate(edges[:-1])]
        days[0] = None if any(days[1:6]) else days[0]
        times = [None if i % 4 else time_of_day(t) for i, t in enumerate(edges[:-1])]
    sheet.append([None, *(text and cell(sheet, text, "strong") for text in days)])
    sheet.append([None, *(text and _painted(sheet, text, None, "tick") for text in times)])


def _layers(bars: list[Bar]) -> list[list[Bar]]:
    """Part the bars of a lane into rows in which none overlap."""
    layers: list[list[Bar]] = [[]]
    for bar in sorted(bars, key=lambda bar: bar.start):
        free = next((layer for layer in layers if not layer or layer[-1].end <= bar.start), None)
        if free is None:
            layers.append(free := [])
        free.append(bar)
    return layers


def _lane_cells(
    sheet: Any, bars: list[Bar], zones: list[tuple[float, float]], edges: list[float]
) -> list[Any]:
    step, count = edges[1] - edges[0], len(edges) - 1
    cells: list[Any] = [None] * count

    def columns(start: float, end: float) -> range:
        first = min(count - 1, max(0, round((start - edges[0]) / step)))
        return range(first, min(count, max(first + 1, round((end - edges[0]) / step))))

    for start, end in (zone for zone in zones if zone[0] < edges[-1] and zone[1] > edges[0]):
        for index in (span := columns(start, end)):
            cells[index] = _painted(
                sheet, "closed" if index == span[0] else None, "#C9CED4", "inside"
            )
    for bar in sorted(bars, key=lambda bar: bar.shape is Shape.TRIANGLE):
        span = columns(bar.start, bar.end)
        if bar.shape is not Shape.BAR:
            cells[span[0]] = _painted(
                sheet, "▼" if bar.shape is Shape.TRIANGLE else "|", None, "inside"
            )
            continue
        for index in span:
            colour = _colour_at(bar, edges[index] + step / 2)
            first = index == span[0]
            cells[index] = _painted(
                sheet, _label(bar) if first else None, colour, "start" if first else "inside"
            )
    return cells


def _label(bar: Bar) -> str:
    signs = "#" * (Mark.LOCKED in bar.marks) + "!" * (Mark.CONFLICT in bar.marks)
    sides = (
        "/".join(side or "–" for side in bar.ends)
        if bar.band and any(bar.ends)
        else "".join(bar.ends)
    )
    return " ".join(filter(None, (bar.label, sides, signs)))


def _colour_at(bar: Bar, position: float) -> str:
    segment = next(
        (s for s in bar.segments if position < s.end), bar.segments[-1] if bar.segments else None
    )
    colour = colour_of(segment.colour if segment else None)
    return paler(colour) if segment and segment.fill is not Fill.SOLID else colour


def _curve_cells(sheet: Any, curve: Curve, edges: list[float]) -> list[Any]:
    cells = []
    for start, end in pairwise(edges):
        peak = max(
            [level_at(curve.load, start), *(load for t, load in curve.load if start <= t < end)]
        )
        share = peak / (level_at(curve.capacity, start) or peak or 1)
        colour = "#F0957A" if share > 1 else paler("#7FB2E5", round(1 - share, 1))
        cells.append(_painted(sheet, round(peak) or None, colour, "inside"))
        cells[-1].alignment = Alignment("center", text_rotation=90 * (end - start > 1))
    return cells


def _painted(sheet: Any, value: str | int | None, colour: str | None, border: str) -> Any:
    painted = cell(sheet, value)
    painted._style = copy(_style(sheet, colour, border))
    return painted


@lru_cache(maxsize=64)
def _style(sheet: Any, colour: str | None, border: str) -> Any:
    """Setting a style cell by cell takes openpyxl ten times as long as copying one."""
    pattern = cell(sheet, None, "amount")
    pattern.font, pattern.border = _SMALL, _BORDERS[border]
    if colour:
        pattern.fill = solid(colour)
    return pattern._style
