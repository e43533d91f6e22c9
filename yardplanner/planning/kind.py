"""The one interface through which the rest of the product knows a kind of yard."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

from yardplanner.planning.assessment import Assessment
from yardplanner.planning.clock import DAY, to_seconds
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Schema
from yardplanner.planning.validation import input_warnings, schema_faults
from yardplanner.tables.columns import Column
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.spelling import counted
from yardplanner.tables.table import Record


@dataclass(frozen=True)
class Sample:
    file: str
    """Its name in sample_data."""
    title: str
    note: str
    size: int
    seed: int


@dataclass(frozen=True)
class SolveStep:
    """A part of a solve that the planner can run alone."""

    name: str
    title: str
    note: str
    shows_pairings: bool = False


class Run(NamedTuple):
    """When a train runs. Two of one name whose runs overlap are the same train."""

    start: float
    end: float
    label: str
    """What tells it from other runs of its name."""


class YardKind(ABC):
    title: str
    summary: str
    schema: Schema
    samples: tuple[Sample, ...]
    solver: str
    """The module with `solve(scenario, job)`. Only named here, since it imports Pyomo."""
    steps: tuple[SolveStep, ...] = ()
    family = ""
    """Kinds of one family share their tables, so that a scenario can be planned as either."""
    train_sheets: tuple[str, ...] = ("Inbound", "Outbound")
    """Those in which each train has a name of its own."""
    track_uses: tuple[str, ...] = ()
    """If the tracks have several uses: those that matter, and first the one that is short."""
    has_pairings = False
    """Whether `Assessment.pairings` has a picture."""
    analysis_title = ""
    """The title of the tab for `Assessment.analysis`, if the kind has one."""

    @property
    def name(self) -> str:
        return self.schema.kind

    def faults(self, scenario: Scenario) -> list[Fault]:
        """Find every fault in the input, in the order of sheets and rows."""
        order = list(self.schema.sheets)
        faults = list(schema_faults(scenario))
        headings = {(fault.sheet, fault.column) for fault in faults if fault.row is None}
        faults += [f for f in self._faults(scenario) if (f.sheet, f.column) not in headings]
        if all(self.schema.is_plan(fault.sheet) for fault in faults):
            faults += self._derived_faults(scenario)
        return sorted(faults, key=lambda f: (order.index(f.sheet), -1 if f.row is None else f.row))

    def assess(self, scenario: Scenario) -> Assessment:
        """Replay the scenario's plan, proposing what the planner left open. Raises InputError."""
        if faults := self.faults(scenario):
            raise InputError(faults)
        assessment = self._assess(scenario)
        warnings = (*input_warnings(scenario), *assessment.verdict.warnings)
        assessment.verdict = replace(assessment.verdict, warnings=warnings)
        return assessment

    def can_solve(self, scenario: Scenario, faults: Sequence[Fault]) -> bool:
        by_plan = {lock.name for lock in self.schema.lock_types if lock.bare_means_plan}
        if faults and any(lock.type in by_plan and lock.value is None for lock in scenario.locks):
            return False
        return all(self.schema.is_plan(fault.sheet) for fault in faults)

    def solvable(self, scenario: Scenario) -> Scenario:
        """Return the scenario to solve, or raise InputError.

        Faulty plan rows are dropped: after a train is deleted in Excel, its plan row is only stale.
        """
        faults = self.faults(scenario)
        if not self.can_solve(scenario, faults):
            raise InputError(faults)
        if faults:
            rows = counted(len({(fault.sheet, fault.row) for fault in faults}), "row")
            first = str(replace(faults[0], fix="")).strip()
            note = f"The solve did without {rows} of the old plan. The first: {first}"
            scenario = replace(scenario, notes=(*scenario.notes, note))
        for name, table in scenario.plan.items():
            bad = {fault.row for fault in faults if fault.sheet == name}
            stale = range(len(table.rows)) if None in bad else {r for r in bad if r is not None}
            scenario = scenario.with_table(table.without_rows(stale))
        return scenario

    def rename_uses(self, before: Scenario, after: Scenario) -> Scenario:
        """Carry an edit over to the names that the kind derives, which the schema cannot follow."""
        return after

    def follow_up(self, scenario: Scenario) -> Scenario:
        """Adjust the plan after an edit of the input, in a kind where one edit upsets much."""
        return scenario

    def aligned(self, scenario: Scenario, other: Scenario) -> tuple[Scenario, Scenario]:
        """Make both ready for the other's days to be appended."""
        return scenario, other

    def run_of(self, train: Record) -> Run:
        time = next(value for value in train.values() if isinstance(value, datetime))
        return Run(to_seconds(time), to_seconds(time) + DAY / 2, f"{time:%d}")

    def handed_over(self, scenario: Scenario) -> Scenario:
        """Put into the input what a related kind should take from this kind's plan."""
        return scenario

    def questions(self, scenario: Scenario) -> list[Column]:
        """List what a related kind's scenario, read as one of this kind, leaves open."""
        return []

    def answered(self, scenario: Scenario, answers: Mapping[str, Any]) -> Scenario:
        return scenario

    def _derived_faults(self, scenario: Scenario) -> Iterable[Fault]:
        """Find the faults that show only once the yard can be read."""
        return ()

    @abstractmethod
    def generate(self, size: int, seed: int) -> Scenario:
        """Make up a scenario; the same size and seed give the same one."""

    @abstractmethod
    def _faults(self, scenario: Scenario) -> Iterable[Fault]:
        """Find the faults that the schema alone cannot. Any cell may be empty or bad."""

    @abstractmethod
    def _assess(self, scenario: Scenario) -> Assessment: ...
