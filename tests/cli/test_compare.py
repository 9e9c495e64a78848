import pandas as pd
import pytest

from inckpp.algorithms import ALGORITHMS
from inckpp.cli.main import main

GROUPS = "x,y\n" + "".join(f"{10 * (n % 3) + n / 50},{n * n % 7 / 10}\n" for n in range(30))


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs `inckpp compare` beside a file data.csv, and returns the status and both outputs."""
    monkeypatch.chdir(tmp_path)

    def run(line, content=GROUPS):
        (tmp_path / "data.csv").write_text(content)
        return main(["compare", *line.split()]), *capsys.readouterr()

    return run


def test_a_data_set_gets_every_algorithm_and_a_record_that_the_seed_repeats(command):
    status, out, _ = command("iris --repeats 5 -o first.csv")
    first = pd.read_csv("first.csv")
    assert status == 0 and set(first["algorithm"]) == set(ALGORITHMS)
    columns = "algorithm test repeat stretch sample_percent seed se iterations seconds ari counted"
    assert list(first)[:11] == columns.split()
    assert first[["data", "k"]].drop_duplicates().to_numpy().tolist() == [["iris", 3]]
    assert first[["classes_found", "accuracy", "silhouette"]].notna().all(axis=None)
    lines = [line.split() for line in out.splitlines()]
    scores, on_se = (words for words in lines if words[:1] == ["FKM"] and words[1] != "on")
    fkm = first[first["algorithm"] == "fkm"]
    assert on_se[1:3] == [f"{fkm['se'].min():.3f}", f"{fkm['se'].mean():.3f}"]
    assert {f"{fkm[score].mean():.3f}" for score in ("ari", "silhouette", "davies_bouldin")} <= set(scores)

    command("iris --repeats 5 -o second.csv")
    assert pd.read_csv("second.csv").drop(columns="seconds").equals(first.drop(columns="seconds"))


def test_several_sources_over_a_range_of_k_are_saved(command):
    status, out, _ = command(
        "iris data.csv -k 2-3 --algorithms kmeans ward --repeats 5 --scaling none --save out"
    )
    assert status == 0 and "On data.csv, the silhouette is highest at k = 3, with k-means and Ward" in out
    assert len(pd.read_csv("out/scores.csv")) == 2 * 2 * 2


def test_equal_time_on_a_file(command):
    line = (
        "data.csv -k 3 --algorithms inckpp kpp --budget time --pacer inckpp --repeats 2 --tests 5 -o runs.csv"
    )
    status, out, _ = command(line)
    assert status == 0 and "the time of 2 runs of INCKPP" in out and "ARI" not in out
    runs = pd.read_csv("runs.csv").query("counted").groupby(["algorithm", "test"])["seconds"]
    spent, count = runs.sum(), runs.size()
    assert count["inckpp"].tolist() == [2] * 5
    assert ((spent["kpp"] <= spent["inckpp"] + 1e-9) | (count["kpp"] == 1)).all()


@pytest.mark.parametrize(("sweep", "first", "last"), [("p", "5", "15"), ("N", "1", "80")])
def test_a_sweep_prints_a_row_for_each_setting(command, sweep, first, last):
    status, out, _ = command(f"data.csv -k 3 --sweep {sweep} --tests 5 --algorithms kpp")
    header, *rows = (line.split() for line in out.split("\n\n")[1].splitlines())
    assert (status, header, rows[0][0], rows[-1][0]) == (0, [sweep, "inckpp_sample", "kpp"], first, last)


@pytest.mark.parametrize("budget", ["--repeats 5", "--budget time --repeats 1 --tests 5"])
@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (GROUPS, "-k 1"),
        (GROUPS, "-k 3 --metric manhattan"),
        (GROUPS, "-k 3 --metric cosine --scaling standard"),
        ("x\n1.5\n2\n9\n", "-k 3"),
        ("x,y\n0.5,1\n0.5,1\n2.5,3\n", "-k 2"),
        ("x,y\n" + "red,big\nblue,big\nred,small\n" * 4, "-k 2"),
        (",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n", "-k 2"),
        ("x\n1e300\n-1e300\n5e299\n1e299\n3e299\n", "-k 2 --scaling none"),
        ("x\n1e307\n-1e307\n5e306\n1e306\n3e306\n", "-k 2 --scaling none"),
        ("x\n1e-300\n3e-300\n9e-300\n8e-300\n5e-300\n", "-k 2 --scaling none"),
    ],
    ids=["k=1", "manhattan", "cosine", "k=n", "duplicates", "text", "matrix", "1e300", "1e307", "1e-300"],
)
@pytest.mark.filterwarnings("error")
def test_odd_data_gives_finite_figures(command, content, flags, budget):
    status, out, err = command(f"data.csv {flags} {budget} --stretch 3", content)
    assert status == 0, err
    assert "FKM on a sample" in out and "nan" not in out and "inf" not in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("data.csv", "number of clusters with -k"),
        ("absent.csv -k 2", "absent.csv"),
        ("irsi", "Did you mean iris?"),
        ("data.csv -k 0", "at least 1"),
        ("data.csv -k 31", "only 30 rows"),
        ("iris --algorithms dbscan", "no algorithm 'dbscan'"),
        ("iris -k 10-2", "such as 3 or 2-10"),
        ("iris data.csv -k 2-31", "data.csv: 31 clusters"),
        ("iris iris", "listed twice"),
        ("iris --algorithms ward --metric manhattan", "Ward takes averages"),
        ("iris --save data.csv", "is a file"),
        ("iris --save data.csv/out", "is a file"),
        ("iris --sweep p --save out", "no scores to save"),
        ("iris --algorithms kmeans kpp --metric cosine", "needs Euclidean distance"),
        ("iris --algorithms kmeans kpp --sweep p", "Leave kmeans out"),
        ("iris --algorithms kpp kpp", "listed twice"),
        ("iris --repeats 1", "from 5 to 10,000"),
        ("iris --budget time --tests 0", "from 5 to 1,000"),
        ("iris --budget time --algorithms kpp --pacer fkm", "not among the algorithms"),
        ("iris --pacer fkm", "--budget time"),
        ("iris --tests 5", "--budget time"),
        ("iris --sweep N --repeats 5", "Leave --repeats out"),
        ("iris --sweep p --sample-percent 5", "Leave --sample-percent out"),
        ("iris --seed -1", "at least 0"),
        ("iris --stretch nan", "above 0"),
        ("iris --stretch 0.5", "INCKM cannot run"),
        ("iris --sample-percent 101", "at most 100"),
        ("iris --jobs 0", "number of jobs"),
        ("iris -o no/runs.csv", "no folder"),
        ("data.csv -k 2 -o ./data.csv", "input file"),
    ],
)
def test_bad_input_gets_a_message_and_changes_nothing(command, tmp_path, line, message):
    status, out, err = command(line)
    assert (status, out) == (2, "") and message in err
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"data.csv": GROUPS}
