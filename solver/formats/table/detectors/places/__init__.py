"""Detectors of tables with a row for each stop: coordinates, or addresses."""
