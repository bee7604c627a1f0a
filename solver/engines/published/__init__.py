"""Holds the paper's three methods, one a file, each with a loop that reads like the paper."""
