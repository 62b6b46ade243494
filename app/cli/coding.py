"""`scarab code`."""

import argparse
import os
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from scarab.app.cli.subcommands import Subcommands, positive_number, read_input
from scarab.engine.codegen.options import SWITCHES, Form, Options
from scarab.engine.errors import ScarabError
from scarab.engine.limits import DEFAULT_SECONDS

if TYPE_CHECKING:
    from scarab.engine.codegen.jobs import Subject
    from scarab.engine.kernel.client import Kernel

_FILE_NAME = re.compile(r"[^=()\n]*\.[A-Za-z]+")  # no formula ends so
_LANGUAGES = (
    "c, fortran, fortran77, python, numpy, julia, rust, javascript, octave, maple, maxima or "
    "mathematica"
)


def add_to(subcommands: Subcommands) -> None:
    code = subcommands.add_parser("code", help="export definitions as source code")
    source = code.add_mutually_exclusive_group(required=True)
    source.add_argument("subject", nargs="?", metavar="DEFINITION|FILE")
    source.add_argument("--template", metavar="FILE", help="fill each <* statements *> in a file")
    code.add_argument("--to", type=_language, metavar="LANGUAGE", help=_LANGUAGES)
    code.add_argument("-o", "--output", type=Path, metavar="FILE")
    code.add_argument("--complex", action="store_true", help="complex arguments and results")
    code.add_argument("--single", action="store_true", help="single precision")
    code.add_argument("--form", choices=get_args(Form), default="function")
    code.add_argument("--arguments", default="", metavar="x,y", help="the order of the arguments")
    code.add_argument("--only", metavar="f,g", help="export just these definitions")
    code.add_argument("--index-base", type=int, choices=(0, 1), help="outside a whole function")
    code.add_argument("--column-major", action="store_const", const=True, help="for matrices in C")
    for switch, meaning in SWITCHES.items():
        code.add_argument(f"--no-{switch}", action="store_true", help=f"without {meaning}")
    code.add_argument("--no-optimise", action="store_true", help="without any of those")
    code.add_argument("--counts", action="store_true", help="print the operation counts")
    code.add_argument("--test", action="store_true", help="build it and compare it with the kernel")
    code.add_argument("--timeout", type=positive_number, default=DEFAULT_SECONDS, metavar="SECONDS")
    code.set_defaults(handler=lambda options: _code(options, code))


def _language(text: str) -> str:
    from scarab.engine.codegen.targets import SPELLINGS, TARGETS

    if (name := SPELLINGS.get(text.lower(), text.lower())) not in TARGETS:
        raise argparse.ArgumentTypeError(f"{text} is not one of {_LANGUAGES}")
    return name


def _options(given: argparse.Namespace, parser: argparse.ArgumentParser) -> Options:
    from scarab.engine.codegen.targets import target_of_file

    named = given.template or given.output
    if given.to is None and named is None:
        parser.error("give the language with --to")
    switches = [s for s in SWITCHES if not (given.no_optimise or getattr(given, f"no_{s}"))]
    return Options(
        language=given.to or target_of_file(Path(named)),
        form=given.form,
        is_complex=given.complex,
        single=given.single,
        switches=frozenset(switches),
        index_base=given.index_base,
        column_major=given.column_major,
    )


def _code(given: argparse.Namespace, parser: argparse.ArgumentParser) -> int:
    from scarab.engine.codegen.jobs import Export, FillTemplate, TryCode
    from scarab.engine.kernel.client import Kernel

    if given.template and (given.test or given.counts or given.only or given.arguments):
        parser.error("--test, --counts, --only and --arguments are not for a template")
    options, kernel, is_sound = _options(given, parser), Kernel(given.timeout), True
    try:
        if given.template:
            text = kernel.run(FillTemplate(read_input(given.template), options))
        else:
            subject = replace(_subject(given.subject, kernel), order=_names(given.arguments))
            if given.only:
                subject = replace(subject, term=None, only=_names(given.only))
            source, _ = kernel.run(Export(subject, options))
            for omission in source.omissions:
                print(f"scarab: {omission}", file=sys.stderr)
                is_sound = False
            text = "".join(f"{line}\n" for line in (*source.undeclared, source.text.rstrip("\n")))
            if given.counts:
                print(f"{source.before} operations before, {source.after} after", file=sys.stderr)
            if given.test:
                agrees, words = kernel.run(TryCode(subject, options))
                print(words, file=sys.stderr)
                is_sound &= agrees
    finally:
        kernel.close()
    if given.template and given.template != "-" and b"\r\n" in Path(given.template).read_bytes():
        text = text.replace("\n", "\r\n") if os.linesep == "\n" else text
    _write(text, given.output, given.template or given.subject)
    return 0 if is_sound else 1


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.replace(",", " ").split())


def _subject(given: str, kernel: "Kernel") -> "Subject":
    """From a worksheet, a script, or the statements themselves."""
    from scarab.engine.codegen.jobs import ReadSubject, Subject
    from scarab.engine.worksheet.recognition import is_stored_sheet

    is_file = given == "-" or os.path.isfile(given) or _FILE_NAME.fullmatch(given)
    text = read_input(given) if is_file else given
    if not is_stored_sheet(text):
        return kernel.run(ReadSubject(text))

    from scarab.engine.worksheet.replay import replay_each
    from scarab.engine.worksheet.step import State
    from scarab.engine.worksheet.stored_sheet import sheet_from_text

    sheet, problems = sheet_from_text(text, given)
    if problems:
        raise ScarabError(f"{given}: {problems[0]}")
    # A step that was edited by hand, or left stale, may change any definition below it.
    if any(step.state in (State.WAITING, State.STALE) for step in sheet.numbered):
        *_, (sheet, _) = replay_each(sheet, kernel)
    scope = sheet.scope_at()
    results = [step.outcome for step in sheet.numbered if step.outcome and not step.declaration]
    if scope.definitions or not results:
        return Subject(scope)
    return Subject(scope, results[-1].term, results[-1].conditions)


def _write(text: str, output: Path | None, source: str) -> None:
    if output is None:
        sys.stdout.write(text)
        return
    if output.exists() and os.path.isfile(source) and output.samefile(source):
        raise ScarabError(f"{output} is the input. Give the output another name.")
    try:
        output.write_text(text, encoding="utf-8")
    except OSError as problem:
        raise ScarabError(f"Cannot write {output}: {problem.strerror}") from problem
