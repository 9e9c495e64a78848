import time

import joblib
import pytest
from threadpoolctl import threadpool_limits

from inckpp.engine import Workers, workers


@pytest.fixture
def eight_cores(monkeypatch):
    monkeypatch.setattr(workers, "core_count", lambda: 8)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)


@pytest.mark.parametrize("limit", [1, 3])
def test_the_default_keeps_to_threadpoolctls_limit_and_a_given_number_does_not(eight_cores, limit):
    with threadpool_limits(limit):
        assert (Workers(None).threads, Workers(5).threads) == (limit, 5)


@pytest.mark.parametrize(("variable", "threads"), [("2", 2), ("4,2", 4), ("99", 8), ("0", 8), ("many", 8)])
def test_the_default_keeps_to_the_variable_that_joblib_sets(eight_cores, monkeypatch, variable, threads):
    monkeypatch.setattr(workers, "_native_thread_pools", list)
    monkeypatch.setenv("OMP_NUM_THREADS", variable)
    assert Workers(None).threads == threads


def test_the_default_keeps_to_the_limit_of_a_real_worker():
    def threads_on_eight_cores():
        from inckpp.engine import workers

        workers.core_count = lambda: 8
        return workers.Workers(None).threads

    with joblib.parallel_config("loky", inner_max_num_threads=2):
        assert joblib.Parallel(2)([joblib.delayed(threads_on_eight_cores)()]) == [2]


def test_the_clock_counts_what_other_threads_did_for_this_one():
    def spin(seconds):
        end = time.thread_time() + seconds
        while time.thread_time() < end:
            pass

    own, began = time.thread_time(), workers.cpu_seconds()
    with Workers(2) as pool:
        pool.map(spin, [0.02, 0.03], workers.WORTH_SHARING)
    assert workers.cpu_seconds() - began - (time.thread_time() - own) == pytest.approx(0.05, abs=0.03)
