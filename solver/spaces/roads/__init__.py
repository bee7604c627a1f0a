"""Measures distances between stops along the streets of an OpenStreetMap file."""
