"""k-medoids clustering with careful, incremental seeding. Names outside `__all__` are internal."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.1.0"

# Each name is imported from its module at first use, since numba, pandas and scikit-learn take seconds.
_MODULES = {
    "InputError": "errors",
    "KMedoids": "estimator",
    "cluster": "api.clustering",
    "compare": "api.comparing",
    "datasets": "datasets",
    "lower_bound": "bounding",
    "play": "api.playing",
    "read_table": "reading",
    "trace": "tracing",
    "worksheet": "api.worksheets",
}
__all__ = list(_MODULES)

if TYPE_CHECKING:  # the same, for editors and type checkers
    from inckpp import datasets as datasets
    from inckpp.api.clustering import cluster as cluster
    from inckpp.api.comparing import compare as compare
    from inckpp.api.playing import play as play
    from inckpp.api.worksheets import worksheet as worksheet
    from inckpp.bounding import lower_bound as lower_bound
    from inckpp.errors import InputError as InputError
    from inckpp.estimator import KMedoids as KMedoids
    from inckpp.reading import read_table as read_table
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
