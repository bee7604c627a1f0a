"""Finds what typed text means, by scoring the houses, streets and places of a map against it."""
