from math import inf

import pytest

from solver import InputError
from solver.formats.cells.clock import clock_time, duration, windows

TIMES = {
    "7": 420, "7:30": 450, "07:30:30": 450.5, "7.30": 450, "0730": 450, "7h30": 450, "7 h": 420,
    "7.30 Uhr": 450, "2 pm": 840, "2:15 P.M.": 855, "12:00 AM": 0, "12:30pm": 750, "noon": 720,
    "25:30": 1530, "1:30+1": 1530, "９：００": 540, "9:00\u202fAM": 540, "14:00 PM": 840,
}  # fmt: skip
WINDOWS = {
    "": (), "ohne": (), "Any time": (), "9:15": ((555, 555),), "09:00-20:00": ((540, 1200),),
    "9 – 12": ((540, 720),), "1-3 pm": ((780, 900),), "11-1pm": ((660, 780),),
    "9am-5": ((540, 1020),), "9:00 AM to 5:00 PM": ((540, 1020),), "AM": ((0, 720),),
    "pm": ((720, 1440),), "bis 10 Uhr": ((0, 600),), "after 2pm": ((840, inf),),
    "<10:00": ((0, 600),), "von 8 bis 12.30 Uhr": ((480, 750),), "de 9h à 12h30": ((540, 750),),
    "between 9 and 11": ((540, 660),), "22:00-02:00": ((1320, 1560),), "9:00-0:00": ((540, 1440),),
    "8-12:30": ((480, 750),), "0800-1200": ((480, 720),), "8-12, 10-13": ((480, 780),),
    "[('08:00', '12:00')]": ((480, 720),),
}  # fmt: skip
DURATIONS = {
    "5": 5, "7,5": 7.5, "1:30": 90, "0:05:30": 5.5, "1 h 25 min": 85, "1h30": 90, "90 s": 1.5,
    "1,5 Std.": 90, "PT15M": 15, "10'": 10,
}  # fmt: skip


def test_typed_values():
    assert {text: clock_time(text) for text in TIMES} == TIMES
    assert {text: windows(text) for text in WINDOWS} == WINDOWS
    assert {text: duration(text) for text in DURATIONS} == DURATIONS


@pytest.mark.parametrize("joint", [",", ", ", ";", " / ", "/", " and ", " & ", "\n", " ", " + "])
def test_several_windows_in_a_cell(joint):
    assert windows(f"08:00-12:00{joint}14:00-16:30") == ((480, 720), (840, 990))


def test_what_is_no_time_is_refused():
    for text in ("", "7:75", "7.5", "49:00", "14:00 am", "soon", "-3", "2025-05-26"):
        with pytest.raises(InputError, match="not a time"):
            clock_time(text)
    for text in ("9-5", "10:00-09:00", "17:00-09:00", "20:00-08:00"):
        with pytest.raises(InputError, match="ends before it begins"):
            windows(text)
    for text in ("not 12-13", "8-12 except Monday", "8-10-12"):
        with pytest.raises(InputError, match="not a time"):
            windows(text)
    for text in ("", "-5", "5 kg", "5 10", "1e99"):
        with pytest.raises(InputError, match="not a duration"):
            duration(text)
