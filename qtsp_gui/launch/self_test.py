"""Proves an installation: the real window solves an example with each method and preset."""

import socket
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtPrintSupport import QPrinter

from qtsp_gui.dialogs.help_window import HelpWindow, licence_pages, manual_pages
from qtsp_gui.drawing.picture import write_picture
from qtsp_gui.drawing.picture_files import KINDS
from qtsp_gui.export.driver_sheet import DriverSheet
from qtsp_gui.export.printout import DOTS_PER_INCH, print_pages
from qtsp_gui.export.sheet_dialog import SheetDialog
from qtsp_gui.launch.application import Application, open_window
from qtsp_gui.state.arrangements import LEARN, PLAN
from qtsp_gui.window.main_window import MainWindow
from solver import Project, Result, Roads, Settings, load_plugin
from solver.base.bundled import FROZEN, lesson_files, resource
from solver.cli.output import notify
from solver.formats import read_problem, read_project, read_streets, registry, write
from solver.formats.addresses.book import AddressBook
from solver.formats.downloads.server import MapServer, ServerError, trusting_context
from solver.formats.model_file import write_model
from solver.formats.table.choices import Choices
from solver.lessons.reader import read_lesson
from solver.reporting.wording import method_text, result_line
from solver.runs.catalogue import METHODS, TILE_WORLD
from solver.runs.methods import NETWORK
from solver.runs.presets import PRESETS

_RUN_TIMEOUT_SECONDS = 600
_CONNECTION_SECONDS = 60
_TLS_HANDSHAKE = b"\x16\x03"
_ONLY_READ = {
    "town.csv": "Назва міста;Широта;Довгота\nЧернівці;48,29;25,94".encode("cp1251"),
    "town.kml": "<kml><Placemark><name>Чернівці</name><Point><coordinates>25.94,48.29"
    "</coordinates></Point></Placemark></kml>".encode(),
}


class SelfTestError(Exception):
    pass


def run_self_test(screenshot: Path | None) -> int:
    application = Application()
    failures: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: failures.append(error)
    with tempfile.TemporaryDirectory() as folder:
        preferences = QSettings(str(Path(folder, "preferences.ini")), QSettings.Format.IniFormat)
        window = open_window(application, preferences)
        window.state.runner.kernels.announced.connect(notify)
        announced: list[str] = []
        window.state.runner.kernels.announced.connect(announced.append)
        for failed in (window.state.runner.failed, window.state.prover.failed):
            failed.disconnect()  # its dialog would wait for a click
            failed.connect(failures.append)
        try:
            _take_a_step_of_a_lesson(window)
            _solve_on_a_map(window, Path(folder))
            _solve_on_the_globe(window, Path(folder))
            _solve_by_road(window, Path(folder))
            _print(window, Path(folder))
            _read_a_day(Path(folder))
            _plan_a_day(window, Path(folder))
            _change_by_hand(window)
            _prove(window)
            _animate(window, Path(folder))
            _solve_with_everything(window)
            _use_and_train_the_network(window, Path(folder))
            _write_every_format(window, Path(folder))
            _compare(window, Path(folder))
            _compare_plugins(window, Path(folder))
            _prepare_to_download()
            _open_help(window)
            if FROZEN and announced:
                raise SelfTestError("A kernel is missing from the executable, and was compiled.")
            _let_events_pass(300)  # the views catch up one by one
            if screenshot and not window.grab().save(str(screenshot)):
                raise SelfTestError(f"Cannot write {screenshot}. Name a .png file in a folder.")
        except Exception as error:
            failures.append(error)
        window.shut_down()
        window.hide()
        preferences.sync()
    for failure in failures:
        plain = isinstance(failure, SelfTestError)
        notify(str(failure) if plain else "".join(traceback.format_exception(failure)))
    print("Self-test failed." if failures else "Self-test passed.")
    return 1 if failures else 0


def _compare(window: MainWindow, folder: Path) -> None:
    """Run a comparison, which proves that other processes can be started."""
    window.commands["compare"].trigger()
    study = window.studies.comparing
    assert study
    study.setup.seeds.setValue(3)
    study.report_failure = _fail
    study.run_button.click()
    _wait_while(lambda: study.is_busy)
    if not (study.results.findings and study.results.findings.is_complete):
        raise SelfTestError("A comparison did not finish.")
    study.writer(folder / "report.html")()
    print(study.results.verdict.text())
    study.close()


def _compare_plugins(window: MainWindow, folder: Path) -> None:
    """The examples need all that they import, also in the processes of a study."""
    names = [name for path in resource("methods").glob("*.py") for name in load_plugin(path)]
    window.studies.list_methods()
    study = window.studies.comparing
    assert study
    for settings, box in study.setup.methods.boxes.items():
        box.setChecked(settings.method in names)
    study.setup.budget.setCurrentText("Iterations")
    study.setup.amount.setText("5")
    _compare(window, folder)
    assert study.results.findings
    if faults := list(study.results.findings.faults()):
        raise SelfTestError(faults[0])


def _fail(error: BaseException) -> None:
    raise error


def _prepare_to_download() -> None:
    """Begin a secure connection to a port of its own on this computer, and hang up."""
    if not trusting_context().cert_store_stats()["x509_ca"]:
        raise SelfTestError("No certificate of a server could be verified.")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(_CONNECTION_SECONDS)
        server = MapServer(f"https://127.0.0.1:{listener.getsockname()[1]}")
        with ThreadPoolExecutor() as pool:
            asking = pool.submit(server.regions)
            with listener.accept()[0] as connection:
                greeting = connection.recv(2)
    if greeting != _TLS_HANDSHAKE or not isinstance(asking.exception(), ServerError):
        raise SelfTestError("A secure connection for maps cannot be made.")


def _open_help(window: MainWindow) -> None:
    if window.windowIcon().pixmap(32).isNull():
        raise SelfTestError("The icon cannot be drawn.")
    for title, pages in (("Guide", manual_pages()), ("Licences", licence_pages())):
        reader = HelpWindow(window, title, pages)
        if not reader.page.toPlainText():
            raise SelfTestError(f"The pages of Help → {title} are missing.")
        reader.close()


def _take_a_step_of_a_lesson(window: MainWindow) -> None:
    lessons, session = [read_lesson(path) for path in lesson_files()], window.workspace.lesson
    if not lessons:
        raise SelfTestError("The lessons are missing.")
    window.state.runner.set_pace(0)
    session.start(lessons[-1])
    session.do_step()
    _wait_for_run(window)
    if not window.workspace.lesson_panel.outcome.plain_text:
        raise SelfTestError("A lesson does not tell what happened.")
    session.close()


def _solve_on_a_map(window: MainWindow, folder: Path) -> None:
    window.files.open_example(resource("examples", "6-park.qtsp"))
    problem = window.state.problem
    if not _solve(window, Settings(task=TILE_WORLD, method="q-learning", seed=1)).optimal:
        raise SelfTestError("The tile world's learner did not find the shortest path.")
    _solve(window, Settings(seed=1))
    _write_every_format(window, folder)
    scenario = read_problem(folder / f"{problem.name}.scen")
    if scenario.space.fingerprint != problem.space.fingerprint or scenario.size != problem.size:
        raise SelfTestError("A map and its scenario did not read back equal.")


def _solve_on_the_globe(window: MainWindow, folder: Path) -> None:
    window.files.open_example(resource("examples", "7-capitals.qtsp"))
    problem, route = window.state.problem, _solve(window, Settings(seed=1))
    _write_every_format(window, folder)
    for suffix in (".xlsx", ".csv", ".tsv", ".gpx", ".kml", ".geojson"):
        back = read_problem(folder / f"{problem.name}{suffix}")
        if back.data.tolist() != problem.data[route.tour].tolist():
            raise SelfTestError(f"A {suffix} file did not read back equal.")
    for name, content in _ONLY_READ.items():
        (folder / name).write_bytes(content)
        if read_problem(folder / name).names != ("Чернівці",):
            raise SelfTestError(f"{name} was not read correctly.")


def _solve_by_road(window: MainWindow, folder: Path) -> None:
    """The example holds what the town's map file and its table of addresses give."""
    example = read_problem(resource("examples", "8-town.qtsp"))
    streets = read_streets(resource("alderwick.osm.pbf"))
    book = AddressBook(streets)
    choices = Choices(addresses=book)
    stops = read_project(resource("alderwick-stops.csv"), choices=choices).problem
    if stops.with_constraints(start=0).on_roads(Roads(streets)).fingerprint != example.fingerprint:
        raise SelfTestError("The town's streets or addresses were not read correctly.")
    if book.find("10 Bakker Street").place != book.find("10 Baker Street").place:
        raise SelfTestError("A misspelt address was not found.")
    window.files.open_example(resource("examples", "8-town.qtsp"))
    journey = example.journey(_solve(window, Settings(seed=1)).tour)
    if journey is None or len(journey.track) <= 2 * example.size:
        raise SelfTestError("The route does not follow the streets.")
    _write_every_format(window, folder)


def _read_a_day(folder: Path) -> None:
    """A table with hours is read, and its plan reaches the sheet and the page for a phone."""
    (path := folder / "day.csv").write_text(
        "name,lat,lon,Zeitfenster,Phone\nDepot,47.1,9.5,,\nShop,47.2,9.5,9-10:30,+423 1234567\n"
    )
    problem = read_project(path, choices=Choices(reads_day=True)).problem.with_day(speed=30)
    if problem.day.terms_of(1).windows != ((540, 630),):
        raise SelfTestError("A table's hours were not read correctly.")
    project = Project(problem, runs=(Result.of_tour(problem, problem.any_tour()),), shown=0)
    write(folder / "day.html", project)
    page = (folder / "day.html").read_text("utf-8")
    if not all(text in page for text in ("09:00–10:30", "tel:+4231234567", "localStorage")):
        raise SelfTestError("The page for a phone is not whole.")
    if SheetDialog(None, project, DriverSheet(project)).preview.grab().isNull():
        raise SelfTestError("The driver's sheet cannot be shown.")


def _plan_a_day(window: MainWindow, folder: Path) -> None:
    window.files.open_example(resource("examples", "9-town-day.qtsp"))
    problem, plan = window.state.problem, _solve(window, Settings(seed=1, iterations=5)).solution
    tables = plan.timetables(problem)
    if len(tables) != 2 or plan.unserved or not all(table.keeps_limits for table in tables):
        raise SelfTestError("PyVRP did not plan the town's day for two vans.")
    write(path := folder / "day.qtsp", window.state.as_project())
    saved = read_project(path)
    if saved.problem != problem or saved.route().solution.timetables(problem) != tables:
        raise SelfTestError("A day did not read back equal.")


def _change_by_hand(window: MainWindow) -> None:
    """A stop of the planned day is made last, taken out, and brought back."""
    state = window.state
    state.arrange(PLAN)
    state.document.select([stop := state.routes.order().served[0][0]])
    state.routes.make_last()
    is_last = state.routes.order().served[0][-1] == stop
    is_by_hand = state.result and state.result.is_drawn
    state.day.take_out([stop])
    state.day.bring_back([0])  # which may give the solver's own plan again
    is_back = state.result and len(state.result.tour) == state.problem.size
    if not (is_last and is_by_hand and is_back) or state.problem.left_out:
        raise SelfTestError("A route could not be changed by hand.")
    if window.workspace.grab().isNull() or not window.workspace.timetable.bars.timetables:
        raise SelfTestError("The day's timetable cannot be shown.")
    state.document.undo_stack.setClean()  # or the next step would be asked to save it


def _print(window: MainWindow, folder: Path) -> None:
    printer = QPrinter()
    printer.setOutputFileName(str(path := folder / "printed.pdf"))
    printer.setResolution(DOTS_PER_INCH)
    print_pages(printer, window.state.as_project())
    if not path.read_bytes().startswith(b"%PDF"):
        raise SelfTestError("Printing to a file gave no PDF.")


def _animate(window: MainWindow, folder: Path) -> None:
    _solve(window, Settings(preset="fixed", iterations=3, seed=1))
    write(path := folder / "run.gif", window.state.as_project())
    if not path.read_bytes().startswith(b"GIF89a"):
        raise SelfTestError("The animation is no GIF.")


def _solve_with_everything(window: MainWindow) -> None:
    window.files.open_example(resource("examples", "3-islands.tsp"))
    problem = window.state.problem
    for preset in reversed(PRESETS):
        for method in reversed(METHODS):
            settings = Settings(method=method, preset=preset, seed=1)
            if not _solve(window, settings).length < problem.length(problem.any_tour()):
                raise SelfTestError(f"{method_text(settings)} did not shorten the route.")


def _use_and_train_the_network(window: MainWindow, folder: Path) -> None:
    nearest = _solve(window, Settings(method="nearest-neighbour"))
    for settings in Settings(method=NETWORK), Settings(preset="tuned", prior=NETWORK, iterations=2):
        if not _solve(window, settings).length < nearest.length:
            raise SelfTestError(f"{method_text(settings)} did not beat nearest neighbour.")
    window.commands["train"].trigger()
    trainer = window.studies.training
    assert trainer
    trainer.cities.setValue(20)
    trainer.train_button.click()
    training = trainer.training
    assert training
    _wait_while(lambda: trainer.is_busy and training.model.steps < 30)
    trainer.close()
    if not training.curve[-1].length < 0.8 * training.curve[0].length:
        raise SelfTestError("Training did not shorten the network's routes.")
    write_model(path := folder / "network.npz", training.model)
    _solve(window, Settings(method=NETWORK, model=str(path)))


def _prove(window: MainWindow) -> None:
    """Check a poor route, which the bound cannot settle, so that HiGHS is needed."""
    window.files.open_example(resource("examples", "5-one-way-streets.atsp"))
    _solve(window, Settings(preset="fixed", iterations=1, seed=1))
    window.commands["prove"].trigger()
    _wait_for_run(window)
    if not ((run := window.state.result) and run.optimal and run.found_by_proof):
        raise SelfTestError("The exact solver did not find the shortest route.")


def _solve(window: MainWindow, settings: Settings) -> Result:
    window.state.runner.set_pace(0)
    window.state.arrange(LEARN)
    window.state.settings.use(settings)
    earlier = window.state.result
    window.commands["solve"].trigger()
    _wait_for_run(window)
    run = window.state.result
    if run is None or run is earlier:
        raise SelfTestError(f"{method_text(settings)} gave no result.")
    line = result_line(run, window.state.problem)
    print(f"{window.state.problem.name}, {method_text(run.settings or settings)}: {line}")
    return run


def _wait_for_run(window: MainWindow) -> None:
    _wait_while(lambda: window.state.runner.is_busy or window.state.prover.is_busy)


def _wait_while(is_busy: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _RUN_TIMEOUT_SECONDS
    while is_busy():
        if time.monotonic() > deadline:
            raise SelfTestError("A run did not end.")
        _let_events_pass(50)


def _let_events_pass(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def _write_every_format(window: MainWindow, folder: Path) -> None:
    project = window.state.as_project()
    problem = project.problem
    for each in registry.FORMATS:
        if each.write and each.suits(problem) and not each.needs_replay:
            write(folder / f"{problem.name}{each.suffixes[0]}", project)
    for suffix in (".qtsp",) if problem.space.matrix_remark else (".qtsp", ".tsp"):
        if read_problem(folder / f"{problem.name}{suffix}") != problem:
            raise SelfTestError(f"A {suffix} file did not read back equal.")
    for suffix in KINDS:
        write_picture(folder / f"example{suffix}", window.workspace.canvas.scene(), "Self-test")
