"""Proposing a profile, from the names of sheets and columns and from what they hold."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from yardplanner.files.profiles.profile import Profile, SheetSource, TrackCount
from yardplanner.files.profiles.sources import Sort, Source, SourceColumn
from yardplanner.planning.kind import YardKind
from yardplanner.tables.cells import Choice, Name, Names, Number, Time, TimeOrDaily
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.headers import find_header
from yardplanner.tables.spelling import plain, words_of
from yardplanner.tables.synonyms import FILLERS, column_synonyms, sheet_synonyms
from yardplanner.tables.units import split_heading
from yardplanner.tables.values import BadCell, Value, as_text
from yardplanner.yards import KINDS

_EVENTS = {
    "Inbound": "Arrival",
    "Arrivals": "Arrival",
    "Outbound": "Departure",
    "Departures": "Departure",
}
_USES = {
    "entry": ("rec", "ent", "arr", "ein"),
    "formation": ("for", "cla", "bowl", "ric", "tri"),
    "mixing": ("mix",),
}
"""How the words for each group of tracks begin."""
_LEAST = 0.7
_USUAL_TRACKS = {"formation": 20, "mixing": 2, "entry": 6, "": 10}
_USUAL_LENGTH = "750 m"


def _mentions(text: str, names: Sequence[str]) -> bool:
    """A short word may have a letter before it, as when a time's heading is HARR."""
    stems = {stem for name in names if len(stem := plain(name)) >= 3}
    words = [word for word in words_of(text) if len(word) >= 3]
    return any(
        word.startswith(stem) or (stem.startswith(word) and len(word) > 3) or word[1:] == stem
        for word in words
        for stem in stems
    )


def _spellings(column: Column) -> list[str]:
    return [column.name, *column.aliases, *column_synonyms(column.name)]


def _about(sheet: str | None) -> list[str]:
    event = _EVENTS.get(sheet or "")
    return [sheet or "", *sheet_synonyms(sheet or ""), *(column_synonyms(event) if event else ())]


class _Fit(NamedTuple):
    score: float
    source: SheetSource


class _Proposer:
    def __init__(self, kind: YardKind, sources: Sequence[Source]) -> None:
        self._kind, self._free = kind, list(sources)
        self._names: dict[str, set[Value]] = {}
        """Those of the rows of each sheet that has been found."""
        self.sheets: dict[str, SheetSource] = {}
        self.score = 0.0
        for sheet in kind.schema.inputs:
            fits = {
                source: fit for source in self._free if (fit := self.fit(sheet, source)).score > 0
            }
            if fits:
                self.take(
                    sheet, best := max(fits, key=lambda source: fits[source].score), fits[best]
                )

    def take(self, sheet: Sheet, source: Source, fit: _Fit) -> None:
        self.sheets[sheet.name], self.score = fit.source, self.score + fit.score
        self._free.remove(source)
        if first := fit.source.columns.get(sheet.names[0]):
            self._names[sheet.name] = source.columns[first].names

    def _likeness(self, sheet: Sheet, column: Column, found: SourceColumn) -> float:
        cell, title = column.cell, split_heading(found.title)[0]
        is_time = found.sort in (Sort.MOMENT, Sort.CLOCK)
        core = "".join(word for word in words_of(title) if word not in FILLERS)
        by_name = max(
            SequenceMatcher(None, core, plain(name)).ratio() for name in _spellings(column)
        )
        score = (
            by_name
            if by_name >= 0.82
            else 0.72 * _mentions(title, _spellings(column)[:1] + column_synonyms(column.name))
        )
        if isinstance(cell, Time):
            return (
                score + 0.75 * (is_time and column in _first_time(sheet))
                if found.sort is not Sort.TEXT and found.sort is not Sort.DATE
                else 0
            )
        if is_time or found.sort is Sort.DATE or not found.cells:
            return 0
        readable = sum(
            not isinstance(cell.read(value), BadCell) for value in found.cells[:50]
        ) / len(found.cells[:50])
        if known := self._names.get(str(column.refers_to)):
            named = {name for value in found.cells for name in _names_in(value, cell)}
            shared = len(named & known) / max(1, len(named))
            return (
                score + 1.5 * shared + 0.5 * _mentions(title, _about(column.refers_to))
                if shared > 0.5
                else score / 2
            )
        if isinstance(cell, Choice):
            return score + 0.8 if readable > 0.8 else score / 2
        if isinstance(cell, Names):
            return score + 0.5 * any("," in as_text(value) for value in found.cells)
        if isinstance(cell, Number):
            is_label = not {"id", "no", "nr", "n"}.isdisjoint(words_of(title)) and len(
                found.names
            ) == len(found.cells)
            return score * (readable > 0.5 and not is_label)
        is_key = column is sheet.columns[0] and column.required and not column.refers_to
        return score + is_key * (
            0.4 * (found.place == 0) + 0.35 * (len(found.names) == len(found.cells))
        )

    def fit(self, sheet: Sheet, source: Source) -> _Fit:
        """The score is 0 unless something besides the shape of the table speaks for it."""
        by_place = {found.place: found for found in source.columns.values()}
        header = find_header(
            [[by_place[p].title if p in by_place else None for p in range(max(by_place) + 1)]],
            sheet,
        )
        scores = {
            (c.name, f.title): self._likeness(sheet, c, f)
            for c in sheet.columns
            if c.name != "Proposed"
            for f in source.columns.values()
        }
        has_clock = any(found.sort is Sort.CLOCK for found in by_place.values())
        for name, place in header.columns.items():
            if name in sheet.names and not (has_clock and by_place[place].sort is Sort.DATE):
                scores[name, by_place[place].title] = (
                    scores.get((name, by_place[place].title), 0) + 1
                )
        columns: dict[str, str] = {}
        for (name, title), score in sorted(scores.items(), key=lambda item: -item[1]):
            if score >= _LEAST and name not in columns and title not in columns.values():
                columns[name] = title
        dates = {
            name: by_place[place].title for name, place in header.dates.items() if name in columns
        }
        dates |= dict(_dates(sheet, source, columns, dates))
        proposal = SheetSource(
            source.grid.name, source.grid.file, columns, dates, usual_defaults(sheet, columns)
        )
        titles = " ".join(columns[c.name] for c in _first_time(sheet) if c.name in columns)
        hints = sum(
            _mentions(text, _about(sheet.name))
            for text in (source.grid.name, source.grid.file, titles)
        )
        links = sum(
            scores[c.name, columns[c.name]] >= 1.2
            for c in sheet.columns
            if c.name in columns and c.refers_to in self._names
        )
        needed = [
            c
            for c in sheet.columns
            if (c.required or c in _first_time(sheet))
            and c.usual is None
            and not _is_numbered(sheet, c)
        ]
        lacking = [
            c for c in needed if c.name not in columns and not (isinstance(c.cell, Time) and titles)
        ]
        is_spelt_out = (
            len(header.columns) >= max(2, len(needed))
            and sheet.required
            and sheet.name not in _EVENTS
        )
        if (
            lacking
            or not (hints or links or is_spelt_out)
            or (
                not sheet.required and not _mentions(source.grid.name, [sheet.name, *sheet.aliases])
            )
        ):
            return _Fit(0, proposal)
        is_daily = any(
            isinstance(sheet.column(n).cell, TimeOrDaily)
            and source.columns[t].sort is Sort.CLOCK
            and n not in dates
            for n, t in columns.items()
        )
        return _Fit(
            sum(min(scores[pair], 1.5) for pair in columns.items()) + hints + links + is_daily,
            proposal,
        )


def _names_in(value: Value, cell: object) -> tuple[Value, ...]:
    read = (cell if isinstance(cell, Names) else Name()).read(value)
    return read if isinstance(read, tuple) else (read,)


def _first_time(sheet: Sheet) -> list[Column]:
    return [column for column in sheet.columns if isinstance(column.cell, Time)][:1]


def _is_numbered(sheet: Sheet, column: Column) -> bool:
    return sheet.numbered != "" and column is sheet.columns[0]


def _dates(
    sheet: Sheet, source: Source, columns: dict[str, str], known: dict[str, str]
) -> Iterator[tuple[str, str]]:
    """Give each time of day and each named train the date that speaks of it, or is nearest."""
    free = [
        f
        for f in source.columns.values()
        if f.sort is Sort.DATE and f.title not in (*columns.values(), *known.values())
    ]
    for column in (c for c in sheet.columns if c.name in columns and c.name not in known):
        own = source.columns[columns[column.name]]
        is_clock = isinstance(column.cell, Time) and own.sort is not Sort.MOMENT
        if free and (is_clock or column.refers_to in _EVENTS):
            words = _about(column.refers_to) if column.refers_to else _spellings(column)
            best = min(
                free,
                key=lambda f: (not _mentions(f.title, words), abs(f.place - own.place), f.place),
            )
            free.remove(best)
            yield column.name, best.title


def usual_defaults(sheet: Sheet, columns: dict[str, str]) -> dict[str, str]:
    return {
        c.name: as_text(c.usual)
        for c in sheet.columns
        if c.required and c.usual is not None and c.name not in columns
    }


def propose(sources: Sequence[Source], kind: YardKind | None = None) -> Profile:
    proposers = {each: _Proposer(each, sources) for each in ([kind] if kind else KINDS.values())}
    kind = max(proposers, key=lambda each: round(proposers[each].score))
    sheets = proposers[kind].sheets
    return Profile(
        kind.name, sheets, () if "Tracks" in sheets else track_counts(kind, sources, sheets)
    )


def propose_sheet(
    profile: Profile, sources: Sequence[Source], sheet: Sheet, source: Source
) -> SheetSource:
    """Propose the columns of a sheet that the planner has chosen."""
    return _Proposer(KINDS[profile.kind], sources).fit(sheet, source).source


def track_counts(
    kind: YardKind, sources: Sequence[Source], sheets: Mapping[str, SheetSource]
) -> tuple[TrackCount, ...]:
    """Take them from a table that counts tracks. Else there is at least one for each block."""
    counts: dict[str, int] = {}
    for source in sources:
        numbers = (f for f in source.columns.values() if f.sort is Sort.NUMBER)
        for found in (f for f in numbers if _mentions(f.title, [*_about("Tracks"), "Track"])):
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
