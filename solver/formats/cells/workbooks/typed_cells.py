"""The text of a workbook's numbers, dates and times."""

import datetime
import re
from typing import TYPE_CHECKING

from solver.base.deferred import DeferredModule
from solver.formats.numbers import number_text
from solver.problem.source_table import Typed

if TYPE_CHECKING:
    from openpyxl.utils import datetime as excel_dates
else:
    excel_dates = DeferredModule("openpyxl.utils.datetime")

Moment = datetime.date | datetime.time | datetime.timedelta
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]hms]*\]|\[\$[^\]]*\]')
_LONGEST_DURATION_DAYS = 366
_SECONDS_A_DAY = 86_400


def number_cell(value: float, form: str) -> Typed:
    """Return the cell for a number or a truth value in a spreadsheet's number format."""
    if isinstance(value, bool):
        return Typed.of(str(value).upper(), value, form)
    text = str(value) if isinstance(value, int) else number_text(value)
    if set(form) == {"0"} and text.isdigit():
        text = text.zfill(len(form))  # a postcode
    return Typed.of(f"{100 * value:.12g}%" if form.endswith("%") else text, value, form)


def moment_cell(value: Moment, form: str, epoch: datetime.datetime | None = None) -> Typed:
    """Return the cell for a date, a time of day or a duration. `epoch` is the workbook's day 0."""
    days = excel_dates.to_excel(value)  # type: ignore[no-untyped-call]
    if isinstance(value, datetime.datetime) and not re.search(
        "[dy]", _LITERAL.sub("", form.lower())
    ):
        # Under h:mm, a day or more comes as a date just after the epoch.
        elapsed = excel_dates.to_excel(value, epoch) if epoch else days  # type: ignore[no-untyped-call]
        if 0 <= elapsed < _LONGEST_DURATION_DAYS:
            value, days = datetime.timedelta(elapsed), elapsed
    if isinstance(value, datetime.date):
        text = str(value).partition(".")[0].removesuffix(" 00:00:00")
        return Typed.of(text.removesuffix(":00") if text.count(":") == 2 else text, days, form)
    minutes, seconds = divmod(round(abs(days) * _SECONDS_A_DAY), 60)
    hours = f"{minutes // 60:0{2 if isinstance(value, datetime.time) else 1}}"
    text = f"{'-' if days < 0 else ''}{hours}:{minutes % 60:02}:{seconds:02}"
    return Typed.of(text.removesuffix(":00"), days, form)
