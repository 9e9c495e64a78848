"""From a user's `random_state` to the seeds of runs."""

from collections.abc import Iterator

import numpy as np

from inckpp.algorithms.settings import check_count

RandomState = int | np.random.Generator | np.random.RandomState | None


def seeds_from(random_state: RandomState, count: int) -> Iterator[int]:
    """`count` seeds. The first is `random_state` if that is a number, so more runs include the first one."""
    if random_state is None or isinstance(random_state, np.random.Generator):
        first = int(np.random.default_rng(random_state).integers(2**63))
    elif isinstance(random_state, np.random.RandomState):
        first = int(random_state.randint(2**31 - 1))
    else:
        check_count("random_state", random_state, least=0)
        first = int(random_state)
    yield first
    for number in range(1, count):
        yield int(np.random.SeedSequence(first, spawn_key=[number]).generate_state(1, np.uint64)[0])
