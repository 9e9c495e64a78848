"""Every data set by its name."""

import difflib

from inckpp.datasets.built_in import BUILT_IN
from inckpp.datasets.dataset import Dataset
from inckpp.datasets.download import fetch
from inckpp.datasets.published import DOWNLOADS, PAPER_NAMES
from inckpp.errors import InputError

__all__ = ["BUILT_IN", "CATALOGUE", "DOWNLOADS", "PAPER_NAMES", "load", "names"]

CATALOGUE = BUILT_IN | DOWNLOADS


def names() -> list[str]:
    """The names that `load` takes: the built-in sets first, then those that are downloaded."""
    return list(CATALOGUE)


def load(name: str) -> Dataset:
    """Load a data set, unscaled.

    Parameters
    ----------
    name : str
        One of `names()`.

    Returns
    -------
    Dataset

    Raises
    ------
    DownloadError
        If the set must be downloaded, and that fails.

    Examples
    --------
    >>> load("iris").data.shape
    (150, 4)
    """
    if not isinstance(name, str) or name not in CATALOGUE:
        close = difflib.get_close_matches(str(name).lower(), CATALOGUE, n=1)
        advice = f"Did you mean {close[0]}?" if close else f"Choose from {', '.join(CATALOGUE)}."
        raise InputError(f"There is no data set named {name!r}. {advice}")
    entry = CATALOGUE[name]
    contents = entry.read(*fetch(name)) if entry.files else entry.read()
    return Dataset(name, entry.title, entry.description, entry.credit, entry.k, *contents)
