"""The exact medoid of a cluster, found by evaluating few members and ruling out the rest."""

import numpy as np

from inckpp.engine.bounds import ROUNDING, add_slopes, centre, curvature_bounds, moment_bounds
from inckpp.engine.compiling import KernelFamily, inlined_kernel, inner_summing_kernel, kernel
from inckpp.engine.distances import (
    CHUNK,
    NO_BLOCK,
    NOTHING,
    Flags,
    Floats,
    Geometry,
    Index,
    Rows,
    distances_to_block,
    gather,
)
from inckpp.engine.formulas import Formula

# Sums that differ by less than this share are a tie. Without it, rounding could keep medoids moving for ever.
TIE = 1e-11


# Trying every pair of points takes well under a millisecond up to this many coordinate differences. Such
# data does without the bounds, and so without the seconds that compiling them takes.
BOUNDS_NEEDED_FROM = 1_000_000


def _bound_sums(
    block: Floats, weights: Floats, origin: int, dense: bool, half_square: bool, lower: Floats
) -> None:
    centred, norms = centre(block, weights, origin)
    if dense:
        curvature_bounds(centred, norms, weights, lower)
    else:
        moment_bounds(centred, norms, weights, half_square, lower)


_BOUNDS = KernelFamily(NO_BLOCK, NOTHING, 0, True, True, NOTHING)
_call_bounds = _BOUNDS.call


def bounds_for(formula: Formula, work_of_all_pairs: int) -> int:
    """The address of the kernel that bounds the members' sums, or 0 where it is of no use."""
    applies = formula.at_least_l2 or formula.half_square
    return _BOUNDS.address(_bound_sums) if applies and work_of_all_pairs >= BOUNDS_NEEDED_FROM else 0


@inner_summing_kernel
def _sum_and_zeros(values: Floats, weights: Floats) -> tuple[float, float]:
    total, zeros = 0.0, 0.0
    for j in range(len(values)):
        total += weights[j] * values[j]
        zeros += weights[j] if values[j] == 0.0 else 0.0
    return total, zeros


@inlined_kernel
def _exact_medoid(
    geometry: Geometry,
    formula: Formula,
    bounds: int,
    members: Rows,
    row_weights: Floats,
    lower: Floats,
    current: int,
    distances: Floats,
    stop: Flags,
) -> int:
    """Return the member with the least sum of distances, and set the members' `distances` to it.

    On a tie `current` stays (-1 if there is none), else the lowest row wins. `members` ascend, and
    `lower` holds any bounds already known on their sums. The search gives up once stop[0] is set.
    """
    count, width = len(members), geometry.points.shape[1]
    block = gather(geometry.points, members)
    use_tangents = formula.is_l2 and width <= 24 and count > 4 * width  # Else they prune little.
    weights, mass = np.ones(count), float(count)
    if len(row_weights):
        mass = 0.0
        for j in range(count):
            weights[j] = row_weights[members[j]]
            mass += weights[j]

    found, best_found, slopes = np.empty(count), np.empty(count), np.empty(width)
    waiting, waiting_count = np.empty(count, np.int64), count
    member: Index = np.int64(0)
    for j in range(count):
        waiting[j] = j
        if members[j] == current:
            member = j
    best, best_sum = member, np.inf

    # Either bound costs about `width` evaluations. Curvature is the tighter where members lie dense.
    dense = formula.at_least_l2 and width >= 2 and count >= 500 and np.log(count) >= 0.9 * width
    by_moments = formula.half_square or (formula.is_l2 and 4 <= width <= count // 2)
    if bounds and lower[0] == 0.0 and (dense or by_moments):
        origin = member if dense and width < 4 and current >= 0 else -1
        _call_bounds(bounds, (block, weights, origin, dense, formula.half_square, lower))

    while member >= 0 and not stop[0]:
        total, twins = 0.0, 0.0
        for c in range(width):
            slopes[c] = 0.0
        for start in range(0, count, CHUNK):
            part, part_weights = found[start : start + CHUNK], weights[start : start + CHUNK]
            distances_to_block(geometry, members[member], block, start, part)
            part_sum, part_twins = _sum_and_zeros(part, part_weights)
            total, twins = total + part_sum, twins + part_twins
            if use_tangents:
                add_slopes(block, member, start, part, part_weights, slopes)
        ties_can_win = members[best] != current
        if total < best_sum * (1.0 - TIE) or (
            ties_can_win and member < best and total <= best_sum * (1.0 + TIE)
        ):
            best, best_sum = member, total
            for j in range(count):
                best_found[j] = found[j]

        last_tie = best if members[best] != current else -1
        lower[member] = np.inf
        tried, member, least, kept = np.uint64(member), -1, np.inf, 0
        for position in range(waiting_count):
            other = np.uint64(waiting[position])
            bound = lower[other]
            if formula.triangle:
                reach = mass * found[other]
                proved = abs(total - reach)
                if use_tangents and bound < best_sum * (1.0 + TIE):
                    tangent = total + twins * found[other]
                    for c in range(width):
                        tangent += slopes[c] * (block[c, other] - block[c, tried])
                    proved = max(proved, tangent)
                bound = max(bound, proved - ROUNDING * (total + reach))
                lower[other] = bound
            waiting[kept] = other
            worthwhile = bound < best_sum * (1.0 + TIE if waiting[position] < last_tie else 1.0 - TIE)
            kept += worthwhile
            if worthwhile & (bound < least):
                member, least = np.int64(other), bound
        waiting_count = kept

    if members[best] != current:
        for j in range(count):
            distances[members[j]] = best_found[j]
    return members[best]


@kernel
def move_medoids(
    geometry: Geometry,
    formula: Formula,
    bounds: int,
    weights: Floats,
    clusters: Rows,
    order: Rows,
    starts: Rows,
    lower: Floats,
    medoids: Rows,
    moved: Flags,
    distances: Floats,
    stop: Flags,
) -> None:
    """Move the medoid of each of `clusters`, whose members are order[starts[c]:starts[c + 1]].

    `bounds` comes from `bounds_for`. `weights` has one for each point, or none.
    """
    for c in clusters:
        members, known = order[starts[c] : starts[c + 1]], lower[starts[c] : starts[c + 1]]
        medoid = _exact_medoid(
            geometry, formula, bounds, members, weights, known, medoids[c], distances, stop
        )
        moved[c] = medoid != medoids[c]
        medoids[c] = medoid
