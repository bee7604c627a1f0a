"""Reading and writing files."""

from solver.formats.registry import read_cities, read_problem, read_project, read_tour, write

__all__ = ["read_cities", "read_problem", "read_project", "read_tour", "write"]
