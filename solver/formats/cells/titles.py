"""The usual names of columns, in several languages."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from solver.problem.source_table import Role

Vocabulary = Mapping[Role, Sequence[str]]


def folded(text: str) -> str:
    """Return a text without its case and accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(char for char in letters if not unicodedata.combining(char))


def _list(words: str) -> list[str]:
    return folded(words).split()


COORDINATES: Vocabulary = {
    Role.LATITUDE: _list(
        "lat latitude lattitude latitud latitudine breite breitengrad breedtegraad szerokość "
        "enlem широта 纬度 緯度 위도"
    ),
    Role.LONGITUDE: _list(
        "lon lng long longitude longtitude longitud longitudine länge laenge längengrad "
        "laengengrad lengtegraad długość boylam долгота довгота 经度 経度 經度 경도"
    ),
    Role.X: _list("x xcoord xcoordinate xpos coordx posx easting east rechtswert ostwert"),
    Role.Y: _list("y ycoord ycoordinate ypos coordy posy northing north hochwert nordwert"),
}
TILES: Vocabulary = {Role.X: _list("x column col"), Role.Y: _list("y row")}
PAIRS: Vocabulary = {
    Role.LAT_LON: _list(
        "latlon latlng latlong latitudelongitude gps geolocation geopoint coordinates coordinate "
        "coords koordinaten coordonnées coordenadas координаты position location wkt geometry"
    ),
    Role.LON_LAT: _list("lonlat lnglat longlat longitudelatitude"),
    Role.X_Y: _list("xy"),
}
OWN_NAMES = _list("name nom nombre nome naam nazwa название назва имя 名称 名前 label title")
NAMES = OWN_NAMES + _list(
    "place customer client kunde site station stop location city town ort stadt ville ciudad "
    "città город місто"
)
IDENTIFIERS = _list("id code")
ALSO_SIZES = _list("breite szerokość")
ORIGINS = _list("from origin source src orig inputid von de desde откуда")
DESTINATIONS = _list("to destination target dest dst targetid nach hasta куда")
MEASURES = _list(
    "distance dist km kilometres kilometers miles metres meters length cost weight time duration "
    "minutes seconds value entfernung distanz strecke zeit dauer distancia расстояние"
)
# Titles of a pair that say nothing of the globe.
ANY_POSITION = _list("coordinates coordinate coords koordinaten coordonnées position location")
ANGLE_PARTS = (
    _list("min mins minute minutes minuten m"),
    _list("sec secs second seconds sekunden s"),
)
DEGREES = _list("d deg degs degree degrees grad")
LENGTH_UNITS = _list(
    "km m mm cm um nm mi ft yd px kilometres kilometers metres meters meter miles feet inch pixels"
)
SIZE_UNITS = _list("cm mm inch inches zoll")
UNITS = [*DEGREES, *_list("dd decimal in wgs 84 wgs84 km mm cm ft metres meters feet px")]
HEMISPHERES = _list("ns ew we ow wo eo northsouth eastwest ostwest hem hemi hemisphere hemisferio")
# Titles that a hemisphere shares with a heading or a side of the road.
DIRECTIONS = _list("dir direction ref")
SIDES = {
    "N": _list("n north northern nord norte noord nördlich сш"),
    "S": _list("s south southern süd sued sur sul zuid südlich юш"),
    "E": _list("e east eastern est este leste ost oost östlich вд"),
    "W": _list("w west western ouest oeste ovest westlich зд"),
    "O": _list("o"),
}
HEMISPHERE_LETTERS = {Role.LATITUDE: ("N", "S"), Role.LONGITUDE: ("E", "W", "O")}
DAYS = _list(
    "mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday mo di mi "
    "do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi "
    "jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado domingo"
)
WITH_O_FOR_EAST = _list("länge laenge längengrad laengengrad lengtegraad")
NAME_LISTS = [
    *NAMES,
    *IDENTIFIERS,
    *_list("cities addresses node point origin destination index list"),
]
DEPOTS = _list("depot start origin home base warehouse hub")
ENDS = _list("end finish destination")
HEIGHTS = _list("z")
TOTALS = _list("total totals grandtotal sum summe gesamt average mean итого")
_PLACEHOLDER = re.compile(r"(?:column|col|spalte|field|unnamed|var|v|x|c)?\d*")
_UNIT = re.compile(r"[(\[].*[)\]]")
_WORD = re.compile(r"[^\W\d_]+|\d+")


def words(title: str) -> list[str]:
    """Return the words and numbers of a title, without their case and accents."""
    return _WORD.findall(folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:200])))


def key(title: str) -> str:
    """Return a title without its unit, case, accents and punctuation."""
    return "".join(words(_UNIT.sub("", title[:200])))


def matching(header: Sequence[str], names: Sequence[str]) -> list[int]:
    """Return the columns with one of these names, or else those with one among their words."""
    exact = [place for place, title in enumerate(header) if key(title) in names]
    return exact or [place for place, title in enumerate(header) if has_word(title, names)]


def has_word(title: str, names: Sequence[str]) -> bool:
    """Tell whether one of the names is among the words of a title."""
    return any(word in names for word in words(title))


def names_axis(title: str) -> bool:
    """Tell whether a title is that of a coordinate."""
    return any(matching([title], names) for names in COORDINATES.values())


def names_part_of_angle(title: str) -> bool:
    """Tell whether a title such as `lat_min` names only a part of an angle."""
    return any(has_word(title, names) for names in (*ANGLE_PARTS, HEMISPHERES, DIRECTIONS))


@lru_cache(1000)
def hemisphere(cell: str) -> str:
    """Return the letter for a cell such as "north", or else the cell as it is."""
    word = "".join(words(cell))
    return next((side for side, names in SIDES.items() if word in names), cell)


def are_hemispheres(cells: Sequence[str]) -> bool:
    """Tell whether the cells are all north or south, or all east or west."""
    return any(all(hemisphere(c) in own for c in cells) for own in HEMISPHERE_LETTERS.values())


def is_total(name: str) -> bool:
    """Tell whether a row's name says that it sums up the others."""
    return key(name) in TOTALS


def is_glued(title: str, role: Role, endings: Sequence[str]) -> bool:
    """Tell whether a title is a coordinate's name with one of the endings, as `latdeg` is."""
    text = key(title)
    return any(text.startswith(name) and text[len(name) :] in endings for name in COORDINATES[role])


def is_nested(title: str) -> bool:
    """Tell whether a key such as `owner.name` names something within a record, and not itself."""
    outer, dot, _ = title.partition(".")
    return bool(dot) and key(outer).removesuffix("s") != "name"


def loosely(name: str) -> str:
    """Return a name without its case, and with plain single spaces."""
    return " ".join(unicodedata.normalize("NFKC", name).replace("\u200b", "").split()).casefold()


def is_placeholder(title: str) -> bool:
    """Tell whether a title is empty, or one such as "Column 2" that a program has made up."""
    return bool(_PLACEHOLDER.fullmatch(key(title)))
