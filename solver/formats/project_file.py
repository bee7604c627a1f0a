"""Stores a project as a ZIP archive of JSON and raw arrays. See docs/reference/formats.md."""

import json
import math
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from solver.base.arrays import NO_CITY, Floats
from solver.base.errors import InputError
from solver.base.limits import (
    MAX_CITIES,
    MAX_KEPT_Q_ENTRIES,
    MAX_MAP_TILES,
    check_city_count,
    check_map_size,
    check_unpacked_size,
)
from solver.base.notices import Notify, ignore
from solver.formats import project_table
from solver.formats.old_proofs import FIRST_SOUND_VERSION, without_doubtful_proofs
from solver.formats.osm import storing
from solver.formats.project_streets import (
    FIRST_VERSION_WITH_THESE_RULES,
    measured_again,
    with_streets_to_save,
)
from solver.formats.stored_arrays import load_array, store_array, typed
from solver.problem import Problem
from solver.problem.day_record import as_record, day_of
from solver.runs.history import COLUMNS, MAX_ROWS, ROW, Stage
from solver.runs.project import Project
from solver.runs.released import solution_of
from solver.runs.result import Ending, QValues, Result
from solver.runs.saved_settings import saved_settings
from solver.runs.solution import Routes, Unserved
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.metrics import Metric
from solver.spaces.roads.roads import Minimise, Roads
from solver.spaces.roads.rules import Travel
from solver.version import __version__

FORMAT_VERSION = 5
_MANIFEST = "project.json"
_ARRAYS_OF_A_RUN = ("tour", "history", "path", "learned_lengths", "q", "q_targets")
_MAX_MANIFEST_BYTES = 50_000_000
_DAMAGED = "This is not a QTSP project, or it is damaged ({}). Open another copy of it."


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    """Write the project and read it back, so that one which does not open replaces no other."""
    _store_project(file, with_streets_to_save(project))
    try:
        _load_file(file, ignore)
    except (MemoryError, OSError):
        raise
    except Exception as error:
        reason = str(error)[:200].rstrip(".")
        raise InputError(
            f"The project was not saved, since it would not open again ({reason}). Any earlier "
            "file is as it was. Undo the last change, or export the problem and the route."
        ) from None


def _store_project(file: IO[bytes], project: Project) -> None:
    problem = project.problem
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        manifest = {
            "format": "qtsp",
            "version": FORMAT_VERSION,
            "written_by": __version__,
            "problem": {
                "name": problem.name,
                "comment": problem.comment,
                "metric": problem.metric.name.lower(),
                "data": store_array(archive, "problem/data", problem.data),
                "display": store_array(archive, "problem/display", problem.display),
                "fixed_edges": problem.fixed_edges,
                "ids": problem.ids,
                "map": problem.grid and _store_map(archive, problem.grid),
                "open": problem.is_open,
                "start": problem.start,
                "end": problem.end,
                "table": project_table.store(archive, problem),
                "in_miles": problem.in_miles,
                "roads": problem.roads and _store_roads(archive, problem.roads),
                "day": as_record(problem.day),
            },
            "settings": project.settings.to_dict(),
            "runs": [
                _store_run(archive, f"runs/{place}", run) for place, run in enumerate(project.runs)
            ],
            "shown": project.shown,
        }
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))


def _store_map(archive: zipfile.ZipFile, grid: TileMap) -> dict[str, Any]:
    return {
        "terrain": store_array(archive, "problem/terrain", grid.terrain),
        "diagonal": grid.diagonal,
    }


def _store_roads(archive: zipfile.ZipFile, roads: Roads) -> dict[str, Any]:
    streets = storing.store(archive, roads.streets)
    return {"streets": streets, "travel": roads.travel, "minimise": roads.minimise}


def _store_run(archive: zipfile.ZipFile, folder: str, run: Result) -> dict[str, Any]:
    history = run.history.view("<f8").reshape(-1, len(COLUMNS))
    q = run.q if run.q and run.q.values.size <= MAX_KEPT_Q_ENTRIES else None
    return {
        "fingerprint": run.fingerprint,
        "tour": store_array(archive, f"{folder}/tour", run.tour),
        "routes": _store_routes(run),
        "path": store_array(archive, f"{folder}/path", run.path),
        "length": None if math.isinf(run.length) else run.length,
        "settings": run.settings and run.settings.to_dict(),
        "iterations": run.iterations,
        "seconds": run.seconds,
        "ending": run.ending,
        "history": store_array(archive, f"{folder}/history", history),
        "optimal": run.optimal,
        "lower_bound": run.lower_bound,
        "found_by_proof": run.found_by_proof,
        "proof_seconds": run.proof_seconds,
        "is_drawn": run.is_drawn,
        "is_kept": run.is_kept,
        "stage": run.stage,
        "handover": run.handover,
        "distance_seconds": run.distance_seconds,
        "learned_lengths": store_array(archive, f"{folder}/learned", run.learned_lengths),
        "forgettings": run.forgettings,
        "steerings": run.steerings,
        "q": q and store_array(archive, f"{folder}/q", q.values),
        "q_targets": q and store_array(archive, f"{folder}/q_targets", q.targets),
    }


def _store_routes(run: Result) -> dict[str, Any] | None:
    """Return a solution that its `tour` alone cannot stand for."""
    solution = run.solution
    is_tour = solution.vehicles == (0,) and len(solution.routes[0]) == len(run.tour)
    if not solution.routes or (is_tour and not solution.unserved):
        return None
    return {
        "stops": [route.tolist() for route in solution.routes],
        "vehicles": solution.vehicles,
        "unserved": solution.unserved,
    }


def _load_routes(entry: dict[str, Any]) -> Routes:
    routes = tuple(np.array([typed(s, int) for s in each], np.int32) for each in entry["stops"])
    vehicles = tuple(typed(each, int) for each in entry["vehicles"])
    if not (0 < len(routes) == len(vehicles) and all(map(len, routes))):
        raise ValueError("a run's routes are not whole")
    unserved = (Unserved(typed(stop, int), typed(why, str)) for stop, why in entry["unserved"])
    return Routes(routes, vehicles, tuple(unserved))


def read(path: Path, notify: Notify) -> Project:
    with path.open("rb") as file:
        try:
            return _load_file(file, notify)
        except InputError:
            raise
        except KeyError as error:
            raise InputError(_DAMAGED.format(f"{str(error)[:80]} is missing")) from None
        # A wrong byte anywhere can surface as almost any error of zipfile, json or numpy.
        except Exception as error:
            raise InputError(_DAMAGED.format(str(error)[:80])) from None


def _load_file(file: IO[bytes], notify: Notify) -> Project:
    with zipfile.ZipFile(file) as archive:
        _check_size(archive)
        return _load_project(archive, json.loads(archive.read(_MANIFEST)), notify)


def _check_size(archive: zipfile.ZipFile) -> None:
    check_unpacked_size(sum(member.file_size for member in archive.infolist()))
    if archive.getinfo(_MANIFEST).file_size > _MAX_MANIFEST_BYTES:
        raise InputError("The project lists more runs than it can hold. Remove some of them.")


def _load_project(archive: zipfile.ZipFile, manifest: dict[str, Any], notify: Notify) -> Project:
    if manifest["format"] != "qtsp":
        raise ValueError("another format")
    if typed(manifest["version"], int) > FORMAT_VERSION:
        raise InputError(
            f"This project has format version {manifest['version']}, from a newer QTSP; this one "
            f"reads up to version {FORMAT_VERSION}. Update QTSP to open it."
        )
    arrays = [run.get(part) for run in manifest["runs"] for part in _ARRAYS_OF_A_RUN]
    members = [array["member"] for array in arrays if array]
    if len(set(members)) < len(members):
        raise ValueError("runs share their data")
    problem = _load_problem(archive, manifest["problem"])
    runs = tuple(_load_run(archive, entry, problem) for entry in manifest["runs"])
    shown = manifest["shown"]
    if shown is not None and (shown < 0 or runs[shown].fingerprint != problem.fingerprint):
        raise ValueError("the route shown is for other cities")
    project = Project(problem, saved_settings(manifest["settings"]), runs, shown)
    if manifest["version"] < FIRST_VERSION_WITH_THESE_RULES:
        project = measured_again(project, notify)
    is_sound = manifest["version"] >= FIRST_SOUND_VERSION
    return project if is_sound else without_doubtful_proofs(project, notify)


def _load_problem(archive: zipfile.ZipFile, entry: dict[str, Any]) -> Problem:
    metric = Metric[entry["metric"].upper()]
    size = entry["data"]["shape"][0]
    check_city_count(size, matrix=metric == Metric.MATRIX)
    columns = size if metric == Metric.MATRIX else 3
    return Problem.from_coordinates(
        load_array(archive, entry["data"], "float64", (size, columns)),
        metric,
        name=typed(entry["name"], str),
        comment=typed(entry["comment"], str),
        display=entry["display"] and load_array(archive, entry["display"], "float64", (size, 2)),
        fixed_edges=entry["fixed_edges"],
        ids=entry["ids"],
        grid=entry.get("map") and _load_map(archive, entry["map"]),
        is_open=typed(entry.get("open", False), bool),
        start=entry.get("start"),
        end=entry.get("end"),
        in_miles=typed(entry.get("in_miles", False), bool),
        roads=entry.get("roads") and _load_roads(archive, entry["roads"]),
        day=day_of(entry.get("day", {})),
        **project_table.load(archive, entry.get("table")),
    )


def _load_roads(archive: zipfile.ZipFile, entry: dict[str, Any]) -> Roads:
    streets = storing.load(archive, entry["streets"])
    return Roads(streets, Travel(entry["travel"]), Minimise(entry["minimise"]))


def _load_map(archive: zipfile.ZipFile, entry: dict[str, Any]) -> TileMap:
    height, width = entry["terrain"]["shape"]
    check_map_size(width, height)
    terrain = load_array(archive, entry["terrain"], "uint8", (height, width))
    return TileMap(terrain, typed(entry["diagonal"], bool))


def _load_learned_lengths(archive: zipfile.ZipFile, entry: Any, rows: int) -> Floats:
    lengths = load_array(archive, entry, "float64", (rows,)) if entry else np.zeros(0)
    return lengths if len(lengths) == rows else np.full(rows, np.nan)


def _load_q(archive: zipfile.ZipFile, entry: dict[str, Any]) -> QValues:
    rows = entry["q"]["shape"][0]
    values = load_array(archive, entry["q"], "float64", (rows, MAX_KEPT_Q_ENTRIES // max(rows, 1)))
    targets = load_array(archive, entry["q_targets"], "int32", values.shape)
    if targets.shape != values.shape or ((targets < NO_CITY) | (targets >= rows)).any():
        raise ValueError("a table of Q is not whole")
    return QValues(values, targets)


def _load_run(archive: zipfile.ZipFile, entry: dict[str, Any], problem: Problem) -> Result:
    history = load_array(archive, entry["history"], "float64", (MAX_ROWS + 1, len(COLUMNS)))
    if history.shape[1] != len(COLUMNS) or np.isinf(history).any():
        raise ValueError("a run's history is not whole")
    stage = entry.get("stage") or (entry.get("found_by_proof") and Stage.PROOF)
    tour = load_array(archive, entry["tour"], "int32", (MAX_CITIES,))
    path = entry.get("path") and load_array(archive, entry["path"], "int32", (MAX_MAP_TILES, 2))
    routes = entry.get("routes") and _load_routes(entry["routes"])
    run = Result(
        solution=routes or solution_of(tour, path, entry["lower_bound"]),
        length=math.inf if entry["length"] is None else typed(entry["length"], int, float),
        fingerprint=typed(entry["fingerprint"], str),
        settings=entry["settings"] and saved_settings(entry["settings"]),
        iterations=typed(entry["iterations"], int),
        seconds=typed(entry["seconds"], int, float),
        ending=entry["ending"] and Ending(entry["ending"]),
        history=history.reshape(-1).view(ROW),
        optimal=typed(entry["optimal"], bool),
        lower_bound=typed(entry["lower_bound"], int, float, type(None)),
        found_by_proof=typed(entry.get("found_by_proof", False), bool),
        proof_seconds=typed(entry.get("proof_seconds", 0.0), int, float),
        is_drawn=typed(entry.get("is_drawn", False), bool),
        is_kept=typed(entry.get("is_kept", False), bool),
        stage=Stage(stage) if stage else None,
        handover=typed(entry.get("handover"), int, type(None)),
        distance_seconds=typed(entry.get("distance_seconds", 0.0), int, float),
        learned_lengths=_load_learned_lengths(archive, entry.get("learned_lengths"), len(history)),
        forgettings=tuple(typed(each, int) for each in entry.get("forgettings", ())),
        steerings=tuple(typed(each, int) for each in entry.get("steerings", ())),
        q=_load_q(archive, entry) if entry.get("q") else None,
    )
    if run.fingerprint != problem.fingerprint:
        return run
    run.solution.check_fits(problem)
    if run.q and run.solution.routes and len(run.q.values) != problem.size:
        raise ValueError("a table of Q is for other cities")
    run = replace(run, problem=problem)
    # On a map the length is taken on trust, since measuring it would hold up opening.
    if problem.space.needs_search:
        return run
    return replace(run, length=problem.length_of_legs(*run.solution.edges(problem)))
