"""One run of each algorithm, side by side."""

from inckpp.algorithms import Method, Settings
from inckpp.preparation import Prepared
from inckpp.ui import player


def show_duel(data: Prepared, k: int, stretch: float, seed: int) -> None:
    inckm, inckpp = Method("inckm", settings=Settings(stretch=stretch)), Method("inckpp", seed)
    player.play(data, k, inckm, inckpp, key="versus", at_end=True, compact=True)
    # The player says only that there are too few candidates. This error says which λ would do.
    player.recorded_run(data, k, inckm)
