"""The profile in the making, and what it makes of the files. No Qt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from yardplanner.files.errors import file_error
from yardplanner.files.loading import read_grids
from yardplanner.files.profiles import remembered
from yardplanner.files.profiles.applying import Import, apply_profile, source_for
from yardplanner.files.profiles.proposing import (
    propose,
    propose_sheet,
    usual_defaults,
)
from yardplanner.files.profiles.sources import Source, sources_of
from yardplanner.files.profiles.tracks import track_counts
from yardplanner.files.reading import is_reading_setting
from yardplanner.files.reading_settings import ENCODING
from yardplanner.planning.kind import YardKind
from yardplanner.tables.columns import Sheet
from yardplanner.tables.grid import Grid
from yardplanner.yards import KINDS


class Draft:
    def __init__(
        self, paths: Sequence[Path], grids: list[Grid], notes: list[str], profiles: Path
    ) -> None:
        self.paths, self._grids, self._notes, self._profiles = paths, grids, notes, profiles
        self.sources, self._encoding = sources_of(grids), ""
        if not self.sources:
            raise file_error(
                paths[0], "there is no table in it", "Check that it is the right file."
            )
        self.profile = remembered.recall(profiles, self.sources) or propose(self.sources)

    @classmethod
    def of(cls, paths: Sequence[Path], profiles: Path) -> "Draft":
        return cls(paths, *read_grids(paths, {}), profiles)

    @property
    def kind(self) -> YardKind:
        return KINDS[self.profile.kind]

    @property
    def is_large(self) -> bool:
        return sum(len(grid.rows) for grid in self._grids) > 2000

    def source(self, sheet: Sheet) -> Source | None:
        given = self.profile.sheets.get(sheet.name)
        return source_for(given, self.sources) if given else None

    def plan_as(self, kind: YardKind) -> None:
        """The planner's choices stay for the sheets that both kinds have alike."""
        proposal, old = propose(self.sources, kind), self.kind.schema.sheets
        kept = {
            name: given
            for name, given in self.profile.sheets.items()
            if name in kind.schema.sheets and kind.schema.sheets[name].names == old[name].names
        }
        settings = {n: v for n, v in self.profile.settings.items() if is_reading_setting(n)}
        self.profile = replace(proposal, sheets={**proposal.sheets, **kept}, settings=settings)

    def take(self, sheet: Sheet, source: Source | None) -> None:
        sheets = {name: given for name, given in self.profile.sheets.items() if name != sheet.name}
        if source:
            sheets[sheet.name] = propose_sheet(self.profile, self.sources, sheet, source)
        self.profile = replace(self.profile, sheets=sheets)
        if sheet.name == "Tracks":
            counts = () if source else track_counts(self.kind, self.sources, sheets)
            self.profile = replace(self.profile, tracks=counts)

    def choose(self, sheet: Sheet, part: str, column: str, text: str) -> None:
        """Set one of a sheet's columns, dates or defaults. A heading can serve one column only."""
        given = self.profile.sheets[sheet.name]
        entries = _with(getattr(given, part), column, text)
        given = replace(given, **{part: entries})  # type: ignore[arg-type]
        if part == "columns":
            columns = {n: title for n, title in entries.items() if n == column or title != text}
            was_usual = usual_defaults(sheet, {}).get(column) == given.defaults.get(column)
            defaults = _with(given.defaults, column, "") if text and was_usual else given.defaults
            given = replace(
                given, columns=columns, defaults={**usual_defaults(sheet, columns), **defaults}
            )
        self.profile = replace(self.profile, sheets={**self.profile.sheets, sheet.name: given})

    def set(self, name: str, text: str) -> None:
        self.profile = replace(self.profile, settings=_with(self.profile.settings, name, text))

    def read(self) -> Import:
        """Raises InputError."""
        if (encoding := self.profile.settings.get(ENCODING.name, "")) != self._encoding:
            self._grids, self._notes = read_grids(self.paths, self.profile.settings)
            self.sources, self._encoding = sources_of(self._grids), encoding
        return apply_profile(self.profile, self._grids, self._notes, {}, self.sources)

    def remember(self, wanted: bool) -> None:
        if wanted:
            remembered.remember(self._profiles, self.profile, self.sources)
        else:
            remembered.forget(self._profiles, self.sources)


def _with(entries: Mapping[str, str], name: str, text: str) -> dict[str, str]:
    return {key: value for key, value in {**entries, name: text.strip()}.items() if value}
