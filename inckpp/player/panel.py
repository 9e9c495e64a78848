"""One run's frames at both step sizes: every move, and a summary of each phase."""

import math
from itertools import pairwise

import numpy as np

from inckpp.algorithms import Algorithm, Result, Step
from inckpp.analysis.recovery import SPLIT_SHARE, real_classes, recovery
from inckpp.player import narration
from inckpp.player.frames import FrameBuilder
from inckpp.player.phases import Phase, into_phases, opening
from inckpp.player.scene import MOST_CLASSES, PlotScene
from inckpp.player.shapes import Flag, Frame, PhaseFrames
from inckpp.progress import Progress

MOST_FLAGS = 12


def medoid_phases(
    scene: PlotScene,
    algorithm: Algorithm,
    result: Result,
    k: int,
    entries: np.ndarray | None,
    progress: Progress,
) -> list[PhaseFrames]:
    builder, steps = FrameBuilder(scene, algorithm, k, entries), into_phases(result.steps)
    phases: list[PhaseFrames] = []
    for number, phase in enumerate(steps):
        before = builder.before
        moves = [frame for item in phase for frame in builder.frames(item)]
        phases.append({"moves": moves, "summary": _summary(builder, before, phase, moves)})
        progress(number / len(steps))

    # A summary also shows how the next centre will be chosen, so that a class can guess before it is.
    for current, following in pairwise(phases):
        summary, weighing = current["summary"], following["moves"][0]
        summary.update(weighing.pop("reason", {}))
        if "glow" in summary:
            outlook = narration.GLOW if current is phases[0] else weighing["brief"]
            summary["text"] = f"{summary['brief']} {outlook}".strip()
    for current in phases:
        for frame in (current["summary"], *current["moves"]):
            del frame["brief"]

    for frame in (phases[-1]["summary"], phases[-1]["moves"][-1]) if len(result.medoids) else ():
        # Ties may fall either way among the drawn points; the animation ends on exactly the run's labels.
        frame["labels"] = scene.layers.add("labels", result.labels[scene.cloud])
        if entries is None:
            frame["table"] = builder.medoids_table(builder.before)
    return phases


def judgement(scene: PlotScene, labels: np.ndarray) -> Frame:
    """What became of the true classes: a few words, and a flag on those that came to harm."""
    classes, wanted = scene.data.classes, real_classes(scene.data.class_names)
    if classes is None or not 1 < len(wanted) <= MOST_CLASSES:
        return {}
    found, sizes = recovery(labels, classes, wanted), np.bincount(classes)
    right = found.right and not found.split
    faults = {"swallowed": found.swallowed, "merged": found.merged, "split": tuple(found.split)}
    harmed = {fault: [scene.class_names[code] for code in codes] for fault, codes in faults.items()}
    # Classes that share a cluster share a flag.
    merged: dict[int, list[int]] = {}
    for code in found.merged:
        merged.setdefault(int(np.bincount(labels[classes == code]).argmax()), []).append(code)
    fates = [(codes, "merged") for codes in merged.values()]
    fates += [([code], "swallowed") for code in found.swallowed]
    fates += [([code], f"split in {parts}") for code, parts in found.split.items()]
    if right:
        frayed = {
            code: count for code, count in found.misplaced.items() if count >= SPLIT_SHARE * sizes[code]
        }
        fates = [([code], f"{count:,} of {sizes[code]:,} misplaced") for code, count in frayed.items()]
    flags: list[Flag] = [
        {
            "names": [scene.class_names[code] for code in codes],
            "name": _heading([scene.class_names[code] for code in codes]),
            "fate": fate,
            "boxes": boxes,
        }
        for codes, fate in fates
        if len(fates) <= MOST_FLAGS and (boxes := [box for code in codes if (box := scene.class_box(code))])
    ]
    verdict = narration.verdict(right, harmed, sum(found.misplaced.values()))
    return {"verdict": verdict, "right": right, "frayed": right and bool(fates), "flags": flags}


def _heading(names: list[str]) -> str:
    """A flag is no sentence, so a single class goes without an article."""
    return names[0] if len(names) == 1 else narration.classes(names)


def _summary(builder: FrameBuilder, before: Step, phase: Phase, moves: list[Frame]) -> Frame:
    """A phase's last picture, with the reason that it began with and the way that its medoids took."""
    first, last = opening(phase).step, phase[-1].step
    choice = next((frame for frame in moves if "chosen" in frame), moves[0])
    words = narration.Words(choice["title"], choice["text"], choice["brief"])
    if first.kind == "move":
        words = narration.refine(len(last.medoids))
    passes = sum(item.count for item in phase if item.step.kind == "move")
    outcome = ""
    if passes or (
        before.medoids and first.kind not in ("extend", "refused", "best") and not math.isnan(last.se)
    ):
        outcome = f" {narration.outcome(passes, first.se if first.kind == 'extend' else before.se, last.se)}"

    # A medoid that the phase added starts its trail where it was chosen.
    origin = before.medoids + first.medoids[len(before.medoids) :]
    outcome += builder.escape(origin, last.medoids)
    summary: Frame = {
        **moves[-1],
        "title": words.title,
        "text": words.text + outcome,
        "brief": (words.brief or words.text) + outcome,
        "line": choice["line"],
        "linesRun": sorted({line for frame in moves for line in (frame["line"], *frame.get("linesRun", ()))}),
        "trails": builder.trails([origin, *(item.step.medoids for item in phase)]),
    }
    if first.kind == "best":  # These medoids did not come from those before.
        summary["trails"] = []
    if "chosen" in choice:
        summary["chosen"] = choice["chosen"]
    if "gone" in choice:
        summary["gone"] = choice["gone"]
    return summary
