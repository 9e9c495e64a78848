"""k-medoids clustering with careful, incremental seeding. Names outside `__all__` are internal."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.2.0"

# Each name is imported from its module at first use, since numba, pandas and scikit-learn take seconds.
_MODULES = {
    "ClusterResult": "api.results",
    "ComparisonResult": "api.comparison_result",
    "Doubt": "preparation.doubts",
    "Model": "api.models",
    "Player": "api.playing",
    "Preparer": "api.preparer",
    "Table": "reading",
    "Worksheet": "api.worksheets",
    "InputError": "errors",
    "KMedoids": "estimator",
    "cluster": "api.clustering",
    "compare": "api.comparing",
    "datasets": "datasets",
    "load": "api.models",
    "lower_bound": "bounding",
    "play": "api.playing",
    "read_table": "api.sources",
    "trace": "tracing",
    "worksheet": "api.worksheets",
}
__all__ = list(_MODULES)

if TYPE_CHECKING:  # the same, for editors and type checkers
    from inckpp import datasets as datasets
    from inckpp.api.clustering import cluster as cluster
    from inckpp.api.comparing import compare as compare
    from inckpp.api.comparison_result import ComparisonResult as ComparisonResult
    from inckpp.api.models import Model as Model
    from inckpp.api.models import load as load
    from inckpp.api.playing import Player as Player
    from inckpp.api.playing import play as play
    from inckpp.api.preparer import Preparer as Preparer
    from inckpp.api.results import ClusterResult as ClusterResult
    from inckpp.api.sources import read_table as read_table
    from inckpp.api.worksheets import Worksheet as Worksheet
    from inckpp.api.worksheets import worksheet as worksheet
    from inckpp.bounding import lower_bound as lower_bound
    from inckpp.errors import InputError as InputError
    from inckpp.estimator import KMedoids as KMedoids
    from inckpp.preparation.doubts import Doubt as Doubt
    from inckpp.reading import Table as Table
    from inckpp.tracing import trace as trace
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = import_module(f"{__name__}.{_MODULES[name]}")
        globals()[name] = module if name == _MODULES[name] else getattr(module, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
