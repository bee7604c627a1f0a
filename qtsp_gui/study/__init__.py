"""Holds the windows for comparing methods and for testing the paper's claim."""
