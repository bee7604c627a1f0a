import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from qtsp_gui.desktop import log
from tests.map_server import closed_address, make_certificate, serving
from tests.support import unload_plugins

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # where the offscreen platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--bundle", action="store_true", help="also test the executable in dist/")
    parser.addoption("--windows", action="store_true", help="also test the installer in dist/")
    parser.addoption("--monkey-steps", type=int, default=300, help="random actions in the window")
    parser.addoption("--fuzz-inputs", type=int, default=2500, help="damaged files for the readers")


@pytest.fixture(scope="session", autouse=True)
def kernels():
    from solver.solving.warm_up import load_kernels

    load_kernels()


@pytest.fixture(autouse=True)
def no_plugins_left():
    yield
    unload_plugins()


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """No test touches the developer's log, menu, maps or unsaved work, or a server of others."""
    home = tmp_path_factory.mktemp("home")
    for kind in ("DATA", "STATE", "CACHE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(home / kind.lower()))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home))
    monkeypatch.setenv("QTSP_MAP_SERVER", closed_address())
    yield
    if log.logger.cache_info().currsize:
        for handler in log.logger().handlers:
            handler.close()
        log.logger.cache_clear()


@pytest.fixture
def map_site(tmp_path, monkeypatch, own_home):
    """A server of maps on loopback, which QTSP uses and whose certificate it trusts."""
    with serving(certificate := make_certificate(tmp_path)) as site:
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        monkeypatch.setenv("QTSP_MAP_SERVER", site.address)
        yield site
