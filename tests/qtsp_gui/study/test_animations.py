import json

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image, ImageSequence

from qtsp_gui.export import gif_format
from solver import InputError, Project, Settings, solve
from solver.base.bundled import resource
from solver.cli.solve import solve_command
from solver.formats import read_problem, write

VILLAGES = next(resource("examples").glob("1-*"))


def frames_of(path):
    with Image.open(path) as image:
        assert image.format == "GIF" and image.info["loop"] == 0
        return [np.array(frame.convert("RGB")) for frame in ImageSequence.Iterator(image)]


def test_a_run_and_a_race_are_exported(user, tmp_path):
    user.window.files.open_example(VILLAGES)
    assert not user.window.commands["export_animation"].isEnabled()
    user.solve(preset="fixed", method="sarsa", iterations=6, seed=1)
    user.export("animation", tmp_path / "run.gif")
    frames = frames_of(tmp_path / "run.gif")
    assert len(frames) == 6 and (frames[0][40:-70] != frames[-1][40:-70]).any()

    user.press("race")
    race = user.window.studies.racing
    race.speed.slider.setValue(race.speed.slider.maximum())
    user.qtbot.waitUntil(race.gif_button.isEnabled, timeout=30_000)
    user.will_choose(tmp_path / "race.gif")
    race.gif_button.click()
    frames = frames_of(tmp_path / "race.gif")
    assert len(frames) > 1 and frames[0].shape[1] == 3 * 480
    assert not user.messages


def test_the_command_line_animates_a_run_without_changing_it(qapp, tmp_path):
    options = ["--preset", "fixed", "--seed", "1", "--iterations", "5", "--json"]
    gif_format.register()
    printed = (
        CliRunner()
        .invoke(solve_command, [str(VILLAGES), *options, "--output", str(tmp_path / "run.gif")])
        .stdout
    )
    plain = solve(read_problem(VILLAGES), Settings(preset="fixed", seed=1, iterations=5))
    assert json.loads(printed)["tour"] == (plain.tour + 1).tolist()
    assert len(frames_of(tmp_path / "run.gif")) == 5


def test_a_run_that_was_not_recorded_is_refused(tmp_path):
    gif_format.register()
    with pytest.raises(InputError, match="recorded during a run"):
        write(tmp_path / "run.gif", Project(read_problem(VILLAGES)))
    assert not (tmp_path / "run.gif").exists()
