"""Giving tracks to trains whose starts are chosen.

The model has counted the tracks, so a sweep finds each train a free one, if not always one that
it may use. Swaps between tracks then mend those, pushed on by penalties that grow where they stick.
"""

import random
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from yardplanner.yards.marshalling.method.bowl import Bowl, Stay, Swap
from yardplanner.yards.marshalling.method.problem import Problem
from yardplanner.yards.marshalling.yard import Plan

_SHUFFLES = 12
_SHUFFLE_REACH = 20


@dataclass(frozen=True)
class Colouring:
    plan: Plan
    clashing: list[int]
    """If some trains found no track: those and the ones that they fought with, worst first."""


def colour(
    problem: Problem,
    starts: Mapping[int, int],
    wish: Plan,
    patience: int,
    is_over: Callable[[], bool],
) -> Colouring:
    """Find tracks for the chosen starts, keeping trains on the wished ones where it can.

    It gives up after `patience` steps with no progress: steps, so that every run ends alike.
    """
    stays = _stays(problem, starts, wish)
    search = _Search(problem, stays)
    plan = search.run(patience, is_over)
    if len(plan) == len(starts):
        return Colouring(plan, [])
    trouble = {stay: sum(p - 1 for p in stay.penalty.values() if p) for stay in stays}
    stuck = [stay for stay in stays if trouble[stay] or stay.trains[0] not in plan]
    stuck.sort(key=lambda stay: (stay.trains[0] in plan, -trouble[stay]))
    return Colouring(plan, [train for stay in stuck for train in stay.trains])


def _stays(problem: Problem, starts: Mapping[int, int], wish: Plan) -> list[Stay]:
    tracks = problem.forming.yard.tracks
    moments = sorted({problem.trains[index].leaves - 1 for index in starts})
    by_last_train: dict[int, Stay] = {}
    for index in sorted(starts):
        train = problem.trains[index]
        usable = [track for track in train.tracks if problem.is_open(index, starts[index], track)]
        end = bisect_left(moments, train.leaves)
        if train.follows in by_last_train:
            stay = by_last_train.pop(train.follows)
            stay.trains.append(index)
            stay.end, stay.tracks = end, [track for track in stay.tracks if track in usable]
        else:
            if train.follows is not None:  # Another follower has taken its leader.
                usable = []
            usable.sort(key=lambda track: (tracks[track].length, track))
            tick = (
                train.starts[starts[index]].latest if train.held_from is None else train.held_from
            )
            stay = Stay([index], bisect_left(moments, tick), end, usable, wish.get(index))
        by_last_train[index] = stay
    return sorted(by_last_train.values(), key=lambda stay: (stay.start, -stay.end, stay.trains))


class _Search:
    def __init__(self, problem: Problem, stays: list[Stay]) -> None:
        yard = problem.forming.yard
        self._locks = problem.locks
        self._tracks = sorted(yard.formation_tracks, key=lambda track: -yard.tracks[track].length)
        self._bowl = Bowl(self._tracks)
        self._random = random.Random(0)
        self._stays = self._sweep([stay for stay in stays if stay.tracks])
        barred = {train for train, _ in self._locks.pairs(wanted=False)}
        self._choosy = [stay for stay in self._stays if stay.trains[0] in barred]
        self._misplaced = {stay: None for stay in self._stays if stay.penalty[stay.track]}

    def _sweep(self, stays: list[Stay]) -> list[Stay]:
        expected = defaultdict(list)
        for stay in reversed(stays):
            stay.penalty = dict.fromkeys(self._tracks, 1) | dict.fromkeys(stay.tracks, 0)
            if len(stay.tracks) == 1:
                stay.home = stay.tracks[0]
            expected[stay.home].append(stay)
        for stay in stays:
            expected[stay.home].pop()
            free = [
                t for t in (*stay.tracks, *self._tracks) if self._bowl.is_free_from(t, stay.start)
            ]
            if not free:
                continue
            unclaimed = (t for t in free if not expected[t] or expected[t][-1].start >= stay.end)
            track = next((t for t in unclaimed if not stay.penalty[t]), free[0])
            at_home = stay.home in free and stay.home in stay.tracks
            self._bowl.append(stay, stay.home if at_home and stay.home is not None else track)
        return [stay for stay in stays if stay.track >= 0]

    def run(self, most_steps: int, is_over: Callable[[], bool]) -> Plan:
        best: Plan = {}
        fewest, patience = len(self._stays) + 1, most_steps
        while wrong := [*self._misplaced] or self._barred_pairings():
            if len(self._misplaced) < fewest:
                best, fewest, patience = self._plan(), len(self._misplaced), most_steps
            patience -= 1
            if patience < 0 or is_over():
                return best
            self._step(self._random.choice(wrong))
        self._send_home()
        return self._plan()

    def _plan(self) -> Plan:
        wrong = {*self._misplaced, *self._barred_pairings()}
        return {t: stay.track for stay in self._stays if stay not in wrong for t in stay.trains}

    def _barred_pairings(self) -> list[Stay]:
        def before(stay: Stay) -> int | None:
            row = self._bowl.rows[stay.track]
            return row[row.index(stay) - 1].trains[-1] if row[0] is not stay else None

        return [s for s in self._choosy if self._locks.against_pairing(s.trains[0], before(s))]

    def _step(self, stay: Stay) -> None:
        if stay not in self._misplaced:  # It follows a train that it may not.
            self._shuffle(stay, whatever_it_costs=True)
            return
        swaps = (self._bowl.swap_at(stay.track, track, stay.start) for track in stay.tracks)
        penalty, _, swap = min(
            ((s.added_penalty(), s.added_away() + 3 * self._random.random(), s) for s in swaps),
            key=lambda scored: scored[:2],
        )
        if penalty >= 0:
            stay.penalty[stay.track] += 1
        if penalty <= 0:
            self._apply(swap)
        for _ in range(_SHUFFLES if penalty >= 0 else 0):
            self._shuffle(stay)

    def _shuffle(self, stay: Stay, whatever_it_costs: bool = False) -> None:
        """Make a swap near the stay, which changes what the next swaps must carry along."""
        one, other = self._random.choices(self._tracks, k=2)
        reach = 1 if whatever_it_costs else _SHUFFLE_REACH
        moment = self._random.randint(max(0, stay.start - reach), stay.end + reach)
        swap = self._bowl.swap_at(stay.track if whatever_it_costs else one, other, moment)
        if swap.one != other and (whatever_it_costs or swap.added_penalty() <= 0):
            self._apply(swap)

    def _apply(self, swap: Swap) -> None:
        self._bowl.apply(swap)
        for stay in (*swap.from_one, *swap.from_other):
            if stay.penalty[stay.track]:
                self._misplaced[stay] = None
            else:
                self._misplaced.pop(stay, None)

    def _send_home(self) -> None:
        """Swap trains towards their wished tracks, also through swaps that gain nothing yet."""
        idle_rounds = 0
        while idle_rounds < 30 and (
            away := [s for s in self._stays if s.home not in (None, s.track)]
        ):
            idle_rounds += 1
            for stay in away:
                homeward = [track for track in stay.tracks if track == stay.home]
                tracks = [*homeward, self._random.choice(stay.tracks)]
                if any(self._try(stay, track) < 0 for track in tracks):
                    idle_rounds = 0

    def _try(self, stay: Stay, track: int) -> int:
        """Swap the stay to a track if that does no harm; return the change in trains away."""
        swap = self._bowl.swap_at(stay.track, track, stay.start)
        if track == stay.track or swap.added_penalty() > 0 or (away := swap.added_away()) > 0:
            return 0
        self._apply(swap)
        if self._barred_pairings():
            self._apply(swap._replace(from_one=swap.from_other, from_other=swap.from_one))
            return 0
        return away
