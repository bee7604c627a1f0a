"""Says where compiled kernels are kept, and when they are out of date. It needs no numba."""

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from platformdirs import user_cache_path

from solver.base.deferred import DeferredModule

if TYPE_CHECKING:
    from importlib import metadata
else:
    metadata = DeferredModule("importlib.metadata")

_PACKAGE = Path(__file__).resolve().parents[1]
_SHIPPED = _PACKAGE / "kernels"
IS_SHIPPED = getattr(sys, "frozen", False)
KERNEL_SOURCES = (
    "base/arrays.py",
    "compiled/*.py",
    "spaces/metrics.py",
    "spaces/grid/*.py",
    "spaces/roads/graph.py",
    "spaces/roads/search.py",
    "runs/catalogue.py",
    "runs/schedule.py",
    "learning/*.py",
    "tours/*.py",
    "network/*.py",
    "engines/**/*.py",
    "bounds/*.py",
    "solving/q_views.py",
)
write_failures: list[str] = []
"""Each entry says why a kernel could not be saved."""


@cache
def source_stamp() -> str:
    """Return one stamp for all kernels. Numba's own misses changes to a callee's file."""
    if IS_SHIPPED:  # the executable has no sources, and its kernels cannot go out of date
        return (_SHIPPED / "complete").read_text()
    digest = hashlib.sha256(f"{sys.version} {metadata.version('numba')}".encode())
    for pattern in KERNEL_SOURCES:
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()


@cache
def folder() -> Path | None:
    """Return a folder for this installation, or None if none can be written."""
    if IS_SHIPPED:
        return _SHIPPED
    installation = hashlib.sha256(os.fsencode(f"{_PACKAGE} {sys.version}")).hexdigest()[:12]
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    usual = [_PACKAGE / "__pycache__", user_cache_path("qtsp", appauthor=False)]
    for root in [Path(chosen), *usual] if chosen else usual:
        path = root / f"kernels-{installation}"
        with suppress(OSError):
            path.mkdir(parents=True, exist_ok=True)
            # Not `tempfile`, which on Windows tries name after name in an unwritable folder.
            (probe := path / f"probe-{os.urandom(6).hex()}").touch(exist_ok=False)
            probe.unlink()
            return path
    return None


def is_complete() -> bool:
    """Tell whether the kernels can be expected to load without compiling."""
    path = folder()
    try:
        return path is not None and (path / "complete").read_text() == source_stamp()
    except OSError:
        return False


def mark_complete() -> None:
    if (path := folder()) and not write_failures and not is_complete():
        with suppress(OSError):
            (path / "complete").write_text(source_stamp())


class Locator:
    """Tells numba where the cache is, through numba's locator interface."""

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Self:
        return cls()

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(folder())

    def get_source_stamp(self) -> str:
        return source_stamp()

    def get_disambiguator(self) -> str:
        return "kernel"
