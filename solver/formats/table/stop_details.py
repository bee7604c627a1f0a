"""What a driver needs to know of a stop, gathered from the columns of the user's table."""

import re
from dataclasses import dataclass
from typing import NamedTuple, Self

from solver.formats.cells import titles
from solver.formats.cells.rows import filled, share
from solver.formats.cells.thresholds import SAMPLE_ROWS
from solver.formats.table.further_rows import with_address_titles
from solver.problem import Problem
from solver.problem.source_table import MATCH_TITLE

_PHONES = re.compile(
    r"\w*(?:phone|telefon|telefoon|rufnummer|телефон)\w*"
    r"|tel|telnr|tlf|mobile?|mobiel|cell|handy|natel|portable|movil|celular|cellulare|whatsapp"
)
_NOTES = re.compile(
    r"notes?|comments?|remarks?|info|desc|description|cmt|notas?|uwagi|примечание"
    r"|\w*(?:instruc|hinweis|notiz|merkung|kommentar|remarque|commentaire|observac|opmerking)\w*"
)
_COMMA_AFTER_POSTCODE = re.compile(r"(, \d{4,5}),(?= \D)")
_NUMBER_WITH_COUNTRY = re.compile(r"\+\d[\d ()./-]{6,}")


class StopDetails(NamedTuple):
    """Each text is empty where the table has none."""

    name: str
    address: str
    phone: str
    """Several numbers have commas between them."""
    notes: str
    others: tuple[tuple[str, str], ...]
    """The filled cells of the remaining columns, each after its title."""


@dataclass(frozen=True)
class DetailColumns:
    """The places of a problem's columns, by what they tell. Find them once to ask many stops."""

    problem: Problem
    address: tuple[int, ...] = ()
    phones: tuple[int, ...] = ()
    notes: tuple[int, ...] = ()
    others: tuple[int, ...] = ()

    @classmethod
    def of(cls, problem: Problem) -> Self:
        problem = with_address_titles(problem)
        if (sheet := problem.sheet) is None:
            return cls(problem)
        address = sheet.address_places
        phones, notes, others = [], [], []
        for place in sheet.other_places:
            title, cells = sheet.header[place], sheet.columns[place]
            if place in address or title == MATCH_TITLE:
                continue
            if any(map(_NOTES.fullmatch, titles.words(title))):
                notes.append(place)
            elif _holds_phones(title, filled(cells[:SAMPLE_ROWS])):
                phones.append(place)
            else:
                others.append(place)
        return cls(problem, tuple(address), tuple(phones), tuple(notes), tuple(others))

    def details(self, stop: int) -> StopDetails:
        """Return the details of the stop at a position from 0."""
        name = self.problem.name_of(stop)
        if (sheet := self.problem.sheet) is None:
            return StopDetails(name, "", "", "", ())
        cells = [column[stop].strip() for column in sheet.columns]
        return StopDetails(
            name,
            _COMMA_AFTER_POSTCODE.sub(r"\1", sheet.address(stop)),
            ", ".join(cells[place] for place in self.phones if cells[place]),
            "\n".join(cells[place] for place in self.notes if cells[place]),
            tuple((sheet.header[place], cells[place]) for place in self.others if cells[place]),
        )


def details_of(problem: Problem, stop: int) -> StopDetails:
    """Return the name, address, phone and notes of one stop."""
    return DetailColumns.of(problem).details(stop)


def _holds_phones(title: str, cells: list[str]) -> bool:
    if any(map(_PHONES.fullmatch, titles.words(title))):
        return not cells or share(sum(map(str.isdigit, cell)) >= 5 for cell in cells) >= 0.5
    return share(_NUMBER_WITH_COUNTRY.fullmatch(cell.strip()) for cell in cells) > 0.5
