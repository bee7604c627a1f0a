"""Draws a map's terrain, and what a learner knows about its tiles."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QLinearGradient, QPainter

from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Ints2D
from solver.reporting.wording import value_text
from solver.runs.move import TileMove
from solver.runs.observer import TileState
from solver.spaces.grid.legs import straight_stretches
from solver.spaces.grid.placement import on_map
from solver.spaces.grid.tile_map import MOVES

_LEAST_ARROW_PIXELS = 11
_LEAST_GRID_PIXELS = 9
_LEAST_NUMBER_PIXELS = 30
_LEAST_LABEL_PIXELS = 46
_HEAT_LEVELS = 255
# One arrow pointing along x, as its shaft and two barbs from the tip.
_ARROW_TIP = 0.3
_ARROW_TAILS = (-0.3, 0.08 + 0.17j, 0.08 - 0.17j)


def terrain_colours(theme: Theme) -> dict[str, str]:
    return {
        **dict.fromkeys(".G", theme.ground),
        **dict.fromkeys("@O", theme.wall),
        "T": theme.trees,
        "S": theme.swamp,
        "W": theme.water,
        "C": theme.cliff,
    }


def paint_terrain(strokes: Strokes, terrain: np.ndarray, theme: Theme) -> None:
    colours = terrain_colours(theme)
    table = [QColor(colours[chr(byte)]).rgb() if chr(byte) in colours else 0 for byte in range(128)]
    area = _visible_tiles(strokes, terrain.shape)
    _paint_tiles(strokes, terrain[area], area, table)
    painter, (rows, columns) = strokes.painter, area
    if strokes.viewport.scale >= _LEAST_GRID_PIXELS:
        xs, ys = (np.arange(each.start, each.stop + 1) - 0.5 for each in (columns, rows))
        lines = [(x, ys[0], x, ys[-1]) for x in xs] + [(xs[0], y, xs[-1], y) for y in ys]
        paint_stretches(strokes, np.array(lines), QColor(128, 128, 128, 36), 1)
    strokes.outline_with(QColor(theme.muted), 1)
    painter.drawRect(_rectangle(strokes, (slice(0, terrain.shape[0]), slice(0, terrain.shape[1]))))


def paint_values(strokes: Strokes, state: TileState, theme: Theme) -> None:
    area = _visible_tiles(strokes, state.values.shape)
    _paint_tiles(strokes, _heat(state)[area], area, _heat_colours(theme))
    # Where tiles are small, only every second, third, … has an arrow, which is that much larger.
    stride = math.ceil(_LEAST_ARROW_PIXELS / strokes.viewport.scale)
    rows, columns = (slice(each.start + -each.start % stride, each.stop, stride) for each in area)
    y, x = np.nonzero((moves := state.moves[rows, columns]) >= 0)
    ahead = MOVES[moves[y, x]] @ (1, 1j)
    ahead *= stride / np.abs(ahead)
    centres = (stride * x + columns.start) + 1j * (stride * y + rows.start)
    if strokes.viewport.scale >= _LEAST_NUMBER_PIXELS:
        ahead, centres = 0.6 * ahead, centres + 0.2j  # they make room for the numbers
    for tail in _ARROW_TAILS:
        ends = np.column_stack([centres + _ARROW_TIP * ahead, centres + tail * ahead])
        paint_stretches(strokes, ends.view(np.float64), faded(theme.text, 0.6), 1)


def paint_numbers(strokes: Strokes, state: TileState, theme: Theme, step: TileMove | None) -> None:
    """Write each tile's value into its top, where tiles are large enough.

    The tiles that a single step chose among are left to `paint_step`, which labels them itself.
    """
    painter, side = strokes.painter, strokes.viewport.scale
    if side < _LEAST_NUMBER_PIXELS:
        return
    font, area = painter.font(), _visible_tiles(strokes, state.values.shape)
    font.setPixelSize(round(min(0.27 * side, 13)))
    painter.setFont(font)
    painter.setPen(QColor(theme.text))
    labelled = step.grid.tiles(step.free).tolist() if step else []
    for y, x in np.argwhere(~np.isnan(state.values[area])) + [each.start for each in area]:
        if [x, y] in labelled:
            continue
        value = state.values[y, x] + 0.0
        text = f"{value:.{1 if 0 < abs(value) < 100 else 0}f}".replace("-", "−")
        box = QRectF(painter.fontMetrics().tightBoundingRect(text)).adjusted(-2, -2, 2, 2)
        box.moveCenter(QPointF(*strokes.viewport.to_pixels(on_map((x, y - 0.32)))))
        painter.fillRect(box, faded(theme.paper, 0.8))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def paint_value_legend(strokes: Strokes, state: TileState, theme: Theme) -> None:
    """Paint the scale of the values in a corner."""
    if np.isnan(state.values).all():
        return
    painter, (width, height) = strokes.painter, strokes.viewport.size
    box = QRectF(width - 226, height - 25, 222, 21)
    painter.fillRect(box, faded(theme.paper, 0.92))
    bar = QRectF(box.left() + 84, box.top() + 6, 84, 9)
    colours = QLinearGradient(bar.topLeft(), bar.topRight())
    for share in np.linspace(0, 1, 9):
        colour = _heat_colours(theme)[1 + round(share * (_HEAT_LEVELS - 1))]
        colours.setColorAt(share, QColor.fromRgba(colour))
    painter.fillRect(bar, colours)
    font = painter.font()
    font.setPointSizeF(8)
    painter.setFont(font)
    painter.setPen(QColor(theme.text))
    low, high = (
        f"{each:,.1f}".replace("-", "−")
        for each in (np.nanmin(state.values), np.nanmax(state.values))
    )
    middle, right = Qt.AlignmentFlag.AlignVCenter, Qt.AlignmentFlag.AlignRight
    painter.drawText(box.adjusted(0, 0, -142, 0), middle | right, f"Value {low}")
    painter.drawText(box.adjusted(172, 0, 0, 0), middle, high)


def paint_path(strokes: Strokes, tiles: Ints2D | None, colour: str, width: float) -> None:
    """Paint the steps from tile to tile, but not the jump from a cliff back to the start."""
    if tiles is not None:
        jumps = np.flatnonzero(np.abs(np.diff(tiles, axis=0)).max(axis=1) > 1)
        stretches = [straight_stretches(part) for part in np.split(tiles, jumps + 1)]
        paint_stretches(strokes, np.vstack(stretches), QColor(colour), width)


def paint_step(strokes: Strokes, step: TileMove, theme: Theme) -> None:
    """Paint a single step, and around its tile the value of each move that was open."""
    painter, tiles = strokes.painter, step.grid.tiles(step.path)
    paint_path(strokes, tiles, theme.error if step.fell else theme.best, 4)
    here = strokes.viewport.to_pixels(on_map(tiles[0]))
    font = painter.font()
    font.setPointSizeF(8)
    neighbours = strokes.viewport.to_pixels(on_map(step.grid.tiles(step.free)))
    # On small tiles the labels move outwards, so that they do not cover each other.
    spread = max(1, _LEAST_LABEL_PIXELS / strokes.viewport.scale)
    for tile, pixel, value in zip(step.free, neighbours, step.values, strict=True):
        font.setBold(bool(tile == step.path[-1]))
        painter.setFont(font)
        text = value_text(value)
        box = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-3, 0, 3, 0)
        box.moveCenter(QPointF(*(here + spread * (pixel - here))))
        box.translate(0, -box.height())  # clear of the line of the step
        painter.fillRect(box, faded(theme.paper, 0.9))
        painter.setPen(QColor(theme.text))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def paint_stretches(strokes: Strokes, stretches: Ints2D, colour: QColor, width: float) -> None:
    """Paint lines that are given as rows of x, y, x, y in tiles."""
    starts, ends = (strokes.viewport.to_pixels(on_map(half)) for half in np.hsplit(stretches, 2))
    strokes.lines(starts, ends, colour, width)


@lru_cache(maxsize=1)  # so that panning does not colour the same state again
def _heat(state: TileState) -> np.ndarray:
    """Return each tile's place in `_heat_colours`, which is 0 where a tile has no value."""
    values = state.values
    known = ~np.isnan(values)
    levels = np.zeros(values.shape, dtype=np.uint8)
    if len(learned := values[known]):
        low, high = learned.min(), learned.max()
        levels[known] = 1 + (learned - low) * ((_HEAT_LEVELS - 1) / ((high - low) or 1))
    return levels


@lru_cache(maxsize=2)
def _heat_colours(theme: Theme) -> list[int]:
    """Return see-through colours from amber to rose. No terrain is so warm."""
    shares = np.linspace(0, 1, _HEAT_LEVELS)
    lightness = 0.45 if QColor(theme.paper).lightnessF() < 0.5 else 0.62
    shades = (
        QColor.fromHslF((0.11 - 0.17 * s) % 1, 0.8, lightness, 0.16 + 0.36 * s) for s in shares
    )
    return [0, *(shade.rgba() for shade in shades)]


def _visible_tiles(strokes: Strokes, shape: tuple[int, ...]) -> tuple[slice, slice]:
    corners = np.array([(0, 0), strokes.viewport.size])
    tiles = np.floor(on_map(strokes.viewport.to_plane(corners)) + 0.5) + np.array([[0], [1]])
    (left, top), (right, bottom) = np.clip(tiles, 0, shape[::-1]).astype(int).tolist()
    return slice(top, bottom), slice(left, right)


def _rectangle(strokes: Strokes, area: tuple[slice, slice]) -> QRectF:
    rows, columns = area
    corners = np.array([(columns.start, rows.start), (columns.stop, rows.stop)]) - 0.5
    top_left, bottom_right = strokes.viewport.to_pixels(on_map(corners))
    return QRectF(QPointF(*top_left), QPointF(*bottom_right))


def _paint_tiles(
    strokes: Strokes, tiles: np.ndarray, area: tuple[slice, slice], colours: list[int]
) -> None:
    if not tiles.size:
        return
    painter = strokes.painter
    pixels_a_tile = strokes.viewport.scale * painter.device().devicePixelRatio()
    # An odd stride does not fall in step with a maze's every other row.
    stride = int(0.6 / pixels_a_tile) | 1
    tiles = np.ascontiguousarray(tiles[::stride, ::stride])
    if not strokes.hurried:  # a viewer would blur an SVG's image of one pixel a tile
        tiles = tiles.repeat(times := int(2 * pixels_a_tile) + 1, axis=0).repeat(times, axis=1)
    height, width = tiles.shape
    image = QImage(tiles.data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable(colours)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, bool(pixels_a_tile < 2))
    ready = image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
    painter.drawImage(_rectangle(strokes, area), ready)
