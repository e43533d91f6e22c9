"""A plan that is being changed: it breaks no rule at any moment, and knows its cost."""

from collections.abc import Callable, Iterable

from yardplanner.yards.depot.blocks import Block, Plan
from yardplanner.yards.depot.method.problem import OFF_TRACK, Choice, Option, Problem, option_spot

# Sets of ways, a bit for each.
_ALL = 0b1111
_BACK_OUT = 0b1001
"""In and out by the same side."""
_NOT_IN_BY = (0b1100, 0b0011)
_NOT_OUT_BY = (0b1010, 0b0101)
_NOT_THROUGH_FROM = (0b1101, 0b1011)


class Layout:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.rows: list[dict[Choice, int]] = [{} for _ in problem.yard.tracks]
        """Each track's blocks, with their ways."""
        self.at: dict[Choice, Option] = {}
        self.cost = 0.0
        self._lengths: list[float] = problem.lengths.tolist()

    @classmethod
    def of(cls, problem: Problem, blocks: Iterable[Block], like: Plan) -> "Layout":
        """Park each block as in a plan if that breaks no rule, and the others where they can be."""
        layout, later = cls(problem), []
        choices = problem.choices(blocks)
        choices.sort(key=lambda choice: (-problem.overruled(choice.block), choice.order))
        for choice in choices:
            spot = like.get(choice.block)
            way = 2 * spot.side_in + spot.side_out if spot else 0
            if (
                spot
                and choice.cost(spot) <= choice.off_track
                and layout.open_ways(choice, spot.track) >> way & 1
            ):
                layout.place(choice, (choice.cost(spot), spot.track, way))
            elif problem.overruled(choice.block):
                layout.insert(choice)
            else:
                later.append(choice)
        for choice in sorted(later, key=lambda choice: -choice.length):
            layout.insert(choice)
        return layout

    def plan(self) -> Plan:
        return as_plan(self.at)

    def place(self, choice: Choice, option: Option) -> None:
        self.at[choice] = option
        self.cost += option[0]
        if option[1] != OFF_TRACK:
            self.rows[option[1]][choice] = option[2]

    def lift(self, choice: Choice) -> Option:
        option = self.at.pop(choice)
        self.cost -= option[0]
        if option[1] != OFF_TRACK:
            del self.rows[option[1]][choice]
        return option

    def insert(self, choice: Choice, overlooks: Callable[[], bool] = bool) -> None:
        """Put a block in its cheapest free spot, but for those that are overlooked."""
        known: dict[int, int] = {}
        for option in choice.options:
            track = option[1]
            ways = known.get(track)
            if ways is None:
                ways = known[track] = self.open_ways(choice, track)
            if ways >> option[2] & 1 and not overlooks():
                self.place(choice, option)
                return
        self.place(choice, (choice.off_track, OFF_TRACK, 0))

    def open_ways(self, new: Choice, track: int) -> int:
        """Return the ways by which a block could use a track as it is now."""
        start, end, order = new.start, new.end, new.order
        ways, load, sharing = _ALL, new.length, []
        for old, way in self.rows[track].items():
            if old.end <= start or old.start >= end:
                continue
            sharing.append(old)
            load += old.length
            if old.order < order:
                if old.end < end:
                    ways &= _NOT_IN_BY[way & 1]
                else:
                    ways &= _BACK_OUT if old.end > end else _NOT_THROUGH_FROM[way & 1]
            elif end < old.end or (end == old.end and way in (1, 2)):
                ways &= _NOT_OUT_BY[way >> 1]
            elif end > old.end and way in (1, 2):
                return 0
        room = self._lengths[track]
        return ways if not ways or load <= room or _fit(sharing, room - new.length) else 0


def _fit(blocks: list[Choice], room: float) -> bool:
    """Blocks that all overlap one stay, and each other, are there together during it."""
    for entering in blocks:
        moment, load = entering.start, 0.0
        for other in blocks:
            if other.start <= moment < other.end:
                load += other.length
        if load > room:
            return False
    return True


def as_plan(at: dict[Choice, Option]) -> Plan:
    return {choice.block: option_spot(track, way) for choice, (_, track, way) in at.items()}
