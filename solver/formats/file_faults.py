"""Names the real cause when the system refuses a file. Windows says "denied" for most of them."""

import errno
import re
import sys
from pathlib import Path, PureWindowsPath

from solver.base.errors import InputError, quoted

_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*\x00-\x1f]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)
_SHARING_VIOLATION = 32
FOLDER = "This is a folder. Choose a file."
IN_USE = (
    "Another program, such as Excel, has this file open. Close it there, or choose another name."
)


def cause_of(error: OSError, path: Path | None) -> str:
    """Return what is wrong with a file, and the cure."""
    if path and sys.platform == "win32":
        if fault := windows_name_fault(PureWindowsPath(path)):
            return fault
        if isinstance(error, PermissionError) and (path.is_dir() or is_in_use(path)):
            return FOLDER if path.is_dir() else IN_USE
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "There is no such file or folder. Check the name."
    if isinstance(error, IsADirectoryError):
        return FOLDER
    cure = "Check the permissions and the free space, or choose another place."
    if error.errno == errno.ENAMETOOLONG:
        cure = "Choose a shorter one."
    return f"{str(error.strerror or error).rstrip('.')}. {cure}"


def check_writable(path: Path) -> None:
    """Raise `InputError` for what can be known before a file is written."""
    if sys.platform == "win32":
        if fault := windows_name_fault(PureWindowsPath(path)):
            raise InputError(fault)
        if is_in_use(path):
            raise InputError(IN_USE)
    if not path.resolve().parent.is_dir():
        raise InputError("The folder does not exist. Create it, or choose another.")
    if path.is_dir():
        raise InputError(FOLDER)


def windows_name_fault(path: PureWindowsPath) -> str:
    """Return why Windows allows no file of this name, or else nothing."""
    for part in path.parts[bool(path.anchor) :]:
        if sign := _NOT_ON_WINDOWS.search(part):
            return f"On Windows, a name cannot contain {quoted(sign[0])}. Choose another name."
    if device := _DEVICE.fullmatch(path.name):
        return f"Windows keeps the name {quoted(device[1])} for a device. Choose another name."
    return ""


def is_in_use(path: Path) -> bool:
    """Tell whether a program holds the file so that Windows does not let it be replaced."""
    if sys.platform == "win32":
        try:
            path.rename(path)  # changes nothing, but needs the same right as replacing it
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False
