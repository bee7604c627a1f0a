"""Says on the canvas that the solver is being compiled, and how far that has come."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar

from qtsp_gui.canvas.view import CanvasView
from qtsp_gui.jobs.kernel_loader import KernelLoader
from qtsp_gui.style.widgets import label, row

_BAR_WIDTH = 140


class CompileNotice(QFrame):
    def __init__(self, canvas: CanvasView, kernels: KernelLoader) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.text, self.bar = label(wrap=True), QProgressBar()
        self.bar.setAccessibleName("Compiling")
        self.bar.setValue(0)
        self.bar.setFixedWidth(_BAR_WIDTH)
        self.setLayout(row(self.text, self.bar, margin=3))
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        kernels.announced.connect(self._announce)
        kernels.progressed.connect(self._show_share)
        kernels.ready.connect(self.hide)
        canvas.moved.connect(self._place)

    def _announce(self, message: str) -> None:
        self.text.setText(message)
        self.show()
        self._place()

    def _show_share(self, share: float) -> None:
        self.bar.setValue(round(100 * share))

    def _place(self) -> None:
        """It lies along the lower edge, where a view of all cities leaves a margin."""
        if not self.isHidden():
            width = self._canvas.width()
            height = self.heightForWidth(width)
            self.setGeometry(0, self._canvas.height() - height, width, height)
