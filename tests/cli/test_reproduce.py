import errno
import json
import os
import subprocess
import sys
import time
from dataclasses import replace

import pandas as pd
import pytest

from inckpp.cli.main import main
from inckpp.datasets import download
from inckpp.experiments.paper.protocol import paper_problem, run_test
from inckpp.experiments.paper.summary import stored_summary
from inckpp.exports.reproduction import write_reproduction

COMMAND = [sys.executable, "-c", "import sys; from inckpp.cli.main import main; sys.exit(main())"]


def saved(folder):
    return {file: (file.stat().st_mtime_ns, file.read_bytes()) for file in folder.glob("runs/*/*.parquet")}


def test_a_killed_run_resumes_with_nothing_lost(originals, tmp_path, capsys):
    arguments = ["reproduce", "--datasets", "imbalance2", "newthyroid", "--jobs", "1", "-o", str(tmp_path)]
    with subprocess.Popen([*COMMAND, *arguments]) as process:
        while len(saved(tmp_path)) < 2 and process.poll() is None:
            time.sleep(0.02)
        process.kill()
    before = saved(tmp_path)
    assert len(before) >= 2 and not (tmp_path / "report.html").exists()

    tests = len(before) // 2 + 1
    assert main([*arguments, "--tests", str(tests)]) == 0
    out, err = capsys.readouterr()
    assert f"{2 * tests - len(before)} of {2 * tests} tests to run" in err
    after = saved(tmp_path)
    assert len(after) == 2 * tests and before.items() <= after.items()

    # The time decides how many runs the others get, but the pacer's depend on the seed alone.
    def paced(records):
        return records.query("algorithm == 'inckpp_sample'")["se"].tolist()

    resumed = pd.read_parquet(tmp_path / f"runs/newthyroid/{tests - 1:03}.parquet")
    assert paced(resumed) == paced(run_test("newthyroid", paper_problem("newthyroid"), tests - 1, 0).records)

    origin = json.loads((tmp_path / "summary.json").read_text())
    assert origin["runs"] == sum(len(pd.read_parquet(file)) for file in after)
    assert f"--datasets imbalance2 newthyroid --tests {tests} " in origin["command"]
    table = pd.read_csv(tmp_path / "inckm_vs_inckpp_synthetic.csv").set_index(["algorithm", "criterion"])
    row = table.loc[("inckm", "min-SE")]
    assert (round(row["ours"], 2), row["published"], row["agrees"]) == (149.89, 149.89, True)
    assert len(list(tmp_path.glob("*.csv"))) == 6
    assert pd.read_csv(tmp_path / "claims.csv")["verdict"][0] == "Holds"
    assert "INCKM fails on imbalanced data" in out
    assert "149.89" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--datasets iris -o out", "no data set 'iris'"),
        ("--tests 1 -o out", "from 2 to 1,000"),
        ("--seed -1 -o out", "at least 0"),
        ("--jobs 0 -o out", "number of jobs"),
        ("--quick -o file", "Cannot write"),
        ("--quick -o out", "could not be downloaded"),
    ],
)
def test_bad_input_gets_a_message(tmp_path, monkeypatch, capsys, flags, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("INCKPP_DATA_DIR", str(tmp_path / "downloads"))
    monkeypatch.setattr(download, "_download", lambda *_: "the server cannot be reached")
    (tmp_path / "file").write_text("mine")
    assert main(["reproduce", *flags.split()]) == 2
    assert message in capsys.readouterr().err
    assert (tmp_path / "file").read_text() == "mine"


def test_on_a_full_disk_the_file_is_named_and_the_old_report_stays(tmp_path, monkeypatch):
    def write_unless_large(descriptor):
        if os.fstat(descriptor).st_size > 1_000_000:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", write_unless_large)
    summary = stored_summary()
    (tmp_path / "report.html").write_text("earlier")
    with pytest.raises(OSError, match=r"No space left.*report\.html"):
        write_reproduction(replace(summary, scores=summary.scores.query("dataset == 'yeast'")), tmp_path)
    assert (tmp_path / "report.html").read_text() == "earlier" and not list(tmp_path.glob(".*"))
