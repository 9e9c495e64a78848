"""From an order log to next month's movers, by the commands alone."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import inckpp
from inckpp.cli.main import main
from inckpp.datasets.orders import order_log

SHAPING = ["--where", "status != cancelled", "--derive", "amount=quantity * price", "--per", "customer_id"]
EDITS = ["--split", "0", "--merge", "1,2", "--rename", "0==Best"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    order_log(900, 120).to_csv("november.csv", index=False)
    december = order_log(900, 120, last_month="2025-12").query("customer_id != 'C10001'")
    december.to_csv("december.csv", index=False)

    def command(*arguments, fails=False):
        status, printed = main(list(arguments)), capsys.readouterr()
        assert status == (2 if fails else 0), printed.err
        return printed.err if fails else json.loads(printed.out) if "--json" in arguments else printed.out

    return command


def sheets(path):
    return pd.read_excel(path, None, engine="openpyxl")


def test_segments_are_saved_edited_and_applied_next_month(run):
    printed = run("cluster", "november.csv", "-k", "3", *SHAPING, *EDITS, "--save", "m.json", "-o", "n.xlsx")
    assert '"customer_id" and the cluster of all' in printed
    options = {"where": SHAPING[1], "derive": SHAPING[3], "per": "customer_id"}
    result = inckpp.cluster("november.csv", 3, **options).split(0).merge(1, 2).rename({0: "=Best"})
    rows, summary = sheets("n.xlsx").values()
    columns = ["customer_id", "cluster", "cluster_name"]
    assert rows[columns].values.tolist() == result.rows[columns].values.tolist()
    assert summary[["name", "size"]].values.tolist() == result.summary[["name", "size"]].values.tolist()

    expected = result.assign("december.csv")
    printed = run("assign", "m.json", "december.csv", "-o", "d.xlsx")
    rows, summary, moved, gone = sheets("d.xlsx").values()
    assert rows[columns].values.tolist() == expected[columns].values.tolist()
    assert set(gone["customer_id"]) == set(result.rows["customer_id"]) - set(rows["customer_id"]) != set()
    stayed = (rows["cluster"] == rows["previous_cluster"]).sum()
    assert np.trace(moved.iloc[:3, 1:4]) == stayed and f"{stayed} stayed" in printed
    assert summary["size"].tolist() == np.bincount(rows["cluster"]).tolist()

    found = run("assign", "m.json", "december.csv", "--json")
    assert pd.array(found["labels"], "Int64").equals(result.predict("december.csv").array)
    assert found["movement"] == moved.iloc[:, 1:].values.tolist()
    together = run(
        "cluster", "november.csv", "-k", "3", *SHAPING, *EDITS, "--assign", "december.csv", "--json"
    )
    assert {"format": 1, **together["new_rows"]} == found


def test_a_refit_is_saved_and_its_rows_are_written(run):
    run("cluster", "november.csv", "-k", "3", *SHAPING, "--rename", "1=Ours", "--save", "m.json")
    run("assign", "m.json", "december.csv", "--refit", "new.json", "-o", "d.csv")
    rows, refitted = pd.read_csv("d.csv"), inckpp.load("new.json").restore("december.csv")
    assert rows["cluster"].tolist() == refitted.rows["cluster"].tolist()
    assert refitted._cluster_names[1] == "Ours"
    before = inckpp.load("m.json").assign("december.csv")["previous_cluster"]
    assert rows["previous_cluster"].astype("Int64").equals(before)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("assign m.json november.csv --refit m.json", "is the input file"),
        ("assign november.csv m.json", "november.csv is not a saved model"),
        ("assign m.json m.json", "saved model"),
        ("assign none.json november.csv", "none.json"),
        ("assign m.json iris -o out.csv", 'lack "'),
        ("cluster m.json", "saved model"),
        ("cluster november.csv --save november.csv", "is the input file"),
        ("cluster november.csv --summarise price=mean --save out.json", "Set --per too"),
        ("cluster november.csv -k 2 --split 2 --save out.json", "no cluster 2"),
        ("cluster november.csv -k 2 --split 0 --bound", "--split"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(run, arguments, words):
    inckpp.cluster("november.csv", 2, per="customer_id").save("m.json")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert words in run(*arguments.split(), fails=True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize(
    ("rows", "flags", "words"),
    [
        (20_001, "many.parquet --bound", "20,000"),
        (2**20, "many.parquet -o out.xlsx", "1,048,575"),
        (2**20, "november.csv --features price --assign many.parquet --assigned out.xlsx", "1,048,575"),
    ],
)
def test_too_many_rows_are_refused_before_the_work(run, monkeypatch, rows, flags, words):
    pd.DataFrame({"price": np.arange(rows) % 1000 / 8}).to_parquet("many.parquet")
    monkeypatch.setattr("inckpp.cli.cluster.cluster_prepared", lambda *_: pytest.fail("the work began"))
    assert words in run("cluster", *flags.split(), fails=True)
