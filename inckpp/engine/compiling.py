"""How kernels are compiled, and where the compiled code is kept.

numba compiles a kernel again inside each kernel that calls it by name. So one that is large, or of which a
run needs only one of several variants, is called through its address: see `KernelFamily`.

Three parts of numba that its manual leaves out are used here, each only to save time or trouble: a kernel's
`_cache`, and the two options that leave out wrappers. They are done without if a release lacks them.
"""

import contextlib
import hashlib
import os
import pickle
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> str:
    # numba notices a change only in a kernel's own file, but kernels call across files.
    # So the folder is named after all that mention one. It lies outside the install,
    # which may be read-only.
    files = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    sources = b"".join(text for text in files if b"kernel" in text)
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("inckpp")
    return str(Path(base, "kernels", hashlib.sha256(sources).hexdigest()[:16]))


def _known_options(*names: str) -> dict[str, bool]:
    with contextlib.suppress(ImportError):
        from numba.core.cpu import CPUTargetOptions

        return {name: True for name in names if hasattr(CPUTargetOptions, name)}
    return {}


_CACHE_FOLDER = _cache_folder()
_REORDERING = {"reassoc", "contract", "nsz"}
_NO_C_WRAPPER = _known_options("no_cfunc_wrapper")
_NO_PYTHON_WRAPPER = _known_options("no_cpython_wrapper")
_config: Any = numba.config
_config_lock = threading.RLock()
IS_COMPILED = not _config.DISABLE_JIT  # With NUMBA_DISABLE_JIT=1, kernels are plain, slow Python.


def cache_is_empty() -> bool:
    """Whether compiled code can be kept, but none has been yet."""
    return IS_COMPILED and os.access(_CACHE_FOLDER, os.W_OK) and not any(Path(_CACHE_FOLDER).glob("*/*.nbc"))


@contextlib.contextmanager
def _own_cache_folder() -> Iterator[None]:
    with _config_lock:
        usual_folder, _config.CACHE_DIR = _config.CACHE_DIR, _CACHE_FOLDER
        try:
            yield
        finally:
            _config.CACHE_DIR = usual_folder


def _forget(function: Callable[..., Any]) -> None:
    """Remove a function's files from the cache, so that damaged ones are made again."""
    name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"
    for path in Path(_CACHE_FOLDER).glob(f"*/{name}-*"):
        with contextlib.suppress(OSError):
            path.unlink()


def _forgive_faults(cache: Any, function: Callable[..., Any]) -> None:
    """A cache only saves time, so one that is damaged or full must not stop the work."""
    load, save = cache.load_overload, cache.save_overload

    def load_if_whole(*arguments: Any) -> Any:
        try:
            return load(*arguments)
        except Exception:  # Unpickling a damaged file can raise anything.
            _forget(function)
            return None

    def save_if_possible(*arguments: Any) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            save(*arguments)

    cache.load_overload, cache.save_overload = load_if_whole, save_if_possible


def _compile(function: Function, **options: Any) -> Function:
    if not IS_COMPILED:
        return np.errstate(all="ignore")(function)
    # Threads come from our own pool: numba's parallel=True aborts when two visitors run at once.
    options |= {"nogil": True, "error_model": "numpy", **_NO_C_WRAPPER}
    try:
        with _own_cache_folder():
            compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder is writable: compile in every process.
        return cast(Function, numba.njit(**options)(function))
    with contextlib.suppress(AttributeError):
        _forgive_faults(compiled._cache, function)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile with strict arithmetic, so that a distance has the same bits on every route."""
    return _compile(function)


def summing_kernel(function: Function) -> Function:
    """Compile so that sums may be reordered, which lets them vectorise. Infinity and NaN still work."""
    return _compile(function, fastmath=_REORDERING)


def inner_kernel(function: Function) -> Function:
    """A kernel that only other kernels call. With no wrapper for Python, it compiles faster."""
    return _compile(function, **_NO_PYTHON_WRAPPER)


def inner_summing_kernel(function: Function) -> Function:
    return _compile(function, fastmath=_REORDERING, **_NO_PYTHON_WRAPPER)


def inlined_kernel(function: Function) -> Function:
    """A kernel that is tiny or has one caller, and is compiled only as a part of its callers."""
    return _compile(function, inline="always", **_NO_PYTHON_WRAPPER)


class KernelFamily:
    """Functions that take arguments of the same types as `examples`, return nothing and raise nothing.

    Each is compiled, with strict arithmetic, when its `address` is first asked for. A kernel that is given
    that address runs it by `call(address, arguments)`, with the arguments as a tuple.
    """

    def __init__(self, *examples: Any) -> None:
        self._compiled: dict[Callable[..., None], Any] = {}
        self._types = [numba.typeof(example) for example in examples]
        self.call: Any = _caller(self._types) if IS_COMPILED else _call_uncompiled

    def address(self, function: Callable[..., None]) -> int:
        if not IS_COMPILED:
            return cast(int, function)
        if function not in self._compiled:
            with _own_cache_folder():
                if function not in self._compiled:  # Another thread may have been first.
                    self._compiled[function] = self._compile(function)
        return self._compiled[function].address

    def _compile(self, function: Callable[..., None]) -> Any:
        signature = types.void(*self._types)
        try:
            return numba.cfunc(signature, cache=True, error_model="numpy")(function)
        except Exception:  # The cache is damaged, full or read-only. Any other fault comes again below.
            _forget(function)
            return numba.cfunc(signature, error_model="numpy")(function)


def _caller(argument_types: list[Any]) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, packed = values
        arguments = [builder.extract_value(packed, position) for position in range(len(argument_types))]
        shape = ir.FunctionType(context.get_value_type(types.void), [one.type for one in arguments])
        builder.call(builder.inttoptr(address, shape.as_pointer()), arguments)
        return context.get_dummy_value()

    def call(typing: Any, address: Any, arguments: Any) -> Any:
        return types.void(types.int64, types.Tuple(argument_types)), emit

    return intrinsic(call)


def _call_uncompiled(function: Callable[..., None], arguments: tuple[Any, ...]) -> None:
    function(*arguments)
