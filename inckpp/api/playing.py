"""`play`: the app's player, for a notebook or a file."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, Unpack

from inckpp.algorithms import Method, Result, Settings
from inckpp.analysis.projection import project
from inckpp.api.options import TableOptions, lists_options
from inckpp.api.sources import Source, dataset_named, prepared_from
from inckpp.datasets.catalogue import CATALOGUE
from inckpp.errors import InputError
from inckpp.exports.notebook import iframe
from inckpp.writing import write_whole

NOTEBOOK_HEIGHT = 680  # pixels


@dataclass(frozen=True)
class Player:
    """Recorded runs that play in a browser, offline. It shows itself in a notebook."""

    title: str
    _page: str = field(repr=False)

    def to_html(self, path: str | os.PathLike[str]) -> None:
        """Write the player: one file that opens offline.

        Parameters
        ----------
        path : str or path
            The file to write, such as "run.html".
        """
        write_whole(Path(path), self._page.encode())

    def _repr_html_(self) -> str:
        return iframe(self._page, self.title, NOTEBOOK_HEIGHT)


@lists_options(TableOptions)
def play(
    source: Source,
    k: int,
    algorithm: str | Sequence[str] = "inckpp",
    *,
    seed: int = 0,
    stretch: float | None = None,
    init: Sequence[int | str] | Literal["random"] | None = None,
    **options: Unpack[TableOptions],
) -> Player:
    """Step through a run of an algorithm, or through two in lockstep.

    Parameters
    ----------
    source : path, bytes, DataFrame, array, table or a data set's name
    k : int
        The number of clusters, at most 200.
    algorithm : str, or two of them
        Any that `KMedoids` takes, or "kmeans" as a reference.
    seed : int
        Fixes the random draws.
    stretch : float, optional
        The λ at which INCKM's slider starts. By default the best of those that its authors advise.
    init : list or "random", optional
        The k points to start from, by their names or by their positions in the table from 0. "random" draws
        them uniformly. "pam", "fkm", "kmeans" and "inckpp_swap" take it, and two of them get the same start.
    **options

    Returns
    -------
    Player
        It shows itself in a notebook, and `to_html` writes it as one file.

    Examples
    --------
    >>> import inckpp
    >>> inckpp.play("far_outliers", 3, ["fkm", "pam"], init=[0, 1, 2]).title
    'FKM vs PAM on Outliers that break k-means'
    """
    from inckpp.player.animation import animate_methods, stretch_of, work_ahead
    from inckpp.player.export import standalone_page
    from inckpp.player.recording import record
    from inckpp.player.starts import methods_from, starting_rows
    from inckpp.player.stretches import can_work_ahead

    names: list[Any] = list(algorithm) if isinstance(algorithm, list | tuple) else [algorithm]
    if not 1 <= len(names) <= 2:
        raise InputError(f"The player shows one algorithm or two, not {len(names)}.")
    data = prepared_from(source, **options)
    settings = Settings(stretch=stretch)
    settings.check(data.space, k)
    if "inckm" in names:  # This finds the best λ, or says why the given one will not do.
        result = record(data.space, k, Method("inckm", settings=settings)).result
        settings = replace(settings, stretch=result.stretch if isinstance(result, Result) else None)
    methods = methods_from(names, seed, settings.stretch, starting_rows(data, init))
    projection, stretch, k = project(data), stretch_of(*methods), int(k)
    ahead = work_ahead(data, projection, k, stretch) if stretch and can_work_ahead(data, k) else None
    animation = animate_methods(data, projection, k, methods, ahead)
    entry = CATALOGUE.get(dataset_named(source) or "")
    title, credit = (entry.title, entry.credit) if entry else (data.table.name, "")
    page = standalone_page(animation, title, credit, stretch)
    return Player(f"{animation.title} on {title}", page)
