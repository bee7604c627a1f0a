"""Finds the names that stand in a text, also where they are misspelt or shortened."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.base.arrays import Floats
from solver.formats.addresses.search.fuzzy import OSA, process
from solver.formats.addresses.search.likeness import OFFERED, Likeness, likeness
from solver.formats.addresses.search.vocabulary import Use
from solver.formats.addresses.search.words import Word, key_of, run_together, words_of

Rows = NDArray[np.integer]
"""Positions in an array."""
POINTS_PER_ERROR = 2
_POINTS_PER_WORD, _POINTS_PER_LETTER = 2, 0.5
_MOST_COMPARED, _MOST_ADDED_WORDS, _LEAST_SHARE = 24, 2, 0.3
_OPTIONAL_SHARE = 0.05
_SHORTEST_MISSPELT, _SHORTEST_TWICE_MISSPELT = 3, 7
_BEGUN, _MISSPELT = 0.95, 0.7  # what such a word is worth beside one that is typed exactly


class Sighting(NamedTuple):
    """A name of the index, as seen in some words of a text."""

    name: int
    span: range
    likeness: Likeness
    points: float
    """How much of the text the name explains, less what had to be corrected."""


class NearWords:
    """A list of words, in which those within a typing error or two are found quickly."""

    def __init__(self, words: Iterable[str]) -> None:
        self._words = sorted(words, key=len)
        self._letters = np.array([*map(_letter_bits, self._words)], np.uint32)
        self.near = lru_cache(1 << 12)(self._near)

    def _near(self, word: str) -> list[str]:
        if len(word) < _SHORTEST_MISSPELT - 1 or word.isdecimal():
            return []
        errors = 1 if len(word) < _SHORTEST_TWICE_MISSPELT else 2
        first = bisect_left(self._words, max(len(word) - errors, _SHORTEST_MISSPELT), key=len)
        beyond = bisect_left(self._words, len(word) + errors + 1, key=len)
        # An error takes at most one letter out of a word, and brings one in.
        changed = np.bitwise_count(self._letters[first:beyond] ^ np.uint32(_letter_bits(word)))
        words = [self._words[at] for at in (first + np.flatnonzero(changed <= 2 * errors)).tolist()]
        found = process.extract(word, words, scorer=OSA.distance, score_cutoff=errors, limit=40)
        return [each for each, distance, _ in found if distance]


def _letter_bits(word: str) -> int:
    """Return a bit for each letter that a word has. Some letters share theirs."""
    return sum({1 << (ord(letter) & 31) for letter in word})


class NameIndex:
    def __init__(
        self, names: Sequence[str], is_optional: Callable[[Word], bool] | None = None
    ) -> None:
        """Index the names of streets, or those of places, which may have optional words."""
        self.names, self._is_optional = names, is_optional
        postings: dict[str, list[tuple[int, float]]] = defaultdict(list)
        for number, name in enumerate(names):
            for stem, share in self._shares(words_of(name)).items():
                postings[stem].append((number, share))
        self._stems = sorted(postings)
        self._starts = np.cumsum([0, *(len(postings[stem]) for stem in self._stems)])
        rows = chain.from_iterable(postings[stem] for stem in self._stems)
        table = np.fromiter(rows, [("name", np.int32), ("share", np.float32)])
        self._owners, self._owned_shares = table["name"], table["share"]
        self._near_words = NearWords(self._stems)
        self._words = lru_cache(1 << 12)(lambda name: words_of(names[name]))

    def _shares(self, words: list[Word]) -> dict[str, float]:
        """Return the texts under which a name is listed, each with its share of the name."""
        own = [word for word in words if word.use in (Use.NAME, Use.NUMBER)]
        optional = [word for word in own if self._is_optional and self._is_optional(word)]
        own = [word for word in own if word not in optional] or own
        own = own or [word for word in words if word.use is not Use.FILLER]
        letters = sum(len(word.stem) for word in own)
        shares = {word.stem: _OPTIONAL_SHARE for word in optional}
        shares |= {word.stem: len(word.stem) / letters for word in own}
        if len(own) < len(words) or len(own) > 1:  # people leave out the spaces
            shares[run_together(words)] = 1.0
            if words[-1].use is Use.STREET_TYPE:
                shares[run_together(words[:-1])] = shares[key_of(words)] = 1.0
        shares.pop("", None)
        return shares

    def _rows(self, first: str, is_beginning: bool = False) -> slice:
        low = bisect_left(self._stems, first)
        high = bisect_left(self._stems, first + ("\U0010ffff" if is_beginning else "\0"), low)
        return slice(self._starts[low], self._starts[high])

    def _listed_under(self, stem: str) -> Iterator[tuple[slice, float]]:
        yield self._rows(stem), 1.0
        for near in self._near_words.near(stem):
            yield self._rows(near), _MISSPELT

    def key(self, name: int) -> str:
        """Return what is the same for all ways to write a name, but for its accents."""
        return "".join(word.accented for word in self._words(name))

    def names_with(self, stem: str) -> list[int]:
        """Return the names that have a word."""
        names: list[int] = self._owners[self._rows(stem)].tolist()
        return names

    def sightings(self, words: list[Word]) -> list[Sighting]:
        """Return the names that the words may hold, each where it fits best."""
        stems = [(at, word.stem) for at, word in enumerate(words)]
        stems += [
            (at, run_together((first, second)))
            for at, (first, second) in enumerate(pairwise(words))
            if first.part == second.part and Use.NUMBER not in (first.use, second.use)
        ]
        hits = [(at, *hit) for at, stem in stems for hit in self._listed_under(stem)]
        if not hits:
            return []
        owners = np.concatenate([self._owners[rows] for _, rows, _ in hits])
        shares = np.concatenate([self._owned_shares[rows] * worth for _, rows, worth in hits])
        places = np.repeat(
            [at for at, _, _ in hits], [rows.stop - rows.start for _, rows, _ in hits]
        )
        names, totals = _best_for_each_word(owners, places, shares, len(words))
        lengths = np.array([len(word.stem) for word in words])
        explained = totals.sum(axis=1).clip(max=1) * (1 + (totals > 0) @ lengths / 100)
        found = []
        for row in np.argsort(-explained, kind="stable")[:_MOST_COMPARED]:
            if explained[row] >= _LEAST_SHARE:
                found += self._sightings_of(int(names[row]), words, np.flatnonzero(totals[row]))
        return found

    def _sightings_of(self, name: int, words: list[Word], anchors: Rows) -> list[Sighting]:
        own, best = self._words(name), dict[int, Sighting]()
        longest = len(own) + _MOST_ADDED_WORDS
        spans = {
            range(start, stop)
            for anchor in anchors.tolist()
            for start in range(max(anchor - len(own), 0), anchor + 1)
            for stop in range(anchor + 1, min(start + longest, len(words)) + 1)
            if words[start].part == words[stop - 1].part or len({word.part for word in own}) > 1
        }
        for span in sorted(spans, key=lambda span: (span.start, span.stop)):
            typed = words[span.start : span.stop]
            if not (_may_be_edge(typed[0], own) and _may_be_edge(typed[-1], own)):
                continue
            if (alike := likeness(typed, own, self._is_optional)).cost <= OFFERED:
                points = points_for(typed) - points_for(alike.strange)
                points -= POINTS_PER_ERROR * alike.cost
                part = typed[0].part
                if part not in best or points > best[part].points:
                    best[part] = Sighting(name, span, alike, points)
        return list(best.values())

    def completions(self, words: list[Word], count: int) -> list[tuple[int, list[Word]]]:
        """Return the names that explain most of a text that is still being typed.

        Each comes with the words that it does not explain.
        """
        hits = []
        for at, word in enumerate(words):
            is_last = at == len(words) - 1
            if word.use is Use.NAME or is_last:
                begun = self._rows(word.stem, is_beginning=word.use is not Use.NUMBER)
                hits += [(at, begun, _BEGUN), (at, self._rows(word.stem), 1.0)]
                if begun.start == begun.stop:
                    hits += [(at, *hit) for hit in self._listed_under(word.stem)]
            if at and word.use is not Use.NUMBER and words[at - 1].use is not Use.NUMBER:
                joined = run_together(words[at - 1 : at + 1])
                hits += [(each, self._rows(joined, is_last), 1.0) for each in (at - 1, at)]
        totals = np.zeros((len(words), len(self.names)), np.float32)
        shares = np.zeros(len(self.names), np.float32)
        for at, rows, worth in sorted(hits, key=lambda hit: hit[2]):
            totals[at, self._owners[rows]] = worth
            shares[self._owners[rows]] = self._owned_shares[rows]
        scores = np.array([len(word.stem) for word in words], np.float32) @ totals + shares / 10
        listed = np.flatnonzero(scores)
        if len(listed) > count:
            listed = np.sort(listed[np.argpartition(-scores[listed], count)[:count]])
        found = []
        for name in listed[np.argsort(-scores[listed], kind="stable")].tolist():
            own = self._words(name)
            rest = (word for at, word in enumerate(words) if not totals[at, name])
            found.append((name, [word for word in rest if not _begins_one_of(word, own)]))
        return found


def points_for(words: Iterable[Word]) -> float:
    """Return what it is worth to explain these words."""
    return sum(
        _POINTS_PER_WORD + _POINTS_PER_LETTER * len(word.stem) * (word.use is Use.NAME)
        for word in words
    )


def _begins_one_of(word: Word, own: list[Word]) -> bool:
    if word.use is Use.NUMBER:
        return any(word.stem == each.stem for each in own)
    return any(word.stem == each.stem or each.text.startswith(word.text) for each in own)


def _may_be_edge(word: Word, own: list[Word]) -> bool:
    """Tell whether a word may begin or end the name. What is merely beside it is judged apart."""
    if word.use is Use.STREET_TYPE or any(word.stem == each.stem for each in own):
        return True
    if word.use is Use.NUMBER:
        return word.stem == "1" and any(each.stem == "i" for each in own)
    whole = "".join(each.text for each in own)
    return (
        word.text in whole
        or OSA.distance(word.text, whole) <= len(whole) - len(word.text) + 1 + len(word.text) // 7
        or any(
            word.text[0] == each.text[0] or OSA.distance(word.text, each.text) <= 1 for each in own
        )
    )


def _best_for_each_word(
    owners: Rows, places: Rows, shares: Floats, count: int
) -> tuple[Rows, Floats]:
    """Return the names that were hit, and for each the share that each typed word explains."""
    names, rows = np.unique(owners, return_inverse=True)
    totals = np.zeros((len(names), count))
    np.maximum.at(totals, (rows, places), shares)
    return names, totals
