"""The files for a class: a variant for each student, and one answer key."""

import csv
import io
from collections.abc import Callable

from inckpp.algorithms.settings import check_count
from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.wording import counted
from inckpp.worksheets.exercise import METRICS, TOPICS
from inckpp.worksheets.printing import PARTS, Sheet, key_section, page
from inckpp.worksheets.solving import DrawRound, SwapRound
from inckpp.worksheets.variants import Design, variant

MOST_STUDENTS = 999
OWN_FILES = [f"{part}s/student-[0-9][0-9][0-9].html" for part in PARTS]  # Patterns of the students' files.


def check_student_count(students: int) -> None:
    check_count(option("students"), students)
    if students > MOST_STUDENTS:
        raise InputError(
            f"A class has at most {MOST_STUDENTS} students. For more, use another {option('seed')}."
        )


def class_files(
    design: Design, students: int, title: str | None = None, progress: Callable[[float], object] | None = None
) -> dict[str, bytes]:
    """Each file's content, by its path within a folder."""
    check_student_count(students)
    pages, questions, sheets = {}, [], []
    for student in range(1, students + 1):
        sheets.append(sheet := Sheet(variant(design, student), title, student))
        questions.append(sheet.section("question"))
        pages[f"questions/student-{student:03d}.html"] = page(sheet.title, questions[-1:])
        pages[f"solutions/student-{student:03d}.html"] = sheet.page(["solution"])
        if progress:
            progress(student / students)
    answers = [_answers(sheet) for sheet in sheets]
    about = (
        f"{TOPICS[design.algorithm].title} on {design.n_points} points, with k = {design.k} and "
        f"{METRICS[design.metric]} distance. {counted(students, 'sheet')} from seed {design.seed}."
    )
    pages["questions.html"] = page(sheet.title, questions)
    pages["answers.html"] = page(f"Answer key: {sheet.title}", [key_section(sheet.title, about, answers)])
    rows = [row | {"points": sheet.listed_points} for row, sheet in zip(answers, sheets, strict=True)]
    return {path: text.encode() for path, text in pages.items()} | {"answers.csv": _as_csv(rows)}


def _answers(sheet: Sheet) -> dict[str, object]:
    """What a marker checks: each round's total and decision, and the end."""
    solution, names, number = sheet.solution, sheet.points.names, sheet.number
    row: dict[str, object] = {"student": sheet.student, "starts": sheet.names(sheet.exercise.starts)}
    following = [one.start for one in solution.rounds[1:]]
    for count, one in enumerate(solution.rounds, 1):
        is_last = count == len(solution.rounds)
        if isinstance(one, DrawRound):
            row[f"total_{count}"] = number(one.start.total)
            row[f"drawn_{count}"] = names[one.drawn]
            row[f"probability_{count}"] = f"{one.probabilities[one.drawn]:.3f}"
        elif not is_last:
            row[f"total_{count}"] = number(one.start.total)
            if isinstance(one, SwapRound):
                row[f"swap_{count}"] = f"{names[one.best.leaving]} out, {names[one.best.entering]} in"
            else:
                row[f"after_round_{count}"] = ", ".join(sheet.centres(following[count - 1]))
    end = solution.end
    row["rounds"] = len(solution.rounds)
    row["medoids" if sheet.exercise.algorithm in ("pam", "fkm") else "centres"] = ", ".join(
        sheet.centres(end)
    )
    row["clusters"] = " | ".join("".join(sheet.points.named(members)) for members in end.clusters)
    row["total"] = number(end.total)
    return row


def _as_csv(rows: list[dict[str, object]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
