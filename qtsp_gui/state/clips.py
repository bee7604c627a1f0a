"""Turns the snapshots of a run into the stills of an animation."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qtsp_gui.drawing.animation import Clip, Still
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.state.task_views import TASK_VIEWS
from qtsp_gui.style.theme import LIGHT
from solver import Problem, Snapshot

_MOST_STILLS = 60


def clip_of(problem: Problem, title: str, replay: Sequence[Snapshot]) -> Clip:
    """`replay` ends with the last snapshot of the run, which has its whole history."""
    adapter, legs, last = adapter_of(problem), problem.space.leg_tracer(), replay[-1]
    task, stills = TASK_VIEWS[last.task], []
    places = np.linspace(0, len(replay) - 1, min(len(replay), _MOST_STILLS)).round().astype(int)
    for snapshot in (replay[place] for place in places):
        best, current = snapshot.presentable()
        layers = Layers(
            best, current, snapshot.strong_edges, snapshot.tiles, learned=snapshot.learned
        )
        if legs is not None:
            for solution in filter(None, (best, current, snapshot.learned)):
                legs.trace(legs.pairs(problem.data, *solution.edges(problem)))
        history = last.history[last.history["iteration"] <= snapshot.iteration]
        caption = task.standing(replace(snapshot, history=history), problem)
        scene = adapter.scene(layers, legs=legs, task_ends=task.ends(problem))
        stills.append(Still(scene, caption, snapshot.progress))
    legend = [
        (LIGHT.layer_colours[name], text)
        for name, text in task.layers.items()
        if any(getattr(still.scene.layers, name) is not None for still in stills)
    ]
    return Clip(title, stills, legend)
