"""What the user can choose about the exports that a driver gets."""

import datetime
from dataclasses import dataclass, field

GPX_LINES = ("both", "route", "track")


@dataclass(frozen=True)
class ExportOptions:
    date: datetime.date = field(default_factory=datetime.date.today)
    """The plan is for this day."""
    gpx_lines: str = "both"
    """One of `GPX_LINES`. A route lists the stops, and a track follows the streets."""
    left_off: frozenset[str] = frozenset()
    """The parts with these keys are not printed. The sheet names them."""

    @property
    def date_text(self) -> str:
        return f"{self.date:%A}, {self.date.day} {self.date:%B %Y}"
