"""Other processes and a real Dask cluster, on loopback."""

import os
import signal
import socket
import time

import pandas as pd
import pytest
from distributed import LocalCluster
from joblib import cpu_count
from joblib.externals.loky import get_reusable_executor

from inckpp.algorithms import ALGORITHMS
from inckpp.errors import InputError
from inckpp.experiments import grid
from inckpp.experiments.comparison import BLOCK, compare
from inckpp.experiments.grid import Backend, run_grid
from inckpp.experiments.plan import Plan
from inckpp.experiments.runner import Problem

OWN = {"first rows": lambda X, k, random_state: range(k), "broken": lambda X, k, random_state: 1 / 0}
PLAN = Plan((*ALGORITHMS, *OWN), repeats=BLOCK + 1, seed=7, given=OWN)


def local_cluster(workers, **options):
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, **options
    )


@pytest.fixture(scope="module")
def serial(iris):
    return compare(iris, PLAN).records


def check_equal(here, problem, workers):
    there = compare(problem, PLAN, workers).records
    pd.testing.assert_frame_equal(
        here.drop(columns="seconds"), there.drop(columns="seconds"), check_exact=True
    )
    assert os.getpid() not in set(run_grid(os.getpid, [()] * 4, workers))
    with pytest.raises(InputError, match="only 150 rows"):
        compare(Problem(problem.space, 151), PLAN, workers)


def test_a_dask_cluster_gives_the_numbers_of_a_serial_run(iris, serial):
    with local_cluster(1) as cluster:
        check_equal(serial, iris, Backend(scheduler=cluster.scheduler_address))


@pytest.mark.skipif(cpu_count() < 2, reason="needs two cores")
def test_local_processes_give_the_numbers_of_a_serial_run_and_a_death_gets_a_message(iris, serial):
    try:
        check_equal(serial, iris, Backend(jobs=2))
        if os.name == "posix":  # A terminal's Ctrl-C must reach only this process, which ends the workers.
            masks = run_grid(signal.pthread_sigmask, [(signal.SIG_BLOCK, [])] * 4, Backend(jobs=2))
            assert all(signal.SIGINT in mask for mask in masks)
            assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, [])
        with pytest.raises(InputError, match="A worker process was ended"):
            list(run_grid(os._exit, [(1,)] * 2, Backend(jobs=2)))
    finally:
        get_reusable_executor(reuse=True).shutdown()


def test_a_cluster_that_cannot_work_gets_a_message(monkeypatch):
    def ask(address):
        list(run_grid(abs, [(1,)], Backend(scheduler=address)))

    with local_cluster(1, processes=False, protocol="tcp") as cluster, monkeypatch.context() as patch:
        patch.setattr(grid, "__version__", "0.0.1")
        with pytest.raises(InputError, match=r"has inckpp \d.* Install inckpp 0\.0\.1 there"):
            ask(cluster.scheduler_address)
    with local_cluster(0) as cluster:
        monkeypatch.setattr(grid, "CONNECT_SECONDS", 1)
        with pytest.raises(InputError, match="has no workers"):
            ask(cluster.scheduler_address)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{deaf.getsockname()[1]}", "nonsense://127.0.0.1:1"):
            with pytest.raises(InputError, match="No Dask scheduler answers"):
                ask(address)


def test_a_scheduler_that_goes_away_gets_a_message():
    with local_cluster(2, processes=False, protocol="tcp") as cluster:
        answers = run_grid(time.sleep, [(0.05,)] * 1000, Backend(scheduler=cluster.scheduler_address))
        next(answers)
    with pytest.raises(InputError, match="was lost"):
        list(answers)
