"""The main job, from Excel to Excel, by mouse and keys."""

import pytest

from tests.support.planner import train, typing
from yardplanner import load
from yardplanner.planning.schema import Lock
from yardplanner.shipped import SAMPLE_DATA


@pytest.fixture(params=["sample", "real traffic"])
def workbook(request):
    if request.param == "sample":
        return SAMPLE_DATA / "marshalling-small.xlsx"
    return request.getfixturevalue("cases") / "marshalling" / "woippy-week.xlsx"


def order_of(scenario, name):
    return next(row["Standing order"] for row in scenario.rows("Outbound") if row["Train"] == name)


def test_open_edit_lock_solve_undo_save_export_and_open_again(planner, workbook, tmp_path):
    with planner.answering(typing(workbook)):
        planner.click("Open…")
    planner.wait()
    assert "Optimal" in planner.status
    assert planner.document.review.movable == set(map(train, planner.plan))

    # Drag a train to the best of the other tracks in view.
    in_view = {lane.key for _, lane, _ in planner.canvas.view.visible_lanes(pinned=False)}
    moved, track = next(
        (name, other.label)
        for name, home in planner.plan.items()
        for other in planner.document.assessment.alternatives(train(name))
        if not other.effect.barrier and {home, other.label} <= in_view
    )
    planner.hold_train(moved, track)()
    assert planner.plan[moved] == track

    # Lock a pairing.
    link = next(
        link
        for link in planner.canvas.view.timeline.links
        if planner.plan[link.target.name] != track
    )
    planner.select(link.target.name)
    planner.click("Lock pairing")
    locks = [Lock("track", moved, track), Lock("follows", link.target.name, link.source.name)]
    assert planner.scenario.locks == locks

    # Give a train one more block, move cars into it, and put that block first.
    planner.select(moved)
    planner.tab("Blocks")
    with planner.answering(typing("Urgent")):
        planner.click("Add…")
    first, *others, _ = order_of(planner.scenario, moved)
    planner.drag_block(first, "Urgent", cars=True)
    planner.drag_block("Urgent", first)
    assert order_of(planner.scenario, moved) == ("Urgent", first, *others)
    assert "Urgent" in {row["Block"] for row in planner.scenario.rows("Cars")}

    # Solve around all that, then undo and redo the solve.
    planner.select(moved)
    planner.press("Down")
    planner.press("Del")
    edited = planner.scenario
    planner.click("Solve")
    planner.wait()
    solved = planner.scenario
    assert "Optimal" in planner.status
    assert (solved.locks, planner.plan[moved]) == (locks, track)
    planner.press("Ctrl+Z")
    assert planner.scenario == edited != solved
    planner.press("Ctrl+Y")
    assert planner.scenario == solved

    with planner.answering(typing(tmp_path / "week")):
        planner.press("Ctrl+S")
    assert load(tmp_path / "week.yardplan") == solved
    assert not planner.window.isWindowModified()

    with planner.answering(typing(tmp_path / "week.xlsx")):
        planner.click("Export")
    planner.wait()
    with planner.answering(typing(tmp_path / "week.xlsx")):
        planner.press("Ctrl+O")
    planner.wait()
    assert planner.window.windowTitle().startswith("week.xlsx")
    assert planner.scenario == solved
    assert planner.scenario is not solved
