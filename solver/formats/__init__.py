"""Reading and writing files."""

from solver.formats.addresses.book import AddressBook
from solver.formats.osm.map_file import read_streets
from solver.formats.q_table import write_q_table
from solver.formats.released import read_cities, read_problem, read_project, read_tour, write
from solver.formats.table.choices import Choices
from solver.runs.project import Project

__all__ = [
    "AddressBook",
    "Choices",
    "Project",
    "read_cities",
    "read_problem",
    "read_project",
    "read_streets",
    "read_tour",
    "write",
    "write_q_table",
]
