"""Takes each picture in a new window with no saved preferences. It needs no display."""

import json
import os
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from PySide6.QtCore import QSettings

from qtsp_gui.launch.application import Application, open_window
from solver.base.bundled import docs_folder
from solver.solving.warm_up import load_kernels
from tools.screenshots.pictures import ANIMATIONS, FILES, PICTURES
from tools.screenshots.user import User

_WINDOW_SIZE = (1280, 760)
# Qt's own imaginary screen is too small for the Compare window.
_SCREEN = {"name": "", "x": 0, "y": 0, "width": 1920, "height": 1080}


def main(names: list[str], folder: Path) -> None:
    if unknown := set(names) - set(FILES):
        sys.exit(f"There is no picture {min(unknown)!r}. Use any of: {', '.join(FILES)}.")
    load_kernels()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_STATE_HOME"] = scratch  # for the copy of unsaved work
        os.environ["QT_QPA_PLATFORM"] = "offscreen:configfile=screen.json"
        with chdir(scratch):  # Qt would cut a full path at the colon of a Windows drive
            Path("screen.json").write_text(json.dumps({"screens": [_SCREEN]}))
            application = Application()
        for name in names or FILES:
            preferences = QSettings(str(Path(scratch, f"{name}.ini")), QSettings.Format.IniFormat)
            user = User(open_window(application, preferences))
            user.window.resize(*_WINDOW_SIZE)
            path = folder / FILES[name]
            if name in ANIMATIONS:
                path.write_bytes(ANIMATIONS[name](user))
            elif not PICTURES[name](user).save(str(path)):
                sys.exit(f"{path} cannot be written.")
            user.leave()
            preferences.sync()
            print(path)


if __name__ == "__main__":
    main(sys.argv[1:], docs_folder() / "pictures")
