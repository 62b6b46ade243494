"""Text into terms, with errors placed by column."""

from collections.abc import Iterator
from dataclasses import dataclass

from scarab.engine.errors import ScarabError
from scarab.engine.notation.lexer import Lexed, lex
from scarab.engine.notation.parser import Parsed, parse
from scarab.engine.scope import Scope
from scarab.engine.terms import Term


@dataclass(frozen=True)
class TextStatement:
    lexed: Lexed
    parsed: Parsed

    def locate(self, error: ScarabError) -> None:
        """Give a column to an error that names a subterm of this statement."""
        span = self.parsed.span_of_error(error)
        error.column = error.column or (self.lexed.column(span) if span else 1)


def read_statement(text: str, scope: Scope) -> TextStatement:
    lexed = lex(text)
    try:
        return TextStatement(lexed, parse(lexed.row, scope.vocabulary))
    except ScarabError as error:
        error.column = lexed.column(error.span) if error.span else 1
        raise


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
    for line in code:
        depths.append(depths[-1] + sum(map(line.count, "([{")) - sum(map(line.count, ")]}")))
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


def _without_comment(line: str) -> str:
    start = line.find("#")
    while start > 0 and line[start - 1] == "\\":  # LaTeX's \#
        start = line.find("#", start + 1)
    return line if start < 0 else line[:start]
