"""Cluster the rows of a file, and say what sets each cluster apart."""

import argparse
import json
import sys
from pathlib import Path

from inckpp.algorithms import ADVISED_STRETCHES, ALGORITHMS, DEFAULT_ALGORITHM
from inckpp.analysis.partition import Edit
from inckpp.analysis.result import Findings
from inckpp.api.clustering import cluster_prepared, method_from
from inckpp.api.sources import prepared_from, table_from
from inckpp.cli.outputs import check_outputs
from inckpp.cli.progress import progress_bar, tell_of_compiling
from inckpp.cli.rows_output import check_rows_output, write_rows
from inckpp.cli.summary import Printout, show, show_warnings
from inckpp.cli.table_options import add_table_arguments, flags_from_args
from inckpp.engine.warming import compiling_ahead
from inckpp.errors import InputError
from inckpp.exports.assigned import assigned_rows, assignment_sheets
from inckpp.exports.labelled import labelled_rows
from inckpp.exports.summary import summary_sheet
from inckpp.models.assigning import assign
from inckpp.models.storing import holds
from inckpp.preparation import Prepared
from inckpp.preparation.applying import shaped_by
from inckpp.preparation.choices import check_columns
from inckpp.reading import Table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", help="a table (CSV, Excel, Parquet and more), a matrix, or a data set's name")
    add(
        "-k",
        type=_k,
        default="auto",
        help="the number of clusters, or auto (the default) to have it suggested",
    )
    add(
        "-o", "--output", type=Path, metavar="OUT.csv", help="write the rows with their clusters; or OUT.xlsx"
    )
    add("--report", type=Path, metavar="OUT.html", help="write a report that opens offline")
    add("--title", help="the report's title")
    add("--total", metavar="COLUMN", help="show each cluster's share of this column in the report")
    add("--save", type=Path, metavar="OUT.json", help="save the model, for `inckpp assign` and the app")
    add("--assign", type=Path, metavar="NEW", help="assign the rows of a second file to these clusters")
    add("--assigned", type=Path, metavar="OUT.csv", help="write those rows with their clusters; or OUT.xlsx")
    add(
        "--bound", action="store_true", help="prove how far the total distance can be above the best possible"
    )
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add("--seed", type=int, default=0, help="the same seed gives the same clusters (default: 0)")
    add(
        "--algorithm",
        choices=ALGORITHMS,
        default=DEFAULT_ALGORITHM,
        metavar="NAME",
        help="one of %(choices)s (default: %(default)s)",
    )
    add(
        "--stretch",
        type=float,
        metavar="LAMBDA",
        help=f"INCKM's stretch factor (default: the best of {ADVISED_STRETCHES})",
    )
    add = parser.add_argument_group(
        "adjusting the clusters", "Splits and merges are made in order."
    ).add_argument
    edit = {"dest": "edits", "action": "append", "default": []}
    add("--split", type=_split, metavar="N", help="cut a cluster in two", **edit)  # type: ignore[arg-type]
    add("--merge", type=_merge, metavar="N,M", help="join two clusters", **edit)  # type: ignore[arg-type]
    add("--rename", type=_name, action="append", default=[], metavar="N=NAME", help="name a cluster")
    add_table_arguments(parser)


def run(args: argparse.Namespace) -> int:
    outputs = _checked_outputs(args)
    tell_of_compiling()
    with compiling_ahead():
        _cluster(args, outputs)
    return 0


def _cluster(args: argparse.Namespace, outputs: list[Path]) -> None:
    method = method_from(args.algorithm, args.seed, args.stretch)
    data = prepared_from(args.file, **flags_from_args(args))
    by_key = bool(data.recipe.stated.per)
    written = data.table if by_key else data.source
    check_rows_output(args.output, written)
    if args.total:
        check_columns(data.table, args.total)
    if args.bound:
        from inckpp.bounding.lagrangian import check_rows

        check_rows(len(data.rows))
    new = _new_rows(args, data) if args.assign else None
    show_warnings(data.notes)

    clusters = cluster_prepared(data, args.k, method, args.file, progress_bar)
    for edit in args.edits:
        clusters = clusters._edited(edit)
    clusters = clusters.rename(dict(args.rename))
    findings, names = clusters._findings, clusters._cluster_names
    assignment = assign(clusters._model._saved, new) if new else None
    printout = Printout(clusters, _bound(findings) if args.bound else None, assignment)
    if args.output:
        rows = labelled_rows(findings, names if by_key or args.rename else None, by_key)
        write_rows(args.output, rows, written, {"Summary": summary_sheet(findings, names)})
    if assignment:
        show_warnings(assignment.notes, f"{args.assign}: ")
    if assignment and args.assigned:
        rows = assigned_rows(assignment, names_last=True)
        write_rows(args.assigned, rows, assignment.written_table, assignment_sheets(assignment))
    if args.report:
        clusters.to_html(args.report, title=args.title, total=args.total)
    if args.save:
        clusters.save(args.save)

    if args.json:
        print(json.dumps(printout.as_json(), allow_nan=False))
    else:
        saved = [holds(clusters._model._saved)] if args.save else []
        for line in (*printout.as_text(), *(f"Wrote {path}." for path in outputs), *saved):
            show(line, sys.stdout)


def _checked_outputs(args: argparse.Namespace) -> list[Path]:
    outputs = [path for path in (args.output, args.assigned, args.report, args.save) if path]
    for source in filter(None, [args.file, args.assign]):
        check_outputs(Path(source), outputs)
    check_rows_output(args.output)
    check_rows_output(args.assigned)
    if args.assigned and not args.assign:
        raise InputError("--assigned writes the rows of a second file. Name that with --assign.")
    if (args.title or args.total) and not args.report:
        raise InputError("--title and --total are for the report. Name that with --report.")
    if args.bound and args.edits:
        raise InputError("--bound judges the clusters as they were fitted. Leave out --split and --merge.")
    return outputs


def _new_rows(args: argparse.Namespace, data: Prepared) -> Table:
    """Read and checked before the clustering, so that a wrong file costs no work."""
    new = table_from(args.assign, data.recipe.reading)
    shaped = shaped_by(data.recipe, new)
    check_rows_output(args.assigned, shaped.table if data.recipe.stated.per else new)
    return new


def _bound(findings: Findings) -> float:
    from inckpp.bounding import bound_se

    with progress_bar("Proving a bound") as progress:
        return bound_se(findings.data.space, findings.k, progress, threads=None)


def _k(text: str) -> int | str:
    try:
        return text if text == "auto" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a whole number or auto, not {text!r}") from None


def _split(text: str) -> Edit:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"give a cluster's number, not {text!r}")
    return Edit(int(text))


def _merge(text: str) -> Edit:
    first, _, second = (part.strip() for part in text.partition(","))
    if not (first.isdecimal() and second.isdecimal()):
        raise argparse.ArgumentTypeError(f"give two clusters' numbers, as in 0,3, not {text!r}")
    return Edit(int(first), int(second))


def _name(text: str) -> tuple[int, str]:
    label, sign, name = text.partition("=")
    if not (sign and label.strip().isdecimal()):
        raise argparse.ArgumentTypeError(
            f"give a cluster's number and its name, as in 0=Regulars, not {text!r}"
        )
    return int(label), name
