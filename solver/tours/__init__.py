"""Holds tools for any engine or bound: candidates, a first tour, and local search."""
