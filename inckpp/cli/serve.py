"""Start the app."""

import argparse
import socket

from inckpp.errors import InputError
from inckpp.ui.runtime.location import APP_FOLDER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the app")
    group.add_argument(
        "--port", type=int, metavar="N", help="the port (default: the first free one from 8501)"
    )
    group.add_argument(
        "--host", metavar="H", help="where to listen; default: 127.0.0.1. 0.0.0.0 lets other machines in"
    )
    group.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(args: argparse.Namespace) -> int:
    _check_address(args.host or "127.0.0.1", args.port)
    flags = []
    if args.port is not None:
        flags.append(f"--server.port={args.port}")
    if args.no_browser:
        flags.append("--server.headless=true")
    if args.host:
        flags.append(f"--server.address={args.host}")
    from streamlit.web import cli  # only here, so that the other commands start without it

    # Calling the command itself would turn Ctrl-C into an error of Click's.
    with cli.main.make_context("streamlit", ["run", str(APP_FOLDER / "app.py"), *flags]) as context:
        cli.main.invoke(context)
    return 0


def _check_address(host: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= 65535:
        raise InputError(f"--port must be from 1 to 65535, not {port}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port or 0), family=family).close()
    except (OSError, TypeError) as error:
        place = f"{host}, port {port}" if port else host
        raise InputError(f"Cannot listen on {place}. Choose another --port or --host. ({error})") from error
