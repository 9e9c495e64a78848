import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import sklearn

from inckpp import InputError, __version__, compare
from inckpp.exports.comparison.latex import escaped

ODD = r'_R&D 100% $x$ #1 {a} \input{b} ~^<>|" --'
NAMES = {ODD: "pam", "[Größe] 東京 α": "kmeans", "=1+1": "inckpp"}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved") / "new" / "folder"
    data = {"iris": "iris", f"../{ODD}": np.random.default_rng(0).random((40, 2))}
    comparison = compare(data, range(2, 5), NAMES, repeats=5, seed=7, scaling="standard")
    assert set(comparison.save(folder)) == set(folder.iterdir())
    return comparison, folder


def test_the_tables_hold_the_scores(saved):
    comparison, folder = saved
    scores = pd.read_csv(folder / "scores.csv")
    assert list(scores["silhouette"]) == pytest.approx(list(comparison.scores["silhouette"]))
    assert list(scores["algorithm"][:3]) == [*list(NAMES)[:2], "'=1+1"]  # A spreadsheet must not run it.
    rows = [line.split(" & ") for line in (folder / "scores.tex").read_text("utf-8").splitlines()]
    cells = [row[3] for row in rows if len(row) > 3 and "Algorithm" not in row]
    assert [re.sub(r"\\textbf|[{}]", "", cell) for cell in cells] == [
        f"{each:.3f}" for each in scores["silhouette"]
    ]
    highest = scores["silhouette"].round(3).groupby([scores["data"], scores["k"]]).transform("max")
    assert ["textbf" in cell for cell in cells] == list(scores["silhouette"].round(3) == highest)


def test_the_figures_show_the_names_as_typed(saved):
    figures = sorted(saved[1].glob("*.svg"))
    assert len(figures) == 2
    assert set(NAMES) <= {element.text for element in ElementTree.parse(figures[0]).iter()}


def test_the_methods_say_what_was_run_and_cite_only_that(saved):
    comparison, folder = saved
    for words in ("150 rows and 4 features", "standardised", "Euclidean", "from 2 to 4", "seed 7", "5 runs"):
        assert words in comparison.methods
    assert f"inckpp {__version__} with scikit-learn {sklearn.__version__}" in comparison.methods
    cited = ",".join(re.findall(r"\\cite\{(.*?)\}", (folder / "methods.tex").read_text("utf-8"))).split(",")
    listed = re.findall(r"^@\w+\{(\w+)", (folder / "references.bib").read_text(), re.MULTILINE)
    assert set(cited) == set(listed) and "kaufman1990" in listed and "ward1963" not in listed


def test_no_sign_of_a_name_is_left_for_latex_to_read():
    rest = re.sub(r"\\texttt\{\\char34\}|\\text[a-z]+\{\}|\\[#$%&_{}]|\{\}", "", escaped(f"{ODD}\n\n\0"))
    assert not set(rest) & set('\\{}#$%&_~^<>|"\n\0') and "input" in rest and "--" not in escaped(ODD)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_report_compiles(saved, tmp_path):
    shutil.copytree(saved[1], tmp_path, dirs_exist_ok=True)
    for command in (["pdflatex", "-interaction=nonstopmode", "report"], ["bibtex", "report"]):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout


def test_saving_replaces_an_earlier_comparison_but_nobody_elses_file(saved, tmp_path):
    one = compare("iris", 3, ["pam"], metric="manhattan")
    (tmp_path / "references.bib").write_text("mine")
    with pytest.raises(InputError, match=r"references\.bib would be overwritten"):
        one.save(tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]
    again = shutil.copytree(saved[1], tmp_path / "again")
    assert set(one.save(again)) == set(again.iterdir())
