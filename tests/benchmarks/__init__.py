"""Benchmarks. They measure and report, and are not tests: run them with `make bench`."""
