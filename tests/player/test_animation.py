"""What an animation shows is checked against distances worked out afresh."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from inckpp import KMedoids, datasets
from inckpp.algorithms import ALGORITHMS, Step
from inckpp.player.scene import MOST_POINTS


def to_medoids(animation, frame):
    return cdist(animation.data.points, animation.data.points[animation.medoids(frame)])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_both_step_sizes_end_where_fit_does(animated, algorithm):
    animation = animated("overlapping", 5, algorithm, seed=7)
    model = KMedoids(5, algorithm=algorithm, stretch=2.0, random_state=7).fit(animation.data.points)
    for last in (animation.moves[-1], animation.summaries[-1]):
        assert animation.medoids(last) == model.medoid_indices_.tolist()
        assert animation.layers[last["labels"]].tolist() == model.labels_.tolist()
        assert last["seText"] == f"{model.inertia_:,.2f}"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_frame_has_the_labels_and_the_se_of_its_medoids(animated, algorithm):
    animation = animated("overlapping", 5, algorithm)
    for frame in animation.moves + animation.summaries:
        if frame["medoids"]:
            distances = to_medoids(animation, frame)
            counted = animation.layers[frame["focus"]] > 0 if frame["onSample"] else slice(None)
            # Between a move and the next assignment, the points still belong where they did.
            labels = to_medoids(animation, {"medoids": frame.get("sites", frame["medoids"])}).argmin(axis=1)
            assert animation.layers[frame["labels"]].tolist() == labels.tolist()
            assert frame["se"] == pytest.approx(distances[np.arange(len(labels)), labels][counted].sum())


@pytest.mark.parametrize("algorithm", ["inckpp", "inckm"])
def test_the_default_step_size_adds_one_centre_a_step(animated, algorithm):
    animation = animated("imbalance_like", 8, algorithm)
    assert [len(frame["medoids"]) for frame in animation.summaries] == list(range(1, 9))


def test_the_fine_step_size_weighs_draws_assigns_and_moves(animated):
    animation = animated("imbalance2_like", 2, "inckpp", seed=1)
    words = " ".join(animation.line(frame).split()[0] for frame in animation.moves)
    assert re.fullmatch("start weigh draw assign( move assign)+ repeat", words)


@pytest.mark.parametrize(("k", "sampling", "extending"), [(3, "seed ", " assign"), (20, "", "")])
def test_the_swap_search_marks_its_seeding_lines_with_or_without_a_sample(animated, k, sampling, extending):
    animation = animated("iris", k, "inckpp_swap")
    words = " ".join(
        animation.line(frame).replace("refine on", "finish").split()[0] for frame in animation.moves
    )
    seeding = f"{sampling}start( draw draw( refine)+){{{k - 1}}}{extending}"
    assert re.fullmatch(f"{seeding}( swap)*( finish)+", words)


def test_shades_and_shares_are_those_of_the_next_draw(animated):
    animation = animated("imbalance_like", 8, "inckpp")
    weighed = [frame for frame in animation.moves + animation.summaries if "glow" in frame]
    assert len(weighed) == 3 * 7
    for frame in weighed:
        nearest = to_medoids(animation, frame).min(axis=1)
        assert animation.layers[frame["shades"]] == pytest.approx(255 * nearest / nearest.max(), abs=0.51)
        rows = animation.table(frame).values()
        chances = np.bincount(animation.data.classes, nearest**2) / np.sum(nearest**2)
        assert [row["value"] for row in rows] == pytest.approx(chances, abs=1e-4)
        assert [row["shareText"] for row in rows] == ["31%"] * 3 + ["2%"] * 5


def test_the_sentence_has_the_numbers_of_its_step(animated):
    line = pd.DataFrame({"x": [0.0, 1, 2, 3, 4, 100], "class": ["near"] * 5 + ["far"]})
    animation = animated(line, 2, "inckpp", scaling="none")
    assert [frame["text"] for frame in animation.moves[:4]] == [
        "Of 6 points, point 2 has the least total distance to the rest. SE is 104.00.",
        "A point's chance grows with D², the square of its distance to the nearest medoid. "
        "With 17% of the points, far holds >99% of the chance.",
        "The draw landed in far, which had >99% of the chance with 17% of the points.",
        "The new medoid is the nearest for 1 point. SE falls from 104.00 to 6.00.",
    ]


def test_without_classes_the_shares_are_by_cluster(animated):
    animation = animated("overlapping", 4, "inckpp", class_column="")
    frame = animation.summaries[2]
    distances = to_medoids(animation, frame)
    chances = np.bincount(distances.argmin(axis=1), distances.min(axis=1) ** 2)
    shown = {name: row["value"] for name, row in animation.table(frame).items()}
    assert shown == pytest.approx({f"cluster {j}": chances[j] / chances.sum() for j in range(3)}, abs=1e-4)
    assert "verdict" not in animation.summaries[-1]


def test_while_all_points_are_in_one_cluster_the_shares_are_by_distance(animated):
    animation = animated(pd.DataFrame({"x": [0.0, 0, 0, 1, -1, 2, -2, 3, -3, 10]}), 2, "inckpp")
    table = animation.table(animation.summaries[0])
    assert {name: row["share"] for name, row in table.items()} == {
        "near": 0.5,
        "farther": 0.4,
        "farthest": 0.1,
    }
    assert [row["value"] for row in table.values()] == pytest.approx([2 / 128, 26 / 128, 100 / 128], abs=1e-4)


def test_inckm_shows_its_ball_the_farthest_candidate_and_the_point_shut_out(animated):
    animation = animated("imbalance2_like", 2, "inckm")
    frame, ball = animation.summaries[0], animation.stop["ball"]
    is_candidate = animation.layers[animation.stop["focus"]] > 0
    from_centre = np.hypot(
        np.array(animation.contents["x"]) - ball["x"], np.array(animation.contents["y"]) - ball["y"]
    )
    assert is_candidate.tolist() == (from_centre <= ball["radius"]).tolist()
    nearest = to_medoids(animation, frame).min(axis=1)
    assert frame["reach"]["point"] == (nearest * is_candidate).argmax()
    assert frame["barred"]["point"] == nearest.argmax()
    assert [row["valueText"] for row in animation.table(animation.stop).values()] == ["2,000", "0"]

    last = animation.summaries[-1]
    assert last["verdict"] == "✘ class 2 swallowed, class 1 split"
    assert {flag["name"]: flag["fate"] for flag in last["flags"]} == {
        "class 2": "swallowed",
        "class 1": "split in 2",
    }


@pytest.mark.parametrize(
    ("name", "choices"),
    [("wine", {}), ("overlapping", {"metric": "manhattan"}), ("overlapping", {"weights": {"x": 3}})],
)
def test_no_ball_is_drawn_where_the_picture_is_not_true_to_the_distances(animated, name, choices):
    animation = animated(name, 3, "inckm", stretch=1.4, **choices)
    assert animation.stop["ball"] is None
    assert 0 < animation.layers[animation.stop["focus"]].mean() < 1


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if ALGORITHMS[name].uses_sample])
def test_a_sampled_run_shows_the_sample_and_then_the_whole(animated, algorithm):
    animation = animated("overlapping", 5, algorithm)
    first, *middle, last = animation.summaries
    sample = animation.result.steps[0].rows.tolist()
    assert np.flatnonzero(animation.layers[first["focus"]]).tolist() == sample
    assert first["text"].startswith("A uniform draw takes 150 of 1,500 points")
    assert all(set(animation.medoids(frame)) <= set(sample) for frame in middle)
    assert "focus" not in last and not last["onSample"]


def test_a_trail_joins_the_places_that_a_medoid_has_been(animated):
    animation = animated("overlapping", 5, "fkm")
    places = zip(*(step.medoids for step in animation.result.steps), strict=True)
    paths = {cluster: list(dict.fromkeys(rows)) for cluster, rows in enumerate(places)}
    assert max(map(len, paths.values())) > 2
    assert {trail["cluster"]: trail["path"] for trail in animation.summaries[-1]["trails"]} == paths


def test_a_swap_shows_what_was_given_up_and_for_what(animated):
    def with_a_swap(result):
        steps = (Step("given", (0, 1), 31.0), Step("swap", (0, 4), 5.0, row=4))
        return replace(result, steps=steps)

    line = pd.DataFrame({"x": [0.0, 1, 2, 10, 11, 12], "class": ["low"] * 3 + ["high"] * 3})
    frame = animated(line, 2, "fkm", edit=with_a_swap, scaling="none").summaries[-1]
    assert (frame["gone"]["point"], frame["chosen"]["point"]) == (1, 4)
    assert frame["text"] == (
        "As a medoid, point 1 gives way to point 4. That saves 28 over 3 points and costs 2 over 2. "
        "SE falls from 31.00 to 5.00."
    )


def test_each_swap_of_the_search_is_a_step_with_its_trails(animated):
    animation = animated("many_small", 25, "inckpp_swap")
    swaps = [pair for pair in pairwise(animation.result.steps) if pair[1].kind == "swap"]
    frames = [frame for frame in animation.moves if animation.line(frame).startswith("swap")]
    assert len(frames) > 3
    for (before, after), frame in zip(swaps, frames, strict=True):
        moved = [[old, new] for old, new in zip(before.medoids, after.medoids, strict=True) if old != new]
        assert [trail["path"] for trail in frame["trails"]] == moved
        assert frame.get("chosen", {}).get("point") == after.row


@pytest.mark.parametrize("class_column", ["class", None])
def test_two_runs_that_agree_have_the_same_colours(animated, class_column):
    animation = animated(
        "imbalance4_like", 4, "inckm", "inckpp", seed=1, stretch=5, class_column=class_column
    )
    first, second = animation.results
    assert first.labels.tolist() != second.labels.tolist()
    left, right = (np.array(panel["colours"]) for panel in animation.panels)
    assert left[first.labels].tolist() == right[second.labels].tolist()


def test_a_long_table_keeps_the_classes_that_have_no_medoid(animated):
    animation = animated("many_small", 24, "inckpp")
    table = animation.table(animation.summaries[-1])
    without = set(range(25)) - set(animation.data.classes[animation.result.medoids])
    assert len(table) == 8 and sum(int(row["valueText"]) for row in table.values()) == 24
    assert {table[f"class {animation.data.class_names[code]}"]["valueText"] for code in without} == {"0"}


def test_only_a_class_with_a_place_of_its_own_is_tagged(animated):
    points = pd.DataFrame(np.random.default_rng(0).normal(size=(400, 2)), columns=["x", "y"])
    points.loc[300:] += 30
    animation = animated(
        points.assign(**{"class": ["one", "two", "six"] * 100 + ["apart"] * 100}), 2, "inckpp"
    )
    assert [name for name, row in animation.table(animation.summaries[0]).items() if row["box"]] == ["apart"]


def test_large_data_is_drawn_in_part_and_counted_whole(animated):
    points = pd.DataFrame(np.random.default_rng(0).normal(size=(60_000, 2)), columns=["x", "y"])
    points.loc[:29] += 200
    animation = animated(points, 3, "inckpp")
    assert animation.contents["count"] < 1.05 * MOST_POINTS and len(animation.packed) < 400_000
    assert set(range(30)) <= set(animation.rows[: animation.contents["count"]])
    assert animation.medoids(animation.summaries[-1]) == animation.result.medoids.tolist()
    assert (
        "Of 60,000 points" in animation.summaries[0]["text"]
        and "All 60,000 rows" in animation.contents["note"]
    )


def test_beside_the_next_draws_odds_the_caption_gives_no_share_of_the_last(animated):
    animation = animated("imbalance_like", 8, "inckpp", seed=2)
    for frame in animation.summaries[1:-1]:
        best = max(animation.table(frame).values(), key=lambda row: row["value"])
        assert (
            re.findall(r"[<>]?\d+%", frame["text"]) == [best["valueText"]] and best["name"] in frame["text"]
        )

    remarks = []
    for before, frame in pairwise(animation.summaries):
        squares = to_medoids(animation, before).min(axis=1) ** 2
        as_near = squares[squares <= squares[frame["chosen"]["point"]]].sum() / squares.sum()
        remarks.append(f"only 1 draw in {1 / as_near:,.0f} " in frame["text"])
        assert remarks[-1] == (as_near < 0.05)
    assert any(remarks)


def test_the_verdict_counts_misplaced_points_and_calls_a_halved_class_split(animated):
    last = animated("iris", 3, "inckpp", seed=75).summaries[-1]
    assert last["verdict"] == "✔ every class found; 15 points in a wrong cluster" and last["frayed"]
    assert animated("rings", 2, "inckpp").summaries[-1]["verdict"] == "✘ 2 classes split"


def test_classes_in_one_cluster_share_one_flag(animated):
    flag = animated("imbalance_like", 8, "inckm").summaries[-1]["flags"][0]
    assert (flag["name"], flag["fate"], len(flag["boxes"])) == ("classes 4, 5, 6, 7 and 8", "merged", 5)


def test_pam_ends_on_the_best_swap_that_it_refused(animated):
    animation = animated("wine", 4, "pam")
    frame, refused = animation.summaries[-1], animation.result.steps[-1]
    swapped = [refused.row if row == frame["barred"]["start"] else row for row in frame["medoids"]]
    assert frame["barred"]["point"] == refused.row and "refused" in frame["text"]
    se = to_medoids(animation, {"medoids": swapped}).min(axis=1).sum()
    assert se == pytest.approx(refused.se + refused.value)


def test_k_means_moves_its_centres_to_the_means_and_scores_squares(animated):
    animation = animated("overlapping", 5, "kmeans", seed=3)
    points, places = animation.data.points, np.array([animation.contents[axis] for axis in "xy"]).T
    moves = [frame for frame in animation.moves if "sites" in frame]
    assert len(moves) > 2 and animation.panel["means"]
    for frame in moves:
        labels = animation.layers[frame["labels"]]
        means = np.array([places[: len(labels)][labels == j].mean(axis=0) for j in range(5)])
        assert places[frame["medoids"]] == pytest.approx(means, abs=1e-5)
        assert frame["se"] == pytest.approx(
            sum(len(own) * own.var(axis=0).sum() for own in (points[labels == j] for j in range(5)))
        )
    assert animation.layers[animation.summaries[-1]["labels"]].tolist() == animation.result.labels.tolist()


def test_the_medoids_of_digits_come_with_their_images(animated):
    animation = animated("digits", 3, "fkm")
    for point in animation.summaries[-1]["medoids"]:
        pixels = datasets.load("digits").data[point]
        assert animation.contents["images"][str(point)] == pytest.approx(255 * pixels / 16, abs=0.5)
    assert animated("wine", 3, "fkm").contents["images"] == {}


AWKWARD = {
    "one row": ({"x": [1.0], "y": [2.0]}, 1),
    "identical rows": ({"x": [1.0] * 5, "y": [2.0] * 5}, 1),
    "a cluster for each row": ({"x": [0.0, 1, 5, 9], "y": [3.0, 0, 2, 1]}, 4),
    "duplicates": ({"x": [0.0, 0, 0, 0, 5, 9]}, 3),
    "huge": ({"x": [1e300, -1e300, 5e299, 0], "y": [1e300, 0, 2e299, 1]}, 2),
    "tiny": ({"x": [1e-300, 3e-300, 9e-300], "y": [2e-300, 1e-300, 8e-300]}, 2),
    "text": ({"x": ["red", "red", "blue", None], "y": ["big", "small", "big", "big"]}, 2),
    "a class for each row": ({"x": np.arange(500.0), "class": np.arange(500).astype(str)}, 2),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_data_plays_with_every_algorithm(animated, case):
    columns, k = AWKWARD[case]
    metric = "gower" if case == "text" else "euclidean"
    if case not in ("text", "huge"):  # k-means refuses these: it needs averages, and finite squares
        assert len(animated(pd.DataFrame(columns), k, "kmeans", scaling="none").moves[-1]["medoids"]) == k
    for algorithm in ALGORITHMS:
        animation = animated(pd.DataFrame(columns), k, algorithm, stretch=6, scaling="none", metric=metric)
        assert animation.medoids(animation.summaries[-1]) == animation.result.medoids.tolist()
        assert np.abs([animation.contents["x"], animation.contents["y"]]).max() <= 0.5
        assert not re.search(r"\b(nan|inf|1 points)\b", " ".join(frame["text"] for frame in animation.moves))
