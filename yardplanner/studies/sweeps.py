"""Solving a scenario for several values of one thing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from yardplanner.planning.result import Result
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CHANGE_COST, NOW
from yardplanner.planning.track_counts import counted_tracks, with_track_count
from yardplanner.studies.trials import Trials
from yardplanner.tables.cells import Number
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.spelling import listed, nearest, plain
from yardplanner.tables.values import BadCell, as_text
from yardplanner.yards import KINDS

TRACKS = "Tracks"
_MOST_VALUES = 100


@dataclass(frozen=True)
class Variable:
    """A setting, the number of tracks, or a factor on a column, which is named Sheet.Column."""

    name: str
    label: str
    usual: tuple[float, ...]
    """Values to begin with."""

    def applied(self, scenario: Scenario, value: float) -> Scenario:
        if self.name in scenario.schema.settings:
            return scenario.with_setting(self.name, value)
        if self.name == TRACKS:
            if value % 1 or not 0 < value <= 1000:
                raise _refusal(
                    f"{value:g} is not a number of tracks", "Use a whole number from 1 to 1,000."
                )
            return with_track_count(scenario, KINDS[scenario.kind], int(value))
        sheet, _, column = self.name.partition(".")
        table, cell = scenario.tables[sheet], scenario.schema.sheets[sheet].column(column).cell
        digits = None if isinstance(cell, Number) and cell.whole else 6
        least = 1 if digits is None and isinstance(cell, Number) and not cell.zero else 0
        numbers = (
            (row, old)
            for row, old in enumerate(table.values(column))
            if isinstance(old, int | float)
        )
        cells = {
            (row, column): cell.read(max(least, round(old * value, digits))) for row, old in numbers
        }
        return scenario.with_table(table.with_cells(cells))


@dataclass(frozen=True)
class Point:
    value: float
    result: Result | None
    problem: str = ""


def variables(scenario: Scenario) -> list[Variable]:
    count = len(counted_tracks(scenario, KINDS[scenario.kind]))
    found = [Variable(TRACKS, "Number of tracks", _around(count))]
    for name, setting in scenario.schema.settings.items():
        if isinstance(setting.cell, Number):
            value = scenario.setting(name)
            found.append(
                Variable(name, name, _around(value if isinstance(value, int | float) else count))
            )
    for sheet in scenario.schema.inputs:
        for column in (c for c in sheet.columns if isinstance(c.cell, Number) and c.cell.is_amount):
            if any(scenario.tables[sheet.name].values(column.name)):
                label = f"Factor on {column.name} in {sheet.name}"
                found.append(
                    Variable(f"{sheet.name}.{column.name}", label, (0.8, 0.9, 1, 1.1, 1.2))
                )
    return found


def _around(value: float) -> tuple[float, ...]:
    step = max(1, round(value / 10))
    return tuple(v for v in (value + step * k for k in range(-2, 3)) if v > 0 or v == value)


def variable_named(scenario: Scenario, name: str) -> Variable:
    known = {variable.name: variable for variable in variables(scenario)}
    for other, variable in known.items():
        if plain(name) in (plain(other), plain(other.partition("(")[0])):
            return variable
    likely = nearest(name, known)
    fix = f'Did you mean "{likely}"?' if likely else f"Use {listed(known, 'or', 30)}."
    raise _refusal(f'"{name}" cannot be varied', fix)


def read_values(text: str) -> list[float]:
    """Read "1, 2, 3" or "0,8; 0,9", or a range with its step, as in "40..60/5"."""
    span, _, step = text.partition("/")
    is_range = ".." in span
    parts = (
        [*span.split(".."), step or "1"] if is_range else text.split(";" if ";" in text else ",")
    )
    numbers = [Number().read(part) for part in parts if part.strip()]
    values = [number for number in numbers if isinstance(number, int | float)]
    if is_range and len(values) == 3 and values[2]:
        steps = range(min(int((values[1] - values[0]) / values[2] + 1e-9) + 1, _MOST_VALUES + 1))
        values = [round(values[0] + index * values[2], 9) for index in steps]
    elif is_range:
        values = []
    for bad in (number for number in numbers if isinstance(number, BadCell)):
        raise _refusal(f'"{as_text(bad).strip()}" {bad.problem}', 'Write "2, 3, 4" or "40..60/5".')
    if not 0 < len(values) <= _MOST_VALUES:
        raise _refusal(
            f'"{text}" is not a list of up to {_MOST_VALUES} numbers',
            'Write "2, 3, 4" or "40..60/5".',
        )
    return values


def _refusal(problem: str, fix: str) -> InputError:
    return InputError([Fault("Sweep", problem, fix)])


def sweep(
    scenario: Scenario, variable: Variable, values: Iterable[float], trials: Trials
) -> Iterator[Point]:
    """Each value is solved afresh, unless the current plan binds a solve."""
    by_plan = {lock.name for lock in scenario.schema.lock_types if lock.bare_means_plan}
    is_frozen = any(lock.type in by_plan and lock.value is None for lock in scenario.locks)
    if not (
        is_frozen
        or scenario.setting(NOW.name)
        or CHANGE_COST.name == variable.name
        or scenario.setting(CHANGE_COST.name)
    ):
        scenario = scenario.with_table(
            *(replace(table, rows=(), origin=None) for table in scenario.plan.values())
        )
    for value in values:
        try:
            yield Point(value, trials.solved(variable.applied(scenario, value)))
        except InputError as error:
            yield Point(value, None, str(error.faults[0]))
