"""Holds what all learners share: the choice of a move, the update rules, and episodes."""
