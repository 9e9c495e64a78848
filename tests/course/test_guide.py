"""docs/teaching.md lists the site's runs, and its figures are what the app shows."""

import re
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

from inckpp.algorithms import Settings, run
from inckpp.analysis.recovery import real_classes, recovery
from inckpp.course.examples import built_in
from inckpp.course.guide import FOR_EXERCISES, RUNS_TO_SHOW
from inckpp.experiments.stretch.sweep import STRETCHES
from inckpp.ui.session.link import SHARED
from inckpp.ui.teaching.starts import INIT

TEXT = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
LESSON = " ".join(TEXT.split())
LINK = re.compile(r"\(http://localhost:8501/(\w*)\?(\S+?)\)")


def result_of(data, k, algorithm, seed=0, stretch=None):
    return run(built_in(data).space, k, algorithm, seed=seed, settings=Settings(stretch), record=True)


def is_right(data, *arguments, **options):
    labels, truth = result_of(data, *arguments, **options).labels, built_in(data)
    return recovery(labels, truth.classes, real_classes(truth.class_names)).right


def address(guided):
    page = "" if guided.page == "step_through" else guided.page
    return f"(http://localhost:8501/{page}?{urlencode(guided.query)})"


def table_row(guided):
    space = built_in(guided.data).space
    results = [
        run(space, guided.k, method.algorithm, seed=method.seed, settings=method.settings)
        for method in guided.run.methods
        if method.algorithm != "kmeans"
    ]
    endings = " and ".join(f"{result.se:.2f}" for result in results)
    return f"| [{guided.title}]{address(guided)} | {endings} | {guided.point_out} |"


def test_the_guide_has_the_runs_of_the_site_and_the_se_at_which_each_ends():
    rows = [line for line in TEXT.splitlines() if line.startswith("| [")]
    assert rows == [table_row(guided) for guided in RUNS_TO_SHOW]
    assert [guided.title for guided in FOR_EXERCISES if address(guided) not in TEXT] == []


def test_the_app_reads_every_link():
    formats = SHARED | {INIT.name: INIT.format}
    for page, query in LINK.findall(TEXT):
        for name, text in parse_qsl(query) if page != "lesson" else ():
            formats[name].parse(text)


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
