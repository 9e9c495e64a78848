"""Assign and move, and a start from which they cannot recover."""

from inckpp.algorithms import ALGORITHMS, Method, run
from inckpp.course.chapter import Chapter
from inckpp.course.examples import REPLAYS, SEEDS, classes_of, is_right, still, three_classes
from inckpp.course.runs import Run, Series
from inckpp.player.narration import passes, se_text

K = 3
SEED = 2  # two medoids start in one class, and a few passes follow


def chapter() -> Chapter:
    data = three_classes()
    results = [run(data.space, K, "fkm", seed=seed, record=True) for seed in SEEDS]
    shown, lowest = results[SEED], min(result.se for result in results)
    served = len(set(classes_of(data)[shown.medoids]))
    starts = Series(
        [Run("three_classes", K, (Method("fkm", seed),)) for seed in range(SEED, SEED + REPLAYS)],
        again="Another random start",
        aside="The answer is about the first start.",
        every_move=True,
        view=["lines"],
    )
    return Chapter(
        title="Alternating k-medoids: FKM",
        idea=f"**FKM** ({ALGORITHMS['fkm'].spelled_out}) is the k-means loop with medoids. Start from k "
        "random points. **Assign** each point to its nearest medoid, **move** each medoid to the most "
        "central point of its cluster, and repeat this *pass* until none moves. We call "
        "that *refining*.\n\n"
        "These points were made in three groups, their true *classes*. **The algorithms never see the "
        "classes**, only distances. We use the classes afterwards, to mark the result.",
        question="Two medoids happen to start in the same class. Will refining give each class its own?",
        options=("Yes, in the end", "No, it gets stuck"),
        right=int(not is_right(data, shown)),
        answer=f"From the first start it stops after {passes(shown.n_iter)}, with medoids in only "
        f"{served} classes and "
        f"SE **{se_text(shown.se)}**, where a good start reaches **{se_text(lowest)}**. A medoid moves only "
        "to the middle of its own cluster, so nothing carries the spare one across the gap. Of "
        f"{len(SEEDS)} random starts, {sum(not is_right(data, result) for result in results)} get stuck. We "
        "need a better way to start.",
        still=still(data, "The three diamonds ◆ are the random start.", shown.steps[0].medoids),
        invitation="Press *Next* under the picture to watch it happen. Then try other starts.",
        live=[starts],
    )
