import numpy as np
import pytest

from inckpp import datasets
from inckpp.experiments import runner
from inckpp.experiments.clock import Clock
from inckpp.experiments.runner import Problem, Runner
from inckpp.inputs import make_space


@pytest.fixture(scope="session")
def iris():
    flowers = datasets.load("iris")
    return Problem(make_space(flowers.data), 3, np.unique(flowers.classes, return_inverse=True)[1])


@pytest.fixture
def costs(monkeypatch):
    """The seconds that a run of each algorithm takes, 1 unless set. The runs are real; the clock is not."""
    seconds, now, solve = {}, [0.0], Runner.solve

    def solve_and_charge(one, seed):
        now[0] += seconds.get(one.entry.name, 1.0)
        return solve(one, seed)

    monkeypatch.setattr(Runner, "solve", solve_and_charge)
    monkeypatch.setattr(runner, "run_clock", lambda: Clock("scripted", lambda: now[0]))
    return seconds
