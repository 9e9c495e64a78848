"""How much work each stage of the swap search does. It follows n, d, k and how well the clusters separate.

The sizes were found by trial, on the sets that docs/performance.md names. Each comment says what a size
buys: raising one mostly costs time, and lowering one mostly costs SE.
"""

from typing import NamedTuple

from inckpp.engine import Space
from inckpp.engine.clustering import WIDE

MOST_CELLS = 24_000_000  # In one table: 96 MB.
MOST_CLUSTERS = 128  # Past this, such a table holds too few points of each cluster.
REGION_SIZE = 48  # Then this many neighbouring clusters are searched at a time.
LITTLE_GAIN = 2e-4  # A round over the regions that lowers SE by less than this share is the last.
LITTLE_POLISH = 1e-3  # Likewise a polish, after which refining finds most of what another would.
# Among more points than this, medoids can creep for dozens of passes that each gain less than this share.
CREEPING_FROM, CREEPING_GAIN = 200_000, 2e-5

# Separation is the least that losing any medoid would cost, over the most that one more medoid would save.
FAR_APART = 5.0  # From here on, refining is all that is left to do.
DISTINCT = 3.0  # From here on, moving a medoid to another cluster is hopeless, so other starts are not tried.
FEW_CLUSTERS = 3  # So few can all turn together to cut the data another way, which that does not rule out.
OVERLAPPING = 1.5  # Below this, many solutions are nearly equal, and telling them apart takes more work.


class Count(NamedTuple):
    """A number of rows, or of starts, that follows k."""

    least: int
    per_cluster: int
    # With few medoids a descent is cheap, and each one's exact place counts for more: at least this over k.
    over_k: int = 0

    def at(self, k: int) -> int:
        return max(self.least, self.per_cluster * k, self.over_k // k)


SEEDING_POINTS = Count(64, 8)  # The seeding need only put a medoid in most clusters.
ALL_PAIRS_UP_TO = Count(512, 30)  # So few rows are no more than the survey would sample.
# Enough to tell which clusters there are, but not the best medoid of each.
SURVEY_POINTS, SURVEY_CANDIDATES = Count(512, 40), Count(256, 11, 900)
# Screening only ranks, so it can spend its cells on candidates.
SCREEN_POINTS, SCREEN_CANDIDATES = Count(384, 25), Count(0, 40)
# In few dimensions a candidate is much like its neighbours, so that fewer need screening.
SCREENED_PER_COLUMN, MOST_COLUMNS_COUNTED = 400, 16
# Enough to rank solutions whose SE differs by a few parts in a thousand.
CONTEST_POINTS, CONTEST_CANDIDATES = Count(1500, 120), Count(128, 8, 600)
# Neighbouring medoids differ by far less, so they are compared on all rows, or on a large share of very many.
POLISH_POINTS, POLISH_SHARE = 20_000, 0.1
FINALISTS = 2  # Solutions handed on to the polish.

# With many clusters the luck of a start evens out, while its cost grows. So starts × k stays within this.
STARTED_MEDOIDS = 200
# On a table of all pairs, random starts are the only search, and as many are made as these cells allow.
FEWEST_STARTS, MOST_STARTS, CELLS_FOR_STARTS = 3, 10, 150_000
# Moving its neighbours wins back only part of what dropping a medoid costs. So none is dropped that costs
# more than this many times the cheapest.
RECOVERABLE = 2.0

# From this many clusters on, the stages' tables together are about as large as the matrix of all pairs,
# up to so many rows a cluster. The matrix then saves time if distances are dear, and seeding by INCKPP too.
MANY_CLUSTERS, MATRIX_ROWS_A_CLUSTER = 32, 150
# On fewer rows a table of all pairs is as quick. At two bytes a pair, the most rows take just under 1 GB.
FEWEST_MATRIX_ROWS, MOST_MATRIX_ROWS = 400, 22_000
# On it, so many more descents start from the first one's end with this share of the medoids drawn anew.
# They run side by side, and make up for an unlucky first one.
RESTARTS, REDRAWN_SHARE = 2, 0.3


class Level(NamedTuple):
    starts: Count  # Random starts in the survey.
    kept: int  # Solutions handed on to the contest.
    shortlist: Count  # The candidates for each medoid that screening hands on.
    late_starts: Count  # Random starts in the contest, in case the survey's sample misled all of its own.
    relocations: int  # The most medoids that the survey tries to move elsewhere.
    members: int  # The most central and the nearest members of each cluster that polishing tries.


USUAL = Level(
    starts=Count(3, 0, 8),
    kept=2,
    shortlist=Count(5, 0, 100),
    late_starts=Count(0, 0, 4),
    relocations=4,
    members=6,
)
RAISED = Level(
    starts=Count(6, 0, 16),
    kept=4,
    shortlist=Count(8, 0, 200),
    late_starts=Count(1, 0, 4),
    relocations=4,
    members=8,
)


class TableSize(NamedTuple):
    points: int
    candidates: int  # Drawn at random, beside those that an earlier stage hands on.


class Effort(NamedTuple):
    level: Level
    screen: TableSize
    contest: TableSize
    polish: TableSize


def needs_no_sample(n: int, k: int) -> bool:
    return n <= ALL_PAIRS_UP_TO.at(k) and n * n <= MOST_CELLS


def may_overlap(k: int, separation: float) -> bool:
    return separation < (FAR_APART if k <= FEW_CLUSTERS else DISTINCT)


def tries_other_starts(n: int, k: int, separation: float) -> bool:
    # On few rows they cost little, and no polish follows that would move two neighbouring medoids together.
    return separation < FAR_APART if needs_no_sample(n, k) else may_overlap(k, separation)


def takes_all_pairs(space: Space, k: int) -> bool:
    n = space.size
    if k < MANY_CLUSTERS or not FEWEST_MATRIX_ROWS < n <= MOST_MATRIX_ROWS or space.encoding.blank_gaps:
        return False
    if space.width >= WIDE:
        return n <= MATRIX_ROWS_A_CLUSTER * k
    return k > MOST_CLUSTERS and n <= ALL_PAIRS_UP_TO.at(k)


def fits_tables(n: int, k: int) -> bool:
    return k <= MOST_CLUSTERS or needs_no_sample(n, k)


def survey_size(k: int) -> TableSize:
    return TableSize(SURVEY_POINTS.at(k), SURVEY_CANDIDATES.at(k))


def effort_for(space: Space, k: int, separation: float) -> Effort:
    n, affordable, level = space.size, STARTED_MEDOIDS // k, RAISED if separation < OVERLAPPING else USUAL
    starts, relocations = level.starts.at(k), level.relocations
    if needs_no_sample(n, k):
        starts, relocations = max(FEWEST_STARTS, min(MOST_STARTS, CELLS_FOR_STARTS // (n * n))), 0
    columns = min(space.width, MOST_COLUMNS_COUNTED) if space.metric.has_coordinates else MOST_COLUMNS_COUNTED
    return Effort(
        level._replace(
            starts=Count(min(starts, affordable), 0),
            relocations=min(relocations, affordable),
            kept=max(1, min(level.kept, affordable)),
            late_starts=Count(min(level.late_starts.at(k), affordable // 2), 0),
        ),
        screen=TableSize(
            SCREEN_POINTS.at(k),
            max(SCREENED_PER_COLUMN * columns, SCREEN_CANDIDATES.at(k)),
        ),
        contest=TableSize(CONTEST_POINTS.at(k), CONTEST_CANDIDATES.at(k)),
        polish=TableSize(max(POLISH_POINTS, int(n * POLISH_SHARE)), 0),
    )


def refining_tolerance(n: int) -> float:
    return CREEPING_GAIN if n > CREEPING_FROM else 0.0
