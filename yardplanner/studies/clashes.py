"""Finding a smallest set of locks that cannot all be kept."""

import math
from collections.abc import Callable
from functools import cache
from itertools import combinations

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.studies.trials import Trials
from yardplanner.yards import KINDS

_MOST_SMALLER_SETS = 40


def likely_first(scenario: Scenario, reasons: str) -> list[Lock]:
    """Order the locks: those that the reasons quote, those on what they name, then the newest."""
    locks = list(dict.fromkeys(reversed(scenario.locks)))
    return sorted(
        locks,
        key=lambda k: (scenario.schema.lock_phrase(k) not in reasons, k.subject not in reasons),
    )


def clashing_locks(scenario: Scenario, trials: Trials) -> list[Lock]:
    """Return locks that together leave more unplaced than no locks do, if there are such.

    None of the set can be spared. Among a few locks, there is no smaller set either.
    """
    reasons = " ".join(
        unplaced.reason for unplaced in KINDS[scenario.kind].assess(scenario).verdict.unplaced
    )
    locks = likely_first(scenario, reasons)

    @cache
    def trouble(kept: frozenset[Lock]) -> int:
        result = trials.placed(
            scenario.without_locks(*(lock for lock in locks if lock not in kept))
        )
        return len(result.unplaced) + len(result.violations)

    def clash(kept: list[Lock]) -> bool:
        return trouble(frozenset(kept)) > trouble(frozenset())

    if not locks or not clash(locks):
        return []
    found = _needed([], locks, clash)
    sizes = range(1, len(found))
    if sum(math.comb(len(locks), size) for size in sizes) <= _MOST_SMALLER_SETS:
        smaller = (list(some) for size in sizes for some in combinations(locks, size))
        found = next(filter(clash, smaller), found)
    return sorted(found, key=scenario.locks.index)


def _needed(
    given: list[Lock], others: list[Lock], clash: Callable[[list[Lock]], bool]
) -> list[Lock]:
    """Junker's QuickXplain: halve the locks that, with those given, are known to clash."""
    if len(others) == 1:
        return others
    first, second = others[: len(others) // 2], others[len(others) // 2 :]
    if clash([*given, *first]):
        return _needed(given, first, clash)
    of_second = _needed([*given, *first], second, clash)
    return (
        of_second
        if clash([*given, *of_second])
        else _needed([*given, *of_second], first, clash) + of_second
    )
