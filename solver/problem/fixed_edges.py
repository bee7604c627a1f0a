"""Edges that every tour must contain."""

from collections import defaultdict
from collections.abc import Sequence

from solver.base.errors import InputError

Edge = tuple[int, int]


def order_keeping(edges: Sequence[Edge], labels: Sequence[int], directed: bool) -> list[int]:
    """Return some order of all cities that contains the edges, or raise `InputError`."""
    size = len(labels)
    onward: dict[int, list[int]] = defaultdict(list)
    entered: set[int] = set()
    for a, b in edges:
        if a == b:
            raise InputError(f"A fixed edge joins city {labels[a]} to itself. Remove it.")
        for origin, target in [(a, b)] if directed else [(a, b), (b, a)]:
            if target in onward[origin]:
                continue
            onward[origin].append(target)
            if len(onward[origin]) > (1 if directed else 2):
                raise _overloaded(labels[origin])
            if directed and target in entered:
                raise _overloaded(labels[target])
            entered.add(target)

    def starts_chain(city: int) -> bool:
        return city not in entered or (not directed and len(onward[city]) == 1)

    order: dict[int, None] = {}
    # With no chain to start from, the edges are loops; a single one through all cities is a tour.
    for first in [city for city in range(size) if starts_chain(city)] or range(min(size, 1)):
        following = [] if first in order else [first]
        while following:
            order[following[0]] = None
            following = [city for city in onward.get(following[0], ()) if city not in order]
    if len(order) < size:
        looped = next(city for city in range(size) if city not in order)
        raise InputError(
            f"The fixed edges at city {labels[looped]} close a loop that leaves out other "
            "cities. Remove one of them."
        )
    return list(order)


def _overloaded(label: int) -> InputError:
    return InputError(
        f"City {label} has more fixed edges than a route can use (one in, one out). Remove one."
    )
