"""`scarab`: the window, or a subcommand that needs no screen."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from scarab.app.cli import about, coding, publishing, rendering, running
from scarab.engine.errors import ScarabError

# Each has `add_to(subcommands)`, and imports what is heavy only when its subcommand runs.
_FAMILIES = (running, rendering, coding, publishing, about)


class _Parser(argparse.ArgumentParser):
    def _parse_optional(self, argument: str):  # type: ignore[no-untyped-def]
        # A formula may start with a minus: `scarab eval -x^2`.
        is_formula = argument[1:2] != "-" and argument not in self._option_string_actions
        return None if is_formula else super()._parse_optional(argument)


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = _Parser(
        prog="scarab",
        usage="scarab [FILE]\n       scarab COMMAND ...",
        description="A mathematical assistant. With no command, it opens the window.",
        epilog="Exit status: 0; 1 when a statement failed; 2 for wrong usage.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    parser.add_argument(
        "--install-desktop", action="store_true", help="add a launcher and the .scarab file type"
    )
    subcommands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="scarab")
    for family in _FAMILIES:
        family.add_to(subcommands)
    return parser, list(subcommands.choices)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        return _dispatch(arguments)
    except ScarabError as error:
        place = f" (column {error.column})" if error.column else ""
        print(f"scarab: {error.message}{place}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _dispatch(arguments: list[str]) -> int:
    parser, names = _parser()
    is_file = len(arguments) == 1 and arguments[0] not in names and Path(arguments[0]).is_file()
    if not arguments or is_file:
        from scarab.app.launch import open_window

        return open_window(Path(arguments[0]) if arguments else None)
    if arguments[0] not in names and not arguments[0].startswith("-"):
        parser.error(f"{arguments[0]} is neither a file nor a command ({', '.join(names)})")
    options = parser.parse_args(arguments)
    if options.version:
        from importlib.metadata import version

        print(f"Scarab {version('scarab-assistant')}")
        return 0
    if options.install_desktop:
        from scarab.app.desktop import install_desktop

        print(*[f"Wrote {path}" for path in install_desktop()], sep="\n")
        return 0
    if "handler" not in options:
        parser.error("give a command")
    status: int = options.handler(options)
    return status
