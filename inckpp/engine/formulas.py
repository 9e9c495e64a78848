"""The compiled distance formulas, and what is proved of each. What one does not declare is not used."""

from typing import NamedTuple

# The branches of the distance kernels.
LOOKUP, L2, L1, HALF_SQUARE, ARC, MEAN_GAP, GAPS_OVER_SUM, GAPS_OVER_UNION = range(8)


class Formula(NamedTuple):
    """docs/algorithms.md has the bounds that these properties allow."""

    branch: int
    triangle: bool = False  # It obeys the triangle inequality.
    is_l2: bool = False  # It is the straight line between the points.
    at_least_l2: bool = False  # It is never shorter than that line.
    half_square: bool = False  # It is half that line's square.
    by_column: bool = False  # It adds up the columns' gaps.
    averages: bool = False  # It is their mean, with each at most 1, and takes blanks.
    homogeneous: bool = False  # Doubling the points doubles it.
    in_float32: bool = False  # `fill_tile` has a single-precision loop for it.
    # Its cost in coordinate differences: once for a pair (the root, the storing), and for each column.
    pair_cost: int = 8
    column_cost: int = 1

    @property
    def safe_share(self) -> float:
        """A rival at distance s from a medoid cannot take a member nearer to it than this share of s."""
        # A little under a half, or under its square, to allow for rounding.
        return 0.4999 if self.triangle else 0.2499 if self.half_square else 0.0


FROM_MATRIX = Formula(LOOKUP)
STRAIGHT_LINE = Formula(L2, triangle=True, is_l2=True, at_least_l2=True, homogeneous=True, in_float32=True)
CITY_BLOCK = Formula(L1, triangle=True, by_column=True, homogeneous=True, in_float32=True)
HALF_SQUARED_CHORD = Formula(HALF_SQUARE, half_square=True, in_float32=True)
GREAT_CIRCLE = Formula(ARC, triangle=True, at_least_l2=True, pair_cost=40)
MEAN_OF_GAPS = Formula(MEAN_GAP, by_column=True, averages=True, in_float32=True, column_cost=3)
SHARE_OF_SUM = Formula(GAPS_OVER_SUM, column_cost=2)  # Σ|x − y| / Σ|x + y|
SHARE_OF_UNION = Formula(GAPS_OVER_UNION, triangle=True, column_cost=2)  # Σ|x − y| / Σ max(x, y)
