"""A problem, its three parts, and edits to it."""

from solver.problem.problem import Problem

__all__ = ["Problem"]
