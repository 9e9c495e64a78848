"""The inckpp command."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from inckpp import __version__
from inckpp.cli import serve
from inckpp.errors import InputError
from inckpp.option_names import as_flag, spelled

# Each is a module of this package, with `add_arguments(parser)` and `run(args)`.
COMMANDS = {
    "cluster": "Cluster the rows of a file.",
    "assign": "Assign the rows of a file to saved clusters.",
    "compare": "Compare algorithms at an equal budget.",
    "worksheet": "Make exercises to work by hand, with their solutions.",
    "reproduce": "Rerun the paper's experiments.",
    "site": "Write the lesson as a static website.",
}


def build_parser(wanted: Collection[str] = COMMANDS) -> argparse.ArgumentParser:
    """The parser. Only the wanted commands get their flags, since importing the others takes time."""
    # Abbreviated flags are off: a flag added later would break them.
    parser = argparse.ArgumentParser(
        prog="inckpp",
        description="Learn, run and compare k-medoids clustering. With no command, start the app.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"inckpp {__version__}")
    serve.add_arguments(parser)
    parser.set_defaults(run=serve.run)
    commands = parser.add_subparsers(title="commands", metavar="[COMMAND]")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in wanted:
            module = import_module(f"inckpp.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page may lack λ, or a file's own letters
    try:
        with _importing():
            args = build_parser(arguments).parse_args(arguments)
        status = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        return _fail(spelled(error.marked, as_flag))
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("There is not enough memory. Use fewer rows or columns.")
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    return status


@contextmanager
def _importing() -> Iterator[None]:
    """Pause garbage collection: imports leave no garbage, and looking for it takes a fifth of a short run."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
        atexit.register(gc.freeze)  # for those that load later


def _fail(message: str) -> int:
    print(f"inckpp: {message}", file=sys.stderr)
    return 2
