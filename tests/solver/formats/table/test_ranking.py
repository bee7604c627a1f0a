"""The rules of the ranking, on readings that come from no table."""

from itertools import permutations

import pytest

from solver.formats.cells.errors import TableError
from solver.formats.table.ranking import best, could_matter
from solver.formats.table.reading import Evidence, Kind, Reading

FAULT = TableError("A name is missing.")


def square(evidence, fault=None):
    return Reading(Kind.SQUARE, evidence, fault=fault)


def places(evidence):
    return Reading(Kind.PLACES, evidence)


def test_the_stronger_evidence_wins_in_any_order():
    for a, b in permutations(Evidence, 2):
        assert best([square(a), places(b)]).evidence == max(a, b)


def test_a_fault_is_not_passed_over_for_a_weaker_reading():
    with pytest.raises(TableError, match="name is missing"):
        best([square(Evidence.NAMES_ON_BOTH_SIDES, FAULT), places(Evidence.TITLES)])


def test_among_equals_a_sound_reading_wins():
    assert best([square(Evidence.TITLES, FAULT), places(Evidence.TITLES)]).kind is Kind.PLACES


def test_addresses_set_a_fault_aside_unless_the_user_chose_it():
    addresses = Reading(Kind.ADDRESSES, Evidence.ADDRESS_TITLE)
    assert best([square(Evidence.NAMES_ON_BOTH_SIDES, FAULT), addresses]) == addresses
    with pytest.raises(TableError, match="name is missing"):
        best([square(Evidence.CHOSEN, FAULT), addresses])


def test_a_tie_is_a_question():
    with pytest.raises(TableError, match="both coordinates and distances"):
        best([square(Evidence.TITLES), places(Evidence.TITLES)])


def test_only_a_close_rival_is_named():
    (notice,) = best([square(Evidence.PATTERN), places(Evidence.TWO_NUMBERS)]).notices
    assert notice.values == {"chosen": Kind.SQUARE, "rival": Kind.PLACES}
    assert not best([square(Evidence.CERTAIN_PATTERN), places(Evidence.TWO_NUMBERS)]).notices


def test_a_detector_is_skipped_only_if_it_could_change_nothing():
    for found, strongest in permutations(Evidence, 2):
        if not could_matter(strongest, [square(found)]):
            for evidence in (each for each in Evidence if each <= strongest):
                assert best([square(found), places(evidence)]) == square(found)
