"""Proposing a profile, from the names of sheets and columns and from what they hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from yardplanner.files.profiles.clues import EVENTS, about, mentions, spellings
from yardplanner.files.profiles.profile import Profile, SheetSource
from yardplanner.files.profiles.sources import Sort, Source, SourceColumn
from yardplanner.files.profiles.tracks import track_counts
from yardplanner.planning.kind import YardKind
from yardplanner.tables.cells import Choice, Name, Names, Number, Time, TimeOrDaily
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.headers import Header, find_header
from yardplanner.tables.spelling import plain, words_of
from yardplanner.tables.synonyms import FILLERS, column_synonyms
from yardplanner.tables.units import split_heading
from yardplanner.tables.values import BadCell, Value, as_text
from yardplanner.yards import KINDS

_LEAST = 0.7
_LACKING = 1.5
Scores = dict[tuple[str, str], float]
"""How well each declared column and each heading go together."""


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
            elif sheet.required and sheet.name != "Tracks":
                self.score -= _LACKING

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
            SequenceMatcher(None, core, plain(name)).ratio() for name in spellings(column)
        )
        score = (
            by_name
            if by_name >= 0.82
            else 0.72 * mentions(title, spellings(column)[:1] + column_synonyms(column.name))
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
                score + 1.5 * shared + 0.5 * mentions(title, about(column.refers_to))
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

    def _scores(self, sheet: Sheet, source: Source, header: Header) -> Scores:
        scores: Scores = defaultdict(float)
        for column in (column for column in sheet.columns if column.name != "Proposed"):
            for title, found in source.columns.items():
                scores[column.name, title] = self._likeness(sheet, column, found)
        has_clock = any(found.sort is Sort.CLOCK for found in source.columns.values())
        for name, found in ((name, source.at(place)) for name, place in header.columns.items()):
            if name in sheet.names and not (has_clock and found.sort is Sort.DATE):
                scores[name, found.title] += 1
        return scores

    def fit(self, sheet: Sheet, source: Source) -> _Fit:
        titles = {found.place: title for title, found in source.columns.items()}
        header = find_header([[titles.get(place) for place in range(max(titles) + 1)]], sheet)
        scores, columns = self._scores(sheet, source, header), dict[str, str]()
        for (name, title), score in sorted(scores.items(), key=lambda item: -item[1]):
            if score >= _LEAST and name not in columns and title not in columns.values():
                columns[name] = title
        dates = {name: titles[place] for name, place in header.dates.items() if name in columns}
        dates |= dict(_dates(sheet, source, columns, dates))
        grid, defaults = source.grid, usual_defaults(sheet, columns)
        proposal = SheetSource(grid.name, grid.file, columns, dates, defaults)
        return _Fit(self._score(sheet, source, proposal, scores, len(header.columns)), proposal)

    def _score(
        self, sheet: Sheet, source: Source, proposal: SheetSource, scores: Scores, spelt_out: int
    ) -> float:
        """It is 0 unless something besides the shape of the table speaks for it."""
        columns, grid = proposal.columns, source.grid
        time = " ".join(columns[c.name] for c in _first_time(sheet) if c.name in columns)
        hints = sum(mentions(text, about(sheet.name)) for text in (grid.name, grid.file, time))
        linking = (
            c.name for c in sheet.columns if c.name in columns and c.refers_to in self._names
        )
        links = sum(scores[name, columns[name]] >= 1.2 for name in linking)
        needed = [
            c
            for c in sheet.columns
            if (c.required or c in _first_time(sheet))
            and c.usual is None
            and not _is_numbered(sheet, c)
        ]
        if any(c.name not in columns and not (isinstance(c.cell, Time) and time) for c in needed):
            return 0
        is_plain = spelt_out >= max(2, len(needed)) and sheet.required and sheet.name not in EVENTS
        is_wanted = sheet.required or mentions(grid.name, [*about(sheet.name), *sheet.aliases])
        if not (is_wanted and (hints or links or is_plain)):
            return 0
        is_daily = any(
            isinstance(sheet.column(name).cell, TimeOrDaily)
            and source.columns[title].sort is Sort.CLOCK
            and name not in proposal.dates
            for name, title in columns.items()
        )
        return sum(min(scores[pair], 1.5) for pair in columns.items()) + hints + links + is_daily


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
        if free and (is_clock or column.refers_to in EVENTS):
            words = about(column.refers_to) if column.refers_to else spellings(column)
            best = min(
                free,
                key=lambda f: (not mentions(f.title, words), abs(f.place - own.place), f.place),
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
