from collections.abc import Sequence

import numpy as np

from solver.base.svg import (
    LETTER_WIDTH,
    Colours,
    Drawing,
    Scale,
    Spot,
    linear_scale,
    log_scale,
)
from solver.reporting.wording import setting_text
from solver.runs.settings import PARAMETERS
from solver.study.findings import Against, CaseFindings, Series
from solver.study.plan import Axis, Study
from solver.study.verdict import mean_gaps

Size = tuple[int, int]
_MOST_SERIES = 13
_MOST_DOTS = 100
_LINE_HEIGHT = 13
# From the shortest routes to the longest. It darkens evenly, so it reads in grey too.
_HEAT = np.array([(253, 231, 37), (94, 201, 98), (33, 145, 140), (59, 82, 139), (68, 1, 84)])


def _series_to_show(found: CaseFindings) -> tuple[list[Series], str]:
    """Return the series, or the best 8 of many, with the words that say so."""
    if len(found.measured) <= _MOST_SERIES:
        return found.measured, ""
    return sorted(found.measured, key=lambda each: each.gaps.mean())[:8], ", the best 8"


def _labels(series: Sequence[Series]) -> dict[int, str]:
    return {each.place: f"{each.place + 1}. {each.label}" for each in series}


def _gap_scale(gaps: np.ndarray, most: int = 6) -> Scale:
    return log_scale(gaps.min(), gaps.max(), shift=1 if gaps.max() > 30 else 0.1, most=most)


def convergence(found: CaseFindings, against: Against, size: Size, colours: Colours) -> Drawing:
    series, some = _series_to_show(found)
    drawing = Drawing(f"Gap so far in %: median and middle half{some}", size, colours)
    if not series:
        return drawing
    drawing.labels = _labels(series)
    bands = [each.band(against) for each in series]
    x, low, _, high = (np.concatenate(part) for part in zip(*bands, strict=True))
    drawing.frame(log_scale(x.min(), x.max()), _gap_scale(np.append(low, high)), against)
    taken: list[tuple[float, float]] = []
    for each, band in sorted(zip(series, bands, strict=True), key=lambda pair: pair[1].median[-1]):
        colour, dashes = drawing.style(each.place)
        x, y = drawing.x(band.x), drawing.y(band.median)
        drawing.band(x, drawing.y(band.low), drawing.y(band.high), colour)
        drawing.line(x, y, colour, 2, dashes)
        drawing.add("circle", cx=x[-1], cy=y[-1], r=2.5, fill=colour)
        drawing.spots += [Spot(a, b, each.place) for a, b in zip(x, y, strict=True)]
        # The number at the line's end steps up past any that is already there.
        height = min([y[-1] + 4, *(b - _LINE_HEIGHT for a, b in taken if abs(a - x[-1]) < 18)])
        taken.append((x[-1], height))
        drawing.text(x[-1] + 5, height, str(each.place + 1), "start", font_weight="bold")
    return drawing


def rewards(found: CaseFindings, size: Size, colours: Colours) -> Drawing:
    """Draw what the learners earn while they explore, as in Sutton and Barto's Example 6.6."""
    series = [each for each in found.series if each.walks]
    some = ", the best 8" if len(series) > _MOST_SERIES else ""
    drawing = Drawing(f"Reward of an episode: mean of the seeds{some}", size, colours)
    if not series:
        return drawing
    series = sorted(series, key=lambda each: -each.late_reward)[: 8 if some else None]
    drawing.labels = _labels(series)
    curves = [each.reward_curve() for each in series]
    episodes, costs = np.abs(np.hstack(curves)).clip(min=1)
    # The first episodes cost far more than the last, so the scale is that of the log of the cost.
    low, high, ticks, warp = log_scale(0.8 * costs.min(), costs.max())
    up = Scale(high, low, [(cost, f"−{text}") for cost, text in ticks], warp)
    drawing.frame(linear_scale(0, episodes.max()), up, "episode")
    height = 0.0
    for each, (episodes, earned) in zip(series, curves, strict=True):
        colour, dashes = drawing.style(each.place)
        x, y = drawing.x(episodes), drawing.y((-earned).clip(min=1))
        drawing.line(x, y, colour, 2, dashes)
        drawing.spots += [Spot(a, b, each.place) for a, b in zip(x, y, strict=True)]
        height = max(y[-1] + 4, height + _LINE_HEIGHT)
        drawing.text(x[-1] + 5, height, str(each.place + 1), "start", font_weight="bold")
    return drawing


def boxes(found: CaseFindings, size: Size, colours: Colours) -> Drawing:
    """Draw a box plot of the final gaps. Its rows are also the legend of `convergence`."""
    series, some = _series_to_show(found)
    drawing = Drawing(f"Final gap of each run{some}", size, colours)
    if not series:
        return drawing
    room = int((0.58 * size[0] - 44) / LETTER_WIDTH)
    labels = [_shortened(label, room) for label in _labels(series).values()]
    drawing.left = 44 + LETTER_WIDTH * max(map(len, labels))
    scale = _gap_scale(np.concatenate([each.gaps for each in series]), most=5)
    drawing.frame(scale, Scale(len(series) - 0.5, -0.5, []), "% above the shortest")
    half = min(11.0, 0.32 * (drawing.bottom - drawing.top) / len(series))
    for row, (each, label) in enumerate(zip(series, labels, strict=True)):
        (colour, dashes), y = drawing.style(each.place), drawing.y(row)
        drawing.line([8, 32], [y, y], colour, 2, dashes)
        drawing.text(37, y + 4, label, "start")
        least, low, median, high, most = drawing.x(np.percentile(each.gaps, range(0, 101, 25)))
        drawing.line([least, most], [y, y], colour, 1)
        style = {"fill": colour, "stroke": colour}
        drawing.add(
            "rect", "", x=low, y=y - half, width=high - low, height=2 * half, fill_opacity=0.2,
            **style,
        )  # fmt: skip
        for seed, x in list(zip(each.runs, drawing.x(each.gaps), strict=True))[:_MOST_DOTS]:
            spot = Spot(x, y + half * (seed * 0.618 % 1 - 0.5) * 1.6, each.place, seed)
            drawing.add("circle", cx=spot.x, cy=spot.y, r=1.7, fill=colour)
            drawing.spots.append(spot)
        drawing.line([median, median], [y - half, y + half], colours.text, 2)
    return drawing


def _shortened(text: str, room: int) -> str:
    return text if len(text) <= room else f"{text[: max(room - 1, 3)]}…"


def sweep(study: Study, cases: Sequence[CaseFindings], size: Size, colours: Colours) -> Drawing:
    """Draw the mean gap over these problems: a curve for one parameter, a heat map for two."""
    gaps, axes = mean_gaps(cases), study.axes
    by = f"{PARAMETERS[axes[1].name].label} in rows" if axes[1:] else "± one standard deviation"
    pooled = f" over {len(cases)} problems" if len(cases) > 1 else ""
    drawing = Drawing(f"Mean final gap in %{pooled}, {by}", size, colours)
    if gaps:
        steps = [
            np.array([axis.values.index(getattr(study.contenders[p], axis.name)) for p in gaps])
            for axis in axes
        ]
        draw = _heat_map if len(axes) > 1 else _curve
        draw(drawing, axes, steps, gaps)
    return drawing


def _even_scale(axis: Axis) -> Scale:
    ticks = [(float(step), setting_text(value)) for step, value in enumerate(axis.values)]
    return Scale(-0.5, len(ticks) - 0.5, ticks)


def _curve(
    drawing: Drawing, axes: Sequence[Axis], steps: list[np.ndarray], gaps: dict[int, np.ndarray]
) -> None:
    table, colour = np.array(list(gaps.values())), drawing.style(1)[0]
    means, spread = table.mean(axis=1), table.std(axis=1, ddof=int(table.shape[1] > 1))
    low, high = np.maximum(means - spread, 0), means + spread
    title = PARAMETERS[axes[0].name].label
    drawing.frame(_even_scale(axes[0]), linear_scale(low.min(), high.max()), title)
    x, y = drawing.x(steps[0]), drawing.y(means)
    drawing.band(x, drawing.y(low), drawing.y(high), colour)
    drawing.line(x, y, colour, 2)
    for place, a, b, mean in zip(gaps, x, y, means, strict=True):
        drawing.add("circle", cx=a, cy=b, r=6 if mean == means.min() else 3, fill=colour)
        drawing.spots.append(Spot(a, b, place))


def _heat_map(
    drawing: Drawing, axes: Sequence[Axis], steps: list[np.ndarray], gaps: dict[int, np.ndarray]
) -> None:
    across, up = map(_even_scale, axes)
    drawing.frame(across, up, PARAMETERS[axes[0].name].label, grid=False)
    means = np.array([each.mean() for each in gaps.values()])
    warped = np.log(means + 0.1)
    shares = (warped - warped.min()) / (np.ptp(warped) or 1)
    width, height = drawing.x(1) - drawing.x(0) - 1, drawing.y(0) - drawing.y(1) - 1
    places = zip(gaps, drawing.x(steps[0]), drawing.y(steps[1]), means, shares, strict=True)
    for place, x, y, mean, share in places:
        mixed = (np.interp(share, np.linspace(0, 1, len(_HEAT)), part) for part in _HEAT.T)
        fill = "#" + "".join(f"{round(part):02x}" for part in mixed)
        drawing.add(
            "rect", x=x - width / 2, y=y - height / 2, width=width, height=height, fill=fill
        )
        text = f"{mean:.0f}" if mean >= 100 else f"{mean:.{1 if mean >= 1 else 2}f}"
        ink = "#000000" if share < 0.45 else "#ffffff"
        drawing.text(x, y + 4, f"[{text}]" if mean == means.min() else text, fill=ink)
        drawing.spots.append(Spot(x, y, place))
