"""Why each unplaced train has no track, and what the yard is short of."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate

from yardplanner.planning.clock import period, when
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Unplaced
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.layout import Layout, Obstacle, Trial
from yardplanner.yards.marshalling.words import blocker, train_subject
from yardplanner.yards.marshalling.yard import Train


def explain_unplaced(
    scenario: Scenario, layout: Layout
) -> tuple[tuple[Unplaced, ...], tuple[str, ...]]:
    """Return each unplaced train with its reason, and the shortages that those add up to."""
    explainer = _Explainer(scenario, layout)
    trains = [layout.yard.trains[index] for index in layout.unplaced]
    unplaced = tuple(Unplaced(train_subject(train), explainer.reason(train)) for train in trains)
    return unplaced, (*explainer.track_shortages(), *explainer.mixing_shortages())


class _Explainer:
    def __init__(self, scenario: Scenario, layout: Layout) -> None:
        self._scenario, self._layout, self._yard = scenario, layout, layout.yard
        self._crowded_out: list[tuple[int, int, Train]] = []
        self._overflowing: dict[int, list[tuple[float, Train]]] = defaultdict(list)

    def reason(self, train: Train) -> str:
        reason = self._too_long(train) or self._cars_too_late(train)
        if not reason and not self._scenario.has_plan:
            return f"{train.name} is not planned yet."
        return (
            reason
            or self._too_few_pull_backs(train)
            or self._lock_clash(train)
            or self._no_room(train)
        )

    def _fitting(self, train: Train) -> list[int]:
        return [t for t in self._yard.formation_tracks if train.fits(self._yard.tracks[t])]

    def _too_long(self, train: Train) -> str:
        yard = self._yard
        tracks = [yard.tracks[track] for track in yard.formation_tracks]
        longest = max(tracks, key=lambda track: track.length, default=None)
        if longest is None:
            return f"{train.name} cannot be built, since the yard has no formation track."
        if train.fits(longest):
            return ""
        return (
            f"{train.name} is {yard.measure(train.length)}; "
            f"the longest track, {longest.name}, is {yard.measure(longest.length)}."
        )

    def _cars_too_late(self, train: Train) -> str:
        last = train.groups[-1] if train.groups else None
        if last is None or ticks.roll_in(last.roll_in) <= self._layout.forming.deadline(
            train.index
        ):
            return ""
        return (
            f"{train.name} must be complete by {when(train.departure - self._yard.set_up)}, "
            f"but its group {last.name} comes with {last.inbound}, "
            f"which is rolled in at {when(last.roll_in)}."
        )

    def _too_few_pull_backs(self, train: Train) -> str:
        wait = self._layout.forming.unmet_wait(train.index)
        if wait is None:
            return ""
        return (
            f"{train.name} cannot be built in its standing order: the cars for {wait.block} wait "
            f"on the mixing tracks, and need a pull-back {period(wait.since, wait.until)}."
        )

    def _barring(self, train: Train, tracks: Iterable[int]) -> list[set[Lock]]:
        return [set(self._layout.locks.against_track(train.index, track)) for track in tracks]

    def _lock_clash(self, train: Train) -> str:
        """Name the fewest locks that between them bar every track that is long enough."""
        barring = self._barring(train, self._fitting(train))
        if not all(barring):
            return ""
        needed = [
            lock for lock in dict.fromkeys(self._scenario.locks) if any(lock in b for b in barring)
        ]
        for lock in list(needed):
            rest = [other for other in needed if other != lock]
            if all(not locks.isdisjoint(rest) for locks in barring):
                needed = rest
        if all(
            not locks.isdisjoint(needed)
            for locks in self._barring(train, self._yard.formation_tracks)
        ):
            return (
                f"{train.name} is barred from every track by "
                f"{self._scenario.schema.named_locks(needed)}."
            )
        return (
            f"{train.name} is {self._yard.measure(train.length)}, and no track that long "
            f"is left to it by {self._scenario.schema.named_locks(needed)}."
        )

    def _no_room(self, train: Train) -> str:
        layout, yard = self._layout, self._yard
        trials = {track: layout.trial(train.index, track) for track in self._fitting(train)}
        if free := [track for track in trials if trials[track].obstacle is None]:
            best = min(free, key=lambda track: trials[track].change)
            return f"{train.name} has no track yet; {yard.tracks[best].name} is free for it."
        if full := [track for track in trials if trials[track].obstacle is Obstacle.MIXING_FULL]:
            best = min(full, key=lambda track: trials[track].overflow)
            return self._mixing_full(train, best, trials[best])
        if any(d.wanted for d in layout.locks.pairings.get(train.index, ())):
            return self._pairing_fails(train, trials)
        allowed = [track for track in trials if not layout.locks.against_track(train.index, track)]
        if len(allowed) == 1 and layout.locks.on(train.index):
            return self._locked_track_fails(train, allowed[0], trials[allowed[0]])
        return self._tracks_taken(train, trials)

    def _mixing_full(self, train: Train, track: int, trial: Trial) -> str:
        (excess, period), yard = trial.overflow, self._yard
        ends = self._layout.forming.period_ends
        end = ends[period] if period < len(ends) else train.departure
        self._overflowing[end].append((excess, train))
        locks = self._layout.locks.on(train.index)
        choice = f"With {self._scenario.schema.named_locks(locks)}, even" if locks else "Even"
        return (
            f"{train.name} finds no room for the cars that must wait. {choice} on its best track, "
            f"{yard.tracks[track].name}, the mixing tracks would overflow "
            f"by {yard.measure(excess)} just before {when(end)}."
        )

    def mixing_shortages(self) -> Iterator[str]:
        for end, needs in sorted(self._overflowing.items()):
            least = self._yard.measure(min(excess for excess, _ in needs))
            yield (
                f"In this plan the mixing tracks are {least} short just before {when(end)}, "
                f"for {listed(train.name for _, train in needs)}."
            )

    def _pairing_fails(self, train: Train, trials: dict[int, Trial]) -> str:
        layout = self._layout
        leader = next(d.target for d in layout.locks.pairings[train.index] if d.wanted)
        if layout.locks.against_pairing(train.index, leader):
            return self._cannot_keep(train, "they contradict each other", [])
        if leader is None:
            return self._cannot_keep(
                train, "no track that is long enough is free from the start", []
            )
        name, track = self._yard.trains[leader].name, layout.plan.get(leader)
        if leader >= train.index:
            why = f"{name} does not leave before it"
        elif track is None:
            why = f"{name} is unplaced"
        elif layout.locks.against_track(train.index, track):
            why = f"{name} is on {self._yard.tracks[track].name}, which is barred to it"
        elif track not in trials:
            why = f"{name} is on {self._yard.tracks[track].name}, which is too short"
        elif trials[track].before == leader or trials[track].before is None:
            return self._locked_track_fails(train, track, trials[track])
        else:
            between = layout.neighbours(leader, track)[1]
            assert between is not None
            why = f"{self._yard.trains[between].name} comes after {name}"
            return self._cannot_keep(train, why, layout.locks.on(leader) + layout.locks.on(between))
        return self._cannot_keep(train, why, layout.locks.on(leader))

    def _locked_track_fails(self, train: Train, track: int, trial: Trial) -> str:
        layout, others = self._layout, list(trial.locks)
        why = f"{self._yard.tracks[track].name} is barred to it"
        if trial.obstacle is Obstacle.LATE:
            why = f"{blocker(layout, track, trial.before, trial.opens)}, which is too late"
        elif trial.obstacle is Obstacle.DELAYS_NEXT and trial.after is not None:
            why = f"{self._yard.trains[trial.after].name} would get the track too late"
        neighbour = trial.after if trial.obstacle is Obstacle.DELAYS_NEXT else trial.before
        if neighbour is not None:
            others += layout.locks.on(neighbour)
        return self._cannot_keep(train, why, others)

    def _cannot_keep(self, train: Train, why: str, others: list[Lock]) -> str:
        locks = self._scenario.schema.named_locks(self._layout.locks.on(train.index) + others)
        return f"{train.name} cannot be placed with {locks}: {why}."

    def _tracks_taken(self, train: Train, trials: dict[int, Trial]) -> str:
        start = ticks.time_of(self._layout.forming.latest_opens(train.index)[-1])
        self._crowded_out.append((start, train.departure, train))
        reason = (
            f"{train.name} needs a track of {self._yard.measure(train.length)} "
            f"{period(start, train.departure)}, and "
            + (
                "the only one that long is"
                if len(trials) == 1
                else f"all {len(trials)} that long are"
            )
        )
        locks = [lock for t in trials.values() if t.obstacle is Obstacle.LOCKED for lock in t.locks]
        if locks:
            return f"{reason} taken, or barred by {self._scenario.schema.named_locks(locks)}."
        closed = any(
            a < train.departure and start < b
            for t in trials
            for a, b in self._yard.tracks[t].closures
        )
        return f"{reason} taken{' or closed' if closed else ''}."

    def track_shortages(self) -> Iterator[str]:
        """Join the times of the trains that found every track taken into periods of shortage."""
        spells: list[list[tuple[int, int, Train]]] = []
        for need in sorted(self._crowded_out, key=lambda need: need[:2]):
            if spells and need[0] < max(end for _, end, _ in spells[-1]):
                spells[-1].append(need)
            else:
                spells.append([need])
        for spell in spells:
            edges = sorted(edge for start, end, _ in spell for edge in ((start, 1), (end, -1)))
            tracks = max(1, *accumulate(change for _, change in edges))
            longest = self._yard.measure(max(train.length for _, _, train in spell))
            yield (
                f"In this plan the bowl is {counted(tracks, 'formation track')} short "
                f"{period(edges[0][0], edges[-1][0])}, for {listed(t.name for _, _, t in spell)} "
                f"({'up to ' if len(spell) > 1 else ''}{longest})."
            )
