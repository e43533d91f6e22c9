"""The kinds of yard. A new kind is one folder here and one entry in KINDS."""

from yardplanner.planning.kind import YardKind
from yardplanner.yards.depot.kind import Depot
from yardplanner.yards.hump.kind import Hump
from yardplanner.yards.marshalling.kind import Marshalling
from yardplanner.yards.reshunting.kind import Reshunting
from yardplanner.yards.transshipment.kind import Transshipment

KINDS: dict[str, YardKind] = {
    kind.name: kind for kind in (Marshalling(), Hump(), Depot(), Reshunting(), Transshipment())
}
