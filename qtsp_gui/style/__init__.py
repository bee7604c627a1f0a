"""Holds colours, icons and small widgets."""
