"""The forms in which a formula goes to the clipboard."""

from dataclasses import dataclass
from enum import Enum

from scarab.engine.kernel.jobs import Report
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.nodes import Row, Space, word
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import Term, all_of


class Form(Enum):
    TEXT = "text"
    LATEX = "LaTeX"
    MATHML = "MathML"
    UNICODE = "Unicode"
    IMAGE = "image"
    SYMPY = "SymPy"
    PYTHON = "Python"

    @property
    def is_notation(self) -> bool:
        """Such a form needs no meaning, and has a place for conditions."""
        return self in (Form.LATEX, Form.MATHML, Form.UNICODE, Form.IMAGE)


@dataclass(frozen=True)
class Spell:
    """Write a term out. It is a job, so that a huge term can be written in the worker."""

    term: Term
    form: Form
    conditions: tuple[Term, ...] = ()
    vocabulary: Vocabulary | None = None

    def perform(self, report: Report) -> str:
        # The writers load on first use, to keep the window's start short.
        if self.form is Form.PYTHON:
            from scarab.engine.codegen.targets import python_expression

            return python_expression(self.term)
        if self.form is Form.SYMPY:
            from scarab.engine.notation.sympy_text import sympy_text

            return sympy_text(self.term)
        if self.form is Form.TEXT:
            return term_text(self.term, vocabulary=self.vocabulary)
        if self.form is Form.LATEX and not self.conditions:
            from scarab.engine.notation.latex_writer import term_latex

            return term_latex(self.term, self.vocabulary)
        return spell_notation(self.row(), self.form)

    def row(self) -> Row:
        """All of the term, with its conditions."""
        row = format_term(self.term, vocabulary=self.vocabulary).row
        if not self.conditions:
            return row
        conditions = format_term(all_of(self.conditions), vocabulary=self.vocabulary).row
        return (*row, Space(18), word("if"), *conditions)


def spell_notation(row: Row, form: Form) -> str:
    """As MathML, as Unicode, or else as LaTeX."""
    from scarab.engine.notation.latex_writer import to_latex
    from scarab.engine.notation.mathml_writer import to_mathml
    from scarab.engine.notation.unicode_writer import to_unicode

    return {Form.MATHML: to_mathml, Form.UNICODE: to_unicode}.get(form, to_latex)(row)
