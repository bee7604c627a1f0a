"""Tells how good a tour is: a lower bound on the shortest, and a proof where one is possible."""
