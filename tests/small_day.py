"""A day with two vehicles, an end and an unserved stop, for the tests of its exports."""

from solver import Project, Result
from solver.formats.registry import read_project
from solver.formats.table.choices import Choices
from solver.runs.solution import Routes, Unserved

MARKUP = "<script>alert(1)</script><img src=x> & Co"
REASON = "closes at 06:30; the earliest arrival is 08:20"
TABLE = f"""\
name,address,lat,lon,From,Until,Minutes,Boxes,Driver,Phone,Order,Notes,address_match
Depot,Yard 1,47.1,9.5,8:00,,,,,,,,house
Ann,Bannholzstrasse 4,47.15,9.5,9:00,10:00,5,2,Tom,+423 123 45 67,3 loaves,Key code 0471,house
{MARKUP},Mill Lane 2,47.2,9.55,,,5,3,Tom,,,{MARKUP},street only
Cy,Hill Road 3,47.1,9.6,,,10,1,Eva,,,,house
Early,Low Road 4,47.19,9.5,6:00,6:30,5,1,,,,,house
Office,Square 5,47.12,9.52,,,,,,,,,house
"""


def planned_day(folder):
    (path := folder / "day.csv").write_text(TABLE, "utf-8")
    problem = read_project(path, choices=Choices(reads_day=True, depots="take")).problem
    problem = problem.with_day(speed=30)
    routes = Routes.of_served(problem, [[1, 2], [3]], [Unserved(4, REASON)])
    return Project(problem, runs=(Result.of_routes(problem, routes),), shown=0)
