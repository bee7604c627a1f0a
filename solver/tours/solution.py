from typing import NamedTuple

from solver.base.arrays import Ints
from solver.tours.distance import circuit_length
from solver.tours.graph import Graph


class Solution(NamedTuple):
    order: Ints
    length: float

    @classmethod
    def of(cls, graph: Graph, order: Ints) -> "Solution":
        """Measure a circuit afresh, so that no rounding error adds up."""
        return cls(order, circuit_length(graph.distances, order))
