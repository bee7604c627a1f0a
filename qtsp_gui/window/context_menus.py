"""The menus that a right-click opens, on a table of cities and on the map of Plan."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QTableView

from qtsp_gui.state.app_state import AppState
from qtsp_gui.window.actions import table_actions
from qtsp_gui.window.workspace import Workspace
from solver.base.arrays import Floats
from solver.problem.editing import can_place_cities


class ContextMenus:
    def __init__(self, workspace: Workspace, state: AppState, actions: dict[str, QAction]) -> None:
        self._canvas, self._state = workspace.canvas, state
        self._place: Floats = np.zeros(2)
        self.for_stops = QMenu(workspace)
        self.for_stops.addActions(table_actions(actions))
        self.for_ground = QMenu(workspace)
        self.add_here = self.for_ground.addAction("&Add a stop here", self._add)
        self.move_here = self.for_ground.addAction("&Move the selected stop here", self._move)
        self._canvas.menu_wanted.connect(self._open_on_map)
        for table in (workspace.route_table, workspace.city_table, workspace.stop_list.table):
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(partial(self._open_on_table, table))

    def _open_on_table(self, table: QTableView, point: QPoint) -> None:
        self.for_stops.popup(table.viewport().mapToGlobal(point))

    def _open_on_map(self, point: QPoint, place: Floats | None) -> None:
        if place is None:
            self.for_stops.popup(self._canvas.mapToGlobal(point))
        elif can_place_cities(self._state.problem):
            self._place = place
            self.move_here.setEnabled(len(self._state.document.selection) == 1)
            self.for_ground.popup(self._canvas.mapToGlobal(point))

    def _add(self) -> None:
        self._state.editor.add(self._place)

    def _move(self) -> None:
        self._state.editor.move(self._state.document.selection, self._place.reshape(1, 2))
