"""Appending days."""

from datetime import datetime, timedelta

import pytest

from tests.support.replanning import LIMIT, planned
from yardplanner import InputError, solve
from yardplanner.planning.appending import appended
from yardplanner.yards import KINDS


def a_week_later(scenario):
    """The same trains under the same names, as next week's workbook has them."""
    for table in scenario.tables.values():
        cells = {
            (r, c): v + timedelta(7)
            for r, row in enumerate(table.records())
            for c, v in row.items()
            if isinstance(v, datetime)
        }
        scenario = scenario.with_table(table.with_cells(cells))
    return scenario


@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
def test_new_days_are_added_once_and_the_plan_stays(kind):
    scenario = planned(kind.name)
    longer, said = appended(kind, scenario, a_week_later(scenario))
    assert (longer.plan, longer.tables["Tracks"]) == (scenario.plan, scenario.tables["Tracks"])
    assert all(len(longer.rows(name)) == 2 * len(scenario.rows(name)) for name in kind.train_sheets)
    rules = {violation["rule"] for violation in solve(longer, time_limit=LIMIT).violations}
    assert ("Renamed" in said, rules - {"formation tracks"}) == (True, set())
    assert appended(kind, longer, a_week_later(scenario))[0] == longer


@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
def test_the_same_days_add_nothing(kind):
    assert appended(kind, planned(kind.name), planned(kind.name))[1].startswith("Added nothing")


def test_another_kind_or_faulty_days_are_refused():
    kind, scenario = KINDS["marshalling"], planned("marshalling")
    with pytest.raises(InputError, match="it is a hump yard"):
        appended(kind, scenario, planned("hump"))
    with pytest.raises(InputError, match=r"Cars!B2.*not in Inbound"):
        appended(
            kind,
            scenario,
            scenario.with_table(scenario.tables["Cars"].with_cells({(0, "Inbound"): "?"})),
        )
