"""Gives the rows and columns of Plan's list to Qt."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QIcon, QPixmap

from qtsp_gui.panels.mirrored_table import LEFT, RIGHT, ROOT, Index
from qtsp_gui.panels.plan.columns import ADDRESS, NAME, NUMBER, TICK, TIME, Column
from qtsp_gui.panels.plan.rows import Kind, Row, doubt_of
from qtsp_gui.style import icons
from qtsp_gui.style.theme import LIGHT, Theme
from qtsp_gui.style.widgets import plain_tip
from solver import Problem
from solver.reporting.plan_wording import call_text

Role = Qt.ItemDataRole
WIDE_KINDS = {Kind.HEADING: 0, Kind.REMARK: 2, Kind.NEW: 2}
"""A row of such a kind is one cell from this column on."""
_LONGEST_TIP = 1000


class StopModel(QAbstractTableModel):
    typed = Signal(int, int, str)
    """It gives a row, a column, and the text that was typed there."""
    ticked = Signal(int)

    def __init__(self, parent: QObject, problem: Problem) -> None:
        super().__init__(parent)
        self.problem = problem
        self.rows: list[Row] = []
        self.columns: list[Column] = []
        self.invitation = ""
        self.set_theme(LIGHT)

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self._lock = icons.icon(icons.LOCK, theme.text, theme.muted)

    def show(self, problem: Problem, rows: list[Row], columns: list[Column]) -> None:
        self.beginResetModel()
        self.problem, self.rows, self.columns = problem, rows, columns
        self.endResetModel()

    def column_of(self, title: str) -> int:
        return [column.title for column in self.columns].index(title)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return "✓" if column.title == TICK else column.title
        if role == Role.ToolTipRole:
            return "A stop without its tick is left out for today" if column.title == TICK else None
        if role == Role.TextAlignmentRole:
            return RIGHT if column.is_number else LEFT
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags, row, column = Qt.ItemFlag, self.rows[index.row()], self.columns[index.column()]
        if row.kind in (Kind.HEADING, Kind.REMARK):
            return flags.ItemIsEnabled
        usual = flags.ItemIsEnabled | flags.ItemIsSelectable
        if self._has_tick(row, column):
            return usual | flags.ItemIsUserCheckable
        is_new = row.kind is Kind.NEW and index.column() == WIDE_KINDS[Kind.NEW]
        is_editable = is_new or (row.kind is Kind.STOP and column.edit)
        return usual | flags.ItemIsEditable if is_editable else usual

    def _has_tick(self, row: Row, column: Column) -> bool:
        return column.title == TICK and row.kind not in WIDE_KINDS and not row.is_end

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = self.rows[index.row()], self.columns[index.column()]
        if row.kind in WIDE_KINDS:
            return self._wide_data(row, role) if index.column() == WIDE_KINDS[row.kind] else None
        match role:
            case Role.DisplayRole:
                mark = "△ " if self._doubt(row, column) else ""
                return mark + " ".join(column.text(row).split())
            case Role.EditRole:
                return column.text(row)
            case Role.ToolTipRole:
                is_time = column.title == TIME and row.call
                text = (
                    call_text(self.problem, row.call) if row.call and is_time else column.text(row)
                )
                lines = (text, self._doubt(row, column), "Locked" if row.is_locked else "")
                return plain_tip("\n".join(filter(None, lines)), _LONGEST_TIP)
            case Role.TextAlignmentRole:
                return RIGHT if column.is_number else LEFT
            case Role.CheckStateRole if self._has_tick(row, column):
                return Qt.CheckState.Checked if row.kind is Kind.STOP else Qt.CheckState.Unchecked
            case Role.DecorationRole if column.title == NAME and row.is_locked:
                return self._lock
            case Role.ForegroundRole:
                return self._colour(row, column)
            case Role.FontRole if column.title == NUMBER and row.vehicle is not None:
                return _bold()
        return None

    def _doubt(self, row: Row, column: Column) -> str:
        """The mark of a doubtful place stands before the address, or else before the name."""
        if column.title not in (ADDRESS, NAME):
            return ""
        has_address = any(each.title == ADDRESS for each in self.columns)
        return doubt_of(self.problem, row) if has_address == (column.title == ADDRESS) else ""

    def _colour(self, row: Row, column: Column) -> QColor | None:
        if row.kind is Kind.LEFT_OUT:
            return QColor(self.theme.muted)
        if row.fault:
            return QColor(self.theme.error)
        if column.title == NUMBER and row.vehicle is not None:
            return QColor(self.theme.vehicle_colour(row.vehicle))
        return None

    def _wide_data(self, row: Row, role: int) -> Any:
        theme, is_heading = self.theme, row.kind is Kind.HEADING
        match role:
            case Role.DisplayRole:
                return self.invitation if row.kind is Kind.NEW else row.text
            case Role.ToolTipRole:
                return plain_tip(row.text, _LONGEST_TIP)
            case Role.ForegroundRole if row.fault:
                return QColor(theme.error)
            case Role.ForegroundRole if not is_heading:
                return QColor(theme.muted)
            case Role.BackgroundRole if is_heading:
                return QColor(theme.window)
            case Role.FontRole if is_heading:
                return _bold()
            case Role.DecorationRole if is_heading and row.vehicle is not None:
                return vehicle_swatch(theme, row.vehicle)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            self.ticked.emit(index.row())
        elif (text := str(value or "").strip()) != (self.data(index, Role.EditRole) or "").strip():
            self.typed.emit(index.row(), index.column(), text)
        return True


def vehicle_swatch(theme: Theme, vehicle: int) -> QIcon:
    square = QPixmap(12, 12)
    square.fill(QColor(theme.vehicle_colour(vehicle)))
    return QIcon(square)


def _bold() -> QFont:
    font = QFont()
    font.setBold(True)
    return font
