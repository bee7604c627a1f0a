"""The registry of all methods: the paper's, which run under a preset, and those that take none."""

from dataclasses import dataclass, replace

from solver.runs.catalogue import METHODS, TOUR, Method, Ranges
from solver.runs.presets import Preset


@dataclass(frozen=True, kw_only=True)
class StandaloneMethod(Preset):
    """A method that takes no preset states its own engine, defaults, limits and abilities.

    Its `parameters` are all those that have an effect on it. It applies in the tile world if it
    has a `tile_summary`.
    """

    tile_summary: str = ""
    ranges: Ranges | None = None
    tile_ranges: Ranges | None = None

    def for_task(self, task: str) -> "StandaloneMethod":
        if task == TOUR:
            return self
        return replace(self, summary=self.tile_summary, ranges=self.tile_ranges)


STANDALONE_METHODS: dict[str, StandaloneMethod] = {}


def all_methods() -> dict[str, Method | StandaloneMethod]:
    return {**METHODS, **STANDALONE_METHODS}


def methods_for(task: str) -> dict[str, Method | StandaloneMethod]:
    """Return the methods that can do a task, each with its summary for that task."""
    if task == TOUR:
        return all_methods()
    return {
        name: replace(method, summary=method.tile_summary)
        for name, method in all_methods().items()
        if method.tile_summary
    }
