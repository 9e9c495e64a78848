"""What takes part in a comparison: our algorithms, k-means and Ward's method, and the user's own."""

from inckpp.algorithms import Settings
from inckpp.algorithms.registry import WITH_KMEANS, by_group
from inckpp.errors import InputError
from inckpp.experiments.entries.entry import Entry, Solution
from inckpp.experiments.entries.own import ClustererEntry, SeedingEntry
from inckpp.experiments.entries.registered import KMeansEntry, MedoidsEntry
from inckpp.experiments.entries.ward import WardEntry

__all__ = ["Entry", "Solution", "built_in", "built_in_names", "entry_for"]

REFERENCES = {"kmeans": KMeansEntry("kmeans", "k-means"), "ward": WardEntry("ward", "Ward")}


def built_in_names() -> list[str]:
    return list(dict.fromkeys([*REFERENCES, *by_group(WITH_KMEANS)]))


def built_in(name: str, stretch: float | None = None, sample_percent: float = 10) -> Entry:
    if name in REFERENCES:
        return REFERENCES[name]
    if name not in WITH_KMEANS:
        raise InputError(f"There is no algorithm {name!r}. Choose from: {', '.join(built_in_names())}.")
    algorithm = WITH_KMEANS[name]
    settings = Settings(stretch=stretch if algorithm.uses_stretch else None, sample_percent=sample_percent)
    return MedoidsEntry(name, algorithm.title, name, settings)


def entry_for(name: str, given: object, stretch: float | None, sample_percent: float) -> Entry:
    """What the user gave under that name: an algorithm's name, a clusterer or a seeding function."""
    if isinstance(given, str):
        entry = built_in(given, stretch, sample_percent)
        return entry if name == given else entry.named(name)
    if isinstance(given, type):
        raise InputError(f"{name} is a class. Give an instance of it, as in {given.__name__}().")
    if hasattr(given, "fit_predict") or hasattr(given, "fit"):
        return ClustererEntry(name, name, given)
    if callable(given):
        return SeedingEntry(name, name, given)
    raise InputError(
        f"{name} must be the name of an algorithm, a scikit-learn clusterer or a seeding function, "
        f"not {given!r}."
    )
