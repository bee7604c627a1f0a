import subprocess
import sys

import pytest

from solver.base.bundled import resource
from tests.support import SAMPLES

# The program gets Ctrl-C while a module loads, which hands it on as the given error.
PROGRAM = """
import signal, sys

class Interrupter:
    def find_spec(self, name, *_):
        if name == "{module}":
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise {error} from None

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
from qtsp_gui.entry import main
main()
"""


@pytest.mark.parametrize("error", ["KeyboardInterrupt", "ImportError"])
@pytest.mark.parametrize("module", ["numpy", "osmium", "openpyxl"])
def test_ctrl_c_while_a_module_loads_is_no_failure(module, error):
    arguments = "solve", SAMPLES / "places.xlsx", "--roads", resource("alderwick.osm.pbf")
    program = PROGRAM.format(module=module, error=error)
    ended = subprocess.run(
        [sys.executable, "-c", program, *arguments], capture_output=True, text=True, check=False
    )
    assert (ended.returncode, ended.stderr.strip()) == (1, "Aborted!")
