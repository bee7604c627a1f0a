"""Cuts an OpenStreetMap file into pieces that osmium reads in a moment each.

Osmium holds Python's lock while it reads, and says nothing of how far it is. Between pieces the
window can paint, show the progress and cancel.
"""

import bz2
import gzip
import io
import re
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from solver.base.errors import InputError
from solver.base.limits import MAX_OSM_BYTES
from solver.formats.encoding import guess_encoding

SUFFIXES = (".osm.pbf", ".pbf", ".osm", ".osm.gz", ".osm.bz2")
DAMAGED = "The map file is damaged or cut off. Download it again."
FOREIGN = "This is not an OpenStreetMap file. Choose one whose name ends in .osm.pbf or .osm."
_PIECE_BYTES = 1 << 19
_SAMPLE_BYTES = 1 << 14
_MOST_XML_BYTES = 10 * MAX_OSM_BYTES
_LONGEST_HEADER, _LONGEST_BLOCK = 1 << 16, 1 << 25
_PBF_START = b"\x0a\x09OSMHeader"
_SIZE_FIELD = 3
_PACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZ": bz2}
_ROOT = re.compile(r"<osm(\s[^>]*)?>")
_OBJECT = re.compile(r"<(?:node|way|relation)\s")


class Piece(NamedTuple):
    content: bytes | str
    """A whole file of its own in PBF, or some objects in XML."""
    share: float
    """How much of the large file has been read with this piece."""


def is_street_map(path: Path) -> bool:
    """Tell by its name, or else by its start, whether a file is from OpenStreetMap."""
    if path.name.lower().endswith(SUFFIXES):
        return True
    try:
        with path.open("rb") if path.is_file() else io.BytesIO() as file:
            start = file.read(400)
    except OSError:
        return False
    is_xml = start.lstrip().startswith(b"<") and bool(_ROOT.search(start.decode("latin-1")))
    return is_xml or start[4:].startswith(_PBF_START)


def pieces(path: Path) -> Generator[Piece, None, None]:
    """Yield the pieces, or raise `InputError` for a file that is foreign, cut off or too large."""
    with path.open("rb") as file:
        start, size = file.read(32), file.seek(0, io.SEEK_END)
        if not size:
            raise InputError("The file is empty. Download it again.")
        if size > MAX_OSM_BYTES:
            raise InputError(
                f"The map file is larger than the limit of {MAX_OSM_BYTES / 1e9:g} GB. Download "
                "a smaller region."
            )
        file.seek(0)
        if start[4:].startswith(_PBF_START):
            yield from _pbf_pieces(file, size)
        else:
            packer = _PACKERS.get(start[:2])
            try:
                with _as_text(packer.open(file) if packer else file) as reader:
                    for text in _xml_texts(reader):
                        yield Piece(text, file.tell() / size)
            except OSError as error:
                if error.errno is None:  # from unpacking, and not from the disk
                    raise InputError(DAMAGED) from None
                raise


def _pbf_pieces(file: IO[bytes], size: int) -> Iterator[Piece]:
    ends = [0]
    while ends[-1] < size:  # all of them first, so that a file that is cut off is told at once
        file.seek(ends[-1])
        length = int.from_bytes(file.read(4))
        block = _block_size(file.read(min(length, _LONGEST_HEADER)))
        if not 0 < block <= _LONGEST_BLOCK or ends[-1] + 4 + length + block > size:
            raise InputError(DAMAGED)
        ends.append(ends[-1] + 4 + length + block)
    file.seek(0)
    header, start = file.read(ends[1]), ends[1]
    for end in ends[1:]:
        if end - start >= _PIECE_BYTES or end == size:
            yield Piece(header + file.read(end - start), end / size)
            start = end


def _block_size(header: bytes) -> int:
    """Return the size that a BlobHeader states. Its fields are numbers or counted bytes."""
    stream = io.BytesIO(header)
    while key := _varint(stream):
        value = _varint(stream)
        if key >> 3 == _SIZE_FIELD:
            return value
        stream.seek(min(value, len(header)) if key & 7 else 0, io.SEEK_CUR)
    return 0


def _varint(stream: IO[bytes]) -> int:
    value = 0
    for shift in range(0, 64, 7):
        byte = int.from_bytes(stream.read(1))
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return value


def _as_text(stream: IO[bytes]) -> IO[str]:
    encoding = guess_encoding(stream.read(_SAMPLE_BYTES), is_whole=False)
    stream.seek(0)
    return io.TextIOWrapper(stream, encoding=encoding, errors="replace")


def _xml_texts(reader: IO[str]) -> Iterator[str]:
    """Yield runs of whole objects. The text before the root is dropped, with its entities."""
    text, total = reader.read(_PIECE_BYTES), 0
    if not (root := _ROOT.search(text)):
        raise InputError(FOREIGN)
    text = "</osm>" if root[0].endswith("/>") else text[root.end() :]
    while more := reader.read(_PIECE_BYTES):
        cut = _OBJECT.search(more)
        text += more[: cut.start() if cut else None]
        if cut:
            yield text
            text = more[cut.start() :]
        if len(text) > _LONGEST_BLOCK:
            raise InputError(DAMAGED)
        if (total := total + len(more)) > _MOST_XML_BYTES:
            raise InputError("The map is too large once unpacked. Download a smaller region.")
    body, end, _ = text.rpartition("</osm>")
    if not end:
        raise InputError(DAMAGED)
    yield body
