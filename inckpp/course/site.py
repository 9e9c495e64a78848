"""The course as static files, which work from a disk or from any web host.

A page that is opened from a disk may load neither a module nor JSON. So the scripts are bundled, and each
piece of data is a script that hands itself to them. Every address is relative.
"""

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from inckpp import __version__
from inckpp.course.chapters import CHAPTERS
from inckpp.course.guide import FOR_EXERCISES, RUNS_TO_SHOW, VERSUS_SETS, versus_series
from inckpp.course.lesson import COURSE_WEB, LESSON_STYLE_FILES, NUMBERS, as_json, chapter_entry
from inckpp.course.runs import Run, Series
from inckpp.course.shapes import Link
from inckpp.errors import InputError
from inckpp.player.bundle import STYLES, script, styles
from inckpp.progress import Progress
from inckpp.writing import write_whole

INDEX = "index.html"
GENERATOR = b'<meta name="generator" content="inckpp site'  # marks a folder whose files may be replaced
PAGES_SHARE = 0.3  # of the work; the rest is the runs
_TEMPLATES = Environment(loader=FileSystemLoader(COURSE_WEB), autoescape=True, undefined=StrictUndefined)


def site_files(progress: Progress = lambda fraction: None) -> dict[str, bytes]:
    """The contents of every file, by its path within the site."""
    files = {
        INDEX: _page("lesson.html", "Lesson", chapters=len(CHAPTERS)),
        "runs.html": _page("runs.html", "Runs to show", shown=RUNS_TO_SHOW, exercises=FOR_EXERCISES),
        "site.js": f"const inckpp = {script(COURSE_WEB / 'site.js')};\n",
        "site.css": styles(*LESSON_STYLE_FILES, STYLES / "export.css", COURSE_WEB / "site.css"),
    }
    runs: dict[str, Run] = {}
    for number in NUMBERS:
        progress(PAGES_SHARE * (number - 1) / len(NUMBERS))
        runs |= CHAPTERS[number - 1].make().runs
        files |= _data_file(f"chapter-{number}", chapter_entry(number, _links(number)))
    for guided in (*RUNS_TO_SHOW, *FOR_EXERCISES):
        runs[guided.run.name] = guided.run
        files[f"{guided.slug}.html"] = _gallery(guided.title, guided.point_out, [Series([guided.run])])
    versus = [versus_series(name) for name in VERSUS_SETS]
    runs |= {run.name: run for series in versus for run in series.runs}
    invitation = "Which finds the small classes? INCKM needs a λ, and INCKPP needs luck. Drag λ, and see."
    files["inckm-vs-inckpp.html"] = _gallery("INCKM vs INCKPP", invitation, versus, compact=True)
    for count, name in enumerate(sorted(runs)):
        progress(PAGES_SHARE + (1 - PAGES_SHARE) * count / len(runs))
        files |= _data_file(name, runs[name].packed())
    return {path: text.encode() for path, text in files.items()}


def write_site(folder: Path, progress: Progress = lambda fraction: None) -> dict[str, bytes]:
    """Write the files, and return them. They replace those of an earlier site, and never any others."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Give the name of a folder to write.")
    _check_free(folder, [INDEX])
    folder.mkdir(parents=True, exist_ok=True)
    files = site_files(progress)
    _check_free(folder, files)
    for path, content in files.items():  # the index first, so that a stopped run can be repeated
        (folder / path).parent.mkdir(exist_ok=True)
        write_whole(folder / path, content)
    return files


def site_archive(progress: Progress = lambda fraction: None) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in site_files(progress).items():
            archive.writestr(path, content)
    return buffer.getvalue()


def _check_free(folder: Path, paths: Iterable[str]) -> None:
    if (folder / INDEX).is_file() and GENERATOR in (folder / INDEX).read_bytes():
        return
    for path in paths:
        if (folder / path).exists():
            raise InputError(
                f"{folder / path} is not part of an earlier site, and would be lost. Give another folder."
            )


def _links(number: int) -> list[Link]:
    related = CHAPTERS[number - 1].make().see_also
    links: list[Link] = [{"label": guided.title, "href": f"{guided.slug}.html"} for guided in related]
    if number == NUMBERS[-1]:
        links.append({"label": "More runs", "href": "runs.html"})
    return links


def _page(template: str, title: str, **context: object) -> str:
    return _TEMPLATES.get_template(template).render(title=title, version=__version__, **context)


def _gallery(title: str, invitation: str, series: list[Series], compact: bool = False) -> str:
    entries = [one.entry() for one in series]
    return _page("gallery.html", title, invitation=invitation, series=entries, compact=compact)


def _data_file(name: str, contents: object) -> dict[str, str]:
    return {f"data/{name}.js": f"inckpp.receive({as_json(name)}, {as_json(contents)});\n"}
