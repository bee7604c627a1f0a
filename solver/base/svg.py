"""Draws a plot as SVG. The report embeds it and the window paints it, so both show the same."""

import math
from base64 import b64encode
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

import numpy as np

FONT_SIZE = 12
LETTER_WIDTH = 6.6
DASHES = ((), (7, 3), (2, 3), (10, 3, 2, 3))
_KEY_HEIGHT = 16
_XLINK = "http://www.w3.org/1999/xlink"


@dataclass(frozen=True)
class Colours:
    paper: str = "#ffffff"
    text: str = "#1c2128"
    border: str = "#cfd4db"
    lines: tuple[str, ...] = ("#c2410c", "#0f8b8d", "#9b3fc4", "#8a7500", "#d6336c", "#57606a")


class Spot(NamedTuple):
    """This place in the picture stands for a contender, or for one of its runs."""

    x: float
    y: float
    place: int
    seed: int | None = None


class Scale(NamedTuple):
    low: float
    high: float
    ticks: list[tuple[float, str]]
    warp: Callable[[Any], Any] = np.asarray

    def share(self, values: Any) -> Any:
        low, high = self.warp(self.low), self.warp(self.high)
        return (self.warp(values) - low) / ((high - low) or 1)


def linear_scale(low: float, high: float, most: int = 6) -> Scale:
    margin = (high - low) * 0.04 or abs(high) * 0.04 or 1.0
    low, high = low - margin, high + margin
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(d * power for d in (1, 2, 5, 10, 20) if (high - low) / (d * power) <= most)
    values = np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step
    return Scale(low, high, [(each, f"{each + 0.0:,.10g}") for each in values])


def log_scale(low: float, high: float, shift: float = 0.0, most: int = 6) -> Scale:
    """Return a log scale. With a shift it takes 0 too, and is nearly linear below the shift."""
    if high + shift < 6 * (low + shift):
        return linear_scale(low, high, most)
    powers = range(math.floor(math.log10(low + shift)), math.ceil(math.log10(high)) + 1)
    values = round_numbers(low, high, powers, most)
    ticks = [(each, f"{each:,.10g}") for each in values[:: 1 + (len(values) - 1) // most]]
    return Scale(low - 0.1 * shift, high * 1.08, ticks, lambda x: np.log(np.add(x, shift)))


def round_numbers(low: float, high: float, powers: range, most: int) -> list[float]:
    """Return ticks such as 1, 2, 5, 10 for a log scale, thinned towards at most `most` of them."""
    for digits in ((1, 2, 5), (1, 3), (1,)):
        values = [0.0, *(digit * 10.0**power for power in powers for digit in digits)]
        if len(values := [each for each in values if low <= each <= high]) <= most:
            break
    return values


def printable(text: str) -> str:
    """Return the text on one line, with a space for each control character."""
    return "".join(char if char.isprintable() else " " for char in text)


def plain(text: str) -> str:
    """Return the text in a form that is safe in XML and HTML."""
    return escape(printable(text))


class Drawing:
    def __init__(self, title: str, size: tuple[int, int], colours: Colours) -> None:
        self.title, self.colours = title, colours
        self.width, self.height = size
        self.left, self.top, self.right, self.bottom = 52.0, 28.0, size[0] - 26.0, size[1] - 40.0
        self.spots: list[Spot] = []
        self.labels: dict[int, str] = {}
        """These name the contenders that the drawing marks only by their numbers."""
        self._parts: list[str] = []
        self._x = self._y = Scale(0, 1, [])
        self.text(8, 17, title, "start", font_weight="bold")

    def svg(self, stands_alone: bool = False) -> str:
        """A drawing that stands alone brings its own size and its own paper."""
        size = f' width="{self.width}" height="{self.height}"' if stands_alone else ""
        paper = f'<rect{size} fill="{self.colours.paper}"/>' if stands_alone else ""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {self.height}"'
            f'{size} role="img" font-family="sans-serif" font-size="{FONT_SIZE}">'
            f"<title>{plain(self.title)}</title>{paper}{''.join(self._parts)}</svg>"
        )

    def x(self, values: Any) -> Any:
        return self.left + self._x.share(values) * (self.right - self.left)

    def y(self, values: Any) -> Any:
        return self.bottom - self._y.share(values) * (self.bottom - self.top)

    def frame(self, x: Scale, y: Scale, x_title: str, grid: bool = True) -> None:
        self._x, self._y = x, y
        for value, text in x.ticks:
            if grid:
                self.line([self.x(value)] * 2, [self.top, self.bottom], self.colours.border, 0.6)
            self.text(self.x(value), self.bottom + 15, text)
        for value, text in y.ticks:
            if grid:
                self.line([self.left, self.right], [self.y(value)] * 2, self.colours.border, 0.6)
            self.text(self.left - 6, self.y(value) + 4, text, "end")
        self.text((self.left + self.right) / 2, self.height - 8, x_title)

    def add(self, tag: str, content: str = "", **attributes: float | str) -> None:
        listed = " ".join(
            f'{name.replace("_", "-")}="{value if isinstance(value, str) else round(value, 2)}"'
            for name, value in attributes.items()
        )
        self._parts.append(f"<{tag} {listed}>{plain(content)}</{tag}>")

    def text(self, x: float, y: float, text: str, anchor: str = "middle", **style: str) -> None:
        self.add("text", text, x=x, y=y, text_anchor=anchor, **{"fill": self.colours.text} | style)

    def coloured_text(self, x: float, y: float, pieces: Iterable[tuple[str, str]]) -> None:
        """Write one line from pieces of text, each with its colour."""
        spans = (f'<tspan fill="{colour}">{plain(text)}</tspan>' for text, colour in pieces)
        self._parts.append(f'<text x="{x}" y="{y}" xml:space="preserve">{"".join(spans)}</text>')

    def name_y_axis(self, text: str) -> None:
        if text:
            self.text(-(self.top + self.bottom) / 2, 16, text, transform="rotate(-90)")

    def add_key(self, text: str, colour: str, dashes: Iterable[int]) -> None:
        """Add a row below the drawing that says what a line stands for."""
        self.line([8, 32], [self.height + 4] * 2, colour, 2, dashes)
        self.text(37, self.height + 8, text, "start")
        self.height += _KEY_HEIGHT

    def fill_frame(self, png: bytes) -> None:
        """Stretch an image over the area between the axes."""
        link = {
            "xmlns:xlink": _XLINK,
            "xlink:href": f"data:image/png;base64,{b64encode(png).decode()}",
        }
        size = {"width": self.right - self.left, "height": self.bottom - self.top}
        self.add("image", "", x=self.left, y=self.top, preserveAspectRatio="none", **size, **link)

    def line(
        self,
        x: Any,
        y: Any,
        colour: str,
        width: float,
        dashes: Iterable[int] = (),
        opacity: float = 1,
    ) -> None:
        pattern = ",".join(map(str, dashes)) or "none"
        style = {"stroke": colour, "stroke_dasharray": pattern, "fill": "none"}
        style["stroke_linejoin"] = "round"
        points = _points(x, y)
        self.add("polyline", "", points=points, stroke_width=width, stroke_opacity=opacity, **style)

    def segments(self, starts: Any, ends: Any, colour: str, width: float) -> None:
        """Draw a straight line from each start to its end."""
        pieces = np.hstack([starts, ends]).tolist()
        path = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*piece) for piece in pieces)
        self.add("path", d=path, stroke=colour, stroke_width=width, stroke_linecap="square")

    def band(self, x: Any, low: Any, high: Any, colour: str) -> None:
        points = _points([*x, *x[::-1]], [*low, *high[::-1]])
        self.add("polygon", points=points, fill=colour, fill_opacity=0.18)

    def style(self, place: int) -> tuple[str, tuple[int, ...]]:
        """Return a colour and dashes. No two of the first twelve have both in common."""
        lines = self.colours.lines
        return lines[place % len(lines)], DASHES[place % len(DASHES)]


def _points(x: Any, y: Any) -> str:
    return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y, strict=True))
