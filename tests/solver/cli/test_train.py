import json

import numpy as np

from solver.base.bundled import resource
from solver.network.model import load_model

ISLANDS = resource("examples", "3-islands.tsp")


def test_the_command_saves_a_model_that_solve_uses(qtsp):
    options = "--seed", 1, "--cities", 10, "--like", ISLANDS, "--json"
    code, out, _ = qtsp("train", "--output", "a.npz", "--time-limit", 0.05, *options)
    steps = json.loads(out)["steps"]
    assert code == 0 and steps == load_model("a.npz").steps
    qtsp("train", "--output", "b.npz", "--steps", steps, *options)
    assert np.array_equal(load_model("a.npz").weights, load_model("b.npz").weights)
    _, out, _ = qtsp("train", "--output", "b.npz", "--model", "b.npz", "--steps", 2, "--cities", 10)
    assert "Trained for 2 steps" in out and load_model("b.npz").steps == steps + 2

    ours, own = (
        json.loads(qtsp("solve", ISLANDS, "--method", "network", "--json", *model)[1])
        for model in ((), ("--model", "a.npz"))
    )
    assert ours["length"] < own["length"] and ours["found_by"] == ours["stage"] == "network"
    _, _, err = qtsp("solve", ISLANDS, "--preset", "tuned", "--model", "a.npz", "--iterations", 1)
    assert "The model is not used" in err
    for arguments, words in (
        (("train", "--output", "a.txt"), ".npz"),
        (("train", "--output", "no/a.npz"), "folder does not exist"),
        (("solve", ISLANDS, "--method", "network", "--model", ISLANDS), "not a model"),
    ):
        code, _, err = qtsp(*arguments)
        assert code == 2 and words in err
