"""Puts a street map under the stops, whichever of the two comes first."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from qtsp_gui.dialogs.get_map_dialog import get_map
from qtsp_gui.dialogs.remembered_addresses import remembered_addresses
from qtsp_gui.dialogs.waiting import wait_for, wait_with_progress
from qtsp_gui.model.document import Cities
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import PLAN
from qtsp_gui.window.workspace import Workspace
from solver import Cancelled, InputError, Metric, Problem, Project, Roads
from solver.base.limits import MAX_ROAD_STOPS
from solver.base.notices import Notify
from solver.formats import read_streets
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.rechecking import with_addresses_rechecked
from solver.formats.downloads import kept
from solver.formats.osm.map_file import map_notices
from solver.spaces.roads.area import Area
from solver.spaces.roads.roads import Minimise, places_of
from solver.spaces.roads.rules import Travel
from solver.spaces.roads.street_map import StreetMap

PREPARING = "Preparing the streets…"


@lru_cache(1)
def book_of(streets: StreetMap) -> AddressBook:
    """Return a map's addresses, with those that the user has settled. The latest book is kept."""
    return AddressBook(streets, remembered_addresses())


def open_address_book(problem: Problem) -> AddressBook | None:
    """Return the addresses of the street map that is under the stops, if there is one."""
    return book_of(problem.roads.streets) if problem.roads else None


class StreetOpener:
    """It serves one opening of files, and starts with the roads of the document."""

    def __init__(self, workspace: Workspace, state: AppState) -> None:
        self._workspace, self._state = workspace, state
        self._roads = state.problem.roads
        self.is_new = False
        """If true, the user has just chosen the map."""
        self.folder = Path.cwd()
        """The dialog for a map opens in this folder."""

    def read(self, path: Path) -> bool:
        """Read a map. Returns False if the user cancels."""
        try:
            streets: StreetMap = wait_with_progress(
                self._workspace, f"Reading {path.name}…", partial(read_streets, path)
            )
            roads = replace(self._roads, streets=streets) if self._roads else Roads(streets)
            wait_with_progress(self._workspace, PREPARING, roads.prepare)
        except Cancelled:
            return False
        self._roads, self.is_new = roads, True
        kept.remember(path, streets.extent)
        return True

    def tell_what_is_missing(self, notify: Notify) -> None:
        """Warn of streets that the map under the open stops is known to lack."""
        for notice in map_notices(roads.streets) if (roads := self._state.problem.roads) else ():
            notify(notice)

    def ask(self, reason: str = "") -> bool:
        """Let the user choose or download a map, and read it. Returns whether that was done."""
        path = get_map(self._workspace, self.folder, reason)
        return path is not None and self.read(path)

    def read_last(self) -> bool:
        """Read the map that opens by itself. If it cannot be read, it is not tried again."""
        if self._roads or (last := kept.last_map()) is None:
            return False
        kept.set_aside()
        with suppress(InputError):  # the user is told of the fault on choosing this map
            return self.read(last.path)
        return False

    def start_empty_plan(self) -> None:
        """Start a plan with no stops, on the map that is open or else on the last one."""
        self.read_last()
        cities = self._prepared(Problem.from_coordinates([], Metric.SPHERE), self._roads)
        self._state.open(Project(cities.problem), cities, arrangement=PLAN)

    def address_book(self, why_needed: str) -> AddressBook | None:
        """Return the map's addresses. With a reason, the last map opens, or one is asked for."""
        if why_needed and not self.read_last():
            self.ask(why_needed)
        return book_of(self._roads.streets) if self._roads else None

    def carried_to(self, problem: Problem) -> Problem:
        """Return new stops on the map, if it was chosen for them or most of them are on it.

        While no map is open, the last one stands in for it.
        """
        if self._roads and self.is_new:
            return problem.on_roads(self._roads)
        if not (adapter_of(problem).takes_streets and 0 < problem.size <= MAX_ROAD_STOPS):
            return problem

        def has_most(area: Area) -> bool:
            return bool(area.contains(places_of(problem.data)).mean() > 0.5)

        if self._roads:
            is_on_it = has_most(self._roads.streets.extent)
            return problem.on_roads(self._roads) if is_on_it else problem
        if not problem.roads and (last := kept.last_map()) and has_most(last.area):
            with suppress(InputError):
                return problem.on_roads(Roads(read_streets(last.path)))
        return problem

    def put_under_stops(self, may_discard: Callable[[], bool], notify: Notify) -> bool:
        """Add the map to the open stops, or else start with it. Returns whether that was done."""
        problem, book = self._state.problem, self.address_book("")
        if self._state.document.adapter.takes_streets and book:
            recheck = partial(with_addresses_rechecked, problem, book, notify)
            cities = self._prepared(wait_for(self._workspace, PREPARING, recheck), self._roads)
            self._state.edit("open a street map", cities.problem)
            self._state.arrange(PLAN)
            self._workspace.canvas.fit()
            return True
        if not may_discard():
            return False
        cities = self._prepared(Problem.from_coordinates([], Metric.SPHERE), self._roads)
        self._state.open(Project(cities.problem), cities)
        return True

    def change_way(self, travel: str, minimise: str) -> None:
        if self._roads and (travel, minimise) != (self._roads.travel, self._roads.minimise):
            roads = Roads(self._roads.streets, Travel(travel), Minimise(minimise))
            self.apply("change the way of travel", roads)

    def apply(self, text: str, roads: Roads | None) -> None:
        """Change the roads of the open stops, as a step that can be undone."""
        self._state.edit(text, self._prepared(self._state.problem, roads).problem)

    def _prepared(self, problem: Problem, roads: Roads | None) -> Cities:
        def prepare() -> Cities:
            changed = problem.on_roads(roads)
            if changed.roads:
                changed.roads.prepare()  # so that the first click does not wait for it
            return Cities.of(changed)

        self._state.runner.stop_and_wait()
        return wait_for(self._workspace, PREPARING, prepare)
