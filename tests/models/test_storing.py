"""The file of a saved model."""

import copy
import json
import pickle
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import inckpp
from inckpp import InputError
from inckpp.datasets.orders import order_log
from inckpp.exports.assigned import assigned_rows, assignment_sheets
from inckpp.models.storing import dump

SAMPLES = Path(__file__).parent / "format-1"
LOG = order_log(400, 30)
OTHER_VALUES = [None, "", "x", -1, 0, 2, 10**30, 0.5, 1e308, True, [], {}, [0], ["x"], [[]]]


def pets():
    rng = np.random.default_rng(0)
    columns = {
        "pet": [f"Pet {row}" for row in range(40)],
        "kind": rng.choice(["cat", "dog", "hen"], 40),
        "tame": rng.choice(["never", "sometimes", "always"], 40),
        "kg": rng.lognormal(1, 1.5, 40).round(2),
        "age": rng.integers(1, 15, 40),
    }
    frame = pd.DataFrame(columns)
    return frame.mask(rng.random(frame.shape) < [0, 0.1, 0.1, 0.1, 0])


def by_customer():
    options = {
        "where": ["status != cancelled", "date > 2024-01-01"],
        "derive": {"amount": "quantity * price"},
    }
    result = inckpp.cluster(LOG, 3, per="customer_id", summarise={"category": "shares"}, **options)
    return result.split(0).merge(1, 2), LOG


RESULTS = {
    "per": by_customer,
    "gower": lambda: (inckpp.cluster(pets(), 3, features="kind,tame,kg", weights={"kg": 2}), pets()),
    "filled": lambda: (inckpp.cluster(pets(), 2, treat={"kg": "log"}, features="tame,kg,age"), pets()),
}


@pytest.fixture(scope="module")
def content():
    return dump(RESULTS["gower"]()[0]._model._saved)


def places(value, path=()):
    """Of each field, and of the first three items of each list."""
    keys = value if isinstance(value, dict) else range(min(3, len(value))) if isinstance(value, list) else ()
    for key in keys:
        yield (*path, key)
        yield from places(value[key], (*path, key))


def mutations(fields):
    for path in places(fields):
        for other in ["delete", *OTHER_VALUES]:
            yield path, other


def survives(fields, path, other, source):
    """Whether the changed model works. Any error but InputError is a fault."""
    holder = fields = copy.deepcopy(fields)
    for key in path[:-1]:
        holder = holder[key]
    if other == "delete":
        del holder[path[-1]]
    else:
        holder[path[-1]] = other
    try:
        model = inckpp.load(json.dumps(fields).encode())
        assignment = model._assignment(source)
        assert len(assigned_rows(assignment)) and assignment_sheets(assignment) and assignment.summary
        assert len(model.restore(source).rows) and len(model.refit(source).rows)
    except InputError:
        return False
    return True


@pytest.mark.parametrize("name", RESULTS)
def test_a_changed_field_gives_a_message_or_a_working_model(name):
    result, source = RESULTS[name]()
    fields = json.loads(dump(result._model._saved))
    some = random.Random(0).sample(list(mutations(fields)), 25)
    assert {survives(fields, path, other, source) for path, other in some} == {True, False}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda content: content[: len(content) // 2], "is damaged"),
        (lambda content: content.replace(b'"medoids"', b'"centres"'), "is damaged"),
        (lambda content: content.replace(b'"seed": 0', b'"seed": NaN'), "is damaged"),
        (lambda content: content.replace(b'"version": 1', b'"version": 2, "recipe": 0'), "newer inckpp"),
        (lambda content: content.replace(b'"version": 1', b'"version": 0'), "is damaged"),
        (lambda content: content[:200] + b"[" * 100_000, "is damaged"),
        (lambda _: b'{"format": 1, "k": 2, "labels": [0, 1]}', "not a saved model"),
        (lambda _: pickle.dumps({"format": "inckpp model"}), "not a saved model"),
        (lambda _: b"x,y\n1,2\n", "not a saved model"),
        (lambda _: b"", "empty|not a saved model"),
    ],
)
def test_a_damaged_foreign_or_newer_file_is_named(content, tmp_path, change, message):
    (tmp_path / "pets.json").write_bytes(change(content))
    with pytest.raises(InputError, match=message) as caught:
        inckpp.load(tmp_path / "pets.json")
    assert "pets.json" in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editor_may_reformat_it_and_a_later_release_add_fields(content, encoding):
    fields = json.loads(content) | {"added later": 1}
    fields["clusters"][0]["name"] = "Kätzchen"
    model = inckpp.load(json.dumps(fields, sort_keys=True, indent=4, ensure_ascii=False).encode(encoding))
    assert model.names[0] == "Kätzchen"
    assert model.predict(pets()).equals(inckpp.load(content).predict(pets()))


def test_it_says_what_it_holds_and_holds_no_more():
    frame = pd.DataFrame({"x": np.arange(30) * 1.01 + 0.007, "y": np.arange(30) % 7 + 0.5})
    text = dump(inckpp.cluster(frame, 2, scaling="none")._model._saved).decode()
    assert "the features of 2 medoids and the columns'" in json.loads(text)["holds"]
    assert sum(repr(value) in text for value in frame["x"].tolist()) == 2
    holds = json.loads(dump(RESULTS["filled"]()[0]._model._saved))["holds"]
    assert "40 rows from which blanks are filled" in holds and '"pet" and the cluster of all 40' in holds


def test_a_failed_save_leaves_the_old_file(content, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "pets.json").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match=r"pets\.json"):
        inckpp.load(content).save(path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", ["orders", "pets"])
def test_a_file_of_format_1_still_opens(name):
    """Never write these samples again: they stand for the files that users have."""
    model, table = inckpp.load(SAMPLES / f"{name}.json"), SAMPLES / f"{name}.csv"
    recorded = json.loads((SAMPLES / "recorded.json").read_text())[name]
    assert model.names == recorded["names"]
    for labels in (model.predict(table), model.restore(table).labels):
        assert labels.fillna(-1).tolist() == recorded["labels"]
    rows = model.assign(table)
    assert rows["previous_cluster"].equals(rows["cluster"])


def test_other_rows_are_not_restored(content):
    for other in (pets()[1:], pets().assign(kg=lambda frame: frame["kg"].where(frame.index != 1, 3.21))):
        with pytest.raises(InputError, match="not the rows"):
            inckpp.load(content).restore(other)
