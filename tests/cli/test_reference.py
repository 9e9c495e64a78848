"""The reference has every flag, keyword and JSON key."""

import json
import re
import runpy
from pathlib import Path

import pytest

from inckpp.cli.main import COMMANDS, main

DOCS = Path(__file__).parents[2] / "docs"
REFERENCE = (DOCS / "command.md").read_text(encoding="utf-8")
FLAG = r"(?<![\w-])--[a-z][a-z-]*"


def section(title):
    return re.search(rf"^#+ {title}\n(.*?)(?=^#+ |\Z)", REFERENCE, re.M | re.S)[1]


def test_the_tables_are_up_to_date():
    script = runpy.run_path(DOCS / "make_reference.py")
    for page in script["PAGES"]:
        text = page.read_text("utf-8")
        assert text == script["up_to_date"](text), "run: python -m docs.make_reference"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_listed(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")  # or a flag could be broken at its hyphen
    with pytest.raises(SystemExit):
        main([command, "--help"])
    text = section(f"`inckpp {command}`")
    text += section("Table flags") if "#table-flags" in text else ""
    assert {*re.findall(FLAG, text), "--help"} >= set(re.findall(FLAG, capsys.readouterr().out))


def test_the_json_keys(tmp_path, capsys):
    (tmp_path / "shops.csv").write_text("shop,sales,staff\nAsh,1.0,2\nCedar,1.1,2\nFir,9.0,8\nOak,9.1,8\n")
    main(["cluster", str(tmp_path / "shops.csv"), "-k", "2", "--json"])
    assert re.findall(r"^\| `(\w+)`", section("JSON"), re.M) == list(json.loads(capsys.readouterr().out))
