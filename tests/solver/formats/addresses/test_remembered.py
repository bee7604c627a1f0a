import pytest

from solver.formats import AddressBook, read_streets
from solver.formats.addresses.match import Candidate, Kind, Match
from solver.formats.addresses.remembered import Remembered
from tests.tiny_maps import SMALL_TOWN, place


@pytest.fixture
def book(tmp_path):
    (path := tmp_path / "town.osm").write_text(SMALL_TOWN, encoding="utf-8")
    return AddressBook(read_streets(path), Remembered(tmp_path / "kept" / "addresses.json"))


def settled(address, at, kind=Kind.CLICKED):
    return Match(address, kind, (Candidate("", at),))


def test_a_clicked_place_holds_for_the_same_words_on_a_map_that_covers_it(book):
    book.remembered.remember([settled("Mill Lane 5-7", place(1, 1)), settled("Far 1", (50, 8))])
    assert book.find("mill lane  5-7,").place == place(1, 1)
    assert book.find("Mill Lane 5/7").place is None and book.find("Far 1").place is None
    Remembered(book.remembered.path).forget(["Mill Lane 5-7"])  # as another window would
    assert book.find("Mill Lane 5-7").place is None


def test_agreeing_with_the_map_does_not_hide_a_better_answer(book):
    book.remembered.remember([settled("High Street 1", place(1, 1), Kind.STREET)])
    assert book.find("High Street 1") == book.search("High Street 1")


@pytest.mark.parametrize(
    "content", ["", "[", "{}", "7", "[7]", '[{"place": [1]}]', '[{"place": null}]']
)
def test_a_damaged_file_only_means_asking_again(book, content):
    book.remembered.path.parent.mkdir()
    book.remembered.path.write_text(content)
    assert book.remembered.matches() == []
    book.remembered.remember([settled("Mill 1", place(1, 1))])
    assert book.find("Mill 1").is_remembered
