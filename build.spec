"""PyInstaller's recipe for dist/qtsp/, and on macOS for dist/QTSP.app. Run it with `make app`."""

import sys
from pathlib import Path
from types import SimpleNamespace

from PyInstaller.utils.hooks import collect_submodules

sys.path.insert(0, SPECPATH)
from solver import __version__
from tools.bundle import branding, kernels, notices, trimming

root, work = Path(SPECPATH).resolve(), Path(workpath).resolve()
windows, mac = sys.platform == "win32", sys.platform == "darwin"
icon = str(branding.draw_icon(work)) if windows or mac else None
if windows:
    import pefile

    # It collects garbage after reading each DLL, which takes over half of the analysis.
    pefile.gc = SimpleNamespace(collect=lambda: 0)

analysis = Analysis(
    [str(root / "main.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "solver/resources"),
        (str(root / "docs"), "solver/resources/help"),
        (str(root / "solver/network/shipped.npz"), "solver/network"),
        (str(kernels.compile_generic(root, work / "kernels")), "solver/kernels"),
    ],
    # Methods are imported by name.
    hiddenimports=collect_submodules("solver", lambda name: not name.startswith("solver.gym")),
    runtime_hooks=[str(root / "tools/bundle/runtime_hook.py")],
    excludes=trimming.EXCLUDED_MODULES,
)
binaries, data = trimming.trimmed(analysis.binaries, analysis.datas)
if sys.platform == "linux" and not any("libxcb-cursor" in place for place, *_ in binaries):
    raise SystemExit("Few desktops have libxcb-cursor, so it must be bundled. Install it first.")
sources = [source for _, source, _ in (*analysis.pure, *binaries, *data) if source]
for text in notices.gather(sources, root, work / "licences"):
    data.append((f"solver/resources/licences/{text.name}", str(text), "DATA"))
if sys.platform == "linux":
    binaries = trimming.stripped(binaries, work / "stripped")
modules = PYZ(analysis.pure)


def program(name: str, console: bool) -> EXE:
    return EXE(
        modules,
        analysis.scripts,
        [("X utf8", None, "OPTION")],  # file names keep their letters where no locale is set
        exclude_binaries=True,
        name=name,
        console=console,
        icon=icon,
        version=branding.windows_version(name) if windows else None,
        upx=False,
    )


programs = [program("qtsp", console=not (windows or mac))]
if windows:  # where a program has either a window or a console
    programs.append(program("qtsp-console", console=True))
folder = COLLECT(*programs, binaries, data, name="qtsp", upx=False)
if mac:
    BUNDLE(
        folder,
        name="QTSP.app",
        icon=icon,
        bundle_identifier="org.qtsp.QTSP",
        version=__version__,
        info_plist=branding.mac_properties(),
    )
