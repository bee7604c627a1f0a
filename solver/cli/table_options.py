"""The options that settle how a table is read."""

from typing import Any

import click

from solver.base.errors import InputError, quoted
from solver.formats.table.choices import (
    CLOCKS,
    DECIMALS,
    SEPARATORS,
    SERVICE_UNITS,
    TIME_NUMBERS,
    WEEKDAYS,
    Choices,
)
from solver.problem.source_table import Role

_ROLES = {role.value: role for role in Role if role} | {
    "latitude": Role.LATITUDE,
    "longitude": Role.LONGITUDE,
    "lng": Role.LONGITUDE,
}
TABLE_OPTIONS = (
    click.option(
        "--columns",
        metavar="ROLE=COLUMN,…",
        help="A table's columns, by title or position, as in lat=2,lon=3,name=Town or "
        "address=Street+No+Town or latest=Until,vehicle=0.",
    ),
    click.option("--distances", is_flag=True, help="The table is a square of distances."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option(
        "--header-row",
        type=click.IntRange(min=0),
        metavar="N",
        help="The row with the columns' titles; 0 for none.",
    ),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The table's decimal mark."),
    click.option("--separator", type=click.Choice(SEPARATORS), help="What parts the cells."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1250."),
    click.option(
        "--zero-triangle",
        type=click.Choice(["empty", "real"]),
        help="What it means that half of a table of distances is zeros.",
    ),
    click.option(
        "--hidden-rows",
        type=click.Choice(["read", "skip"]),
        help="What becomes of the rows that a workbook hides. Default: read, with a notice.",
    ),
    click.option(
        "--time-numbers",
        type=click.Choice(TIME_NUMBERS),
        help="What a time of day means that the table gives as a bare number.",
    ),
    click.option(
        "--clock",
        type=click.Choice(CLOCKS),
        help="With 12, a table's 1:00 to 5:59 without AM or PM are in the afternoon.",
    ),
    click.option(
        "--service-unit",
        type=click.Choice(SERVICE_UNITS),
        help="The unit of the table's times at a stop.",
    ),
    click.option(
        "--weekday",
        type=click.Choice(WEEKDAYS, case_sensitive=False),
        help="The day whose opening hours count.",
    ),
    click.option(
        "--skip-bad-rows",
        is_flag=True,
        help="Leave out the rows that cannot be read, and list them.",
    ),
)


def take_choices(options: dict[str, Any]) -> Choices:
    plain = ("distances", "sheet", "header_row", "encoding", "zero_triangle", "hidden_rows")
    of_day = ("time_numbers", "clock", "service_unit", "weekday")
    return Choices(
        columns=_columns(options.pop("columns")),
        decimal=DECIMALS.get(options.pop("decimal")),
        separator=SEPARATORS.get(options.pop("separator")),
        skip_bad_rows=options.pop("skip_bad_rows"),
        **{name: options.pop(name) for name in (*plain, *of_day)},
    )


def _columns(text: str | None) -> dict[Role, str]:
    columns: dict[Role, str] = {}
    for entry in text.split(",") if text else ():
        name, _, column = entry.partition("=")
        role = _ROLES.get(name.strip().lower())
        if role is None or role in columns or not column.strip():
            roles = ", ".join(role for role in Role if role)
            raise InputError(
                f"--columns takes ROLE=COLUMN, such as lat=2,lon=3, not {quoted(entry)}. "
                f"Give each role once: {roles}."
            )
        columns[role] = column.strip()
    return columns
