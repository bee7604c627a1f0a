"""New, Open, Save and the exports. A failure leaves the document as it was."""

import datetime
import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication

from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.file_filters import file_filter, readable_files
from qtsp_gui.dialogs.get_map_dialog import choose_street_map
from qtsp_gui.dialogs.map_dialog import ask_for_map
from qtsp_gui.dialogs.notice_wording import notice_text
from qtsp_gui.dialogs.waiting import wait_for
from qtsp_gui.drawing import picture, picture_files
from qtsp_gui.export import gif_format, pdf_format
from qtsp_gui.export.driver_sheet import DriverSheet
from qtsp_gui.export.printout import check_printable
from qtsp_gui.export.sheet_dialog import Destination, SheetDialog
from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.arrangements import PLAN, Arrangement
from qtsp_gui.window.file_opener import FileOpener
from qtsp_gui.window.street_opener import PREPARING, StreetOpener
from qtsp_gui.window.workspace import Workspace
from solver import InputError, Metric, Problem, load_plugin
from solver.base.bundled import example_files, resource
from solver.base.errors import listed
from solver.base.limits import check_city_count
from solver.base.notices import Level, Notice, Notify
from solver.formats import q_table, read_problem, read_project, registry
from solver.formats.convergence_csv import write_convergence
from solver.formats.downloads import kept
from solver.formats.project_revisions import ChangedElsewhere, save_project
from solver.formats.registry import write
from solver.formats.table.writer import tab_separated
from solver.problem.editing import with_other_cities
from solver.problem.random_cities import random_cities
from solver.runs.export_options import ExportOptions
from solver.runs.project import Project
from solver.spaces.grid.placement import scatter
from solver.spaces.grid.space import grid_of

_MOST_RECENT = 10
pdf_format.register()
gif_format.register()


def examples() -> dict[str, Path]:
    problems = {path: read_problem(path) for path in example_files()}
    return {f"{each.name} ({each.size} cities)": path for path, each in problems.items()}


class FileCommands(QObject):
    reported = Signal(str)

    def __init__(self, workspace: Workspace, state: AppState, preferences: QSettings) -> None:
        super().__init__(workspace)
        self._workspace, self._state, self._preferences = workspace, state, preferences
        self._empty_plan: Problem | None = None
        self._date: datetime.date | None = None
        """The user has chosen this date for the driver's sheet. Until then it is today's."""
        workspace.lesson.may_discard = self.may_discard
        workspace.stop_list.row_wanted_back.connect(self.bring_back)
        workspace.lesson_panel.lesson_chosen.connect(self.open_lesson)

    def may_discard(self) -> bool:
        """Ask about unsaved work, if there is any."""
        if not self._state.is_modified:
            return True
        answer = messages.ask_to_save(self._workspace)
        if answer == messages.Button.Save:
            self._state.runner.stop_and_wait()  # so that all of it is saved
            return self.save()
        return answer == messages.Button.Discard

    def new(self) -> None:
        if self.may_discard():
            self._start_empty(self._state.arrangement)

    def arrange(self, arrangement: Arrangement) -> None:
        """Change the view. With nothing to lose, each view starts with its own kind of places."""
        state, adapter = self._state, self._state.document.adapter
        is_blank = adapter.is_empty and adapter.backdrop.is_blank
        is_out_of_place = is_blank if arrangement is PLAN else state.problem is self._empty_plan
        if is_out_of_place and not (state.path or state.document.undo_stack.canUndo()):
            self._start_empty(arrangement)
        elif is_out_of_place and arrangement is PLAN:  # Undo can still bring the cities back
            state.edit("start a plan", Problem.from_coordinates([], Metric.SPHERE))
        state.arrange(arrangement)

    def _start_empty(self, arrangement: Arrangement) -> None:
        if arrangement is PLAN:
            with self._reporting():
                StreetOpener(self._workspace, self._state).start_empty_plan()
                self._empty_plan = self._state.problem
        else:
            self._state.open(Project(Problem.from_coordinates([])), arrangement=arrangement)

    def new_globe(self) -> None:
        if self.may_discard():
            self._start_with(Problem.from_coordinates([], Metric.SPHERE))

    def open_example(self, path: Path) -> None:
        if self.may_discard():
            example = read_project(path)
            self._start_with(example.problem)
            self._state.settings.choose(task=example.settings.task)
            self.reported.emit(example.problem.comment)

    def open_lesson(self, path: Path) -> None:
        with self._reporting() as notify:
            self._opener(notify).open_lesson(path)

    def scatter(self, pattern: str, count: int) -> None:
        # To scatter again is to ask for other cities than the last random ones.
        if not self._state.has_own_work or self.may_discard():
            self._start_with(random_cities(pattern, count), is_generated=True)

    def new_map(self, blocked_percent: int) -> None:
        grid = ask_for_map(self._workspace, blocked_percent)
        if grid and self.may_discard():
            self._start_with(Problem.from_map(grid, name="map"))

    def scatter_on_map(self, count: int) -> None:
        """This is an edit, since the map stays. Undo brings the earlier cities back."""
        with self._reporting():
            problem = self._state.problem
            check_city_count(count, matrix=True)
            tiles = scatter(grid_of(problem.space), count)
            self._state.edit("scatter cities", with_other_cities(problem, tiles))

    def open(self) -> None:
        if path := messages.choose_file_to_open(self._workspace, self._folder(), readable_files()):
            self.open_paths([path])

    def open_with_preview(self) -> None:
        filters = file_filter("Tables", registry.TABLES)
        if path := messages.choose_file_to_open(self._workspace, self._folder(), filters):
            self.open_paths([path], with_preview=True)

    def open_street_map(self) -> None:
        if path := choose_street_map(self._workspace, self._folder()):
            self.open_paths([path])

    def get_map(self, reason: str = "") -> None:
        """Let the user choose or download a street map, and put it under the stops."""
        streets = StreetOpener(self._workspace, self._state)
        streets.folder = self._folder()
        with self._reporting() as notify:
            if streets.ask(reason) and streets.put_under_stops(self.may_discard, notify):
                streets.tell_what_is_missing(notify)

    def load_plugin(self) -> list[str]:
        """Ask for a plug-in, at first among the examples, and return the methods that it adds."""
        folder = Path(str(self._preferences.value("plugin folder") or resource("methods")))
        if path := messages.choose_file_to_open(self._workspace, folder, "Python files (*.py)"):
            self._preferences.setValue("plugin folder", str(path.resolve().parent))
            with self._reporting():
                names = load_plugin(path)
                self.reported.emit(f"Loaded {listed(names)}.")
                return names
        return []

    def change_roads(self, travel: str, minimise: str) -> None:
        """Go another way on the open street map."""
        with self._reporting():
            StreetOpener(self._workspace, self._state).change_way(travel, minimise)

    def remove_streets(self) -> None:
        with self._reporting():
            StreetOpener(self._workspace, self._state).apply("remove the street map", None)
            kept.set_aside()

    def paste(self) -> None:
        with self._reporting() as notify:
            if not (text := QApplication.clipboard().text()).strip():
                raise InputError("The clipboard has no text. Copy the cells of a table first.")
            self._opener(notify).paste(text)

    def bring_back(self, place: int) -> None:
        """Read again the row at this place among those that are left out."""
        with self._reporting() as notify:
            self._opener(notify).bring_back(place)

    def copy(self) -> None:
        project = self._state.as_project()
        with self._reporting() as notify:
            text = wait_for(self._workspace, "Copying…", lambda: tab_separated(project, notify))
            QApplication.clipboard().setText(text)
            what = "cities" if project.shown is None else "route"
            self.reported.emit(f"Copied the {what}, to paste into a spreadsheet.")

    def _opener(self, notify: Notify, with_preview: bool = False) -> FileOpener:
        return FileOpener(self._workspace, self._state, self.may_discard, notify, with_preview)

    def open_paths(self, paths: Sequence[Path], with_preview: bool = False) -> None:
        with self._reporting() as notify:
            if opened := self._opener(notify, with_preview).open(paths):
                self._remember(opened)
                self.reported.emit(" ".join(self._state.problem.comment.split()))

    def save(self) -> bool:
        path = self._state.path
        return self._save_to(path) if path else self.save_as()

    def save_as(self, ending: str = "") -> bool:
        path = self._choose("Save the project", {".qtsp": registry.PROJECT.label}, ending)
        return path is not None and self._save_to(path)

    def export_problem(self) -> None:
        suffixes = (".tsp", ".atsp") if self._state.problem.symmetric else (".atsp", ".tsp")
        kinds = dict.fromkeys(suffixes, registry.TSPLIB.label)
        kinds |= {each.suffixes[0]: each.label for each in registry.TABLES if each.write}
        if path := self._choose("Export the problem", kinds):
            problem = self._state.problem
            self._write(path, lambda notify: write(path, problem, notify))

    def export_as(self, kind: registry.Format) -> None:
        if path := self._choose(f"Export the {kind.label.lower()}", {kind.suffixes[0]: kind.label}):
            self._write_project(path)

    def export_tour(self) -> None:
        problem, run = self._state.problem, self._state.result
        usable = [each for each in registry.FORMATS if each.holds_tour and each.suits(problem)]
        if problem.integral and not problem.sheet:  # as from TSPLIB
            usable.insert(0, registry.TOUR)
        if run and not run.solution.routes:
            usable = [each for each in usable if not each.needs_routes]
        kinds = {each.suffixes[0]: each.label for each in usable}
        if path := self._choose("Export the route", kinds, "-route"):
            self._write_project(path)

    def export_phone_page(self) -> None:
        if path := self._choose("Save the page for a phone", {".html": "Web page"}, "-phone"):
            self._write_project(path)

    def print_route(self) -> None:
        """Show the driver's sheet, and then print it or save it."""
        from qtsp_gui.export.printing import print_route  # loads Qt's printing

        project = self._as_exported()
        with self._reporting():
            check_printable(project)
            sheet = wait_for(self._workspace, "Preparing the sheet…", lambda: DriverSheet(project))
            dialog = SheetDialog(self._workspace, project, sheet)
            is_accepted = dialog.exec()
            dialog.deleteLater()
            if dialog.options.date != project.export_options.date:
                self._date = dialog.options.date
            self._preferences.setValue("left off", json.dumps(sorted(dialog.options.left_off)))
            if not is_accepted:
                return
            if dialog.destination is Destination.PRINTER:
                print_route(self._workspace, self._as_exported())
            elif dialog.destination is Destination.PHONE:
                self.export_phone_page()
            elif path := self._choose("Save the sheet", {".pdf": pdf_format.PDF.label}, "-route"):
                self._write_project(path)

    def _as_exported(self) -> Project:
        """Return the project with what the user last chose for the driver's sheet."""
        options = ExportOptions(self._date or datetime.date.today())
        with suppress(TypeError, ValueError):
            left_off = json.loads(str(self._preferences.value("left off")))
            options = replace(options, left_off=frozenset(map(str, left_off)))
        return replace(self._state.as_project(), export_options=options)

    def export_convergence(self) -> None:
        run = self._state.result
        if run and (path := self._choose("Export the data", {".csv": "Table"}, "-convergence")):
            self._write(path, lambda _: write_convergence(path, run))

    def export_q_table(self) -> None:
        run, problem = self._state.result, self._state.problem
        if run and (path := self._choose("Export the Q table", q_table.KINDS, "-q")):
            self._write(path, lambda _: q_table.write_q_table(path, run, problem))

    def export_animation(self) -> None:
        if path := self._choose("Export the animation", {".gif": gif_format.GIF.label}, "-run"):
            self._write_project(path)

    def export_picture(self) -> None:
        if path := self._choose("Export the picture", picture_files.KINDS):
            canvas, frame = self._workspace.canvas, self._workspace.canvas_frame
            scene = replace(canvas.scene(), selection=())
            result = frame.result.text() if self._state.result else ""
            caption = " · ".join(filter(None, (frame.title.text(), result, canvas.note())))
            self._write(path, lambda _: picture.write_picture(path, scene, caption))

    def recent(self) -> list[Path]:
        stored = self._preferences.value("recent") or []
        # Qt hands back a list of one as a bare string.
        return [Path(name) for name in (stored if isinstance(stored, list) else [str(stored)])]

    def _start_with(self, problem: Problem, is_generated: bool = False) -> None:
        if problem.space.needs_search:
            wait_for(self._workspace, PREPARING, problem.space.faults)
        self._state.open(Project(problem), is_generated=is_generated)

    def _save_to(self, path: Path, overwrite: bool = False) -> bool:
        state = self._state
        project, run_keys = state.as_project(), state.run_keys()
        expected = state.revision if path.resolve() == state.path and not overwrite else None
        with self._reporting() as notify:
            try:
                revision = wait_for(
                    self._workspace,
                    f"Writing {path.name}…",
                    lambda: save_project(path, project, expected, notify),
                )
            except ChangedElsewhere:
                answer = messages.ask_about_changed_file(self._workspace, path.name)
                if answer == messages.Button.Save:
                    return self.save_as("-2")
                return answer == messages.Button.Discard and self._save_to(path, overwrite=True)
            state.mark_saved(path.resolve(), revision, run_keys)
            self._remember(path)
            self.reported.emit(f"Saved {path}")
            return True
        return False

    def _write_project(self, path: Path) -> None:
        project = self._as_exported()
        if registry.format_of(path) is registry.GPX and project.problem.space.travel:
            if not (lines := messages.ask_for_gpx_lines(self._workspace)):
                return
            options = replace(project.export_options, gpx_lines=lines)
            project = replace(project, export_options=options)
        self._write(path, lambda notify: write(path, project, notify))

    def _write(self, path: Path, writer: Callable[[Notify], None]) -> None:
        with self._reporting() as notify:
            wait_for(self._workspace, f"Writing {path.name}…", lambda: writer(notify))
            self._preferences.setValue("folder", str(path.resolve().parent))
            self.reported.emit(f"Saved {path}")

    @contextmanager
    def _reporting(self) -> Iterator[Notify]:
        notices: list[Notice] = []
        try:
            yield notices.append
        except (InputError, MemoryError) as error:
            messages.show_failure(self._workspace, error)
        else:
            # What was safely assumed about a table is not worth a click.
            if remarks := [each for each in notices if each.level is not Level.WARNING]:
                self.reported.emit(" ".join(map(notice_text, remarks)))
            warnings = [notice_text(each) for each in notices if each.level is Level.WARNING]
            messages.show_notices(self._workspace, warnings)

    def _choose(self, title: str, kinds: dict[str, str], ending: str = "") -> Path | None:
        name = self._state.path.stem if self._state.path else self._state.problem.name
        stem = re.sub(r"[^\w.-]+", "-", name[:80]).strip("-.") or "cities"
        proposal = self._folder() / f"{stem}{ending}{next(iter(kinds))}"
        return messages.choose_file_to_write(self._workspace, title, proposal, kinds)

    def _folder(self) -> Path:
        return Path(str(self._preferences.value("folder") or Path.cwd()))

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent()])
        self._preferences.setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
        self._preferences.setValue("folder", str(path.resolve().parent))
