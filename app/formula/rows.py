"""Notation for terms and conditions, folded to what a screen can hold."""

from collections.abc import Sequence

from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.nodes import Row, Space, symbol, word
from scarab.engine.terms import Term


def term_row(term: Term) -> Row:
    return format_term(term, Folding()).row


def listed(terms: Sequence[Term]) -> Row:
    row: Row = ()
    for term in terms:
        row += (symbol(","), Space(5), *term_row(term)) if row else term_row(term)
    return row


def conditions_row(conditions: Sequence[Term]) -> Row:
    return (word("if"), *listed(conditions)) if conditions else ()
