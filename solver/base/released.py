"""Lets a dataclass change its fields while the calls of released programs keep working."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)
Arguments = dict[str, Any]


def also_taking(order: str, convert: Callable[[Arguments], Arguments]) -> Callable[[Class], Class]:
    """Make a dataclass, whose own fields go by keyword only, take its released arguments too.

    `order` names the released arguments as they are given by position, and `convert` turns them
    into today's fields. This also serves `dataclasses.replace`, which hands every keyword on.
    """
    names = order.split()

    def decorate(cls: Class) -> Class:
        initialise = vars(cls)["__init__"]

        @wraps(initialise)
        def initialise_either_way(self: object, *positional: Any, **named: Any) -> None:
            if len(positional) > len(names):
                raise TypeError(f"{cls.__name__} takes at most {len(names)} arguments by position.")
            initialise(self, **convert(dict(zip(names, positional, strict=False), **named)))

        cls.__init__ = initialise_either_way  # type: ignore[misc]
        return cls

    return decorate
