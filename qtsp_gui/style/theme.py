from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from solver.base.svg import DASHES, Colours


@dataclass(frozen=True)
class Theme:
    window: str
    paper: str
    text: str
    muted: str
    border: str
    accent: str
    best: str
    current: str
    learned: str
    strong: str
    start: str
    selected: str
    error: str
    ground: str
    wall: str
    trees: str
    swamp: str
    water: str
    cliff: str
    sea: str
    street: str
    main_street: str
    motorway: str
    building: str
    landmark: str
    runs: tuple[str, ...]

    @property
    def plot_colours(self) -> Colours:
        return Colours(self.paper, self.text, self.border, self.runs)

    @property
    def layer_colours(self) -> dict[str, str]:
        """A legend shows each field of `Layers` in this colour."""
        lines = {"best": self.best, "learned": self.learned, "current": self.current}
        return lines | {"strong_edges": self.strong, "values": self.selected}

    def vehicle_colour(self, vehicle: int) -> str:
        """Return a vehicle's colour. Reddish ones come last, since red marks what is late."""
        orange, teal, purple, olive, pink, grey = self.runs
        colours = (self.best, purple, teal, olive, grey, orange, pink)
        return colours[vehicle % len(colours)]

    def run_style(self, place: int) -> tuple[str, tuple[int, ...]]:
        """Return a colour and dashes, which are never the solid line of the run on show."""
        return self.runs[place % len(self.runs)], DASHES[1 + place % (len(DASHES) - 1)]


LIGHT = Theme(
    window="#f2f3f5", paper="#ffffff", text="#1c2128", muted="#5c6672", border="#cfd4db",
    accent="#1f66c9", best="#1f66c9", current="#e0892b", strong="#9b3fc4", start="#14874f",
    learned="#12b5a5", selected="#d6336c", error="#c4231a",
    ground="#fbf8f0", wall="#8d949e", trees="#7fb081", swamp="#dcd8a0", water="#a9d3f0",
    cliff="#3d2b28",
    sea="#e2eef8", street="#cdc9c0", main_street="#f0cf8a", motorway="#eaa78c",
    building="#ebe3d6", landmark="#8a4b16",
    runs=("#c2410c", "#0f8b8d", "#9b3fc4", "#8a7500", "#d6336c", "#57606a"),
)  # fmt: skip
DARK = Theme(
    window="#24282f", paper="#171a1f", text="#e4e8ee", muted="#9ba5b2", border="#434a55",
    accent="#2f72d0", best="#62a8ff", current="#d9954a", strong="#cf8cf2", start="#4cd28c",
    learned="#2fd6c4", selected="#ff7aa8", error="#ff9088",
    ground="#20242b", wall="#5b6471", trees="#35613f", swamp="#4d4a2a", water="#234b6b",
    cliff="#000000",
    sea="#111a26", street="#434a55", main_street="#756540", motorway="#80523f",
    building="#2e333c", landmark="#e0b184",
    runs=("#ff8f5e", "#4fd1d3", "#cf8cf2", "#dcc84a", "#ff7aa8", "#aab4c0"),
)  # fmt: skip
CHOICES = ("system", "light", "dark")


def theme_for(choice: str) -> Theme:
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT


def current_theme() -> Theme:
    """Return the theme whose palette the application has."""
    return DARK if QApplication.palette().base().color() == QColor(DARK.paper) else LIGHT


def palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    colours = QPalette(QColor(theme.window), QColor(theme.window))
    for colour, roles in (
        (theme.paper, (role.Base, role.ToolTipBase)),
        (theme.window, (role.AlternateBase,)),
        (theme.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Accent)),
        (theme.best, (role.Link,)),
        (theme.error, (role.BrightText,)),
        ("#ffffff", (role.HighlightedText,)),
    ):
        for each in roles:
            colours.setColor(each, QColor(colour))
    faded = QColor(theme.muted)
    faded.setAlpha(150)
    for each in (role.Text, role.WindowText, role.ButtonText, role.PlaceholderText):
        colours.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return colours


def prominent_button(theme: Theme) -> str:
    """Return a style sheet for one button. One on the whole window would slow every repaint."""
    return f"""
        QAbstractButton {{
            background: {theme.accent}; color: white; font-weight: bold;
            border-radius: 5px; padding: 4px 12px; margin: 0 4px;
        }}
        QAbstractButton:hover {{ background: {QColor(theme.accent).lighter(115).name()}; }}
        QAbstractButton:focus {{ text-decoration: underline; }}
        QAbstractButton:disabled {{ background: {theme.border}; color: {theme.muted}; }}
    """


def view_switch(theme: Theme) -> str:
    """Return a style sheet that makes a button look like a tab."""
    return f"""
        QToolButton {{ border: none; border-bottom: 3px solid transparent; padding: 4px 6px; }}
        QToolButton:hover {{ border-bottom-color: {theme.border}; }}
        QToolButton:checked {{ border-bottom-color: {theme.best}; color: {theme.best}; }}
        QToolButton:focus {{ text-decoration: underline; }}
    """


def tick_boxes(theme: Theme) -> str:
    """Return a style sheet that keeps an empty tick box visible on a dark window."""
    border = f"border: 1px solid {theme.muted}; background: {theme.paper}"
    return f"::indicator:unchecked {{ {border}; }}" if theme is DARK else ""
