"""The private parts of numba that the cache leans on. If a new release changes one, these fail."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from inckpp import KMedoids
from inckpp.engine import compiling


def double(number):
    return 2 * number


def double_in_place(numbers):
    numbers[0] *= 2


def by_name():
    kernel = compiling.kernel(double)
    assert kernel(21) == 42
    return bool(kernel.stats.cache_hits)


def by_address():
    numbers = np.array([21])
    family = compiling.KernelFamily(numbers)
    call = family.call
    numba.njit(lambda address, numbers: call(address, (numbers,)))(family.address(double_in_place), numbers)
    assert numbers[0] == 42
    return bool(family._compiled[double_in_place].cache_hits)


@pytest.fixture(params=[by_name, by_address])
def loaded_from_cache(request, tmp_path, monkeypatch):
    """Compiles or loads a kernel as a new process would, and tells which it was."""
    monkeypatch.setattr(compiling, "_CACHE_FOLDER", str(tmp_path))
    return request.param


@pytest.mark.parametrize(("files", "left"), [("*.nbi", 0), ("*.nbi", 40), ("*.nbc", 0), ("*.nbc", 900)])
def test_a_damaged_cache_is_made_again(loaded_from_cache, tmp_path, files, left):
    assert compiling.cache_is_empty()
    assert [loaded_from_cache(), loaded_from_cache()] == [False, True]
    assert not compiling.cache_is_empty()
    (path,) = tmp_path.rglob(files)
    path.write_bytes(path.read_bytes()[:left])
    assert not loaded_from_cache()
    loaded_from_cache()  # A kernel that is called by address is saved one start later.
    assert loaded_from_cache()


def test_a_cache_that_cannot_be_written_is_done_without(loaded_from_cache):
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2048, usual[1]))
    try:
        loaded = [loaded_from_cache(), loaded_from_cache()]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert loaded == [False, False]


def test_numba_knows_the_options_that_leave_out_wrappers(tmp_path, monkeypatch):
    monkeypatch.setattr(compiling, "_CACHE_FOLDER", str(tmp_path))
    inner = compiling.inner_kernel(double)
    inner.compile("(int64,)")
    assert "cpython" not in inner.inspect_llvm(inner.signatures[0])
    assert "cfunc" not in inner.inspect_llvm(inner.signatures[0])


def test_the_kernels_run_as_plain_python():
    X = np.random.default_rng(0).normal(size=(40, 2)).round(3)
    script = f"""
from inckpp.algorithms import run
from inckpp.inputs import make_space
print(run(make_space({X.tolist()}), 3).se)
"""
    printed = subprocess.check_output(
        [sys.executable, "-c", script], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}
    )
    assert float(printed) == pytest.approx(KMedoids(3, random_state=0).fit(X).inertia_)
