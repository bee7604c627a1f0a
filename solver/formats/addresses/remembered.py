"""Keeps the addresses that the user has settled in the review, so that they are not asked again."""

import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from solver.formats.addresses.match import Candidate, Kind, Match
from solver.formats.addresses.search.words import words_of
from solver.formats.files import atomic_file, naming
from solver.formats.stored_arrays import typed
from solver.spaces.roads.area import Area

MOST_REMEMBERED = 10_000
_FOUND_BY_THE_MAP = (Kind.HOUSE, Kind.PLACE, Kind.STREET)


def _key(address: str) -> str:
    """Case, spaces and commas make no other address, while "5-7" is not "5/7"."""
    return " ".join(word.gap.strip(" ,.;\t\n") + word.accented for word in words_of(address))


class Remembered:
    """The file is read anew whenever it has changed, since several windows may share it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._stamp: tuple[int, int] | None = None
        self._matches: dict[str, Match] = {}

    def matches(self) -> list[Match]:
        """Return all that is remembered, the latest first."""
        return list(self._loaded().values())[::-1]

    def applied_to(self, found: Match, area: Area) -> Match:
        """Return what the user has settled for an address, if that holds on a map of this area."""
        settled = self._loaded().get(_key(found.address))
        if not settled or not area.contains(np.array(settled.place)):
            return found
        if settled.kind in _FOUND_BY_THE_MAP and not settled.respelt:
            # The user only agreed with the map, which says nothing of another answer.
            return found._replace(is_remembered=found.place == settled.place)
        others = (each for each in found.candidates if each.place != settled.place)
        return settled._replace(address=found.address, candidates=(*settled.candidates, *others))

    def remember(self, matches: Iterable[Match]) -> None:
        """Keep these matches, in place of any earlier ones for their addresses."""
        kept = dict(self._loaded())
        for match in matches:
            if match.place and (key := _key(match.address)):
                kept.pop(key, None)
                kept[key] = match
        self._store(list(kept.values())[-MOST_REMEMBERED:])

    def forget(self, addresses: Iterable[str]) -> None:
        keys = {*map(_key, addresses)}
        self._store([match for key, match in self._loaded().items() if key not in keys])

    def _store(self, matches: list[Match]) -> None:
        entries = [
            {"address": each.address, "kind": each.kind, "respelt": each.respelt}
            | {"changes": each.changes, **each.candidates[0]._asdict()}
            for each in matches
        ]
        with naming(self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with atomic_file(self.path) as file:
                file.write(json.dumps(entries, indent=0).encode())
        self._stamp = None

    def _loaded(self) -> dict[str, Match]:
        try:
            status = self.path.stat()
            if (stamp := (status.st_mtime_ns, status.st_size)) != self._stamp:
                matches = map(_match, json.loads(self.path.read_bytes()))
                self._matches = {_key(each.address): each for each in matches if each.place}
                self._stamp = stamp
        except (OSError, ValueError, TypeError, KeyError, RecursionError):
            self._matches, self._stamp = {}, None  # the addresses are merely asked again
        return self._matches


def _match(entry: dict[str, object]) -> Match:
    latitude, longitude = (float(typed(each, float, int)) for each in typed(entry["place"], list))
    return Match(
        typed(entry["address"], str),
        Kind(typed(entry["kind"], str)),
        (Candidate(typed(entry["label"], str), (latitude, longitude)),),
        respelt=typed(entry["respelt"], str),
        changes=tuple(typed(each, str) for each in typed(entry["changes"], list)),
        is_remembered=True,
    )
