"""Names and phrases that the rule book, the chart and the reports share."""

from yardplanner.planning.clock import to_datetime, when
from yardplanner.planning.verdict import Subject
from yardplanner.tables.values import as_text
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.yard import Train

# No track's name starts with a space, so these cannot be taken for one.
UNPLACED_LANE = " unplaced"
HUMP_LANE = " hump"


def train_subject(train: Train) -> Subject:
    return Subject("Outbound", train.name)


def pull_back_subject(time: int) -> Subject:
    return Subject("Pull-backs", as_text(to_datetime(time)))


def blocker(layout: Layout, track: int, before: int | None, opens: int) -> str:
    """Say what keeps a track from opening earlier."""
    yard, until = layout.yard, ticks.time_of(opens)
    if before is not None and yard.trains[before].departure == until:
        return f"{yard.trains[before].name} holds {yard.tracks[track].name} until {when(until)}"
    return f"{yard.tracks[track].name} is closed until {when(until)}"
