"""Every command of the window, in the order of the menus. Each is declared here and only here."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

from PySide6.QtGui import QKeySequence

from qtsp_gui.desktop import menu_entry
from qtsp_gui.dialogs import messages
from qtsp_gui.dialogs.help_window import HelpWindow, manual_pages
from qtsp_gui.dialogs.remembered_addresses import show_remembered_addresses
from qtsp_gui.drawing.viewport import MIRROR, QUARTER_TURN
from qtsp_gui.jobs.runner import State
from qtsp_gui.state.arrangements import LEARN, PLAN
from qtsp_gui.window.controller import Controller
from solver.base.bundled import lesson_files
from solver.formats import registry

Key = QKeySequence.StandardKey
Condition = Callable[[Controller], object]

_ZOOM_STEP = 1.5
_RANDOM_WALLS_PERCENT = 25


@dataclass(frozen=True)
class Command:
    title: str
    menu: str
    """This names a menu of `MENU_BAR`, or a command that opens a submenu."""
    handler: Callable[[Controller], object] | None = None
    """A submenu has none, and neither has a switch that is only read."""
    _: KW_ONLY
    keys: tuple[str | QKeySequence.StandardKey, ...] = ()
    tip: str = ""
    starts_group: bool = False
    """If true, a line sets it off from the command before."""
    toolbar_group: int | None = None
    short_title: str = ""
    """A button has this title."""
    table_menu_place: int | None = None
    """It has this place in the menu that a right-click on a table of cities opens."""
    enabled: Condition = lambda _: True
    is_switch: bool = False
    checked: Condition | None = None
    current_title: Callable[[Controller], str] | None = None
    offered: Condition = lambda _: True


def _has_cities(app: Controller) -> bool:
    return app.state.problem.size > 0


def _is_learning(app: Controller) -> bool:
    return app.state.arrangement is LEARN


def _may_fix_an_end(app: Controller) -> bool:
    return len(app.document.selection) == 1 and app.is_idle


def _is_planning(app: Controller) -> bool:
    return app.state.arrangement is PLAN


def _may_order(app: Controller) -> bool:
    return app.state.problem.size > 1 and app.is_idle


def _may_move(app: Controller) -> bool:
    return bool(app.document.selection) and _may_order(app)


def _with_nouns(title: str) -> Callable[[Controller], str]:
    """Return a title that speaks of cities in Learn, and of stops in Plan."""
    return lambda app: title.format(app.state.arrangement.display.nouns[1])


def _may_turn(app: Controller) -> bool:
    return _has_cities(app) and app.document.adapter.backdrop.is_blank


def _may_undo(app: Controller) -> bool:
    if app.state.sketch.is_active:
        return app.state.sketch.can_take_back
    return app.document.undo_stack.canUndo() and app.is_idle


def _undo_title(app: Controller) -> str:
    step = "the last step" if app.state.sketch.is_active else app.document.undo_stack.undoText()
    return f"&Undo {step}".strip()


def _prove_title(app: Controller) -> str:
    if app.state.prover.is_busy:
        return "Stop &checking"
    return "&Prove it" if app.state.runs.bound else "&How good is it?"


MENU_BAR = {
    "file": "&File", "edit": "&Edit", "view": "&View", "run": "&Run", "study": "&Study",
    "help": "&Help",
}  # fmt: skip

# fmt: off
COMMANDS = {
    "new": Command(
        "&New", "file", lambda app: app.files.new(),
        keys=(Key.New,), tip="Start with an empty canvas", toolbar_group=0,
    ),
    "empty_globe": Command("New places on the &globe", "file", lambda app: app.files.new_globe()),
    "empty_map": Command("New &map…", "file", lambda app: app.files.new_map(0), keys=("Ctrl+M",)),
    "open": Command(
        "&Open…", "file", lambda app: app.files.open(),
        keys=(Key.Open,), tip="Open a spreadsheet, cities, a map, a project or a tour",
        toolbar_group=0,
    ),
    "check_table": Command(
        "Open a &table with preview…", "file", lambda app: app.files.open_with_preview(),
    ),
    "get_map": Command(
        "G&et a map…", "file", lambda app: app.files.get_map(),
        tip="Download the streets of your region, or use a map that you have",
    ),
    "open_streets": Command(
        "Open a street map &file…", "file", lambda app: app.files.open_street_map(),
        tip="Go by the streets of an OpenStreetMap file, and look addresses up in it",
    ),
    "recent": Command("Open &recent", "file"),
    "examples": Command("Examp&les", "file", tip="Open an example", toolbar_group=1),
    "random": Command(
        "Random &cities", "file", tip="Scatter new cities", toolbar_group=1, offered=_is_learning,
    ),
    "random_map": Command(
        "Random &map…", "random", lambda app: app.files.new_map(_RANDOM_WALLS_PERCENT),
        starts_group=True,
    ),
    "save": Command(
        "&Save", "file", lambda app: app.files.save(),
        keys=(Key.Save,), tip="Save all of this as a project", starts_group=True, toolbar_group=0,
    ),
    "save_as": Command(
        "Save &as…", "file", lambda app: app.files.save_as(), keys=("Ctrl+Shift+S",),
    ),
    "export": Command("E&xport", "file"),
    "export_tour": Command(
        "&Route…", "export", lambda app: app.files.export_tour(),
        keys=("Ctrl+T", "Ctrl+E"), tip="Save the route as a spreadsheet, PDF or GPX",
        toolbar_group=0, short_title="Export", table_menu_place=9,
        enabled=lambda app: app.state.result,
    ),
    "export_phone": Command(
        "Page for a p&hone…", "export", lambda app: app.files.export_phone_page(),
        tip="Save one file with a card for each stop, which works offline",
        enabled=lambda app: app.state.result and registry.GPX.suits(app.state.problem),
    ),
    "export_problem": Command(
        "&Problem…", "export", lambda app: app.files.export_problem(), enabled=_has_cities,
    ),
    "export_map": Command(
        "&Map…", "export", lambda app: app.files.export_as(registry.MAP),
        enabled=lambda app: registry.MAP.suits(app.state.problem),
    ),
    "export_scenario": Command(
        "&Scenario…", "export", lambda app: app.files.export_as(registry.SCENARIO),
        enabled=lambda app: registry.SCENARIO.suits(app.state.problem) and _has_cities(app),
    ),
    "export_picture": Command(
        "P&icture…", "export", lambda app: app.files.export_picture(),
        starts_group=True, enabled=lambda app: not app.document.adapter.is_empty,
    ),
    "export_animation": Command(
        "&Animation…", "export", lambda app: app.files.export_animation(),
        tip="Save the run as an animated GIF",
        enabled=lambda app: (run := app.state.runs.shown) and run.recording and app.is_idle,
    ),
    "export_convergence": Command(
        "&Convergence data…", "export", lambda app: app.files.export_convergence(),
        enabled=lambda app: (run := app.state.result) and len(run.history),
    ),
    "export_q": Command(
        "&Q table…", "export", lambda app: app.files.export_q_table(),
        enabled=lambda app: (run := app.state.result) and run.q,
    ),
    "print": Command(
        "&Print…", "file", lambda app: app.files.print_route(),
        keys=(Key.Print,), tip="See the driver's sheet, and print it or save it", toolbar_group=0,
        short_title="Print",
        enabled=lambda app: (run := app.state.result) and run.solution.routes,
    ),
    "quit": Command(
        "&Quit", "file", lambda app: app.workspace.window().close(),
        keys=("Ctrl+Q",), starts_group=True,
    ),

    "undo": Command(
        "&Undo", "edit", Controller.undo,
        keys=(Key.Undo,), tip="Undo", toolbar_group=2, short_title="Undo",
        enabled=_may_undo, current_title=_undo_title,
    ),
    "redo": Command(
        "&Redo", "edit", lambda app: app.document.undo_stack.redo(),
        keys=("Ctrl+Shift+Z", "Ctrl+Y"), tip="Redo", toolbar_group=2, short_title="Redo",
        enabled=lambda app: app.document.undo_stack.canRedo() and app.is_idle,
        current_title=lambda app: f"&Redo {app.document.undo_stack.redoText()}".strip(),
    ),
    "copy": Command(
        "&Copy the route", "edit", lambda app: app.files.copy(),
        keys=(Key.Copy,), starts_group=True, table_menu_place=8, enabled=_has_cities,
    ),
    "paste": Command("&Paste a table", "edit", Controller.paste, keys=(Key.Paste,)),
    "select_all": Command(
        "Select &all", "edit", lambda app: app.document.select(range(app.state.problem.size)),
        keys=(Key.SelectAll,), starts_group=True, enabled=_has_cities,
    ),
    "delete": Command(
        "Re&move selected cities", "edit",
        lambda app: app.state.editor.remove(app.document.selection),
        keys=("Del", "Backspace"), table_menu_place=7,
        enabled=lambda app: app.document.selection and app.is_idle,
        current_title=_with_nouns("Re&move selected {}"),
    ),
    "remove_streets": Command(
        "Remove the s&treet map", "edit", lambda app: app.files.remove_streets(),
        tip="Measure in straight lines again", short_title="Remove the map",
        enabled=lambda app: app.state.problem.space.travel and app.is_idle,
    ),
    "remembered_addresses": Command(
        "Remem&bered addresses…", "edit", lambda app: show_remembered_addresses(app.workspace),
        tip="See or forget the addresses that you have settled",
    ),
    "start_here": Command(
        "&Start here", "edit", lambda app: app.state.editor.toggle_end("start"),
        keys=("Ctrl+1",), tip="Start the route here, or free the start",
        starts_group=True, table_menu_place=5, enabled=_may_fix_an_end,
        checked=lambda app: app.document.selection == [app.state.problem.start],
    ),
    "end_here": Command(
        "&End here", "edit", lambda app: app.state.editor.toggle_end("end"),
        keys=("Ctrl+2",), tip="End the route here, or free the end",
        table_menu_place=6, enabled=_may_fix_an_end,
        checked=lambda app: app.document.selection == [app.state.problem.end],
    ),
    "not_today": Command(
        "&Not today", "edit", lambda app: app.state.day.take_out(app.document.selection),
        tip="Leave the selected stops out for today, and keep their rows", starts_group=True,
        table_menu_place=4, offered=_is_planning, enabled=_may_move,
    ),
    "vehicles": Command(
        "&Vehicles…", "edit", Controller.edit_vehicles,
        tip="How many vehicles, their capacities and hours, and fair shares", offered=_is_planning,
        enabled=lambda app: app.is_idle,
    ),
    "order": Command(
        "Change the &order", "edit", short_title="Order", tip="Change the order by hand",
        offered=_is_planning,
    ),
    "make_first": Command(
        "Make &first", "order", lambda app: app.state.routes.make_first(),
        keys=("Alt+Home",), table_menu_place=0, offered=_is_planning, enabled=_may_move,
    ),
    "make_last": Command(
        "Make &last", "order", lambda app: app.state.routes.make_last(),
        keys=("Alt+End",), table_menu_place=1, offered=_is_planning, enabled=_may_move,
    ),
    "move_up": Command(
        "Move &up", "order", lambda app: app.state.routes.shift(is_later=False),
        keys=("Alt+Up",), offered=_is_planning, enabled=_may_move,
    ),
    "move_down": Command(
        "Move &down", "order", lambda app: app.state.routes.shift(is_later=True),
        keys=("Alt+Down",), offered=_is_planning, enabled=_may_move,
    ),
    "reverse": Command(
        "&Reverse the route", "order", lambda app: app.state.routes.reverse(app.state.only_vehicle),
        starts_group=True, offered=_is_planning, enabled=_may_order,
    ),
    "file_order": Command(
        "Keep the file's &order", "order", lambda app: app.state.routes.keep_file_order(),
        offered=_is_planning, enabled=_may_order,
    ),
    "lock": Command(
        "Loc&k the stops up to here", "order", lambda app: app.state.routes.lock(),
        keys=("Ctrl+L",), starts_group=True, table_menu_place=2, offered=_is_planning,
        enabled=lambda app: _may_move(app) and app.state.routes.has_route,
    ),
    "unlock": Command(
        "Unlock &all stops", "order", lambda app: app.state.routes.unlock(),
        keys=("Ctrl+Shift+L",), table_menu_place=3, offered=_is_planning,
        enabled=lambda app: app.state.routes.has_locks and app.is_idle,
    ),

    "learn_view": Command(
        "&Learn", "view", lambda app: app.files.arrange(LEARN),
        keys=("Alt+1",), tip="Watch the methods learn", toolbar_group=-1, checked=_is_learning,
    ),
    "plan_view": Command(
        "&Plan", "view", lambda app: app.files.arrange(PLAN),
        keys=("Alt+2",), tip="Just find the best order for your stops", toolbar_group=-1,
        checked=_is_planning,
    ),
    "canvas_only": Command("&Canvas only", "view", keys=("F11",), is_switch=True),
    "fit": Command(
        "&Fit all cities", "view", lambda app: app.workspace.canvas.fit(),
        keys=("Ctrl+0",), tip="Fit all into view", starts_group=True,
        current_title=_with_nouns("&Fit all {}"),
    ),
    "zoom_in": Command(
        "Zoom &in", "view", lambda app: app.workspace.canvas.zoom(_ZOOM_STEP),
        keys=("Ctrl++", "Ctrl+="),
    ),
    "zoom_out": Command(
        "Zoom &out", "view", lambda app: app.workspace.canvas.zoom(1 / _ZOOM_STEP),
        keys=("Ctrl+-",),
    ),
    "rotate": Command(
        "&Rotate", "view", lambda app: app.workspace.canvas.turn(QUARTER_TURN),
        keys=("Ctrl+R",), enabled=_may_turn,
    ),
    "flip": Command(
        "Flip left to ri&ght", "view", lambda app: app.workspace.canvas.turn(MIRROR),
        enabled=_may_turn,
    ),
    "theme": Command("&Theme", "view", starts_group=True),

    "solve": Command(
        "&Solve", "run", Controller.solve,
        keys=("F5", "Ctrl+Return"), tip="Start a run, or go on with it", toolbar_group=3,
        enabled=lambda app: _has_cities(app) and app.state.runner.state != State.RUNNING,
        current_title=lambda app: "Re&sume" if app.state.runner.state == State.PAUSED else "&Solve",
    ),
    "pause": Command(
        "&Pause", "run", lambda app: app.state.runner.pause(),
        keys=("F6",), tip="Pause the run", toolbar_group=3, offered=_is_learning,
        enabled=lambda app: app.state.runner.state == State.RUNNING,
    ),
    "step": Command(
        "St&ep", "run", lambda app: app.solve(single_step=True),
        keys=("F7",), tip="Run one iteration, or one move", toolbar_group=3, enabled=_has_cities,
        offered=_is_learning,
    ),
    "stop": Command(
        "S&top", "run", lambda app: app.state.stop(),
        keys=("F8",), tip="End the run and keep its best route", toolbar_group=3,
        enabled=lambda app: app.state.runner.is_busy or app.state.prover.is_busy,
    ),
    "by_move": Command(
        "Step by single &moves", "run",
        keys=("Shift+F7",), tip="Let Step make one move, and show its numbers",
        starts_group=True, is_switch=True, enabled=lambda app: app.state.has_single_moves,
        offered=_is_learning,
    ),
    "replay": Command(
        "&Replay", "run", lambda app: app.state.playback.toggle_playing(),
        keys=("Shift+F5",), tip="Play the run again", offered=_is_learning,
        enabled=lambda app: app.state.playback.frames and app.is_idle,
        current_title=lambda app: "Ho&ld" if app.state.playback.is_playing else "&Replay",
    ),
    "draw_route": Command(
        "&Draw your own route", "run", Controller.draw_route,
        keys=("Ctrl+D",), tip="Draw a route by clicking from city to city",
        short_title="Draw yours", starts_group=True, offered=_is_learning,
        enabled=lambda app: app.state.can_draw_route,
        checked=lambda app: app.state.sketch.is_active,
    ),
    "take_back": Command(
        "Take a step &back", "run", lambda app: app.state.sketch.take_back(),
        tip="Take back the last step of your route", short_title="Step back",
        offered=lambda app: app.state.sketch.is_active,
        enabled=lambda app: app.state.sketch.can_take_back,
    ),
    "cancel_route": Command(
        "&Cancel your route", "run", lambda app: app.state.sketch.cancel(),
        keys=("Esc",), tip="Stop drawing, and drop your route", short_title="Cancel",
        offered=lambda app: app.state.sketch.is_active,
        enabled=lambda app: app.state.sketch.is_active,
    ),
    "prove": Command(
        "&How good is it?", "run", lambda app: app.state.toggle_check(),
        keys=("F9",), tip="Find out how far this route can be from the shortest",
        enabled=lambda app: app.state.can_check,
        current_title=_prove_title,
    ),

    "race": Command(
        "&Race", "study", lambda app: app.studies.race(),
        keys=("F4",), tip="Run the methods side by side", toolbar_group=4,
        offered=_is_learning, enabled=_has_cities,
    ),
    "compare": Command(
        "&Compare methods…", "study", lambda app: app.studies.compare(sweep=False),
        keys=("Ctrl+K",), tip="Compare methods over many seeds", short_title="Compare…",
    ),
    "sweep": Command("&Sweep parameters…", "study", lambda app: app.studies.compare(sweep=True)),
    "claim": Command("Test the &paper's claim…", "study", lambda app: app.studies.test_claim()),
    "train": Command("&Train a network…", "study", lambda app: app.studies.train()),
    "plugin": Command(
        "&Load a plug-in…", "study", Controller.load_plugin,
        tip="Run a Python file that adds a method of your own", starts_group=True,
        enabled=lambda app: app.is_idle,
    ),

    "lessons": Command(
        "Start the &lessons", "help", lambda app: app.files.open_lesson(lesson_files()[0]),
    ),
    "guide": Command(
        "&Guide", "help",
        lambda app: HelpWindow(app.workspace.window(), "Guide", manual_pages()).show(),
        keys=("F1",),
    ),
    "controls": Command(
        "&Mouse and keys", "help", lambda app: messages.show_controls(app.workspace, shortcuts()),
    ),
    "menu_entry": Command(
        "&Show in the applications menu", "help", Controller.toggle_menu_entry,
        starts_group=True, offered=lambda _: menu_entry.is_supported(),
        checked=lambda _: menu_entry.is_installed(),
    ),
    "about": Command("&About QTSP", "help", lambda app: messages.show_about(app.workspace)),
}
# fmt: on


def key_text(key: str | QKeySequence.StandardKey) -> str:
    """Return a key as this system writes it."""
    return QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText)


def shortcuts() -> dict[str, list[str]]:
    """Return, for each menu of the bar, its commands that have a key, with that key."""
    listed: dict[str, list[str]] = {_plain(title): [] for title in MENU_BAR.values()}
    for command in (each for each in COMMANDS.values() if each.keys):
        title, menu = _plain(command.title), command.menu
        while menu not in MENU_BAR:
            title, menu = f"{_plain(COMMANDS[menu].title)} {title.lower()}", COMMANDS[menu].menu
        listed[_plain(MENU_BAR[menu])].append(f"{title}: {key_text(command.keys[0])}")
    return listed


def _plain(title: str) -> str:
    return title.replace("&", "").removesuffix("…")
