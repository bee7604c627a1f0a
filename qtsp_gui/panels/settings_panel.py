"""The left side: the method over its parameters, and small plots of what they lead to."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QWidget

from qtsp_gui.panels.method_panel import MethodPanel
from qtsp_gui.panels.parameter_panel import ParameterPanel
from qtsp_gui.panels.rate_sliders import RateSliders
from qtsp_gui.state.app_state import AppState
from qtsp_gui.style.widgets import boxed, column
from solver.runs.schedule import Schedule

_LEAST_PLOT_HEIGHT = 164


class SettingsPanel(QScrollArea):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.methods = MethodPanel(state.settings)
        self.rates = RateSliders()
        self.parameters = ParameterPanel(state.settings)
        layout = column(self.methods, self.rates, self.parameters, margin=6, spacing=8)
        self._column = column(boxed(layout), spacing=0)
        self._column.addStretch()
        self.setWidget(boxed(self._column))
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 27))
        self.rates.moved.connect(state.settings.set_values)
        self.rates.steered.connect(state.runner.steer)
        state.runner.progressed.connect(self._follow_run)
        state.settings.changed.connect(self._refresh)
        self._refresh()

    def add_plots(self, *plots: QWidget) -> None:
        """Let these share the room under the parameters."""
        for plot in plots:
            plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            plot.setMinimumHeight(_LEAST_PLOT_HEIGHT)
            self._column.insertWidget(self._column.count() - 1, plot, 1)

    def set_locked(self, locked: bool) -> None:
        """During a run only the sliders of the rates can be moved, which steers that run."""
        self.methods.setEnabled(not locked)
        self.parameters.setEnabled(not locked)
        self._refresh()

    def _follow_run(self) -> None:
        runner = self._state.runner
        if runner.settings.abilities.learns:
            rates = runner.snapshot.rates if runner.snapshot else Schedule(runner.settings).at(0)
            self.rates.show_live(rates._replace(**runner.steered))

    def _refresh(self) -> None:
        self.methods.refresh(self._state.problem)
        settings = self._state.settings
        self.rates.setVisible(settings.choices.abilities.learns)
        if self._state.runner.is_busy:
            self._follow_run()
        elif settings.last_valid.abilities.learns:
            self.rates.show_settings(settings.last_valid)
        self.parameters.refresh(self._state.problem)
