"""Says how each picture is made. A function's name, with hyphens, is that of its file."""

from io import BytesIO

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QSlider

from qtsp_gui.export.gif_format import GIF
from solver.base.notices import ignore
from tools.screenshots.gap_chart import gap_chart
from tools.screenshots.user import User, wait_while

_TABLE_WITH_A_BAD_ROW = """\
Customer\tLatitude\tLongitude\tBoxes
Bakery\t47.3769\t8.5417\t4
Florist\t47.3667\t8.5500\t1
Bookshop\t47.3902\t?\t2
Pharmacy\t47.3581\t8.5226\t3
Café\t47.3845\t8.5311\t2
"""


def learn(user: User) -> QImage:
    user.pick("File", "Examples", "Star")
    user.fill_in("Seed", "1")
    user.solve()
    timeline = user.controls(QSlider)["Timeline"]
    timeline.setValue(timeline.maximum() // 3)
    return user.picture()


def run(user: User) -> bytes:
    user.pick("File", "Examples", "Star")
    user.fill_in("Seed", "1")
    user.solve()
    assert GIF.write
    GIF.write(file := BytesIO(), user.window.state.as_project(), ignore)
    return file.getvalue()


def lesson(user: User) -> QImage:
    user.click("Start the lessons")
    user.click("Skip")
    user.click("Do it for me")
    wait_while(user.command("Run", "Stop").isEnabled)
    return user.picture()


def single_move(user: User) -> QImage:
    user.pick("File", "Examples", "Twelve villages")
    user.choose("Method", "Q-learning")
    user.click("The paper's exact method")
    user.fill_in("Seed", "1")
    for _ in range(20):
        user.pick("Run", "Step")
    user.pick("Run", "Step by single moves")
    for _ in range(4):
        user.pick("Run", "Step")
    return user.picture()


def plan(user: User) -> QImage:
    user.pick("File", "Examples", "Town with two vans")
    user.solve()
    return user.picture()


def vehicles(user: User) -> QImage:
    user.pick("File", "Examples", "Town with two vans")
    return user.picture_of_dialog("Edit", "Vehicles")


def preview(user: User) -> QImage:
    QApplication.clipboard().setText(_TABLE_WITH_A_BAD_ROW)
    return user.picture_of_dialog("Edit", "Paste a table")


def streets(user: User) -> QImage:
    user.pick("File", "Examples", "Town")
    user.solve()
    return user.picture()


def tile_world(user: User) -> QImage:
    user.pick("File", "Examples", "Park")
    user.choose("Task", "Tile world")
    user.fill_in("Seed", "1")
    user.solve()
    return user.picture()


def compare(user: User) -> QImage:
    user.pick("File", "Examples", "Twelve villages")
    user.pick("Study", "Compare methods")
    user.click("Run")
    wait_while(user.controls(QAbstractButton)["Stop"].isEnabled)
    return user.picture()


def training(user: User) -> QImage:
    user.pick("Study", "Train a network")
    user.controls(QLineEdit)["Seed"].setText("1")
    user.click("Train")
    trainer = user.window.studies.training
    assert trainer and trainer.training
    progress = trainer.training
    wait_while(lambda: progress.model.steps < 100)
    user.click("Stop")
    return user.picture()


def gap_by_time(_: User) -> QImage:
    return gap_chart()


PICTURES = {
    make.__name__.replace("_", "-"): make
    for make in (
        learn,
        lesson,
        single_move,
        plan,
        vehicles,
        preview,
        streets,
        tile_world,
        compare,
        training,
        gap_by_time,
    )
}
ANIMATIONS = {"run": run}
FILES = {name: f"{name}.png" for name in PICTURES} | {name: f"{name}.gif" for name in ANIMATIONS}
