"""Reads house numbers, both as people type them and as a map has them."""

import re
from collections.abc import Collection, Container
from functools import lru_cache
from typing import NamedTuple

from solver.formats.addresses.search import vocabulary
from solver.formats.addresses.search.vocabulary import Use
from solver.formats.addresses.search.words import Word, words_of

_LATIN = str.maketrans("абвгде", "abvgde")
_PAIR = re.compile(r"(\d{1,6})[a-z]?([-/])(\d{1,6})[a-z]?")
_LETTERS = re.compile(r"(\d+)([a-z])[-/]([a-z])")
_LONGEST_RANGE, _LONGEST_TYPED_RANGE, _LONGEST_NUMBER = 40, 8, 6
SHORTEST_POSTCODE = 4


class Number(NamedTuple):
    sign: str
    """The number in one form, such as "5a", "7-11", "815/12" or "12k2"."""
    span: range


def number_at(words: list[Word], start: int, taken: Container[int] = ()) -> Number | None:
    """Return the house number that begins with a word. It uses none of the words `taken`."""
    if start in taken or not 0 <= start < len(words) or not words[start].is_digits:
        return None
    sign, at = words[start].stem, start + 1
    if len(sign) > _LONGEST_NUMBER:
        return None
    while at < len(words) and at not in taken:
        word, following = words[at], words[at + 1] if at + 1 < len(words) else None
        joint, is_glued = word.gap.strip(), not word.gap
        if word.use is Use.NUMBER and joint in ("-", "/"):
            if len(word.text) >= SHORTEST_POSTCODE and (joint != word.gap or len(word.text) > 4):
                break
            sign += joint + word.stem
        elif word.text in vocabulary.BLOCKS and following and _is_short_number(following):
            sign += vocabulary.BLOCKS[word.text] + following.stem
            at += 1
        elif word.is_digits or joint not in ("", "-", "/") or _begins_more(word, following):
            break
        elif word.text in vocabulary.NUMBER_SUFFIXES and sign[-1].isdigit():
            sign += word.text
        elif sign[-1].isdigit() and len(word.text) <= 1 + is_glued:
            sign += word.text.translate(_LATIN)
        elif len(word.text) == 1 and joint:
            sign += joint + word.text
        else:
            break
        at += 1
    return Number(sign, range(start, at))


def _is_short_number(word: Word) -> bool:
    return word.is_digits and len(word.text) < SHORTEST_POSTCODE


def _begins_more(letter: Word, following: Word | None) -> bool:
    """Tell a letter that belongs to what follows, as in "6 b. Huber" or "6 D-80331"."""
    if following is None or not letter.gap:
        return False
    if following.is_digits:
        return following.gap == "-" and not _is_short_number(following)
    return following.gap.strip() in (".", "'", "’")


@lru_cache(1 << 14)
def signs_of(text: str) -> tuple[str, frozenset[str]]:
    """Return a map's house number in one form, and the numbers that it stands for as well."""
    signs = []
    for piece in re.split(r"[;,+&]", text):
        words = words_of(piece)
        number = number_at(words, 0)
        is_whole = number and number.span.stop == len(words)
        signs.append(number.sign if number and is_whole else "".join(w.text for w in words))
    covered = set(signs)
    for sign in signs:
        if pair := _PAIR.fullmatch(sign):
            first, last = int(pair[1]), int(pair[3])
            if pair[2] == "/":
                covered |= {*sign.split("/"), "/".join(sign.split("/")[::-1])}
            elif 0 <= last - first <= _LONGEST_RANGE:
                step = 2 - (last - first) % 2
                covered |= {*sign.split("-"), *map(str, range(first, last + 1, step))}
        elif letters := _LETTERS.fullmatch(sign):
            covered |= {letters[1] + chr(n) for n in range(ord(letters[2]), ord(letters[3]) + 1)}
    return ";".join(signs), frozenset(covered)


def other_meanings(sign: str, leads: bool, on_street: Collection[str]) -> list[str]:
    """Return the houses that a number may mean if the street has no such sign.

    A flat's number comes first in "3/12 High Street", where the number `leads`, and last in
    "Weg 12/3". Neither holds in a street whose own signs have that form.
    """
    for word, letter in vocabulary.NUMBER_SUFFIXES.items():
        if sign.endswith((word, letter)) and (stem := sign.removesuffix(word).rstrip(letter)):
            return [stem + letter, stem + word]
    pieces = re.split(r"[-/]", sign)
    if len(pieces) == 1:
        return []
    if _is_range(sign):
        return pieces
    joint = sign[len(pieces[0])]
    if any(joint in each and not _is_range(each, _LONGEST_RANGE) for each in on_street):
        return [joint.join(pieces[:2])]
    return [pieces[-1] if leads and pieces[-1][0].isdigit() else pieces[0]]


def _is_range(sign: str, longest: int = _LONGEST_TYPED_RANGE) -> bool:
    pair = _PAIR.fullmatch(sign)
    return bool(pair and 0 < int(pair[3]) - int(pair[1]) <= (longest if pair[2] == "-" else 0))
