"""Says what the other words of a text are, once some of them are taken for a name of the map."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from solver.formats.addresses.search import vocabulary
from solver.formats.addresses.search.likeness import TAKEN, typo_cost
from solver.formats.addresses.search.numbers import SHORTEST_POSTCODE, Number, number_at
from solver.formats.addresses.search.regions import Regions, postcode_key, shape_of
from solver.formats.addresses.search.vocabulary import Use
from solver.formats.addresses.search.words import LONGEST_TEXT, Word, as_typed, key_of, words_of

_CONTACTS = re.compile(
    r"\S+@\S+|\b(?:https?://|www\.)\S+|\b\d\d?[:.]\d\d\b(?!\.?\d)"  # and times of day
    r"|\b\d\d?(?: ?- ?\d\d?)?(?: ?Uhr|[ap]m)\b"
    r"|\+\d[\d ()/.-]{6,}\d|\d{7,}|\(?\b\d{3}\)?[ .-]?\d{3}[.-]\d{4}\b"
    r"|(?<![\d-])\(?\b(?!\d{5}-\d{4}\b)0\d(?:[ ()/.-]{0,3}\d){7,}"
)
_POSTCODE_SHAPES = re.compile(r"9{4,6}|9{5} 9{4}|AA?9[9A]? ?9AA|A9A ?9A9")
_LONGEST_REGION, _LONGEST_POSTCODE, _SHORTEST_MISSPELT = 7, 6, 5
_WORDS_OF_A_SENTENCE = 5


class Mention(NamedTuple):
    """A town, a district or a country that the text names."""

    key: str
    span: range
    is_misspelt: bool
    is_in_passing: bool = False
    """This is true if it may belong to a business's name or to a note."""


class TypedText:
    def __init__(self, text: str, is_business: Callable[[str], bool]) -> None:
        self.is_business = is_business
        self.words = words = words_of(_CONTACTS.sub(",", text[:LONGEST_TEXT]))
        self.has_capitals = any(word.typed.istitle() for word in words)
        self.bracketed: set[int] = set()
        self.labelled: dict[int, int] = {}
        """For each word that a label such as "flat" claims, where that label stands."""
        depth = 0
        for at, word in enumerate(words):
            depth = max(depth - word.gap.count(")") - word.gap.count("]"), 0)
            depth += word.gap.count("(") + word.gap.count("[")
            if depth:
                self.bracketed.add(at)
            if word.text in vocabulary.LABELS:
                self.labelled |= dict.fromkeys(self._claimed_by(at), at)

    def _claimed_by(self, label: int) -> list[int]:
        words = self.words
        before, word = words[label - 1], words[label]
        is_floor = label > 0 and word.text in vocabulary.FLOORS and before.part == word.part
        if is_floor and before.use is Use.NUMBER and (not before.is_digits or "." in word.gap):
            return [label - 1, label]
        if is_floor and label > 1 and before.text == "e" and not before.gap:  # "3e étage"
            return [label - 2, label - 1, label]
        at = label + 1
        at += at < len(words) and words[at].text in vocabulary.NUMBER_SIGNS
        if at == len(words) or "," in words[at].gap:
            return []
        if not words[at].is_digits and len(words[at].text) > 1:
            return []
        end = at + 1
        while end < len(words) and not words[end].gap:
            end += 1
        return list(range(label, end))


class Reading:
    """The number, the regions and the postcodes around a name, and what is left unexplained."""

    def __init__(
        self,
        text: TypedText,
        name: range,
        regions: Regions,
        takes_number: bool = True,
        is_optional: Callable[[Word], bool] | None = None,
        explained: range = range(0),
    ) -> None:
        self._text, self._words, self.name, self._regions = text, text.words, name, regions
        claimed = {at for at, label in text.labelled.items() if label not in name}
        self._taken = {*name, *explained, *claimed}
        self.objection = False
        """This is true if the words suggest another name, or another number."""
        self.number = self._house_number() if takes_number else None
        self._core = range(
            min(name.start, self.number.span.start if self.number else name.start),
            max(name.stop, self.number.span.stop if self.number else name.stop),
        )
        self.has_filler_before = self._is_free(name.start - 1, name.start) and (
            self._words[name.start - 1].use is Use.FILLER
        )
        self._taken.update(self._core)
        self.mentions = self._find_mentions()
        self.postcodes = self._find_postcodes()
        self.unknown: list[range] = []
        """The runs of words that nothing explains."""
        self.may_name_a_town = False
        """This is true if some unknown words could be a town that the map lacks."""
        self.is_other_town = False
        """This is true if unknown words make a known town's name that of another one."""
        self._judge_the_rest(is_optional)

    def _is_free(self, at: int, beside: int | None = None) -> bool:
        """Tell whether a word is unexplained, and in the same part as the one `beside` it."""
        words = self._words
        is_free = 0 <= at < len(words) and at not in self._taken
        return is_free and (beside is None or words[at].part == words[beside].part)

    def _house_number(self) -> Number | None:
        """Return the number beside the name. One in its part goes before one across a comma."""
        words, name = self._words, self.name
        start = name.stop
        while self._is_free(start) and words[start].text in vocabulary.NUMBER_SIGNS:
            start += 1
        end = name.start
        while self._is_free(end - 1, name.start) and words[end - 1].use is Use.FILLER:
            end -= 1
        after = number_at(words, start, self._taken)
        earlier = (number_at(words, at, self._taken) for at in range(max(end - 6, 0), end))
        before = next((each for each in earlier if each and each.span.stop >= end), None)
        is_after_apart = after is not None and words[start].part != words[name.stop - 1].part
        if after and self._is_postcode(after, is_doubted=is_after_apart or before is not None):
            after = None
        if before is None:
            return after
        first = before.span.start
        is_before_apart = words[first].part != words[name.start].part
        follows_a_word = self._is_free(first - 1, first) and (
            words[first - 1].text not in vocabulary.NUMBER_SIGNS
        )
        if self._is_postcode(before, is_before_apart) or (is_before_apart and follows_a_word):
            return after
        if after is None or "#" in words[start].gap or (is_after_apart and not is_before_apart):
            return before
        self.objection = is_after_apart == is_before_apart and not follows_a_word
        return after

    def _is_postcode(self, number: Number, is_doubted: bool) -> bool:
        """Tell a postcode beside the name. A long house number is one only if `is_doubted`."""
        digits = self._words[number.span.start].text
        is_known = postcode_key(number.sign) in self._regions.postcodes
        is_long = len(digits) >= SHORTEST_POSTCODE
        if number.span.start < self.name.start and not is_doubted:
            return False
        return is_known or (is_long and (is_doubted or digits in self._regions.postcodes))

    def _free_spans(self, longest: int) -> Iterator[range]:
        """Yield the runs of words in one part, the longest first, as long as they are free."""
        for length in range(longest, 0, -1):
            for start in range(len(self._words) - length + 1):
                span = range(start, start + length)
                if all(self._is_free(at, start) for at in span):
                    yield span

    def _find_mentions(self) -> list[Mention]:
        words, regions, found = self._words, self._regions, []
        for may_be_misspelt in (False, True):
            for span in self._free_spans(_LONGEST_REGION):
                own = words[span.start : span.stop]
                key = typed = key_of(own)
                if own[-1].text in vocabulary.SHORT_ENDINGS:  # "Hamburg." is no Hamburgasse
                    key = typed = key_of(words_of(as_typed(own)))
                is_whole = own[0].typed and (span.stop == len(words) or words[span.stop].typed)
                if not is_whole or any(word.is_digits for word in own):
                    continue
                if may_be_misspelt and len(span) <= 3 and len(typed) >= _SHORTEST_MISSPELT - 1:
                    key = self._region_like(own) or typed
                if key in regions.names and (len(key) > 2 or own[0].typed.isupper()):
                    found.append(Mention(key, span, key != typed))
                    self._taken.update(span)
        return found

    def _region_like(self, words: list[Word]) -> str | None:
        ends = (words[0], *(word for word in words[-1:] if " " in word.gap))
        if any(map(_is_known, ends)):
            return None
        fitting = (
            key
            for typed in (key_of(words), "".join(word.text for word in words))
            for key in self._regions.near_names(typed)
            if len(key) >= _SHORTEST_MISSPELT and typo_cost(typed, key, len(key)) <= TAKEN
        )
        return next(fitting, None)

    def _find_postcodes(self) -> list[str]:
        words, regions, found = self._words, self._regions, []
        for span in self._free_spans(_LONGEST_POSTCODE):
            own = words[span.start : span.stop]
            if not any(word.is_digits for word in own):
                continue
            typed = as_typed(own)
            key, shape = postcode_key(typed), shape_of(typed)
            is_shaped = shape in regions.postcode_shapes or _POSTCODE_SHAPES.fullmatch(shape)
            before = words[span.start - 1]
            is_in_a_note = self._is_free(span.start - 1, span.start) and len(before.text) > 3
            if key in regions.postcodes or (is_shaped and len(key) > 3 and not is_in_a_note):
                found.append(key)
                self._taken.update(span)
        return found

    def _judge_the_rest(self, is_optional: Callable[[Word], bool] | None) -> None:
        words, unknown, is_note = self._words, [], False
        for at, word in enumerate(words):
            is_note = self._is_free(at) and (
                (word.text in vocabulary.NOTE_OPENERS and bool(word.typed))
                or (word.text == "b" and at >= self._core.stop)
                or (is_note and word.part == words[at - 1].part)
            )
            if not self._is_free(at):
                continue
            if self._goes_on_from_name(at) or self._is_another_address(at):
                self.objection = True
            is_harmless = _is_known(word) or bool(is_optional and is_optional(word))
            is_harmless |= word.text in vocabulary.COUNTRIES and not self._regions.has_countries
            if not word.typed:
                is_harmless = at - 1 not in unknown
            if not (is_note or is_harmless or word.use is Use.NUMBER):
                unknown.append(at)
        for _, run in groupby(enumerate(unknown), lambda p: (p[1] - p[0], words[p[1]].part)):
            places = [at for _, at in run]
            self.unknown.append(range(places[0], places[-1] + 1))
        self.may_name_a_town = any(map(self._could_be_a_town, self.unknown))
        self.mentions = [self._in_context(each, {*unknown}) for each in self.mentions]

    def _goes_on_from_name(self, at: int) -> bool:
        """Tell whether an unexplained word makes the name a longer one, as "Upper" does."""
        words, name, word = self._words, self.name, self._words[at]
        edge = name.start if at < name.start else name.stop - 1
        if word.use is Use.FILLER or word.part != words[edge].part:
            return False
        between = range(at + 1, edge) if at < edge else range(edge + 1, at)
        if any(words[each].use is not Use.FILLER for each in between):
            return False
        joint = words[max(at, edge) if at > edge else at + 1].gap
        if word.use in (Use.QUALIFIER, Use.STREET_TYPE, Use.TITLE):
            return True
        return word.use is Use.NAME and joint in ("", "-")

    def _is_another_address(self, at: int) -> bool:
        """Tell whether an unexplained number could be the house number."""
        words = self._words
        if not words[at].is_digits or at in self._text.bracketed:
            return False
        if self.number is None:
            return True
        is_beside = at == self._core.stop == self.number.span.stop and words[at].gap == " "
        if is_beside and not self._is_free(at + 1, at):
            return True
        others = [w for p, w in enumerate(words) if w.part == words[at].part and self._is_free(p)]
        return any(
            w.use is Use.STREET_TYPE and len(w.text) > 2 and not _is_known(w) for w in others
        )

    def _could_be_a_town(self, run: range) -> bool:
        words = self._words
        part = [at for at, word in enumerate(words) if word.part == words[run.start].part]
        free = [words[at] for at in part if at not in self._core and words[at].typed]
        if run.start < self._core.start:  # mostly a business or a person
            is_lone = len(free) == 1 and not self._text.is_business(as_typed(free))
            return self._core.start not in part and (is_lone or free[0].use is Use.QUALIFIER)
        is_counted = self._is_free(run.start - 1, run.start) and words[run.start - 1].is_digits
        if run.start in self._text.bracketed or is_counted or len(free) >= _WORDS_OF_A_SENTENCE:
            return False
        in_lower_case = (word for word in free if word.typed.islower() and word.use is Use.NAME)
        is_prose = any(
            len(word.text) > 2 and word.text not in vocabulary.NEAR for word in in_lower_case
        )
        return not (self._text.has_capitals and is_prose and len(free) > 1)

    def _in_context(self, mention: Mention, unknown: set[int]) -> Mention:
        """Tell a town of its own from "Garching bei München", "Neu-Ulm" and "Velo Vaduz"."""
        words, span = self._words, mention.span
        is_ahead = span.start < self._core.start
        before, after = span.start - 1, span.stop
        has_before, has_after = self._is_free(before, span.start), self._is_free(after, span.start)
        if has_before and mention.key in self._regions.towns:
            is_near = words[before].text in vocabulary.NEAR and before - 1 in unknown
            is_joined = words[span.start].gap == "-" or words[before].use is Use.QUALIFIER
            has_own_part = words[before].part != words[self._core.stop - 1].part and not is_ahead
            self.is_other_town |= is_near or (before in unknown and (is_joined or has_own_part))
        if has_after and not is_ahead and mention.key in self._regions.towns:
            is_joint = words[after].use is Use.FILLER or words[after].text in vocabulary.NEAR
            is_last = not self._is_free(after + 1, after) and words[after].gap == " "
            goes_on = after in unknown and is_last and words[after].typed.istitle()
            self.is_other_town |= goes_on or (is_joint and self._is_free(after + 1, after))
        in_business = is_ahead and (
            (before in unknown and has_before) or (after in unknown and has_after)
        )
        if in_business:
            return mention._replace(key="")
        return mention._replace(is_in_passing=is_ahead or has_before or has_after)

    def ignored(self, is_confirmed: bool) -> str:
        """Return the unknown words that the user should know were passed over."""
        words, first = self._words, self._core.start
        runs = (
            run
            for run in self.unknown
            if not is_confirmed or run.start > first or words[run.start].part == words[first].part
        )
        return ", ".join(filter(None, (as_typed(words[run.start : run.stop]) for run in runs)))

    @property
    def has_unknown_before(self) -> bool:
        """Tell whether an unknown word stands right before the name or its number."""
        words, first = self._words, self._core.start
        return any(
            r.stop == first and words[r.start].part == words[first].part for r in self.unknown
        )


_KNOWN = (
    vocabulary.LABELS | vocabulary.REMARKS | vocabulary.NUMBER_SIGNS | vocabulary.REGION_WORDS
) | vocabulary.NOTE_OPENERS


def _is_known(word: Word) -> bool:
    """Tell whether a word is one that addresses have beside their names."""
    return word.text in _KNOWN or word.use is Use.FILLER or len(word.text) <= 2
