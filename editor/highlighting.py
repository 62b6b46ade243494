"""A Pygments lexer for Scarab's language."""

from collections.abc import Iterator
from re import Match
from typing import Any, ClassVar

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, Text, Whitespace

from scarab.engine.notation.symbols import KEYWORDS, NUMBER_SETS, STATEMENT_WORDS
from scarab.engine.scope import Scope
from scarab.engine.terms import CONSTANTS


def _word(_lexer: RegexLexer, match: Match[str]) -> Iterator[tuple[int, Any, str]]:
    text, before = match[0], match.string[: match.start()].rpartition("\n")[2]
    is_called = match.string.startswith("(", match.end())
    vocabulary = Scope().vocabulary
    if text in KEYWORDS or (text in STATEMENT_WORDS and not before.strip()):
        kind = Keyword
    elif text in CONSTANTS or text in NUMBER_SETS:
        kind = Name.Constant
    elif text in vocabulary.builtin_functions and (is_called or vocabulary.is_bare(text)):
        kind = Name.Builtin
    else:
        kind = Name
    yield match.start(), kind, text


class ScarabLexer(RegexLexer):
    name = "Scarab"
    aliases = ("scarab",)
    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            (r"\s+", Whitespace),
            (r"#.*", Comment.Single),
            (r"\\[A-Za-z]+", Name.Builtin),
            (r"%(e|i|pi)\b", Name.Constant),
            (r"%[0-9]*|\?[^\W\d]\w*", Name.Variable),
            (r"([0-9]+(\.(?!\.)[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?", Number),
            (r"[^\W\d_]\w*", _word),
            (r":=|::|->|\.\.|[-+*/^=<>!|'_±×·−≤≥≠∈→√]", Operator),
            (r"[()\[\]{},;:$]", Punctuation),
            (r".", Text),
        ]
    }
