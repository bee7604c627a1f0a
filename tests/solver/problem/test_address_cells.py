import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.problem.source_table import Role, Sheet

SHEET = Sheet(
    ("Street", "No", "Postcode", "Town"),
    (Role.OTHER,) * 4,
    (("Hil Road", "Mill Lane"), ("7", "2"), ("9494", "9490"), ("Ash", "Elm")),
    address_titles=(("Street", "No"), ("Postcode",), ("Town",)),
)


def cells(address):
    return [column[0] for column in SHEET.with_address(0, address).columns]


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("Hill Road 7, 9494, Ash", ["Hill Road", "7", "9494", "Ash"]),
        ("Hill Road 7 9494 Ash", ["Hill Road", "7", "9494", "Ash"]),
        ("Hill Road 12a, 9490 Little Elm", ["Hill Road", "12a", "9490", "Little Elm"]),
        ("Hill Road 7, 9490 Ash", ["Hill Road", "7", "9490", "Ash"]),
        ("Hill Road 7, Little Ash", ["Hill Road", "7", "", "Little Ash"]),
        ("Hill Road 7, LS1 4AB, Ash", ["Hill Road", "7", "LS1 4AB", "Ash"]),
        ("Hill Road 7, 9490", ["Hill Road", "7", "9490", ""]),
        ("Route 66 7, 9494, Ash", ["Route 66", "7", "9494", "Ash"]),
        ("Hill Road 8", ["Hill Road", "8", "", ""]),
        ("8 Hill Road", ["8 Hill Road", "", "", ""]),
    ],
)
def test_an_address_is_spread_over_its_columns(address, expected):
    assert cells(address) == expected


@given(st.lists(st.sampled_from(["Hill", "Ash", "7", "9494", "a", "1b", ",", " ", " ", ", "])))
def test_no_word_is_lost_or_moved(parts):
    address = "".join(parts)
    assert " ".join(cells(address)).replace(",", " ").split() == address.replace(",", " ").split()
