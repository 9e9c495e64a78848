"""Swap descent on a table of distances from weighted points to candidates.

It keeps the cost of every swap of a medoid for a candidate. A sweep offers each medoid its best one, and then
updates the costs only for the points whose two nearest medoids changed.

A table is shaped (tiles, points, 64): tile t holds candidates 64t to 64t + 63. The number of points is a
multiple of 64 too, with weight 0 for those that pad it.
"""

import numpy as np

from inckpp.engine.compiling import inlined_kernel, inner_kernel, kernel
from inckpp.engine.distances import Flags, Index, Rows
from inckpp.engine.swap.float32 import Floats32
from inckpp.engine.swap.simd import LANES, greater, if_less, lane_min, lane_sum, lesser, load, splat, store

# A swap must gain this share of the total, which is a little above single precision's rounding.
LEAST_GAIN = 2e-7
# What is known of each point: its weight, its distances to the two nearest medoids, and the nearest one.
WEIGHT, FIRST, SECOND, LABEL = range(4)


@inner_kernel
def _tally(table: Floats32, state: Floats32, points: Rows, sign: float, costs: Floats32) -> None:
    """Add the part that `points` have in the costs, or with sign -1 take it out.

    costs[t, slot] is what losing that medoid costs once a candidate is in, and costs[t, k] what the
    candidate saves.
    """
    count, k = table.shape[1], costs.shape[1] - 1
    # Against a constant 0, LLVM turns each minimum and maximum into two instructions.
    zero = splat(abs(sign) - 1.0)
    for t in range(len(table)):
        saved = zero
        for position in range(len(points)):
            i = np.uint64(points[position])
            weight = splat(np.float32(sign) * state[WEIGHT, i])
            gap = load(table, t * count + points[position]) - splat(state[FIRST, i])
            saved = saved - weight * lesser(gap, zero)
            lost = greater(lesser(gap, splat(state[SECOND, i] - state[FIRST, i])), zero)
            at = t * (k + 1) + np.int64(state[LABEL, i])
            store(costs, at, load(costs, at) + weight * lost)
        store(costs, t * (k + 1) + k, load(costs, t * (k + 1) + k) + saved)


@inlined_kernel
def _best_offers(costs: Floats32, changes: Floats32, offers: Rows) -> None:
    """For each medoid, the candidate that would best replace it, and the change to the total."""
    k = len(offers)
    for slot in range(k):
        changes[slot], offers[slot] = 0.0, 0
    for t in range(len(costs)):
        saved = load(costs, t * (k + 1) + k)
        for slot in range(k):
            change = lane_min(load(costs, t * (k + 1) + slot) - saved)
            if change < changes[slot]:
                changes[slot], offers[slot] = change, t * LANES
    for slot in range(k):
        t = offers[slot] // LANES
        for lane in range(LANES):
            if costs[t, slot, lane] - costs[t, k, lane] == changes[slot]:
                offers[slot] = t * LANES + lane


@inlined_kernel
def _real_change(state: Floats32, column: Floats32, slot: Index) -> float:
    """The change to the total if the medoid in `slot` gave way to the candidate at distances `column`."""
    blocks, change = len(column) // LANES, splat(0.0)
    for block in range(blocks):
        first, offset = load(state, FIRST * blocks + block), load(state, LABEL * blocks + block) - splat(slot)
        left = if_less(offset * offset, splat(0.5), load(state, SECOND * blocks + block), first)
        change = change + load(state, WEIGHT * blocks + block) * (lesser(left, load(column, block)) - first)
    return lane_sum(change)


@inner_kernel
def _replace(held: Floats32, state: Floats32, column: Floats32, slot: Index, rank: bool | np.bool_) -> None:
    """Put a medoid's distances in `slot`. With `rank`, find the two nearest again where they may differ."""
    blocks, k = held.shape[0], held.shape[1]
    for block in range(blocks):
        nearer = lesser(load(column, block), load(held, block * k + slot))
        store(held, block * k + slot, load(column, block))
        if not rank or lane_min(nearer - load(state, SECOND * blocks + block)) > 0:
            continue
        first, second, label = splat(np.inf), splat(np.inf), splat(0.0)
        for other in range(k):
            distance = load(held, block * k + other)
            label = if_less(distance, first, splat(other), label)
            second = lesser(second, greater(first, distance))
            first = lesser(first, distance)
        store(state, FIRST * blocks + block, first)
        store(state, SECOND * blocks + block, second)
        store(state, LABEL * blocks + block, label)


@inner_kernel
def _read_column(table: Floats32, candidate: int, column: Floats32) -> None:
    t, lane = np.uint64(candidate // LANES), np.uint64(candidate % LANES)
    for i in range(len(column)):
        column[i] = table[t, i, lane]


@kernel
def descend(
    table: Floats32, weights: Floats32, medoids: Rows, costs: Floats32, sweeps: int, stop: Flags
) -> float:
    """Improve `medoids`, two or more positions among the candidates, in place. Return the weighted total."""
    count, k = table.shape[1], len(medoids)
    blocks = count // LANES
    held = np.empty((blocks, k, LANES), np.float32)  # Each point's distance to each medoid.
    state, tallied = np.empty((4, count), np.float32), np.empty((4, count), np.float32)
    column, changes = np.empty(count, np.float32), np.empty(k, np.float32)
    touched, offers = np.empty(count, np.int64), np.empty(k, np.int64)
    for block in range(blocks):
        store(state, WEIGHT * blocks + block, load(weights, block))
        store(state, SECOND * blocks + block, splat(np.inf))
    for place in range(k):
        _read_column(table, medoids[place], column)
        _replace(held, state, column, place, place == k - 1)

    touches = count
    while True:
        if 2 * touches > count:
            for at in range(len(costs) * (k + 1)):
                store(costs, at, splat(0.0))
            touches = count
            for i in range(count):
                touched[i] = i
        else:
            _tally(table, tallied, touched[:touches], -1.0, costs)
        _tally(table, state, touched[:touches], 1.0, costs)
        for at in range(4 * blocks):
            store(tallied, at, load(state, at))
        total = 0.0
        for block in range(blocks):
            total += lane_sum(load(weights, block) * load(state, FIRST * blocks + block))
        if sweeps == 0 or stop[0]:
            return total
        sweeps -= 1

        _best_offers(costs, changes, offers)
        swaps = 0
        while True:
            slot = np.int64(0)
            for other in range(k):
                slot = np.int64(other) if changes[other] < changes[slot] else slot
            promised, candidate = changes[slot], offers[slot]
            if promised >= -LEAST_GAIN * total:
                break
            for other in range(k):
                changes[other] = 0.0 if offers[other] == candidate else changes[other]
            # Earlier swaps of this sweep may have taken the gain, and costs drift with rounding.
            _read_column(table, candidate, column)
            if _real_change(state, column, slot) < promised / 2:
                _replace(held, state, column, slot, np.bool_(True))
                medoids[slot] = candidate
                swaps += 1
        if swaps == 0:
            return total
        touches = 0
        for i in range(count):
            touched[np.uint64(touches)] = i
            touches += (
                (state[FIRST, i] != tallied[FIRST, i])
                | (state[SECOND, i] != tallied[SECOND, i])
                | (state[LABEL, i] != tallied[LABEL, i])
            )


@kernel
def find_runners_up(costs: Floats32, kept: Rows) -> None:
    """Fill each row of `kept` with the candidates that would replace that medoid most cheaply."""
    k, last = kept.shape[0], kept.shape[1] - 1
    lowest = np.empty(last + 1, np.float32)
    for slot in range(k):
        for place in range(last + 1):
            lowest[place], kept[slot, place] = np.inf, 0
        for t in range(len(costs)):
            if lane_min(load(costs, t * (k + 1) + slot) - load(costs, t * (k + 1) + k)) >= lowest[last]:
                continue
            for lane in range(LANES):
                change, place = costs[t, slot, lane] - costs[t, k, lane], last
                if change < lowest[last]:
                    while place > 0 and change < lowest[place - 1]:
                        lowest[place], kept[slot, place] = lowest[place - 1], kept[slot, place - 1]
                        place -= 1
                    lowest[place], kept[slot, place] = change, t * LANES + lane
