"""`scarab render`."""

import argparse
from pathlib import Path

from scarab.app.cli.subcommands import Subcommands, positive_number


def add_to(subcommands: Subcommands) -> None:
    render = subcommands.add_parser("render", help="typeset a formula, without evaluating it")
    render.add_argument("formula", metavar="FORMULA")
    render.add_argument("-o", "--output", required=True, type=Path, metavar="OUT.svg|png|pdf")
    render.add_argument("--width", type=positive_number, metavar="PIXELS")
    render.set_defaults(handler=_render)


def _render(options: argparse.Namespace) -> int:
    from scarab.app.render import render_to_file
    from scarab.engine.notation.formatter import format_term
    from scarab.engine.reading import read_term
    from scarab.engine.scope import Scope

    written = format_term(read_term(options.formula), vocabulary=Scope().vocabulary)
    render_to_file(written.row, options.output, options.width)
    return 0
