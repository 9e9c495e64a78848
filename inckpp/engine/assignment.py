"""Kernels that keep each point with its nearest medoid. A tie goes to the lowest label."""

import numpy as np

from inckpp.engine.compiling import kernel, summing_kernel
from inckpp.engine.distances import CHUNK, Flags, Floats, Geometry, Rows, distances_to_block, gather


@kernel
def claim(
    geometry: Geometry,
    block: Floats,
    start: int,
    medoids: Rows,
    first_label: int,
    labels: Rows,
    distances: Floats,
    changed: Flags,
) -> None:
    """Give new `medoids` the points that are nearer to them, among the block's points from `start` on."""
    buffer, before = np.empty(CHUNK), np.empty(CHUNK, np.int64)
    for offset in range(0, len(labels), CHUNK):
        label, nearest = labels[offset : offset + CHUNK], distances[offset : offset + CHUNK]
        found = buffer[: len(label)]
        for j in range(len(label)):
            before[j] = label[j]
        for m in range(len(medoids)):
            distances_to_block(geometry, medoids[m], block, start + offset, found)
            for j in range(len(label)):
                nearer = found[j] < nearest[j]
                label[j] = first_label + m if nearer else label[j]
                nearest[j] = found[j] if nearer else nearest[j]
        for j in range(len(label)):
            if label[j] != before[j]:
                changed[before[j]] = True


@kernel
def group(labels: Rows, order: Rows, starts: Rows) -> None:
    """Sort the rows by label, so that cluster c is order[starts[c]:starts[c + 1]], ascending."""
    next_free = np.zeros(len(starts), np.int64)
    for row in range(len(labels)):
        next_free[np.uint64(labels[row])] += 1
    total = 0
    for c in range(len(starts)):
        starts[c] = total
        total += next_free[c]
        next_free[c] = starts[c]
    for row in range(len(labels)):
        label = np.uint64(labels[row])
        order[np.uint64(next_free[label])] = row
        next_free[label] += 1


@kernel
def reassign(
    geometry: Geometry,
    safe_share: float,
    clusters: Rows,
    order: Rows,
    starts: Rows,
    medoids: Rows,
    moved: Flags,
    labels: Rows,
    distances: Floats,
    changed: Flags,
) -> None:
    """After medoids moved, find the nearest one again for the members of `clusters`."""
    by_moved, moved_medoids, moved_count = np.empty_like(medoids), np.empty_like(medoids), 0
    for c in range(len(medoids)):
        if moved[c]:
            by_moved[moved_count] = c
            moved_count += 1
    still = moved_count
    for c in range(len(medoids)):
        if not moved[c]:
            by_moved[still] = c
            still += 1
    for position in range(len(medoids)):
        moved_medoids[position] = medoids[by_moved[position]]
    medoid_block = gather(geometry.points, moved_medoids)
    gap_buffer, at_risk, buffer = np.empty(len(medoids)), np.empty(CHUNK, np.int64), np.empty(CHUNK)
    nearest, label = np.empty(CHUNK), np.empty(CHUNK, np.int64)

    for c in clusters:
        # A cluster whose medoid stayed can lose members only to a medoid that moved.
        gaps = gap_buffer[: len(medoids) if moved[c] else moved_count]
        distances_to_block(geometry, medoids[c], medoid_block, 0, gaps)
        safe = np.inf
        for position in range(len(gaps)):
            gaps[position] = np.inf if by_moved[position] == c else gaps[position] * safe_share
            safe = min(safe, gaps[position])
        for first in range(starts[c], starts[c + 1], CHUNK):
            count, farthest = 0, 0.0
            for row in order[first : min(first + CHUNK, starts[c + 1])]:
                at_risk[count], nearest[count], label[count] = row, distances[row], c
                farthest = max(farthest, distances[row])
                count += (distances[row] >= safe) & (row != medoids[c])
            if count == 0:
                continue
            block, found = gather(geometry.points, at_risk[:count]), buffer[:count]
            for position in range(len(gaps)):
                if gaps[position] > farthest:
                    continue
                rival = by_moved[position]
                distances_to_block(geometry, medoids[rival], block, 0, found)
                for j in range(count):
                    wins = (found[j] < nearest[j]) | ((found[j] == nearest[j]) & (rival < label[j]))
                    label[j] = rival if wins else label[j]
                    nearest[j] = found[j] if wins else nearest[j]
            for j in range(count):
                if label[j] != c:
                    labels[at_risk[j]], distances[at_risk[j]] = label[j], nearest[j]
                    changed[c] = changed[label[j]] = True


@summing_kernel
def pick_by_square(distances: Floats, uniform: float) -> tuple[int, float]:
    """The row that a uniform number picks by distance², and its probability. -1 if all are 0."""
    total = 0.0
    for j in range(len(distances)):
        total += distances[j] * distances[j]
    remaining, row = uniform * total, -1
    for j in range(len(distances)):
        weight = distances[j] * distances[j]
        if weight > 0.0:
            row = j
            remaining -= weight
            if remaining < 0.0:
                break
    return row, distances[row] * distances[row] / total
