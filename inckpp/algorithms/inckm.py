"""INCKM (Yu et al., 2018): the next medoid is the farthest of the candidates that λ admits."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from inckpp.algorithms.context import Context
from inckpp.algorithms.outcome import Outcome
from inckpp.algorithms.refining import refine
from inckpp.algorithms.seeding import start_at_medoid
from inckpp.engine import Clustering, Space
from inckpp.engine.distances import Flags, Floats
from inckpp.errors import InputError

PAPER_STRETCHES = tuple(tenths / 10 for tenths in range(15, 26))
# The advised range in words, for messages and help texts.
ADVISED_STRETCHES = f"{PAPER_STRETCHES[0]:g} to {PAPER_STRETCHES[-1]:g}"


@dataclass(frozen=True)
class Candidates:
    mask: Flags
    radius: float | None  # With Euclidean distance they are the points in a ball around the mean.


def _spreads(space: Space, progress: Callable[[float], object] | None = None) -> Floats:
    """Σⱼ d(xᵢ, xⱼ)² for each point i, in the kernels' unit."""
    weights = None if space.weights is None else space.kernel_weights
    if space.metric.is_euclidean:
        centred = space.columns - space.columns[:, :1]
        centred -= np.average(centred, axis=1, weights=weights, keepdims=True)
        squares = np.einsum("ij,ij->j", centred, centred)
        return np.asarray(space.size * squares + (squares.sum() if weights is None else squares @ weights))
    sums = np.empty(space.size)
    step = max(16, 2_000_000 // space.size)
    for start in range(0, space.size, step):
        table = space.costs(np.arange(start, min(start + step, space.size))) / space.unit
        sums[start : start + step] = np.einsum(
            "ij,ij->i", table, table if weights is None else table * weights
        )
        if progress:
            progress(start / space.size)
    return sums


def entry_stretches(space: Space, progress: Callable[[float], object] | None = None) -> Floats:
    """The λ from which each point is a candidate."""
    return _ratios(space, _spreads(space, progress))


def _ratios(space: Space, spreads: Floats) -> Floats:
    """σᵢ / σ, where σ² is half the mean of the σᵢ²."""
    mean = np.average(spreads, weights=space.weights)
    return np.sqrt(2 * spreads / mean) if spreads.any() else np.ones(len(spreads))


def candidates(space: Space, stretch: float) -> Candidates:
    spreads, n = _spreads(space), space.size
    radius = None
    if space.metric.is_euclidean:
        mean = np.average(spreads, weights=space.weights)
        radius = math.sqrt(mean / 2 * max(0.0, stretch * stretch - 1) / n) * space.unit
    return Candidates(_ratios(space, spreads) <= stretch, radius)


def _inckm_at(space: Space, k: int, stretch: float, entries: Floats, context: Context) -> Clustering | None:
    """One run. It fails, with None, when every candidate coincides with a medoid."""
    clustering = start_at_medoid(space, context)
    context.record("candidates", clustering, value=stretch)
    is_candidate = entries <= stretch
    while clustering.size < k:
        distances = np.where(is_candidate, clustering.distances, 0.0)
        farthest = int(distances.argmax())
        if distances[farthest] == 0:
            return None
        clustering.add(farthest)
        context.record(
            "farthest", clustering, row=clustering.medoids[-1], value=float(distances[farthest]) * space.unit
        )
        refine(clustering, context.part((clustering.size - 1) / k, clustering.size / k))
    return clustering


def inckm(space: Space, k: int, context: Context) -> Outcome:
    """Run at the given λ, or at each of the paper's and keep the lowest SE."""
    stretches = PAPER_STRETCHES if context.settings.stretch is None else (float(context.settings.stretch),)
    entries = entry_stretches(space, context.part(0.0, 0.1).advance)
    best, best_steps = None, None
    for number, stretch in enumerate(stretches):
        share = context.part(0.1, 1.0).part(number / len(stretches), (number + 1) / len(stretches))
        attempt = replace(share, steps=None if context.steps is None else [])
        clustering = _inckm_at(space, k, stretch, entries, attempt)
        if clustering and (best is None or clustering.se < best.clustering.se):
            best, best_steps = Outcome(clustering, clustering.passes, stretch), attempt.steps
    if best is None:
        enough = entries[space.first_distinct(np.argsort(entries), k)[-1]]
        advice = f"Raise λ to {math.floor(enough * 100 + 1) / 100:g}" if enough > stretches[-1] else "Raise λ"
        raise InputError(
            f"The stretch factor λ = {stretches[-1]:g} leaves too few candidates for {k} clusters: it admits "
            f"{np.count_nonzero(entries <= stretches[-1])} of {space.size} points. "
            f"{advice}, or ask for fewer clusters."
        )
    if context.steps is not None:
        context.steps.extend(best_steps or ())
    return best
