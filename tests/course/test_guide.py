"""The runs and the answers in docs/teaching.md say what the app shows."""

import re
from pathlib import Path
from urllib.parse import parse_qsl

from inckpp.algorithms import Settings, run
from inckpp.analysis.recovery import real_classes, recovery
from inckpp.course.chapters import CHAPTERS
from inckpp.course.examples import built_in
from inckpp.experiments.stretch.sweep import STRETCHES
from inckpp.ui.session.link import SHARED

TEXT = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text(encoding="utf-8")
LESSON = " ".join(TEXT.split())
LINK = re.compile(r"\(http://localhost:8501/(\w*)\?(\S+?)\)")


def result_of(data, k, algorithm, seed=0, stretch=None):
    return run(built_in(data).space, k, algorithm, seed=seed, settings=Settings(stretch), record=True)


def is_right(data, *arguments, **options):
    labels, truth = result_of(data, *arguments, **options).labels, built_in(data)
    return recovery(labels, truth.classes, real_classes(truth.class_names)).right


def endings(page, query):
    values = {name: SHARED[name].parse(text) for name, text in parse_qsl(query)}
    algorithms = ("inckm", "inckpp") if page else (values.pop("algorithm"),)
    return [f"{result_of(algorithm=algorithm, **values).se:.2f}" for algorithm in algorithms]


def test_each_run_to_show_ends_at_the_se_beside_its_link():
    rows = [line for line in TEXT.splitlines() if line.startswith("| [")]
    assert len(rows) >= 8
    for row in rows:
        assert re.findall(r"SE (\d+\.\d\d)", row) == endings(*LINK.search(row).groups()), row


def test_the_app_reads_every_link():
    links = LINK.findall(TEXT)
    chapters = [query for page, query in links if page == "lesson"]
    assert chapters == [f"chapter={number + 1}" for number in range(len(CHAPTERS))]
    for page, query in links:
        for name, text in parse_qsl(query) if page != "lesson" else ():
            SHARED[name].parse(text)


def test_the_stretches_at_which_inckm_is_right():
    def window(data, k):
        return [stretch for stretch in STRETCHES if is_right(data, k, "inckm", stretch=stretch)]

    eight = window("imbalance_like", 8)
    assert f"Only {eight[0]:g} to {eight[-1]:g} does" in LESSON
    assert f"right from λ = {window('imbalance2_like', 2)[0]:g}." in LESSON


def test_how_often_inckpp_is_right():
    count = sum(is_right("imbalance_like", 8, "inckpp", seed) for seed in range(100))
    assert f"right for {count} of the seeds 0 to 99" in LESSON


def test_with_every_point_a_candidate_the_small_classes_take_six_centres():
    steps = result_of("imbalance_like", 8, "inckm", stretch=6).steps
    assert f"one medoid: SE {steps[-1].se:.2f}." in LESSON
    classes = built_in("imbalance_like").classes[[step.row for step in steps if step.kind == "farthest"]]
    assert (classes >= 3).sum() == 6
