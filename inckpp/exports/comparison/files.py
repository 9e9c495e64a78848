"""All the files of a comparison, in a folder or in one archive."""

import io
import os
import re
import zipfile
from pathlib import Path

from inckpp.errors import InputError
from inckpp.experiments.study import Study
from inckpp.exports.comparison import latex
from inckpp.exports.comparison.methods import bibliography, methods_latex, methods_text
from inckpp.exports.comparison.tables import csv_tables, latex_tables
from inckpp.writing import write_whole

LONGEST_STEM = 40
LISTING = "% Saved by inckpp:"
OUR_NAMES = re.compile(
    r"(scores|best_k|ranks|tests)\.(csv|tex)|runs\.csv|(deviations|methods|report)\.tex|methods\.txt"
    r"|references\.bib|figure-[0-9]+[-A-Za-z0-9]*\.(svg|pdf)"
)


def comparison_files(study: Study) -> dict[str, bytes]:
    from inckpp.exports.comparison import drawing  # Matplotlib is slow to load.

    tables = latex_tables(study)
    files, figures = csv_tables(study), []
    for number, data in enumerate(study.data, start=1):
        # A data set's name may hold anything, and a file's name must suit every system and LaTeX.
        stem = "-".join([f"figure-{number}", *re.findall("[A-Za-z0-9]+", data)])[:LONGEST_STEM]
        files |= {f"{stem}.{kind}": content for kind, content in drawing.drawn(study, data).items()}
        figures.append(latex.figure(f"{stem}.pdf", drawing.caption_of(study, data)))
    texts = {"methods.tex": methods_latex(study) + "\n", **tables}
    body = [
        "\\section*{Methods}\n\\input{methods.tex}\n",
        "\\section*{Results}",
        *figures,
        "\\clearpage",
        *(f"\\input{{{name}}}" for name in tables),
    ]
    report = latex.document("\n".join(body), texts.values())
    texts |= {"methods.txt": methods_text(study) + "\n", "references.bib": bibliography(study)}
    texts["report.tex"] = f"{LISTING} {' '.join([*files, *texts])} report.tex\n{report}"
    return files | {name: text.encode() for name, text in texts.items()}


def comparison_archive(study: Study) -> bytes:
    with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in comparison_files(study).items():
            zipped.writestr(name, content)
    return archive.getvalue()


def check_folder(folder: Path) -> None:
    """Refuse a folder that is read-only, or in which saving would replace someone's own file."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file. Give the name of a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest} cannot be written to. Give another folder.")
    present = {path.name for path in folder.glob("*") if OUR_NAMES.fullmatch(path.name)}
    if others := sorted(present - _saved_earlier(folder)):
        raise InputError(f"{folder / others[0]} would be overwritten. Give a new or an empty folder.")


def _saved_earlier(folder: Path) -> set[str]:
    """The files of a comparison that is in the folder, as its report lists them."""
    report = folder / "report.tex"
    with report.open(encoding="utf-8", errors="replace") if report.is_file() else io.StringIO() as lines:
        first = lines.readline()
    return set(filter(OUR_NAMES.fullmatch, first.split())) if first.startswith(LISTING) else set()


def save_comparison(study: Study, folder: Path) -> list[Path]:
    """An earlier comparison in the folder is replaced."""
    check_folder(folder)
    files, earlier = comparison_files(study), _saved_earlier(folder)
    folder.mkdir(parents=True, exist_ok=True)
    # The report goes first: it marks the files as ours, so that saving can be tried again after a failure.
    for name in sorted(files, key=lambda name: name != "report.tex"):
        write_whole(folder / name, files[name])
    for name in earlier - files.keys():  # These must not pass for this comparison's.
        (folder / name).unlink(missing_ok=True)
    return [folder / name for name in files]
