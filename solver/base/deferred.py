"""Puts off importing modules that are slow to load and that most commands never use.

Importing them all would add a quarter of a second to each start. A file declares one at its top,
with a plain import under `TYPE_CHECKING`, which mypy, the import contract and PyInstaller see.
"""

from importlib import import_module
from typing import Any


class DeferredModule:
    """Stands for a module, and imports it when one of its names is first used."""

    def __init__(self, path: str) -> None:
        self._path = path

    def __getattr__(self, name: str) -> Any:
        value = getattr(import_module(self._path), name)
        setattr(self, name, value)
        return value
