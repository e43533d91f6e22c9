"""The pull-outs booked so far. Every car in the bowl has one that is sure to take it."""

from copy import copy

from yardplanner.planning.clock import MINUTE
from yardplanner.yards.hump.method.engines import Engines
from yardplanner.yards.hump.yard import NEVER, NONE, Yard


class Bookings:
    """A *cut* is the cars that one pull-out takes. It is booked as late as it can be, and moved
    earlier once it is complete. A cut with no track yet only keeps a time free for cars to come.

    Cuts are indices into parallel lists, so that a search can copy the whole state cheaply.
    """

    def __init__(self, yard: Yard, ends: list[int]) -> None:
        self._yard, self._step = yard, yard.pull_time
        self._ends = ends
        self._opens = [max(d.time - yard.window, yard.start) for d in yard.departures]
        self.now = -NEVER
        self.engines = Engines(yard.engines, yard.pull_time)
        self.departure: list[int] = []
        self.low: list[int] = []
        self.high: list[int] = []
        """The first and last of its blocks, by place in the standing order."""
        self.track: list[int] = []
        self.pull: list[int] = []
        self.ready: list[int] = []
        self.latest: list[int] = []
        self.length: list[float] = []
        self.ahead: list[int] = []
        self.behind: list[int] = []
        self.first_block: list[int] = []
        self.last_block: list[int] = []
        self.runs: list[int] = []
        """How many blocks it has."""
        self.of_departure: list[tuple[int, ...]] = [()] * len(yard.departures)
        self.tail = [NONE] * len(yard.tracks)
        self.front = [NONE] * len(yard.tracks)
        """The first cut on each track that has not been pulled."""
        self.used = [0.0] * len(yard.tracks)

    def copy(self) -> "Bookings":
        twin = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list) and not name.startswith("_"):
                setattr(twin, name, value[:])
        twin.engines = copy(self.engines)
        twin.engines.starts = self.engines.starts[:]
        return twin

    def new(self, departure: int, rank: int, pull: int) -> int:
        """Add a cut with no track. With no departure its cars stay, and `rank` is their block."""
        block = rank if departure == NONE else self._yard.departures[departure].blocks[rank]
        for lists, value in (
            ((self.departure,), departure),
            ((self.low, self.high), rank),
            ((self.first_block, self.last_block), block),
            ((self.track, self.ahead, self.behind), NONE),
            ((self.pull,), pull),
            ((self.ready,), -NEVER),
            ((self.latest,), NEVER),
            ((self.runs,), 1),
        ):
            for values in lists:
                values.append(value)
        self.length.append(0.0)
        cut = len(self.pull) - 1
        if departure != NONE:
            self.engines.book(pull)
            cuts = self.of_departure[departure]
            place = sum(self.low[other] < rank or self.high[other] <= rank for other in cuts)
            self.of_departure[departure] = (*cuts[:place], cut, *cuts[place:])
        return cut

    def drop(self, cut: int) -> None:
        departure = self.departure[cut]
        self.engines.cancel(self.pull[cut])
        self.of_departure[departure] = tuple(c for c in self.of_departure[departure] if c != cut)

    def attach(self, cut: int, track: int) -> None:
        self.track[cut], self.ahead[cut] = track, self.tail[track]
        if self.tail[track] != NONE:
            self.behind[self.tail[track]] = cut
        self.tail[track] = cut
        if self.front[track] == NONE:
            self.front[track] = cut

    def add(self, cut: int, length: float, ready: int) -> None:
        self.length[cut] += length
        self.used[self.track[cut]] += length
        self.ready[cut] = ready

    def stay(self, track: int, block: int) -> int:
        """Return the cut for a car that is never pulled."""
        cut = self.tail[track]
        if cut == NONE or self.departure[cut] != NONE or self.last_block[cut] != block:
            self.attach(cut := self.new(NONE, block, NEVER), track)
        return cut

    def restore(self, departure: int, rank: int, track: int, pull: int) -> int:
        """Return the cut for a block that a sound plan has at the tail of a track."""
        cut = self.tail[track]
        if cut != NONE and self.pull[cut] == pull:
            self._grow(cut, rank)
        else:
            self.attach(cut := self.new(departure, rank, pull), track)
        self.of_departure[departure] = tuple(
            sorted(self.of_departure[departure], key=self.pull.__getitem__)
        )
        return cut

    def _grow(self, cut: int, rank: int) -> None:
        self.high[cut], self.last_block[cut] = (
            rank,
            self._yard.departures[self.departure[cut]].blocks[rank],
        )
        self.runs[cut] += 1

    def lines(self) -> int:
        """Count the lines in the bowl. `room` must have been asked of every track."""
        count = 0
        for cut in self.front:
            block = NONE
            while cut != NONE:
                count += self.runs[cut] - (self.first_block[cut] == block)
                block, cut = self.last_block[cut], self.behind[cut]
        return count

    def room(self, track: int) -> float:
        """Return the free length on a track now."""
        cut = self.front[track]
        while cut != NONE and self.pull[cut] <= self.now:
            self.used[track] -= self.length[cut]
            self.latest[cut] = self.pull[cut]  # Others may now count on its room.
            cut = self.front[track] = self.behind[cut]
        return self._yard.tracks[track].length - self.used[track]

    def open(self, departure: int, rank: int, track: int, ready: int, latest: int) -> int:
        """Start a cut at the tail of a track, if all the departure's pull-outs then still fit."""
        cuts = self.of_departure[departure]
        is_behind_later_block = self.tail[track] in cuts and self.high[self.tail[track]] > rank
        if is_behind_later_block or any(self.low[c] < rank < self.high[c] for c in cuts):
            return NONE
        spare = next((c for c in cuts if self.track[c] == NONE and self.low[c] == rank), NONE)
        cut = self.new(departure, rank, NEVER) if spare == NONE else spare
        self.ready[cut], self.latest[cut], self.ahead[cut] = ready, latest, self.tail[track]
        fits = self._earliest(cut) <= self.pull[cut] <= latest and spare != NONE
        if fits or self.repack(departure, cut):
            self.attach(cut, track)
            return cut
        self.ready[cut], self.latest[cut], self.ahead[cut] = -NEVER, NEVER, NONE
        if spare == NONE:
            self.drop(cut)
        return NONE

    def can_extend(self, cut: int, departure: int, rank: int) -> bool:
        """Say whether cars of a later block could ride behind this cut in the same pull-out."""
        if (
            cut == NONE
            or self.departure[cut] != departure
            or self.high[cut] >= rank
            or self.pull[cut] <= self.now
        ):
            return False
        cuts = self.of_departure[departure]
        return all(self.low[other] >= rank for other in cuts[cuts.index(cut) + 1 :])

    def extend(self, cut: int, rank: int, ready: int, latest: int) -> bool:
        departure, before = self.departure[cut], (self.ready[cut], self.latest[cut])
        self.ready[cut], self.latest[cut] = ready, latest
        spare = next(
            (
                c
                for c in self.of_departure[departure]
                if self.track[c] == NONE and self.low[c] == rank
            ),
            NONE,
        )
        if spare != NONE:
            self.drop(spare)
        if self.repack(departure):
            self._grow(cut, rank)
            return True
        self.ready[cut], self.latest[cut] = before
        if spare != NONE:
            self.new(departure, rank, self.pull[spare])
        return False

    def _earliest(self, cut: int) -> int:
        earliest, ahead = max(self.ready[cut], self._opens[self.departure[cut]]), self.ahead[cut]
        return earliest if ahead == NONE else max(earliest, self.pull[ahead] + self._step)

    def repack(self, departure: int, needed: int = NONE) -> bool:
        """Book the departure's cuts again, each as late as it can be; or change nothing."""
        cuts, pull, step, engines = (
            self.of_departure[departure],
            self.pull,
            self._step,
            self.engines,
        )
        for cut in cuts:
            engines.cancel(pull[cut])
        starts, start, fits = dict[int, int](), self._ends[departure], True
        for cut in reversed(cuts):
            behind = self.behind[cut]
            latest = min(
                start - step, self.latest[cut], pull[cut] if pull[cut] <= self.now else NEVER
            )
            latest = engines.latest(
                latest if behind == NONE else min(latest, starts.get(behind, pull[behind]) - step)
            )
            is_real = self.track[cut] != NONE or cut == needed
            ahead_stays = self.ahead[cut] not in cuts
            if latest >= (
                self._earliest(cut) if ahead_stays else max(self.ready[cut], self._opens[departure])
            ):
                start = starts[cut] = latest
            elif is_real:
                fits = False
                break
        if fits:
            self.of_departure[departure] = cuts = tuple(cut for cut in cuts if cut in starts)
            for cut in cuts:
                pull[cut] = starts[cut]
        for cut in cuts:
            engines.book(pull[cut])
        return fits

    def advance(self, departure: int, until_rank: int) -> None:
        """Pull early all that is complete: the blocks before this one, and its sealed cuts."""
        start, cuts = -NEVER, self.of_departure[departure]
        for cut, following in zip(cuts, (*cuts[1:], NONE), strict=False):
            sealed = (
                following != NONE
                and self.track[following] != NONE
                and self.high[following] <= until_rank
            )
            if self.track[cut] == NONE or not (self.high[cut] < until_rank or sealed):
                break
            earliest = max(start, -(-self._earliest(cut) // MINUTE) * MINUTE)
            if earliest < self.pull[cut]:
                self.engines.cancel(self.pull[cut])
                self.pull[cut] = min(self.pull[cut], self.engines.earliest(earliest))
                self.engines.book(self.pull[cut])
            self.latest[cut] = self.pull[cut]
            start = self.pull[cut] + self._step

    def finish(self, departure: int) -> int | None:
        """No more cars come: pull everything early, and return the start of the last pull-out."""
        for cut in self.of_departure[departure]:
            if self.track[cut] == NONE:
                self.drop(cut)
        self.advance(departure, NEVER)
        cuts = self.of_departure[departure]
        return self.pull[cuts[-1]] if cuts else None
