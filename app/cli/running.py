"""`scarab eval` and `scarab run`."""

import argparse
import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from scarab.app.cli.subcommands import Subcommands, positive_number, read_input
from scarab.engine.errors import ScarabError
from scarab.engine.limits import DEFAULT_SECONDS

if TYPE_CHECKING:
    from scarab.engine import Result

_CHECK = re.compile(r"\s*check\s*\(")


def add_to(subcommands: Subcommands) -> None:
    evaluate = subcommands.add_parser("eval", help="run statements in one session")
    evaluate.add_argument("statements", nargs="+", metavar="STATEMENT")
    evaluate.set_defaults(handler=lambda options: _run("\n".join(options.statements), options))
    run = subcommands.add_parser("run", help="run a script, or replay a worksheet")
    run.add_argument("file", metavar="FILE", help="- for the standard input")
    run.set_defaults(handler=_run_file)
    for parser in (evaluate, run):
        parser.add_argument("--json", action="store_true", help="print an object a statement")
        parser.add_argument(
            "--timeout",
            type=positive_number,
            default=DEFAULT_SECONDS,
            metavar="SECONDS",
            help=f"the limit for each statement (default {DEFAULT_SECONDS:g})",
        )


def _run_file(options: argparse.Namespace) -> int:
    from scarab.engine.worksheet.recognition import is_stored_sheet

    try:
        text = read_input(options.file)
    except ScarabError:
        if not options.file.endswith(".scarab"):
            raise
        text = Path(options.file).read_text("utf-8", errors="replace")
        if not is_stored_sheet(text):
            raise
    if not is_stored_sheet(text):
        return _run(text, options)

    from scarab.app.cli.replaying import replay_text

    return replay_text(text, options.file, options.timeout, options.json)


def _run(script: str, options: argparse.Namespace) -> int:
    from scarab.engine import Session

    with Session(options.timeout) as session:
        return print_results(session.run_each(script), options.json)


def print_results(results: Iterable["Result"], as_json: bool, unit: str = "line") -> int:
    failed = False
    for result in results:
        failed |= result.error is not None
        if as_json:
            print(json.dumps(result.to_dict()), flush=True)
            continue
        if result.error is None:
            # The claim alone would read as if it were true.
            verdict = f"   ({result.verdict})" if _CHECK.match(result.input) else ""
            print(f"{result}{verdict}", flush=True)
        else:
            place = f"{unit} {result.line}" + f", column {result.error['column']}" * (
                unit == "line"
            )
            print(f"{place}: {result.error['message']}", file=sys.stderr)
        for note in result.notes:
            print(f"{unit} {result.line}: note: {note}", file=sys.stderr)
    return int(failed)
