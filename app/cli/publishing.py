"""`scarab export`."""

import argparse
import sys
from pathlib import Path

from scarab.app.cli.subcommands import Subcommands


def add_to(subcommands: Subcommands) -> None:
    export = subcommands.add_parser("export", help="write a worksheet as a document or a script")
    export.add_argument("worksheet", type=Path, metavar="WORKSHEET", help="a script is run first")
    export.add_argument(
        "-o", "--output", required=True, type=Path, metavar="OUT.tex|pdf|html|md|ipynb|py"
    )
    export.add_argument("--paper", choices=["a4", "letter"], help="for PDF and LaTeX")
    export.set_defaults(handler=_export)


def _export(options: argparse.Namespace) -> int:
    from contextlib import closing

    from scarab.app.publishing import export
    from scarab.engine.kernel.client import Kernel
    from scarab.engine.worksheet.files import read_worksheet
    from scarab.engine.worksheet.replay import replay

    source, output = options.worksheet, options.output
    if output.suffix.lower() not in export.FORMATS:
        return _misused(export.unknown_format(output.name))
    if not source.exists():
        return _misused(f"There is no file {source}.")
    if output.exists() and output.samefile(source):
        return _misused(f"{output} is the worksheet itself. Give the export another name.")
    opened = read_worksheet(source)
    sheet = opened.sheet
    if opened.is_script:
        with closing(Kernel()) as kernel:
            sheet = replay(sheet, kernel)
    paper = options.paper or export.local_paper()
    with closing(Kernel(export.SECONDS)) as kernel:
        exported = kernel.run(export.Export(sheet, source.stem, output.name, export.PAPERS[paper]))
    exported.write(output.parent)
    for warning in (*opened.problems, *exported.warnings):
        print(f"scarab: note: {warning}", file=sys.stderr)
    return int(bool(opened.problems) or any(step.failure for step in sheet.steps))


def _misused(message: str) -> int:
    print(f"scarab: {message}", file=sys.stderr)
    return 2
