"""Recorded runs as an animation: everything that the browser needs to play them, in a bounded size."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inckpp.algorithms import Method, Result
from inckpp.algorithms.registry import WITH_KMEANS, algorithm_named
from inckpp.analysis.projection import Projection
from inckpp.experiments.stretch.sweep import STRETCHES
from inckpp.figures.style import NEUTRAL, cluster_colour, match_colours
from inckpp.player.means import means_phases
from inckpp.player.packing import pack
from inckpp.player.panel import judgement, medoid_phases
from inckpp.player.recording import RecordedRun, check_playable, record
from inckpp.player.scene import MOST_CLASSES, PlotScene
from inckpp.player.shapes import AlgorithmRuns, Contents, PhaseFrames, StretchSlider
from inckpp.player.stretches import StretchRuns, record_stretches, slider
from inckpp.preparation import Prepared
from inckpp.progress import Progress


@dataclass(frozen=True)
class Animation:
    title: str
    detail: str
    packed: str


@dataclass(frozen=True)
class FramedRuns:
    """The frames of some runs, which number their points and layers as `scene` does."""

    scene: PlotScene
    runs: list[RecordedRun]
    phases: list[list[PhaseFrames]]  # for each run
    slider: StretchSlider | None


Source = RecordedRun | StretchRuns | FramedRuns


def animate(
    data: Prepared,
    projection: Projection,
    k: int,
    sources: Sequence[Source],
    progress: Progress = lambda fraction: None,
) -> Animation:
    """A panel for each source. INCKM's comes as `StretchRuns`, even for a single λ. One may be drawn."""
    check_playable(data.space, k)
    drawn = [source.scene for source in sources if isinstance(source, FramedRuns)]
    scene = drawn[0] if drawn else _scene(data, projection, sources[-1])
    scene = scene.marking(_marked(sources))
    panels = [
        source
        if isinstance(source, FramedRuns)
        else _panel(scene, k, source, _part(progress, number, len(sources)))
        for number, source in enumerate(sources)
    ]
    # Where the classes cannot give every cluster its colour, all runs take theirs from one that stays put.
    reference = _classes(data)
    if reference is None or k > len(data.class_names):
        labels = min((panel.runs for panel in panels), key=len)[-1].result.labels
        reference = match_colours(labels, reference)[labels]

    described = [_contents(panel, reference) for panel in panels]
    contents: Contents = {**scene.contents(), "panels": described, "neutral": NEUTRAL}
    firsts = [panel.runs[0] for panel in panels]
    detail = ", ".join([f"k = {k}", *dict.fromkeys(run.detail for run in firsts if run.detail)])
    return Animation(" vs ".join(run.title for run in firsts), detail, pack(contents, scene.layers))


def work_ahead(
    data: Prepared, projection: Projection, k: int, stretch: float, progress: Progress = lambda fraction: None
) -> FramedRuns:
    """INCKM at `stretch` and at every λ of the slider. No seed changes it, so it serves many animations."""
    check_playable(data.space, k)
    recorded = record_stretches(data, k, sorted({stretch, *STRETCHES}), STRETCHES, _part(progress, 0, 2))
    scene = _scene(data, projection, recorded).marking(_marked([recorded]))
    return _panel(scene, k, recorded, _part(progress, 1, 2))


def animate_methods(
    data: Prepared,
    projection: Projection,
    k: int,
    methods: Sequence[Method],
    ahead: FramedRuns | None,
    progress: Progress = lambda fraction: None,
) -> Animation:
    """Run and animate. The first INCKM gets the slider, and is `ahead` if that is given.

    INCKM must be given its λ.
    """
    check_playable(data.space, k)
    sources: list[Source] = []
    for number, method in enumerate(methods):
        running = _part(progress, number, 2 * len(methods))
        if (stretch := stretch_of(method)) is None:
            sources.append(record(data.space, k, method, running))
        elif stretch_of(*methods[:number]) is None:
            sources.append(ahead or record_stretches(data, k, [stretch], STRETCHES, running))
        else:
            sources.append(record_stretches(data, k, [stretch], (), running))
    return animate(data, projection, k, sources, _part(progress, 1, 2))


def stretch_of(*methods: Method) -> float | None:
    """The λ of the first that has one."""
    having = (one for one in methods if algorithm_named(one.algorithm, WITH_KMEANS).uses_stretch)
    return next((method.settings.stretch for method in having), None)


def _part(progress: Progress, number: int, count: int) -> Progress:
    return lambda fraction: progress((number + fraction) / count)


def _runs(source: Source) -> list[RecordedRun]:
    return [source] if isinstance(source, RecordedRun) else source.runs


def _classes(data: Prepared) -> np.ndarray | None:
    return data.classes if len(data.class_names) <= MOST_CLASSES else None


def _scene(data: Prepared, projection: Projection, source: Source) -> PlotScene:
    """Sampled by class where there are classes, so that a small one shows even when a run overlooks it."""
    classes = _classes(data)
    return PlotScene(data, projection, _runs(source)[-1].result.labels if classes is None else classes)


def _marked(sources: Sequence[Source]) -> np.ndarray:
    """The rows that are ever a medoid, or are weighed as one."""
    results = [run.result for source in sources for run in _runs(source)]
    steps = [step for result in results if isinstance(result, Result) for step in result.steps]
    rows = {row for step in steps for row in (*step.medoids, step.row) if row is not None}
    return np.array(sorted(rows), int)


def _panel(scene: PlotScene, k: int, source: RecordedRun | StretchRuns, progress: Progress) -> FramedRuns:
    runs, entries = _runs(source), source.entries if isinstance(source, StretchRuns) else None
    phases = [
        _phases(scene, run, k, entries, _part(progress, number, len(runs))) for number, run in enumerate(runs)
    ]
    if isinstance(source, RecordedRun):
        return FramedRuns(scene, runs, phases, None)
    return FramedRuns(scene, runs, phases, slider(scene, k, source, [own[-1]["summary"] for own in phases]))


def _phases(
    scene: PlotScene, run: RecordedRun, k: int, entries: np.ndarray | None, progress: Progress
) -> list[PhaseFrames]:
    result = run.result
    if isinstance(result, Result):
        phases = medoid_phases(scene, run.algorithm, result, k, entries, progress)
    else:
        phases = means_phases(scene, run.algorithm, result, run.init)
    last = phases[-1]["summary"], phases[-1]["moves"][-1]
    if len(last[0]["medoids"]) == k:
        ending = judgement(scene, result.labels)
        for frame in last:
            frame.update(ending)
    return phases


def _contents(panel: FramedRuns, reference: np.ndarray) -> AlgorithmRuns:
    first, algorithm = panel.runs[0], panel.runs[0].algorithm
    return {
        "title": first.title,
        "detail": first.detail,
        "spelledOut": algorithm.spelled_out if first.title == algorithm.title else "",
        "colour": first.colour,
        "means": algorithm.is_reference,
        "pseudocode": [{"text": line.text, "indent": line.indent} for line in algorithm.pseudocode],
        "runs": [
            {"colours": _colours(run, phases, reference), "phases": phases}
            for run, phases in zip(panel.runs, panel.phases, strict=True)
        ],
        "slider": panel.slider,
    }


def _colours(run: RecordedRun, phases: list[PhaseFrames], reference: np.ndarray) -> list[str]:
    colours = match_colours(run.result.labels, None if run.unfinished else reference)
    # A run may hold more medoids on its way than at its end.
    most = max(len(frame["medoids"]) for phase in phases for frame in phase["moves"])
    spare = range(colours.max() + 1, colours.max() + 1 + most - len(colours))
    return [cluster_colour(number) for number in (*colours, *spare)]
