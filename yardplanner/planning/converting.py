"""Taking a scenario from one kind of yard to another that shares its tables."""

from collections.abc import Mapping
from dataclasses import replace

from yardplanner.planning.kind import YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS, SETTINGS, YARD_KIND
from yardplanner.tables.columns import Column
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.grid import Grid, to_table
from yardplanner.tables.habits import Habits
from yardplanner.tables.spelling import counted
from yardplanner.tables.table import Row
from yardplanner.tables.values import BadCell, Value, as_text


def are_related(one: YardKind, other: YardKind) -> bool:
    return one is not other and bool(one.family) and one.family == other.family


class Conversion:
    def __init__(self, scenario: Scenario, source: YardKind, target: YardKind) -> None:
        self._target = target
        self._scenario = _reread(source.handed_over(replace(scenario, notes=())), target)
        self.questions: list[Column] = target.questions(self._scenario)
        """What the other kind needs and the scenario does not say, each with a usual answer."""

    def finished(self, answers: Mapping[str, Value]) -> Scenario:
        """Raises InputError for an answer that is missing or cannot be read."""
        read = {
            question.name: question.cell.read(answers.get(question.name))
            for question in self.questions
        }
        faults = []
        for question in self.questions:
            answer = read[question.name]
            if isinstance(answer, BadCell):
                faults.append(
                    Fault(question.name, f'"{as_text(answer)}" {answer.problem}', answer.fix)
                )
            elif answer is None:
                fix = f'{question.note} Give it, as in --set "{question.name}={question.default}".'
                faults.append(
                    Fault(question.name, f"a {self._target.title.lower()} needs this", fix)
                )
        if faults:
            raise InputError(faults)
        return self._target.answered(self._scenario, read)


def _reread(scenario: Scenario, kind: YardKind) -> Scenario:
    """Read the tables as the other kind's. What it does not know is kept as the user's own."""
    settings = scenario.tables[SETTINGS].updated({YARD_KIND: {"Value": kind.name}})
    inputs = (settings, *(scenario.tables[sheet.name] for sheet in scenario.schema.inputs))
    sheets: dict[str, tuple[Row, ...]] = dict(scenario.own_sheets)
    for table in (table for table in inputs if table.rows):
        used = [
            i
            for i, name in enumerate(table.columns)
            if any(v is not None for v in table.values(name))
        ]
        rows = (table.columns, *table.rows)
        sheets[table.name] = tuple(
            tuple(as_text(row[i]) if isinstance(row[i], tuple) else row[i] for i in used)
            for row in rows
        )
    known = [
        name for name in (SETTINGS, *(sheet.name for sheet in kind.schema.inputs)) if name in sheets
    ]
    tables = {
        name: replace(
            to_table(Grid(name, sheets.pop(name)), kind.schema.sheets[name], Habits()),
            origin=None,
        )
        for name in known
    }
    locks = len(scenario.tables[LOCKS].rows)
    left = [f"The {scenario.kind} plan's locks are left out: {counted(locks, 'lock')}."] * bool(
        locks
    )
    return replace(
        Scenario.of(kind.schema, tables), own_sheets=sheets, notes=(*scenario.notes, *left)
    )
