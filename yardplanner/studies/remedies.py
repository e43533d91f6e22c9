"""What would place something that is unplaced or in conflict. Each remedy is tried and replayed."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from yardplanner.planning.assessment import Assessment, Edit
from yardplanner.planning.result import Result
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CLOSURES
from yardplanner.planning.track_counts import counted_tracks, with_track_count
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.studies.clashes import likely_first
from yardplanner.studies.trials import Trials
from yardplanner.tables.faults import InputError
from yardplanner.tables.values import as_text
from yardplanner.yards import KINDS

_MOST_LOCKS, _MOST_CLOSURES = 6, 3


@dataclass(frozen=True)
class Remedy:
    label: str
    scenario: Scenario
    """With the remedy made, and the plan that shows that it works."""
    objective: float
    problems: int
    """How many are left, for other subjects."""


def problems(verdict: Verdict) -> list[tuple[Subject, str]]:
    return [
        (p.subject, p.reason) for found in (verdict.violations, verdict.unplaced) for p in found
    ]


def remedies(
    assessment: Assessment, subject: Subject, trials: Trials, tried: dict[str, Result] | None = None
) -> Iterator[Remedy]:
    """If a solve alone does it, nothing else is offered. `tried` serves several subjects."""
    before, tried = assessment.verdict, {} if tried is None else tried
    for number, edit in enumerate(_candidates(assessment, subject)):
        try:
            result = tried[edit.label] = tried.get(edit.label) or trials.placed(edit.apply())
        except InputError:
            continue
        left = [other for other, _ in problems(result.verdict)]
        is_sounder = len(result.violations) <= len(before.violations) and len(left) < len(
            problems(before)
        )
        if is_sounder and subject not in left:
            yield Remedy(edit.label, result.scenario, result.objective, len(left))
            if not number:
                return


def _candidates(assessment: Assessment, subject: Subject) -> Iterator[Edit]:
    scenario, kind = assessment.scenario, KINDS[assessment.scenario.kind]
    yield Edit("Solve again", lambda: scenario)
    reasons = " ".join(reason for other, reason in problems(assessment.verdict) if other == subject)
    for lock in likely_first(scenario, reasons)[:_MOST_LOCKS]:
        yield Edit(
            f"Release {scenario.schema.named_locks([lock])}", partial(scenario.without_locks, lock)
        )
    closures = scenario.tables[CLOSURES.name]
    for row in range(len(closures.rows))[: -_MOST_CLOSURES - 1 : -1]:
        track, start, end = map(as_text, closures.rows[row][:3])
        yield Edit(
            f"Keep {track} open from {start} to {end}",
            partial(scenario.with_table, closures.without_rows([row])),
        )
    yield from assessment.replanning.relaxations(subject)
    if count := len(counted_tracks(scenario, kind)):
        has_lengths = "Length" in scenario.tables["Tracks"].columns and any(
            scenario.tables["Tracks"].values("Length")
        )
        yield Edit(
            "Add a track" + " like the longest" * has_lengths,
            partial(with_track_count, scenario, kind, count + 1),
        )
