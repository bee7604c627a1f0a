"""Adds a user's learner to the methods, from a program or from a file."""

import hashlib
import inspect
import re
import secrets
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType

from solver.base.errors import InputError, quoted
from solver.base.limits import MAX_PLUGIN_CITIES
from solver.runs.catalogue import METHODS, TOUR, Ranges
from solver.runs.learner import Learner
from solver.runs.methods import STANDALONE_METHODS, StandaloneMethod
from solver.runs.presets import DEFAULT_PRESET, PAPER_PRESET
from solver.runs.settings import PRESETS_BY_TASK, Settings

PLUGIN_ENGINE = "plugin"
NAME = re.compile(r"\w[\w.+-]{0,59}")
_TOUR_RANGES = Ranges(0.3, 0.1, 0.1, 0.0, 0.1, 0.1)
_ITERATIONS = 1000
_MODULE_NAME = "qtsp_plugin"
_MOST_LETTERS = 200


@dataclass(frozen=True, kw_only=True)
class PluginMethod(StandaloneMethod):
    learner: type[Learner]
    file: Path | None = None
    """`load_plugin` took the method from this file."""
    revision: str = ""
    """It changes with the code, so that a study does not resume with the runs of older code."""


def register_method(name: str, learner: type[Learner], label: str = "") -> None:
    """Make a subclass of `Learner` a method, in place of any earlier plug-in of this name.

    Settings and the command line know the method by its `name`, and the window by its `label`.
    """
    if not (isinstance(name, str) and NAME.fullmatch(name)):
        raise InputError(
            f"{quoted(name)} cannot name a method. Use up to 60 letters, digits and hyphens."
        )
    if name in METHODS or (name in STANDALONE_METHODS and name not in plugins()):
        raise InputError(f"{quoted(name)} is a built-in method. Choose another name.")
    if not (isinstance(learner, type) and issubclass(learner, Learner)):
        raise InputError(f"{quoted(learner)} is no learner. Give a subclass of solver.Learner.")
    if (learner.update, learner.end_episode) == (Learner.update, Learner.end_episode):
        raise InputError(f"{learner.__name__} would learn nothing. Give it update(self, step).")
    label = " ".join(str(label).split())[:60] or name
    summary = " ".join(inspect.cleandoc(learner.__doc__ or "A plug-in.").split("\n\n")[0].split())
    STANDALONE_METHODS[name] = plugin_method(label, summary[:_MOST_LETTERS], learner)


def plugin_method(label: str, summary: str, learner: type[Learner]) -> PluginMethod:
    """Describe a plug-in. It takes the parameters that the paper's Q-learning takes."""
    accepted = Settings(method="q-learning", preset=PAPER_PRESET).applicable()
    method = PluginMethod(
        label,
        summary,
        engine=PLUGIN_ENGINE,
        parameters=tuple(accepted),
        ranges=_TOUR_RANGES,
        ceilings=Ranges(1.0, 1.0, 1.0, 1.0, 1.0, 1.0),
        iterations=lambda size: _ITERATIONS,
        most_cities=MAX_PLUGIN_CITIES,
        keeps_fixed_edges=True,
        learner=learner,
        revision=secrets.token_hex(8),
    )
    # In any other task it has the defaults of the built-in methods.
    usual = {task: presets[DEFAULT_PRESET] for task, presets in PRESETS_BY_TASK.items()}
    del usual[TOUR]
    other_tasks = {
        task: replace(method, ranges=preset.ranges, episodes_a_tile=preset.episodes_a_tile)
        for task, preset in usual.items()
    }
    return replace(method, other_tasks=other_tasks)


def plugins() -> dict[str, PluginMethod]:
    methods = STANDALONE_METHODS.items()
    return {name: method for name, method in methods if isinstance(method, PluginMethod)}


def install(methods: Mapping[str, PluginMethod]) -> None:
    """Take over plug-ins that another process has registered."""
    STANDALONE_METHODS.update(methods)


def load_plugin(path: Path | str) -> list[str]:
    """Run a Python file, and return the names of the methods that it registers.

    A file that fails registers none.
    """
    path, before = Path(path), dict(STANDALONE_METHODS)
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Name a plug-in's Python file.") from None
    try:
        _run_file(path, source)
    except BaseException:
        STANDALONE_METHODS.clear()
        STANDALONE_METHODS.update(before)
        raise
    added = {name: method for name, method in plugins().items() if method is not before.get(name)}
    if not added:
        raise InputError(
            f"{path}: This file registers no method. End it with a line such as "
            'solver.register_method("my-method", MyLearner), which is not indented.'
        )
    revision = hashlib.sha256(source).hexdigest()
    install({name: replace(each, file=path, revision=revision) for name, each in added.items()})
    return list(added)


def _run_file(path: Path, source: bytes) -> None:
    # Dataclasses look their module up while they are made. Later it must be gone, so that a study
    # sends the code itself to its processes, and not a name to import.
    module = sys.modules[_MODULE_NAME] = ModuleType(_MODULE_NAME)
    module.__file__ = str(path)
    try:
        with naming_faults({str(path)}, str(path)):
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    finally:
        del sys.modules[_MODULE_NAME]


@contextmanager
def naming_faults(files: set[str], otherwise: str) -> Iterator[None]:
    """Turn a failure into an `InputError` that names the last line reached in these files."""
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [(frame.filename, frame.lineno) for frame in frames if frame.filename in files]
        reason = f"{type(error).__name__}: {error}".rstrip(": ")
        if isinstance(error, SyntaxError) and error.filename in files:
            lines.append((error.filename, error.lineno or 1))
            reason = f"{type(error).__name__}: {error.msg}"
        if isinstance(error, InputError):
            if not lines:
                raise
            reason = str(error)
        place = "{}, line {}".format(*lines[-1]) if lines else otherwise
        raise fault(place, reason) from error


def fault(place: str, reason: str) -> InputError:
    reason = " ".join(reason.split())[:_MOST_LETTERS].rstrip(".")
    return InputError(f"{place}: {reason}. Correct the plug-in, and load it again.")
