"""Restating a Robust-Rail location and scenario as a depot's sheets."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from yardplanner.planning.clock import DAY
from yardplanner.tables.grid import Grid
from yardplanner.tables.spelling import counted, listed
from yardplanner.tables.table import Row

_ZERO = datetime(2024, 1, 1)
_UNIX_TIMES = 3650 * DAY
"""Times from this on are taken to count from 1970."""


class FieldError(Exception):
    def __init__(self, file: str, problem: str, fix: str) -> None:
        super().__init__(problem)
        self.file, self.problem, self.fix = file, problem, fix


class _Node:
    """An object in one of the files, with its place there. A field left out is 0 or empty."""

    def __init__(self, content: Any, file: str, place: str = "") -> None:
        self.file, self.place = file, place
        self.fields: dict[str, Any] = {} if content is None else content
        if not isinstance(self.fields, dict):
            raise FieldError(file, f"{place} is not an object", "Write the file again.")

    def _at(self, key: str) -> str:
        return f"{self.place}.{key}".lstrip(".")

    def fault(
        self, key: str, problem: str, fix: str = "Mend it, or write the file again."
    ) -> FieldError:
        return FieldError(
            self.file, f'{self._at(key)}: "{str(self.fields.get(key))[:40]}" {problem}', fix
        )

    def node(self, key: str) -> "_Node":
        return _Node(self.fields.get(key), self.file, self._at(key))

    def values(self, key: str) -> list[Any]:
        values = self.fields.get(key) or []
        if not isinstance(values, list):
            raise self.fault(key, "is not a list")
        return values

    def nodes(self, key: str, *inner: str) -> list["_Node"]:
        """The older form wraps some lists in an object, under one of the inner keys."""
        if inner and isinstance(self.fields.get(key), dict):
            return [node for name in inner for node in self.node(key).nodes(name)]
        return [
            _Node(v, self.file, f"{self._at(key)}[{i}]") for i, v in enumerate(self.values(key))
        ]

    def text(self, key: str, default: str = "") -> str:
        return default if self.fields.get(key) in (None, "") else str(self.fields[key])

    def number(self, key: str) -> float:
        try:
            number = float(self.fields.get(key) or 0)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not abs(number) < 1e11:
            raise self.fault(key, "is not a number that can be used")
        return number


class Conversion:
    def __init__(self, location: dict[str, Any], scenario: dict[str, Any]) -> None:
        self._location, self._scenario = _Node(location, "location"), _Node(scenario, "scenario")
        self._parts = {part.text("id", "0"): part for part in self._location.nodes("trackParts")}
        self._arrivals = self._scenario.nodes("in", "trains")
        self._standing = self._scenario.nodes("inStanding", "trains")
        self._standing.sort(key=lambda train: train.number("standingIndex"))
        self._departures = self._scenario.nodes("out", "trainRequests")
        times = [train.number("arrival") for train in (*self._arrivals, *self._departures)]
        self._zero = datetime(1970, 1, 1) if max(times, default=0) > _UNIX_TIMES else _ZERO
        self._declared = {_type_name(node): node for node in self._scenario.nodes("trainUnitTypes")}
        self._types: dict[str, _Node] = {}
        self._places: dict[str, str] = {}
        """Where each unit that has a number arrives, as in 1000:2."""
        self._locks: list[Row] = []
        self.notes: list[str] = []

    def grids(self) -> list[Grid]:
        homes = [self._part(train, "firstParkingTrackPart") for train in self._standing]
        tracks = [
            part
            for part in self._parts.values()
            if (part.fields.get("parkingAllowed") or part in homes) and part.number("length") > 0
        ]
        names = _names([*self._arrivals, *self._standing], "id", "in")
        timed = ("Train", "Time", "Units")
        sheets: dict[str, list[Row]] = {
            "Settings": [("Setting", "Value"), ("Yard kind", "depot"), ("Platform stay (min)", 0)],
            "Tracks": [("Track", "Length", "Access", "Catenary"), *self._tracks(tracks)],
            "Arrivals": [timed]
            + [
                (name, self._time(train, "arrival"), self._units(train, name, arrives=True))
                for train, name in zip(self._arrivals, names, strict=False)
            ],
            "Standing": [("Train", "Track", "Units")]
            + [
                (name, _track_name(home), self._units(train, name, arrives=True))
                for train, name, home in zip(
                    self._standing, names[len(self._arrivals) :], homes, strict=True
                )
            ],
            "Departures": [timed]
            + [
                (name, self._time(train, "departure"), self._units(train, name, arrives=False))
                for train, name in zip(
                    self._departures, _names(self._departures, "displayName", "out"), strict=True
                )
            ],
            "Closures": [("Track", "From", "To"), *self._closures(tracks)],
            "Locks": [("Lock", "Subject", "Value"), *self._locks],
            "Unit types": [("Unit type", "Length", "Electric"), *self._unit_types()],
        }
        self.notes[:0] = self._left_out()
        return [Grid(name, rows) for name, rows in sheets.items()]

    def _part(self, node: _Node, key: str) -> _Node:
        if (part := self._parts.get(node.text(key, "0"))) is None:
            raise node.fault(
                key, "is not a track of the location", "Check that the two files belong together."
            )
        return part

    def _time(self, node: _Node, key: str) -> datetime:
        seconds = node.number("arrival" if node.fields.get(key) is None else key)
        return self._zero + timedelta(seconds=max(round(seconds), -_UNIX_TIMES))

    def _tracks(self, tracks: list[_Node]) -> Iterator[Row]:
        is_stated = any("isElectrified" in part.fields for part in self._parts.values())
        if not is_stated:
            self.notes.append(
                "The location does not say which tracks have catenary, so all have it."
            )
        for part in tracks:
            left, right = (self._is_open(part, side) for side in ("aSide", "bSide"))
            if not (left or right):
                raise part.fault(
                    "name", "is a parking track with no way in", "Join it to another track."
                )
            access = "both" if left and right else "left" if left else "right"
            wired = bool(part.fields.get("isElectrified")) or not is_stated
            yield _track_name(part), part.number("length"), access, wired

    def _is_open(self, part: _Node, side: str) -> bool:
        beyond = (self._parts.get(str(number)) for number in part.values(side))
        return any(other and other.text("type") != "Bumper" for other in beyond)

    def _units(self, train: _Node, name: str, arrives: bool) -> tuple[str, ...]:
        names = []
        for position, member in enumerate(train.nodes("members" if arrives else "trainUnits"), 1):
            unit = member.node("trainUnit") if "trainUnit" in member.fields else member
            described = unit.node("type") if "type" in unit.fields else unit
            names.append(type_name := _type_name(described))
            if not (known := self._declared.get(type_name, described)).number("length") > 0:
                problem = f"{described.place}: the unit type {type_name} has no length"
                raise FieldError("scenario", problem, "Add it to trainUnitTypes.")
            self._types.setdefault(type_name, known)
            if arrives and unit.text("id"):
                self._places[unit.text("id")] = f"{name}:{position}"
            elif unit.text("id") in self._places:
                self._locks.append(("pairing", self._places[unit.text("id")], f"{name}:{position}"))
        return tuple(names)

    def _unit_types(self) -> Iterator[Row]:
        described = (*self._types.values(), *self._declared.values())
        is_stated = any("needsElectricity" in node.fields for node in described)
        for name, node in self._types.items():
            yield (
                name,
                node.number("length"),
                bool(node.fields.get("needsElectricity")) or not is_stated,
            )

    def _closures(self, tracks: list[_Node]) -> Iterator[Row]:
        for closure in self._scenario.nodes("disabledTrackPart"):
            if (part := self._part(closure, "trackPart")) in tracks:
                yield (
                    _track_name(part),
                    self._time(closure, "arrival"),
                    self._time(closure, "departure"),
                )

    def _left_out(self) -> list[str]:
        members = (
            m for train in (*self._arrivals, *self._standing) for m in train.nodes("members")
        )
        tasks = sum(len(member.values("tasks")) for member in members)
        left_out = [
            "routing between tracks",
            counted(tasks, "service task") if tasks else "service tasks",
        ]
        if self._scenario.values("nonServiceTraffic"):
            left_out.append("other traffic")
        notes = [f"Left out of the Robust-Rail files: {listed(left_out)}."]
        ending = self._scenario.nodes("outStanding", "trainRequests")
        if units := sum(len(train.values("trainUnits")) for train in ending):
            notes.append(
                f"The scenario wants {counted(units, 'unit')} in the yard at the end. What is left "
                "over stays as spare units, on any track: the end positions are left out."
            )
        start = f"Times count from {self._zero:%Y-%m-%d} 00:00. " * (self._zero == _ZERO)
        return [*notes, f"{start}A track's A side is its left, and its B side its right."]


def _type_name(node: _Node) -> str:
    name = (
        node.text("typePrefix") or node.text("displayName") or node.text("typeDisplayName", "unit")
    )
    suffix = f"-{node.number('carriages'):g}" if node.number("carriages") else ""
    return name.replace(",", " ").replace(";", " ").removesuffix(suffix) + suffix


def _track_name(part: _Node) -> str:
    return part.text("name", part.text("id", "0"))


def _names(trains: list[_Node], key: str, stem: str) -> list[str]:
    """Give each train its own name, even where the file does not."""
    names: dict[str, None] = {}
    for number, train in enumerate(trains, 1):
        name = train.text(key) or train.text("id", f"{stem} {number}")
        names[f"{name} ({number})" if name in names else name] = None
    return list(names)
