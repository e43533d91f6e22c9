"""Names and phrases that the rule book, the chart and the reports share."""

from yardplanner.planning.clock import when
from yardplanner.planning.verdict import Subject
from yardplanner.yards.transshipment.yard import Yard

UNPLACED_LANE = " unplaced"
"""No track's name starts with a space, so this cannot be taken for one."""


def train_subject(yard: Yard, train: int) -> Subject:
    return Subject("Trains", yard.trains[train].name)


def window_text(yard: Yard, window: range) -> str:
    first, last = window.start + 1, min(window.stop, max(yard.slots, window.start + 1))
    return f"slot {first}" if first == last else f"slots {first} to {last}"


def slot_text(yard: Yard, slot: int) -> str:
    begins = yard.begins(slot)
    return f"slot {slot + 1}" + ("" if begins is None else f" ({when(begins)})")
