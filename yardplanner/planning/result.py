"""The outcome of a solve or a check, as callers see it."""

from dataclasses import dataclass, field
from typing import Any, Literal

from yardplanner.planning.replanning import Change
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.verdict import Figure, Verdict

Status = Literal["optimal", "feasible", "incomplete", "invalid"]
_UNPROVEN = "It is not proven that this is the most that fits: a longer solve may place more."


@dataclass(frozen=True)
class Proof:
    """What a solve established about its plan."""

    bound: float | None = None
    """No plan that leaves as little unplaced has a lower objective."""
    fewest_unplaced: bool | None = None
    """Whether it is proven that no plan leaves less unplaced; None if there was no solve."""
    seconds: float = 0.0
    cut_short: bool = False
    """Whether the time limit or Stop ended it."""
    ties_settled: bool = True
    """False if a plan with the same objective might still be better by the goals after it."""
    doubt: str = ""
    """What the planner should know is not proven."""
    figures: tuple[Figure, ...] = ()
    """What only a solve can tell, such as a bound for some of the plans."""


@dataclass(frozen=True)
class Result:
    """A scenario with its plan, and what the rule book says of it.

    `scenario`, the properties and `as_dict` are public; the other fields may change.
    """

    scenario: Scenario
    verdict: Verdict = field(repr=False)
    proof: Proof = Proof()
    changed: tuple[Change, ...] = field(default=(), repr=False, compare=False)

    @property
    def status(self) -> Status:
        if self.verdict.violations:
            return "invalid"
        if self.verdict.unplaced:
            return "incomplete"
        proven = self.bound is not None and self.objective <= self.bound + 1e-6
        return "optimal" if proven and self.proof.ties_settled else "feasible"

    @property
    def objective(self) -> float:
        return self.verdict.objective.value

    @property
    def bound(self) -> float | None:
        return self.proof.bound

    @property
    def seconds(self) -> float:
        return self.proof.seconds

    @property
    def figures(self) -> dict[str, float]:
        return {figure.key: figure.value for figure in shown_figures(self)}

    @property
    def violations(self) -> list[dict[str, str]]:
        return [
            {"subject": v.subject.name, "reason": v.reason, "rule": v.rule}
            for v in self.verdict.violations
        ]

    @property
    def unplaced(self) -> list[dict[str, str]]:
        return [{"subject": u.subject.name, "reason": u.reason} for u in self.verdict.unplaced]

    @property
    def shortages(self) -> list[str]:
        is_open = bool(self.verdict.unplaced) and self.proof.fewest_unplaced is False
        return list(filter(None, (_UNPROVEN * is_open, self.proof.doubt, *self.verdict.shortages)))

    @property
    def changes(self) -> list[dict[str, Any]]:
        """What a solve changed in the plan that it was given."""
        return [
            {"subject": c.name, "before": c.before, "after": c.after, "cost": c.cost}
            for c in self.changed
        ]

    @property
    def warnings(self) -> list[str]:
        return list(self.verdict.warnings)

    def as_dict(self) -> dict[str, Any]:
        """Return the object that `--json` prints."""
        return {
            "kind": self.scenario.kind,
            "status": self.status,
            "objective": self.objective,
            "bound": self.bound,
            "seconds": round(self.seconds, 3),
            "figures": self.figures,
            "violations": self.violations,
            "unplaced": self.unplaced,
            "changes": self.changes,
            "shortages": self.shortages,
            "warnings": self.warnings,
        }


def shown_figures(result: Result) -> tuple[Figure, ...]:
    figures = (*result.verdict.figures, *result.proof.figures)
    return tuple({figure.key: figure for figure in figures}.values())
