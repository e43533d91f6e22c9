"""Each re-shunting rule, with a plan that breaks it."""

import pytest

from tests.support.reshunting import yard
from yardplanner import InputError, check, load

TRAINS = {"a": 0, "b": 60}, {"x": 100, "y": 200, "z": 300}, "ax ay az by"
DIRECT = {"a": 10, "b": 70}
TWICE = {"plan": DIRECT | {"T": (40, 100)}, "via": {"az": "T"}}


def broken(**changes):
    return [
        (v["rule"], v["reason"])
        for v in check(yard(*TRAINS, **{"bowl": 3} | TWICE | changes)).violations
    ]


def test_the_figures_of_a_sound_plan():
    result = check(
        yard(*TRAINS, bowl=2, plan=DIRECT | {"T": (40, 100)}, via={"ay": "T", "az": "T"})
    )
    assert (result.status, result.objective) == ("feasible", 2)
    keys = (
        "peak_tracks",
        "peak_tracks_without_temporary_trains",
        "temporary_trains",
        "peak_entry_tracks",
    )
    assert [result.figures[key] for key in keys] == [2, 3, 1, 2]
    assert check(result.scenario.with_setting("Goal", "fewest tracks")).objective == 2


@pytest.mark.parametrize(
    ("changes", "rule", "reason"),
    [
        (
            {"plan": {"a": 9, "b": 70, "T": (40, 100)}},
            "preparation",
            "a rolls in at Mon 1 Mar 00:09, but is ready only at Mon 1 Mar 00:10.",
        ),
        (
            {"plan": DIRECT | {"T": (40, 79)}},
            "hump",
            "T rolls in at Mon 1 Mar 01:19, but b holds the hump until 01:20.",
        ),
        (
            {"plan": {"a": 10, "b": 181, "T": (40, 100)}},
            "set-up",
            "b is humped by Mon 1 Mar 03:11, which is 1 min too late for y",
        ),
        (
            {"plan": DIRECT | {"T": (40, 281)}},
            "set-up",
            "T is humped by Mon 1 Mar 04:51, which is 1 min too late for z",
        ),
        (
            {"plan": DIRECT | {"T": (39, 100)}},
            "pull",
            "T is pulled at Mon 1 Mar 00:39, but a, which brings cars",
        ),
        (
            {"plan": DIRECT | {"T": (91, 100)}},
            "transfer",
            "T rolls in at Mon 1 Mar 01:40, but is not back at the hump",
        ),
        (
            {"settings": {"Temporary train size (cars)": 0}},
            "train size",
            "T has 1 car, and the limit is 0.",
        ),
        (
            {"settings": {"Temporary trains": 0}},
            "temporary trains",
            "The plan has 1 temporary train, and the setting allows 0.",
        ),
        (
            {"entry": 1},
            "entry tracks",
            "The entry group lacks 1 track from Mon 1 Mar 01:00 to 01:20: 2 in use, of 1 open.",
        ),
        (
            {"bowl": 2},
            "formation tracks",
            "The bowl lacks 1 track from Mon 1 Mar 00:10 to 00:40: 3 in use, of 2 open.",
        ),
        (
            {"closures": [("F1", 20, 30)]},
            "formation tracks",
            "from Mon 1 Mar 00:20 to 00:30: 3 in use, of 2 open.",
        ),
        ({"closures": [("hump", 75, 85)]}, "closure", "b is humped while the hump is closed"),
    ],
)
def test_a_broken_rule_is_named_with_its_time(changes, rule, reason):
    ((found, text),) = broken(**changes)
    assert (found, reason in text) == (rule, True), text


def test_temporary_trains_under_way_together_are_counted():
    two = {"plan": DIRECT | {"T": (40, 100), "U": (40, 120)}, "via": {"az": "T", "ay": "U"}}
    assert [rule for rule, _ in broken(**two)] == ["at once"]
    assert broken(**two, settings={"Temporary trains at once": 2}) == []


def test_humping_is_rounded_up_to_whole_minutes():
    def rules(second):
        trains = {"a": 0, "b": 0}, {"x": 99}, "ax3 bx"
        return check(
            yard(*trains, plan={"a": 10, "b": second}, settings={"Hump rate (cars/h)": 120})
        ).violations

    assert (len(rules(11)), rules(12)) == (1, [])


@pytest.mark.parametrize(
    ("lock", "is_kept"),
    [
        (("roll-in", "a", 10), True),
        (("roll-in", "T", 90), False),
        (("pulled", "T", 40), True),
        (("pulled", "T", 50), False),
        (("follows", "T", "b"), True),
        (("follows", "T", "a"), False),
        (("follows", "a"), True),
        (("follows", "b"), False),
        (("direct", "ay"), True),
        (("direct", "az"), False),
        (("via", "az", "T"), True),
        (("via", "ay", "T"), False),
    ],
)
def test_a_plan_against_a_lock_is_invalid(lock, is_kept):
    assert [rule for rule, _ in broken(locks=[lock])] == ["lock"] * (not is_kept)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"plan": {"q": 10}}, 'Plan!A2 (Train): "q" is not in Inbound'),
        ({"plan": {"a": (5, 10)}}, "is given for the inbound train a"),
        ({"via": {"az": "U"}}, 'Routes!B2 (Via): "U" is not a temporary train in Plan'),
        ({"locks": [("via", "az", "b")]}, '"b" is an inbound train'),
        ({"locks": [("roll-in", "q", 5)]}, '"q" is in neither Inbound nor Plan'),
        ({"closures": [("F9", 1, 2)]}, '"F9" is not in Tracks'),
    ],
)
def test_bad_input_is_named_by_its_cell(changes, message):
    with pytest.raises(InputError) as raised:
        check(yard(*TRAINS, **changes))
    assert message in str(raised.value)


def test_the_planned_case_has_its_reference_objective(cases):
    result = check(load(cases / "reshunting" / "out-8.planned.xlsx"))
    assert (result.status, result.objective) == ("feasible", 13)
