"""A LaTeX document. A chain of steps is an `align`, tagged with the worksheet's numbers."""

from collections.abc import Mapping
from dataclasses import dataclass

from scarab.app.publishing.article import Article, Block, Chain, Figure, Paragraph, Prose, Section
from scarab.app.publishing.chains import Display, caption, displays
from scarab.app.publishing.latex_text import declarations, escaped
from scarab.app.publishing.lines import broken, width_of
from scarab.engine.notation.latex_writer import to_latex
from scarab.engine.notation.nodes import Kind, Row, Space, Token, is_token

# Widths are measured in STIX Two, in ems. Computer Modern is wider, and the tags need room too.
_ROOM = 29.0
_WIDEST_UNSCALED = 31.0
_LETTER_WIDTH = 0.45  # in a reason
_LONGEST_ALIGN = 60  # lines; TeX holds all of an align in its memory, twice
_RELATIONS = ("=", "≈", "<", ">", "≤", "≥", "≠", ":=")
_NO_TAG = r"\notag"
_SECTIONS = ("section", "subsection", "subsubsection")
_PREAMBLE = r"""\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,amssymb,graphicx,iftex}
\allowdisplaybreaks
\setlength{\mathindent}{1em}
\setlength{\parindent}{0pt}
\setlength{\parskip}{\medskipamount}
\setlength{\emergencystretch}{3em}
\addtolength{\jot}{2pt}
\newcommand{\reason}[1]{\text{\footnotesize\itshape #1}}
\newcommand{\verdict}[2]{\tag*{{\footnotesize #1}\quad(#2)}}"""
_MISSING = r"\newcommand{\missing}[1]{\text{\fbox{\tiny U+#1}}}"


@dataclass(frozen=True)
class _Line:
    row: Row
    display: Display
    is_continued: bool = False
    is_last: bool = False


def to_document(
    article: Article, pictures: Mapping[int, str], is_letter: bool
) -> tuple[str, list[str]]:
    """With the characters that pdflatex cannot print. `pictures` has a file for each figure."""
    title = f"\\begin{{center}}\\LARGE {_prose(article.title)}\\end{{center}}"
    body = "\n\n".join([title, *[_block(block, pictures) for block in article.blocks]])
    body = body.replace("\n\n\\begin{align}", "\n\\begin{align}")  # or TeX leaves an empty line
    taught, lacking = declarations(body)
    head = [f"\\documentclass[11pt,{'letter' if is_letter else 'a4'}paper,fleqn]{{article}}"]
    head += [_PREAMBLE, *[_MISSING] * bool(lacking)]
    if taught:
        head += [r"\ifPDFTeX", *taught, r"\fi"]
    return "\n".join([*head, "", r"\begin{document}", "", body, "", "\\end{document}\n"]), lacking


def _prose(prose: Prose) -> str:
    return "".join([escaped(p) if isinstance(p, str) else _inline(p) for p in prose])


def _inline(row: Row) -> str:
    return " ".join([f"${to_latex(line) or '{}'}$" for line in broken(row, _ROOM)])


def _block(block: Block, pictures: Mapping[int, str]) -> str:
    match block:
        case Section(title, level):
            return f"\\{_SECTIONS[min(level, 3) - 1]}*{{{_prose(title)}}}"
        case Paragraph(prose):
            return _prose(prose)
        case Chain():
            return _chain(displays(block))
        case Figure(entry):
            lines = [r"\begin{center}\begin{minipage}{0.9\linewidth}\centering"]
            if picture := pictures.get(entry.number):
                lines.append(f"\\includegraphics[width=0.8\\linewidth]{{{picture}}}\\par")
            lines.append(f"\\small ({entry.number})\\quad {_prose(caption(block))}")
            return "\n".join([*lines, r"\end{minipage}\end{center}"])


def rows_of(display: Display, room: float) -> list[tuple[Row, bool]]:
    """The step's lines, and for each whether it continues a broken one."""
    if display.sign and width_of(joined := (*display.given, *display.signed)) <= room:
        return [(joined, False)]
    parts = [part for part in (display.given, display.signed) if part] or [()]
    return [(row, place > 0) for part in parts for place, row in enumerate(broken(part, room))]


def _chain(steps: list[Display]) -> str:
    lines = []
    for display in steps:
        rows = rows_of(display, _ROOM)
        lines += [
            _Line(row, display, is_continued, place == len(rows))
            for place, (row, is_continued) in enumerate(rows, 1)
        ]
    starts = range(0, len(lines), _LONGEST_ALIGN)
    aligns = [_align(lines[start : start + _LONGEST_ALIGN]) for start in starts]
    notes = [f"({each.number}) {escaped(' '.join(each.notes))}" for each in steps if each.notes]
    return "\n".join([*aligns, *[f"{{\\footnotesize {note}\\par}}" for note in notes]])


def _sides(row: Row) -> tuple[Row, Row] | None:
    for index, node in enumerate(row):
        if is_token(node, Kind.WORD) or node == Space(18):
            return None
        if is_token(node, Kind.SYMBOL, *_RELATIONS):
            return row[:index], row[index:]
    return None


def _columns(lines: list[_Line]) -> tuple[list[tuple[Row, Row]], float]:
    """Parted at their relations, if all have one and that fits; with the width that they take."""
    parted = [sides for line in lines if not line.is_continued and (sides := _sides(line.row))]
    if len(parted) == len(lines):
        width = sum(max(width_of(sides[n]) for sides in parted) for n in (0, 1))
        if width <= _ROOM:
            return parted, width
    widest = max(width_of(line.row) + 2 * line.is_continued for line in lines)
    return [((), line.row) for line in lines], widest


def _align(lines: list[_Line]) -> str:
    columns, width = _columns(lines)
    reasons = max(_reason_width(line.display.reason) for line in lines)
    is_beside = width + reasons + 2 <= _ROOM
    written = []
    for place, (line, (left, right)) in enumerate(zip(lines, columns, strict=True)):
        display, text = line.display, f"{to_latex(left)} &{_formula(right, line)}".lstrip()
        reason = f"\\reason{{{_prose(display.reason)}}}" if display.reason else ""
        is_first = place == 0 or lines[place - 1].is_last
        if reason and is_beside and line.is_last:
            text += f" && {reason}"
        elif reason and not is_beside and is_first:
            shift = max(width_of(sides[0]) for sides in columns)
            kern = f"\\hspace{{-{shift:.1f}em}}" if shift else ""
            box = f"\\parbox[b]{{{_ROOM:g}em}}{{\\footnotesize\\itshape {_prose(display.reason)}}}"
            fitting = reason if _reason_width(display.reason) < _ROOM else box
            written.append(f"  &\\rlap{{${kern}{fitting}$}} \\notag \\\\*[-\\jot]")
        written.append(f"  {text} {_tag(display) if line.is_last else _NO_TAG} \\\\")
    body = "\n".join(written).removesuffix(" \\\\")
    return f"\\begin{{align}}\n{body}\n\\end{{align}}"


def _tag(display: Display) -> str:
    if not display.verdict:
        return f"\\tag{{{display.number}}}"
    is_warning = display.verdict in ("refuted", "stale")
    word = f"\\textbf{{{display.verdict}}}" if is_warning else display.verdict
    return f"\\verdict{{{word}}}{{{display.number}}}"


def _formula(row: Row, line: _Line) -> str:
    if width_of(row) > _WIDEST_UNSCALED:
        return f" \\resizebox{{{_WIDEST_UNSCALED:g}em}}{{!}}{{$\\displaystyle {to_latex(row)}$}}"
    return line_latex(row, line.is_continued)


def line_latex(row: Row, is_continued: bool) -> str:
    """What follows the & of a line. There TeX takes a first sign to stand between two terms."""
    text = to_latex(row)
    if is_continued:
        return f"\\qquad {text}"
    is_signed = bool(row) and isinstance(row[0], Token) and row[0].text in ("-", "+", "±")
    return f" {{{text[0]}}}{text[1:]}" if is_signed and text[0] in "+-" else f" {text}"


def _reason_width(reason: Prose) -> float:
    return sum(_LETTER_WIDTH * len(p) if isinstance(p, str) else 0.9 * width_of(p) for p in reason)
