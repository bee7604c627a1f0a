"""Notes single moves of the paper's methods as the kernels make them, for a student to follow."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Floats
from solver.compiled.kernel import inline
from solver.learning.rules import updated
from solver.runs.move import Update
from solver.runs.schedule import Rates


class Notes(NamedTuple):
    """A kernel leaves the numbers of its latest move here, in arrays of one element."""

    explored: Flags
    updated: Flags
    old: Floats
    reward: Floats
    future: Floats
    new: Floats


def empty_notes() -> Notes:
    explored, updated = np.zeros((2, 1), dtype=np.bool_)
    return Notes(explored, updated, *np.zeros((4, 1)))


@inline
def note_choice(notes: Notes, explored: bool) -> None:
    notes.explored[0], notes.updated[0] = explored, False


@inline
def update(notes: Notes, old: float, reward: float, future: float, rates: Rates) -> float:
    """Return the new value, and note the numbers that it came from."""
    new = updated(old, reward, future, rates)
    notes.updated[0], notes.old[0], notes.new[0] = True, old, new
    notes.reward[0], notes.future[0] = reward, future
    return new


def noted_update(notes: Notes, origin: int, target: int) -> Update | None:
    numbers = (float(each[0]) for each in (notes.old, notes.reward, notes.future, notes.new))
    return Update(origin, target, *numbers) if notes.updated[0] else None
