"""Cuts a name or an address into words, in the forms in which they are compared."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from solver.formats.addresses.search import vocabulary
from solver.formats.addresses.search.fuzzy import OSA
from solver.formats.addresses.search.vocabulary import Use

LONGEST_TEXT, _MOST_WORDS = 300, 48
_WORD = re.compile(r"\d+|[cC]/[oO]\b|[^\W\d_]+(?:['’´`][sS]\b)?")
_BETWEEN_PARTS = re.compile(r"[,;:|\n\t()\[\]]|\s[-/]+\s")
_DASHES = str.maketrans("–—‑−", "----")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"} | dict.fromkeys("'’´`/", ""))
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "a", "œ": "o"})
_SPELT_UMLAUT = re.compile(r"(?<=[aou])e")
_LONG_ENDINGS = [ending for ending in vocabulary.ENDINGS if len(ending) >= 5]
_SHORTEST_BEFORE_ENDING = 2


class Word(NamedTuple):
    text: str
    """The word without case and accents."""
    stem: str
    """Words that mean the same have the same stem, such as "Street" and "St"."""
    accented: str
    """The stem with its accents."""
    use: Use
    is_misspelt: bool = False
    """This is true for an ending that was known in spite of a typing error."""
    gap: str = ""
    """The characters between the previous word and this one."""
    part: int = 0
    """Commas, brackets and the like cut a text into parts, which are numbered from 0."""
    typed: str = ""
    """The word as it was typed. An ending has none, since the word before it has all."""

    @property
    def is_digits(self) -> bool:
        """Tell whether this is a plain number, unlike "2nd" or "II"."""
        return self.typed.isdecimal()


def words_of(text: str) -> list[Word]:
    """Return the words and numbers of a text. An ending such as "-strasse" is a word of its own."""
    text = unicodedata.normalize("NFC", text[:LONGEST_TEXT]).translate(_DASHES)
    words: list[Word] = []
    end = part = 0
    for found in _WORD.finditer(text):
        typed, gap, end = found[0], text[end : found.start()], found.end()
        if words and words[-1].is_digits and _is_ordinal_ending(typed, gap):
            words[-1] = words[-1]._replace(typed=words[-1].typed + typed)
            continue
        part += bool(words and _BETWEEN_PARTS.search(gap))
        first, *ending = _pieces(typed, text.startswith(".", end))
        if not first.text:  # a lone accent
            continue
        words.append(Word(*first[:5], gap, part, typed))
        words += (Word(*each[:5], "", part) for each in ending)
    return words[:_MOST_WORDS]


def key_of(words: Iterable[Word]) -> str:
    """Return the form in which whole names are compared."""
    return "".join(word.stem for word in words)


def run_together(words: Iterable[Word]) -> str:
    """Return the stem that the words would have if they were typed without spaces."""
    return _SPELT_UMLAUT.sub("", "".join(word.text for word in words))


def as_typed(words: list[Word]) -> str:
    """Return these neighbouring words as they stood in the text."""
    return "".join(word.gap + word.typed for word in words)[len(words[0].gap) :]


def _is_ordinal_ending(typed: str, gap: str) -> bool:
    is_glued = gap == "" or (gap == "-" and not typed.isascii())
    return is_glued and (typed in "ºª" or _plain(typed.casefold()) in vocabulary.ORDINAL_ENDINGS)


def _plain(text: str) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text).translate(_PLAIN_LETTERS)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(1 << 15)
def _pieces(typed: str, has_full_stop: bool) -> tuple[Word, ...]:
    if typed.isdecimal():
        digits = "".join(str(int(digit)) for digit in typed)
        number = digits.lstrip("0") or "0"
        return (Word(digits, number, number, Use.NUMBER),)
    folded = typed.casefold()
    whole = _word(folded)
    if whole.use is not Use.NAME or not (found := _ending(whole.text, has_full_stop)):
        return (whole,)
    length, ending = found
    text, stem = whole.text[-length:], vocabulary.MEANINGS[ending][0]
    is_misspelt = text != ending and text not in vocabulary.SHORT_ENDINGS
    return _word(folded[:-length]), Word(text, stem, stem, Use.STREET_TYPE, is_misspelt)


def _word(folded: str) -> Word:
    accented = folded.translate(_UMLAUTS)
    text = _plain(re.sub(r"\W", "", folded))
    stem = _SPELT_UMLAUT.sub("", text) if len(text) > 3 else text
    if meaning := vocabulary.MEANINGS.get(text) or vocabulary.MEANINGS.get(stem):
        return Word(text, meaning[0], meaning[0], meaning[1])
    return Word(text, stem, accented, Use.NAME)


def _ending(text: str, has_full_stop: bool) -> tuple[int, str] | None:
    """Return the length of the type of street that ends a word, and that type."""
    room = len(text) - _SHORTEST_BEFORE_ENDING
    if text.endswith(vocabulary.ENDINGS):
        ending = next(each for each in vocabulary.ENDINGS if text.endswith(each))
        return (len(ending), ending) if len(ending) <= room else None
    if has_full_stop and room > 2:
        for short, ending in vocabulary.SHORT_ENDINGS.items():
            if text.endswith(short):
                return len(short), ending
    tails = (
        (OSA.distance(text[-length:], ending), -len(ending), length, ending)
        for ending in _LONG_ENDINGS
        for length in range(len(ending) - 2, min(len(ending) + 2, room) + 1)
        if text[-length] == ending[0]
    )
    errors, _, length, ending = min(tails, default=(9, 0, 0, ""))
    # One slip at the ß of "straße" makes two errors in "strasse".
    return (length, ending) if errors <= 1 + (ending == "strasse") else None
