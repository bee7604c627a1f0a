"""A working day: what each stop asks for, the vehicles, and what holds for all of them.

Times are minutes after midnight, and go on past 1440 into the next day.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from solver.base.errors import InputError, quoted
from solver.base.limits import MAX_DAY_VALUE, MAX_VEHICLES

MINUTES_A_DAY = 1440
BALANCE = 1.1
"""In a balanced plan, the longest day is at most this many times the shortest."""


class Window(NamedTuple):
    """A service must begin between these times. An appointment has the same time for both."""

    earliest: float = 0.0
    latest: float = math.inf


def _check_amount(what: str, value: float | None, may_be_endless: bool = False) -> None:
    if value is None or (may_be_endless and value == math.inf):
        return
    if not 0 <= value <= MAX_DAY_VALUE:
        raise InputError(f"{what} must be a number from 0 to {MAX_DAY_VALUE:,}, not {value:g}.")


def _keep_as_floats(record: object, *names: str) -> None:
    """Give equal values one form, since a problem's fingerprint is made of their text."""
    for name in names:
        if (value := getattr(record, name)) is not None:
            object.__setattr__(record, name, float(value))


@dataclass(frozen=True)
class Terms:
    """This is what one stop asks for."""

    windows: tuple[Window, ...] = ()
    """Any one of them will do. They are kept in order, and those that overlap are joined."""
    service: float | None = None
    """The stop takes this many minutes. None stands for the day's usual service."""
    load: float = 0.0
    vehicle: str = ""
    """Only the vehicle with this name may serve the stop."""

    def __post_init__(self) -> None:
        _keep_as_floats(self, "service", "load")
        _check_amount("The time at a stop", self.service)
        _check_amount("A load", self.load)
        joined: list[Window] = []
        for earliest, latest in sorted((float(a), float(b)) for a, b in self.windows):
            _check_amount("The beginning of a window", earliest)
            _check_amount("The end of a window", latest, may_be_endless=True)
            if latest < earliest:
                raise InputError("A window ends before it begins. Correct one of its times.")
            if joined and earliest <= joined[-1].latest:
                joined[-1] = Window(joined[-1].earliest, max(latest, joined[-1].latest))
            else:
                joined.append(Window(earliest, latest))
        object.__setattr__(self, "windows", () if joined == [Window()] else tuple(joined))


NO_TERMS = Terms()


@dataclass(frozen=True)
class Vehicle:
    name: str = ""
    """A vehicle with no name goes by its number from 1."""
    capacity: float = math.inf
    departure: float | None = None
    """None stands for the day's departure."""
    latest: float = math.inf
    """It must have reached its end by this time."""
    start: int | None = None
    """None stands for the problem's start, or else its first stop."""
    end: int | None = None
    """None stands for the problem's end, and on a round trip for the vehicle's own start."""
    locked: tuple[int, ...] = ()
    """It serves these stops first, in this order. Its start is not among them."""

    def __post_init__(self) -> None:
        _keep_as_floats(self, "capacity", "departure", "latest")
        _check_amount("A capacity", self.capacity, may_be_endless=True)
        _check_amount("A vehicle's departure", self.departure)
        _check_amount("The end of a vehicle's hours", self.latest, may_be_endless=True)
        object.__setattr__(self, "locked", tuple(map(int, self.locked)))
        for name in ("start", "end"):
            if (stop := getattr(self, name)) is not None:
                object.__setattr__(self, name, int(stop))


@dataclass(frozen=True)
class Day:
    terms: tuple[Terms, ...] = ()
    """Each stop has its own at its position. Stops beyond the last have none."""
    vehicles: tuple[Vehicle, ...] = (Vehicle(),)
    departure: float | None = None
    """With None, each vehicle leaves when that makes its day shortest."""
    service: float = 0.0
    """A stop takes this many minutes, unless it has a service of its own."""
    speed: float | None = None
    """Distances that do not follow streets are kilometres, and are covered at this many an hour."""
    shift: float = math.inf
    """No vehicle may work for longer than this many minutes."""
    minimise: Literal["time", "distance"] = "time"
    """The time is that of all vehicles from departure to end, with service and waiting."""
    balance: bool = False
    """If true, every vehicle works, and the longest day is close to the shortest."""
    load_unit: str = ""
    """Loads are counted in this, such as "boxes" or "kg"."""
    has_clock: bool = True
    """If false, times are plain numbers in the unit of the distances, as in VRPLIB's files."""

    def __post_init__(self) -> None:
        terms = list(self.terms)
        while terms and terms[-1] == NO_TERMS:
            terms.pop()
        object.__setattr__(self, "terms", tuple(terms))
        object.__setattr__(self, "vehicles", tuple(self.vehicles) or (Vehicle(),))
        _keep_as_floats(self, "departure", "service", "speed", "shift")
        object.__setattr__(self, "balance", bool(self.balance))
        _check_amount("The departure", self.departure)
        _check_amount("The time at a stop", self.service)
        _check_amount("A shift", self.shift, may_be_endless=True)
        if self.speed is not None and not 0.01 <= self.speed <= MAX_DAY_VALUE:
            raise InputError("The speed must be above 0. Give it in kilometres an hour.")
        if self.minimise not in ("time", "distance"):
            raise InputError("A day minimises either 'time' or 'distance'.")
        check_vehicle_count(len(self.vehicles))
        names = [self.vehicle_name(vehicle) for vehicle in range(len(self.vehicles))]
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise InputError(f"Two vehicles are called {quoted(twice)}. Rename one of them.")
        locked = [stop for vehicle in self.vehicles for stop in vehicle.locked]
        if len(set(locked)) < len(locked):
            raise InputError("A stop is locked twice. Unlock it once.")

    def terms_of(self, stop: int) -> Terms:
        return self.terms[stop] if stop < len(self.terms) else NO_TERMS

    def service_at(self, stop: int) -> float:
        own = self.terms_of(stop).service
        return self.service if own is None else own

    def vehicle_name(self, vehicle: int) -> str:
        return self.vehicles[vehicle].name or str(vehicle + 1)

    def vehicle_title(self, vehicle: int) -> str:
        """Return a vehicle as it heads a list, such as "Maria" or "Vehicle 2"."""
        name = " ".join(self.vehicle_name(vehicle).split())
        return f"Vehicle {name}" if name.isdigit() else name

    def may_serve(self, vehicle: int, stop: int) -> bool:
        return self.terms_of(stop).vehicle in ("", self.vehicle_name(vehicle))

    @property
    def has_loads(self) -> bool:
        return any(terms.load for terms in self.terms)

    @property
    def has_time_limits(self) -> bool:
        """If true, no plan can be made without the time that each leg takes."""
        hours = self.shift < math.inf or any(each.latest < math.inf for each in self.vehicles)
        return hours or any(terms.windows for terms in self.terms)

    def with_terms(self, stop: int, terms: Terms) -> "Day":
        before = [self.terms_of(each) for each in range(stop)]
        return replace(self, terms=(*before, terms, *self.terms[stop + 1 :]))

    def with_vehicle(self, place: int, vehicle: Vehicle) -> "Day":
        """Return the day with one vehicle changed. Stops that ask for it follow a new name."""
        vehicles = (*self.vehicles[:place], vehicle, *self.vehicles[place + 1 :])
        old, new = self.vehicle_name(place), vehicle.name or str(place + 1)
        terms = [replace(each, vehicle=new) if each.vehicle == old else each for each in self.terms]
        return replace(self, vehicles=vehicles, terms=tuple(terms))

    def with_vehicle_count(self, count: int) -> "Day":
        """Return the day with the first so many vehicles. Further ones are like the last."""
        check_vehicle_count(count)
        vehicles, taken = list(self.vehicles[:count]), {each.name for each in self.vehicles}
        while len(vehicles) < count:
            name = str(len(vehicles) + 1)
            while name in taken:  # a table may call its second vehicle "3"
                name += "+"
            vehicles.append(replace(vehicles[-1], name="" if name.isdigit() else name, locked=()))
        return replace(self, vehicles=tuple(vehicles))

    def with_named_vehicles(self) -> "Day":
        """Return the day with a vehicle for each name that a stop asks for."""
        vehicles = list(self.vehicles)
        asked = dict.fromkeys(terms.vehicle for terms in self.terms if terms.vehicle)
        names = [self.vehicle_name(place) for place in range(len(vehicles))]
        spare = [at for at, name in enumerate(names) if not vehicles[at].name and name not in asked]
        for name in asked:
            if name in names:
                continue
            if spare:
                place = spare.pop(0)
                vehicles[place] = replace(vehicles[place], name=name)
            else:
                vehicles.append(replace(vehicles[-1], name=name, locked=()))
        return replace(self, vehicles=tuple(vehicles))

    def for_stops(self, stops: Sequence[int]) -> "Day":
        """Return the day of these stops alone, numbered afresh in this order."""
        moved_to = {stop: place for place, stop in enumerate(stops)}
        vehicles = tuple(
            replace(
                vehicle,
                start=None if vehicle.start is None else moved_to.get(vehicle.start),
                end=None if vehicle.end is None else moved_to.get(vehicle.end),
                locked=tuple(moved_to[stop] for stop in vehicle.locked if stop in moved_to),
            )
            for vehicle in self.vehicles
        )
        return replace(self, terms=tuple(map(self.terms_of, stops)), vehicles=vehicles)

    def check_size(self, size: int) -> None:
        named = [stop for each in self.vehicles for stop in (each.start, each.end, *each.locked)]
        if len(self.terms) > size or any(
            stop is not None and stop not in range(size) for stop in named
        ):
            raise InputError("The day's hours or vehicles name a stop that does not exist.")


def check_vehicle_count(count: int) -> None:
    if not 1 <= count <= MAX_VEHICLES:
        raise InputError(f"A day has from 1 to {MAX_VEHICLES:,} vehicles, not {count:,}.")


NO_DAY = Day()
