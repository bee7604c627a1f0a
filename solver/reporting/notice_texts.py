"""The sentence that states the fact of each notice. Its remedy is worded by the front end."""

from string import Formatter
from typing import Any

from solver.base.errors import listed, quoted
from solver.base.notices import Notice
from solver.problem.source_table import BY_HAND, MATCH_TITLE, Role
from solver.reporting.wording import count_text

_ADDRESS_IN = "The address in {rows:rows}"
TEXTS = {
    # From a file to its cells
    "mixed-encoding": "A few letters are not UTF-8 like the rest, and were read as cp1252.",
    "guessed-encoding": "The file does not name its encoding. It was read as {script} "
    "({encoding}), which gives {word:quoted}.",
    "damaged-formatting": "The workbook's formatting is damaged and was passed over. Hidden rows "
    "were read like the others, and numbers without their percent signs and leading zeros.",
    "unusable-code-page": "The workbook's code page cannot be used, so cp1252 was. Check the "
    "names.",
    "usual-sheet": "{sheet:quoted} was read, and not {others:quoted list}.",
    "only-usable-sheet": "The sheet {sheet:quoted} was read.",
    "nested-direction": "Each distance was read from the outer key to the inner one. pandas nests "
    "them the other way round, unless it is given orient='index'.",
    "place-added": "{key:quoted} was added as the {side} stop.",
    "place-unread": "The place {key:quoted} was not read. To visit it, put it into the list of "
    "stops, written like the others.",
    "depot-unread": "The depot {name:quoted} was not read. To visit it, put it into the list of "
    "stops, with its coordinates.",
    "hidden-rows": "The reading includes {rows:row that is|rows that are} hidden in the workbook, "
    "as by a filter: {rows:list}.",
    "rows-left-out": "{count:row was|rows were} left out.",
    # What a table was taken for
    "rival-reading": "The table was read as {chosen}, but could hold {rival}.",
    "title-row": "The table starts in row {row}; {text:quoted} was taken for a title.",
    "wrong-count": "The table starts in row {row}; {text:quoted} was taken for a title. If it is "
    "a count, note that {count:,} rows follow.",
    "size-line": "{text:quoted} in row {row} was taken for the size of the table.",
    "possible-size-line": "Row {row} was read as a city, but could be a count or a size.",
    "result-line": "{text:quoted} in row {row} was not read as a distance. It was taken for a "
    "result, such as the shortest length.",
    # Places
    "places": "{count:place|places}, {columns:roles}.",
    "points": "{count:point|points} in a plane, {columns:roles}.",
    "ids-or-coordinate": "Column {column} was taken for the stops' ids, but could be a coordinate.",
    "rival-columns": "Column {column} gave the positions, but columns {x} and {y} could too.",
    "unnamed-columns": "The two columns of numbers have no names, and were read as x and y. They "
    "could also be latitude and longitude.",
    "heights-unused": "The column z is kept, but distances use only x and y.",
    "side-from-title": "All under {title:quoted} was read as {side}.",
    "angles-joined": "{columns:list 6} went into the latitude and the longitude.",
    "angle-part-unused": "{column} could hold the {part} of an angle, but was not used.",
    "hemispheres-unused": "Column {column} could hold hemispheres, but was not used. If it does, "
    "title it {title} and give the angles no signs.",
    "bracketed-pairs": "The pairs in brackets were read with the latitude first, but GeoJSON has "
    "it second.",
    "latitude-or-size": "{title:quoted} was read as latitude, but could be a size.",
    "pairs-in-plane": "The pairs were read as points in a plane. They could also be latitude and "
    "longitude.",
    "whole-pairs": "The pairs of whole numbers were put on the globe. They could be points in a "
    "plane.",
    "coarse-pairs": "The pairs were put on the globe. With one decimal, they could be in a plane.",
    "plane-or-degrees": "x and y were read as points in a plane, but look like longitude and "
    "latitude.",
    "plane-or-postcodes": "The two columns of numbers were read as x and y, but this looks like "
    "addresses with postcodes. To look them up, QTSP needs an OpenStreetMap file of the area.",
    "stray-place": "{which} lies much further off than the others. Check it for a lost minus sign "
    "or digit.",
    # Distances
    "square": "{count:stop|stops}, a square of distances, {direction}.",
    "pairs": "{count:stop|stops}, distances pair by pair from {origin} to {destination} in "
    "{distance}, each for {direction}.",
    "empty-cells": "{count:empty cell was|empty cells were} read as roads that are missing.",
    "missing-pairs": "{count:pair has|pairs have} no distance, and so no road.",
    "hours-and-minutes": "Times were read as hours and minutes. Lengths are in minutes.",
    "unlike-names": "The columns are named unlike the rows, and were taken in the rows' order.",
    "numbered-sides": "The first row and column were taken for the numbers of the stops.",
    "possibly-numbered-sides": "The first row and column were read as distances, but could number "
    "the stops.",
    "guessed-triangle": "The distances fit the {side} triangle of a table best. If that is wrong: "
    "Put each row of the triangle on a line of its own.",
    "rival-ends": "The stops were taken from {chosen:quoted list}, but could be in "
    "{rival:quoted list}.",
    "pairs-or-points": "The rows were read as from, to and distance.",
    "wrong-pair-count": "Row {row} was taken for a count, but {pairs:pair|pairs} of "
    "{stops:stop|stops} follow.",
    # Hours, loads and vehicles
    "day-columns": "Also read: {columns:roles}.",
    "day-columns-ignored": "Hours, loads and vehicles were ignored: {columns:list 12}.",
    "day-columns-unused": "Not used, though it could be about hours, loads or vehicles: "
    "{columns:list 12}.",
    "time-numbers": "Times such as {text:quoted} were read as {meaning}.",
    "night-assumed": "{time} was read as a time at night, but could mean the afternoon.",
    "lone-time": "A single time, such as {text:quoted} in row {row}, was read as an appointment. "
    "For a deadline, write 'until' before it.",
    "past-midnight": "The window in {rows:rows} was read as going on past midnight.",
    "times-in-utc": "The times are marked as UTC. They were read as they stand, with no change to "
    "local time.",
    "weekdays-assumed": "The hours are those of {days:list 7}.",
    "several-vehicles": "{name:quoted} was read as one more vehicle. A stop can ask for only one; "
    "empty its cell to allow any.",
    "day-of-points-unread": "No hours, loads or vehicles were read, because of stop {point}: "
    "{fault} Save the stops as a table to settle this in the preview.",
    "start-found": "{start} is the start.",
    "start-and-end": "The day goes from {start} to {end}.",
    "possible-end": "{end} was read as a stop, but could be the end.",
    "no-depot": "No row looks like a depot. Unless you choose a start, it is {stop}, whose own "
    "service and load then do not count.",
    # Addresses
    "addresses-looked-up": "Addresses from {columns:list} were looked up in {map}.",
    "addresses-unused": "The addresses under {titles:quoted list} were not used.",
    "notes-or-towns": "The words in {column} were taken for notes, but could be towns.",
    "street-only": "{count:address was|addresses were} put in the middle of the street.",
    "town-assumed": "{count:address names|addresses name} no town, where that could matter.",
    "addresses-corrected": "{count:address was|addresses were} not found quite as typed.",
    "addresses-remembered": "{count:address was|addresses were} placed as in an earlier review.",
    "other-area": "{text}",
    "address-changed": f"{_ADDRESS_IN} has changed, and was looked up again.",
    "address-elsewhere": f"{_ADDRESS_IN} is not at its coordinates on this map. The coordinates "
    "were used. To have an address looked up again, empty its latitude and longitude. To keep the "
    f"place, write '{BY_HAND}' under '{MATCH_TITLE}'.",
    "address-outdated": f"{_ADDRESS_IN} has changed, but its old coordinates were used. To look "
    "it up, QTSP needs the street map.",
    "addresses-unchecked": "The coordinates are from an earlier look-up. If you have changed an "
    "address since, its stop is at the old place until QTSP has the street map.",
    "stops-moved": "Moved to an address that has been changed: {stops:list 10}.",
    "stops-elsewhere": "This map does not have the address at the stop's place: {stops:list 10}. "
    "Correct the address, or move the stop.",
    "stops-added": "Added {count:stop|stops} under the others.",
    # GPX, KML and GeoJSON
    "marked-places": "{count:place|places}, from the file's {kind}s.",
    "other-shapes": "Only points are stops: {count:other shape|other shapes} did not count.",
    "route-points-unused": "Only waypoints are stops: {count:other point|other points} of the "
    "file's route did not count.",
    "route-points-used": "The file has too few waypoints, so the points of its route were read.",
    "outside-links": "The file links to {links:quoted list 3}, which QTSP does not fetch. For the "
    "stops in there, export the places themselves.",
    "older-list": "{name:quoted} could be an older copy of a list. It added {count:stop|stops}.",
    "several-lists": "The stops come from {count:,} lists within the file.",
    "repeated-placemarks": "{count:placemark repeats|placemarks repeat} a stop of another list "
    "within the file, and did not count.",
    # TSPLIB
    "asymmetric-tsp": "TYPE says TSP, but the distances differ by direction. They are used as "
    "given.",
    "open-route-lost": "TSPLIB knows only round trips, so the file does not say that the route is "
    "open.",
    "day-lost": "TSPLIB has no hours, loads or vehicles, so the file holds only the distances. A "
    ".qtsp project keeps them.",
    "unserved-not-written": "The file leaves out {count:stop that is|stops that are} not served.",
    "penalty-written": "TSPLIB has no missing roads, so each was given the length {length:,.0f}.",
    "scaled": "TSPLIB rounds distances to whole numbers, so they were multiplied by {scale:,}.",
    "not-scaled": "TSPLIB rounds distances to whole numbers; these were not scaled.",
    "open-tour-closed": "The tour was saved as an open route, but is measured as a round trip.",
    "fixed-edge-missing": "The tour does not keep the problem's fixed edge from city {a} to city "
    "{b}.",
    "several-tours": "The file holds several tours. The first one is used.",
    # Grid maps, projects and printouts
    "other-map": "The scenario names the map {named:quoted}, not {given:quoted}.",
    "scenario-rows-unused": "Took {count:city|cities} from the scenario's {rows:,} rows. Left "
    "out: {reasons}.",
    "no-terrain": "The scenario holds no terrain. It looks for its map beside itself, as "
    "{name}.map.",
    "goal-not-reached": "The policy does not reach the goal. The table ends where it turns back.",
    "proofs-withdrawn": "An earlier QTSP could err in proofs with numbers this large. The routes "
    "are kept, but no longer count as proven. Prove them again.",
    "routes-measured-again": "The rules for streets have been corrected since this project was "
    "saved. Its routes have new lengths, and may no longer be the best. Solve it again.",
    "map-incomplete": "The map {map} is incomplete: its server reported a time-out or another "
    "error. Streets may be missing, and routes too long. Download it again, or a smaller area.",
    "map-is-part": "The project holds only the streets of {map} that lie around its stops. Open "
    "the map file again before you change the stops or the way of travel.",
    "run-merged": "{path}: Another program has saved it meanwhile. The run is added to that "
    "version.",
    "run-saved-apart": "{path}: Another program has changed it meanwhile. The run is saved as "
    "{copy}.",
}
ROLE_WORDS = {
    Role.LATITUDE: "latitude",
    Role.LONGITUDE: "longitude",
    Role.X: "x",
    Role.Y: "y",
    Role.LAT_LON: "latitude and then longitude",
    Role.LON_LAT: "longitude and then latitude",
    Role.X_Y: "x and then y",
    Role.NAME: "names",
    Role.EARLIEST: "earliest times",
    Role.LATEST: "latest times",
    Role.WINDOW: "windows",
    Role.APPOINTMENT: "appointments",
    Role.SERVICE: "time at each stop",
    Role.LOAD: "loads",
    Role.VEHICLE: "vehicles",
}


class _Wording(Formatter):
    """Adds to Python's format specifications those that the sentences use."""

    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:  # a count, with its noun's singular and plural
            count = value if isinstance(value, int) else len(value)
            return count_text(count, *format_spec.split("|"))
        match format_spec.split():
            case ["quoted"]:
                return quoted(value)
            case ["quoted", "list", *most]:
                return listed([*map(quoted, value)], *map(int, most))
            case ["list", *most]:
                return listed([*map(str, value)], *map(int, most))
            case ["rows"]:
                numbers = listed([*map(str, value)], 10)
                return f"each of the rows {numbers}" if len(value) > 1 else f"row {numbers}"
            case ["roles"]:
                roles = (role for role in ROLE_WORDS if role in value)
                return ", ".join(f"{ROLE_WORDS[role]} from {value[role]}" for role in roles)
        return format(value, format_spec)


def fact_text(notice: Notice) -> str:
    """Return what a notice says, without its remedy and its details."""
    return _Wording().format(TEXTS[notice.code], **notice.values)
