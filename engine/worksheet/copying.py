"""The forms in which a formula goes to the clipboard."""

from dataclasses import dataclass
from enum import Enum

from scarab.engine.kernel.jobs import Report
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import Term, all_of


class Form(Enum):
    TEXT = "text"
    LATEX = "LaTeX"
    SYMPY = "SymPy"
    PYTHON = "Python"


@dataclass(frozen=True)
class Spell:
    """Write a term out. It is a job, so that a huge term can be written in the worker.

    Only LaTeX has a place for the conditions: the other forms must stay expressions.
    """

    term: Term
    form: Form
    conditions: tuple[Term, ...] = ()
    vocabulary: Vocabulary | None = None

    def perform(self, report: Report) -> str:
        # The writers load on first use, to keep the window's start short.
        if self.form is Form.PYTHON:
            from scarab.engine.codegen import python_expression

            return python_expression(self.term)
        if self.form is Form.SYMPY:
            from scarab.engine.notation.sympy_text import sympy_text

            return sympy_text(self.term)
        if self.form is Form.TEXT:
            return term_text(self.term, vocabulary=self.vocabulary)
        from scarab.engine.notation.latex_writer import to_latex

        latex = to_latex(format_term(self.term, vocabulary=self.vocabulary).row)
        if self.conditions:
            written = format_term(all_of(self.conditions), vocabulary=self.vocabulary)
            latex += rf" \quad \text{{if }} {to_latex(written.row)}"
        return latex
