"""Assign the rows of a file to the clusters of a saved model."""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from inckpp.api.models import load
from inckpp.cli.outputs import check_outputs
from inckpp.cli.rows_output import check_rows_output, write_rows
from inckpp.cli.summary import JSON_FORMAT, assignment_json, show, show_warnings
from inckpp.cli.table_options import add_reading_arguments, flags_from_args
from inckpp.exports.assigned import assigned_rows, assignment_sheets
from inckpp.models.assigning import Assignment, assign
from inckpp.models.model import model_of
from inckpp.models.movement import movement_of
from inckpp.models.restoring import refit
from inckpp.models.storing import dump
from inckpp.notes import sentences
from inckpp.option_names import as_flag
from inckpp.wording import quoted
from inckpp.writing import write_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", type=Path, help="a file that `inckpp cluster --save` or the app wrote")
    add("file", help="a table with the columns that the clusters were formed on")
    add(
        "-o", "--output", type=Path, metavar="OUT.csv", help="write the rows with their clusters; or OUT.xlsx"
    )
    add(
        "--refit",
        type=Path,
        metavar="OUT.json",
        help="cluster the file afresh and save that model; clusters that survive keep their names",
    )
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add_reading_arguments(parser)


def run(args: argparse.Namespace) -> int:
    outputs = [path for path in (args.output, args.refit) if path]
    for source in (args.model, Path(args.file)):
        check_outputs(source, outputs)
    check_rows_output(args.output)
    assignment = load(args.model)._assignment(args.file, **flags_from_args(args))
    check_rows_output(args.output, assignment.written_table)
    show_warnings(assignment.notes)
    if args.refit:
        earlier, model = assignment.model, model_of(*refit(assignment))
        write_whole(args.refit, dump(model))
        assignment = assign(model, assignment.source)
        assignment = replace(assignment, movement=movement_of(earlier, assignment.shaped, assignment.labels))
    if args.output:
        write_rows(
            args.output, assigned_rows(assignment), assignment.written_table, assignment_sheets(assignment)
        )
    if args.json:
        print(json.dumps({"format": JSON_FORMAT, **assignment_json(assignment)}, allow_nan=False))
    else:
        for line in (*_as_text(assignment), *(f"Wrote {path}." for path in outputs)):
            show(line, sys.stdout)
    return 0


def _as_text(assignment: Assignment) -> Iterator[str]:
    model, labels, movement = assignment.model, assignment.labels, assignment.movement
    if sheet := assignment.source.setting("sheet"):
        yield f"Read the sheet {quoted(sheet)}. For another, set --sheet."
    yield from sentences((note for note in assignment.notes if not note.is_warning), as_flag)
    yield assignment.summary
    if assignment.no_longer_fits:
        yield "Many rows no longer fit these clusters. To fit them again, add --refit OUT.json."
    yield ""
    sizes = np.bincount(labels[labels >= 0], minlength=model.k)
    for label, cluster in enumerate(model.clusters):
        yield f"Cluster {label}, {cluster.name}: {sizes[label]:,} (the model has {cluster.size:,})"
    if movement:
        yield from ("", movement.summary, *movement.table().to_string().splitlines())
