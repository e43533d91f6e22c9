"""The subjects that can be selected in a hump yard, and the lanes that are not tracks."""

from yardplanner.planning.verdict import Subject
from yardplanner.yards.hump.yard import NONE, Yard

# No track's name starts with a space, so these cannot be taken for one.
HUMP_LANE = " hump"
ENGINE_LANE = " engines"
OUTBOUND_LANE = " outbound"


def car_subject(yard: Yard, car: int) -> Subject:
    return Subject("Cars", yard.cars.names[car])


def line_subject(yard: Yard, first_car: int) -> Subject:
    return Subject("Lines", yard.cars.names[first_car])


def pull_out_subject(yard: Yard, first_car: int) -> Subject:
    return Subject("Pull-outs", yard.cars.names[first_car])


def track_subject(yard: Yard, track: int) -> Subject:
    return Subject("Tracks", yard.tracks[track].name)


def inbound_subject(yard: Yard, train: int) -> Subject:
    return Subject("Inbound", yard.inbound[train].name)


def departure_subject(yard: Yard, departure: int) -> Subject:
    return Subject("Outbound", yard.departures[departure].key)


def origin(yard: Yard, car: int) -> str:
    train = yard.cars.inbound[car]
    return "in the bowl at the start" if train == NONE else yard.inbound[train].name
