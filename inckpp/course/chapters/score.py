"""SE, on a dozen points whose distances can be checked by hand."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from inckpp.algorithms import run
from inckpp.course.chapter import Chapter
from inckpp.course.scene import GRID, Scene, assigned, letters
from inckpp.inputs import make_space
from inckpp.wording import listed

# Each lies a whole distance from its cluster's medoid.
POINTS = np.array(
    [(1, 10), (1, 6), (4, 6), (4, 9), (4, 2), (6, 6), (13, 1), (10, 4), (13, 4), (13, 7), (15, 4), (21, 10)],
    float,
)
MOVED_TO, FARTHEST = 10, 11


def _short(value: float) -> str:
    return f"{round(value, 2):g}"


def chapter() -> Chapter:
    space, names = make_space(POINTS), letters(POINTS)
    pairs = list(permutations(range(len(POINTS)), 2))
    distances = {pair: space.assign(pair)[1] for pair in pairs}
    left, right = sorted(run(space, 2).medoids.tolist())
    best = (left, right)
    totals = [lengths.sum() for lengths in distances.values()]

    def caption(pair: tuple[int, int]) -> str:
        terms = " + ".join(map(_short, distances[pair][distances[pair] > 0]))
        se = distances[pair].sum()
        return f"SE = {terms} {'=' if se.is_integer() else '≈'} **{_short(se)}**"

    remarks = {min(totals): ": the lowest possible", max(totals): ": the highest possible"}
    states = [
        assigned(POINTS, space, pair, caption(pair) + remarks.get(distances[pair].sum(), ""))
        for pair in pairs
    ]
    before, after = distances[best], distances[left, MOVED_TO]
    saved = before - after
    savers = listed([names[row] for row in np.flatnonzero(saved > 0)])
    old, new, far = names[right], names[MOVED_TO], names[FARTHEST]
    description = f"{len(POINTS)} points on squared paper, each with a line to the nearer of two medoids"
    asked = replace(assigned(POINTS, space, best, caption(best)), arrows=[POINTS[[right, MOVED_TO]].tolist()])
    return Chapter(
        title="The objective: total distance",
        idea="Pick k medoids ◆ and join each point to the nearest. Add up the lengths of those lines, and "
        "you have **SE**, the *sum of errors*. Lower is better, and every algorithm in this lesson is a "
        "way to hunt for the medoids with the lowest SE.\n\n"
        "k-means adds up *squared* distances. SE does not square them. Point at any dot to check its line.",
        question=f"{far} is a long way from its medoid, {old}. Making {new} the medoid instead would "
        "shorten that line. What would SE do?",
        options=("Fall", "Stay the same", "Rise"),
        right=1 + int(np.sign(after.sum() - before.sum())),
        answer=f"SE goes from **{_short(before.sum())}** to **{_short(after.sum())}**. {savers} save "
        f"{_short(saved[saved > 0].sum())} in all, but {np.sum(saved < 0)} other lines grow by "
        f"{_short(-saved[saved < 0].sum())}. The "
        f"sum of *squares* goes from {_short(np.sum(before**2))} to {_short(np.sum(after**2))}, so k-means' "
        "score likes this move. Squaring is what gives one far point so much say.",
        still=Scene(description, [asked], grid=GRID, names=names, lengths=True),
        invitation="Drag either medoid to another point. How low can you get SE? And how high?",
        live=Scene(description, states, pairs.index((left, MOVED_TO)), GRID, names, lengths=True),
    )
