"""Detectors of a square of distances, with a row and a column for each stop."""
