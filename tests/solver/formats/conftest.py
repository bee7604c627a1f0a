import pytest

from solver.base.notices import Level
from solver.formats import registry
from solver.formats.table.choices import Choices
from solver.reporting.command_line import notice_text, wording_remedies


@pytest.fixture
def saved(tmp_path):
    def save(content, name="case.tsp"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    def run(content, name="t.csv", **choices):
        notices = []
        path = saved(content, name)
        with wording_remedies():
            problem = registry.read_project(path, notices.append, None, Choices(**choices)).problem

        def texts(*levels):
            return [notice_text(each) for each in notices if each.level in levels]

        run.summary = "".join(texts(Level.SUMMARY))
        run.notices = texts(Level.NOTE, Level.DOUBT, Level.WARNING)
        run.doubts = texts(Level.DOUBT, Level.WARNING)
        return problem

    return run
