"""A plan at once, with no solver: the reserve for a solve that is stopped early."""

from collections.abc import Iterable

from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.yard import Plan


def repaired(forming: Forming, locks: Locks, wish: Plan) -> Layout:
    """Keep as much of a plan as breaks no rule or lock, and fit the other trains in."""
    layout = Layout(forming, locks, wish)
    if not layout.is_valid():
        layout = Layout(forming, locks)
        _place_locked(layout, wish)
        for train, track in sorted(wish.items()):
            if train not in layout.plan:
                _place_best(layout, train, [track])
    for train in layout.unplaced:
        _place_best(layout, train, forming.yard.formation_tracks)
    return layout


def _place_locked(layout: Layout, wish: Plan) -> None:
    """Give locked trains their places before others can take them."""
    locks, tracks = layout.locks, layout.yard.formation_tracks
    followers = {before: train for train, before in locks.pairs(True) if before is not None}
    held = {train for train, demands in locks.tracks.items() if any(d.wanted for d in demands)}
    chains = [_chain(t, followers) for t in sorted({*held, *followers, *dict(locks.pairs(True))})]
    for chain in sorted(chains, key=lambda chain: held.isdisjoint(chain)):
        if chain[0] in layout.plan:
            continue
        by_length = sorted(
            tracks, key=lambda t: (t != wish.get(chain[0]), layout.yard.tracks[t].length)
        )
        any(_place_all(layout, chain, track) for track in by_length)


def _chain(train: int, followers: dict[int, int]) -> list[int]:
    chain = [train]
    while followers.get(chain[-1], -1) > chain[-1]:
        chain.append(followers[chain[-1]])
    return chain


def _place_all(layout: Layout, trains: list[int], track: int) -> bool:
    for count, train in enumerate(trains):
        if train in layout.plan or layout.trial(train, track).obstacle:
            for placed in reversed(trains[:count]):
                layout.lift(placed)
            return False
        layout.place(train, track)
    return True


def _place_best(layout: Layout, train: int, tracks: Iterable[int]) -> None:
    """Take the cheapest track; among those the shortest, then the one that has idled least."""
    yard, forming = layout.yard, layout.forming
    least = forming.outcome(train, ticks.START).cost
    fitting = sorted(
        (yard.tracks[t].length, -forming.opens(train, t, layout.neighbours(train, t)[0]), t)
        for t in tracks
        if yard.trains[train].fits(yard.tracks[t])
    )
    best: tuple[int, int] | None = None
    for _, _, track in fitting:
        trial = layout.trial(train, track)
        if not trial.obstacle and (best is None or trial.change < best[0]):
            best = trial.change, track
            if trial.change == least:
                break
    if best:
        layout.place(train, best[1])
