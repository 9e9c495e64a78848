"""How many clusters there are, if any, and why we think so."""

from dataclasses import dataclass

from inckpp.analysis.choosing_k.borders import LIKELY
from inckpp.analysis.choosing_k.judgement import Judgement, of_groups, outliers
from inckpp.analysis.choosing_k.scan import FEW, RIVAL, Scan, scan
from inckpp.engine import Space
from inckpp.progress import Progress

# A cloud's silhouette is mostly highest at k = 2, but "high" and "low" is enough only for a small table.
SEGMENTS, SMALL_TABLE_SEGMENTS, SMALL_TABLE = (3, 4, 5), (2, 3), 30


@dataclass(frozen=True)
class Suggestion(Judgement):
    """For one cloud, `k` is a useful number of segments."""

    alternatives: tuple[int, ...]
    scan: Scan

    def headline_beside(self, k: int) -> str:
        """The headline above a result for `k`, which it must not seem to describe if the two differ."""
        if k == self.k:
            return self.headline
        return f"Suggested instead: {self.headline}" if self.found else _cloud_headline(k)


def suggest_k(space: Space, progress: Progress = lambda _: None) -> Suggestion:
    """The k whose borders run through the most valleys and the fewest crowds, or else a few segments."""
    curves = scan(space, progress)
    ranking = curves.usable_ranking()
    # A few rows, repeated, that differ in more than one step need no more evidence than that.
    are_copies = any(curves.se[k] == 0 for k in _likely(curves, SEGMENTS[-1]))
    if are_copies or any(curves.borders[k].are_significant(curves.rows) for k in ranking):
        k = ranking[0]
        judgement = of_groups(k, curves.borders[k], curves.se[k] == 0)
        return Suggestion(**vars(judgement), alternatives=_rivals(curves, k), scan=curves)
    if curves.silhouettes:
        return _segments(curves)
    why = {1: "There is only 1 row.", 2: "There are only 2 rows."}.get(space.size, "All rows are the same.")
    return Suggestion(1, "cloud", "No clusters.", why, (), curves)


def _segments(curves: Scan) -> Suggestion:
    offered = SEGMENTS if curves.rows >= SMALL_TABLE else SMALL_TABLE_SEGMENTS
    likely = _likely(curves, offered[-1])
    clearest = max(curves.silhouettes.keys() & offered or {2}, key=curves.silhouettes.__getitem__)
    k = likely[0] if likely else clearest
    if curves.se[k] == 0:
        reason = f"There are only {k} distinct rows, and each segment holds the copies of one."
    elif likely:
        reason = "The rows thin out between the segments, but in so few rows that can happen by luck."
    else:
        reason = "No clear gap divides the rows, so the segments are a summary, and other cuts serve too."
    reason += outliers(k, curves.borders[k])
    return Suggestion(k, "cloud", _cloud_headline(k), reason, _rivals(curves, k), curves)


def _likely(curves: Scan, largest: int) -> list[int]:
    """The k whose borders are more likely valleys than not, the best first."""
    return [k for k in curves.ranking() if k <= largest and curves.borders[k].evidence.mean() > LIKELY]


def _cloud_headline(k: int) -> str:
    return "No clear clusters: one cloud" + (f", cut into {k} segments." if k > 1 else ".")


def _rivals(curves: Scan, k: int) -> tuple[int, ...]:
    """Up to two other k: one too large to suggest, a runner-up with more groups, the silhouette's peaks."""
    scores = curves.silhouettes
    groups = [
        other for other in curves.usable_ranking() if curves.borders[other].are_significant(curves.rows)
    ]
    # Where the clusters touch, a finer cut may well be as right. Distinct ones leave no such question.
    finer = [other for other in groups[1:2] if curves.borders[other].groups > curves.borders[k].groups]
    runners_up = [] if curves.borders[k].are_distinct else finer
    peaks = [
        other
        for other in {*groups, 2, *SEGMENTS} & (scores.keys() - {k})
        if scores[other] >= RIVAL * scores[k]
        and (
            other in runners_up or scores[other] >= max(scores.get(other - 1, -1), scores.get(other + 1, -1))
        )
        and curves.se[other] > 0  # A cluster for each distinct row explains nothing.
    ]
    too_large = [
        best
        for best in curves.ranking()[:1]
        if best > max(k, FEW) and curves.borders[best].are_significant(curves.rows)
    ]
    return tuple(sorted([*too_large, *sorted(peaks, key=lambda other: -scores[other])][:2]))
