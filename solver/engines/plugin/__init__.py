"""Runs a user's `Learner`, on tours and in the tile world."""
