"""A scenario with more tracks, or fewer."""

from yardplanner.planning.editing import orphans, remove_rows, unused_name
from yardplanner.planning.kind import YardKind
from yardplanner.planning.scenario import Scenario

_TRACKS = "Tracks"


def counted_tracks(scenario: Scenario, kind: YardKind) -> list[int]:
    """Return the rows of the tracks that the plan shares out."""
    rows = enumerate(scenario.rows(_TRACKS))
    return [row for row, track in rows if not kind.track_uses or track["Use"] == kind.track_uses[0]]


def with_track_count(scenario: Scenario, kind: YardKind, count: int) -> Scenario:
    """New tracks are like the longest. The last go first, unless something stands on them."""
    rows = counted_tracks(scenario, kind)
    if count < len(rows):
        free = [row for row in rows if not orphans(scenario, _TRACKS, [row])]
        is_kept = len(rows) - len(free)
        return remove_rows(scenario, _TRACKS, free[max(0, count - is_kept) :])
    tracks = scenario.rows(_TRACKS)
    like = max(
        (tracks[row] for row in reversed(rows)), key=lambda t: t.get("Length") or 0, default=None
    )
    for _ in range(count - len(rows)) if like else ():
        assert like is not None
        name = unused_name(scenario.tables[_TRACKS], like["Track"])
        for sheet in scenario.schema.inputs:
            if sheet.name == _TRACKS or (len(sheet.key) > 1 and "Track" in sheet.key):
                copies = [
                    row | {"Track": name}
                    for row in scenario.rows(sheet.name)
                    if row["Track"] == like["Track"]
                ]
                scenario = scenario.with_table(scenario.tables[sheet.name].with_records(copies))
    return scenario
