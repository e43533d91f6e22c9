"""What the inspector and the tooltips say about trains and tracks."""

from yardplanner.planning.assessment import Card
from yardplanner.planning.timeline import Link, Mark
from yardplanner.planning.verdict import number_text
from yardplanner.tables.spelling import listed
from yardplanner.yards.transshipment.costs import Flow, flows_of, later_senders
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.schema import SCHEMA
from yardplanner.yards.transshipment.words import slot_text, train_subject, window_text
from yardplanner.yards.transshipment.yard import Plan, Track, Yard

_ARROWS = (
    "Arrows count containers. Green: from train to train. Dashed: through storage. "
    "Amber: their train must revisit."
)


def train_card(yard: Yard, locks: Locks, plan: Plan, index: int) -> Card:
    train, flows = yard.trains[index], list(flows_of(yard, plan, [index]))
    facts = [("Window", window_text(yard, train.window))]
    if spot := plan.get(index):
        facts.insert(
            0, ("Served", f"{slot_text(yard, spot.slot)}, on {yard.tracks[spot.track].name}")
        )
    for title, others in (("Brings for", train.sends), ("Takes from", train.receives)):
        if others:
            facts.append(
                (
                    title,
                    ", ".join(f"{yard.trains[i].name} ({count})" for i, count in others.items()),
                )
            )
    for title, weight, is_direct in (
        ("Direct", yard.weights.direct, True),
        ("Split", yard.weights.split, False),
    ):
        if some := [flow for flow in flows if flow.is_direct == is_direct]:
            cost = number_text(weight * sum(flow.cost for flow in some))
            facts.append(
                (title, f"{sum(flow.containers for flow in some):,} containers, cost {cost}")
            )
    if late := later_senders(yard, plan, index):
        names = listed(yard.trains[other].name for other in late)
        facts.append(("Revisits", f"for {names}, cost {number_text(yard.weights.revisit)}"))
    facts += [("Lock", SCHEMA.lock_phrase(lock)) for lock in locks.on.get(index, ())]
    return Card(
        f"Train {train.name}",
        tuple(facts),
        links=tuple(_link(yard, plan, flow) for flow in flows),
        key=_ARROWS,
    )


def _link(yard: Yard, plan: Plan, flow: Flow) -> Link:
    marks = Mark.NONE if flow.is_direct else Mark.PROPOSED
    if plan[flow.source].slot > plan[flow.target].slot:
        marks |= Mark.CONFLICT
    return Link(
        train_subject(yard, flow.source),
        train_subject(yard, flow.target),
        marks,
        label=str(flow.containers),
    )


def track_card(track: Track) -> Card:
    facts = [
        ("To storage", number_text(track.to_storage)),
        ("From storage", number_text(track.from_storage)),
    ]
    facts += [
        ("Closed", f"slots {closure.start + 1} to {closure.stop}") for closure in track.closures
    ]
    return Card(f"Track {track.name}", tuple(facts), ("The costs are for one container.",))
