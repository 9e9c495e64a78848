"""How long work reports to whoever waits for it."""

from collections.abc import Callable

# It is called with the fraction done, from 0 to 1, and may raise to stop the work.
Progress = Callable[[float], object]
