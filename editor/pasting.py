"""Telling what pasted text is (MathML, LaTeX, a table or plain text), and reading it."""

import re
from itertools import accumulate

from scarab.editor.importing import row_from_text
from scarab.editor.state import MAX_DEPTH, MAX_LENGTH, TOO_DEEP, TOO_LONG, depth_of, is_too_long
from scarab.editor.unicode_math import is_unicode_math, unicode_math_latex
from scarab.editor.wikipedia import wikipedia_latex
from scarab.engine.errors import ScarabError
from scarab.engine.limits import MAX_INPUT_LENGTH
from scarab.engine.notation.latex import is_latex, read_latex
from scarab.engine.notation.nodes import Fence, Grid, Row
from scarab.engine.notation.vocabulary import Vocabulary

_MATHML = re.compile(r"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*(<!DOCTYPE|<(\w+:)?math[\s>])", re.S)
_TEX_SCRIPT = re.compile(r"[_^]\{")
_NESTING = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
_WORD = re.compile(r"[A-Za-z]{2,}")
_NUMBER = re.compile(r"[-+−]?[0-9.,]*[0-9]([eE][-+]?[0-9]+)?%?")
_GROUPED = re.compile(r"[-+−]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?%?")


def read_pasted(text: str, vocabulary: Vocabulary) -> Row:
    """Raises ScarabError for MathML or LaTeX that cannot be read, and past the editor's limits."""
    if len(text) > (MAX_INPUT_LENGTH if _MATHML.match(text[:MAX_LENGTH]) else MAX_LENGTH):
        raise ScarabError(TOO_LONG)
    if (latex := wikipedia_latex(text)) is not None:
        return row_from_latex(latex)
    if _MATHML.match(text):
        from scarab.engine.notation.mathml_reader import read_mathml

        return within_limits(read_mathml(text))
    # x^{10} is LaTeX too, unless a name such as `sin` in it would then fall into letters.
    has_names = not vocabulary.known_names.isdisjoint(_WORD.findall(text))
    if is_latex(text) or (_TEX_SCRIPT.search(text) and not has_names):
        return row_from_latex(text)
    if table := _table(text):
        cells = tuple(tuple(row_from_text(cell, vocabulary) for cell in line) for line in table)
        return (Fence("[", (Grid(cells),), "]"),)
    if is_unicode_math(text):
        return row_from_latex(unicode_math_latex(text, vocabulary.builtin_functions))
    if max(accumulate(_NESTING.get(character, 0) for character in text), default=0) > MAX_DEPTH:
        raise ScarabError(TOO_DEEP)
    return row_from_text(text, vocabulary)


def row_from_latex(text: str) -> Row:
    return within_limits(read_latex(text)) if text.strip() else ()


def within_limits(row: Row) -> Row:
    if depth_of(row) > MAX_DEPTH:
        raise ScarabError(TOO_DEEP)
    if is_too_long(row):
        raise ScarabError(TOO_LONG)
    return row


def _table(text: str) -> list[list[str]]:
    """Cells as a spreadsheet copies them: tabs between them, or a column of numbers."""
    lines = [
        [cell.strip() for cell in line.split("\t")] for line in text.strip("\r\n").splitlines()
    ]
    if len({len(line) for line in lines}) != 1:
        return []
    columns = list(zip(*lines, strict=True))
    if len(columns) == 1:
        is_table = len(lines) > 1 and all(map(_NUMBER.fullmatch, columns[0]))
    else:
        is_table = any(columns[0]) and any(columns[-1])  # not an indented line
    if not is_table:
        return []
    comma = _meaning_of_commas([cell for line in lines for cell in line if _NUMBER.fullmatch(cell)])
    return [[_cell(cell, comma) for cell in line] for line in lines]


def _meaning_of_commas(numbers: list[str]) -> str:
    """A point, nothing, or a comma still: `1,234` alone could be either, and is left to mend."""
    with_commas = [number for number in numbers if "," in number]
    has_points = any("." in number for number in numbers)
    if all(map(_GROUPED.fullmatch, with_commas)):
        return "" if has_points else ","
    return "," if has_points else "."


def _cell(text: str, comma: str) -> str:
    if not _NUMBER.fullmatch(text):
        return text
    text = text.replace(",", comma)
    return f"{text[:-1]}/100" if text.endswith("%") else text
