"""What makes the timing fair."""

import gc
import subprocess
import sys
import time
from itertools import count

import numpy as np
import pytest

from inckpp.algorithms import ALGORITHMS
from inckpp.algorithms.textbook import kmeans
from inckpp.experiments import runner
from inckpp.experiments.clock import Clock, choose_clock, tick_of
from inckpp.experiments.comparison import compare
from inckpp.experiments.entries import built_in, registered
from inckpp.experiments.plan import Plan
from inckpp.experiments.races import race_equal_repeats, race_equal_time, race_stretches
from inckpp.experiments.runner import Problem, Race, Runner
from inckpp.inputs import make_space

COMPILED_BEFORE_THE_CLOCK = """
import gc, numba
from inckpp import datasets
from inckpp.algorithms import ALGORITHMS
from inckpp.experiments.entries import built_in
from inckpp.inputs import make_space
from inckpp.experiments.runner import Problem, Race, Runner

def compiled():
    kernels = [each for each in gc.get_objects() if isinstance(each, numba.core.dispatcher.Dispatcher)]
    return {(kernel.__name__, signature) for kernel in kernels for signature in kernel.signatures}

spaces = [make_space(datasets.load(name).data[:600]) for name in ("overlapping", "digits")]
spaces += [make_space(datasets.load("wine").data, metric) for metric in ("manhattan", "cosine", "gower")]
runners = [Runner(Race(Problem(space, 5), (0,)), built_in(name)) for space in spaces for name in ALGORITHMS]
before = compiled()
for one in runners:
    one.run_once()
assert before and compiled() == before, compiled() - before
"""


def ticking(step):
    """A clock that moves by `step` on every third reading."""
    readings = count()
    return lambda: next(readings) // 3 * step


def test_a_clock_that_ticks_like_cpu_time_on_windows_is_not_used():
    assert tick_of(ticking(0.015625)) == 0.015625
    assert choose_clock(ticking(0.015625)).read is time.perf_counter
    fine = ticking(1e-6)
    assert choose_clock(fine).read is fine


def test_garbage_is_not_collected_on_the_clock_and_is_again_afterwards():
    clock = Clock("counting", count().__next__)
    assert clock.time(gc.isenabled) == (False, 1)
    with pytest.raises(ZeroDivisionError):
        clock.time(lambda: 1 / 0)
    assert gc.isenabled()


def test_no_timed_run_compiles_a_kernel():
    done = subprocess.run([sys.executable, "-c", COMPILED_BEFORE_THE_CLOCK], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_every_run_has_one_thread(iris, monkeypatch):
    threads, run = [], registered.run
    monkeypatch.setattr(
        registered, "run", lambda *args, **how: threads.append(how["threads"]) or run(*args, **how)
    )
    comparison = compare(iris, Plan(tuple(ALGORITHMS), repeats=5))
    assert threads == [1] * len(comparison.records)


def test_scoring_and_progress_are_off_the_clock(iris, monkeypatch):
    ticks = count()
    monkeypatch.setattr(runner, "run_clock", lambda: Clock("counting", ticks.__next__))
    monkeypatch.setattr(runner, "class_scores", lambda *_: {"ari": next(ticks)})
    one = Runner(Race(iris, (0,), ticks.__next__), built_in("kpp"))
    one.run_once()
    assert (one.spent, next(ticks)) == (1, 4)


@pytest.fixture
def order(costs, monkeypatch):
    """The algorithms, in the order in which they ran."""
    names, solve = [], Runner.solve
    monkeypatch.setattr(
        Runner, "solve", lambda self, seed: names.append(self.entry.name) or solve(self, seed)
    )
    return names


def test_at_equal_repeats_algorithms_take_turns_and_each_goes_first(iris, order):
    race_equal_repeats(Race(iris, (0,)), [built_in("kpp"), built_in("fkm"), built_in("inckpp")], 3)
    assert order == ["kpp", "fkm", "inckpp", "fkm", "inckpp", "kpp", "inckpp", "kpp", "fkm"]


def test_at_equal_time_rivals_catch_up_after_each_run_of_the_pacer(iris, costs, order):
    costs.update(inckpp=4, kpp=2, fkm=8)
    race_equal_time(Race(iris, (0,)), built_in("inckpp"), [built_in("kpp"), built_in("fkm")], 3)
    assert " ".join(order) == "inckpp kpp kpp fkm inckpp kpp kpp inckpp kpp kpp fkm"


def test_inckm_makes_a_run_of_its_own_for_each_stretch(iris, costs, order):
    costs["inckm"] = 2
    records = race_stretches(Race(iris, (0,)))
    assert order == ["inckm", "inckpp", "inckpp"] * 11
    assert records["stretch"].dropna().tolist() == pytest.approx([1.5 + step / 10 for step in range(11)])


@pytest.mark.parametrize("name", ["inckpp", "pam", "kmeans", "ward"])
def test_a_long_run_can_be_stopped_before_it_ends(name, monkeypatch):
    monkeypatch.setattr(runner, "SECONDS_BETWEEN_PULSES", -1)
    problem = Problem(make_space(np.random.default_rng(0).random((1500, 8))), 10)

    def stop():
        raise KeyboardInterrupt

    one = Runner(Race(problem, (0,), pulse=stop), built_in(name))
    with pytest.raises(KeyboardInterrupt):
        one.run_once()
    assert not one.records


def test_the_time_spent_in_a_pulse_is_not_charged(monkeypatch):
    now = [0.0]

    def pulse():
        now[0] += 1

    monkeypatch.setattr(runner, "SECONDS_BETWEEN_PULSES", -1)
    monkeypatch.setattr(runner, "run_clock", lambda: Clock("scripted", lambda: now[0]))
    problem = Problem(make_space(np.random.default_rng(0).random((1500, 8))), 10)
    one = Runner(Race(problem, (0,), pulse=pulse), built_in("kpp"))
    one.run_once()
    assert now[0] > 0 and one.spent == 0


def test_kmeans_in_pieces_ends_where_one_fit_does(monkeypatch):
    space, calls = make_space(np.random.default_rng(0).random((1500, 8))), []
    whole = kmeans.kmeans(space, 10)
    monkeypatch.setattr(kmeans, "WORK_AT_ONCE", 0)
    pieces = kmeans.kmeans(space, 10, progress=calls.append)
    assert np.array_equal(pieces.labels, whole.labels) and len(calls) >= 9 + whole.n_iter // 3 > 9
