"""Opens the study windows when they are first asked for, which keeps them out of the start."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from qtsp_gui.dialogs.plot_export import offer_plot_exports
from qtsp_gui.state.app_state import AppState
from qtsp_gui.style.theme import LIGHT, Theme

if TYPE_CHECKING:
    from qtsp_gui.study.claim_window import ClaimWindow
    from qtsp_gui.study.compare_window import CompareWindow
    from qtsp_gui.study.race_window import RaceWindow
    from qtsp_gui.study.study_window import StudyWindow
    from qtsp_gui.study.training_window import TrainingWindow


class StudyLauncher:
    def __init__(self, parent: QWidget, state: AppState, preferences: QSettings) -> None:
        self._parent, self._state, self._preferences = parent, state, preferences
        self._theme = LIGHT
        self.comparing: CompareWindow | None = None
        self.racing: RaceWindow | None = None
        self.claim: ClaimWindow | None = None
        self.training: TrainingWindow | None = None

    def compare(self, sweep: bool) -> None:
        from qtsp_gui.study.compare_window import CompareWindow

        if self.comparing is None:
            self.comparing = CompareWindow(self._parent, self._state, self._preferences)
        self.comparing.take_task()
        self.comparing.setup.tabs.setCurrentIndex(int(sweep))
        self._show(self.comparing)

    def race(self) -> None:
        """Open the race window, and start a race."""
        from qtsp_gui.study.race_window import RaceWindow

        self.racing = self.racing or RaceWindow(self._parent, self._state, self._preferences)
        self._show(self.racing)
        self.racing.start()

    def test_claim(self) -> None:
        from qtsp_gui.study.claim_window import ClaimWindow

        is_new = self.claim is None
        kernels = self._state.runner.kernels
        self.claim = self.claim or ClaimWindow(self._parent, kernels, self._preferences)
        self._show(self.claim)
        if is_new:
            self.claim.run_button.click()

    def train(self) -> None:
        from qtsp_gui.study.training_window import TrainingWindow

        if self.training is None:
            self.training = TrainingWindow(self._parent, self._state, self._preferences)
        self._show(self.training)

    def may_discard(self) -> bool:
        """Offer to save a network that has been trained, and tell whether it may now be lost."""
        return self.training is None or self.training.may_discard()

    def list_methods(self) -> None:
        """Offer the methods that have been added since the windows were opened."""
        if self.comparing:
            self.comparing.setup.methods.list_methods()
            self.comparing.setup.sweep.list_methods()
            self.comparing.set_theme(self._theme)

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        for window in (self.comparing, self.claim, self.racing, self.training):
            if window:
                window.set_theme(theme)

    def close(self) -> None:
        for window in filter(None, (self.comparing, self.claim, self.training)):
            window.close()
        if self.racing:
            self.racing.shut_down()

    def _show(self, window: "StudyWindow | RaceWindow | TrainingWindow") -> None:
        offer_plot_exports(window, self._preferences)
        window.set_theme(self._theme)
        window.show()
        window.raise_()
        window.activateWindow()
