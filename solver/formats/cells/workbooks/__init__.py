"""Reads the sheets of a workbook, whichever program made it."""

import io
import warnings
import zipfile
from collections.abc import Iterator

from solver.base.errors import InputError
from solver.base.limits import MAX_SHEET_BYTES, check_unpacked_size
from solver.formats.cells.rows import Cells
from solver.formats.cells.workbooks import ods, xls, xlsx

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    """Tell whether the content starts as a workbook does."""
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_sheets(content: bytes, most_rows: int, is_chosen: bool) -> dict[str, Cells]:
    """Return the sheets that are not empty. Hidden ones come only if there are no others.

    Unless a sheet `is_chosen`, one that has too many rows is refused at once.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about features that reading values does not need
            if content.startswith(_OLD_OFFICE):
                return _first_filled(xls.sheets(content, most_rows))
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                size = sum(each.file_size for each in archive.infolist())
                check_unpacked_size(size, MAX_SHEET_BYTES)
                if ods.MEMBER in archive.namelist():
                    return _first_filled(ods.sheets(archive.read(ods.MEMBER), most_rows, is_chosen))
                return _first_filled(xlsx.sheets(content, most_rows, is_chosen))
    except (InputError, MemoryError):
        raise
    # A wrong byte anywhere can surface as almost any error of zipfile, XML or the libraries.
    except Exception:
        raise InputError(
            "This is not a workbook, or it is damaged or has a password. Open it in a spreadsheet "
            "program and save it as .xlsx or CSV."
        ) from None


def _first_filled(groups: Iterator[dict[str, Cells]]) -> dict[str, Cells]:
    filled = ({name: cells for name, cells in group.items() if cells.rows} for group in groups)
    return next(filter(None, filled), {})
