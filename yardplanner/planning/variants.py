"""Named variants of a scenario, and their figures side by side."""

from collections.abc import Mapping
from dataclasses import replace

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.verdict import Verdict

CURRENT = "Current"


def with_variant(scenario: Scenario, name: str, variant: Scenario) -> Scenario:
    return replace(scenario, variants={**scenario.variants, name: replace(variant, variants={})})


def without_variant(scenario: Scenario, name: str) -> Scenario:
    return replace(scenario, variants={n: v for n, v in scenario.variants.items() if n != name})


def opened_variant(scenario: Scenario, name: str) -> Scenario:
    """Make a variant the current scenario. The others stay."""
    return replace(scenario.variants[name], variants=scenario.variants)


def side_by_side(verdicts: Mapping[str, Verdict | None]) -> list[list[str]]:
    """Return a table with its header. None is for a variant with faulty input, or no plan."""
    columns = [
        {figure.label: figure.text for figure in verdict.figures}
        | {"Conflicts": str(len(verdict.violations)), "Unplaced": str(len(verdict.unplaced))}
        if verdict
        else {}
        for verdict in verdicts.values()
    ]
    labels = dict.fromkeys(label for column in columns for label in column)
    return [
        ["", *verdicts],
        *([label, *(column.get(label, "–") for column in columns)] for label in labels),
    ]
