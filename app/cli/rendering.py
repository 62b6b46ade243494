"""`scarab render` and `scarab convert`, which evaluate nothing."""

import argparse
import re
import sys
from pathlib import Path

from scarab.app.cli.subcommands import Subcommands, positive_number, read_input
from scarab.engine.errors import ScarabError


def add_to(subcommands: Subcommands) -> None:
    render = subcommands.add_parser("render", help="typeset a formula, without evaluating it")
    render.add_argument("formula", metavar="FORMULA", help="or - for the standard input")
    render.add_argument("-o", "--output", required=True, type=Path, metavar="OUT.svg|png|pdf")
    render.add_argument(
        "--width", type=positive_number, metavar="PIXELS", help="break lines to fit"
    )
    render.set_defaults(handler=_render)

    convert = subcommands.add_parser("convert", help="rewrite a formula in another format")
    convert.add_argument("formula", metavar="FORMULA", help="or - to read a formula a line")
    targets = ("latex", "mathml", "text", "sympy", "unicode")
    convert.add_argument("--to", required=True, choices=targets, dest="target")
    convert.set_defaults(handler=_convert)

    for parser in (render, convert):
        parser.add_argument(
            "--from", choices=["latex"], dest="source", help="even if it has no \\ or $"
        )


def _render(options: argparse.Namespace) -> int:
    from scarab.app.render import render_to_file
    from scarab.engine.conversion import notation_of

    text = read_input("-") if options.formula == "-" else options.formula
    render_to_file(notation_of(text, options.source == "latex"), options.output, options.width)
    return 0


def _convert(options: argparse.Namespace) -> int:
    if options.formula != "-":
        print(_converted(options.formula, options, ""))
        return 0
    lines = re.split(r"\r\n|\r|\n", read_input("-"))
    status = 0
    for number, line in enumerate(lines if lines[-1] else lines[:-1], 1):
        try:
            print(_converted(line, options, f"line {number}: ") if line.strip() else "")
        except ScarabError as error:
            place = f", column {error.column}" if error.column else ""
            print()
            print(f"scarab: line {number}{place}: {error.message}", file=sys.stderr)
            status = 1
    return status


def _converted(text: str, options: argparse.Namespace, place: str) -> str:
    from scarab.engine.conversion import convert

    written, notes = convert(text, options.target, options.source == "latex")
    for note in notes:
        print(f"scarab: {place}note: {note}", file=sys.stderr)
    return written
