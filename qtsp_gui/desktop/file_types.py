"""Lists the suffixes that a desktop offers to open in QTSP, with their media types on Linux."""

OWN = {
    ".qtsp": "application/x-qtsp-project",
    ".tsp": "text/x-tsplib",
    ".atsp": "text/x-tsplib",
    ".vrp": "text/x-tsplib",
    ".scen": "text/x-grid-scenario",
}
"""These open in QTSP, unless another program has them."""
SHARED = {
    ".map": "text/x-octile-map",
    ".csv": "text/csv",
    ".tsv": "text/tab-separated-values",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.12",
    ".xls": "application/vnd.ms-excel",
    ".ods": "application/vnd.oasis.opendocument.spreadsheet",
    ".gpx": "application/gpx+xml",
    ".geojson": "application/geo+json",
    ".kml": "application/vnd.google-earth.kml+xml",
    ".kmz": "application/vnd.google-earth.kmz",
    ".pbf": "application/x-osm+pbf",
    ".osm": "application/x-osm+xml",
}
"""For these, QTSP is listed under "Open with", and a double click still opens the usual program."""
