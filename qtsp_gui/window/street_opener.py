"""Puts a street map under the stops, whichever of the two comes first."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.file_filters import file_filter
from qtsp_gui.dialogs.waiting import wait_for, wait_with_progress
from qtsp_gui.model.document import Cities
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import PLAN
from qtsp_gui.window.workspace import Workspace
from solver import Cancelled, Metric, Problem, Project, Roads
from solver.base.limits import MAX_ROAD_STOPS
from solver.base.notices import Notify
from solver.formats import read_streets
from solver.formats.addresses.book import AddressBook
from solver.formats.addresses.rechecking import with_addresses_rechecked
from solver.formats.osm.pieces import SUFFIXES
from solver.spaces.roads.roads import Minimise, places_of
from solver.spaces.roads.rules import Travel
from solver.spaces.roads.street_map import StreetMap

PREPARING = "Preparing the streets…"
book_of = lru_cache(1)(AddressBook)
"""This keeps the index of the latest map's names."""


def choose_street_map(parent: QWidget, folder: Path) -> Path | None:
    """Ask for an OpenStreetMap file."""
    return messages.choose_file_to_open(parent, folder, file_filter("Street maps", [], *SUFFIXES))


def open_address_book(problem: Problem) -> AddressBook | None:
    """Return the addresses of the street map that is under the stops, if there is one."""
    return book_of(problem.roads.streets.whole) if problem.roads else None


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
        except Cancelled:
            return False
        self._roads = replace(self._roads, streets=streets) if self._roads else Roads(streets)
        self.is_new = True
        return True

    def address_book(self, why_needed: str) -> AddressBook | None:
        """Return the map's addresses. With a reason, the user is asked for a map."""
        if why_needed and messages.ask_for_street_map(self._workspace, why_needed):
            path = choose_street_map(self._workspace, self.folder)
            if path:
                self.read(path)
        return book_of(self._roads.streets.whole) if self._roads else None

    def carried_to(self, problem: Problem) -> Problem:
        """Return new stops on the map, if it was chosen for them or most of them are on it."""
        roads = self._roads
        if roads and not self.is_new:
            fits = adapter_of(problem).takes_streets and 0 < problem.size <= MAX_ROAD_STOPS
            extent = roads.streets.whole.extent
            roads = (
                roads if fits and extent.contains(places_of(problem.data)).mean() > 0.5 else None
            )
        return problem.on_roads(roads) if roads else problem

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
            if changed.roads and changed.roads.streets.area:
                _ = changed.roads.router  # so that the first click does not wait for it
            return Cities.of(changed)

        self._state.runner.stop_and_wait()
        return wait_for(self._workspace, PREPARING, prepare)
