"""What the inspector and the tooltips say about trains, tracks and pull-backs."""

from collections import Counter
from collections.abc import Iterable

from yardplanner.planning.assessment import Card
from yardplanner.planning.clock import period, when
from yardplanner.planning.timeline import Link
from yardplanner.planning.verdict import Subject
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.moves import Crossing, train_crossings
from yardplanner.yards.marshalling.words import pull_back_subject, train_subject
from yardplanner.yards.marshalling.yard import Inbound, Train

_PROPOSED = "This time is a proposal. Drag it, or type another, to make it yours."


def train_card(layout: Layout, train: Train) -> Card:
    yard = layout.yard
    facts = [
        ("Leaves", when(train.departure)),
        ("Size", f"{counted(train.cars, 'car')}, {yard.measure(train.length)}"),
        ("Blocks", " → ".join(train.standing_order) or "in any order"),
    ]
    if outcome := layout.outcomes.get(train.index):
        track, before = yard.tracks[layout.plan[train.index]], layout.before(train.index)
        after = "first there" if before is None else f"after {yard.trains[before].name}"
        forced = layout.forming.outcome(train.index, ticks.START).cost
        last = max(outcome.placed, default=ticks.NEVER)
        facts += [
            ("Track", f"{track.name} ({yard.measure(track.length)}), {after}"),
            *([("Complete", when(ticks.time_of(last)))] if last != ticks.NEVER else []),
            (
                "Car pull-backs",
                f"{outcome.cost}" + (f" ({forced} for block order)" if forced else ""),
            ),
        ]
    return Card(
        f"Train {train.name}",
        tuple(facts),
        links=_links(train_crossings(layout, train)),
        key="Dashed lines lead to where its cars pass the hump.",
    )


def inbound_card(layout: Layout, inbound: Inbound) -> Card:
    trains = (t for t in layout.yard.trains if any(g.inbound == inbound.name for g in t.groups))
    moves = [
        crossing
        for train in trains
        for crossing in train_crossings(layout, train)
        if crossing.is_roll_in and crossing.group.inbound == inbound.name
    ]
    arrival = [("Arrives", when(inbound.arrival))] if inbound.arrival is not None else []
    facts = (*arrival, ("Rolls in", when(inbound.roll_in)), *_destinations(moves))
    remarks = (_PROPOSED,) if inbound.proposed else ()
    return Card(f"Inbound train {inbound.name}", facts, remarks, _links(moves))


def pull_back_card(layout: Layout, time: int, proposed: bool) -> Card:
    pull, tick = layout.yard.pull_backs.index(time), ticks.pull_back(time)
    trains = [t for t, outcome in layout.outcomes.items() if any(pull in p for p in outcome.pulls)]
    moves = [
        c for t in trains for c in train_crossings(layout, layout.yard.trains[t]) if c.tick == tick
    ]
    remarks = [_PROPOSED] if proposed else []
    if not any(move.is_placed for move in moves):
        remarks.append("It moves no car to a formation track, and can be skipped.")
    facts = (("Time", when(time)), *_destinations(moves))
    return Card("Pull-back", facts, tuple(remarks), _links(moves))


def track_card(layout: Layout, index: int) -> Card:
    yard, track = layout.yard, layout.yard.tracks[index]
    facts = [("Use", track.use), ("Length", yard.measure(track.length))]
    if track.use == "formation":
        facts.append(("Trains", listed(yard.trains[t].name for t in layout.rows[index]) or "none"))
    facts += [("Closed", period(start, end)) for start, end in track.closures]
    return Card(f"Track {track.name}", tuple(facts))


def _destinations(moves: list[Crossing]) -> list[tuple[str, str]]:
    cars = Counter[str]()
    for move in moves:
        cars[f"{move.to} ({move.train.name})" if move.is_placed else move.to] += move.group.cars
    rows = [
        ("Unplaced" if to == "unplaced" else f"To {to}", counted(n, "car"))
        for to, n in cars.items()
    ]
    return [("Cars", str(cars.total())), *rows]


def _links(moves: Iterable[Crossing]) -> tuple[Link, ...]:
    """Join each roll-in or pull-back to the trains that it brings cars to."""
    links = (
        Link(
            Subject("Inbound", move.group.inbound)
            if move.is_roll_in
            else pull_back_subject(move.time),
            train_subject(move.train),
            at=move.time,
        )
        for move in moves
        if move.is_placed
    )
    return tuple(dict.fromkeys(links))
