import csv
import fcntl
import json
import os
import pty
import shutil
import signal
import struct
import subprocess
import sys
import termios
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from inckpp.algorithms import ALGORITHMS
from inckpp.cli.main import main

ROWS = """Sales by shop

shop,sales,staff
Ash,1.0,2
Beech,,
Cedar,1.1,2
Elm,1.4,2
Fir,9.0,8
Oak,9.1,8
Pine,9.3,8
"""


@pytest.fixture
def cluster(tmp_path, monkeypatch, capsys):
    """Runs the command on a file with that text, and returns what it printed: its error, if it `fails`."""
    monkeypatch.chdir(tmp_path)

    def command(text, *flags, fails=False):
        Path("data.csv").write_text(text, encoding="utf-8")
        status, printed = main(["cluster", "data.csv", *map(str, flags)]), capsys.readouterr()
        assert status == (2 if fails else 0), printed.err
        assert not (fails and printed.out)
        return printed.err if fails else json.loads(printed.out) if "--json" in flags else printed.out

    return command


def test_the_json_object(cluster):
    found = cluster(ROWS, "-k", 2, "--json", "--scaling", "none")
    small = found["labels"][0]
    assert found.pop("labels") == [small, None, small, small, *[1 - small] * 3]
    assert found.pop("medoid_rows") == ([5, 2] if small else [2, 5])
    assert any("Left out 1 of 7 rows" in note for note in found.pop("notes"))
    assert all(0.5 < value <= 1 for value in found.pop("stability"))
    assert len(set(found.pop("names"))) == 2
    roles = {column["name"]: column["role"] for column in found.pop("columns")}
    assert roles == {"shop": "name", "sales": "feature", "staff": "feature"}
    assert found == {
        "format": 1,
        "k": 2,
        "se": pytest.approx(0.7),
        "silhouette": pytest.approx(0.9766, abs=1e-4),
        "ari": None,
        "clusters_found": None,
        "verdict": None,
        "features": ["sales", "staff"],
        "sizes": [3, 3],
        "doubts": [],
    }


def test_new_rows_are_assigned_and_a_strange_one_is_marked(cluster):
    Path("new.csv").write_text("staff,shop,sales\n8,Yew,9.2\n2,Box,1.2\n8,Giant,90\n")
    found = cluster(ROWS, "-k", 2, "--assign", "new.csv", "--assigned", "placed.csv", "--json")
    small, large = found["labels"][0], found["labels"][-1]
    assert found["new_rows"] == {"labels": [large, small, large], "unlike": [False, False, True], "notes": []}
    placed = pd.read_csv("placed.csv")
    assert placed["cluster"].tolist() == [large, small, large]
    assert ",cluster,distance,unlike_any_cluster," in ",".join(placed.columns)
    assert placed["shop"][placed["unlike_any_cluster"]].tolist() == ["Giant"]


def test_the_bound_is_printed(cluster):
    assert "within 0.01% of the best possible" in cluster(ROWS, "-k", 2, "--bound")
    found = cluster(ROWS, "-k", 2, "--bound", "--json")
    assert 0.9999 * found["se"] <= found["lower_bound"] <= found["se"]


def test_the_summary_and_the_files(cluster):
    printed = cluster(ROWS, "-k", 2, "-o", "out.csv", "--report", "out.html")
    assert "3 rows (50%), medoid Oak (row 9)" in printed
    assert "sales: high (average 9.13; others 1.17)" in printed
    assert printed.endswith("Wrote out.csv.\nWrote out.html.\n")
    written = list(csv.reader(Path("out.csv").read_text().splitlines()))
    assert [",".join(row[:3]) for row in written] == ROWS.splitlines()[2:]
    assert "<title>2 clusters in data.csv</title>" in Path("out.html").read_text(encoding="utf-8")

    labels = cluster(ROWS, "-k", 2, "-o", "OUT.XLSX", "--json")["labels"]
    assert [row[3] for row in written[1:]] == ["" if label is None else str(label) for label in labels]
    assert pd.read_excel("OUT.XLSX", engine="openpyxl")["cluster"].equals(pd.Series(labels, dtype=float))
    assert {path.name for path in Path().iterdir()} == {"data.csv", "out.csv", "out.html", "OUT.XLSX"}


def test_k_is_suggested_by_default_and_noise_is_called_noise(cluster):
    noise = pd.DataFrame(np.random.default_rng(0).normal(size=(150, 2)), columns=["x", "y"])
    groups = (noise + np.tile([(0, 0), (10, 0), (0, 10)], (50, 1))).assign(**{"class": list("abc") * 50})
    found = cluster(groups.to_csv(index=False), "--json")
    assert (found["k"], found["clusters_found"], found["ari"]) == (3, True, 1)
    assert found["notes"][-1].startswith("3 clusters, well separated.")
    assert cluster(noise.to_csv(index=False), "-k", "auto", "--json")["clusters_found"] is False
    assert "No clear clusters" in cluster(noise.to_csv(index=False))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_medoid_rows_count_the_files_rows_when_some_are_left_out(cluster, algorithm):
    values = np.r_[0:100, 1000:1100, 2000:2100]
    text = "x,note\n" + ",none\n" * 5 + "".join(f"{value}.5,\n" for value in values)
    found = cluster(text, "-k", 3, "--json", "--features", "x", "--algorithm", algorithm)
    assert found["labels"][:5] == [None] * 5
    assert [found["labels"][row] for row in found["medoid_rows"]] == [0, 1, 2]
    centres = values[np.array(found["medoid_rows"]) - 5]
    assert found["se"] == pytest.approx(abs(values[:, None] - centres).min(axis=1).sum() / 2099)


def test_a_matrix_keeps_its_names(cluster):
    matrix = ",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n"
    found = cluster(matrix, "-k", 2, "--json")
    assert found["se"] == 1 and found["labels"][0] == found["labels"][1] != found["labels"][2]
    assert "1 row (33%), medoid c\n" in cluster(matrix, "-k", 2)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    ("text", "flags", "sizes"),
    [
        pytest.param(ROWS, ["-k", 1], [6], id="k = 1"),
        pytest.param(ROWS, ["-k", 6], [1] * 6, id="k = n"),
        pytest.param("x\n" + "".join(f"{n * n}.5\n" for n in range(60)), ["-k", 60], [1] * 60, id="large k"),
        pytest.param("x,y\n1.5,2\n", [], [1], id="one row"),
        pytest.param("x\n0.5\n1.5\n9.5\n", ["-k", 2], [1, 2], id="one column"),
        pytest.param("x,y\n" + "1.5,2\n" * 9, [], [9], id="identical rows"),
        pytest.param("x,y\n" + "red,big\nblue,small\n" * 6, [], [6, 6], id="all text"),
        *[
            pytest.param(
                f"x,y,z\n1e{e},1e{e},2e{e}\n2e{e},1e{e},1e{e}\n9e{e},8e{e},9e{e}\n8e{e},9e{e},7e{e}\n",
                ["-k", 2, "--scaling", scaling],
                [2, 2],
                id=f"1e{e} {scaling}",
            )
            for e in (300, -300)
            for scaling in ("none", "standard")
        ],
    ],
)
def test_edge_cases_give_a_summary_json_and_a_report(cluster, text, flags, sizes):
    assert sorted(cluster(text, *flags, "--json")["sizes"]) == sizes
    printed = cluster(text, *flags, "--report", "out.html").split()
    assert "medoid" in printed and not {"nan", "nan.", "inf", "inf."} & set(printed)
    assert Path("out.html").read_text(encoding="utf-8").count('class="cluster-card"') == len(sizes)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("x\n4.5\n4.5\n7.5\n7.5\n", ["-k", 3], "only 2 distinct rows"),
        (ROWS, ["-k", 0], "at least 1"),
        (ROWS, ["-k", 7], "only 6 rows"),
        (ROWS, ["-k", 2, "--seed", -1], "seed"),
        (ROWS, ["--stretch", 2], "--algorithm inckm"),
        (ROWS, ["--features", "sale"], 'Did you mean "sales"'),
        ("x,y\n0,0\n1.5,0\n0,1.5\n", ["--metric", "cosine"], "row 2"),
        ("x\n1.7e308\n-1.7e308\n1.6e308\n-1.6e308\n", ["--scaling", "none"], "too large"),
        (ROWS, ["-o", "./data.csv"], "is the input file"),
        (ROWS, ["-o", "out.csv", "--report", "out.csv"], "another output"),
        (ROWS, ["-o", "nowhere/out.csv"], "no folder nowhere"),
        (ROWS, ["-o", "out.json"], ".csv or .xlsx"),
        (ROWS, ["--report", "."], "not an ordinary file"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(cluster, text, flags, words):
    assert words in cluster(text, *flags, fails=True)
    assert [path.read_text() for path in Path().iterdir()] == [text]


def test_a_link_to_the_input_is_not_overwritten(cluster):
    Path("data.csv").touch()
    os.link("data.csv", "same.csv")
    assert "is the input file" in cluster(ROWS, "-o", "same.csv", fails=True)


def test_a_cell_cannot_steer_the_terminal(cluster):
    printed = cluster(ROWS.replace("Oak", "O\x1b[2Jak"), "-k", 2)
    assert "medoid O [2Jak" in printed and "\x1b" not in printed


def test_a_long_fit_shows_a_bar_and_ctrl_c_keeps_the_old_output(tmp_path):
    points = np.random.default_rng(0).random((20_000, 40))
    pd.DataFrame(points).add_prefix("x").to_parquet(tmp_path / "long.parquet")
    (tmp_path / "out.csv").write_text("old")
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    command = [shutil.which("inckpp", path=Path(sys.executable).parent), "cluster", "long.parquet"]
    with subprocess.Popen(
        [*command, "-k", "2000", "-o", "out.csv"],
        cwd=tmp_path,
        stderr=terminal,
        # A test run in the background inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        try:
            while b"%|" not in shown:
                shown += os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            while b"Stopped." not in shown:
                shown += os.read(screen, 1000)
            assert process.wait() == 130
        finally:
            process.kill()
            os.close(screen)
    assert b"Clustering" in shown and b"Traceback" not in shown
    assert (tmp_path / "out.csv").read_text() == "old"


def test_a_data_sets_name_serves_unless_a_file_has_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for rows in (150, 7):
        assert main(["cluster", "iris", "-k", "2", "--json"]) == 0
        assert len(json.loads(capsys.readouterr().out)["labels"]) == rows
        Path("iris").write_text(ROWS)
