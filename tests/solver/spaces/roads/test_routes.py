import pickle
from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, Problem, Roads, Settings, prove, solve
from solver.base.limits import MAX_ROAD_STOPS
from solver.formats import read_problem, read_streets
from solver.problem import editing
from solver.reporting.wording import warning_lines
from solver.runs.catalogue import METHODS
from solver.runs.presets import PRESETS
from solver.spaces.roads.area import metres_between
from tests.support import OSM, brute_force, needs_osm
from tests.tiny_maps import SQUARE, STREET, blocks, place, random_town, stops_on, tiny_map


def town_with_stops(folder, seed, size=7, travel="car", minimise="time", **details):
    spots = np.random.default_rng(seed).uniform(-0.5, 5.5, (size, 2))
    return stops_on(random_town(folder, seed), spots, travel, minimise, **details)


def test_a_stop_joins_the_nearest_point_of_a_street(tmp_path):
    streets = tiny_map(tmp_path, SQUARE, {"ABDCA": f"{STREET} oneway=yes"})
    problem = stops_on(streets, [(0.25, -0.3), (0.75, 0.1), (0.25, 0.1), (-0.1, -0.1)])
    assert blocks(problem) == [
        [0, 0.5, 0, 3.75],
        [3.5, 0, 3.5, 3.25],
        [0, 0.5, 0, 3.75],
        [0.25, 0.75, 0.25, 0],
    ]
    assert problem.space.journey([0], [1]).track.tolist() == [[*place(0.25, 0)], [*place(0.75, 0)]]


def test_stops_that_no_street_reaches_are_named(tmp_path):
    nodes = SQUARE | {"E": (5, 0), "F": (5, 1), "G": (200, 200), "H": (201, 200), "I": (-3, -3)}
    ways = {"ABDCA": STREET, "EF": STREET, "GH": STREET, "AI": "highway=footway"}
    spots = [(0, 0), (1, 1), (0, 1), (5, 0.5), (-2, -2), (200, 200), (10, 150), (0, -30)]
    names = ("a", "b", "c", "Island", "Hut", "Far island", "Desert", "Abroad")
    problem = stops_on(tiny_map(tmp_path, nodes, ways), spots, names=names)
    island, hut = warning_lines(problem)
    assert "'Island' is by a street that is cut off" in island and "445 m" in island
    assert "'Hut' is far from any street that can be used by car" in hut and "315 m" in hut
    faults = "'Far island' is cut off.*'Desert' is more than 10 km from.*'Abroad' is off the map"
    with pytest.raises(InputError, match=faults):
        solve(problem)
    assert solve(editing.without_cities(problem, [5, 6, 7])).length > 0


@pytest.mark.parametrize(
    ("way", "node"), [("access=private", ""), ("", "barrier=gate access=private")]
)
def test_private_ground_is_entered_only_for_a_stop_there_and_with_a_warning(tmp_path, way, node):
    nodes = SQUARE | {"G": (1.1, 0, node), "E": (2, 0), "F": (3, 0)}
    ways = {"ABDCA": STREET, "BGE": f"{STREET} {way}", "EF": STREET}
    problem = stops_on(tiny_map(tmp_path, nodes, ways), [(0, 0), (1.05, 0), (3, 0)])
    assert blocks(problem)[0] == [0, 1 if way else 1.05, 3]
    assert problem.space.warnings() == {2: "is reached by way of a private street or gate"}


def test_stops_on_a_small_island_stay_there(tmp_path):
    nodes = SQUARE | {"E": (5, 0), "F": (5, 1)}
    streets = tiny_map(tmp_path, nodes, {"AB": STREET, "BD": STREET, "DCA": STREET, "EF": STREET})
    problem = stops_on(streets, [(5, 0), (5, 1)])
    assert (blocks(problem), problem.space.warnings()) == ([[0, 1], [1, 0]], {})


def test_a_one_way_street_that_leads_nowhere_is_not_joined(tmp_path):
    streets = tiny_map(tmp_path, SQUARE, {"AB": STREET, "BD": f"{STREET} oneway=yes"})
    assert blocks(stops_on(streets, [(0, 0), (1, 0.3)])) == [[0, 1], [1, 0]]


def test_a_map_with_no_street_for_cars(tmp_path):
    problem = stops_on(tiny_map(tmp_path, SQUARE, {"ABD": "highway=path"}), [(0, 0), (1, 1)])
    with pytest.raises(InputError, match="any street that can be used by car"):
        solve(problem)


@pytest.mark.parametrize("minimise", ["time", "distance"])
@pytest.mark.parametrize("seed", range(6))
def test_the_table_the_legs_and_their_tracks_agree(tmp_path, seed, minimise):
    problem = town_with_stops(tmp_path, seed, 12, ("car", "bike")[seed % 2], minimise)
    origins, targets = np.indices((12, 12)).reshape(2, -1)
    journey = problem.space.journey(origins, targets)
    lengths = journey.minutes if minimise == "time" else journey.kilometres
    assert lengths.tolist() == problem.space.matrix().ravel().tolist()
    drawn = [metres_between(track[:-1], track[1:]).sum() / 1000 for track in journey.tracks]
    assert drawn == pytest.approx(journey.kilometres, abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_moved_stop_takes_two_searches_and_gives_the_same_table(tmp_path, seed):
    problem = town_with_stops(tmp_path, seed, 20)
    problem.space.matrix()
    router, moved = problem.roads.router, editing.with_coordinates(problem, [3], [place(2.4, 2.6)])
    before, table = router.search_count, moved.space.matrix()
    assert router.search_count - before <= 2 < before
    afresh = pickle.loads(pickle.dumps(moved))
    assert afresh == moved and afresh.space.matrix().tolist() == table.tolist()


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("method", METHODS)
def test_every_method_and_preset_and_the_proof(tmp_path, method, preset):
    problem = town_with_stops(tmp_path, 1, start=2, end=4)
    result = solve(problem, Settings(method=method, preset=preset, iterations=3, seed=1))
    assert result.length == problem.length(result.tour) and problem.keeps_ends(result.tour)
    proven = prove(problem, result)
    assert proven.optimal and proven.length == pytest.approx(brute_force(problem.measured()))


def test_what_cannot_go_by_road_is_refused(tmp_path):
    roads = Roads(tiny_map(tmp_path, SQUARE, {"AB": STREET}))
    with pytest.raises(InputError, match="needs stops with a latitude"):
        Problem.from_coordinates([(1, 2)]).on_roads(roads)
    with pytest.raises(InputError, match="limit of 5,000"):
        stops_on(roads.streets, [(0, 0)] * (MAX_ROAD_STOPS + 1))
    with pytest.raises(InputError, match="car, bike and foot"):
        replace(roads, travel="boat")


@needs_osm
@pytest.mark.parametrize(
    ("area", "in_a_tunnel"), [("liechtenstein", []), ("monaco", [12]), ("munich-centre", [])]
)
def test_orders_and_distances_are_close_to_those_of_osrm(area, in_a_tunnel):
    """OSRM joins one stop to a tunnel 49 m away, where the street is at 56 m."""
    seconds, metres = (
        np.delete(np.delete(np.loadtxt(path, delimiter=","), in_a_tunnel, 0), in_a_tunnel, 1)
        for path in (OSM / f"{area}-car-{unit}.csv" for unit in ("seconds", "metres"))
    )
    stops = editing.without_cities(read_problem(OSM / f"{area}-stops.csv"), in_a_tunnel)
    ours = stops.on_roads(Roads(read_streets(OSM / f"{area}.osm.pbf")))
    theirs = Problem.from_matrix(seconds)
    tours = (solve(each, Settings(seed=1)).tour for each in (ours, theirs))
    assert theirs.length(next(tours)) <= 1.025 * theirs.length(next(tours))
    pairs = np.nonzero(metres[:10])
    ratios = 1000 * ours.space.journey(*pairs).kilometres / metres[pairs]
    assert np.median(np.abs(ratios - 1)) < 0.03


@pytest.mark.parametrize("minimise", ["time", "distance"])
@pytest.mark.parametrize("seed", range(4))
def test_the_tables_of_lengths_and_times_agree_with_each_leg(tmp_path, seed, minimise):
    spots = np.random.default_rng(seed).uniform(0, 5, (14, 2))
    spots = [*spots, spots[0], spots[1] + 0.05, (2, 2)]
    space = stops_on(random_town(tmp_path, seed), spots, minimise=minimise).space
    kilometres, minutes = space.lengths_and_times()
    journey = space.journey(*np.indices(kilometres.shape).reshape(2, -1))
    assert kilometres.ravel().tolist() == journey.kilometres.tolist()
    assert minutes.ravel().tolist() == journey.minutes.tolist()
