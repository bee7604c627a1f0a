import sys
from pathlib import Path

FROZEN = getattr(sys, "frozen", False)
"""This is true in the standalone executable."""
_PACKAGE = Path(__file__).resolve().parents[1]


def resource(*parts: str) -> Path:
    """Return a resource's path: beside this package in a checkout, and otherwise inside it."""
    inside = _PACKAGE / "resources"
    return (inside if inside.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)


def example_files() -> list[Path]:
    return sorted(resource("examples").iterdir())


def docs_folder() -> Path:
    return resource("help") if resource("help").is_dir() else _PACKAGE.parent / "docs"


def lesson_files() -> list[Path]:
    return sorted(resource("lessons").glob("*.md"))
