"""Holds tile maps, and finds shortest paths on them."""
