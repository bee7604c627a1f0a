"""Holds the ways of solving. An engine knows nothing of pausing, stopping or files."""
