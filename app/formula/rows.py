"""Notation for terms and conditions, folded to what a screen can hold."""

from collections.abc import Sequence

from scarab.engine.branches.conditions import chained
from scarab.engine.errors import ScarabError
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.nodes import Row, Space, symbol, word
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import Term

_LARGEST_INPUT = 5000  # nodes


def term_row(term: Term, vocabulary: Vocabulary | None = None) -> Row:
    return format_term(term, Folding(), vocabulary=vocabulary).row


def input_row(term: Term, vocabulary: Vocabulary) -> Row:
    """With nothing folded away, so that it reads back as the term."""
    if term.size > _LARGEST_INPUT:
        raise ScarabError("This is too large to edit. Refer to it with % and its step's number.")
    return format_term(term, vocabulary=vocabulary).row


def listed(terms: Sequence[Term]) -> Row:
    row: Row = ()
    for term in terms:
        row += (symbol(","), Space(5), *term_row(term)) if row else term_row(term)
    return row


def conditions_row(conditions: Sequence[Term]) -> Row:
    return (word("if"), *listed(chained(conditions))) if conditions else ()
