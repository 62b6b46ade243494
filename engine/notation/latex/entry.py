"""Reading a whole piece of LaTeX, and finding its parts again in the source."""

import re
from dataclasses import dataclass

from scarab.engine.errors import LimitError
from scarab.engine.limits import MAX_INPUT_LENGTH, deep_recursion
from scarab.engine.notation.latex.scanner import Scanner
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import Span, slot_row
from scarab.engine.notation.symbols import KEYWORDS, STATEMENT_WORDS
from scarab.engine.notation.vocabulary import Vocabulary

_COMMAND = re.compile(r"\\[A-Za-z,;:!|{}()\[\]\\%]|^[\s\ufeff]*\$")
_NAMED_PART = re.compile(r"(?:\\(?:text|math|operator|begin|end|label|mbox)\w*\*?|_)\s*\{[^{}]*\}")
_BARE_WORD = re.compile(r"(?<![A-Za-z\\])[A-Za-z]{2,}")
_SLIPS = (
    (re.compile(r"\^[0-9]{2}"), "In LaTeX one digit is raised, so 2^10 is 2¹·0. Write 2^{10}."),
    (
        re.compile(r"[0-9](?:[eE]|\\(?:mathrm|text)\{[eE]\})\{?[-+]?[0-9]"),
        r"In LaTeX letters multiply, so 1e-3 is e − 3. Write 1 \times 10^{-3}.",
    ),
)


@dataclass(frozen=True)
class LatexRow:
    row: Row
    source: Scanner

    def column(self, span: Span) -> int:
        """Where the span starts in the text, counted from 1; failing that, what holds it."""
        row, column = self.row, 1
        for index, slot in span.address:
            column = self.source.column_of(row[index]) or column
            row = slot_row(row[index], slot)
        if not row:
            return column
        return self.source.column_of(row[min(span.start, len(row) - 1)]) or column

    def notes(self, vocabulary: Vocabulary) -> list[str]:
        """Warnings of letters that multiply, where a word was probably meant."""
        found = []
        for word in dict.fromkeys(_BARE_WORD.findall(_NAMED_PART.sub(" ", self.source.text))):
            if word in KEYWORDS | STATEMENT_WORDS and word not in ("in", "or"):
                found.append((word, "text"))
            elif word in vocabulary.known_names and (len(word) > 2 or word in ("ln", "pi")):
                found.append((word, "operatorname" if vocabulary.function(word) else "mathrm"))
        slips = [note for pattern, note in _SLIPS if pattern.search(self.source.text)]
        return slips + [
            f"In LaTeX letters multiply, so {word} is {' '.join(word)}. "
            f"For the word, write {_spelling(word, command)}."
            for word, command in found
        ]


def _spelling(word: str, command: str) -> str:
    from scarab.engine.notation.latex.tables import LETTERS, OPERATOR_WORDS

    return f"\\{word}" if word in LETTERS or word in OPERATOR_WORDS else f"\\{command}{{{word}}}"


def is_latex(text: str) -> bool:
    """Whether the text holds a backslash command, or stands in `$…$`."""
    return _COMMAND.search(text) is not None


def lex_latex(text: str) -> LatexRow:
    # Loaded on first use, since most statements are plain text.
    from scarab.engine.notation.latex.reader import Reader

    if len(text) > MAX_INPUT_LENGTH:
        raise LimitError(
            f"This input has {len(text):,} characters; the limit is {MAX_INPUT_LENGTH:,}.", column=1
        )
    source = Scanner(text)
    with deep_recursion():
        return LatexRow(Reader(source).document(), source)


def read_latex(text: str) -> Row:
    """All of the text as notation, or a ScarabError with its column."""
    return lex_latex(text).row
