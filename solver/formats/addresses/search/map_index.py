"""The indexes of one map. Each is made when it is first needed."""

from functools import cached_property

from solver.formats.addresses.search.places import Places
from solver.formats.addresses.search.regions import Regions
from solver.formats.addresses.search.streets import Streets
from solver.spaces.roads.street_map import StreetMap


class MapIndex:
    def __init__(self, street_map: StreetMap) -> None:
        self.map = street_map

    @cached_property
    def regions(self) -> Regions:
        return Regions(self.map)

    @cached_property
    def streets(self) -> Streets:
        return Streets(self.map)

    @cached_property
    def places(self) -> Places:
        return Places(self.map.gazetteer, self.regions)
