import re
import shutil

import pytest

from solver import InputError
from solver.base.bundled import resource
from solver.base.limits import MAX_LESSON_BYTES
from solver.lessons.reader import is_lesson, read_lesson

LESSON = """# Mine

## Größe of ρ

```qtsp
open: towns.tsp
method: sarsa
preset: gradual
epsilon: 0.2
ask: rho >= 0.5
run: first
```

Is 1 − ρ small?

> Press
> Solve.

### If first.length < 300

It is {first.length}.

### Otherwise

It is long.
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "own").mkdir()
    for folder in (tmp_path, tmp_path / "own"):
        shutil.copy(resource("lessons", "four-towns.tsp"), folder / "towns.tsp")
    return tmp_path / "own" / "mine.md"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_lesson_reads_alike_however_it_was_saved(path, encoding, newline):
    path.write_text("\n" + LESSON.replace("If ", "If\xa0"), encoding, newline=newline)
    assert is_lesson(path)
    (step,) = read_lesson(path).steps
    assert (step.title, step.text) == ("Größe of ρ", "Is 1 − ρ small?")
    assert step.instruction == "Press\nSolve."
    wanted = step.assignment.wanted
    assert (wanted.method, wanted.epsilon_min, wanted.epsilon_max) == ("sarsa", 0.2, 0.2)
    assert (step.assignment.prepared.rho_min, wanted.rho_min) == (None, 0.5)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("# Mine", "Mine", "starts with its title"),
        ("# Mine", "# Mine\nHello", "line 2: This belongs to no step"),
        ("open: towns.tsp\n", "", "line 3: The first step needs a problem"),
        ("towns.tsp", "town.tsp", "line 6: town.tsp: The lesson's folder has no such file"),
        ("towns.tsp", "../towns.tsp", "line 6: '../towns.tsp' is outside"),
        ("towns.tsp", "/towns.tsp", "line 6: '/towns.tsp' is outside"),
        ("towns.tsp", "method.py", "line 6: A lesson opens .qtsp"),
        ("sarsa", "mine", "line 7: "),
        ("epsilon: 0.2", "epsilom: 0.2", "line 9: There is no setting 'epsilom'. Use one of: eps"),
        ("epsilon: 0.2", "epsilon: 2", "line 9: epsilon must be a number from 0 to 1"),
        ("epsilon: 0.2", "epsilon 0.2", "line 9: Write a setting as"),
        ("epsilon: 0.2", "method: sarsa", "line 9: This step has 'method' twice"),
        ("rho >= 0.5", "rho > 0.5", "line 10: Ask for a setting with ="),
        ("run: first", "run: first\nroute: mine", "line 12: A step waits for one"),
        ("first\n```", "first", "line 5: This block is never closed"),
        ("small?", "{first.length}", "line 14: A number is not known yet"),
        ("< 300", "< 1,300", "line 19: Write '1,300' with a decimal point"),
        ("< 300", "< len('a')", "line 19: No run, route or move is called"),
        ("### If", "### When", "line 19: After '###' comes"),
        ("### If", "### Or if", "line 19: No '### If …' comes before"),
        ("{first.length}", "{first.__class__}", "line 21: A run has no '__class__'"),
        ("{first.length}", "{length}", "line 21: '{length}' is no fact"),
        ("It is long.", "x" * MAX_LESSON_BYTES, "at most 100,000 bytes"),
    ],
    ids=lambda text: text[:20],
)
def test_a_broken_lesson_names_the_place_and_the_cure(path, old, new, message):
    path.write_text(LESSON.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=f"mine.md.*{re.escape(message)}"):
        read_lesson(path)


def test_a_link_does_not_lead_out_of_the_folder(path):
    try:
        path.with_name("link.tsp").symlink_to(path.parents[1] / "towns.tsp")
    except OSError:
        pytest.skip("This user may not make symbolic links.")
    path.write_text(LESSON.replace("towns.tsp", "link.tsp"), "utf-8")
    with pytest.raises(InputError, match="outside the lesson's folder"):
        read_lesson(path)


def test_a_table_in_markdown_is_no_lesson(path):
    path.write_text("# Stops\n\n| x | y |\n|---|---|\n| 1 | 2 |\n", "utf-8")
    assert not is_lesson(path)
