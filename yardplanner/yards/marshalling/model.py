"""The Pyomo model that chooses each train's start option.

Most trains are only counted against the tracks that could take them, so the model is small and its
optimum is a lower bound. *Named* trains are also given a track. With all named it is exact.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    Objective,
    UnitInterval,
    Var,
    quicksum,
)
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.method.crowding import crowds
from yardplanner.yards.marshalling.method.cuts import Cut
from yardplanner.yards.marshalling.method.problem import Problem
from yardplanner.yards.marshalling.yard import SLACK, Plan


class StartModel:
    """`started[train, start]` is 1 if the train takes that start or an earlier one.

    For its last start that says whether the train is placed. `on[train, start, track]` splits the
    same by track, for named trains.
    """

    def __init__(
        self,
        problem: Problem,
        named: Collection[int],
        left_out: int | None,
        counts_tracks: bool = True,
    ) -> None:
        """Find the least cost with so many trains left out or, with None, the fewest left out."""
        self._problem, self._trains = problem, problem.trains
        self._named = sorted(named)
        self.all_placed = left_out == 0
        self._tracks = problem.usable_tracks(self.all_placed)
        self.impossible = False
        """Whether a rule is broken whatever the variables are."""
        self.pyomo = model = ConcreteModel("starts")
        keys = [(t, s) for t, train in self._trains.items() for s in range(len(train.starts))]
        model.started = Var(
            [key for key in keys if left_out != 0 or key != self._last(key[0])], domain=Binary
        )
        self._started = dict.fromkeys(keys, 1) | dict(model.started.items())
        model.on = Var(
            self._open_tracks(),
            domain=lambda _, t, s, k: Binary if (t, s) == self._last(t) else UnitInterval,
        )
        self._on = dict(model.on.items())
        model.rules = ConstraintList()
        self._starts_are_in_order()
        if counts_tracks:
            self._tracks_suffice()
        self._mixing_tracks_suffice()
        self._named_trains_have_a_track()
        self._a_track_holds_one_train()
        self._pairings_are_kept()
        self._barred_pairings_are_avoided()
        missing = len(self._trains) - quicksum(map(self._placed, self._trains))
        if left_out:
            self._require(missing <= left_out)
        model.goal = Objective(expr=missing if left_out is None else self._car_pull_backs())

    def _last(self, train: int) -> tuple[int, int]:
        return train, len(self._trains[train].starts) - 1

    def _placed(self, train: int) -> Any:
        return self._started[self._last(train)]

    def _on_track(self, train: int, track: int) -> Any:
        return self._on.get((*self._last(train), track), 0)

    def _require(self, rule: Any) -> None:
        if rule is False:
            self.impossible = True
        elif rule is not True:
            self.pyomo.rules.add(rule)

    def _open_tracks(self) -> list[tuple[int, int, int]]:
        return [
            (train, index, track)
            for train in self._named
            for track in sorted(self._tracks[train])
            for index in range(len(self._trains[train].starts))
            if self._problem.is_open(train, index, track)
        ]

    def _starts_are_in_order(self) -> None:
        """started[train, s - 1] ≤ started[train, s], and the same on each track."""
        families: list[dict[Any, Any]] = [self._started, self._on]
        for variables in families:
            for (train, start, *track), later in variables.items():
                earlier = variables.get((train, start - 1, *track))
                if earlier is not None and not isinstance(later, int):
                    self._require(earlier <= later)

    def _tracks_suffice(self) -> None:
        """At each moment, in each pool: Σ trains confined to it and started ≤ its open tracks."""
        yard = self._problem.forming.yard
        lengths = {track: yard.tracks[track].length for track in yard.formation_tracks}
        pools = {frozenset(t for t in lengths if lengths[t] >= least) for least in lengths.values()}
        by_size = sorted(
            {*pools, *self._tracks.values()}, key=lambda pool: (len(pool), sorted(pool))
        )
        named = set(self._named)
        for moment in self._problem.moments:
            for room, crowd in crowds(moment, self._tracks, by_size):
                terms = []
                for train, start in crowd:
                    if not moment.closed or self._trains[train].held_from is None:
                        terms.append(self._started[train, start])
                    elif train in named:  # A locked pairing may wait out a closure on its track.
                        terms += [self._on.get((train, start, track), 0) for track in sorted(room)]
                self._require(quicksum(terms) <= len(room))

    def _mixing_tracks_suffice(self) -> None:
        """In each period: Σ length that the chosen starts leave to be mixed ≤ capacity."""
        terms: dict[int, list[Any]] = defaultdict(list)
        most: dict[int, float] = defaultdict(float)
        for index, train in self._trains.items():
            for period, length in train.starts[-1].outcome.load.items():
                most[period] += length
                terms[period] += self._steps(
                    index, [s.outcome.load.get(period, 0) for s in train.starts]
                )
        for period, capacity in enumerate(self._problem.forming.capacities):
            if most[period] > capacity + SLACK:
                self._require(quicksum(terms[period]) <= capacity + SLACK / 2)

    def _named_trains_have_a_track(self) -> None:
        """Σ over tracks of on[train, s, track] = started[train, s]."""
        for train in self._named:
            for start in range(len(self._trains[train].starts)):
                on = (self._on.get((train, start, k), 0) for k in sorted(self._tracks[train]))
                self._require(quicksum(on) == self._started[train, start])

    def _a_track_holds_one_train(self) -> None:
        """When a named train leaves, on each of its tracks: Σ named trains that hold it ≤ 1."""
        named = set(self._named)
        for moment in self._problem.moments:
            holders = [holder for holder in moment.holders if holder[0] in named]
            tracks = {k for train in moment.leaving if train in named for k in self._tracks[train]}
            for track in sorted(tracks):
                on = [self._on[key] for holder in holders if (key := (*holder, track)) in self._on]
                if len(on) > 1:
                    self._require(quicksum(on) <= 1)

    def _pairings_are_kept(self) -> None:
        """Σ followers placed ≤ their leader placed, and a follower on a track ≤ its leader."""
        named, followers = set(self._named), defaultdict(list)
        for index, train in self._trains.items():
            if train.follows is None:
                continue
            followers[train.follows].append(self._placed(index))
            if {index, train.follows} <= named:
                for track in sorted(self._tracks[index]):
                    self._require(
                        self._on_track(index, track) <= self._on_track(train.follows, track)
                    )
        for leader, placed in followers.items():
            self._require(quicksum(placed) <= self._placed(leader))

    def _barred_pairings_are_avoided(self) -> None:
        """On each track: the train + the one it may not follow − Σ trains between them ≤ 1."""
        for train, before in self._problem.locks.pairs(wanted=False):
            involved = self._problem.barred_pairing_trains(train, before)
            if not involved or not set(involved) <= set(self._named):
                continue
            for track in sorted(self._tracks[train]):
                between = (self._on_track(t, track) for t in involved if t not in (train, before))
                leader = 1 if before is None else self._on_track(before, track)
                self._require(self._on_track(train, track) + leader - quicksum(between) <= 1)

    def _car_pull_backs(self) -> Any:
        return quicksum(
            term
            for index, train in self._trains.items()
            for term in self._steps(index, [start.outcome.cost for start in train.starts])
        )

    def _steps(self, train: int, amounts: list[float]) -> list[Any]:
        """Return terms that sum to the amount of the train's chosen start, or to 0 if unplaced."""
        steps = (now - later for now, later in zip(amounts, [*amounts[1:], 0], strict=True))
        return [step * self._started[train, s] for s, step in enumerate(steps) if abs(step) > 1e-9]

    def aim_at_steadiness(self, current: Plan, change_cost: float) -> None:
        """Minimise car pull-backs + change cost × trains moved, and then the trains moved."""
        stay = quicksum(self._on_track(t, current[t]) for t in self._trains if t in current)
        weight = (len(self._trains) + 1) * (100 if change_cost % 1 else 1)
        self.pyomo.goal.expr = weight * self._car_pull_backs() - (weight * change_cost + 1) * stay

    def add(self, cuts: Iterable[Cut]) -> None:
        for cut in cuts:
            self._require(quicksum(self._started[key] for key in cut.starts) <= cut.limit)

    def start_from(self, layout: Layout) -> None:
        chosen = {
            train: self._trains[train].start_for(layout.opens(train)) for train in layout.plan
        }
        for (train, start), variable in self.pyomo.started.items():
            variable.value = int(chosen.get(train, start + 1) <= start)
        for (train, start, track), variable in self._on.items():
            variable.value = int(layout.plan.get(train) == track and chosen[train] <= start)

    def chosen_starts(self) -> dict[int, int]:
        """Return each placed train's start. One that no rule touches takes its earliest."""
        chosen: dict[int, int] = {}
        for (train, start), started in self._started.items():
            if isinstance(started, int) or started.value != 0:
                chosen.setdefault(train, start)
        return chosen

    def chosen_tracks(self) -> Plan:
        return {t: track for (t, s, track), on in self._on.items() if on.value and on.value > 0.5}
