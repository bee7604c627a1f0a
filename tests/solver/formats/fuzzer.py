"""Feeds damaged files to the readers, under caps: python -m …fuzzer INPUTS FOLDER [SEED]"""

import io
import random
import re
import resource
import signal
import sys
import traceback
import warnings
import zipfile
from collections import Counter
from pathlib import Path

from solver import InputError, Result
from solver.base.bundled import example_files
from solver.base.bundled import resource as bundled
from solver.base.errors import details_of
from solver.formats import (
    AddressBook,
    read_problem,
    read_project,
    read_streets,
    read_tour,
    registry,
    write,
)
from solver.formats.table.choices import Choices
from solver.runs.project import Project
from tests.archives import repacked
from tests.support import SAMPLES, scattered
from tests.tiny_maps import SMALL_TOWN, stops_on

MOST_BYTES, MOST_SECONDS, LONGEST_ERROR = 1_500_000_000, 10, 700
NUMBERS = "0 -1 1e999 nan inf 99999999999999999999 2147483648 4096 200000 1e-320 .5 1,5 ٣ ² 1_0"
MARKS = 'null true [] {} "" " , ; : < > &amp; EOF -0 90°N = "\\ud800" [[1,2]]'
WORDS = [*NUMBERS.split(), *MARKS.split(), "", *"\n\t\0\r", "9" * 5000, "[" * 3000]
TOKEN = re.compile(rb'"[^"\n]*"|[-+\w.]+')
TIME_STAMP = re.compile(rb"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ")
TOURED = scattered(5)
BOOK = AddressBook(read_streets(bundled("alderwick.osm.pbf")))


class TooSlow(BaseException):
    pass


def originals(folder):
    """The samples, and each format as we write it."""
    paths = [path for path in SAMPLES.rglob("*") if path.is_file() and path.suffix != ".md"]
    made = [read_problem(path) for path in example_files()[4:]]
    for number, problem in enumerate([*made, TOURED]):
        project = Project(problem, runs=(Result.of_tour(problem, problem.any_tour()),), shown=0)
        for kind in registry.FORMATS:
            if kind.write and kind.suits(problem) and not kind.needs_replay:
                write(path := folder / f"{problem.name or number}{kind.suffixes[0]}", project)
                paths.append(path)
    mark = (
        "<Placemark><name>A</name><Point><coordinates>8.5,47.3,0</coordinates></Point></Placemark>"
    )
    (folder / "a.kml").write_text(f"<kml>{mark * 3}</kml>")
    (folder / "a.osm").write_text(SMALL_TOWN, encoding="utf-8")
    (folder / "a.addresses").write_bytes(bundled("alderwick-stops.csv").read_bytes())
    paths += [folder / "a.osm", folder / "a.addresses", bundled("alderwick.osm.pbf")]
    by_suffix = {}
    # Neither the checkout's place nor the clock may change what a seed gives.
    files = [(path.suffix, undated(path.read_bytes())) for path in [*paths, folder / "a.kml"]]
    for suffix, content in sorted(files):
        by_suffix.setdefault(suffix, []).append(content)
    return by_suffix


def undated(content):
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return content
    return repacked(content, None, lambda data: TIME_STAMP.sub(b"2020-01-01T00:00:00Z", data))


def damaged(content, rng):
    if zipfile.is_zipfile(io.BytesIO(content)) and rng.random() < 0.9:
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        main = [name for name in names if re.search(r"json|sheet1|Strings|content.xml|kml", name)]
        return repacked(content, rng.choice(names + main * 5), lambda data: damaged(data, rng))
    for _ in range(rng.choice([1, 1, 1, 2, 5])):
        content = changed(content, rng)
    return content


def changed(content, rng):
    start, end = sorted(rng.randint(0, len(content)) for _ in range(2))
    tokens, lines = list(TOKEN.finditer(content)), content.split(b"\n")
    way = rng.randrange(10)
    if way < 5 and tokens:
        token = rng.choice(tokens[: rng.choice([15, None])])
        word = rng.choice(WORDS).encode() if way else rng.choice(tokens)[0]
        return content[: token.start()] + word + content[token.end() :]
    if way < 7:
        lines.insert(rng.randrange(len(lines)), rng.choice(lines))
        return b"\n".join(line for line in lines if rng.random() > 1 / len(lines))
    middle = [b"", content[start:end] * 2, rng.randbytes(1) + content[start + 1 : end]][way - 7]
    return content[:start] + middle + content[end:]


def read(path):
    """What is read must also be fit for use."""
    if path.suffix == ".tour":
        return TOURED.length(read_tour(path, TOURED))
    if path.suffix in (".osm", ".pbf"):
        streets = read_streets(path)
        AddressBook(streets).find("High Street 1, Town")
        project = Project(stops_on(streets, [(0, 0), (1, 1)]))
    else:
        choices = Choices(addresses=BOOK if path.suffix == ".addresses" else None)
        project = read_project(path, choices=choices)
    problem = project.problem
    if problem.grid is None and problem.size and not problem.space.faults():
        problem.legs(problem.any_tour())
    write(path.with_name("again.qtsp"), project)
    return project


def interrupt(*_):
    raise TooSlow


def main(count, folder, seed=0):
    by_suffix, ends = originals(folder), Counter()
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGPROF, interrupt)
    warnings.simplefilter("error")
    for number in range(count):
        rng = random.Random(f"{seed} {number}")
        suffix = rng.choice([*by_suffix, ".csv", ".tsp", ".qtsp"])
        path = folder / f"input-{number}{suffix}"
        path.write_bytes(damaged(rng.choice(by_suffix[suffix]), rng))
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
        try:
            read(path)
            ends["read"] += 1
        except InputError as error:
            longest = max(map(len, [str(error), *details_of(error)]))
            if str(folder) not in str(error) or longest >= LONGEST_ERROR:
                ends["failed"] += 1
                print(path, f"gave a long error, or one without the file: {str(error)[:900]!r}")
                continue
            ends["refused"] += 1
        except BaseException:
            ends["failed"] += 1
            print(path, traceback.format_exc(limit=-3)[-900:])
            continue
        path.unlink()
    print(dict(ends))
    return ends["failed"] > 0 or min(ends["read"], ends["refused"]) < count / 10


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), Path(sys.argv[2]), *sys.argv[3:]))
