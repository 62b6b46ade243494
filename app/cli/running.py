"""`scarab eval` and `scarab run`."""

import argparse
import json
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from scarab.app.cli.subcommands import Subcommands, positive_number, read_input
from scarab.engine.limits import DEFAULT_SECONDS

if TYPE_CHECKING:
    from scarab.engine import Result


def add_to(subcommands: Subcommands) -> None:
    evaluate = subcommands.add_parser("eval", help="run statements in one session")
    evaluate.add_argument("statements", nargs="+", metavar="STATEMENT")
    evaluate.set_defaults(handler=lambda options: _run("\n".join(options.statements), options))
    run = subcommands.add_parser("run", help="run a script")
    run.add_argument("file", metavar="FILE", help="- for the standard input")
    run.set_defaults(handler=lambda options: _run(read_input(options.file), options))
    for parser in (evaluate, run):
        parser.add_argument("--json", action="store_true", help="print an object a statement")
        parser.add_argument(
            "--timeout",
            type=positive_number,
            default=DEFAULT_SECONDS,
            metavar="SECONDS",
            help=f"the limit for each statement (default {DEFAULT_SECONDS:g})",
        )


def _run(script: str, options: argparse.Namespace) -> int:
    from scarab.engine import Session

    with Session(options.timeout) as session:
        return print_results(session.run_each(script), options.json)


def print_results(results: Iterable["Result"], as_json: bool) -> int:
    failed = False
    for result in results:
        failed |= result.error is not None
        if as_json:
            print(json.dumps(result.to_dict()), flush=True)
            continue
        if result.error is None:
            print(result, flush=True)
        else:
            place = f"line {result.line}, column {result.error['column']}"
            print(f"{place}: {result.error['message']}", file=sys.stderr)
        for note in result.notes:
            print(f"line {result.line}: note: {note}", file=sys.stderr)
    return int(failed)
