"""Holds the engine of the preset `best`. See docs/reference/search.md."""
