"""Builds and runs the Windows program on Linux, under Wine."""
