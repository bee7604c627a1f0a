"""Downloads a region's map so that it can be stopped and resumed, and checks its checksum."""

import hashlib
import re
import shutil
import time
from pathlib import Path

from solver.base.errors import Cancelled, InputError
from solver.base.limits import MAX_OSM_BYTES
from solver.base.work import Progress
from solver.formats.downloads import kept
from solver.formats.downloads.server import MapServer, Offer, Refused, ServerError
from solver.formats.files import naming

_CHUNK_BYTES = 1 << 18
_SAVE_SECONDS = 0.1


def size_text(size: float) -> str:
    """Return a number of bytes as people read it."""
    if size >= 1e9:
        return f"{size / 1e9:.3g} GB"
    return f"{size / 1e6:.{0 if size >= 1e8 else 1}f} MB" if size >= 1e5 else f"{size / 1e3:.0f} kB"


def refusal(offer: Offer) -> str:
    """Return why a map cannot be used, or else nothing."""
    if offer.size <= MAX_OSM_BYTES:
        return ""
    size, limit = size_text(offer.size), size_text(MAX_OSM_BYTES)
    return f"The map of {offer.region.name} is {size}, and QTSP opens at most {limit}."


def download(server: MapServer, offer: Offer, progress: Progress) -> Path:
    """Return the map's file. After `Cancelled` or a lost connection, the next call goes on."""
    if reason := refusal(offer):
        raise InputError(reason)
    checksum = _checksum(server, offer)
    part, path = kept.unfinished_path(offer.region, checksum), kept.path_of(offer.region)
    with naming(kept.folder()):
        kept.folder().mkdir(parents=True, exist_ok=True)
        for earlier in kept.unfinished_of(offer.region):
            if earlier != part or earlier.stat().st_size > offer.size:
                earlier.unlink()
        part.touch()
        have = part.stat().st_size
        if offer.size - have > shutil.disk_usage(part.parent).free:
            raise InputError(f"The disk has no room for {size_text(offer.size)}. Make some room.")
    progress.measuring(have / offer.size)
    if have < offer.size:
        _fetch(server, offer, part, have, progress)
    with naming(path):
        with part.open("rb") as file:
            found = hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False))
        if found.hexdigest() == checksum:
            return part.replace(path)
        part.unlink()
    raise ServerError("The download does not match its checksum, and was deleted. Try again.")


def _checksum(server: MapServer, offer: Offer) -> str:
    """The dated file's own checksum still holds when the server has a newer file."""
    for url in dict.fromkeys((offer.url, server.link(offer.region))):
        try:
            with server.answer(f"{url}.md5") as answer:
                if found := re.match(rb"\s*([0-9a-f]{32})\b", answer.read(200).lower()):
                    return found[1].decode()
        except Refused:
            continue
    raise ServerError(f"{server.name} gives no checksum for this map. Try again later.")


def _fetch(server: MapServer, offer: Offer, part: Path, have: int, progress: Progress) -> None:
    """The file is closed while the server is awaited, since a cancelled call may wait for long."""
    waiting, saved_at = bytearray(), time.monotonic()

    def save() -> None:
        if progress.should_stop():
            raise Cancelled
        with naming(part), part.open("r+b") as file:
            file.truncate(have - len(waiting))
            file.seek(have - len(waiting))
            file.write(waiting)
        waiting.clear()
        progress.measuring(have / offer.size)

    try:
        with server.answer(offer.url, first_byte=have) as answer:
            if answer.status == 200:  # the server cannot resume
                have = 0
            while chunk := answer.read1(min(_CHUNK_BYTES, offer.size - have)):
                waiting += chunk
                have += len(chunk)
                if time.monotonic() - saved_at >= _SAVE_SECONDS:
                    save()
                    saved_at = time.monotonic()
    finally:
        save()
    if have < offer.size:
        raise ServerError(f"The connection to {server.name} broke off. Resume the download.")
