"""Times of day and spans of time as people write them. Both are given in minutes."""

import math
import re

_MINUTES_A_DAY = 1440


def clock_text(minutes: float) -> str:
    """Return a time such as "06:41", to the nearest minute. On the next day it is "01:15 +1"."""
    if not math.isfinite(minutes):
        return "never"
    days, minute = divmod(math.floor(minutes + 0.5), _MINUTES_A_DAY)
    return f"{minute // 60:02}:{minute % 60:02}" + (f" +{days}" if days > 0 else "")


def duration_text(minutes: float) -> str:
    """Return a span such as "1 h 25 min". One that would round to nothing is "under 1 min"."""
    if not math.isfinite(minutes):
        return "for ever"
    hours, rest = divmod(math.floor(minutes + 0.5), 60)
    if not hours:
        return "under 1 min" if minutes > 0 and not rest else f"{rest} min"
    return f"{hours:,} h {rest} min" if rest else f"{hours:,} h"


def amount_text(amount: float, unit: str = "") -> str:
    """Return a load, or a time that is a plain number, such as "12 boxes" or "1,250.5"."""
    if amount == 1:
        unit = re.sub("(?<=x)es$|(?<=[^isu])s$", "", unit)
    return f"{f'{amount:,.3f}'.rstrip('0').rstrip('.')} {unit}".strip()
