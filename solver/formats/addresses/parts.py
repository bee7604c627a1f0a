"""Takes a written address apart, given the names that a map knows."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from solver.formats.addresses import spelling

_LONGEST_ADDRESS, _MOST_WORDS_IN_A_NAME, _SHORTEST_POSTCODE = 300, 10, 4
_WITHIN_A_HOUSE = re.compile(
    r"(?i)\b(?:apt|apartment|flat|unit|suite|room|floor|top|stiege|tür|whg|wohnung|кв)\b\.? *#? *"
    r"(?:\d\w*|[a-z]\b)|/? *\b\d+(?:\.|st|nd|rd|th|e|ème)? *(?:og|stock|etage|étage|floor)\b"
    r"|\bc/o\b[^,]*"
)
# After a house number, #4 is a flat. With none, it is the house.
_FLAT = re.compile(r"(^\s*\d[^#]*)# *\w+")
_COUNTRY_LETTERS = re.compile(r"\b[A-Z]{1,2}-(?=\d{4})")
# Those that are not a plain number: British, Canadian, Polish, and Czech or Swedish ones
_POSTCODE = re.compile(
    r"(?i)\b(?:[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d)\b"
    r"|(?<=, )(?:\d\d-\d{3}|\d{3} \d\d)\b"
)
_NUMBER_SIGNS = frozenset(("no", "nr", "n", "num", "буд", "д", "дом"))
# Words that may stand beside a street and name no town
_IGNORED = _NUMBER_SIGNS | frozenset(
    spelling.tokens(
        "eg og rgb links rechts hinterhaus ch fl uk gb us usa germany deutschland austria "
        "österreich switzerland schweiz suisse svizzera liechtenstein france monaco italy italia "
        "spain españa netherlands nederland belgium belgië belgique poland polska england united "
        "kingdom states canada australia ukraine україна"
    )
)


class Names(NamedTuple):
    """What a map knows, as `spelling.key` gives it."""

    streets: Container[str]
    towns: Container[str]
    postcodes: Container[str]


class Query(NamedTuple):
    street: str
    numbers: tuple[str, ...] = ()
    """The house number, and then what else it may stand for."""
    postcodes: frozenset[str] = frozenset()
    towns: frozenset[str] = frozenset()
    is_vague: bool = False
    """Whether another street or number could be meant."""
    has_unknown_words: bool = False
    """They may name a town that the map lacks."""


def postcode_key(text: str) -> str:
    """Return a postcode in the form in which postcodes are compared."""
    return "".join(filter(str.isalnum, _COUNTRY_LETTERS.sub("", text).casefold()))


def _is_long(word: str) -> bool:
    return len(re.split(r"\D", word)[0]) >= _SHORTEST_POSTCODE


class WrittenAddress:
    def __init__(self, text: str, names: Names) -> None:
        self._names = names
        text = _COUNTRY_LETTERS.sub("", _WITHIN_A_HOUSE.sub(" ", text[:_LONGEST_ADDRESS]))
        self._postcodes = {*map(postcode_key, _POSTCODE.findall(text))}
        pieces = re.split(r"[,;\n]", _FLAT.sub(r"\1", _POSTCODE.sub(",", text)))
        self.parts = [words for piece in pieces if (words := spelling.tokens(piece))]
        """The words between the commas."""
        self._words = [word for part in self.parts for word in part]
        self._part_of = [place for place, part in enumerate(self.parts) for _ in part]

    def query(self) -> Query | None:
        """Return the address's parts. Its street is the one with a number, or else the longest."""
        words = self._words
        streets = {span: self._numbers_beside(span) for span in self._spans(self._names.streets)}
        if not streets:
            return None
        street = max(streets, key=lambda span: (bool(streets[span]), len(span)))
        number = streets[street][0] if streets[street] else range(0)
        free, towns = {*range(len(words))} - {*street, *number}, set()
        for span in sorted(self._spans(self._names.towns), key=len, reverse=True):
            if free >= {*span}:
                towns.add(self._text(span))
                free -= {*span}
        letters = {at for at in free if words[at].isalpha() and words[at] not in _IGNORED}
        is_longer = any(
            at in letters and self._part_of[at] == self._part_of[street.start]
            for at in (street.start - 1, street.stop)
        )
        has_rival = any(free >= {*span, *own[0]} for span, own in streets.items() if own)
        return Query(
            self._text(street),
            _meanings(self._text(number), number.start < street.start) if number else (),
            frozenset(
                self._postcodes | {postcode_key(words[at]) for at in free if _is_long(words[at])}
            ),
            frozenset(towns),
            is_longer or has_rival or len(streets[street]) > 1,
            any(len(words[at]) > 1 for at in letters),
        )

    def _text(self, span: range) -> str:
        return "".join(self._words[span.start : span.stop])

    def _spans(self, names: Container[str]) -> Iterator[range]:
        words, part_of = self._words, self._part_of
        for first in range(len(words)):
            for end in range(first + 1, min(first + _MOST_WORDS_IN_A_NAME, len(words)) + 1):
                is_name = part_of[first] == part_of[end - 1] and any(
                    map(str.isalpha, words[first:end])
                )
                if is_name and self._text(range(first, end)) in names:
                    yield range(first, end)

    def _numbers_beside(self, street: range) -> list[range]:
        """Return the likeliest house numbers. One may be two words, as in "5 a"."""
        words, part_of, ranked = self._words, self._part_of, dict[tuple[bool, ...], list[range]]()
        after = street.stop + any(word in _NUMBER_SIGNS for word in words[street.stop :][:1])
        for at in (after, street.start - 1, street.start - 2):
            if not 0 <= at < len(words) or not words[at][0].isdigit():
                continue
            is_free = (
                at + 1 < len(words) and at + 1 not in street and part_of[at + 1] == part_of[at]
            )
            suffix = words[at + 1] if is_free else ""
            has_suffix = suffix in ("bis", "ter") or (len(suffix) == 1 and suffix.isalpha())
            if words[at] not in self._names.postcodes and (has_suffix or at != street.start - 2):
                is_apart = part_of[at] != part_of[street.start]
                if not (is_apart and _is_long(words[at]) and at > street.start):
                    rank = _is_long(words[at]), is_apart, is_apart and at < street.start
                    ranked.setdefault(rank, []).append(range(at, at + 1 + has_suffix))
        return ranked[min(ranked)] if ranked else []


def _meanings(number: str, leads: bool) -> tuple[str, ...]:
    """Return what a number may mean. The flat is 3 in "3/12 High Street" and in "Weg 12/3"."""
    house = number.split("/")[-1 if leads else 0]
    return tuple(dict.fromkeys((number, house, house.partition("-")[0])))
