"""Holds array types, errors, limits and other ground work that every layer may use."""
