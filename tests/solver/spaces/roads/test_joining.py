"""Which street a stop joins. The ring ABDCA has the street EF across it, 11 m from the stop."""

import pytest

from solver import Settings, solve
from solver.formats import project_file
from solver.reporting.plan_wording import plan_lines
from solver.reporting.wording import journey_facts, total_text
from solver.spaces.mercator import unprojected
from tests.support import SAMPLES
from tests.tiny_maps import SQUARE, STREET, place, stops_on, tiny_map

ACROSS = {"E": (0, 0.4), "F": (1, 0.4)}
STOP, ON_THE_RING, ON_THE_SECOND = (0.5, 0.3), place(0.5, 0), place(0.5, 0.4)


def joint(streets, travel="car", spot=STOP):
    space = stops_on(streets, [spot, (0, 1)], travel).space
    return pytest.approx(unprojected(space.approaches()[1])[0], abs=1e-7), space.warnings()


@pytest.mark.parametrize(
    ("tags", "travel", "expected"),
    [
        (STREET, "car", ON_THE_SECOND),
        (f"{STREET} tunnel=no bridge=no", "car", ON_THE_SECOND),
        (f"{STREET} tunnel=building_passage layer=-1", "car", ON_THE_SECOND),
        ("highway=trunk", "car", ON_THE_SECOND),
        (f"{STREET} tunnel=yes", "car", ON_THE_RING),
        (f"{STREET} tunnel=avalanche_protector", "bike", ON_THE_RING),
        (f"{STREET} bridge=viaduct", "car", ON_THE_RING),
        (f"{STREET} layer=-2", "car", ON_THE_RING),
        ("highway=motorway", "car", ON_THE_RING),
        ("highway=motorway_link", "car", ON_THE_RING),
        ("highway=trunk motorroad=yes", "car", ON_THE_RING),
        ("highway=corridor", "foot", ON_THE_RING),
        ("route=shuttle_train", "car", ON_THE_RING),
    ],
)
def test_a_stop_joins_a_street_on_the_ground(tmp_path, tags, travel, expected):
    streets = tiny_map(tmp_path, SQUARE | ACROSS, {"ABFDCEA": STREET, "EF": tags})
    assert joint(streets, travel) == (expected, {})


def test_a_stop_with_only_a_bridge_near_it_joins_that_with_a_warning(tmp_path):
    nodes = {"C": (0, 1), "A": (0, 0), "B": (9, 0)}
    streets = tiny_map(tmp_path, nodes, {"CA": STREET, "AB": f"{STREET} bridge=yes"})
    warning = "has no ordinary street near it, so the route passes it on a bridge"
    assert joint(streets, spot=(5, 0.1)) == (place(5, 0), {0: warning})


@pytest.mark.parametrize(
    ("street", "ring", "expected"),
    [
        ("High~Street", "name=High~Street", ON_THE_RING),
        ("HIGH-STREET", "name=High~Street", ON_THE_RING),
        ("Hoogstraat", "name=Rue~Haute~-~Hoogstraat", ON_THE_RING),
        ("High~Street", "name=High~Street access=private", ON_THE_RING),
        ("High~Street", "name=High~Street bridge=yes", ON_THE_SECOND),
        ("Market~Square", "name=High~Street", ON_THE_SECOND),
    ],
)
def test_a_house_joins_the_street_of_its_address(tmp_path, street, ring, expected):
    nodes = SQUARE | ACROSS | {"H": (*STOP, f"addr:street={street} addr:housenumber=1")}
    ways = {"AB": f"{STREET} {ring}", "BFDCEA": STREET, "EF": f"{STREET} name=Back~Lane"}
    streets = tiny_map(tmp_path, nodes, ways)
    assert joint(streets)[0] == expected
    assert joint(streets, spot=(0.5, 0.31))[0] == ON_THE_SECOND


@pytest.mark.parametrize(
    ("tags", "words"),
    [
        ("route=ferry name=Lake~Line", "the ferry 'Lake Line'"),
        ("route=shuttle_train", "a car train"),
    ],
)
def test_a_route_that_takes_a_ferry_says_so(tmp_path, tags, words):
    streets = tiny_map(tmp_path, SQUARE, {"AB": tags, "AC": STREET, "BD": STREET})
    problem = stops_on(streets, [(0, 1), (0, 0.5), (1, 1)])
    journey = problem.journey([0, 1, 2])
    assert journey.ferries == [(), (words,), (words,)]
    assert journey_facts(journey)["ferries"] == [words]
    result = solve(problem, Settings(seed=1))
    assert f"by car, taking {words}" in total_text(result, problem)
    assert f"The route takes {words}" in plan_lines(result, problem)[-1]
    assert "ferries" not in journey_facts(problem.space.journey([0], [1]))


def test_a_released_project_whose_stop_joined_a_motorway_is_measured_again():
    notices = []
    run = project_file.read(SAMPLES / "version3_motorway.qtsp", notices.append).route()
    assert (run.length, run.optimal) == (pytest.approx(2.7301624), False)
    assert [notice.code for notice in notices] == ["routes-measured-again"]
