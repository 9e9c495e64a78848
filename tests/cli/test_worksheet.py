from pathlib import Path

import pandas as pd
import pytest

from inckpp import worksheet
from inckpp.cli.main import main


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_class_gets_a_sheet_each_and_one_key():
    assert main(["worksheet", "--students", "5", "--seed", "7", "-o", "week"]) == 0
    key = pd.read_csv("week/answers.csv", index_col="student")
    assert key.index.tolist() == [1, 2, 3, 4, 5] and key["points"].is_unique
    for student, row in key.iterrows():
        again = worksheet(row["points"], row["starts"])
        assert (", ".join(again.medoids), again.total) == (row["medoids"], row["total"])
        assert (
            worksheet(student=student, seed=7).points.to_numpy().tolist() == again.points.to_numpy().tolist()
        )
        assert row["points"] in Path(f"week/solutions/student-00{student}.html").read_text(encoding="utf-8")
    questions = Path("week/questions.html").read_text(encoding="utf-8")
    assert questions.count("<article") == 5 and "Round 1" not in questions and "seed" not in questions

    Path("week/questions/notes.txt").write_text("mine")
    assert main(["worksheet", "--students", "2", "--seed", "7", "-o", "week"]) == 0
    pd.testing.assert_frame_equal(pd.read_csv("week/answers.csv", index_col="student"), key[:2])
    left = sorted(path.name for path in Path("week/questions").iterdir())
    assert left == ["notes.txt", "student-001.html", "student-002.html"]


@pytest.mark.parametrize("algorithm", ["fkm", "kmeans", "kpp"])
def test_each_algorithms_key_ends_as_its_sheets(algorithm):
    assert main(["worksheet", "--students", "2", "--algorithm", algorithm, "-o", "week"]) == 0
    totals = [worksheet(algorithm=algorithm, student=student).total for student in (1, 2)]
    assert pd.read_csv("week/answers.csv")["total"].tolist() == totals


@pytest.mark.parametrize("starts", [["Ash", "New Elm"], ["Ash,New Elm"]])
def test_a_file_of_points(starts):
    Path("trees.csv").write_text(
        "tree,east,north\nAsh,1,1\nNew Elm,2,1\nFir,3,1\nOak,8,5\nYew,9,5\nBay,9,7\n"
    )
    assert main(["worksheet", "trees.csv", "--init", *starts, "-o", "a/b"]) == 0
    assert "<b>Yew replaces Ash</b>" in Path("a/b/solution.html").read_text(encoding="utf-8")
    assert "replaces" not in Path("a/b/question.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--students 0", "--students must be a whole number"),
        ("--students 100000", "at most 999"),
        ("1,2,5 --students 3", "are generated"),
        ("1,2,5 --init A Z", "which --init asks for"),
    ],
)
def test_bad_flags_are_named_and_nothing_is_written(flags, words, capsys):
    assert main(["worksheet", *flags.split(), "-o", "week"]) == 2
    assert words in capsys.readouterr().err and not Path("week").exists()
