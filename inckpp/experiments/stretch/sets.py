"""The λ sweep on the paper's four imbalanced sets, or on their stand-ins."""

from collections.abc import Sequence

from inckpp import datasets
from inckpp.analysis.recovery import real_classes
from inckpp.datasets.generated import IMBALANCE_SUBSETS
from inckpp.experiments.stretch.sweep import SEEDS, STRETCHES, StretchSweep, Truth, sweep
from inckpp.preparation import Prepared, default_choices, prepare
from inckpp.progress import Progress

ORIGINALS = tuple(IMBALANCE_SUBSETS)
STAND_INS = tuple(f"{name}_like" for name in ORIGINALS)


def truth_of(data: Prepared) -> Truth | None:
    wanted = real_classes(data.class_names)
    return Truth(data.classes, wanted) if data.classes is not None and len(wanted) > 1 else None


def sweep_sets(
    names: Sequence[str],
    stretches: Sequence[float] = STRETCHES,
    seeds: range = range(SEEDS),
    progress: Progress = lambda _: None,
) -> dict[str, StretchSweep]:
    sweeps: dict[str, StretchSweep] = {}

    def report(fraction: float) -> None:
        progress((len(sweeps) + fraction) / len(names))

    for name in names:
        dataset = datasets.load(name)
        table = dataset.table()
        data = prepare(table, default_choices(table))
        sweeps[name] = sweep(data.space, dataset.k, truth_of(data), stretches, seeds, report)
    return sweeps
