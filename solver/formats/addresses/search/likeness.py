"""Measures how far typed words are from a name, in units of one typing error."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.formats.addresses.search.fuzzy import OSA, LCSseq
from solver.formats.addresses.search.vocabulary import COMPASS, PLAIN_STREET, Use
from solver.formats.addresses.search.words import Word, key_of

USUAL = 0.25
"""Up to this cost, the words are merely another way to write the name."""
TAKEN = 1.5
"""Up to this cost a name may be taken, and the correction is shown."""
OFFERED = 3.0
"""Up to this cost a name is offered as a candidate."""
SLIGHT = 0.3
_ACCENT, _OTHER_ORDER, _ABBREVIATION, _TYPO, _DOUBTFUL = 0.1, 0.5, 0.4, 1.0, 2.0
_LEFT_OUT = {Use.FILLER: 0.05, Use.STREET_TYPE: 0.7, Use.TITLE: 0.7, Use.QUALIFIER: 2.0}
_COMPASS_LEFT_OUT, _TYPE_ADDED = 1.2, 0.9
_ADDED = {Use.FILLER: SLIGHT, Use.TITLE: 1.2, Use.NAME: 1.2}
_NAME_LEFT_OUT, _EACH_FURTHER = 1.1, 0.15
_TELLING_LETTERS, _LETTERS_FOR_TWO_TYPOS = 5, 9
# Neighbours on English, German and French keyboards, and letters that sound alike
_CONFUSED = [
    "qwertyuiop",
    "tzu",
    "asdfghjkl",
    "zxcvbnm",
    "yx",
    "aze",
    "qs",
    "ck",
    "cz",
    "sz",
    "fv",
    "vw",
    "dt",
    "bp",
    "gk",
    "iy",
    "ij",
    "ei",
]


class Likeness(NamedTuple):
    cost: float
    has_same_words: bool = True
    """This is false if words that tell were left out or added."""
    strange: tuple[Word, ...] = ()
    """The typed words that the name has nothing for."""
    is_taken_apart: bool = False
    """This is true if a name of one word was typed as two, as in "Ludwig Strasse"."""


def likeness(
    typed: Sequence[Word], name: Sequence[Word], is_optional: Callable[[Word], bool] | None = None
) -> Likeness:
    """Compare words with a street's name, or with a place's if it may have optional words."""
    cost = SLIGHT * any(word.is_misspelt for word in typed)
    if key_of(typed) == key_of(name):
        if [word.text for word in typed] == [word.text for word in name]:
            cost = 0
        accents = {"".join(word.accented for word in each) for each in (typed, name)}
        is_taken_apart = typed[-1].gap == " " and len(name) > 1 and not name[-1].gap
        return Likeness(cost + _ACCENT * (len(accents) - 1), is_taken_apart=is_taken_apart)
    if typed[0].is_digits and name[0].use is not Use.NUMBER:
        return Likeness(math.inf)  # that is the house number
    letters = sum(len(word.stem) for word in name if word.use is Use.NAME)
    added, left_out, spelt_out = list(typed), [], []
    for word in name:
        if same := next((each for each in added if _is_same(each, word)), None):
            added.remove(same)
            spelt_out.append(word)
        else:
            left_out.append(word)
    in_order = [word.stem for word in spelt_out if word.use in (Use.NAME, Use.NUMBER)]
    cost += _OTHER_ORDER * (in_order != [word.stem for word in typed if word.stem in in_order])
    run_together = cost + _run_together(added, left_out, letters)

    for word in list(left_out):
        costs = [_word_cost(each, word, letters) for each in added]
        if (least := min(costs, default=math.inf)) <= OFFERED:
            del added[costs.index(least)]
            left_out.remove(word)
            cost += least
            spelt_out += [word] if least != _ABBREVIATION else []
    edges = [word for word in added if word is typed[0] or word is typed[-1]]
    if any(is_optional or word.use is not Use.STREET_TYPE for word in edges):
        cost = math.inf  # what merely stands beside a name is no part of it
    elif is_optional:
        cost += _changes_to_a_place(added, left_out, spelt_out, is_optional)
    else:
        cost += _changes_to_a_street(added, left_out, spelt_out, name)
        # A first name may be added, while "Birch Hill Street" is another than Birch Street.
        last_name = [word for word in typed if word.use in (Use.NAME, Use.NUMBER)][-1:]
        cost += _DOUBTFUL * any(word in added for word in last_name)
    if run_together <= cost:
        return Likeness(run_together)
    has_same_words = all(word.use is Use.FILLER for word in (*added, *left_out))
    return Likeness(cost, has_same_words, tuple(word for word in added if word.use is Use.NAME))


def _is_same(typed: Word, word: Word) -> bool:
    """Tell whether two words mean the same. "St" is a street or a saint, but they differ."""
    is_short = min(len(typed.text), len(word.text)) <= 2
    return typed.stem == word.stem and (typed.use is word.use or is_short)


def typo_cost(typed: str, right: str, letters: int) -> float:
    """Return the cost of the typing errors in a word. The whole name has so many `letters`.

    One letter tells many short names apart, so there only a likely slip counts as one.
    """
    errors = OSA.distance(typed, right, score_cutoff=3)
    if errors == 0:
        return 0
    if errors == 1:
        is_likely = letters >= _TELLING_LETTERS or (len(typed) > 2 and _is_slip(typed, right))
        return _TYPO if is_likely else _DOUBTFUL
    if errors == 2 and len(right) >= _TELLING_LETTERS:
        return TAKEN if min(len(right), letters) >= _LETTERS_FOR_TWO_TYPOS else _DOUBTFUL
    return OFFERED if errors == 3 and len(right) >= _LETTERS_FOR_TWO_TYPOS else math.inf


def _is_slip(typed: str, right: str) -> bool:
    """Tell whether the one error is a lost, doubled or swapped letter, or a likely wrong one."""
    pairs = [a + b for a, b in zip(typed, right, strict=False) if a != b]
    if len(typed) != len(right):
        return typed[0] == right[0] or (len(typed) > len(right) and typed[0] == typed[1])
    return len(pairs) == 2 or any(pairs[0] in row or pairs[0][::-1] in row for row in _CONFUSED)


def _word_cost(typed: Word, word: Word, letters: int) -> float:
    if word.use is Use.NUMBER or typed.use is Use.NUMBER:
        return SLIGHT if {typed.stem, word.stem} == {"1", "i"} else math.inf
    is_listed = typed.use is not Use.NAME and word.use is not Use.NAME
    # One letter short is as likely a typing error, which leaves the word spelt out.
    is_short = len(word.text) - len(typed.text) > 1 or len(word.text) <= 3
    is_another_word = is_listed and len(typed.text) > 2
    if is_short and not is_another_word and _is_abbreviation(typed.text, word.text):
        return _ABBREVIATION
    if word.use is Use.FILLER and len(word.text) > 1 and typed.use is not Use.STREET_TYPE:
        return 0.5 if OSA.distance(typed.text, word.text) == 1 else math.inf
    if is_listed:
        return math.inf
    if word.use is not Use.NAME:
        is_near = OSA.distance(typed.text, word.text) <= 1 + (len(word.text) > 6)
        return 0.5 if is_near and len(typed.text) > 1 else math.inf
    return min(typo_cost(typed.text, word.text, letters), typo_cost(typed.stem, word.stem, letters))


def _is_abbreviation(short: str, long: str) -> bool:
    """Tell whether letters were dropped from the end, as in "Kard", or the middle: "Pcesse"."""
    if len(short) >= len(long) or short[0] != long[0]:
        return False
    is_contracted = short[-1] == long[-1] or not set(short[1:]) & set("aeiou")
    return long.startswith(short) or (
        is_contracted and LCSseq.similarity(short, long) == len(short)
    )


def _run_together(typed: list[Word], name: list[Word], letters: int) -> float:
    """Return the cost of words that differ in their spaces, and perhaps by a typing error."""
    if not typed or not name or len(typed) == len(name) == 1:
        return math.inf
    for use in (Use.NUMBER, Use.STREET_TYPE, Use.QUALIFIER):
        ours, theirs = ([word.stem for word in each if word.use is use] for each in (typed, name))
        if ours != theirs and (use is Use.NUMBER or (ours and theirs)):
            return math.inf
    text = "".join(word.text for word in typed)
    forms = "".join(word.text for word in name), key_of(name)
    if len(typed) > 1:
        errors = OSA.distance(text, forms[0])
        shorter = text[len(typed[0].text) :], text[: -len(typed[-1].text)]
        if any(OSA.distance(each, forms[0]) <= errors for each in shorter):
            return math.inf  # a word that adds nothing merely stands beside the name
    # An error after the name's own letters is in its type of street, and so cannot mislead.
    if name[-1].use is Use.STREET_TYPE and text.startswith("".join(w.text for w in name[:-1])):
        letters = max(letters, _TELLING_LETTERS)
    return max(min(typo_cost(text, form, letters) for form in forms), _ACCENT)


def _changes_to_a_street(
    added: list[Word], left_out: list[Word], spelt_out: list[Word], name: Sequence[Word]
) -> float:
    """Return the cost of the words that only one side has."""
    own = [word for word in name if word.use in (Use.NAME, Use.NUMBER)]
    own = own or [word for word in name if word.use is not Use.FILLER]
    told = [word for word in own if word in spelt_out]
    if not told or any(word.use is Use.NUMBER for word in added):
        return math.inf
    is_telling = sum(len(word.stem) for word in told) >= _TELLING_LETTERS
    cost = sum(
        _COMPASS_LEFT_OUT if word.stem in COMPASS else _LEFT_OUT[word.use]
        for word in left_out
        if word not in own
    )
    if missing := [word for word in left_out if word in own]:
        # People drop a first name, and keep the surname.
        surname = ([word for word in own if len(word.stem) > 2] or own)[-1]
        is_usual = is_telling and surname in told and all(w.use is Use.NAME for w in missing)
        cost += (_NAME_LEFT_OUT if is_usual else _DOUBTFUL) + _EACH_FURTHER * (len(missing) - 1)
    elif len(told) < len(own) and not is_telling:
        cost += _TYPO
    has_type = any(word.use is Use.STREET_TYPE for word in name)
    for word in added:
        if word.stem == PLAIN_STREET and is_telling and not has_type:
            cost += _TYPE_ADDED
        else:
            cost += _ADDED.get(word.use, _DOUBTFUL)
    return cost


def _changes_to_a_place(
    added: list[Word],
    left_out: list[Word],
    spelt_out: list[Word],
    is_optional: Callable[[Word], bool],
) -> float:
    told = sum(len(word.stem) for word in spelt_out if not is_optional(word))
    missing = [word for word in left_out if not is_optional(word)]
    if not told and (missing or left_out or not spelt_out):
        return math.inf
    cost = SLIGHT * any(word.use is not Use.FILLER for word in left_out if word not in missing)
    if missing:
        is_most = told > sum(len(word.stem) for word in missing)
        cost += _NAME_LEFT_OUT if is_most else _DOUBTFUL + _EACH_FURTHER * len(missing)
    return cost + sum(SLIGHT if is_optional(word) else _DOUBTFUL for word in added)
