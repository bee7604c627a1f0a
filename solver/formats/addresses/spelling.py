"""Brings the ways of writing a street, a town or a house number to one form."""

import re
import unicodedata

_SHORT_FORMS = {
    "st": "street str strasse saint sankt straat",
    "ste": "sainte",
    "pl": "place platz plaza piazza plein pza",
    "av": "avenue ave avenida avda avinguda",
    "bd": "boulevard blvd bld boul",
    "dr": "drive doktor doctor docteur",
    "prof": "professor professeur",
    "bgm": "burgermeister",
    "rd": "road",
    "ln": "lane",
    "ct": "court",
    "sq": "square",
    "ter": "terrace",
    "cres": "crescent",
    "cl": "close",
    "gdns": "gardens",
    "hwy": "highway",
    "pkwy": "parkway",
    "cir": "circle",
    "mt": "mount",
    "n": "north",
    "s": "south",
    "e": "east",
    "w": "west weg",
    "ne": "northeast",
    "nw": "northwest",
    "se": "southeast",
    "sw": "southwest",
    "g": "gasse",
    "r": "rue rua",
    "ch": "chemin",
    "rte": "route",
    "imp": "impasse",
    "all": "allee",
    "c": "calle carrer",
    "v": "via von",
    "cso": "corso",
}
# Words that people leave out, or put on either side of the name
_OMITTED = {"de", "del", "della", "des", "di", "du", "la", "le", "les", "el", "los", "las"}
_OMITTED |= {"ul", "ulica", "ulice", "ул", "улица", "вул", "вулиця"}
_SHORTENED = {word: short for short, words in _SHORT_FORMS.items() for word in words.split()}
# German and Dutch write these as the end of one word.
_ENDING = re.compile(r"(?<=..)(strasse|straat|str|platz|plein|gasse|allee|weg)$")
_UMLAUT = re.compile(r"(?<=[aou])e")
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "a", "œ": "o", "–": "-"}
)
_TOKEN = re.compile(r"\d+(?:[^\W\d_]{1,3}\b)?(?: ?[-/] ?\d+[a-z]?\b)*|[^\W\d_]+")
_RANGE = re.compile(r"(\d{1,5})-(\d{1,5})")
_LONGEST_RANGE = 40


def tokens(text: str) -> list[str]:
    """Return the words and numbers without case and accents, and each word in its short form."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN_LETTERS)
    if not letters.isascii():
        letters = "".join(char for char in letters if not unicodedata.combining(char))
    words = (token.replace(" ", "") for token in _TOKEN.findall(letters))
    return [_short(word) for word in words if word not in _OMITTED]


def _short(word: str) -> str:
    word = _SHORTENED.get(word) or _ENDING.sub(lambda ending: _SHORTENED[ending[0]], word)
    word = _UMLAUT.sub("", word) if len(word) > 3 else word
    return _SHORTENED.get(word, word)


def key(text: str) -> str:
    """Return a name in the form in which names are compared."""
    return "".join(tokens(text))


def numbers_in(text: str) -> set[str]:
    """Return the house numbers that a sign such as "5-9" or "2;4" stands for."""
    numbers = {key(part) for part in re.split(r"[;,+]", text)}
    for span in filter(None, map(_RANGE.fullmatch, list(numbers))):
        first, last = int(span[1]), int(span[2])
        if 0 < last - first <= _LONGEST_RANGE:
            numbers |= set(map(str, range(first, last + 1, 2 - (last - first) % 2)))
    return numbers
