"""From a file's bytes to its text."""

import re

from solver.base.errors import quoted
from solver.base.notices import Level, Notice, Notify, Remedy, note
from solver.formats.cells.errors import TableError
from solver.formats.encoding import CODE_PAGES, guess_encoding, wide_encoding

_MOST_STRAY_CONTROLS = 20
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19]")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_FENCE = re.compile(r"```\w* *(?=\n)")
_REMEDY = Remedy("name-encoding")


def decoded(content: bytes, chosen: str | None, notify: Notify) -> str:
    if not chosen and not wide_encoding(content[:4]):
        content = _mended(content, notify)
    encoding = chosen or guess_encoding(content)
    if not chosen and encoding in CODE_PAGES:
        _report_guess(content, encoding, notify)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise TableError(f"There is no encoding {quoted(encoding)}.", _REMEDY) from None
    except ValueError:
        message = f"The text is damaged, or its encoding is not {encoding}. Choose the encoding."
        raise TableError(message, _REMEDY) from None
    start = text.rstrip("\0")[:1000]
    if "\0" in start or len(_CONTROL.findall(start)) > _MOST_STRAY_CONTROLS:
        raise TableError("This is not a table of text. Save it as CSV or as .xlsx.")
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    return _unfenced(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def _unfenced(text: str) -> str:
    """Drop the lines of backticks around text from Markdown. Its lines keep their numbers."""
    fence = _FENCE.match(text)
    return text[fence.end() :].rstrip().removesuffix("```") if fence else text


def _mended(content: bytes, notify: Notify) -> bytes:
    """Return as pure UTF-8 a text into which an older program has put a few bytes of its own."""
    text = content.decode("utf-8", "surrogateescape")
    strays = sum(1 for _ in _STRAY_BYTE.finditer(text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if not strays or sound <= 2 * strays:
        return content
    notify(note("mixed-encoding"))
    return _STRAY_BYTE.sub(
        lambda stray: bytes([ord(stray.group()) - 0xDC00]).decode("cp1252", "replace"), text
    ).encode()


def _report_guess(content: bytes, encoding: str, notify: Notify) -> None:
    line = next(line for line in content.splitlines() if not line.isascii())
    words = re.findall(
        r"[^\s,;|\"]*[^\x00-\x7f][^\s,;|\"]*", line[:999].decode(encoding, "replace")
    )
    values = {"script": CODE_PAGES[encoding], "encoding": encoding, "word": "".join(words[:1])}
    level = Level.NOTE if encoding == "cp1252" else Level.DOUBT
    notify(Notice(level, "guessed-encoding", values, Remedy("other-encoding")))
