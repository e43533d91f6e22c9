"""Declaring a sheet and its columns, once, for import, export, templates, editors and docs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from yardplanner.tables.cells import Anything, CellType
from yardplanner.tables.values import Value, as_text


@dataclass(frozen=True)
class Column:
    name: str
    cell: CellType
    note: str = ""
    required: bool = False
    expected: bool = False
    """Optional, but leaving it out changes the plan, so that a heading not recognised matters."""
    default: Value = None
    refers_to: str | None = None
    """The sheet whose rows this column names."""
    checked: bool = True
    """False where the kind checks those names itself, since it derives more than the sheet has."""
    if_unknown: str = ""
    """Advice for a name that is not there, where adding it may be the wrong thing to do."""
    on_removal: Literal["", "row", "cell"] = ""
    """What goes when the row that it names is removed: by default the row, if it is no input."""
    none_word: str | None = None
    """The word for naming no row, where an empty cell means something else."""
    aliases: tuple[str, ...] = ()
    usual: str | None = None
    """What the import assistant proposes where a file lacks this column."""
    usual_per: str = ""
    """The column that such a value is multiplied by."""
    proposed_in: str | None = None
    """The column that repeats a value here for as long as it is the product's proposal."""


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    note: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    """The columns that tell one row from another."""
    required: bool = False
    aliases: tuple[str, ...] = ()
    derived: tuple[Column, ...] = ()
    """Columns that an export adds and an import ignores."""
    variants: Mapping[str, Mapping[str, Column]] = field(default_factory=dict)
    """Where the first cell of a row decides what the others hold, as in Settings and Locks."""
    matrix: Literal["", "amounts", "prices"] = ""
    """Whether its three columns may also be given as a matrix. An amount of 0 needs no row."""
    numbered: str = ""
    """If the import assistant may name its rows: what comes before their numbers."""
    naming: Callable[[tuple[Value, ...]], str] | None = None
    """What a row is called, where its first cell is not enough."""

    def row_name(self, row: tuple[Value, ...]) -> str:
        return self.naming(row) if self.naming else as_text(row[0])

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._by_name)

    @cached_property
    def targets(self) -> tuple[str, ...]:
        """The sheets whose rows this one may name."""
        varying = (column for variant in self.variants.values() for column in variant.values())
        return tuple(sorted({c.refers_to for c in (*self.columns, *varying) if c.refers_to}))

    def column(self, name: str, row: Sequence[Value] = ()) -> Column:
        """Return what the named column holds in this row. A user's own column holds anything."""
        if row and isinstance(row[0], str) and name in self.variants.get(row[0], ()):
            return self.variants[row[0]][name]
        return self._by_name.get(name) or Column(name, Anything())
