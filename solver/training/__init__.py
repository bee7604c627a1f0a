"""Trains the network by reinforcement, and measures it on problems that it has not seen."""
