"""Text into terms, with errors placed by column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from scarab.engine.errors import ScarabError
from scarab.engine.notation.latex import LatexRow, is_latex, lex_latex
from scarab.engine.notation.lexer import Lexed, lex
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.parser import Parsed, parse
from scarab.engine.scope import Scope
from scarab.engine.terms import Term

_DELIMITER = r"\b\s*(?:\\[{}]|[][()])?"
_LATEX_PAIR = re.compile(rf"\\\\|\\(begin\b|left{_DELIMITER})|\\(end\b|right{_DELIMITER})")


@dataclass(frozen=True)
class TextStatement:
    lexed: Lexed | LatexRow
    parsed: Parsed

    def locate(self, error: ScarabError) -> None:
        """Give a column to an error that names a subterm of this statement."""
        span = self.parsed.span_of_error(error)
        error.column = error.column or (self.lexed.column(span) if span else 1)


def read_notation(text: str) -> Row:
    """What is written, in LaTeX or in plain text, whether or not it has a meaning."""
    return (lex_latex(text) if is_latex(text) else lex(text)).row


def read_statement(text: str, scope: Scope, *, latex: bool = False) -> TextStatement:
    """With `latex`, the text is LaTeX even if nothing in it shows that."""
    lexed = lex_latex(text) if latex or is_latex(text) else lex(text)
    try:
        parsed = parse(lexed.row, scope.vocabulary, is_plain=isinstance(lexed, Lexed))
    except ScarabError as error:
        error.column = lexed.column(error.span) if error.span else 1
        raise
    if isinstance(lexed, LatexRow):
        parsed = replace(parsed, notes=(*parsed.notes, *lexed.notes(scope.vocabulary)))
    return TextStatement(lexed, parsed)


_NOTHING_KNOWN = Scope()


def read_term(text: str, scope: Scope = _NOTHING_KNOWN) -> Term:
    return read_statement(text, scope).parsed.term


def split_statements(script: str) -> Iterator[tuple[int, str]]:
    """Each statement with the number of its first line. An open bracket continues on the next.

    A bracket that the script never closes spoils its own line only.
    """
    lines = script.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    code = [_without_comment(line) for line in lines]
    depths = [0]
    in_display = False
    for line in code:
        depths.append(depths[-1] + _brackets_opened(line))
        if line.count("$$") % 2:
            depths[-1] += -1 if in_display else 1
            in_display = not in_display
    lowest_later = depths.copy()
    for index in reversed(range(len(lines))):
        lowest_later[index] = min(depths[index], lowest_later[index + 1])
    first = 0
    while first < len(lines):
        end = first + 1
        if lowest_later[end] <= depths[first]:
            while depths[end] > depths[first]:
                end += 1
        text = "\n".join(code[first:end]).rstrip()
        if text.strip(" \t;\ufeff\u200b\u00a0"):
            yield first + 1, text
        first = end


def _brackets_opened(line: str) -> int:
    if "\\" in line:
        # In LaTeX, `\left\{` may end in `\right.`, and `\\[2pt]` opens nothing.
        line = _LATEX_PAIR.sub(lambda found: "(" if found[1] else ")" if found[2] else "", line)
    return sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))


def _without_comment(line: str) -> str:
    start = line.find("#")
    while start > 0 and line[start - 1] == "\\":  # LaTeX's \#
        start = line.find("#", start + 1)
    return line if start < 0 else line[:start]
