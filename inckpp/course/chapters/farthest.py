"""INCKM: the farthest candidate, and the small class that λ shuts out."""

from inckpp.algorithms import ADVISED_STRETCHES, ALGORITHMS, Method, Settings, candidates, run
from inckpp.course.chapter import Chapter
from inckpp.course.examples import LARGE, SMALL, classes_of, small_class_and_outlier, still
from inckpp.course.runs import Run, Series
from inckpp.datasets.generated import OUTLIER_NAME
from inckpp.experiments.stretch.sets import truth_of
from inckpp.experiments.stretch.sweep import sweep
from inckpp.wording import listed

K = 2
STRETCH = 2.0  # the middle of the advised range
PLACES = (LARGE, SMALL, OUTLIER_NAME)


def chapter() -> Chapter:
    data = small_class_and_outlier()
    space, classes = data.space, classes_of(data)
    shown = run(space, K, "inckm", settings=Settings(STRETCH), record=True)
    second = next(step.row for step in shown.steps if step.kind == "farthest")
    ball = candidates(space, STRETCH)
    x, y = space.points.mean(axis=0) * space.unit
    windows = sweep(space, K, truth_of(data), seeds=range(0)).windows()
    working = listed([f"{low:g} to {high:g}" for low, high in windows])
    played = Run("small_class_and_outlier", K, (Method("inckm", settings=Settings(STRETCH)),), at_end=True)
    return Chapter(
        title="Farthest-first seeding: INCKM",
        idea=f"**INCKM** ({ALGORITHMS['inckm'].spelled_out}) spreads its start out. It begins with the "
        "medoid of all points, then adds one at a time, as far as possible from those it has, and refines "
        "after each.\n\n"
        "The farthest point is often an outlier, so only *candidates* may be added: the points inside a "
        "ball around the mean. The ball grows with the data's spread, σ (sigma), and with a *stretch "
        f"factor* that you choose, **λ** (lambda). INCKM's authors advise a λ of {ADVISED_STRETCHES}.",
        question=f"With k = {K} and λ = {STRETCH:g}, where is the second medoid added?",
        options=[place.capitalize() for place in PLACES],
        right=PLACES.index(classes[second]),
        answer=f"At λ = {STRETCH:g} it is added in the {classes[second]}, which it cuts in two. "
        "The ball holds "
        f"{ball.mask[classes == SMALL].sum()} of the small class's {(classes == SMALL).sum()} points: to "
        "INCKM they are all outliers. So that class is *swallowed*: it ends up in another class's "
        f"cluster. Here only λ from **{working}** finds both classes, and above that the outlier gets in. "
        "Other data needs another λ, and nothing tells you which beforehand.",
        still=still(
            data,
            f"◆ is the first medoid. The dashed ball holds the candidates at λ = {STRETCH:g}.",
            shown.steps[0].medoids,
            ball=(x, y, ball.radius or 0.0),
        ),
        invitation="Drag λ until the small class gets its medoid. Then keep going.",
        live=[Series([played])],
    )
