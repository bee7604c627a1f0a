"""Decides from OpenStreetMap's tags who may use a street, in which direction and how fast.

The tables come first. They follow the pages Key:access, Key:oneway, Key:barrier, Key:maxspeed and
Relation:restriction of OpenStreetMap's wiki, with its worldwide defaults.
"""

import operator
import re
from collections.abc import Mapping
from enum import IntEnum, StrEnum
from typing import NamedTuple

from solver.base.errors import quoted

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


class Level(StrEnum):
    """Says where a street runs. Each value completes "the route passes it …"."""

    GROUND = "on the ground"
    INDOORS = "indoors or on another level"
    BRIDGE = "on a bridge"
    TUNNEL = "in a tunnel"
    MOTORWAY = "on a motorway"
    CROSSING = "on a ferry or a train"


NO = 0
"""In place of a speed, this closes a street unless a tag names the way of travel."""
PUSH = 4
"""At this speed a bike is pushed, which is for local access only."""
FERRY, CAR_TRAIN, PLATFORM = "ferry", "shuttle_train", "platform"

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
    "corridor":        (Rank.PATH,     NO,  NO,    5),
    "elevator":        (Rank.PATH,     NO,  PUSH,  3),
    PLATFORM:          (Rank.PATH,     NO,  PUSH,  5),
    "pier":            (Rank.PATH,     NO,  PUSH,  5),
    FERRY:             (Rank.FERRY,    10,  10,    10),  # unless it has a duration
    CAR_TRAIN:         (Rank.FERRY,    40,  NO,    NO),  # likewise
}
CROSSINGS = {FERRY: "ferry", CAR_TRAIN: "car train"}
"""These values of route= carry the traveller, and have these names in a sentence."""
OTHER_STREETS = {"man_made": "pier", "railway": PLATFORM, "public_transport": PLATFORM}
"""These tags make a way a street though it has no highway=."""
STRUCTURES = ("corridor", "elevator", PLATFORM, "pier")
"""One walks over these, but their names are no street names."""
EASY_TRAILS = ("strolling", "hiking")
"""A bike keeps off a way with any other sac_scale=."""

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
        ("no", "agricultural", "forestry", "military", "emergency", "psv", "bus", "taxi",
         "share_taxi", "minibus", "police", "disabled"),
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
    # The end of a maxspeed= such as DE:urban, in km/h: the usual limit, and where another holds
    "walk":          (7,   {}),
    "living_street": (7,   {20: "BE BY FR LV PL RU UA"}),
    "bicycle_road":  (30,  {}),
    "urban":         (50,  {30: "BE-BRU", 40: "AR PH", 60: "BY RU ZA"}),
    "rural":         (90,  {70: "BE-BRU BE-VLG SE", 80: "CA-ON CH DK FI FR LI NL NO PH",
                            100: "AT DE ZA", 110: "AR"}),
    "trunk":         (110, {90: "ES", 100: "AT CH NL RO"}),
    "expressway":    (120, {}),
    "nsl_single":    (96,  {}),
    "nsl_dual":      (112, {}),
    "nsl_restricted": (48, {}),
    "motorway":      (130, {100: "PH", 110: "BY NO RU SE", 112: "GB UK", 120: "BE CH ES FI PT ZA",
                            140: "BG DE PL"}),
    "none":          (140, {}),
}
ZONE_KEYS = ("maxspeed:type", "source:maxspeed")
"""These may name a limit such as DE:urban where maxspeed= is missing."""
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
        *("tunnel", "bridge", "layer", "indoor", "sac_scale", "smoothness", "impassable", "status"),
        *("service", "bollard", *OTHER_STREETS, *ZONE_KEYS),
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
GATE_KEYS = ("barrier", "access", *_VEHICLES)
"""A point of a street with one of these tags may stop a traveller."""

_LIMIT = re.compile(r"(\d{1,3}(?:\.\d+)?) ?(mph|knots)?")
_ZONE = re.compile(r"[A-Z]{2}(-[A-Z]+)?:")
_UNITS = {None: 1.0, "mph": 1.609344, "knots": 1.852}
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,4})(?::(\d\d))?")
_AMOUNT = r"(\d{1,7}(?:[.,]\d+)?)"
_PERIOD = re.compile(
    rf"P(?:0+Y)?(?:0+M)?(?:{_AMOUNT}W)?(?:{_AMOUNT}D)?"
    rf"(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?"
)
_SECONDS_OF_UNITS = (604_800, 86_400, 3600, 60, 1)
# A longer duration is a slip.
_LONGEST_CROSSING_SECONDS = 30 * 86_400


class Passage(NamedTuple):
    access: Access
    speed: float
    """The speed is in km/h."""


_NO_PASSAGE = Passage(Access.CLOSED, 0.0)


def street_class(tags: Tags) -> str:
    """Return the way's entry in `STREETS`, or nothing."""
    if (route := tags.get("route", "")) in CROSSINGS:
        return route
    if highway := tags.get("highway"):
        return highway if highway in STREETS else ""
    return next((kind for key, kind in OTHER_STREETS.items() if tags.get(key) == kind), "")


def level_of(tags: Tags) -> Level:
    """Return where a street runs. Only one on the ground leads past doors."""
    kind, tunnel = street_class(tags), tags.get("tunnel", "no")
    if kind in CROSSINGS:
        return Level.CROSSING
    if tunnel not in ("no", "building_passage"):
        return Level.TUNNEL
    if kind.startswith("motorway") or tags.get("motorroad") == "yes":
        return Level.MOTORWAY
    if tags.get("bridge", "no") not in ("no", "boardwalk"):
        return Level.BRIDGE
    is_below = tags.get("layer", "").startswith("-") and tunnel == "no"
    is_indoors = kind in ("corridor", "elevator") or tags.get("indoor", "no") != "no"
    return Level.INDOORS if is_below or is_indoors else Level.GROUND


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
    if _is_impassable(tags, travel):
        return _NO_PASSAGE
    if tags.get("service") in ("emergency_access", "taxi", "bus") and profile.is_driven:
        speed = NO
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
    if kind in CROSSINGS:
        return Passage(access, speed)
    if limit := _limit_of(tags, side):
        speed = limit * profile.share_of_limit if profile.is_driven else min(speed, limit)
    if tags.get("surface") in UNPAVED:
        speed = min(speed, profile.unpaved_speed)
    if tags.get(profile.vehicles[0]) == "dismount" or (kind == "steps" and profile.is_vehicle):
        speed = PUSH
    return Passage(access, speed)


def _is_impassable(tags: Tags, travel: Travel) -> bool:
    """Tell whether the state of a way keeps a traveller off, whatever the law allows."""
    if tags.get("impassable") == "yes" or tags.get("status") == "impassable":
        return True
    if not PROFILES[travel].is_vehicle:
        return False
    trail = tags.get("sac_scale", EASY_TRAILS[0])
    is_signed = _access(tags, PROFILES[travel].vehicles[:1]) == Access.OPEN
    is_too_hard = trail not in EASY_TRAILS and not (trail == "mountain_hiking" and is_signed)
    return tags.get("smoothness") == "impassable" or (is_too_hard and travel == Travel.BIKE)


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


def _limit_of(tags: Tags, side: str) -> float:
    signed = (tags.get(key, "") for key in (f"maxspeed:{side}", "maxspeed"))
    implied = (tags[key] for key in ZONE_KEYS if _ZONE.match(tags.get(key, "")))
    return next(filter(None, map(speed_limit, (*signed, *implied))), 0)


def speed_limit(text: str) -> float:
    """Return a maxspeed in km/h, or 0 for one that names no speed."""
    if number := _LIMIT.search(text):  # also in DE:zone30
        return float(number[1]) * _UNITS[number[2]]
    region, _, kind = text.strip().rpartition(":")
    usual, exceptions = NAMED_LIMITS.get(kind.lower(), (0, {}))
    for code in (region.upper(), region.upper().partition("-")[0]):
        for limit, regions in exceptions.items():
            if code in regions.split():
                return limit
    return usual


def crossing_seconds(tags: Tags) -> float:
    """Return the duration of a ferry or a car train, or 0 if it has none."""
    text = tags.get("duration", "").strip().upper() if street_class(tags) in CROSSINGS else ""
    if not (parts := _CLOCK.fullmatch(text) or _PERIOD.fullmatch(text)):
        return 0
    amounts = [float(each.replace(",", ".")) for each in parts.groups("0")]
    seconds = sum(map(operator.mul, amounts, _SECONDS_OF_UNITS[-len(amounts) :]))
    return seconds if seconds <= _LONGEST_CROSSING_SECONDS else 0


def crossing_words(tags: Tags, name: str) -> str:
    """Return a ferry or a car train as it stands in a sentence."""
    kind = CROSSINGS[street_class(tags)]
    return f"the {kind} {quoted(name)}" if name else f"a {kind}"


def is_gate(tags: Tags) -> bool:
    """Tell whether a point may stop or delay those who pass it."""
    if "barrier" in tags or tags.get("highway") == "traffic_signals":
        return True
    # The access tags of a crossing or a car park are about that, and not about the street.
    is_other_thing = any(key in tags for key in ("crossing", "amenity"))
    is_other_thing |= "crossing" in (tags.get("highway"), tags.get("railway"))
    return not is_other_thing and any(key in tags for key in GATE_KEYS)


def access_through(tags: Tags, travel: Travel) -> Access:
    """Return who passes a point of a street, such as a barrier."""
    barrier = tags.get("barrier", "no")
    if barrier == "no" and tags.get("highway") == "traffic_signals":
        return Access.OPEN
    rises = _is_rising_bollard(tags)
    passes = rises or travel in BARRIERS.get(barrier, (Travel.BIKE, Travel.FOOT))
    access = Access.OPEN if passes and tags.get("locked") != "yes" else Access.CLOSED
    if (own := _access(tags, PROFILES[travel].vehicles)) is not None:
        access = own
    elif (general := _access(tags, ("access",))) is not None:
        access = general if barrier == "yes" else min(access, general)  # it moves no bollard
    return Access.OPEN if rises and access == Access.LOCAL else access  # it sinks for a delivery


def _is_rising_bollard(tags: Tags) -> bool:
    return tags.get("barrier") == "bollard" and tags.get("bollard") == "rising"


def waiting_seconds(tags: Tags, travel: Travel) -> float:
    """Return the usual wait at a point of a street."""
    profile = PROFILES[travel]
    at_signals = profile.signal_seconds if tags.get("highway") == "traffic_signals" else 0.0
    at_gate = (
        profile.gate_seconds if tags.get("barrier") in GATES or _is_rising_bollard(tags) else 0.0
    )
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
