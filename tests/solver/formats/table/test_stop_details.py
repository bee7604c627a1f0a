from solver import Problem
from solver.formats.registry import read_project
from solver.formats.table.stop_details import details_of


def test_a_stop_tells_its_address_phone_and_notes(tmp_path):
    (path := tmp_path / "stops.csv").write_text(
        "Customer,Street,Town,Telefonnummer,Contact,Order,Delivery notes,lat,lon\n"
        "Ann,Main Street 4,Vaduz,0791234567,+423 1234567,3 loaves,Key code 0471,47.1,9.5\n"
        "Bob,Mill Lane 2,Schaan,,,,,47.2,9.5\n"
    )
    problem = read_project(path).problem
    phones, others = "0791234567, +423 1234567", (("Order", "3 loaves"),)
    assert details_of(problem, 0) == (
        "Ann",
        "Main Street 4, Vaduz",
        phones,
        "Key code 0471",
        others,
    )
    assert details_of(problem, 1) == ("Bob", "Mill Lane 2, Schaan", "", "", ())


def test_a_stop_without_a_table_has_its_number():
    assert details_of(Problem.from_coordinates([[0, 0], [1, 1]]), 1) == ("2", "", "", "", ())
