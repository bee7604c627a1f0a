"""Large maps: the shortcuts are exact, what is prepared is kept, and cropping changes no answer."""

import heapq
import math
from dataclasses import replace

import numpy as np
import pytest

from solver import Cancelled, Observer, Roads, Settings, solve
from solver.formats import read_problem, read_project, read_streets, write
from solver.formats.osm.map_file import map_notices
from solver.problem import editing
from solver.runs.project import Project
from solver.spaces.roads import array_cache, cells, cropping, prepared
from solver.spaces.roads.area import metres_between
from solver.spaces.roads.network import LAST_RESORT
from solver.spaces.roads.stop_ends import direct_way
from tests.support import SAMPLES
from tests.tiny_maps import SQUARE, STREET, blocks, place, random_town, stops_on, tiny_map


def edges(graph, row=0):
    span = slice(graph.firsts[row], graph.firsts[row + 1])
    return zip(*(column[span].tolist() for column in graph[1:]), strict=True)


def plain_dijkstra(network, origin, targets):
    """Both measures of the best way to each target, by turns alone."""
    best, heap = {}, sorted((cost, other, state) for state, cost, other in edges(origin.exits))
    while heap:
        cost, other, state = heapq.heappop(heap)
        if state not in best:
            best[state] = cost, other
            for there, more, more_other in edges(network.forward, state):
                heapq.heappush(heap, (cost + more, other + more_other, there))
    for target in targets:
        ways = [(0, 0) if target is origin else direct_way(network, origin, target)[0]]
        ways += [(best[s][0] + c, best[s][1] + o) for s, c, o in edges(target.entries) if s in best]
        cost, other = min(ways)
        yield cost % LAST_RESORT, other


@pytest.mark.parametrize("seed", range(18))
def test_tables_and_legs_are_those_of_plain_dijkstra(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(cells, "MOST_JUNCTIONS", (1, 3, 9, 20)[seed % 4])
    travel, minimise = ("car", "bike", "foot")[seed % 3], ("time", "distance")[seed // 9]
    spots = np.random.default_rng(seed).uniform(-0.5, 11.5, (14, 2))
    first = stops_on(random_town(tmp_path, seed, side=12), spots, travel, minimise)
    first.space.matrix()
    problem = editing.with_coordinates(first, [3, 4], [place(2.4, 2.6), place(*spots[0] + 0.02)])
    router = problem.roads.router
    assert len(router._prepared.shortcuts.states) > 40
    stops = [router._stops[number] for number in router.join(problem.data)[1]]
    expected = np.array([[*plain_dijkstra(router._network, stop, stops)] for stop in stops])
    lengths, times = np.moveaxis(expected, 2, 0)[:: 1 if minimise == "distance" else -1]
    kilometres, minutes = problem.space.lengths_and_times()
    assert kilometres.tolist() == (lengths / 1e6).tolist()
    assert minutes.tolist() == (times / 60_000).tolist()
    journey = problem.space.journey(*np.indices(minutes.shape).reshape(2, -1)[:, ::3])
    assert journey.kilometres.tolist() == kilometres.ravel()[::3].tolist()
    assert journey.minutes.tolist() == minutes.ravel()[::3].tolist()
    drawn = [metres_between(track[:-1], track[1:]).sum() / 1000 for track in journey.tracks]
    assert drawn == pytest.approx(journey.kilometres, abs=1e-4)


class Watcher(Observer):
    is_preparing = stops = False

    def measuring(self, share):
        self.is_preparing = True

    def should_stop(self):
        return self.stops


@pytest.fixture
def large_town(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MOST_JUNCTIONS", 5)
    monkeypatch.setattr(prepared, "FEWEST_POINTS_CACHED", 0)
    return random_town(tmp_path, 1)


def measure(streets, travel="car"):
    problem = stops_on(streets, [(0, 0.5), (5, 4.5), (2.5, 5)], travel)
    problem.roads.prepare(watcher := Watcher())
    return blocks(problem), watcher.is_preparing


def test_a_map_is_prepared_once_unless_the_cache_is_damaged(large_town):
    table, is_prepared = measure(large_town)
    assert is_prepared and measure(large_town) == (table, False)
    (path,) = array_cache._folder().iterdir()
    content = path.read_bytes()
    for damaged in (b"", content[:-9], content[:-9] + b"\xff" * 9, bytes(len(content))):
        path.write_bytes(damaged)
        assert measure(large_town) == (table, True)
    assert measure(large_town, "foot")[1] and measure(large_town) == (table, False)


def test_the_cache_stays_small_and_need_not_be_writable(large_town, monkeypatch, tmp_path):
    monkeypatch.setattr(array_cache, "MOST_FILES", 2)
    tables = [measure(large_town, travel)[0] for travel in ("car", "bike", "foot")]
    assert len([*array_cache._folder().iterdir()]) == 2
    monkeypatch.setattr(array_cache, "_folder", lambda: tmp_path / "tiny.osm" / "below-a-file")
    assert measure(large_town) == (tables[0], True)


def test_preparing_can_be_cancelled_and_started_again(large_town):
    roads, watcher = Roads(large_town), Watcher()
    watcher.stops = True
    with pytest.raises(Cancelled):
        roads.prepare(watcher)
    assert roads.prepare() is roads.router


def test_two_banks_whose_bridge_is_far_from_the_stops(tmp_path):
    roads = Roads(read_streets(SAMPLES / "two_banks.osm.pbf"), minimise="distance")
    problem = read_problem(SAMPLES / "two_banks.csv").on_roads(roads)
    assert round(problem.length([0, 1, 2])) == 36 and not problem.space.warnings()
    again = editing.without_cities(editing.with_city_at(problem, (47.66, 11.0)), [3])
    write(tmp_path / "a.qtsp", problem)
    for other in (again, read_problem(tmp_path / "a.qtsp")):
        assert other.fingerprint == problem.fingerprint
        assert other.space.matrix().tolist() == problem.space.matrix().tolist()


@pytest.fixture
def long_detour(tmp_path):
    """From A to B is 601 blocks, round the far end of a river. A town lies further on."""
    far = {"C": (0, 300), "D": (1, 300), "E": (0, 900), "F": (1, 900)}
    far["H"] = (1, 900, "addr:street=Far addr:housenumber=1")
    ways = {"AC": STREET, "CD": STREET, "DB": STREET, "CE": "highway=primary"}
    return tiny_map(tmp_path, SQUARE | far, ways | {"EF": f"{STREET} name=Far"})


@pytest.mark.parametrize("is_solved", [False, True])
def test_a_project_keeps_what_its_routes_take_of_a_huge_map(
    tmp_path, monkeypatch, long_detour, is_solved
):
    monkeypatch.setattr(cropping, "MOST_POINTS_SAVED_WHOLE", 3)
    project = Project(problem := stops_on(long_detour, [(0, 0), (1, 0), (0, 1)]))
    if is_solved:
        project = replace(project, runs=(solve(problem, Settings(seed=1)),), shown=0)
    write(tmp_path / "a.qtsp", project)
    back = read_project(tmp_path / "a.qtsp")
    streets = back.problem.roads.streets
    assert blocks(back.problem) == blocks(problem) and math.isclose(blocks(problem)[0][1], 601)
    assert back.shown == project.shown and (len(streets.ways), len(streets.houses)) == (4, 0)
    assert [notice.code for notice in map_notices(streets)] == ["map-is-part"]


def test_of_a_large_map_the_part_around_the_stops_is_drawn(monkeypatch, long_detour):
    monkeypatch.setattr(cropping, "MOST_POINTS_KEPT_WHOLE", 3)
    part = cropping.streets_around(long_detour, np.array([place(0, 0)]))
    assert (len(part.ways), part.texts, len(part.houses)) == (3, ("",), 0)
    assert cropping.streets_around(part, np.array([place(1, 1)])) is part
    assert "Far" in cropping.streets_around(part, np.array([place(0, 900)])).texts
    assert Roads(part).streets is long_detour
    overview = cropping.streets_around(long_detour, np.zeros((0, 2)))
    assert overview.area is None and len(overview.ways) < len(long_detour.ways)
