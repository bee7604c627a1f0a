"""Detectors of distances that are listed pair by pair: from, to, and how far."""
