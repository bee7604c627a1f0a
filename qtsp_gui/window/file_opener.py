"""Opens files: a lesson, a problem, a street map, cities for the open grid map, or tours."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.table_dialog import read_table
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.model.document import Cities
from qtsp_gui.state.app_state import AppState
from qtsp_gui.window.street_opener import StreetOpener
from qtsp_gui.window.workspace import Workspace
from solver import InputError, Problem, Result
from solver.base.arrays import NO_CITY
from solver.base.limits import MAX_SHEET_BYTES, check_unpacked_size
from solver.base.notices import Notify, note
from solver.formats import registry, scenario
from solver.formats.files import naming
from solver.formats.geo.points import BadPoint
from solver.formats.osm.pieces import is_street_map
from solver.formats.project_revisions import revision_of
from solver.formats.registry import read_cities, read_project, read_routes
from solver.formats.table.choices import AS_FOUND, Choices
from solver.formats.table.further_rows import (
    PASTED,
    left_out_as_table,
    under_header_of,
    with_address_titles,
    with_header_of,
)
from solver.formats.table.preview import preview
from solver.formats.table.reader import Source
from solver.formats.table.route import sheet_of
from solver.formats.tsplib.tour import holds_open_tour
from solver.lessons.lesson import Lesson
from solver.lessons.reader import is_lesson, read_lesson
from solver.problem.editing import can_place_cities, with_cities_of
from solver.reporting.plan_wording import plan_lines
from solver.runs.project import Project


class FileOpener:
    def __init__(
        self,
        workspace: Workspace,
        state: AppState,
        may_discard: Callable[[], bool],
        notify: Notify,
        with_preview: bool = False,
    ) -> None:
        self._workspace = workspace
        self._state = state
        self._may_discard = may_discard
        self._notify = notify
        self._with_preview = with_preview
        self._streets = StreetOpener(workspace, state)

    def open(self, paths: Sequence[Path]) -> Path | None:
        """Return the file that the document now comes from, if that has changed."""
        if lessons := [path for path in paths if is_lesson(path)]:
            if len(lessons) > 1:
                raise InputError("QTSP has one lesson open at a time. Choose one of the files.")
            return lessons[0] if self.open_lesson(lessons[0]) else None
        street_maps = [path for path in paths if is_street_map(path)]
        tours = [path for path in paths if path not in street_maps and registry.is_tour(path)]
        others = [path for path in paths if path not in (*street_maps, *tours)]
        with_map = any(registry.format_of(path) is registry.MAP for path in others)
        cities = [path for path in others if self._holds_cities(path, with_map)]
        problems = [path for path in others if path not in cities]
        if len(problems) > 1 or len(cities) > 1:
            raise InputError("QTSP has one problem open at a time. Choose one of the files.")
        if len(street_maps) > 1:
            raise InputError("QTSP uses one street map at a time. Choose one that has all stops.")
        if street_maps and not self._streets.read(street_maps[0]):
            return None
        if problems and not self._open_problem(problems[0]):
            return None
        if street_maps and not problems:
            is_done = self._streets.put_under_stops(self._may_discard, self._notify)
            if is_done:
                self._streets.tell_what_is_missing(self._notify)
            return street_maps[0] if is_done else None
        for path in cities:
            self._open_cities(path)
        for path in tours:
            self._open_tour(path)
        return problems[0] if problems else None

    def open_lesson(self, path: Path) -> bool:
        """Return false if the user would rather keep unsaved work."""

        def read() -> Lesson:
            lesson = read_lesson(path)
            for step in lesson.steps:
                step.assignment.problem.space.faults()  # now, so that the window does not wait
            return lesson

        return self._workspace.lesson.start(wait_for(self._workspace, "Reading the lesson…", read))

    def _holds_cities(self, path: Path, with_map: bool) -> bool:
        """Tell whether the file is for a map that is open, or about to be."""
        problem = self._state.problem
        if not (with_map or registry.SCENARIO.suits(problem)) or self._with_preview:
            return False
        if registry.format_of(path) is not registry.SCENARIO:
            with naming(path):
                return registry.is_table(path) and (with_map or _holds_tiles(path))
        with naming(path):
            own_map = scenario.find_map(path, rows := scenario.read_rows(path))
        return with_map or own_map is None or rows.names(problem.name)

    def _city_count(self, path: Path) -> int | None:
        """Return how many cities to take from a scenario, or 0 if the user cancels."""
        if registry.format_of(path) is not registry.SCENARIO:
            return None
        with naming(path):
            rows = len(scenario.read_rows(path).lines)
        usual = scenario.DEFAULT_CITIES
        return usual if rows <= usual else messages.ask_city_count(self._workspace, rows, usual)

    def paste(self, text: str) -> None:
        check_unpacked_size(len(text), MAX_SHEET_BYTES)
        problem = self._read_pasted(text)
        if problem and self._takes_rows and problem.metric == self._state.problem.metric:
            self._append(problem)
        elif problem and self._may_discard():
            cities = wait_for(
                self._workspace, "Reading…", lambda: Cities.of(self._streets.carried_to(problem))
            )
            self._state.open(Project(cities.problem), cities, is_unsaved=True)

    def bring_back(self, place: int) -> None:
        """Make a stop of a row that was left out, once the user has mended or placed it."""
        problem, find_book = with_address_titles(self._state.problem), self._streets.address_book
        sheet = sheet_of(problem)
        source, choices = left_out_as_table(sheet, place, find_book(""))
        table = read_table(self._workspace, source, self._notify, False, find_book, choices)
        if table and table.problem.size and table.problem.metric == problem.metric:
            others = (*sheet.left_out[:place], *sheet.left_out[place + 1 :])
            problem = problem.with_stops(sheet=replace(sheet, left_out=others))
            grown = with_cities_of(problem, with_header_of(sheet, table.problem))
            origins = [*range(problem.size), *[NO_CITY] * table.problem.size]
            self._state.document.edit("bring back a row", grown, [problem.size], origins)
            self._workspace.canvas.reveal(problem.size)

    @property
    def _takes_rows(self) -> bool:
        """If true, pasted rows go under the table that is open, and do not replace it."""
        problem = self._state.problem
        has_table = self._state.arrangement.is_table_first or problem.sheet is not None
        return (
            has_table
            and problem.size > 0
            and problem.data.shape[1] == 2
            and can_place_cities(problem)
        )

    def _read_pasted(self, text: str) -> Problem | None:
        """Rows without a header are read by the columns of the table that is open, if they fit."""
        sheet = sheet_of(with_address_titles(self._state.problem)) if self._takes_rows else None
        find_book = self._streets.address_book
        further = sheet and wait_for(
            self._workspace, "Reading…", lambda: under_header_of(sheet, text, find_book(""))
        )
        source, choices = further or (Source(PASTED, text.encode("utf-8", "replace")), AS_FOUND)
        choices = replace(choices, depots="none" if sheet else "take")
        table = read_table(self._workspace, source, self._notify, False, find_book, choices)
        if table is None:
            return None
        return with_header_of(sheet, table.problem) if sheet and further else table.problem

    def _append(self, more: Problem) -> None:
        problem = with_address_titles(self._state.problem)
        sheet = problem.sheet or sheet_of(
            problem.with_stops(names=problem.names or ("",) * problem.size)
        )
        self._state.edit("paste rows", with_cities_of(problem.with_stops(sheet=sheet), more))
        self._state.document.select(range(problem.size, self._state.problem.size))
        self._workspace.canvas.fit()
        self._notify(note("stops-added", count=more.size))

    def _open_problem(self, path: Path) -> bool:
        def read() -> tuple[Project, Cities]:
            project = (
                Project(table.problem)
                if table
                else read_project(path, self._notify, count, choices)
            )
            problem = project.problem if is_saved else self._streets.carried_to(project.problem)
            if problem.fingerprint != project.problem.fingerprint:
                project = replace(project, problem=problem, shown=None)
            if project.shown is not None and project.route().solution.journey(problem):
                plan_lines(project.route(), problem)  # now, so that the window does not wait
            return project, Cities.of(project.problem)

        is_project = registry.format_of(path) is registry.PROJECT
        is_saved = is_project and not self._streets.is_new
        revision = revision_of(path) if is_project else ""

        self._streets.folder = path.parent
        with naming(path):
            source = Source.of(path) if registry.is_table(path) else None
        table = source and read_table(
            self._workspace,
            source,
            self._notify,
            self._with_preview,
            self._streets.address_book,
            Choices(depots="take"),
        )
        if (source and not table) or (count := self._city_count(path)) == 0:
            return False
        state = self._state
        choices = Choices(reads_day=not is_project, depots="take")  # a project opens as it was
        try:
            project, cities = wait_for(self._workspace, f"Reading {path.name}…", read)
        except BadPoint as error:
            if not messages.ask_to_leave_out(self._workspace, f"{path.name}: {error}"):
                return False
            choices = replace(choices, skip_bad_rows=True)
            project, cities = wait_for(self._workspace, f"Reading {path.name}…", read)
        was_modified = state.is_modified
        if not self._may_discard():
            return False
        if was_modified and state.path == path.resolve() and not state.is_modified:
            return True  # the answer was Save, to this very file, so what was read is out of date
        is_unsaved = table.is_revised if table else is_project and not is_saved
        origin = path.resolve() if is_project else None
        state.open(project, cities, origin, revision, is_unsaved=is_unsaved)
        if is_project:
            state.restore_settings(project)
        if is_project or self._streets.is_new:
            self._streets.tell_what_is_missing(self._notify)
        return True

    def _open_cities(self, path: Path) -> None:
        if (count := self._city_count(path)) == 0:
            return
        problem = self._state.problem
        problem = wait_for(
            self._workspace,
            f"Reading {path.name}…",
            lambda: read_cities(path, problem, self._notify, count),
        )
        self._state.edit("read cities", problem)
        self._workspace.canvas.fit()

    def _open_tour(self, path: Path) -> None:
        def read() -> Result:
            routes = read_routes(path, problem, self._notify)
            with naming(path):
                return Result.of_routes(problem, routes)

        problem = self._state.problem
        if not problem.size:
            raise InputError(f"{path}: This is a tour. Open the problem that it belongs to first.")
        if becomes_open := holds_open_tour(path) and not problem.is_open:
            with naming(path):
                problem = problem.with_constraints(is_open=True)
        run = wait_for(self._workspace, f"Reading {path.name}…", read)
        if becomes_open:
            self._state.edit("change the kind of route", problem)
        self._state.add_result(run)


def _holds_tiles(path: Path) -> bool:
    """Tell whether a table can be meant for the map, unlike one of places or of distances."""
    try:
        seen = preview(Source.of(path), AS_FOUND)
    except InputError:  # as for a long route, which has more rows than a table of cities may
        return True
    if seen.problem is None:
        return not seen.needs_street_map
    return [*seen.problem.space.columns()] == ["x", "y"]
