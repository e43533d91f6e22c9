"""Reading files by a profile."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import NamedTuple

from yardplanner.files.importing import read_sheets, stated_answers, unused_notes, unused_sheets
from yardplanner.files.marks import is_for_people
from yardplanner.files.matching import settings_grid
from yardplanner.files.profiles.profile import Profile, SheetSource
from yardplanner.files.profiles.sources import PANELS, Source, sources_of
from yardplanner.files.reading import Answers, is_reading_setting
from yardplanner.planning.kind import YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import SETTINGS, YARD_KIND
from yardplanner.tables.cells import CellType, Length, Number
from yardplanner.tables.columns import Sheet
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.grid import Grid
from yardplanner.tables.habits import Habits
from yardplanner.tables.headers import Header, find_header
from yardplanner.tables.spelling import counted, listed, plain
from yardplanner.tables.table import Origin, Table
from yardplanner.tables.units import split_heading
from yardplanner.tables.values import BadCell, Value, as_text
from yardplanner.yards import KINDS

LEFT_OUT = "Rows left out"
_MOST_TRACKS = 500
_MOST_NOTES = 10


class LeftOut(NamedTuple):
    where: str
    why: str
    cells: str


class Import(NamedTuple):
    scenario: Scenario
    left_out: list[LeftOut]
    remarks: tuple[str, ...]
    """The scenario's notes, but for those on rows left out."""

    has_made_tracks: bool

    @property
    def lacking(self) -> list[str]:
        """The needed sheets that have no rows."""
        inputs = self.scenario.schema.inputs
        return [s.name for s in inputs if s.required and not self.scenario.tables[s.name].rows]

    @property
    def summary(self) -> str:
        tables = (self.scenario.tables[sheet.name] for sheet in self.scenario.schema.inputs)
        read = listed(
            f"{len(table.rows):,} in {table.name}"
            for table in tables
            if table.rows and not (self.has_made_tracks and table.name == "Tracks")
        )
        made = (
            f" {counted(len(self.scenario.tables['Tracks'].rows), 'track')} are made up: "
            "check them." * self.has_made_tracks
        )
        left_out = f" {counted(len(self.left_out), 'row')} cannot be used." * bool(self.left_out)
        return f"Rows: {read or 'none'}.{left_out}{made}"


def source_for(given: SheetSource, sources: Sequence[Source]) -> Source | None:
    """Among the sheets that have all its headings, take the one that is named most like it."""
    titles = {plain(title) for title in (*given.columns.values(), *given.dates.values())}
    fitting = [source for source in sources if titles <= {*map(plain, source.columns)}]
    return max(
        fitting,
        key=lambda s: (_likeness(s.grid.name, given.sheet), _likeness(s.grid.file, given.file)),
        default=None,
    )


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, plain(one), plain(other)).ratio()


def fits(profile: Profile, sources: Sequence[Source]) -> bool:
    found = [source_for(given, sources) for given in profile.sheets.values()]
    return bool(found) and all(found)


def _completed(scenario: Scenario, profile: Profile) -> Scenario:
    """Add what the profile gives and the files do not: settings, defaults and tracks."""
    scenario = scenario.with_setting(YARD_KIND, profile.kind)
    for name, value in profile.settings.items():
        if name in scenario.schema.settings and not is_reading_setting(name):
            scenario = scenario.with_setting(name, value)
    habits = Habits(length_unit=scenario.length_unit)
    for sheet in scenario.schema.inputs:
        given = profile.sheets.get(sheet.name)
        table = _with_defaults(scenario.tables[sheet.name], sheet, given, habits)
        table = _with_tracks(table, profile, habits) if sheet.name == "Tracks" else table
        scenario = scenario.with_table(_with_every_column(table, sheet))
    return scenario


def _with_every_column(table: Table, sheet: Sheet) -> Table:
    """It lacks no column and no sheet: what the planner did not choose is simply empty."""
    origin = table.origin or Origin(sheet.name, 1, (), {})
    added = [name for name in sheet.names if name not in origin.columns]
    first = max(origin.columns.values(), default=-1) + 1
    places = {name: place for place, name in enumerate(added, first)}
    return replace(table, origin=replace(origin, columns={**origin.columns, **places}))


def apply_profile(
    profile: Profile,
    grids: Sequence[Grid],
    notes: Sequence[str],
    answers: Mapping[str, Value],
    sources: Sequence[Source] = (),
) -> Import:
    """Raises InputError if the files lack a sheet, or a setting or default cannot be read."""
    kind, sources = KINDS[profile.kind], sources or sources_of(grids)
    found = {name: _located(name, given, sources) for name, given in profile.sheets.items()}
    stated = settings_grid(grids)
    header = find_header(stated.rows if stated else (), kind.schema.sheets[SETTINGS])
    found |= {SETTINGS: (stated, header)} if stated and len(header.columns) == 2 else {}
    scenario = read_sheets(
        kind, found, Answers(stated_answers(stated, kind.schema), profile.settings, answers)
    )
    scenario, left_out = _without_faulty_rows(kind, _completed(scenario, profile))
    own = unused_sheets(
        grids, {**dict.fromkeys(kind.schema.sheets, (Grid("", ()), Header(0, {}))), **found}
    )
    said = [f"Left out: {place}: {why}" for place, why, _ in left_out[:_MOST_NOTES]]
    if left_out:
        own[LEFT_OUT] = (("Where", "Why", "Cells"), *map(tuple, left_out))
        said.append(
            f"An export lists the {counted(len(left_out), 'row')} left out, "
            f'in the sheet "{LEFT_OUT}".'
        )
    stacked = {
        grid.name.removesuffix(PANELS) for grid, _ in found.values() if grid.name.endswith(PANELS)
    }
    unused = unused_notes(
        kind.schema, [g for g in grids if g.name not in stacked and not is_for_people(g)], found
    )
    remarks = (*notes, *_assumptions(profile), *scenario.notes, *unused)
    return Import(
        replace(scenario, own_sheets=own, notes=(*remarks, *said)),
        left_out,
        remarks,
        bool(profile.tracks),
    )


def _assumptions(profile: Profile) -> Iterator[str]:
    for name, given in profile.sheets.items():
        if assumed := [f"{column} {text}" for column, text in given.defaults.items()]:
            yield f"{name}: assumed where no column gives it: {listed(assumed)}."
    if profile.tracks:
        yield "The tracks were made from a count. Give them their true names and lengths in Tracks."


def _located(name: str, given: SheetSource, sources: Sequence[Source]) -> tuple[Grid, Header]:
    source = source_for(given, sources)
    if source is None:
        titles = listed(f'"{title}"' for title in (*given.columns.values(), *given.dates.values()))
        fix = "Check that these are the right files, or make a new profile in the import assistant."
        raise InputError(
            [
                Fault(
                    given.sheet,
                    f"no sheet has the headings {titles}, which the profile reads as {name}",
                    fix,
                )
            ]
        )
    places = {plain(title): column.place for title, column in source.columns.items()}
    columns, dates = (
        {name: places[plain(title)] for name, title in part.items()}
        for part in (given.columns, given.dates)
    )
    units = {name: split_heading(title)[1] for name, title in given.columns.items()}
    return source.grid, Header(
        source.header, columns, {n: p for n, p in dates.items() if n in columns}, units
    )


def _read(what: str, cell: CellType, text: str, habits: Habits) -> Value:
    value = cell.read(text, habits)
    if isinstance(value, BadCell):
        raise InputError([Fault(what, f'"{text}" {value.problem}', value.fix)])
    return value


def _with_defaults(table: Table, sheet: Sheet, given: SheetSource | None, habits: Habits) -> Table:
    if given and sheet.numbered and sheet.names[0] not in given.columns:
        table = table.with_cells(
            {(row, sheet.names[0]): f"{sheet.numbered}{row + 1}" for row in range(len(table.rows))}
        )
    for column in (column for column in sheet.columns if given and column.name in given.defaults):
        assert given is not None
        value = _read(
            f"The default for {column.name} in {sheet.name}",
            column.cell,
            given.defaults[column.name],
            habits,
        )
        counts = table.values(column.usual_per) if column.usual_per else [1] * len(table.rows)
        cells = {
            (row, column.name): column.cell.read(value * count)
            if isinstance(value, int | float) and isinstance(count, int) and column.usual_per
            else value
            for row, (old, count) in enumerate(zip(table.values(column.name), counts, strict=True))
            if old is None
        }
        table = table.with_cells(cells)
    return table


def _with_tracks(table: Table, profile: Profile, habits: Habits) -> Table:
    for use, number, length in profile.tracks:
        what = f"{use} tracks".strip().capitalize()
        count = _read(what, Number(whole=True), number, habits) or 0
        if not isinstance(count, int) or count > _MOST_TRACKS:
            raise InputError(
                [Fault(what, f'"{number}" is too many', f"Use {_MOST_TRACKS} or fewer.")]
            )
        names = (
            f"{(use or 'track')[0].upper()}{index}"
            for index in range(1, count + len(table.rows) + 1)
        )
        size = _read(what, Length(), length, habits)
        table = table.with_records(
            {"Track": name, "Use": use, "Length": size}
            for name in [n for n in names if n not in table.row_named][:count]
        )
    return table


def _without_faulty_rows(kind: YardKind, scenario: Scenario) -> tuple[Scenario, list[LeftOut]]:
    """A row that names such a row goes too. A column with nothing in it is left to be filled."""
    left_out = []
    for _ in kind.schema.inputs:
        faults: dict[tuple[str, int], list[Fault]] = {}
        for fault in kind.faults(scenario):
            table = scenario.tables[fault.sheet]
            is_unfilled = (
                fault.column is not None and not fault.value and not any(table.values(fault.column))
            )
            if (
                fault.row is not None
                and not is_unfilled
                and kind.schema.sheets[fault.sheet] in kind.schema.inputs
            ):
                faults.setdefault((fault.sheet, fault.row), []).append(fault)
        for (name, row), own in faults.items():
            table = scenario.tables[name]
            why = "; ".join(f"{fault.column}: {fault.problem}" for fault in own)
            where = f"{own[0].file_sheet or name}, row {table.row_number(row)}"
            cells = ", ".join(filter(None, map(as_text, table.rows[row])))
            left_out.append(LeftOut(where, f"{why}.", cells))
        for name in {name for name, _ in faults}:
            table = scenario.tables[name]
            kept = [row for row in range(len(table.rows)) if (name, row) not in faults]
            scenario = scenario.with_table(
                table.rearranged([(row, table.rows[row]) for row in kept])
            )
        if not faults:
            break
    return scenario, left_out
