"""Shows an unexpected error. It needs Qt and nothing else of the program."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget


def show(parent: QWidget | None, text: str, details: str) -> None:
    box = QMessageBox(
        QMessageBox.Icon.Critical, "QTSP", text, QMessageBox.StandardButton.Ok, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    copy = box.addButton("&Copy details", QMessageBox.ButtonRole.ActionRole)
    # The box must stay open: on X11 the clipboard dies with the program.
    copy.clicked.disconnect()

    def copy_details() -> None:
        QApplication.clipboard().setText(details)
        copy.setText("Copied")

    copy.clicked.connect(copy_details)
    box.setEscapeButton(QMessageBox.StandardButton.Ok)
    box.exec()
    box.deleteLater()


def show_alone(text: str, details: str) -> None:
    _application = QApplication.instance() or QApplication([])
    show(None, text, details)
