"""PAM's swaps, from a place where refining is stuck: one that is taken and one that is refused."""

from dataclasses import replace

import numpy as np

from inckpp.algorithms import ALGORITHMS, Settings, run
from inckpp.algorithms.textbook.swap_costs import swap_costs
from inckpp.course.chapter import Chapter
from inckpp.course.guide import PAM
from inckpp.course.scene import GRID, Scene, State, assigned, letters
from inckpp.inputs import make_space
from inckpp.wording import listed

POINTS = np.array(
    [
        *[(3, 9), (5, 8), (5, 5), (3, 4), (1, 3)],
        *[(15, 9), (16, 11), (18, 10), (21, 11), (15, 1), (18, 2), (21, 1)],
    ],
    float,
)
START = (0, 3, 7)  # two medoids in the left group, and one for both groups on the right


def chapter() -> Chapter:
    space, names, k = make_space(POINTS), letters(POINTS), len(START)
    stuck = run(space, k, "fkm", settings=Settings(init=START))
    medoids = stuck.medoids.tolist()
    costs = swap_costs(space, medoids)
    swaps = [(label, row) for label in range(k) for row in range(len(POINTS)) if row not in medoids]

    def named(label: int, row: int) -> str:
        return f"{names[medoids[label]]} → {names[row]}"

    def swapped(label: int, row: int) -> list[int]:
        return [*medoids[:label], row, *medoids[label + 1 :]]

    def account(label: int, row: int) -> str:
        changes = space.assign(swapped(label, row))[1] - stuck.distances
        saved, paid, cost = abs(changes[changes < 0].sum()), changes[changes > 0].sum(), costs[label, row]
        signed = f"{cost:+.2f}".replace("-", "−")
        lines = f"shortens lines by {saved:.2f} and lengthens others by {paid:.2f}"
        return f"**{named(label, row)}** {lines}: a cost of **{signed}**"

    def state(label: int, row: int) -> State:
        fate = "It would help." if costs[label, row] < 0 else "PAM refuses it."
        if (label, row) == taken:
            fate = "It is the best of all, so PAM takes it."
        caption = f"{account(label, row)}. {fate}"
        arrows = [POINTS[[medoids[label], row]].tolist()]
        return replace(assigned(POINTS, space, swapped(label, row), caption), arrows=arrows)

    taken = min(swaps, key=lambda swap: costs[swap])
    refused = (k - 1, taken[1])  # the lone medoid, to the same point
    asked = (refused, taken)
    start = assigned(POINTS, space, medoids, f"Refining is stuck here, at SE **{stuck.se:.2f}**.")
    description = (
        f"{len(POINTS)} points in three groups. Two medoids share one group, and the third serves two"
    )
    arrows = [POINTS[[medoids[label], row]].tolist() for label, row in asked]
    return Chapter(
        title="Swaps and PAM",
        idea="A **swap** frees a stuck run: one medoid gives up its job to *any* other point, however far "
        "away. A swap's *cost* is the change in SE.\n\n"
        f"**PAM** ({ALGORITHMS['pam'].spelled_out}) is the textbook's algorithm. It starts by adding the "
        f"point that lowers SE most, k times. Then it works out the cost of every swap ({len(swaps)} here), "
        "takes the best, and repeats until none helps.",
        question=f"The group around {names[taken[1]]} has no medoid. Which swap along an arrow lowers SE?",
        options=("Neither", *(named(*swap) for swap in asked), "Both"),
        right=int(costs[refused] < 0) + 2 * int(costs[taken] < 0),
        answer=f"{account(*taken)}, so PAM takes it. {account(*refused)}, so PAM refuses it. From its own "
        f"start, PAM ends at SE **{run(space, k, 'pam').se:.2f}**.\n\n"
        "Trying every swap is slow on large data. For your own, inckpp runs INCKPP and then a quicker "
        "search for swaps.",
        still=Scene(description, [replace(start, arrows=arrows)], grid=GRID, names=names),
        invitation="Drag any medoid to see what that swap costs. Each swap starts afresh from the stuck "
        f"medoids, {listed([names[row] for row in medoids])}, so the last one is undone.",
        live=Scene(
            description,
            [start, *(state(*swap) for swap in swaps)],
            1 + swaps.index(taken),
            GRID,
            names,
            one_at_a_time=True,
        ),
        see_also=[PAM],
    )
