"""Messages and questions. Their text is always plain, as it may quote the user's files."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFileDialog,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from qtsp_gui.desktop import failure_dialog, failures
from qtsp_gui.dialogs.help_window import HelpWindow, licence_pages
from qtsp_gui.dialogs.notice_wording import error_text
from solver import InputError, __version__
from solver.base.errors import OUT_OF_MEMORY
from solver.base.limits import MAX_MATRIX_CITIES

Button = QMessageBox.StandardButton

_GESTURES = """\
Add a city: click on an empty spot
Move cities: drag one
Remove cities: right-click one
In Plan: right-click the map to add, move or remove a stop; drag a row to change the order
Select several: Shift+click, or Shift+drag a box
Fix the start or the end: click a city, then Start here or End here
Paint a map: pick a terrain above it and drag; the right button erases
Rename, or type coordinates: double-click a cell under Cities
Pan: drag the background, or drag with the middle button
Zoom: turn the wheel
Without a mouse: the arrow keys move a cross on the canvas, and Space clicks
In Plan, Enter opens the menu at that cross"""

_ABOUT = f"""\
QTSP {__version__} solves travelling salesman problems by reinforcement learning, and shows the \
learning as it happens.

The methods follow E. Fedorov and O. Nechyporenko, "Methods for Solving the Traveling Salesman \
Problem Based on Reinforcement Learning and Metaheuristics", CEUR-WS Vol. 3309, 2022.

Known optima are from TSPLIB (G. Reinelt, 1991). Land and borders are from Natural Earth. \
Street maps are © OpenStreetMap contributors, and are read with osmium. \
QTSP uses Qt and PySide6 under the LGPL, version 3."""


def _message(
    parent: QWidget,
    icon: QMessageBox.Icon,
    text: str,
    buttons: Button = Button.Ok,
    titles: dict[Button, str] | None = None,
) -> Button:
    box = QMessageBox(icon, "QTSP", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    for button, title in (titles or {}).items():
        box.button(button).setText(title)
    if buttons & Button.No:
        box.setDefaultButton(Button.No)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def ask_for_gpx_lines(parent: QWidget) -> str | None:
    """Return one of `GPX_LINES`, or None on Cancel."""
    text = (
        "Which line should the GPX file have?\n\n"
        "A track follows the streets exactly as planned. A route lists only the stops, and the "
        "navigation app finds its own way between them. With both, some apps draw two lines, and "
        "others follow the route and ignore the track."
    )
    answers = {Button.Yes: "track", Button.Ok: "route", Button.YesToAll: "both"}
    titles = {button: f"&{name.capitalize()}" for button, name in answers.items()}
    buttons = Button.Yes | Button.Ok | Button.YesToAll | Button.Cancel
    return answers.get(_message(parent, QMessageBox.Icon.Question, text, buttons, titles))


def show_failure(parent: QWidget, error: BaseException) -> None:
    if isinstance(error, InputError):
        _message(parent, QMessageBox.Icon.Warning, error_text(error))
    elif isinstance(error, MemoryError):
        _message(parent, QMessageBox.Icon.Warning, OUT_OF_MEMORY)
    else:
        text = "Something went wrong inside QTSP. Your cities are still here; save them now."
        details = failures.record(error)
        failure_dialog.show(parent, f"{text}\n\n{failures.log_notice()}".strip(), details)


def show_notices(parent: QWidget, notices: list[str]) -> None:
    if notices:
        _message(parent, QMessageBox.Icon.Information, "\n\n".join(notices))


def show_controls(parent: QWidget, shortcuts: dict[str, list[str]]) -> None:
    """Show what the mouse does, and the shortcuts of each menu."""
    # No-break spaces keep a command on the same line as its key.
    menus = (" · ".join(each.replace(" ", "\xa0") for each in keys) for keys in shortcuts.values())
    _message(parent, QMessageBox.Icon.NoIcon, "\n\n".join([_GESTURES, *filter(None, menus)]))


def show_about(parent: QWidget) -> None:
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About QTSP", _ABOUT, Button.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    licences = box.addButton("&Licences", QMessageBox.ButtonRole.ActionRole)
    box.setEscapeButton(Button.Ok)
    box.exec()
    if box.clickedButton() is licences:
        HelpWindow(parent.window(), "Licences", licence_pages()).show()
    box.deleteLater()


def ask_to_save(parent: QWidget) -> Button:
    text = "There is work that has not been saved. Save it first?"
    buttons = Button.Save | Button.Discard | Button.Cancel
    return _message(parent, QMessageBox.Icon.Question, text, buttons)


def ask_to_leave_out(parent: QWidget, fault: str) -> bool:
    """Ask whether a file should open without the points that cannot be read."""
    text = f"{fault}\n\nOpen the file without the points that cannot be read?"
    return _message(parent, QMessageBox.Icon.Warning, text, Button.Yes | Button.No) == Button.Yes


def ask_to_delete_map(parent: QWidget, title: str) -> bool:
    """Ask whether a downloaded map should go."""
    text = f"Delete the map of {title} from this computer? You can download it again."
    return _message(parent, QMessageBox.Icon.Question, text, Button.Yes | Button.No) == Button.Yes


def ask_to_keep_place(parent: QWidget) -> bool:
    """Ask whether an address should change although it cannot be looked up."""
    text = (
        "No street map is open, so the new address cannot be looked up. Change the text all the "
        "same, and leave the stop where it is?"
    )
    return _message(parent, QMessageBox.Icon.Question, text, Button.Yes | Button.No) == Button.Yes


def ask_about_changed_file(parent: QWidget, name: str) -> Button:
    """Return `Save` for another name, `Discard` to replace the file, or `Cancel`."""
    text = (
        f"Another program has changed {name} since it was opened or saved here. To keep both "
        "versions, save yours under another name."
    )
    buttons = Button.Save | Button.Discard | Button.Cancel
    titles = {Button.Save: "&Save as…", Button.Discard: "&Replace the other version"}
    return _message(parent, QMessageBox.Icon.Warning, text, buttons, titles)


def ask_to_restore(parent: QWidget, what: str) -> Button:
    text = f"QTSP ended unexpectedly, with work that was not saved ({what}). Open it again?"
    buttons = Button.Open | Button.Discard | Button.Cancel
    return _message(parent, QMessageBox.Icon.Question, text, buttons)


def ask_city_count(parent: QWidget, rows: int, usual: int) -> int:
    """Ask how many cities to take from a scenario. Return 0 if the user cancels."""
    text = f"The scenario has {rows:,} rows. How many of its start tiles should become cities?"
    count, accepted = QInputDialog.getInt(
        parent, "QTSP", text, usual, 1, min(rows, MAX_MATRIX_CITIES)
    )
    return count if accepted else 0


def choose_file_to_open(parent: QWidget, folder: Path, filters: str) -> Path | None:
    short = QFileDialog.Option.HideNameFilterDetails
    name, _ = QFileDialog.getOpenFileName(parent, "Open", str(folder), filters, "", short)
    return Path(name) if name else None


def choose_files_to_open(parent: QWidget, folder: Path, filters: str) -> list[Path]:
    short = QFileDialog.Option.HideNameFilterDetails
    names, _ = QFileDialog.getOpenFileNames(parent, "Add", str(folder), filters, "", short)
    return [Path(name) for name in names]


def choose_file_to_write(
    parent: QWidget, title: str, proposal: Path, kinds: dict[str, str]
) -> Path | None:
    """Ask for a name with a suffix of `kinds`. One without gets that of the chosen kind."""
    filters = {f"{text} (*{suffix})": suffix for suffix, text in kinds.items()}
    name, kind = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    if not name:
        return None
    if name.lower().removesuffix(".gz").endswith(tuple(kinds)):
        return Path(name)
    path = Path(name + filters.get(kind, proposal.suffix))
    if path.exists():
        text = f"{path.name} already exists. Replace it?"
        if _message(parent, QMessageBox.Icon.Question, text, Button.Yes | Button.No) != Button.Yes:
            return None
    return path
