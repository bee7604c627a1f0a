"""Guesses the encoding of a text file, for all readers."""

import codecs
import re
import unicodedata
from typing import TYPE_CHECKING

from solver.base.deferred import DeferredModule

if TYPE_CHECKING:
    import charset_normalizer
else:
    charset_normalizer = DeferredModule("charset_normalizer")

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "mac_roman": "Old Macintosh",
    "cp850": "DOS",
    "cp1251": "Cyrillic",
    "koi8_r": "Cyrillic, KOI8",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
_ALPHABETS = ("cp1251", "koi8_r", "cp1253", "cp1255")
# The letters that make up about three quarters of a text in each of those.
_COMMON_LETTERS = "оеаиінтсрвлк" + "αάοόιίεέτσςνηρκλ" + "יוהלארתבמשנם"
_SAMPLE_LINES = 400
_FOREIGN_WORD = re.compile(r"[^\x00-\x7f]{3,}")
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]{4}")
_WIDE_WORD = re.compile(r"(?<![a-z])[\u3000-\u9fff\uff01-\uff5e]{2,}(?![a-z])")
_WORD_START = re.compile(r"(?<![^\x00-\x7f])[^\x00-\x7f]")
_EARLY_FINAL_LETTER = re.compile("[ךםןףץ][א-ת]")
_EVERYDAY_LEAD_BYTES = range(0x81, 0x99)
_USUAL_SIGNS = "°º´’‘“”„–—…€£§©®«»×·•\xa0"


def guess_encoding(content: bytes, is_whole: bool = True) -> str:
    """Return a Unicode encoding or one of `CODE_PAGES`, for a file's content or its start."""
    if wide := wide_encoding(content[:4]):
        return wide
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content, is_whole)
    except UnicodeDecodeError:
        if not content.startswith(codecs.BOM_UTF8):
            lines = [line for line in content.splitlines() if not line.isascii()]
            return _code_page(b"\n".join(lines[:_SAMPLE_LINES]))
    return "utf-8"


def wide_encoding(sample: bytes) -> str | None:
    """Return the name of UTF-16 or UTF-32, if the text starts like one of them."""
    if sample.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if sample.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in sample[:4]:
        # With no mark, the zero bytes of the first characters tell the width and the order.
        width = 32 if sample[:4].count(0) == 3 else 16
        return f"utf-{width}-{'be' if sample[0] == 0 else 'le'}"
    return None


def _code_page(sample: bytes) -> str:
    """Return the likeliest code page. The library tells scripts apart, but not Latin pages."""
    texts = {page: text for page in CODE_PAGES if (text := _decoding(sample, page)) is not None}
    if _is_japanese(texts.get("cp932", "")):
        return "cp932"
    latin = {page: _oddities(texts[page]) for page in _LATIN if page in texts}
    likeliest = min(latin, key=latin.__getitem__)
    foreign = len(_FOREIGN_RUN.findall(texts[likeliest]))
    if not foreign:
        return likeliest
    others = [page for page in texts if page not in _LATIN and _is_well_formed(texts[page])]
    if cased := [page for page in others if _has_capitalised_words(texts[page])]:
        return max(cased, key=lambda page: _common_share(texts[page]))
    found = charset_normalizer.from_bytes(sample, cp_isolation=others).best() if others else None
    alphabets = [page for page in others if page in _ALPHABETS]
    if alphabets and (not found or found.encoding in alphabets):
        best = max(alphabets, key=lambda page: _common_share(texts[page]))
        return best if found or _common_share(texts[best]) > 0.6 else likeliest
    return found.encoding if found and found.encoding in CODE_PAGES else likeliest


def _has_capitalised_words(text: str) -> bool:
    """Tell whether many words are capitalised, which they are not in the wrong script."""
    words = _FOREIGN_WORD.findall(text)
    return 3 * sum(word.isalpha() and word.istitle() for word in words) > len(words)


def _common_share(text: str) -> float:
    letters = [char for char in text.lower() if not char.isascii()]
    return sum(char in _COMMON_LETTERS for char in letters) / len(letters)


def _is_well_formed(text: str) -> bool:
    """Tell whether no word begins with a combining mark, and Hebrew's final letters are final."""
    starts = (match.group() for match in _WORD_START.finditer(text))
    is_marked = any(unicodedata.category(char) == "Mn" for char in starts)
    return not is_marked and 50 * len(_EARLY_FINAL_LETTER.findall(text)) <= len(text.split())


def _is_japanese(text: str) -> bool:
    """Tell whether the text has words of kana and everyday kanji, and not just stray ones."""
    foreign = "".join(char for char in text if not char.isascii() and not "｡" <= char <= "ﾟ")
    words = "".join(_WIDE_WORD.findall(text))
    everyday = sum(char.encode("cp932", "replace")[0] in _EVERYDAY_LEAD_BYTES for char in words)
    return everyday > 0.6 * len(foreign) and 3 * everyday > sum("｡" <= char <= "ﾟ" for char in text)


def _decoding(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _oddities(text: str) -> int:
    """Count what a wrong page makes: signs within words, and capitals after small letters."""
    count = 0
    for match in re.finditer(r"[^\x00-\x7f]", text):
        char, start = match.group(), match.start()
        before, after = text[start - 1 : start], text[start + 1 : start + 2]
        if unicodedata.category(char) in ("Ll", "Lu"):
            count += char.isupper() and before.islower()
        else:
            within = before.isalpha() and after.isalpha() and char not in "’´–\xa0"
            count += within or char not in _USUAL_SIGNS
    return count
