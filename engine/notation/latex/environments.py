"""Matrices, arrays, cases and aligned equations."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from scarab.engine.errors import ScarabError
from scarab.engine.notation.latex.scanner import unclosed_brace
from scarab.engine.notation.nodes import Fence, Font, Grid, Node

if TYPE_CHECKING:
    from scarab.engine.notation.latex.reader import Reader

LINE_ENDS = ("\\\\", r"\cr", r"\crcr", r"\newline")
MOST_MATRIX_COLUMNS = 10  # amsmath's; a wider matrix is an array
MATRIX_BRACKETS = {"matrix": "", "pmatrix": "()", "bmatrix": "[]", "Bmatrix": "{}"}
MATRIX_BRACKETS |= {"vmatrix": "||", "Vmatrix": "‖‖"}
_ALIGNED = {"equation", "displaymath", "math", "align", "aligned", "split", "flalign", "eqalign"}
_ALIGNED |= {"alignat", "alignedat", "subequations", "dmath"}
_CENTRED = {"gather", "gathered", "multline", "multlined", "substack", "center"}
_OTHERS = {"array", "subarray", "tabular", "eqnarray", "cases", "dcases", "rcases"}
_KNOWN = {*MATRIX_BRACKETS, *_ALIGNED, *_CENTRED, *_OTHERS}
_POSITION = re.compile(r"\s*\[\s*[tbclr]\s*\]")
_REPEAT = re.compile(r"\*\{(\d{1,2})\}\{([^{}]*)\}")


@dataclass
class Table:
    lines: list[list[list[Node]]] = field(default_factory=list)
    rules: list[int] = field(default_factory=list)

    @property
    def width(self) -> int:
        return max(map(len, self.lines))


def table(reader: Reader, font: Font) -> Table:
    source, found = reader.source, Table()
    while True:
        while source.accept(r"\hline", r"\hdashline"):
            found.rules.append(len(found.lines))
        line = _cells(reader, font)
        while source.accept("&"):
            line += _cells(reader, font)
        found.lines.append(line)
        if not source.accept(*LINE_ENDS):
            break
        source.skip_line_spacing()
    while len(found.lines) > 1 and found.lines[-1] == [[]]:
        found.lines.pop()
    return found


def _cells(reader: Reader, font: Font) -> list[list[Node]]:
    """One cell. What spans several columns stands in the first of them."""
    count, column = "1", reader.source.column
    if reader.source.accept(r"\multicolumn"):
        count = "".join(reader.source.verbatim().split())
        reader.source.verbatim()
        if not re.fullmatch("[0-9]{1,2}", count):
            raise ScarabError(r"\multicolumn needs a number of columns.", column=column)
    return [reader.sequence(font), *[[] for _ in range(int(count) - 1)]]


def aligned(reader: Reader, found: Table) -> list[Node]:
    if len(found.lines) == 1 and found.width == 1:
        return found.lines[0][0]
    return [_grid(reader, found, "aligned") if found.width > 1 else _array(reader, found, "c")]


def environment(reader: Reader, font: Font, column: int) -> list[Node]:
    source = reader.source
    full_name = "".join(source.verbatim().split())
    name = full_name.rstrip("*").replace("small", "")
    if name not in _KNOWN:
        message = f"{full_name} is not a LaTeX environment that Scarab knows."
        raise ScarabError(message, column=column)
    if name not in MATRIX_BRACKETS or full_name.endswith("*"):
        source.match(_POSITION)
    takes_argument = name in ("array", "subarray", "tabular", "alignat", "alignedat")
    columns = source.verbatim() if takes_argument else ""
    found = table(reader, font)
    end_column = source.column
    if not source.accept(r"\end"):
        message = f"This {full_name} is never closed: \\end{{{full_name}}} is missing."
        raise ScarabError(message, column=column)
    if (closed := "".join(source.verbatim().split())) != full_name:
        message = f"\\end{{{closed}}} does not match the \\begin{{{full_name}}} at column {column}."
        raise ScarabError(message, column=end_column)
    return _arranged(reader, name, found, columns)


def braced(reader: Reader, name: str, font: Font) -> list[Node]:
    """Plain TeX's `\\pmatrix{…}` and its kin."""
    column = reader.source.column
    if not reader.source.accept("{"):
        raise ScarabError("An argument in braces is missing here.", column=column)
    found = table(reader, font)
    if not reader.source.accept("}"):
        raise unclosed_brace(column)
    return _arranged(reader, name, found, "")


def _arranged(reader: Reader, name: str, found: Table, columns: str) -> list[Node]:
    if name in _ALIGNED or name in _CENTRED:
        return aligned(reader, found)
    if name in MATRIX_BRACKETS:
        is_plain = found.width <= MOST_MATRIX_COLUMNS and not found.rules
        grid = _grid(reader, found, "matrix") if is_plain else _array(reader, found, "")
        brackets = MATRIX_BRACKETS[name]
        return [Fence(brackets[0], (grid,), brackets[1]) if brackets else grid]
    if name == "rcases":
        return [Fence("", (_array(reader, found, "l" * found.width),), "}")]
    if name.endswith("cases"):
        fits = found.width <= 2
        grid = _grid(reader, found, "cases") if fits else _array(reader, found, "l" * found.width)
        return [Fence("{", (grid,), "")]
    return [_array(reader, found, "rcl" if name == "eqnarray" else columns)]


def _array(reader: Reader, found: Table, specification: str) -> Grid:
    specification = _REPEAT.sub(lambda m: m[2] * int(m[1]), "".join(specification.split()))
    specification = re.sub(r"\{(?:[^{}]|\{[^{}]*\})*\}", "", specification)
    columns, rules = "", []
    for mark in specification:
        if mark == "|" and len(columns) <= found.width:
            rules.append(len(columns))
        elif mark in "lcrp":
            columns += mark.replace("p", "l")
    cells = _grid(reader, found, "array").cells
    columns = columns[: found.width].ljust(found.width, "c")
    line_rules = {min(rule, len(cells)) for rule in found.rules}
    return Grid(cells, "array", columns, tuple(dict.fromkeys(rules)), tuple(sorted(line_rules)))


def _grid(
    reader: Reader, found: Table, layout: Literal["matrix", "cases", "aligned", "array"]
) -> Grid:
    width = found.width
    lines = [[reader.finisher.row(cell) for cell in line] for line in found.lines]
    return Grid(tuple([(*line, *[()] * (width - len(line))) for line in lines]), layout)
