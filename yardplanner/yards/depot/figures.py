"""The figures of a plan."""

import math

from yardplanner.planning.verdict import Figure
from yardplanner.yards.depot.blocks import NONE
from yardplanner.yards.depot.replay import Cost, Replay


def figures(replay: Replay) -> tuple[Figure, ...]:
    """Return all figures, the objective first."""
    plan, yard = replay.reading.plan, replay.yard
    cost = Cost(*(round(math.fsum(part), 6) for part in zip(*replay.costs.values(), strict=True)))
    parked = sum(spot is not None for spot in plan.values())
    short = [block for block in plan if block.source == NONE]
    room = sum(track.length for track in yard.tracks)
    peak = max((load for _, load in replay.load), default=0) if plan else 0
    return (
        Figure(
            "cost",
            "Total cost",
            replay.cost,
            note="Block penalties, stay cost and parking cost. Less is better.",
            headline=True,
        ),
        Figure("blocks", "Blocks", len(plan), "", "Sets of units that stay coupled.", True),
        Figure("blocks_parked", "Parked", parked, "", "Blocks that have a track.", True),
        Figure(
            "parking_cost",
            "Parking cost",
            round(cost.routes + cost.track + cost.unparked, 6),
            note="Route and track costs, and the penalties for unparked blocks.",
            headline=True,
        ),
        Figure("route_cost", "Route cost", cost.routes, note="To and from the platforms."),
        Figure("track_cost", "Track cost", cost.track, note="For the hours parked."),
        Figure("stay_cost", "Stay cost", cost.stay, note="By the stay preference."),
        Figure(
            "blocks_at_platform",
            "At the platform",
            len(plan) - parked - len(replay.unplaced),
            note="Blocks that leave again so soon that they need no track.",
        ),
        Figure(
            "blocks_unparked",
            "Unparked",
            len(replay.unparked),
            note="Blocks that need a track and have none.",
        ),
        Figure(
            "spare_units",
            "Spare units",
            sum(block.size for block in plan if block.target == NONE),
            note="Units that stay to the end.",
        ),
        Figure(
            "units_short",
            "Units short",
            sum(block.size for block in short),
            note="Places in departing trains that no unit fills.",
        ),
        Figure(
            "peak_use_percent",
            "Track use at peak",
            round(100 * peak / room, 1) if room else 0,
            "%",
            "The length that needs a track at the fullest moment, as a share of all tracks.",
        ),
    )
