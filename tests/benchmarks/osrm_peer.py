"""OSRM's tables, in a Python that has osrm-bindings: osrm_peer.py MAP PROFILE LISTS.json"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import osrm


def processor_seconds():
    return sum(os.times()[:4])


map_path, profile, lists = sys.argv[1:]
with tempfile.TemporaryDirectory() as folder:
    copy, base = shutil.copy(map_path, Path(folder, "map.osm.pbf")), str(Path(folder, "map.osrm"))
    rules = Path(osrm.__file__).with_name("share") / "profiles" / f"{profile}.lua"
    start = processor_seconds()
    for step in (["extract", "-p", rules, copy], ["contract", base]):
        subprocess.run([sys.executable, "-m", "osrm", *step], check=True, capture_output=True)
    engine, prepared = osrm.OSRM(storage_config=base, use_shared_memory=False), processor_seconds()
    tables = []
    for places in json.loads(Path(lists).read_text()):
        coordinates = [(longitude, latitude) for latitude, longitude in places]
        asked = osrm.TableParameters(coordinates=coordinates, annotations=["duration", "distance"])
        reply = engine.Table(asked)
        tables.append([[list(row) for row in reply[key]] for key in ("durations", "distances")])
    seconds = {"prepare": prepared - start, "tables": processor_seconds() - prepared}
    print(json.dumps({"tables": tables, "seconds": seconds}))
