import subprocess
import sys

SCRIPT = """
import numpy as np, inckpp, inckpp.engine, inckpp.algorithms, inckpp.inputs
from numba.core.dispatcher import Dispatcher
from inckpp.engine.compiling import KernelFamily
import gc

def versions():
    things = gc.get_objects()
    by_address = sum(len(one._compiled) for one in things if type(one) is KernelFamily)
    return by_address + sum(len(one.overloads) for one in things if type(one).__mro__[1:2] == (Dispatcher,))

inckpp.engine.warm_up()
before = versions()
X = np.random.default_rng(0).uniform(-20, 60, (1200, 30)).clip(0)
for metric in inckpp.engine.METRICS:
    data = inckpp.inputs.make_space(X).distances(range(1200)) if metric == "precomputed" else X
    data = X[:, :2] if metric == "haversine" else data
    for algorithm in inckpp.algorithms.ALGORITHMS:
        inckpp.KMedoids(3, algorithm=algorithm, metric=metric, random_state=0).fit(data).predict(data)
inckpp.KMedoids(40, random_state=0).fit(X, sample_weight=1 + X[:, 0])
print(before, versions())
"""


def test_nothing_is_left_to_compile_after_warming_up():
    before, after = map(int, subprocess.check_output([sys.executable, "-c", SCRIPT]).split())
    assert before == after > 10
