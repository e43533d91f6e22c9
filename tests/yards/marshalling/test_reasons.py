"""Every unplaced train has a reason in the yard's words."""

from tests.support.marshalling import yard
from yardplanner import check, solve

RIVALS = {"X": (100, "", [(10, "")]), "Y": (110, "", [(20, "")])}


def reason(scenario):
    (entry,) = solve(scenario).unplaced
    return entry["reason"]


def test_too_long():
    scenario = yard({"X": (100, "", [(10, "", 40, 781)])}, [500, 760])
    assert reason(scenario) == "X is 781 m; the longest track, R2, is 760 m."


def test_cars_that_come_too_late():
    assert reason(yard({"X": (100, "", [(80, "")])})) == (
        "X must be complete by Mon 1 Mar 01:10, but its group G1 comes with in80, "
        "which is rolled in at Mon 1 Mar 01:20."
    )


def test_a_standing_order_that_lacks_a_pull_back():
    assert reason(yard({"X": (200, "AB", [(10, "B"), (60, "A")])})) == (
        "X cannot be built in its standing order: the cars for B wait on the mixing tracks, "
        "and need a pull-back from Mon 1 Mar 01:00 to 02:50."
    )


def test_too_few_tracks_says_how_many_and_when():
    result = solve(yard(RIVALS | {"Z": (120, "", [(30, "")])}))
    assert result.shortages == [
        "In this plan the bowl is 2 formation tracks short from Mon 1 Mar 00:20 to 02:00, "
        "for Y and Z (up to 20 m)."
    ]
    assert result.unplaced[0]["reason"] == (
        "Y needs a track of 20 m from Mon 1 Mar 00:20 to 01:50, "
        "and the only one that long is taken."
    )


def test_too_little_mixing_track_says_how_much_and_when():
    trains = {"X": (100, "", [(10, "")]), "Y": (300, "", [(20, "", 5, 90)])}
    result = solve(yard(trains, mixing=60, pull_backs=[150]))
    assert result.shortages == [
        "In this plan the mixing tracks are 30 m short just before Mon 1 Mar 02:30, for Y."
    ]


def test_locks_that_contradict_each_other_are_named_together_and_no_others():
    locks = [("track", "X", "R1"), ("not track", "X", "R3"), ("track", "X", "R2")]
    text = reason(yard(RIVALS, [500] * 3, locks=locks))
    assert text == 'X is barred from every track by the locks "X stays on R1" and "X stays on R2".'


def test_two_trains_locked_to_one_track_name_both_locks():
    text = reason(yard(RIVALS, [500] * 2, locks=[("track", "X", "R1"), ("track", "Y", "R1")]))
    assert '"X stays on R1"' in text
    assert '"Y stays on R1"' in text


def test_a_pairing_against_the_order_of_departure():
    text = reason(yard(RIVALS, [500] * 2, locks=[("follows", "X", "Y")]))
    assert text == 'X cannot be placed with the lock "X follows Y": Y does not leave before it.'


def test_pairings_that_contradict_each_other_say_so():
    trains = RIVALS | {"Z": (400, "", [(300, "")])}
    for other in (("not follows", "Z", "X"), ("follows", "Z", "Y")):
        text = reason(yard(trains, [500] * 2, locks=[("follows", "Z", "X"), other]))
        assert text.endswith("they contradict each other.")


def test_a_solve_that_was_cut_short_does_not_claim_that_the_yard_is_too_small():
    assert "not proven" in solve(yard(RIVALS), time_limit=0).shortages[0]
    assert "not proven" not in solve(yard(RIVALS)).shortages[0]


def test_a_train_taken_off_by_hand_is_told_where_it_could_go():
    (entry,) = check(yard(RIVALS, [500] * 2, plan={"X": "R1", "Y": None})).unplaced
    assert entry["reason"] == "Y has no track yet; R2 is free for it."
