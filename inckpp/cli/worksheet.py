"""Write an exercise and its solution, or a variant for each student of a class."""

import argparse
from pathlib import Path

from inckpp.api.worksheets import worksheet
from inckpp.cli.outputs import check_outputs
from inckpp.cli.progress import progress_bar
from inckpp.errors import InputError
from inckpp.wording import counted
from inckpp.worksheets.class_set import OWN_FILES, check_student_count, class_files
from inckpp.worksheets.exercise import METRICS, TOPICS
from inckpp.worksheets.sources import is_path
from inckpp.worksheets.variants import make_design
from inckpp.writing import write_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "points",
        nargs="?",
        help='a file of points or distances, or text such as "A(2,6) B(3,4) C(7,3)" (default: generated)',
    )
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="where to write")
    add(
        "--algorithm", choices=TOPICS, default="pam", help="fkm alternates; kpp is the D² draw (default: pam)"
    )
    add("--init", nargs="+", metavar="NAME", help="the points to start from (default: the first ones)")
    add("--metric", choices=METRICS, help="default: manhattan for pam and fkm, euclidean for the others")
    add("-k", type=int, help="the number of clusters (default: that of the starts, or 2; 3 for kpp)")
    add("--title", help="the heading of each sheet")
    add(
        "--n-points",
        type=int,
        metavar="N",
        help="how many points to generate (default: 8; 12 for 3 clusters)",
    )
    add("--seed", type=int, default=0, help="fixes the generated points and the draws (default: 0)")
    whom = parser.add_mutually_exclusive_group().add_argument
    whom(
        "--students",
        type=int,
        metavar="N",
        help="generate a variant for each of N students, and an answer key",
    )
    whom("--student", type=int, metavar="N", help="generate only the variant of student N")


def run(args: argparse.Namespace) -> int:
    if args.output.exists() and not args.output.is_dir():
        raise InputError(f"{args.output} is a file. Give the name of a folder.")
    if args.students is None:
        _write_one(args)
    else:
        _write_class(args)
    return 0


def _write_one(args: argparse.Namespace) -> None:
    sheet = worksheet(
        args.points,
        args.init[0] if args.init and len(args.init) == 1 else args.init,  # One word may be "A,B".
        args.algorithm,
        args.metric,
        k=args.k,
        title=args.title,
        n_points=args.n_points,
        student=args.student,
        seed=args.seed,
    )
    question, solution = args.output / "question.html", args.output / "solution.html"
    args.output.mkdir(parents=True, exist_ok=True)
    check_outputs(Path(args.points if args.points and is_path(args.points) else ""), [question, solution])
    sheet.to_html(question, "question")
    sheet.to_html(solution, "solution")
    print(f"Question: {question}\nSolution: {solution}")


def _write_class(args: argparse.Namespace) -> None:
    folder: Path = args.output
    if args.points or args.init:
        raise InputError("With --students, each student's points and starts are generated. Give neither.")
    design = make_design(args.algorithm, args.metric, args.k, args.n_points, args.seed)
    check_student_count(args.students)
    for pattern in OWN_FILES:
        (folder / pattern).parent.mkdir(parents=True, exist_ok=True)
    with progress_bar("Making sheets") as report:
        files = class_files(design, args.students, args.title, report)
    for name, content in files.items():
        write_whole(folder / name, content)
    # Sheets left from a larger class would not be in this answer key.
    for path in [path for pattern in OWN_FILES for path in folder.glob(pattern)]:
        if path.relative_to(folder).as_posix() not in files:
            path.unlink()
    print(f"To print:    {folder / 'questions.html'} ({counted(args.students, 'sheet')})")
    print(f"Answer key:  {folder / 'answers.html'} and {folder / 'answers.csv'}")
    print(f"One by one:  {folder / 'questions'} and {folder / 'solutions'}")
