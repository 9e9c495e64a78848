"""INCKPP: the D² draw, in which a small class outweighs an outlier."""

from inckpp.algorithms import ALGORITHMS, Method, run
from inckpp.course.chapter import Chapter
from inckpp.course.chapters.farthest import PLACES, K
from inckpp.course.examples import LARGE, REPLAYS, SMALL, classes_of, small_class_and_outlier, still
from inckpp.course.runs import Run, Series
from inckpp.datasets.generated import OUTLIER_NAME
from inckpp.wording import percent


def chapter() -> Chapter:
    data = small_class_and_outlier()
    first, classes = run(data.space, 1, "inckpp"), classes_of(data)
    tickets = first.distances**2
    shares = {place: tickets[classes == place].sum() / tickets.sum() for place in PLACES}
    sizes = {place: (classes == place).sum() for place in PLACES}
    # Every run begins alike, so a new draw opens at its end.
    draws = [
        Run("small_class_and_outlier", K, (Method("inckpp", seed),), at_end=seed > 0)
        for seed in range(REPLAYS)
    ]
    return Chapter(
        title="D² seeding: INCKPP",
        idea=f"**INCKPP** ({ALGORITHMS['inckpp'].spelled_out}, with PP for “plus plus”) also adds one "
        "medoid at a time and refines after each. But it has no ball and no λ. It holds a lottery, "
        "borrowed from a way to start k-means.\n\n"
        "A point at distance D from its nearest medoid gets **D²** tickets: twice as far, four times the "
        "chance. One ticket is drawn, and its point is the next medoid.",
        question="These are the same points as before. Who is likeliest to hold the winning ticket?",
        options=[place.capitalize() for place in PLACES],
        right=PLACES.index(max(shares, key=shares.__getitem__)),
        answer=f"The small class has {percent(sizes[SMALL] / len(classes))} of the points and "
        f"**{percent(shares[SMALL])}** of the tickets. The outlier is farther, but it is one point against "
        f"{sizes[SMALL]}, and has **{percent(shares[OUTLIER_NAME])}**. The large class is so near that its "
        f"{sizes[LARGE]} points have **{percent(shares[LARGE])}**. The lottery counts both how far and how "
        "many, which a ball cannot do.",
        still=still(
            data,
            "◆ is the first medoid. Each number counts points.",
            first.medoids.tolist(),
            "{name}: {size}",
        ),
        invitation="The glow shows the tickets. Press *Next* to draw one. Does the small class always win?",
        live=[Series(draws, again="Draw again")],
    )
