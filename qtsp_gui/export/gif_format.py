"""Adds the animated GIF to the formats. It is drawn by Qt, which is loaded only to write one."""

from typing import IO

from solver import InputError
from solver.base.notices import Notify
from solver.formats import registry
from solver.reporting.wording import method_text
from solver.runs.project import Project


def _write(file: IO[bytes], project: Project, notify: Notify) -> None:
    from qtsp_gui.drawing.animation import as_gif
    from qtsp_gui.state.clips import clip_of

    if not project.replay:
        raise InputError(
            "An animation is recorded during a run, and no file keeps it. "
            "Use qtsp solve with --output."
        )
    problem, settings = project.problem, project.route().settings
    title = " · ".join(filter(None, (method_text(settings) if settings else "", problem.name)))
    file.write(as_gif([clip_of(problem, title, project.replay)]))


GIF = registry.Format("Animated GIF", (".gif",), _write, packable=False, needs_replay=True)


def register() -> None:
    if GIF not in registry.FORMATS:
        registry.FORMATS.append(GIF)
