import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from solver import Problem
from tests.support import ROOT, all_distances, instance

PEER_PYTHON = ROOT / ".venv-peers" / "bin" / "python"


def shuffled(name, seed):
    """Some files list their cities in a good order, which would flatter any solver."""
    problem = instance(name)
    order = np.random.default_rng(seed).permutation(problem.size)
    data = problem.data[np.ix_(order, order)] if problem.is_matrix else problem.data[order]
    return Problem(problem.metric, data)


def run_peer(peer, problem, budget):
    """The length that a peer finds, and its seconds. Its matrix is made for it, off its clock."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(matrix := Path(folder, "matrix.npy"), all_distances(problem).astype(np.int32))
        command = [PEER_PYTHON, Path(__file__).with_name("peer.py"), peer, matrix, str(budget)]
        answer = json.loads(subprocess.check_output(command))
    return problem.length(answer["tour"]), answer["seconds"]


def print_table(title, header, rows):
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
