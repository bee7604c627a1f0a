"""Provides the decorators for compiled code.

Nothing here counts references (`_nrt=False`), which makes passing arrays around free. The price
is that compiled code cannot allocate: every buffer comes from the caller.
"""

import pickle
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
from numba import types
from numba.core import caching, event

from solver.compiled import cache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# Any stands for "a float or, outside compiled code, an array of them".
_SCALARS = {
    int: types.int64,
    float: types.float64,
    Any: types.float64,
    complex: types.complex128,
    bool: types.boolean,
}
_unloaded: list[Any] = []
_loading = threading.Lock()


def kernel(function: Function) -> Function:
    """Make a cached function that Python calls without the GIL, typed by its annotations."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if cache.folder() and not numba.config.DISABLE_JIT:
        # The setting is global, and other users of numba must not get our locator.
        usual = numba.config.CACHE_LOCATOR_CLASSES
        numba.config.CACHE_LOCATOR_CLASSES = f"{cache.__name__}.Locator"
        try:
            dispatcher._cache = _KernelCache(function)
        finally:
            numba.config.CACHE_LOCATOR_CLASSES = usual
    if not numba.config.DISABLE_JIT:
        _unloaded.append(dispatcher)
    return cast(Function, dispatcher)


def helper(function: Function) -> Function:
    """Make a function that only compiled code calls, typed by its annotations."""
    return cast(Function, _helper(function, forceinline=False))


def inline(function: Function) -> Function:
    """Make a helper that is always inlined, because it is small or often called."""
    return cast(Function, _helper(function, forceinline=True))


def _helper(function: Function, forceinline: bool) -> Any:
    dispatcher = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)(function)
    if numba.config.DISABLE_JIT:
        return dispatcher
    look_up = dispatcher.get_call_template

    # Compiling waits for the first caller, because a cached kernel already holds its helpers.
    def compile_and_look_up(*call: Any) -> Any:
        if not dispatcher.signatures:
            _compile(dispatcher)
        return look_up(*call)

    dispatcher.get_call_template = compile_and_look_up
    return dispatcher


def load_all(
    on_first_compile: Callable[[], None] = lambda: None,
    module: str = "",
    progress: Callable[[float], None] = lambda share: None,
) -> bool:
    """Load or compile each kernel, and tell whether there was any left to load.

    Name a `module` for its kernels alone, where another thread may be in the middle of an import.
    """
    with _loading, event.install_listener("numba:compile", _FirstCompile(on_first_compile)):
        wanted = [each for each in _unloaded[::-1] if module in ("", each.py_func.__module__)]
        for count, dispatcher in enumerate(wanted, 1):
            _compile(dispatcher)
            _unloaded.remove(dispatcher)
            progress(count / len(wanted))
        return bool(wanted)


def _compile(dispatcher: Any) -> None:
    hints = get_type_hints(dispatcher.py_func, include_extras=True)
    returned = _SCALARS.get(hints.pop("return"))
    arguments = tuple(map(_numba_type, hints.values()))
    dispatcher.compile(returned(*arguments) if returned else arguments)
    dispatcher.disable_compile()


def _numba_type(hint: Any) -> Any:
    if hint in _SCALARS:
        return _SCALARS[hint]
    if get_origin(hint) is Annotated:
        element, dimensions, *readonly = get_args(hint)[1].split()
        return types.Array(getattr(types, element), int(dimensions), "C", readonly=bool(readonly))
    members = get_type_hints(hint, include_extras=True).values()
    return types.BaseTuple.from_types([_numba_type(member) for member in members], hint)


class _KernelCache(caching.FunctionCache):
    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """Numba's key has the system's version on macOS, which would void shipped kernels.

        The return type is left out, as it is when another kernel is the first to ask for this one.
        """
        system, *processor = codegen.magic_tuple()
        arguments = tuple(getattr(signature, "args", signature))
        return arguments, system.rstrip("0123456789."), *processor

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Load a kernel without starting numba's compiler and runtime, which takes 0.5 s."""
        try:
            return self._load_overload(signature, context)
        except OSError:
            return None  # on Windows, also while another process writes the file
        except (ImportError, AttributeError, TypeError, EOFError, pickle.UnpicklingError):
            with suppress(OSError):
                self.flush()  # damaged, or from a version with other types
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """A kernel that cannot be kept works all the same."""
        try:
            if not cache.IS_SHIPPED:
                self._save_overload(signature, compiled)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            cache.write_failures.append(getattr(error, "strerror", None) or str(error))


class _FirstCompile(event.Listener):
    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback
        self._seen = False

    def on_start(self, _: object) -> None:
        if not self._seen:
            self._seen = True
            self._callback()

    def on_end(self, _: object) -> None:
        pass
