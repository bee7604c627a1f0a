"""Each rule on a map of its own. From A to B is 1 block, and 3 by the detour over C and D."""

import pytest

from tests.tiny_maps import BLOCK_KM, SQUARE, STREET, blocks, stops_on, tiny_map

ENDS = [SQUARE["A"], SQUARE["B"]]
BOTH, ONE_WAY, AGAINST, NEITHER = (1, 1), (1, 3), (3, 1), (3, 3)


def there_and_back(streets, travel):
    table = blocks(stops_on(streets, ENDS, travel))
    return table[0][1], table[1][0]


@pytest.mark.parametrize(
    ("tags", "car", "bike", "foot"),
    [
        (STREET, BOTH, BOTH, BOTH),
        (f"{STREET} oneway=yes", ONE_WAY, ONE_WAY, BOTH),
        (f"{STREET} oneway=-1", AGAINST, AGAINST, BOTH),
        (f"{STREET} oneway=reversible", NEITHER, NEITHER, BOTH),
        (f"{STREET} oneway=alternating", BOTH, BOTH, BOTH),
        (f"{STREET} oneway=yes oneway:bicycle=no", ONE_WAY, BOTH, BOTH),
        (f"{STREET} oneway=yes cycleway=opposite_lane", ONE_WAY, BOTH, BOTH),
        (f"{STREET} oneway=yes cycleway:left:oneway=-1", ONE_WAY, BOTH, BOTH),
        (f"{STREET} oneway:foot=yes", BOTH, BOTH, ONE_WAY),
        (f"{STREET} junction=roundabout", ONE_WAY, ONE_WAY, BOTH),
        (f"{STREET} junction=circular oneway=no", BOTH, BOTH, BOTH),
        (f"{STREET} motor_vehicle:backward=no", ONE_WAY, BOTH, BOTH),
        ("highway=motorway", ONE_WAY, NEITHER, NEITHER),
        ("highway=motorway oneway=no", BOTH, NEITHER, NEITHER),
        ("highway=trunk motorroad=yes", BOTH, NEITHER, NEITHER),
        ("highway=footway", NEITHER, NEITHER, BOTH),
        ("highway=footway access=yes", NEITHER, NEITHER, BOTH),
        ("highway=footway bicycle=yes", NEITHER, BOTH, BOTH),
        ("highway=steps vehicle=no", NEITHER, NEITHER, BOTH),
        ("highway=cycleway", NEITHER, BOTH, NEITHER),
        ("highway=cycleway foot=designated", NEITHER, BOTH, BOTH),
        ("highway=track", NEITHER, BOTH, BOTH),
        ("highway=track motorcar=yes", BOTH, BOTH, BOTH),
        ("highway=service area=yes", NEITHER, BOTH, BOTH),
        ("highway=construction", NEITHER, NEITHER, NEITHER),
        (f"{STREET} access=no", NEITHER, NEITHER, NEITHER),
        (f"{STREET} access=private", NEITHER, NEITHER, NEITHER),
        (f"{STREET} access=destination", NEITHER, NEITHER, NEITHER),
        (f"{STREET} access=no foot=yes", NEITHER, NEITHER, BOTH),
        (f"{STREET} vehicle=no bicycle=yes", NEITHER, BOTH, BOTH),
        (f"{STREET} motor_vehicle=no motorcar=yes", BOTH, BOTH, BOTH),
        (f"{STREET} motor_vehicle=agricultural;forestry", NEITHER, BOTH, BOTH),
        (f"{STREET} bicycle=use_sidepath foot=no", BOTH, NEITHER, NEITHER),
        ("highway=track access=yes", BOTH, BOTH, BOTH),
        (f"{STREET} oneway=yes cycleway:both:oneway=no", ONE_WAY, BOTH, BOTH),
        (f"{STREET} oneway=yes bicycle:backward=yes", ONE_WAY, BOTH, BOTH),
        ("route=ferry foot=yes", NEITHER, BOTH, BOTH),
        ("route=ferry foot=yes motorcar=yes", BOTH, BOTH, BOTH),
        ("route=shuttle_train", BOTH, NEITHER, NEITHER),
        ("route=shuttle_train bicycle=yes", BOTH, BOTH, NEITHER),
        ("highway=path sac_scale=hiking", NEITHER, BOTH, BOTH),
        ("highway=path sac_scale=mountain_hiking", NEITHER, NEITHER, BOTH),
        ("highway=path sac_scale=mountain_hiking bicycle=designated", NEITHER, BOTH, BOTH),
        ("highway=path sac_scale=alpine_hiking bicycle=yes", NEITHER, NEITHER, BOTH),
        ("man_made=pier", NEITHER, NEITHER, BOTH),
        ("man_made=pier motor_vehicle=yes", BOTH, NEITHER, BOTH),
        ("railway=platform", NEITHER, NEITHER, BOTH),
        ("public_transport=platform", NEITHER, NEITHER, BOTH),
        ("highway=platform", NEITHER, NEITHER, BOTH),
        ("highway=corridor", NEITHER, NEITHER, BOTH),
        ("highway=elevator", NEITHER, NEITHER, BOTH),
        ("highway=service service=emergency_access", NEITHER, BOTH, BOTH),
        ("highway=service service=emergency_access motorcar=yes", BOTH, BOTH, BOTH),
        (f"{STREET} motor_vehicle=taxi", NEITHER, BOTH, BOTH),
        (f"{STREET} vehicle=no taxi=yes", NEITHER, NEITHER, BOTH),
        (f"{STREET} smoothness=impassable", NEITHER, NEITHER, BOTH),
        (f"{STREET} impassable=yes", NEITHER, NEITHER, NEITHER),
        ("route=ferry", BOTH, BOTH, BOTH),
        ("route=ferry motor_vehicle=no", NEITHER, BOTH, BOTH),
    ],
)
def test_who_may_use_a_street(tmp_path, tags, car, bike, foot):
    streets = tiny_map(tmp_path, SQUARE, {"AB": tags, "ACDB": STREET})
    assert [there_and_back(streets, way) for way in ("car", "bike", "foot")] == [car, bike, foot]


@pytest.mark.parametrize(
    ("tags", "passing"),
    [
        ("barrier=gate", "car bike foot"),
        ("barrier=toll_booth", "car bike foot"),
        ("barrier=bollard", "bike foot"),
        ("barrier=something_new", "bike foot"),
        ("barrier=stile", "foot"),
        ("barrier=bollard access=permissive", "bike foot"),
        ("barrier=yes access=yes", "car bike foot"),
        ("barrier=wall", ""),
        ("barrier=gate locked=yes", ""),
        ("barrier=gate access=private", ""),
        ("barrier=gate access=no foot=yes", "foot"),
        ("barrier=gate motor_vehicle=destination", "bike foot"),
        ("barrier=bollard motorcar=yes", "car bike foot"),
        ("highway=traffic_signals", "car bike foot"),
        ("barrier=bollard bollard=rising", "car bike foot"),
        ("barrier=bollard bollard=rising motor_vehicle=delivery", "car bike foot"),
        ("barrier=bollard bollard=rising motor_vehicle=no", "bike foot"),
        ("barrier=bollard bollard=removable", "bike foot"),
        ("access=no", ""),
        ("motorcar=no", "bike foot"),
        ("highway=crossing bicycle=no", "car bike foot"),
        ("amenity=parking access=private", "car bike foot"),
    ],
)
def test_who_passes_a_barrier(tmp_path, tags, passing):
    streets = tiny_map(tmp_path, SQUARE | {"M": (0.5, 0, tags)}, {"AMB": STREET, "ACDB": STREET})
    for travel in ("car", "bike", "foot"):
        assert there_and_back(streets, travel) == (BOTH if travel in passing else NEITHER)


@pytest.mark.parametrize(
    ("tags", "travel"), [(f"{STREET} access=destination", "car"), ("highway=footway", "bike")]
)
def test_a_street_for_local_access_leads_to_a_stop_on_it(tmp_path, tags, travel):
    streets = tiny_map(tmp_path, SQUARE, {"AB": tags, "ACDB": STREET})
    assert blocks(stops_on(streets, [(0, 0.5), (0.25, 0)], travel)) == [[0, 0.75], [0.75, 0]]


@pytest.mark.parametrize(
    ("tags", "travel", "there", "back"),
    [
        (STREET, "car", 25, 25),
        ("highway=primary", "car", 65, 65),
        ("highway=primary maxspeed=30", "car", 24, 24),
        ("highway=primary maxspeed=30~mph", "car", 38.62, 38.62),
        ("highway=primary maxspeed=DE:urban", "car", 40, 40),
        ("highway=primary maxspeed=DE:zone30", "car", 24, 24),
        ("highway=primary maxspeed=RU:urban", "car", 48, 48),
        ("highway=primary maxspeed=FR:rural", "car", 64, 64),
        ("highway=primary maxspeed=BE-BRU:urban", "car", 24, 24),
        ("highway=primary maxspeed=BE-WAL:motorway", "car", 96, 96),
        ("highway=primary maxspeed:type=DE:rural", "car", 80, 80),
        ("highway=primary maxspeed=30 source:maxspeed=DE:urban", "car", 24, 24),
        ("highway=primary source:maxspeed=survey~2019", "car", 65, 65),
        ("highway=primary maxspeed=signals", "car", 65, 65),
        ("highway=primary maxspeed=0", "car", 65, 65),
        ("highway=primary maxspeed=50 maxspeed:backward=100", "car", 40, 80),
        ("highway=primary surface=gravel", "car", 30, 30),
        ("highway=primary maxspeed=100", "bike", 15, 15),
        ("highway=primary maxspeed=walk", "bike", 7, 7),
        ("highway=cycleway bicycle=dismount", "bike", 4, 4),
        ("highway=primary maxspeed=100", "foot", 5, 5),
    ],
)
def test_speeds(tmp_path, tags, travel, there, back):
    minutes = stops_on(
        tiny_map(tmp_path, SQUARE, {"AB": tags}), ENDS, travel, "time"
    ).space.matrix()
    speeds = [60 * BLOCK_KM / each for each in (minutes[0, 1], minutes[1, 0])]
    assert speeds == pytest.approx([there, back], rel=1e-3)


@pytest.mark.parametrize(
    ("duration", "minutes"),
    [
        ("00:20", 20),
        ("1:05", 65),
        ("45", 45),
        ("0:10:30", 10.5),
        ("PT1H", 60),
        ("P1D", 1440),
        ("P1DT2H30M", 1590),
        ("PT1.5H", 90),
    ],
)
def test_a_ferry_takes_its_duration(tmp_path, duration, minutes):
    ways = {"AB": f"route=ferry duration={duration}", "AC": STREET, "BD": STREET}
    problem = stops_on(tiny_map(tmp_path, SQUARE, ways), ENDS, "foot", "time")
    assert problem.distances(0, 1) == pytest.approx(minutes)


@pytest.mark.parametrize(
    ("tags", "seconds"), [("highway=traffic_signals", 2), ("barrier=gate", 60)]
)
def test_waiting_on_the_way(tmp_path, tags, seconds):
    streets = tiny_map(tmp_path, SQUARE | {"M": (0.5, 0, tags)}, {"AMB": STREET})
    minutes = stops_on(streets, ENDS, "car", "time").distances(0, 1)
    assert 60 * minutes == pytest.approx(3600 * BLOCK_KM / 25 + seconds, abs=0.01)


def test_the_quickest_way_is_not_the_shortest(tmp_path):
    streets = tiny_map(tmp_path, SQUARE, {"AB": "highway=living_street", "ACDB": "highway=primary"})
    quickest, shortest = (
        stops_on(streets, ENDS, "car", goal).space.journey([0], [1])
        for goal in ("time", "distance")
    )
    assert quickest.kilometres == pytest.approx(3 * shortest.kilometres, rel=1e-4)
    assert quickest.minutes == pytest.approx(60 * 3 * BLOCK_KM / 65, rel=1e-3)
    assert shortest.minutes == pytest.approx(60 * BLOCK_KM / 10, rel=1e-3)


# W - X - E - F   A crossing at X. The ring over N, P and E is the way round a banned turn.
#     S
CROSSING = {"X": (0, 0), "W": (-1, 0), "E": (1, 0), "S": (0, -1), "N": (0, 1), "P": (1, 1)}
CROSSING |= {"F": (2, 0), "G": (2, -1), "H": (1, -1), "Q": (2, 1)}
CROSSING_WAYS = dict.fromkeys(["WX", "SX", "XE", "XN", "NP", "PE"], STREET)


@pytest.mark.parametrize(
    ("members", "tags", "car", "bike"),
    [
        ("from:SX via:X to:XN", "restriction=only_straight_on", 6, 4),
        ("from:SX via:X to:XN", "restriction=no_straight_on", 2, 2),
        ("from:WX via:X to:SX", "restriction=no_right_turn", 2, 2),
    ],
)
def test_turn_restrictions(tmp_path, members, tags, car, bike):
    streets = tiny_map(tmp_path, CROSSING, CROSSING_WAYS, [(members, f"type=restriction {tags}")])
    spots = [CROSSING["S"], CROSSING["W"]]
    found = [blocks(stops_on(streets, spots, way))[0][1] for way in ("car", "bike", "foot")]
    assert found == [car, bike, 2]


@pytest.mark.parametrize(
    ("tags", "car", "bike"),
    [
        ("type=restriction restriction=no_left_turn", 6, 4),
        ("type=restriction restriction=no_left_turn except=psv;bicycle", 6, 2),
        ("type=restriction restriction=no_left_turn except=motorcar", 2, 4),
        ("type=restriction restriction:bicycle=no_left_turn", 2, 4),
        ("type=restriction:motorcar restriction=no_left_turn", 6, 2),
        ("type=restriction restriction:hgv=no_left_turn", 2, 2),
        ("type=restriction:hgv restriction=no_left_turn", 2, 2),
        ("type=restriction restriction=no_left_turn_on_red", 2, 2),
    ],
)
def test_a_banned_turn_holds_for_those_that_it_names(tmp_path, tags, car, bike):
    """A car goes round the block, and a bike turns at the next corner."""
    streets = tiny_map(tmp_path, CROSSING, CROSSING_WAYS, [("from:SX via:X to:WX", tags)])
    spots = [CROSSING["S"], CROSSING["W"]]
    found = [blocks(stops_on(streets, spots, way))[0][1] for way in ("car", "bike", "foot")]
    assert found == [car, bike, 2]


@pytest.mark.parametrize(("rule", "target"), [("no_u_turn", "EH"), ("only_straight_on", "EF")])
def test_a_restriction_over_a_way_binds_only_those_who_come_its_way(tmp_path, rule, target):
    ways = dict.fromkeys(["WX", "SX", "XE", "EH", "EF", "FG", "GH"], STREET)
    ways["WX"] += " oneway=yes"
    ways["XNW"] = f"{STREET} oneway=yes"
    relation = (f"from:SX via:XE to:{target}", f"type=restriction restriction={rule}")
    nodes = CROSSING | {"N": (-0.5, 5)}
    spots = [CROSSING["S"], CROSSING["W"], CROSSING["H"], (0.5, 0)]
    table = blocks(stops_on(tiny_map(tmp_path, nodes, ways, [relation]), spots))
    assert (table[0][2], table[1][2], table[0][3]) == (5, 3, 1.5)


def test_a_stop_at_a_barrier_is_no_way_through_it(tmp_path):
    nodes = SQUARE | {"M": (0.5, 0, "barrier=bollard")}
    streets = tiny_map(tmp_path, nodes, {"AMB": STREET, "ACDB": STREET})
    table = blocks(stops_on(streets, [*ENDS, (0.5, 0)]))
    assert table[0][2] + table[2][1] == 4


def test_streets_meet_only_at_a_shared_node(tmp_path):
    nodes = SQUARE | {"M": (0.5, 0.5), "N": (0.5, 0.5)}
    streets = tiny_map(tmp_path, nodes, {"AMD": STREET, "BNC": STREET, "CD": STREET})
    assert blocks(stops_on(streets, ENDS))[0][1] == 3.83
