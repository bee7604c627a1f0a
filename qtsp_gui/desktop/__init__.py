"""Deals with the operating system. This file imports nothing; see `qtsp_gui.entry`."""
