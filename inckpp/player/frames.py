"""A run's steps as frames: what to draw and say at each stop of the player."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inckpp.algorithms import Algorithm, Step
from inckpp.player import narration
from inckpp.player.narration import GroupShare, Words
from inckpp.player.phases import ShownStep
from inckpp.player.scene import PlotScene
from inckpp.player.shapes import Frame, Reach, Trail
from inckpp.player.shares import Groups

CHOSEN_LABELS = {
    "build": "centre {} added",
    "draw": "centre {} drawn",
    "farthest": "centre {} added",
    "given": "your centre {}",
}
NOTABLY_FARTHER = 1.05


class FrameBuilder:
    """Follows one run. Pictures are of the drawn points; every number is from all points, or all sampled."""

    def __init__(self, scene: PlotScene, algorithm: Algorithm, k: int, entries: np.ndarray | None) -> None:
        """`entries` are INCKM's: the λ from which each point is a candidate."""
        self.scene, self.algorithm, self.k, self._entries = scene, algorithm, k, entries
        self.before = Step("given", (), math.nan)
        self.passes = 0
        self._rows = np.arange(scene.data.space.size)  # those that the run is working on
        self._space = scene.data.space
        self._candidates: np.ndarray | None = None
        self._seeding = False  # from a new centre until the refining that follows it has settled
        self._kept: Frame = {}  # what stays on screen until a later step replaces it

    def frames(self, item: ShownStep) -> list[Frame]:
        step, before = item.step, self.before
        if before.on_sample and not step.on_sample:
            self._work_on(None)
        if step.kind == "sample":
            frames = [self._sample(step)]
        elif step.kind == "candidates":
            frames = [self._find_candidates(step)]
        elif step.kind == "extend":
            self._kept["table"] = self.medoids_table(step)
            frames = [self._frame(step, narration.extend(len(self._rows), step.se))]
        elif step.kind == "move":
            frames = self._move(step, item.count)
        elif step.kind == "settled":
            self.passes = 0
            frames = [self._frame(step, narration.settled(int(step.value or 0), step.se))]
            self._seeding = False
        elif step.kind == "refused" and step.row is not None:
            frames = [self._refuse(step, step.row)]
        elif step.kind == "best":
            self._kept["table"] = self.medoids_table(step)
            frames = [self._frame(step, narration.best(int(step.value or 0), step.se))]
        elif not step.medoids:
            frames = [self._frame(step, narration.NO_MEDOIDS)]
        elif not before.medoids:
            self._kept["table"] = self.medoids_table(step)
            name = self.scene.listed_names(step.medoids)
            words = narration.start(step.kind, len(step.medoids), self.k, len(self._rows), step.se, name)
            frames = [self._frame(step, words)]
        elif step.kind in CHOSEN_LABELS and step.row is not None:
            self._seeding = True
            frames = self._add(step, step.row)
        else:
            frames = [self._exchange(step, item.count)]
        self.before = step
        return frames

    def trails(self, stations: Sequence[Sequence[int]]) -> list[Trail]:
        """The way that each medoid took through successive sets of medoids, if it moved."""
        paths = [list(dict.fromkeys(rows)) for rows in zip(*stations, strict=False)]
        return [
            {"cluster": j, "path": self.scene.points(path)} for j, path in enumerate(paths) if len(path) > 1
        ]

    def medoids_table(self, step: Step) -> int:
        """How the medoids fell among the classes; without classes, where the SE comes from."""
        groups, distances = self._survey(step)
        if not groups.are_classes:
            totals = groups.totals(distances / (step.se or 1))
            return self.scene.add_table(groups.shares_table("How tight are the clusters?", "% of SE", totals))
        counts = np.bincount(groups.codes[list(step.medoids)], minlength=len(groups.sizes))
        return self.scene.add_table(groups.counts_table("Which classes have a medoid?", "medoids", counts))

    def _frame(self, step: Step, words: Words, extras: Frame | None = None, mark: str = "") -> Frame:
        frame: Frame = {
            **self._kept,
            **words.as_frame(),
            "medoids": self.scene.points(step.medoids),
            "line": self._line(mark or step.kind, step),
            "onSample": step.on_sample,
        }
        if step.medoids:
            frame["labels"] = self.scene.labels_layer(step.medoids)
            frame |= {"se": step.se, "seText": narration.se_text(step.se)}
        return frame | (extras or {})

    def _line(self, mark: str, step: Step) -> int:
        # The lines for seeding on a sample also stand for seeding on data too small to be sampled.
        return self.algorithm.line_of(mark, step.on_sample or self._seeding)

    def _work_on(self, sample: np.ndarray | None) -> None:
        space = self.scene.data.space
        self._rows = np.arange(space.size) if sample is None else np.unique(sample)
        self._space = space if sample is None else space.subset(self._rows)
        self._kept, self._candidates = {}, None

    def _spread(self, values: np.ndarray, elsewhere: float) -> np.ndarray:
        """Values of the rows being worked on, as an array over all rows."""
        spread = np.full(self.scene.data.space.size, elsewhere, dtype=values.dtype)
        spread[self._rows] = values
        return spread

    def _survey(self, step: Step) -> tuple[Groups, np.ndarray]:
        labels, distances = self._space.assign(np.searchsorted(self._rows, step.medoids))
        return Groups.of(self.scene, self._spread(labels, -1)), self._spread(distances, 0)

    def _sample(self, step: Step) -> Frame:
        self._work_on(step.rows)
        mask = self._spread(np.ones(len(self._rows), bool), False)
        self._kept["focus"] = self.scene.layers.add("focus", mask[self.scene.cloud])
        self._kept["faded"] = "not in the sample"
        groups = Groups.of(self.scene, np.zeros(len(mask), int))
        counts = groups.totals(mask)
        if groups.are_classes:
            self._kept["table"] = self.scene.add_table(
                groups.members_table("Who is in the sample?", "sampled", counts)
            )
        return self._frame(step, narration.sample(len(self._rows), len(mask), int((counts == 0).sum())))

    def _find_candidates(self, step: Step) -> Frame:
        """One run serves several λ, so the browser adds the ball, the table and the count for its own."""
        self._candidates = np.asarray(self._entries) <= (step.value or 0.0)
        self._kept = {"candidates": True, "faded": "not a candidate, but refining can move a medoid there"}
        return self._frame(step, Words("Find the candidates", ""), {"countsCandidates": True})

    def _add(self, step: Step, row: int) -> list[Frame]:
        """Weigh the points, choose one, assign."""
        scene, before, number = self.scene, self.before, len(step.medoids)
        centre = f"Centre {number} of {self.k}"
        groups, distances = self._survey(before)
        distance, reach = float(distances[row]), self._reach(row)
        reason: Frame = {}
        if step.kind == "build":
            self._kept["table"] = self.medoids_table(step)
            weighing, choosing = None, narration.built(centre, groups.name_of(row))
        elif step.kind == "given":
            self._kept["table"] = self.medoids_table(step)
            weighing, choosing = None, narration.chosen(centre, groups.name_of(row), distance)
        elif step.kind == "farthest":
            reason["reach"] = {**reach, "label": f"centre {number} goes here"}
            beyond, remotest = "", int(scene.cloud[distances[scene.cloud].argmax()])
            if distances[remotest] > NOTABLY_FARTHER * distance:
                beyond = narration.shut_out(groups.name_of(remotest), distances[remotest])
                reason["barred"] = {**self._reach(remotest), "label": "shut out"}
            weighing = narration.weigh_by_distance(centre, distance, beyond)
            choosing = narration.farthest(centre, groups.name_of(row), distance, beyond)
        else:
            weighing, choosing, reason = self._draw(step, row, centre, groups, distances)

        label = CHOSEN_LABELS[step.kind].format(number)
        choice: Frame = {**reason, "chosen": {"point": reach["point"], "label": label}, "reach": reach}
        to_new = self._space.costs(np.searchsorted(self._rows, [row]))[0]
        joined = int((to_new < distances[self._rows]).sum())
        frames = [self._frame(before, weighing, {**reason, "reason": reason}, "weigh")] if weighing else []
        frames.append(self._frame(before, choosing, choice, step.kind))
        frames.append(self._frame(step, narration.assign(centre, joined, before.se, step.se), mark="assign"))
        return frames

    def _draw(
        self, step: Step, row: int, centre: str, groups: Groups, distances: np.ndarray
    ) -> tuple[Words, Words, Frame]:
        """The words for weighing and for choosing by D², and the picture of the odds."""
        scene, number = self.scene, len(step.medoids)
        squares = (distances / (distances.max() or 1)) ** 2
        odds = squares / (squares.sum() or 1)
        chances = groups.totals(odds)

        def group(code: int) -> GroupShare:
            name = narration.named(groups.name(code), groups.sizes[code]) if len(chances) > 1 else ""
            return GroupShare(name, groups.share_of_points(code), float(chances[code]))

        landed, favourite = group(groups.codes[row]), group(int(chances.argmax()))
        times_average, as_near = odds[row] * len(self._rows), float(odds[odds <= odds[row]].sum())
        choosing = narration.drawn(centre, landed, scene.name(row), times_average, as_near)
        listed = groups if len(chances) > 1 else groups.by_distance(distances)
        title = f"Where may centre {number} land?"
        table = listed.shares_table(title, "% of chance", listed.totals(odds), kind="chance")
        self._kept["table"] = scene.add_table(table)
        shown = distances[scene.cloud]
        reason: Frame = {
            "shades": scene.layers.add("shades", np.round(255 * (shown / (shown.max() or 1)))),
            "glow": f"chance of getting centre {number}",
            "table": self._kept["table"],
        }
        return narration.weigh_by_square(centre, number, favourite), choosing, reason

    def _reach(self, row: int) -> Reach:
        """The line from a row's nearest medoid to it."""
        medoids = self.before.medoids
        nearest = medoids[self.scene.data.space.distances([row], medoids).argmin()]
        start, point = self.scene.points([nearest, row])
        return {"start": start, "point": point}

    def escape(self, start: Sequence[int], end: Sequence[int]) -> str:
        """A word on it, if refining took a medoid from among the candidates to where none may start."""
        inside = self._candidates
        left = inside is not None and any(
            inside[a] and not inside[b] for a, b in zip(start, end, strict=False)
        )
        return f" {narration.ESCAPE}" if left else ""

    def _move(self, step: Step, count: int) -> list[Frame]:
        """Two frames: the medoids move within their clusters, and then the points are assigned again."""
        before, first = self.before, self.passes + 1
        self.passes += count
        trails = self.trails([before.medoids, step.medoids])
        escape = self.escape(before.medoids, step.medoids)
        # Some pseudocode has one line for all of refining.
        assigning = self._line("assign", step)
        if len(self.algorithm.pseudocode[assigning].marks) > 1:
            assigning = self._line("move", step)
        if count > 1:
            words = narration.several_passes(first, count, len(trails), before.se, step.se, escape)
            return [self._frame(step, words, {"trails": trails, "linesRun": [assigning]})]

        old, new = (np.searchsorted(self._rows, one.medoids) for one in (before, step))
        (labels, distances), se = self._space.assign(old), before.se
        for cluster in np.flatnonzero(old != new):
            members = np.flatnonzero(labels == cluster)
            se += float((self._space.costs([new[cluster]], members)[0] - distances[members]).sum())
        changed = int((self._space.assign(new)[0] != labels).sum())
        unassigned: Frame = {
            "trails": trails,
            "labels": self.scene.labels_layer(before.medoids),
            "sites": self.scene.points(before.medoids),
        }
        moving = narration.move(first, len(trails), before.se, se, escape)
        return [
            self._frame(replace(step, se=se), moving, unassigned),
            self._frame(step, narration.assign_again(first, changed, se, step.se), {"line": assigning}),
        ]

    def _refuse(self, step: Step, row: int) -> Frame:
        """The best swap that is left, which would not lower SE."""
        distances = self._space.costs(np.searchsorted(self._rows, [*step.medoids, row]))
        own, newcomer = distances[:-1], distances[-1]
        nearest, second = np.sort(np.vstack([own, np.full_like(newcomer, np.inf)]), axis=0)[:2]
        after = np.minimum(np.where(own == nearest, second, nearest), newcomer)  # for each medoid that leaves
        leaver = int(after.sum(axis=1).argmin())
        start, point = self.scene.points([step.medoids[leaver], row])
        barred: Reach = {"start": start, "point": point, "label": "swap refused"}
        return self._frame(step, narration.refused(nearest - after[leaver], step.se), {"barred": barred})

    def _exchange(self, step: Step, count: int) -> Frame:
        before = self.before
        left = [row for row in before.medoids if row not in step.medoids]
        entered = [row for row in step.medoids if row not in before.medoids]
        extras: Frame = {"trails": self.trails([before.medoids, step.medoids])}
        self._kept["table"] = self.medoids_table(step)
        if step.kind != "swap":
            return self._frame(step, narration.other(step.kind, max(len(left), len(entered))), extras)
        exchange = ""
        if len(entered) == len(left) == 1:
            gone, chosen = self.scene.points(left + entered)
            extras["gone"] = {"point": gone, "label": "given up"}
            extras["chosen"] = {"point": chosen, "label": "swapped in"}
            places = "", ""
            if (classes := self.scene.data.classes) is not None:
                places = self.scene.class_names[classes[left[0]]], self.scene.class_names[classes[entered[0]]]
            exchange = narration.exchange((self.scene.name(left[0]), self.scene.name(entered[0])), places)
        gains = self._survey(before)[1] - self._survey(step)[1]
        return self._frame(step, narration.swap(count, len(entered), exchange, gains), extras)
