"""The `.qtsp` project: a ZIP archive of `project.json` and raw arrays. See docs/formats.md."""

import json
import math
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from solver.base.errors import InputError
from solver.base.limits import (
    MAX_CITIES,
    MAX_MAP_TILES,
    check_city_count,
    check_map_size,
    check_unpacked_size,
)
from solver.formats import project_table
from solver.formats.files import Notify
from solver.problem import Problem
from solver.runs.catalogue import TILE_WORLD
from solver.runs.history import COLUMNS, MAX_ROWS, ROW, Stage
from solver.runs.project import Project
from solver.runs.result import Ending, Result
from solver.runs.settings import Settings
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.metrics import Metric
from solver.version import __version__

FORMAT_VERSION = 3
_MANIFEST = "project.json"
_MAX_MANIFEST_BYTES = 50_000_000
_TYPES = {"float64": "<f8", "int32": "<i4", "uint8": "u1"}
_CHUNK_BYTES = 1 << 22
_DAMAGED = "This is not a QTSP project, or it is damaged ({}). Open another copy of it."


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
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
                "data": _store(archive, "problem/data", problem.data),
                "display": _store(archive, "problem/display", problem.display),
                "fixed_edges": problem.fixed_edges,
                "ids": problem.ids,
                "map": problem.grid and _store_map(archive, problem.grid),
                "open": problem.is_open,
                "start": problem.start,
                "end": problem.end,
                "table": project_table.store(archive, problem),
                "in_miles": problem.in_miles,
            },
            "settings": project.settings.to_dict(),
            "runs": [
                _store_run(archive, f"runs/{place}", run) for place, run in enumerate(project.runs)
            ],
            "shown": project.shown,
        }
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
        # A project that could not be opened again must not replace one that can.
        _check_size(archive)


def _store_map(archive: zipfile.ZipFile, grid: TileMap) -> dict[str, Any]:
    return {"terrain": _store(archive, "problem/terrain", grid.terrain), "diagonal": grid.diagonal}


def _store_run(archive: zipfile.ZipFile, folder: str, run: Result) -> dict[str, Any]:
    history = run.history.view("<f8").reshape(-1, len(COLUMNS))
    return {
        "fingerprint": run.fingerprint,
        "tour": _store(archive, f"{folder}/tour", run.tour),
        "path": _store(archive, f"{folder}/path", run.path),
        "length": None if math.isinf(run.length) else run.length,
        "settings": run.settings and run.settings.to_dict(),
        "iterations": run.iterations,
        "seconds": run.seconds,
        "ending": run.ending,
        "history": _store(archive, f"{folder}/history", history),
        "optimal": run.optimal,
        "lower_bound": run.lower_bound,
        "found_by_proof": run.found_by_proof,
        "proof_seconds": run.proof_seconds,
        "stage": run.stage,
        "handover": run.handover,
    }


def _store(archive: zipfile.ZipFile, member: str, array: np.ndarray | None) -> Any:
    if array is None:
        return None
    raw = np.ascontiguousarray(array, dtype=_TYPES[array.dtype.name]).reshape(-1).view(np.uint8)
    with archive.open(member, "w") as stream:
        for start in range(0, len(raw), _CHUNK_BYTES):
            stream.write(raw[start : start + _CHUNK_BYTES].tobytes())
    return {"member": member, "type": array.dtype.name, "shape": array.shape}


def read(path: Path, notify: Notify) -> Project:
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                _check_size(archive)
                return _load_project(archive, json.loads(archive.read(_MANIFEST)))
        except InputError:
            raise
        except KeyError as error:
            raise InputError(_DAMAGED.format(f"{str(error)[:80]} is missing")) from None
        # A wrong byte anywhere can surface as almost any error of zipfile, json or numpy.
        except Exception as error:
            raise InputError(_DAMAGED.format(str(error)[:80])) from None


def _check_size(archive: zipfile.ZipFile) -> None:
    check_unpacked_size(sum(member.file_size for member in archive.infolist()))
    if archive.getinfo(_MANIFEST).file_size > _MAX_MANIFEST_BYTES:
        raise InputError("The project lists more runs than it can hold. Remove some of them.")


def _load_project(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> Project:
    if manifest["format"] != "qtsp":
        raise ValueError("another format")
    if _typed(manifest["version"], int) > FORMAT_VERSION:
        raise InputError(
            f"This project has format version {manifest['version']}, from a newer QTSP; this one "
            f"reads up to version {FORMAT_VERSION}. Update QTSP to open it."
        )
    arrays = [run.get(part) for run in manifest["runs"] for part in ("tour", "history", "path")]
    members = [array["member"] for array in arrays if array]
    if len(set(members)) < len(members):
        raise ValueError("runs share their data")
    problem = _load_problem(archive, manifest["problem"])
    runs = tuple(_load_run(archive, entry, problem) for entry in manifest["runs"])
    shown = manifest["shown"]
    if shown is not None and (shown < 0 or runs[shown].fingerprint != problem.fingerprint):
        raise ValueError("the route shown is for other cities")
    return Project(problem, Settings.from_dict(manifest["settings"]), runs, shown)


def _load_problem(archive: zipfile.ZipFile, entry: dict[str, Any]) -> Problem:
    metric = Metric[entry["metric"].upper()]
    size = entry["data"]["shape"][0]
    check_city_count(size, matrix=metric == Metric.MATRIX)
    columns = size if metric == Metric.MATRIX else 3
    return Problem(
        metric,
        _load(archive, entry["data"], "float64", (size, columns)),
        name=_typed(entry["name"], str),
        comment=_typed(entry["comment"], str),
        display=entry["display"] and _load(archive, entry["display"], "float64", (size, 2)),
        fixed_edges=entry["fixed_edges"],
        ids=entry["ids"],
        grid=entry.get("map") and _load_map(archive, entry["map"]),
        is_open=_typed(entry.get("open", False), bool),
        start=entry.get("start"),
        end=entry.get("end"),
        in_miles=_typed(entry.get("in_miles", False), bool),
        **project_table.load(archive, entry.get("table")),
    )


def _load_map(archive: zipfile.ZipFile, entry: dict[str, Any]) -> TileMap:
    height, width = entry["terrain"]["shape"]
    check_map_size(width, height)
    terrain = _load(archive, entry["terrain"], "uint8", (height, width))
    return TileMap(terrain, _typed(entry["diagonal"], bool))


def _load_run(archive: zipfile.ZipFile, entry: dict[str, Any], problem: Problem) -> Result:
    history = _load(archive, entry["history"], "float64", (MAX_ROWS + 1, len(COLUMNS)))
    if history.shape[1] != len(COLUMNS) or np.isinf(history).any():
        raise ValueError("a run's history is not whole")
    stage = entry.get("stage") or (entry.get("found_by_proof") and Stage.PROOF)
    run = Result(
        tour=_load(archive, entry["tour"], "int32", (MAX_CITIES,)),
        path=entry.get("path") and _load(archive, entry["path"], "int32", (MAX_MAP_TILES, 2)),
        length=math.inf if entry["length"] is None else _typed(entry["length"], int, float),
        fingerprint=_typed(entry["fingerprint"], str),
        settings=entry["settings"] and Settings.from_dict(entry["settings"]),
        iterations=_typed(entry["iterations"], int),
        seconds=_typed(entry["seconds"], int, float),
        ending=entry["ending"] and Ending(entry["ending"]),
        history=history.reshape(-1).view(ROW),
        optimal=_typed(entry["optimal"], bool),
        lower_bound=_typed(entry["lower_bound"], int, float, type(None)),
        found_by_proof=_typed(entry.get("found_by_proof", False), bool),
        proof_seconds=_typed(entry.get("proof_seconds", 0.0), int, float),
        stage=Stage(stage) if stage else None,
        handover=_typed(entry.get("handover"), int, type(None)),
    )
    if run.fingerprint != problem.fingerprint:
        return run
    if run.task == TILE_WORLD:
        on_map = problem.grid is not None and problem.grid.contains(run.tile_path).all()
        if not (on_map and len(run.tile_path) and run.tour.tolist() == [*problem.start_and_goal]):
            raise ValueError("a path is not on the map")
        return run
    # On a map the length is taken on trust, since measuring it would hold up opening.
    problem.checked_tour(run.tour)
    return run if problem.space.needs_search else replace(run, length=problem.length(run.tour))


def _load(
    archive: zipfile.ZipFile, entry: dict[str, Any], kind: str, largest: tuple[int, ...]
) -> np.ndarray:
    shape, element = entry["shape"], np.dtype(_TYPES[kind])
    size = archive.getinfo(entry["member"]).file_size
    fits = all(0 <= have <= most for have, most in zip(shape, largest, strict=True))
    if entry["type"] != kind or not fits or size != math.prod(shape) * element.itemsize:
        raise ValueError(f"{entry['member']} has the wrong size")
    array = np.empty(shape, dtype=element)
    raw = array.reshape(-1).view(np.uint8)
    with archive.open(entry["member"]) as stream:
        for start in range(0, size, _CHUNK_BYTES):
            raw[start : start + _CHUNK_BYTES] = np.frombuffer(stream.read(_CHUNK_BYTES), np.uint8)
    array.flags.writeable = False
    return array


def _typed(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds or (type(value) is float and not math.isfinite(value)):
        raise ValueError(f"unexpected value {value!r}")
    return value
