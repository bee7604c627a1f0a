import pytest

from solver.formats import Choices, read_project
from solver.formats.table.choices import Summary


@pytest.fixture
def saved(tmp_path):
    def save(content, name="case.tsp"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    def run(content, name="t.csv", **choices):
        run.notices = []
        path = saved(content, name)
        problem = read_project(path, run.notices.append, choices=Choices(**choices)).problem
        run.summary = "".join(each for each in run.notices if isinstance(each, Summary))
        run.notices = [each for each in run.notices if not isinstance(each, Summary)]
        return problem

    return run
