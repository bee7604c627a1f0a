"""What a program that was written against a release may import."""

import subprocess
import sys

from solver import Roads
from solver.base.bundled import resource
from solver.formats import read_problem, read_streets
from tests.support import ROOT

RELEASED = {
    "solver": "Cancelled InputError LiveRun Metric Observer Problem Result Settings Snapshot "
    "TileMap __version__ prove solve Project Ending",
    "solver.formats": "read_cities read_problem read_project read_tour write Project Choices",
    "solver.problem": "Problem",
    "solver.settings": "Parameter Ranges MAX_SEED Settings PARAMETERS",
    "solver.result": "Ending Result",
    "solver.observer": "QTable TileState StrongEdges Snapshot LiveRun Observer",
    "solver.project": "Project",
    "solver.errors": "OUT_OF_MEMORY InputError Cancelled quoted listed",
    "solver.distances": "Metric EARTH_RADIUS_KM KM_PER_MILE geo_degrees geo_minutes "
    "unit_vectors as_points measure",
    "solver.solve": "solve plan automatic_iterations",
    "solver.prove": "USUAL_SECONDS prove solve_and_prove",
    "solver.grid.tile_map": "Kind TERRAIN MOVES STRAIGHT_MOVES TileMap step_lengths",
    "solver.formats.table.choices": "WHITESPACE SEPARATORS DECIMALS Choices AS_FOUND "
    "TableError Remark",
}
SAME_OBJECTS = """
import solver.solve, solver.grid.tile_map
assert solver.solve is solve and callable(solver.prove)
assert solver.grid.tile_map.TileMap is solver.TileMap is TileMap
assert solver.errors.InputError is solver.InputError is InputError
assert solver.project.Project is solver.formats.Project is Project
"""


def test_every_released_name_imports_from_its_released_path():
    lines = [f"from {path} import {', '.join(names.split())}" for path, names in RELEASED.items()]
    program = "\n".join([*reversed(lines), SAME_OBJECTS])
    subprocess.run([sys.executable, "-W", "error", "-c", program], cwd=ROOT, check=True)


def test_roads_can_still_be_asked_for_the_part_around_some_stops():
    town = read_problem(resource("examples", "8-town.qtsp"))
    roads = Roads(read_streets(resource("alderwick.osm.pbf")))
    assert town.on_roads(roads.around(town.data)).fingerprint == town.fingerprint
