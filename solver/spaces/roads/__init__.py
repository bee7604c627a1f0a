"""Stops on the globe, with distances along the streets of an OpenStreetMap file."""
