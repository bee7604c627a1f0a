"""Decides from OpenStreetMap's tags who may use a street, in which direction and how fast.

The tables come first. They follow the pages Key:access, Key:oneway, Key:barrier, Key:maxspeed and
Relation:restriction of OpenStreetMap's wiki, with its worldwide defaults.
"""

import re
from collections.abc import Mapping
from enum import IntEnum, StrEnum
from typing import NamedTuple

Tags = Mapping[str, str]


class Travel(StrEnum):
    CAR = "car"
    BIKE = "bike"
    FOOT = "foot"


class Access(IntEnum):
    CLOSED = 0
    PRIVATE = 1
    """It is used only for a stop that has no other way, whose owner presumably allows it."""
    LOCAL = 2
    """It is used only to reach or leave a stop, or where there is no other way."""
    OPEN = 3


class Rank(IntEnum):
    """Says how prominent a street is on a map."""

    MOTORWAY = 0
    MAIN = 1
    LINKING = 2
    MINOR = 3
    SERVICE = 4
    PATH = 5
    FERRY = 6


NO = 0
"""In place of a speed, this closes a street unless a tag names the way of travel."""
PUSH = 4
"""At this speed a bike is pushed, which is for local access only."""
FERRY = "ferry"

# fmt: off
STREETS: dict[str, tuple[Rank, int, int, int]] = {
    # highway=          rank           km/h by car, bike, foot
    "motorway":        (Rank.MOTORWAY, 90,  NO,    NO),
    "motorway_link":   (Rank.MOTORWAY, 45,  NO,    NO),
    "trunk":           (Rank.MOTORWAY, 85,  15,    5),
    "trunk_link":      (Rank.MOTORWAY, 40,  15,    5),
    "primary":         (Rank.MAIN,     65,  15,    5),
    "primary_link":    (Rank.MAIN,     30,  15,    5),
    "secondary":       (Rank.LINKING,  55,  15,    5),
    "secondary_link":  (Rank.LINKING,  25,  15,    5),
    "tertiary":        (Rank.LINKING,  40,  15,    5),
    "tertiary_link":   (Rank.LINKING,  20,  15,    5),
    "unclassified":    (Rank.MINOR,    25,  15,    5),
    "residential":     (Rank.MINOR,    25,  15,    5),
    "road":            (Rank.MINOR,    20,  15,    5),
    "living_street":   (Rank.MINOR,    10,  10,    5),
    "service":         (Rank.SERVICE,  15,  15,    5),
    "busway":          (Rank.SERVICE,  NO,  NO,    NO),
    "pedestrian":      (Rank.SERVICE,  NO,  PUSH,  5),
    "track":           (Rank.PATH,     NO,  12,    5),
    "path":            (Rank.PATH,     NO,  12,    5),
    "cycleway":        (Rank.PATH,     NO,  15,    NO),
    "bridleway":       (Rank.PATH,     NO,  NO,    NO),
    "footway":         (Rank.PATH,     NO,  PUSH,  5),
    "steps":           (Rank.PATH,     NO,  NO,    3),
    FERRY:             (Rank.FERRY,    10,  10,    10),  # route=ferry, unless it has a duration
}

GATES = ("gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "hampshire_gate")
BARRIERS: dict[str, tuple[Travel, ...]] = {
    # barrier=, and who passes if no tag says otherwise. Any other one stops only cars.
    **dict.fromkeys(
        (*GATES, "no", "entrance", "toll_booth", "border_control", "cattle_grid", "sally_port",
         "arch", "height_restrictor", "kerb"),
        (Travel.CAR, Travel.BIKE, Travel.FOOT)),
    **dict.fromkeys(
        ("stile", "turnstile", "full-height_turnstile", "kissing_gate"),
        (Travel.FOOT,)),
    **dict.fromkeys(
        ("wall", "fence", "hedge", "retaining_wall"),
        ()),
}

ACCESS: dict[str, Access] = {
    # The values of access=, vehicle=, foot= and the like. Any other one is passed over.
    **dict.fromkeys(
        ("yes", "permissive", "designated", "official", "public", "discouraged"),
        Access.OPEN),
    **dict.fromkeys(
        ("destination", "delivery", "customers", "dismount", "use_sidepath"),
        Access.LOCAL),
    **dict.fromkeys(
        ("private", "permit", "residents"),
        Access.PRIVATE),
    **dict.fromkeys(
        ("no", "agricultural", "forestry", "military", "emergency", "psv", "bus"),
        Access.CLOSED),
}

ONE_WAY: dict[str, tuple[bool, bool]] = {
    # oneway=, and whether one may go with and against the way's direction
    **dict.fromkeys(("yes", "true", "1"),                 (True,  False)),
    **dict.fromkeys(("-1", "reverse"),                    (False, True)),
    **dict.fromkeys(("no", "false", "0", "alternating"),  (True,  True)),
    "reversible":                                         (False, False),
}
ONE_WAY_BY_ITSELF = {"junction": ("roundabout", "circular"), "highway": ("motorway",)}

NAMED_LIMITS = {
    # The end of a maxspeed= such as DE:urban, in km/h
    "walk": 7, "living_street": 7, "urban": 50, "rural": 90, "trunk": 100, "nsl_single": 96,
    "nsl_dual": 112, "motorway": 120, "none": 140,
}
UNPAVED = ("unpaved", "gravel", "dirt", "earth", "ground", "grass", "sand", "mud", "pebblestone")
# fmt: on


class Profile(NamedTuple):
    words: str
    """These words complete "12 km …"."""
    vehicles: tuple[str, ...]
    """These tags apply, the most particular first."""
    opened_speed: int
    """This speed in km/h holds on a street that only a tag opens."""
    unpaved_speed: int
    share_of_limit: float = 0.0
    """This share of a signed speed limit is driven on average. It is 0 for bikes and walkers."""
    signal_seconds: float = 0.0
    turn_seconds: float = 0.0
    """A sharp turn at a junction takes this long. Going straight on takes no time."""
    u_turn_seconds: float = 0.0
    gate_seconds: float = 0.0

    @property
    def is_driven(self) -> bool:
        return self.share_of_limit > 0

    @property
    def is_vehicle(self) -> bool:
        return "vehicle" in self.vehicles


PROFILES = {
    Travel.CAR: Profile(
        "by car", ("motorcar", "motor_vehicle", "vehicle"), 10, 30, 0.8, 2, 7, 20, 60
    ),
    Travel.BIKE: Profile("by bike", ("bicycle", "vehicle"), 12, 9, 0, 2, 3, 10),
    Travel.FOOT: Profile("on foot", ("foot",), 5, 5),
}

_SIDES = ("forward", "backward")
_VEHICLES = dict.fromkeys(key for profile in PROFILES.values() for key in profile.vehicles)
_CYCLEWAYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")
KEYS = frozenset(
    (
        *("highway", "route", "duration", "junction", "area", "motorroad", "surface"),
        *("barrier", "locked", "oneway", "restriction", "except", "type", *_CYCLEWAYS),
        *(f"{key}:oneway" for key in _CYCLEWAYS),
        *(f"{key}:{vehicle}" for key in ("oneway", "restriction") for vehicle in _VEHICLES),
        *(
            f"{key}{side}"
            for key in ("access", "maxspeed", *_VEHICLES)
            for side in ("", ":forward", ":backward")
        ),
    )
)
"""The rules read these tags, so a map keeps them."""

_LIMIT = re.compile(r"(\d{1,3}(?:\.\d+)?) ?(mph|knots)?")
_UNITS = {None: 1.0, "mph": 1.609344, "knots": 1.852}
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,4})(?::(\d\d))?")
_PERIOD = re.compile(r"PT(?:(\d{1,3})H)?(?:(\d{1,4})M)?(?:(\d{1,5})S)?")


class Passage(NamedTuple):
    access: Access
    speed: float
    """The speed is in km/h."""


_NO_PASSAGE = Passage(Access.CLOSED, 0.0)


def street_class(tags: Tags) -> str:
    """Return the way's entry in `STREETS`, or nothing."""
    highway = tags.get("highway", "")
    if tags.get("route") == FERRY:
        return FERRY
    return highway if highway in STREETS else ""


def rank_of(tags: Tags) -> Rank:
    return STREETS[street_class(tags) or "path"][0]


def passages(tags: Tags, travel: Travel) -> list[Passage]:
    """Return how the street can be used with, and then against, its direction."""
    allowed = zip(_SIDES, _directions(tags, travel), strict=True)
    return [_passage(tags, travel, side) if may else _NO_PASSAGE for side, may in allowed]


def _passage(tags: Tags, travel: Travel, side: str) -> Passage:
    profile, kind = PROFILES[travel], street_class(tags)
    speed: float = STREETS[kind][1 + list(Travel).index(travel)] if kind else NO
    if not kind or (profile.is_driven and (tags.get("area") == "yes" or kind == "steps")):
        return _NO_PASSAGE
    if tags.get("motorroad") == "yes" and not profile.is_driven:
        speed = NO
    if kind == FERRY and profile.is_driven and not {"foot", "bicycle"}.isdisjoint(tags):
        speed = NO  # it lists whom it takes
    if kind == "track" and speed == NO and _access(tags, ("access",)):
        speed = profile.opened_speed
    is_pushed = profile.is_vehicle and speed == PUSH
    access = _access(tags, profile.vehicles, side)
    if access is None:
        general = _access(tags, ("access",), side)
        usual = Access.CLOSED if speed == NO else Access.LOCAL if is_pushed else Access.OPEN
        access = usual if general is None else min(general, usual)
    elif speed == NO or is_pushed:
        speed = profile.opened_speed
    if access == Access.CLOSED:
        return _NO_PASSAGE
    if kind == FERRY:
        return Passage(access, speed)
    if limit := speed_limit(tags.get(f"maxspeed:{side}") or tags.get("maxspeed", "")):
        speed = limit * profile.share_of_limit if profile.is_driven else min(speed, limit)
    if tags.get("surface") in UNPAVED:
        speed = min(speed, profile.unpaved_speed)
    if tags.get(profile.vehicles[0]) == "dismount" or (kind == "steps" and profile.is_vehicle):
        speed = PUSH
    return Passage(access, speed)


def _access(tags: Tags, keys: tuple[str, ...], side: str = "") -> Access | None:
    """Return what the most particular of these tags says. Of listed values, the freest counts."""
    for key in keys:
        for values in (tags.get(f"{key}:{side}", ""), tags.get(key, "")):
            if known := [ACCESS[each] for each in _listed(values) if each in ACCESS]:
                return max(known)
    return None


def _listed(values: str) -> list[str]:
    return [each.strip() for each in values.split(";")]


def _directions(tags: Tags, travel: Travel) -> tuple[bool, bool]:
    profile = PROFILES[travel]
    for vehicle in profile.vehicles:
        if own := ONE_WAY.get(tags.get(f"oneway:{vehicle}", "")):
            return own
    if not profile.is_vehicle or (travel == Travel.BIKE and _has_contraflow(tags)):
        return True, True
    is_implied = any(tags.get(key) in values for key, values in ONE_WAY_BY_ITSELF.items())
    return ONE_WAY.get(tags.get("oneway", ""), (True, not is_implied))


def _has_contraflow(tags: Tags) -> bool:
    return tags.get("bicycle:backward") in ("yes", "designated") or any(
        tags.get(key, "").startswith("opposite") or tags.get(f"{key}:oneway") in ("-1", "no")
        for key in _CYCLEWAYS
    )


def speed_limit(text: str) -> float:
    """Return a maxspeed in km/h, or 0 for one that names no speed."""
    if number := _LIMIT.search(text):  # also in DE:zone30
        return float(number[1]) * _UNITS[number[2]]
    return NAMED_LIMITS.get(text.rpartition(":")[2], 0)


def crossing_seconds(tags: Tags) -> float:
    """Return a ferry's duration, or 0 if it has none."""
    text = tags.get("duration", "").strip() if street_class(tags) == FERRY else ""
    parts = _CLOCK.fullmatch(text) or _PERIOD.fullmatch(text)
    hours, minutes, seconds = (int(each or 0) for each in parts.groups()) if parts else (0, 0, 0)
    return 3600 * hours + 60 * minutes + seconds


def access_through(tags: Tags, travel: Travel) -> Access:
    """Return who passes a point of a street, such as a barrier."""
    if "barrier" not in tags:
        return Access.OPEN
    passes = travel in BARRIERS.get(tags["barrier"], (Travel.BIKE, Travel.FOOT))
    usual = Access.OPEN if passes and tags.get("locked") != "yes" else Access.CLOSED
    if (own := _access(tags, PROFILES[travel].vehicles)) is not None:
        return own
    general = _access(tags, ("access",))  # a general permission moves no bollard
    if general is None:
        return usual
    return general if tags["barrier"] == "yes" else min(usual, general)


def waiting_seconds(tags: Tags, travel: Travel) -> float:
    """Return the usual wait at a point of a street."""
    profile = PROFILES[travel]
    at_signals = profile.signal_seconds if tags.get("highway") == "traffic_signals" else 0.0
    at_gate = profile.gate_seconds if tags.get("barrier") in GATES else 0.0
    return at_signals + at_gate


def turn_rule(tags: Tags, travel: Travel) -> str:
    """Return "no" for a banned turn, "only" for the one that is allowed, or else nothing."""
    profile = PROFILES[travel]
    keys = [f"restriction:{vehicle}" for vehicle in profile.vehicles]
    is_general = profile.is_vehicle and tags.get("type") == "restriction"
    if is_general or tags.get("type") in keys:
        keys.append("restriction")
    rule = next((tags[key] for key in keys if key in tags), "")
    is_exempt = not set(profile.vehicles).isdisjoint(_listed(tags.get("except", "")))
    word = rule.partition("_")[0]
    return word if word in ("no", "only") and not (is_exempt or rule.endswith("on_red")) else ""
