"""Runs first in the executable."""

import os
import sys
from types import ModuleType


class _LeftOut(ModuleType):
    def __getattr__(self, name: str) -> type:
        if not name.startswith("QOpenGL"):
            raise AttributeError(name)
        return type(name, (), {})


# pyqtgraph imports these 10 MB for a way of drawing that QTSP never switches on.
for name in ("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"):
    sys.modules[name] = _LeftOut(name)

# The shipped kernels load only under the settings that made them.
for name in [name for name in os.environ if name.startswith("NUMBA_")]:
    del os.environ[name]
os.environ["NUMBA_CPU_NAME"] = "generic"

# As a plain Python does; Qt complains of the C locale.
if sys.platform == "linux" and not any(map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))):
    os.environ["LC_CTYPE"] = "C.UTF-8"
