"""Opening files as people really save them, and writing them so that nothing is lost."""

import gzip
import io
import os
import secrets
import shutil
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, cast

from solver.base.errors import InputError, details_of
from solver.base.limits import MAX_SHEET_BYTES, check_unpacked_size
from solver.base.notices import Remedy
from solver.formats.encoding import guess_encoding
from solver.formats.file_faults import cause_of, check_writable

TEMPORARY_NAMES = ".qtsp-*.tmp"
"""The pattern of the names that files have until they are whole."""
_GZIP_MAGIC = b"\x1f\x8b"
_SAMPLE_BYTES = 1 << 16
_BLOCK_CHARACTERS = 1 << 17
# Marks that editors leave behind: a byte-order mark, a zero-width space, DOS's end of file.
_CLEANING = {"\ufeff": "", "\u200b": "", "\x1a": "", "\u2212": "-"}


class LineError(InputError):
    unit = "line"

    def __init__(self, line: int, message: str, remedy: Remedy | None = None) -> None:
        super().__init__(message, remedy=remedy)
        self.line = line


@contextmanager
def naming(path: Path | str) -> Iterator[None]:
    """Turn what can go wrong with a file into an `InputError` that starts with its name."""
    try:
        yield
    except LineError as error:
        place = f", {error.unit} {error.line}" if error.line else ""
        named = InputError(f"{path}{place}: {error}", remedy=error.remedy)
        for detail in details_of(error):
            named.add_note(detail)
        raise named from None
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise
    except (gzip.BadGzipFile, zlib.error, EOFError):
        raise InputError(f"{path}: The packed file is damaged or cut off. Get it again.") from None
    except OSError as error:
        cause = cause_of(error, path if isinstance(path, Path) else None)
        raise InputError(f"{path}: {cause}") from None


def text_blocks(path: Path) -> Generator[str, None, None]:
    """Yield the text, unpacked and decoded, with \\n line ends, in blocks that split no word.

    A block ends within a line only if that line is longer than a block.
    """
    with _unpacked(path) as binary:
        sample = binary.read(_SAMPLE_BYTES)
        encoding = guess_encoding(sample, is_whole=False)
        binary.seek(0)
        with io.TextIOWrapper(binary, encoding=encoding, errors="replace") as text:
            rest = ""
            while fresh := text.read(_BLOCK_CHARACTERS):
                check_unpacked_size(binary.tell())
                block = rest + fresh
                for mark, replacement in _CLEANING.items():
                    block = block.replace(mark, replacement)
                cut = block.rfind("\n") + 1
                if not cut and len(fresh) == _BLOCK_CHARACTERS:
                    cut = max(block.rfind(" "), block.rfind("\t")) + 1
                    if not cut:
                        raise InputError("This is not a text file of cities. Choose another file.")
                rest = block[cut:]
                yield block[:cut]
            yield rest


def text_lines(path: Path, trim: bool = True) -> Generator[tuple[int, str], None, None]:
    """Yield the number and the text of each line that is not blank."""
    line, rest, empty = 1, "", True
    with closing(text_blocks(path)) as blocks:
        for block in chain(blocks, "\n"):
            if (block := rest + block).isspace():
                line, rest = line + block.count("\n"), ""
                continue
            *texts, rest = block.split("\n")
            for number, text in enumerate(texts, line):
                if text.strip():
                    empty = False
                    yield number, text.strip() if trim else text
            line += len(texts)
            if len(rest) > _BLOCK_CHARACTERS:
                raise LineError(line, "This line is far too long. Choose another file.")
    if empty:
        raise InputError("The file is empty. Choose another file.")


def opening_text(path: Path) -> str:
    """Return the start of a file, decoded well enough to tell its format by."""
    with _unpacked(path) as binary:
        return binary.read(_SAMPLE_BYTES).replace(b"\0", b"").decode("latin-1").lstrip("ï»¿þÿ")


def whole_content(path: Path) -> bytes:
    """Return the unpacked bytes of a table, or of another file that is read in one piece."""
    with _unpacked(path, MAX_SHEET_BYTES) as binary:
        content = binary.read(MAX_SHEET_BYTES + 1)
    check_unpacked_size(len(content), MAX_SHEET_BYTES)
    return content


@contextmanager
def _unpacked(path: Path, limit: int | None = None) -> Iterator[IO[bytes]]:
    with path.open("rb") as file:
        if not file.seekable():
            raise InputError("This is a pipe or a device. Save its content to a file first.")
        packed = file.read(2) == _GZIP_MAGIC
        check_unpacked_size(size := file.seek(0, os.SEEK_END), limit)
        file.seek(0)
        if not packed:
            yield file
            return
        # Gzip records the unpacked size at its end; a cut-off file has other bytes there.
        file.seek(max(0, size - 4))
        declared = int.from_bytes(file.read(4), "little")
        if declared <= 1032 * size:  # the most that deflate can expand
            check_unpacked_size(declared, limit)
        file.seek(0)
        with gzip.open(file) as unpacked:
            yield cast(IO[bytes], unpacked)


@contextmanager
def atomic_file(path: Path) -> Iterator[IO[bytes]]:
    """Open a file that replaces `path` only once it is whole. A `.gz` name packs it."""
    check_writable(path)
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise InputError("This is not an ordinary file. Choose another name.")
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError("The file is read-only. Choose another name.")
    temporary = target.with_name(TEMPORARY_NAMES.replace("*", secrets.token_hex(6)))
    try:
        with temporary.open("x+b") as file:
            if path.suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                    yield cast(IO[bytes], packed)
            else:
                yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
