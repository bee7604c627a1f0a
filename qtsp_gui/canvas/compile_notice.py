"""Says on the canvas that the solver is being compiled, and how far that has come."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar

from qtsp_gui.canvas.view import CanvasView
from qtsp_gui.jobs.kernel_loader import KernelLoader
from qtsp_gui.style.widgets import column, label

_WIDEST, _MARGIN = 420, 10


class CompileNotice(QFrame):
    def __init__(self, canvas: CanvasView, kernels: KernelLoader) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.text, self.bar = label(wrap=True), QProgressBar()
        self.bar.setAccessibleName("Compiling")
        self.bar.setValue(0)
        self.setLayout(column(self.text, self.bar, margin=8))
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
        if not self.isHidden():
            canvas = self._canvas
            width = min(_WIDEST, canvas.width() - 2 * _MARGIN)
            height = self.heightForWidth(width)
            left, top = (canvas.width() - width) // 2, canvas.height() - height - _MARGIN
            self.setGeometry(left, top, width, height)
