"""The state of a simulation: the bookings, and how far each lot has come."""

from copy import copy

from yardplanner.yards.hump.method.bookings import Bookings
from yardplanner.yards.hump.method.guide import Guide
from yardplanner.yards.hump.yard import NONE, SLACK


class Progress:
    def __init__(self, guide: Guide) -> None:
        self.guide, self.lots, yard = guide, guide.lots, guide.yard
        self.book = Bookings(yard, guide.ends)
        self.seen = [0] * len(self.lots.rank)
        self.open_track = [NONE] * len(self.lots.rank)
        self.tail_lot = [NONE] * len(yard.tracks)
        self.room = [departure.max_length + SLACK for departure in yard.departures]
        for car in guide.locks.car_train:  # Their room is set aside from the start.
            if (target := guide.forecast.targets[car]) != NONE:
                self.room[target] -= guide.lengths[car]
        self.position = 0

    def copy(self) -> "Progress":
        twin = copy(self)
        twin.book = self.book.copy()
        twin.seen, twin.open_track = self.seen[:], self.open_track[:]
        twin.tail_lot, twin.room = self.tail_lot[:], self.room[:]
        return twin

    def note_tail(self, track: int, lot: int, block: int) -> None:
        """The lot's next cars will look here first, unless it only started on a reserved track."""
        self.tail_lot[track] = lot
        if lot != NONE and self.guide.locks.allows(track, block):
            self.open_track[lot] = track

    def to_come(self, lot: int) -> float:
        loads = self.lots.loads[lot]
        return loads[-1] - loads[self.seen[lot]]

    def is_complete(self, lot: int) -> bool:
        return self.seen[lot] == len(self.lots.times[lot])

    def spare_cuts(self, lot: int) -> list[int]:
        book, rank = self.book, self.lots.rank[lot]
        cuts = book.of_departure[self.lots.departure[lot]]
        return [cut for cut in cuts if book.track[cut] == NONE and book.low[cut] == rank]

    def close(self, lot: int) -> None:
        """Its last car is in: give up the pull-outs kept free for it, and pull what can go."""
        if spare := self.spare_cuts(lot):
            for cut in spare:
                self.book.drop(cut)
            self.book.repack(self.lots.departure[lot])
        self.advance(self.lots.departure[lot])

    def advance(self, departure: int) -> None:
        lots = self.lots.of_departure[departure]
        open_ranks = (rank for rank, lot in enumerate(lots) if not self.is_complete(lot))
        self.book.advance(departure, next(open_ranks, len(lots)))
