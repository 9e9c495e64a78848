"""Where the site is written. tests/browser/test_lesson.py goes through its pages."""

import io
import zipfile

import pytest

from inckpp import InputError
from inckpp.course import site

FILES = {"index.html": site.GENERATOR, "runs.html": b"runs", "data/run.js": b"run"}


@pytest.fixture(autouse=True)
def few_files(monkeypatch):
    monkeypatch.setattr(site, "site_files", lambda progress: FILES)


@pytest.mark.parametrize("name", ["index.html", "runs.html"])
def test_a_file_of_the_users_own_is_not_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=f"{name} is not part of an earlier site"):
        site.write_site(tmp_path)
    with pytest.raises(InputError, match="is not a folder"):
        site.write_site(tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_an_earlier_site_is_replaced_and_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    site.write_site(tmp_path)
    (tmp_path / "runs.html").write_text("old")
    site.write_site(tmp_path)
    assert [(tmp_path / name).read_text() for name in ("runs.html", "notes.txt")] == ["runs", "mine"]


def test_the_archive_holds_the_same_files():
    with zipfile.ZipFile(io.BytesIO(site.site_archive())) as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == FILES
