"""Gets the kernels ready. Run as a program, it fills their cache for other processes.

The program prints how far it has come, as a percentage on each line.
"""

from collections.abc import Callable
from importlib import import_module

from solver.compiled import cache
from solver.runs.catalogue import METHODS

COMPILING = "Compiling the solver for this computer. This happens once and takes under a minute."


def load_kernels(
    announce: Callable[[str], None] = lambda message: None,
    progress: Callable[[float], None] = lambda share: None,
) -> None:
    """Load every kernel from the cache; compile, after a word of warning, those not in it."""
    from solver.compiled.kernel import load_all

    import_module("solver.solving.tour_run")
    import_module("solver.solving.tile_run")
    import_module("solver.bounds.held_karp")
    import_module("solver.bounds.subtours")
    import_module("solver.spaces.roads.search")
    for method in METHODS.values():
        method.module()
    if load_all(on_first_compile=lambda: announce(COMPILING), progress=progress):
        cache.mark_complete()
        if cache.write_failures:
            announce(
                f"The compiled solver could not be kept in {cache.folder()} "
                f"({cache.write_failures[0]}), so the next start will be slow too. Make room "
                "there, or name another folder in NUMBA_CACHE_DIR."
            )


if __name__ == "__main__":
    load_kernels(progress=lambda share: print(f"{share:.0%}", flush=True))
