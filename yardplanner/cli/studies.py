"""The commands that take several solves, or several plans."""

import argparse
import json
import sys
from itertools import islice

from yardplanner.cli import console
from yardplanner.cli.files import load
from yardplanner.files.loading import load_scenario
from yardplanner.planning.result import Result
from yardplanner.planning.variants import side_by_side
from yardplanner.planning.verdict import number_text
from yardplanner.solving.job import Options
from yardplanner.studies import sweeps
from yardplanner.studies.clashes import clashing_locks
from yardplanner.studies.remedies import problems, remedies
from yardplanner.studies.trials import Trials
from yardplanner.yards import KINDS

_MOST_SUBJECTS = 5


def explain(options: argparse.Namespace) -> int:
    scenario, trials = load(options), Trials(Options(solver=options.solver))
    assessment = KINDS[scenario.kind].assess(
        scenario if scenario.has_plan else trials.placed(scenario).scenario
    )
    reasons, tried = dict(problems(assessment.verdict)), dict[str, Result]()
    clash = [
        scenario.schema.lock_phrase(k)
        for k in (clashing_locks(assessment.scenario, trials) if reasons else ())
    ]
    found = [
        (
            subject.name,
            reason,
            [(r.label, r.objective) for r in remedies(assessment, subject, trials, tried)],
        )
        for subject, reason in islice(reasons.items(), _MOST_SUBJECTS)
    ]
    if options.json:
        entries = [
            {
                "subject": name,
                "reason": reason,
                "remedies": [{"remedy": label, "objective": o} for label, o in some],
            }
            for name, reason, some in found
        ]
        print(json.dumps({"clashing_locks": clash, "problems": entries}))
        return int(bool(reasons))
    if clash:
        print("These locks cannot all be kept:", *(f"  {phrase}" for phrase in clash), "", sep="\n")
    label = assessment.verdict.objective.label.lower()
    for _, reason, some in found:
        lines = [f"  {text} ({label} {number_text(objective)})" for text, objective in some]
        print(reason, *lines or ["  No single remedy was found."], sep="\n")
    if len(reasons) > len(found) or not reasons:
        print(
            f"There are {len(reasons) - len(found):,} more."
            if reasons
            else "Nothing is unplaced or in conflict."
        )
    return int(bool(reasons))


def sweep(options: argparse.Namespace) -> int:
    scenario = load(options)
    KINDS[scenario.kind].solvable(scenario)
    variable, points = sweeps.variable_named(scenario, options.vary), []
    values = sweeps.read_values(options.values) if options.values else variable.usual
    for point in sweeps.sweep(
        scenario, variable, values, Trials(Options(options.time_limit, options.solver))
    ):
        outcome = (
            f"{point.result.status}, {point.result.verdict.objective.text}"
            if point.result
            else point.problem
        )
        print(f"{variable.label} {point.value:g}: {outcome}", file=sys.stderr)
        points.append(point)
    if options.json:
        entries = [
            {"value": p.value} | (p.result.as_dict() if p.result else {"error": p.problem})
            for p in points
        ]
        print(json.dumps({"varied": variable.name, "points": entries}))
    else:
        header, *rows = side_by_side(
            {f"{p.value:g}": p.result.verdict if p.result else None for p in points}
        )
        console.print_table([[variable.label, *header[1:]], *rows])
    return 0 if any(point.result for point in points) else 2


def compare(options: argparse.Namespace) -> int:
    results = {}
    for path in options.files:
        scenario = load_scenario([path])
        stem = str(path) if path.stem in results else path.stem
        prefix = f"{stem}: " * (len(options.files) > 1)
        for name, each in {
            stem: scenario,
            **{prefix + n: v for n, v in scenario.variants.items()},
        }.items():
            assessment = KINDS[each.kind].assess(each)
            results[name] = Result(assessment.scenario, assessment.verdict)
    if options.json:
        print(json.dumps({name: result.as_dict() for name, result in results.items()}))
    else:
        console.print_table(
            side_by_side(
                {
                    name: result.verdict if result.scenario.has_plan else None
                    for name, result in results.items()
                }
            )
        )
    return 0
