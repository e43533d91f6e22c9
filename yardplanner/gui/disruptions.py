"""What happens during the day: a train is late, a track closes, and time passes."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from yardplanner.gui.document import Document
from yardplanner.gui.forms import Form, PeriodForm
from yardplanner.gui.text import menu_text
from yardplanner.planning.assessment import Edit, Place
from yardplanner.planning.clock import HOUR, to_seconds
from yardplanner.planning.editing import type_cells
from yardplanner.planning.periods import Period, period_text, position_text, typed_ends
from yardplanner.planning.replanning import Delay
from yardplanner.planning.schema import CLOSURES, NOW
from yardplanner.planning.verdict import Subject
from yardplanner.tables.cells import CellType, Minutes, Number
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.spelling import counted
from yardplanner.tables.values import BadCell, Value, as_text


class _ValueForm(Form):
    def __init__(
        self, parent: QWidget, title: str, label: str, cell: CellType, value: Value
    ) -> None:
        super().__init__(parent, title)
        self._cell, self._label, self.value = cell, label, value
        self._field = QLineEdit(as_text(value))
        self.form.addRow(f"&{label}", self._field)

    def read(self) -> None:
        self.value = value = self._cell.read(self._field.text())
        if isinstance(value, BadCell):
            raise InputError([Fault(self._label, f'"{as_text(value)}" {value.problem}', value.fix)])


def closing(document: Document, track: str, span: Period) -> Edit:
    scenario, timeline = document.scenario, document.review.timeline
    row = len(scenario.tables[CLOSURES.name].rows)
    values = zip(CLOSURES.names, (track, *typed_ends(timeline, span)), strict=True)
    cells = {(row, column): value for column, value in values}
    return Edit(
        f"Close {track} {period_text(timeline, span)}",
        partial(type_cells, scenario, CLOSURES.name, cells),
    )


def _ask_closure(parent: QWidget, document: Document, track: str, position: float | None) -> None:
    timeline = document.review.timeline
    start = next(p for p in (position, timeline.now, timeline.extent[0]) if p is not None)
    span = Period(start // 1, start // 1 + (1 if timeline.slots else 2 * HOUR))
    if (form := PeriodForm(parent, f"Close {track}", timeline, span, "Close the track")).ask():
        document.perform(closing(document, track, form.period))


def _ask_delay(parent: QWidget, document: Document, subject: Subject, train: str) -> None:
    in_slots = bool(document.review.timeline.slots)
    label, cell, usual = (
        ("Slots", Number(whole=True), 1) if in_slots else ("Minutes", Minutes(whole=True), 30)
    )
    form = _ValueForm(parent, f"Delay {train}", label, cell, usual)
    if form.ask() and isinstance(amount := form.value, int):
        for delay in (delay for delay in _delays(document, subject) if delay.train == train):
            by = counted(amount, "slot") if in_slots else f"{amount} min"
            document.perform(Edit(f"Delay {train} by {by}", partial(delay.apply, amount)))
            break


def _delays(document: Document, subject: Subject | None) -> list[Delay]:
    return (
        list(document.assessment.replanning.delays(subject))
        if document.assessment and subject
        else []
    )


def set_now(document: Document, value: Value) -> None:
    document.change(
        "Set Now" if value else "Clear Now", document.scenario.with_setting(NOW.name, value)
    )


def ask_now(parent: QWidget, document: Document) -> None:
    """Propose the clock's time if the plan covers it."""
    timeline, clock = document.review.timeline, datetime.now().replace(second=0, microsecond=0)
    first, last = timeline.extent
    usual = clock if first <= to_seconds(clock) <= last else document.scenario.setting(NOW.name)
    cell = document.scenario.schema.settings[NOW.name].cell
    label = "Slot under way, or time" if timeline.slots else "Date and time"
    form = _ValueForm(
        parent,
        "Set Now (empty clears it)",
        label,
        cell,
        usual or typed_ends(timeline, Period(first, last))[0],
    )
    if form.ask():
        set_now(document, form.value)


def actions(
    parent: QWidget, document: Document, subject: Subject | None, place: Place | None = None
) -> list[tuple[str, str, Callable[[], None]]]:
    """Return each action's text and key."""
    timeline, position = document.review.timeline, place.start if place else None
    found: list[tuple[str, str, Callable[[], None]]] = [
        (
            f"Delay {delay.train} by…",
            "Shift+" * bool(number) + "D",
            partial(_ask_delay, parent, document, subject, delay.train),
        )
        for number, delay in enumerate(_delays(document, subject))
        if subject
    ]
    lanes = (lane.subject for lane in timeline.lanes if place and lane.key == place.lane)
    track = next(lanes, None) or subject
    if track and track.sheet == "Tracks":
        found.append(
            (
                f"Close {track.name} from… to…",
                "C",
                partial(_ask_closure, parent, document, track.name, position),
            )
        )
    if position is not None:
        value = typed_ends(timeline, Period(position, position))[0]
        found.append(
            (
                f"Set Now to {position_text(timeline, position)}",
                "",
                partial(set_now, document, value),
            )
        )
    return found


def add_disruptions(
    menu: QMenu, document: Document, subject: Subject | None, place: Place | None
) -> None:
    parent = menu.parentWidget()
    while isinstance(parent, QMenu):
        parent = parent.parentWidget()
    menu.addSeparator()
    for text, key, act in actions(parent or menu, document, subject, place):
        menu.addAction(menu_text(text) + f"\t{key}" * bool(key), act)
