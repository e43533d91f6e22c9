"""Each train's start options: the few ways it can be built, by when its track opens."""

from bisect import bisect_right
from dataclasses import dataclass

from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.forming import Forming, Outcome
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.yard import SLACK, Yard


@dataclass(frozen=True)
class Start:
    latest: int
    """The last tick at which the track may open to give this outcome."""
    outcome: Outcome


@dataclass(frozen=True)
class Candidate:
    """A train that could be placed, with the freedom that rules and locks leave it."""

    train: int
    starts: tuple[Start, ...]
    """Earliest first. Each costs at least as much as the one before."""
    tracks: frozenset[int]
    leaves: int
    follows: int | None = None
    """The train that it is locked to follow."""
    held_from: int | None = None
    """With a locked pairing, the tick from which no other train can use its track."""

    def start_for(self, opens: int) -> int:
        """Return the best start that a track opening then allows."""
        return next(i for i, start in enumerate(self.starts) if start.latest >= opens)


def candidates(forming: Forming, locks: Locks) -> dict[int, Candidate]:
    """Return the trains that have a start and a track; no plan can place the others."""
    yard = forming.yard
    openings = _openings(yard)
    found: dict[int, Candidate] = {}
    for train in range(len(yard.trains)):
        if candidate := _candidate(forming, locks, train, openings, found):
            found[train] = candidate
    return found


def _openings(yard: Yard) -> list[int]:
    departures = (ticks.departure(train.departure) for train in yard.trains)
    closures = (end for track in yard.formation_tracks for _, end in yard.tracks[track].closures)
    return sorted({ticks.START, *departures, *map(ticks.reopening, closures)})


def _candidate(
    forming: Forming, locks: Locks, train: int, openings: list[int], earlier: dict[int, Candidate]
) -> Candidate | None:
    yard = forming.yard
    starts = _starts(forming, train, openings)
    tracks = {
        track
        for track in yard.formation_tracks
        if starts and yard.trains[train].fits(yard.tracks[track])
        if forming.opens(train, track, None) <= starts[-1].latest
        if not locks.against_track(train, track)
    }
    follows = held_from = None
    for demand in (d for d in locks.pairings.get(train, ()) if d.wanted):
        follows, held_from = demand.target, ticks.START
        if locks.against_pairing(train, follows) or (
            follows is not None and follows not in earlier
        ):
            return None
        if follows is not None:
            held_from = earlier[follows].leaves
            tracks &= earlier[follows].tracks
        starts = [start for start in starts if start.latest >= held_from]
    if not (starts and tracks):
        return None
    leaves = ticks.departure(yard.trains[train].departure)
    return Candidate(train, tuple(starts), frozenset(tracks), leaves, follows, held_from)


def _starts(forming: Forming, train: int, openings: list[int]) -> list[Start]:
    starts: list[Start] = []
    for tick in forming.latest_opens(train):
        # A track opens only when a train leaves or a closure ends.
        latest = openings[bisect_right(openings, tick) - 1]
        outcome = forming.outcome(train, latest)
        if any(length > forming.capacities[p] + SLACK for p, length in outcome.load.items()):
            break
        if starts and (starts[-1].outcome.cost, starts[-1].outcome.load) == (
            outcome.cost,
            outcome.load,
        ):
            starts.pop()
        starts.append(Start(latest, outcome))
    return starts
