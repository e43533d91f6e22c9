"""Proposing how many tracks to make, where the files list none."""

from collections.abc import Mapping, Sequence

from yardplanner.files.profiles.clues import about, mentions
from yardplanner.files.profiles.profile import SheetSource, TrackCount
from yardplanner.files.profiles.sources import Sort, Source
from yardplanner.planning.kind import YardKind
from yardplanner.tables.cells import Number
from yardplanner.tables.spelling import words_of

_USES = {
    "entry": ("rec", "ent", "arr", "ein"),
    "formation": ("for", "cla", "bowl", "ric", "tri"),
    "mixing": ("mix",),
}
"""How the words for each group of tracks begin."""
_USUAL_TRACKS = {"formation": 20, "mixing": 2, "entry": 6, "": 10}
_USUAL_LENGTH = "750 m"


def track_counts(
    kind: YardKind, sources: Sequence[Source], sheets: Mapping[str, SheetSource]
) -> tuple[TrackCount, ...]:
    """Take them from a table that counts tracks. Else there is at least one for each block."""
    counts: dict[str, int] = {}
    for source in sources:
        numbers = (f for f in source.columns.values() if f.sort is Sort.NUMBER)
        for found in (f for f in numbers if mentions(f.title, [*about("Tracks"), "Track"])):
            for row in source.grid.rows[source.header + 1 :]:
                words = [word for cell in row if isinstance(cell, str) for word in words_of(cell)]
                use = next(
                    (
                        use
                        for use, stems in _USES.items()
                        if any(word.startswith(stems) for word in words)
                    ),
                    None,
                )
                if (
                    use
                    and found.place < len(row)
                    and isinstance(number := Number().read(row[found.place]), int)
                ):
                    counts[use] = counts.get(use, 0) + number
    blocks = [
        len(named.columns[given.columns["Block"]].names)
        for given in sheets.values()
        for named in sources
        if named.grid.name == given.sheet and given.columns.get("Block") in named.columns
    ]
    usual = _USUAL_TRACKS | {"": max([_USUAL_TRACKS[""], *blocks])}
    length = _USUAL_LENGTH * ("Length" in kind.schema.sheets["Tracks"].names)
    return tuple(
        TrackCount(use, str(counts.get(use or "formation", usual[use])), length)
        for use in kind.track_uses or ("",)
    )
