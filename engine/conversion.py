"""One formula from one format into another, without evaluating it."""

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.latex import is_latex, read_latex
from scarab.engine.notation.latex_writer import to_latex
from scarab.engine.notation.mathml_writer import to_mathml
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.sympy_text import sympy_text
from scarab.engine.notation.unicode_writer import to_unicode
from scarab.engine.reading import read_statement
from scarab.engine.scope import Scope

_WRITERS = {"latex": to_latex, "mathml": to_mathml, "unicode": to_unicode}


def notation_of(text: str, latex: bool = False) -> Row:
    """LaTeX as it stands, with or without a meaning; plain text in two dimensions."""
    if latex or is_latex(text):
        return read_latex(text)
    scope = Scope()
    return format_term(read_statement(text, scope).parsed.term, vocabulary=scope.vocabulary).row


def convert(text: str, target: str, latex: bool = False) -> tuple[str, tuple[str, ...]]:
    """The formula in the target format, and any warnings about how it was understood."""
    if target in _WRITERS:
        return _WRITERS[target](notation_of(text, latex)), ()
    scope = Scope()
    statement = read_statement(text, scope, latex=latex)
    term = statement.parsed.term
    try:
        written = sympy_text(term) if target == "sympy" else term_text(term, scope.vocabulary)
    except ScarabError as error:
        statement.locate(error)
        raise
    return written, statement.parsed.notes
