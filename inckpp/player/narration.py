"""The sentences beside the picture."""

import math
from typing import NamedTuple

import numpy as np

from inckpp.algorithms.settings import Init
from inckpp.datasets.generated import OUTLIER_NAME
from inckpp.player.shapes import Frame
from inckpp.wording import counted, listed, number, percent

MOST_LISTED = 6  # classes
UNLIKELY = 0.05  # a draw is remarked on if so small a share of draws lands as near to a medoid
LONE_OUTLIER = "the outlier"
GROUP_NOUNS = (" class", " cluster", " group")
SQUARES = "The sum of squares"
GLOW = "The glow shows where the next centre may land: the chance grows with distance squared, D²."
ESCAPE = "Refining takes a medoid beyond the candidates: λ limits only where it starts."


class Words(NamedTuple):
    title: str
    text: str
    # In place of `text` where a draw's outcome stands beside the next draw's odds, so that every share in
    # sight is of the same draw.
    brief: str = ""

    def as_frame(self) -> Frame:
        return {"title": self.title, "text": self.text, "brief": self.brief}


NO_MEDOIDS = Words("No medoids yet", "Each click makes the nearest point a starting medoid.")


class GroupShare(NamedTuple):
    """A class or cluster at a draw. `name` is empty when all points are in one."""

    name: str
    points: float
    chance: float


def se_text(se: float) -> str:
    """Two decimals, as the paper prints SE."""
    return f"{se:,.2f}" if 0.1 <= se < 1e7 else number(se)


def se_change(before: float, after: float, score: str = "SE") -> str:
    if math.isnan(before):
        return f"{score} is {se_text(after)}"
    if se_text(before) == se_text(after):
        return f"{score} stays at {se_text(after)}"
    return f"{score} {'falls' if after < before else 'rises'} from {se_text(before)} to {se_text(after)}"


def passes(count: int) -> str:
    return "1 pass" if count == 1 else f"{count:,} passes"


def sample(size: int, total: int, missed: int) -> Words:
    misses = f" It misses {missed:,} of the classes." if missed else ""
    text = f"A uniform draw takes {size:,} of {counted(total, 'point')}, and the run starts on those alone."
    return Words("Take a sample", text + misses)


def start(kind: str, count: int, k: int, points: int, se: float, name: str) -> Words:
    if kind == "medoid":
        reason = (
            f"Of {counted(points, 'point')}, {name or 'this one'} has the least total distance to the rest"
        )
        return Words(f"Centre 1 of {k}: the medoid of all", f"{reason}. SE is {se_text(se)}.")
    if kind != "uniform" and count < k:
        return Words(f"Centre 1 of {k}: chosen by you", f"All points belong to it. SE is {se_text(se)}.")
    if kind != "uniform":
        given = name or counted(count, "given medoid")
        return Words("The starting medoids", f"The run starts from {given}. SE is {se_text(se)}.")
    title = f"Centre 1 of {k}: a uniform draw" if count == 1 else f"{count} centres at once: a uniform draw"
    reason = "Every point is equally likely, so large groups get most centres"
    return Words(title, f"{reason}. SE is {se_text(se)}.")


def candidates(stretch: float, count: int, total: int, barred: list[str]) -> str:
    text = f"At λ = {stretch:g}, the candidates are {count:,} of {counted(total, 'point')}"
    if barred:
        text += (
            f"; none is{_within(barred[0])}"
            if len(barred) == 1
            else f"; {len(barred):,} classes have no candidate"
        )
    return f"{text}."


def classes(names: list[str]) -> str:
    if len(names) > MOST_LISTED:
        return f"{len(names):,} classes"
    if len(names) > 1 and all(name.startswith("class ") for name in names):
        return f"classes {listed([name.removeprefix('class ') for name in names], MOST_LISTED)}"
    return listed([_place(name) for name in names], MOST_LISTED)


def named(group: str, size: int) -> str:
    """A group's name in a sentence, where one outlier must not be spoken of as several."""
    return LONE_OUTLIER if group == OUTLIER_NAME and size == 1 else group


def _place(group: str) -> str:
    """A group's name with the article that it needs: "class 2" and "setosa", but "the large class"."""
    if group == OUTLIER_NAME:
        return "the outliers"
    is_described = group.lower().endswith(GROUP_NOUNS) and not group.lower().startswith("the ")
    return f"the {group}" if is_described else group


def admitted(counts: np.ndarray, sizes: np.ndarray, names: list[str]) -> str:
    """How many points of each class are candidates. Without classes there are no `names`."""
    total = f"{counts.sum():,.0f} of {counted(int(sizes.sum()), 'point')}"
    if not names or counts.sum() in (0, sizes.sum()):
        return f"{total}."
    names = [named(name, size) for name, size in zip(names, sizes, strict=False)]
    whole, partly, none = (
        np.flatnonzero(part) for part in (counts == sizes, (counts > 0) & (counts < sizes), counts == 0)
    )
    parts = [f"all of {classes([names[code] for code in whole])}"] if len(whole) else []
    if len(partly) <= 1:  # more counts would not fit on the line
        parts += [f"{counts[code]:,.0f} of {sizes[code]:,} in {_place(names[code])}" for code in partly]
    else:
        parts.append(f"part of {classes([names[code] for code in partly])}")
    parts += [f"none of {classes([names[code] for code in none])}"] if len(none) else []
    return f"{total}: {'; '.join(parts)}."


def too_few(k: int) -> str:
    return f"✘ too few candidates for k = {k}"


def weigh_by_square(centre: str, count: int, favourite: GroupShare) -> Words:
    text, brief = "A point's chance grows with D², the square of its distance to the nearest medoid.", ""
    if favourite.name:
        name, chance = _place(favourite.name), percent(favourite.chance)
        holds, has = ("hold", "have") if favourite.name == OUTLIER_NAME else ("holds", "has")
        text += f" With {percent(favourite.points)} of the points, {name} {holds} {chance} of the chance."
        brief = f"For centre {count}, {name} {has} the best chance: {chance}."
    return Words(f"{centre}: weigh", text, brief)


def weigh_by_distance(centre: str, distance: float, beyond: str) -> Words:
    text = f"Only candidates count, and the farthest is {number(distance)} from its medoid."
    return Words(f"{centre}: weigh", f"{text} {beyond}".strip())


def shut_out(group: str, distance: float) -> str:
    """Why a point that lies farther out than any candidate is passed over."""
    point = group.capitalize() if group == LONE_OUTLIER else f"A point{_within(group)}"
    return f"{point} is {number(distance)} away, but λ shuts it out."


def _within(group: str) -> str:
    preposition = {OUTLIER_NAME: "among", LONE_OUTLIER: "at"}.get(group, "in")
    return f" {preposition} {_place(group)}" if group else ""


def drawn(centre: str, group: GroupShare, name: str, times_average: float, as_near: float) -> Words:
    """`as_near` is the share of draws that land no farther from a medoid than this one."""
    if group.name:
        place = f"The draw landed{_within(group.name)}"
        odds = f"{percent(group.chance)} of the chance with {percent(group.points)} of the points"
    else:
        place = f"The draw landed on {name or 'a point'}"
        odds = f"{number(times_average)} times the average chance"
    remark = ""
    if 0 < as_near < UNLIKELY:
        remark = f" That was unlikely: only 1 draw in {1 / as_near:,.0f} lands so near a medoid."
    brief = f"{place}.{remark}" if group.name else ""
    return Words(f"{centre}: a D² draw", f"{place}, which had {odds}.{remark}", brief)


def farthest(centre: str, group: str, distance: float, beyond: str) -> Words:
    return Words(f"{centre}: the farthest candidate", f"{_whereabouts(group, distance)} {beyond}".strip())


def _whereabouts(group: str, distance: float) -> str:
    place = f"{_within(group)}," if group else ""
    return f"It is{place} {number(distance)} from the nearest medoid."


def built(centre: str, group: str) -> Words:
    text = "Every point is tried. The one that lowers SE most"
    return Words(f"{centre}: the best addition", f"{text} is{_within(group) or ' added'}.")


def chosen(centre: str, group: str, distance: float) -> Words:
    return Words(f"{centre}: chosen by you", _whereabouts(group, distance))


def assign(centre: str, joined: int, before: float, after: float) -> Words:
    text = f"The new medoid is the nearest for {counted(joined, 'point')}. {se_change(before, after)}."
    return Words(f"{centre}: assign", text)


def _moving(count: int) -> str:
    if count == 1:
        return "1 medoid moves to the most central point of its cluster"
    return f"{count} medoids move to the most central points of their clusters"


def _changing(count: int) -> str:
    return {0: "No point changes", 1: "1 point changes"}.get(count, f"{count:,} points change") + " cluster"


def move(count: int, moved: int, before: float, after: float, remark: str) -> Words:
    return Words(f"Refine, pass {count}: move", f"{_moving(moved)}. {se_change(before, after)}.{remark}")


def assign_again(count: int, changed: int, before: float, after: float) -> Words:
    text = f"Each point goes to its nearest medoid. {_changing(changed)}. {se_change(before, after)}."
    return Words(f"Refine, pass {count}: assign", text)


def several_passes(first: int, count: int, moved: int, before: float, after: float, remark: str) -> Words:
    text = f"{_moving(moved)}, and points are assigned again. {se_change(before, after)}.{remark}"
    return Words(f"Refine, passes {first} to {first + count - 1}", text)


def settled(count: int, se: float) -> Words:
    when = f"After {passes(count)}" if count else "Already"
    return Words(
        "Refine: settled",
        f"{when} every medoid is the most central point of its cluster. SE is {se_text(se)}.",
    )


def refine(k: int) -> Words:
    who = "The medoid moves" if k == 1 else f"The {k} medoids move"
    return Words("Refine", f"{who} to the most central point of each cluster until none can do better.")


def extend(total: int, se: float) -> Words:
    text = f"The sample's medoids now serve all of the data, {counted(total, 'point')}. SE is {se_text(se)}."
    return Words("From the sample to all points", text)


def swap(count: int, changed: int, exchange: str, gains: np.ndarray) -> Words:
    """`exchange` tells of a single swap, if one is shown. `gains` is the fall in each point's distance."""
    title = f"{count} swaps" if count > 1 else f"Swap {counted(changed, 'medoid')}"
    text = exchange or f"Better points take the place of {counted(changed, 'medoid')}."
    return Words(title, f"{text} That {_balance(gains, 'saves', 'costs')}.")


def exchange(names: tuple[str, str], groups: tuple[str, str]) -> str:
    """Each pair is of the medoid that leaves and the point that enters. Either may be two empty texts."""
    left, entered = groups
    if all(names):
        return f"As a medoid, {names[0]} gives way to {names[1]}."
    if left != entered:
        return f"A medoid{_within(left)} is given up for a point{_within(entered)}."
    return f"A medoid{_within(left)} gives way to a better point."


def _balance(gains: np.ndarray, saves: str, costs: str) -> str:
    won, lost = gains[gains > 0], -gains[gains < 0]
    text = f"{saves} {number(won.sum())} over {counted(len(won), 'point')}"
    return text + (
        f" and {costs} {number(lost.sum())} over {len(lost):,}" if len(lost) else ", at no cost to any"
    )


def refused(gains: np.ndarray, se: float) -> Words:
    text = f"The best one left would {_balance(gains, 'save', 'cost')}, so it is refused."
    return Words("No swap lowers SE", f"{text} SE stays at {se_text(se)}.")


def best(count: int, se: float) -> Words:
    text = f"The medoids of sample {count} have the lowest SE on all points, {se_text(se)}."
    return Words("Keep the best", text)


def means_start(k: int, squares: float, init: Init, names: str) -> Words:
    text = f"Each point goes to its nearest centre. The sum of their squared distances is {se_text(squares)}."
    if init is None:
        return Words(f"k-means++ draws {counted(k, 'centre')}", text)
    if isinstance(init, str):
        return Words(f"A uniform draw of {counted(k, 'centre')}", text)
    return Words("The starting centres", f"The run starts from {names or counted(k, 'given point')}. {text}")


def means_move(count: int, before: float, after: float) -> Words:
    text = "Each centre moves to the mean of its cluster, where there need be no point."
    return Words(f"Pass {count}: move", f"{text} {se_change(before, after, SQUARES)}.")


def means_assign(count: int, changed: int, before: float, after: float) -> Words:
    text = f"Each point goes to its nearest centre. {_changing(changed)}."
    return Words(f"Pass {count}: assign", f"{text} {se_change(before, after, SQUARES)}.")


def means_settled(count: int, before: float, after: float) -> Words:
    text = f"After {passes(count)} every centre is the mean of its cluster."
    return Words("Settled", f"{text} {se_change(before, after, SQUARES)}.")


def other(kind: str, changed: int) -> Words:
    return Words(kind.capitalize(), f"This step changes {counted(changed, 'medoid')}.")


def verdict(right: bool, harmed: dict[str, list[str]], misplaced: int = 0) -> str:
    """What became of the true classes in the end. `harmed` has their names under each fault."""
    if right and misplaced:
        return f"✔ every class found; {counted(misplaced, 'point')} in a wrong cluster"
    if right:
        return "✔ every class found"
    faults = []
    for fault, names in harmed.items():
        if len(names) == 1:
            faults.append(f"{names[0]} {fault}")
        elif names:
            faults.append(f"{len(names)} classes {fault}")
    return f"✘ {', '.join(faults) or 'clusters cut across the classes'}"


def outcome(count: int, before: float, after: float) -> str:
    """How a whole phase ended."""
    return f"{f'After {passes(count)} of refining, ' if count else ''}{se_change(before, after)}."
