"""The built executable, as a user meets it who has nothing of the build's."""

import os
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from tools.bundle.archive import archive_path

NOBODY = 65534


class Stranger:
    """Has no rights, no environment, a new home, and a read-only copy in an awkward folder."""

    def __init__(self, root, display):
        self.root, self.display = root, display
        root.chmod(0o755)
        (downloads := root / "My Téléchargements").mkdir()
        subprocess.run(["tar", "-xf", archive_path(), "-C", downloads], check=True)
        subprocess.run(["chmod", "-R", "a-w", downloads], check=True)
        self.folder = downloads / "qtsp"
        self.move_house()

    def move_house(self):
        self.home, self.desk = (Path(tempfile.mkdtemp(dir=self.root)) for _ in range(2))
        for folder in (self.home, self.desk):
            folder.chmod(0o777)

    def start(self, *words, folder=None, environment=(), **options):
        if os.geteuid() == 0:
            options |= {"user": NOBODY, "group": NOBODY, "extra_groups": []}
        return subprocess.Popen(
            [(folder or self.folder) / "qtsp", *words],
            cwd=self.desk,
            env={"HOME": self.home, "DISPLAY": self.display, **dict(environment)},
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options,
        )

    def run(self, *words, **options):
        with self.start(*words, **options) as process:
            try:
                out, err = process.communicate(timeout=600)
            finally:
                process.kill()
        return subprocess.CompletedProcess(words, process.returncode, out, err)

    @contextmanager
    def window(self, title, *words, **options):
        """The program with a window of that title on screen."""
        with self.start(*words, **options) as process:
            try:
                deadline = time.monotonic() + 120
                while not (
                    found := self.tool("xdotool", "search", "--onlyvisible", "--name", title)
                ):
                    assert process.poll() is None, process.stderr.read()
                    assert time.monotonic() < deadline, "no window came"
                    time.sleep(0.03)
                self.tool("xdotool", "windowfocus", "--sync", found.split()[0])
                yield process
            finally:
                process.kill()

    def tool(self, *words):
        environment = os.environ | {"DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        done = subprocess.run(words, env=environment, capture_output=True, text=True, timeout=60)
        return done.stdout

    def copy_without(self, pattern):
        """The program's folder with some files lost."""
        copy = Path(tempfile.mkdtemp(dir=self.root))
        subprocess.run(["cp", "-al", f"{self.folder}/.", copy], check=True)
        lost = list(copy.glob(pattern))
        assert lost
        for path in lost:
            path.parent.chmod(0o755)
            path.unlink()
        return copy


@contextmanager
def stranger():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp"]
    with (
        tempfile.TemporaryDirectory() as root,
        subprocess.Popen([*command, "-noreset"], stdout=subprocess.PIPE, text=True) as screen,
    ):
        try:
            yield Stranger(Path(root), f":{screen.stdout.readline().strip()}")
        finally:
            screen.terminate()
