"""What a release has offered. Programs and links rely on it: add to these lists, but never take away."""

import dataclasses
import inspect
import re

import pytest

import inckpp
from inckpp.algorithms import ALGORITHMS
from inckpp.cli.main import main
from inckpp.engine import METRICS
from inckpp.preparation import BLANK_RULES, ROLES, SCALINGS, TREATMENTS
from inckpp.ui.runtime.location import APP_FOLDER
from inckpp.ui.session.link import SHARED
from inckpp.ui.session.table_link import OF_CHOICES

READING_FLAGS = """--sheet --encoding --separator --decimal --header --skip-rows --skip-footer --missing
--keep-zeros --no-keep-zeros --matrix --no-matrix"""
TABLE_FLAGS = f"""--features --exclude --name-column --class-column --scaling --blanks --metric --roles
--treat --weights --pivot --weight-column --where --derive --per --summarise {READING_FLAGS}"""


def words(text):
    return set(text.split())


def test_names():
    assert set(inckpp.__all__) >= words(
        "InputError KMedoids datasets read_table trace cluster compare play lower_bound worksheet"
    )
    assert set(inckpp.__all__) >= words(
        "load Model Preparer ClusterResult ComparisonResult Doubt Player Table"
    )
    assert set(inckpp.datasets.__all__) >= words("Dataset DownloadError load names")
    assert issubclass(inckpp.datasets.DownloadError, inckpp.InputError)
    assert issubclass(inckpp.InputError, ValueError)


@pytest.mark.parametrize(
    ("function", "signature"),
    [
        (
            inckpp.KMedoids,
            "(n_clusters=8, *, algorithm='inckpp_swap', metric='euclidean', stretch=None, sample_percent=10, "
            "init=None, n_init=1, max_iter=300, random_state=None, n_jobs=None)",
        ),
        (inckpp.cluster, "(source, k='auto', seed=0, *, algorithm='inckpp_swap', stretch=None)"),
        (
            inckpp.compare,
            "(source, k=None, algorithms=None, *, seed=0, budget=None, sweep=None, repeats=None, tests=None, "
            "pacer=None, stretch=None, sample_percent=None, jobs=1, scheduler=None)",
        ),
        (inckpp.play, "(source, k, algorithm='inckpp', *, seed=0, stretch=None, init=None)"),
        (
            inckpp.lower_bound,
            "(X, n_clusters, metric='euclidean', *, sample_weight=None, column_weights=None)",
        ),
        (inckpp.KMedoids().fit, "(X, y=None, sample_weight=None)"),
        (
            inckpp.trace,
            "(X, n_clusters, algorithm='inckpp', random_state=0, *, metric='euclidean', stretch=None, "
            "sample_percent=10, init=None, max_iter=300)",
        ),
        (
            inckpp.read_table,
            "(source, name=None, *, sheet=None, encoding=None, separator=None, decimal=None, header=None, "
            "skip_rows=None, skip_footer=None, missing=(), keep_zeros=None, matrix=None)",
        ),
        (
            inckpp.worksheet,
            "(points=None, init=None, algorithm='pam', metric=None, *, k=None, title=None, n_points=None, "
            "student=None, seed=0)",
        ),
        (
            inckpp.Preparer,
            "(*, features=None, exclude=None, roles=None, treat=None, weights=None, derive=None, "
            "scaling='auto', blanks=None, metric='euclidean')",
        ),
        (inckpp.load, "(path)"),
        (inckpp.datasets.load, "(name)"),
        (inckpp.datasets.names, "()"),
    ],
)
def test_signatures(function, signature):
    """A later release may add parameters that no earlier call can meet: optional ones, by keyword."""
    pinned = re.findall(r"(\w+)(?=[=,)])", signature)
    parameters = inspect.signature(function).parameters.values()
    kept = [one.replace(annotation=one.empty) for one in parameters if one.name in pinned]
    assert str(inspect.Signature(kept)) == signature
    for added in (one for one in parameters if one.name not in pinned):
        is_optional = added.kind == added.KEYWORD_ONLY and added.default is not added.empty
        assert is_optional or added.kind == added.VAR_KEYWORD


@pytest.mark.parametrize("function", [inckpp.cluster, inckpp.compare, inckpp.play])
def test_each_table_flag_is_a_keyword(function):
    flags = (flag for flag in words(TABLE_FLAGS) if not flag.startswith("--no-"))
    keywords = {flag[2:].replace("-", "_"): None for flag in flags}
    assert inspect.signature(function).bind("iris", 3, **keywords)


def test_attributes():
    iris = inckpp.datasets.load("iris")
    fitted = "medoid_indices_ cluster_centers_ labels_ inertia_ n_iter_ predict transform score fit_predict"
    assert words(fitted) <= set(dir(inckpp.KMedoids(3).fit(iris.data)))
    assert words("name title description credit k data classes feature_names table") <= set(dir(iris))
    assert words("frame features notes") <= set(dir(inckpp.read_table(b"x,y\n1,2\n3,5\n")))
    result = inckpp.cluster(iris, 3)
    assert words("k se features notes labels medoids summary predict plot to_html") <= set(dir(result))
    assert words("columns doubts rows rename split merge save assign") <= set(dir(result))
    assert words("kind role treatment weight reason") <= set(result.columns)
    assert words("cluster cluster_name distance silhouette") <= set(result.rows) & set(result.assign(iris))
    assert words("unlike_any_cluster note previous_cluster") <= set(result.assign(iris))
    assert words("k names features predict assign restore refit save") <= set(dir(result._model))
    comparison = inckpp.compare(iris, 3, ["kpp"], repeats=5)
    assert words("table runs plot scores tests best_k ranks methods doubts save") <= set(dir(comparison))
    assert "to_html" in dir(inckpp.play(iris, 2))
    assert words("points starts distances swaps medoids labels total to_html") <= set(dir(inckpp.worksheet()))
    assert "column_weights" in inckpp.KMedoids().get_params()
    step = inckpp.trace(iris.data, 2)[0]
    assert set(dataclasses.asdict(step)) >= words("kind medoids se on_sample row value rows")


def test_choices():
    paper = "inckpp inckpp_sample inckm kpp kpp_sample fkm fkm_sample"
    assert set(ALGORITHMS) >= words(f"{paper} inckpp_swap pam clara")
    assert set(METRICS) >= words("euclidean manhattan cosine gower precomputed correlation haversine")
    assert set(METRICS) >= words("jaccard braycurtis")
    assert set(SCALINGS) >= words("minmax standard robust none auto")
    assert set(BLANK_RULES) >= words("drop fill keep nearest")
    assert set(ROLES) >= words("feature descriptor unused")
    assert set(TREATMENTS) >= words("plain log clip category")
    assert set(inckpp.datasets.names()) >= words(
        """imbalance2_like imbalance4_like imbalance6_like imbalance_like outliers overlapping many_small
        rings cafes far_outliers orders iris wine digits
        imbalance2 imbalance4 imbalance6 imbalance dim2 dim6 dim10 dim15 s1 s2 s3 s4
        r15 d31 pendigits3 pendigits5 pendigits8 pendigits newthyroid banknote yeast birch1"""
    )


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("", "--version --port --host --no-browser"),
        (
            "cluster",
            f"-k -o --output --report --json --seed --algorithm --stretch --assign --assigned "
            f"--bound --save --split --merge --rename {TABLE_FLAGS}",
        ),
        ("assign", f"-o --output --refit --json {READING_FLAGS}"),
        (
            "compare",
            "-k --algorithms -o --output --seed --stretch --sample-percent --budget --sweep --repeats "
            f"--tests --pacer --save --jobs --scheduler {TABLE_FLAGS}",
        ),
        (
            "worksheet",
            "-o --output --algorithm --init --metric -k --title --n-points --seed --student --students",
        ),
        ("reproduce", "-o --output --tests --quick --datasets --seed --jobs --scheduler"),
        ("site", "-o --output"),
    ],
)
def test_flags(command, flags, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")  # So that no flag is broken across lines.
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    options = re.findall(r"^  -.*?(?=  |$)", capsys.readouterr().out, re.MULTILINE)
    assert set(re.findall(r"(?<= )--?[a-z][a-z-]*", " ".join(options))) >= words(f"-h --help {flags}")


def test_addresses():
    pages = {path.stem for path in (APP_FOLDER / "pages").glob("*.py")}
    assert pages >= words("step_through inckm_vs_inckpp try_it cluster compare paper lesson worksheet")
    assert {*SHARED, *OF_CHOICES} >= words("data algorithm k stretch seed scaling metric task beside")
    assert set(OF_CHOICES) >= words("name_column class_column weight_column")
