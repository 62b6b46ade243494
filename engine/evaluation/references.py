"""`%` and `%3`."""

from collections.abc import Mapping

from scarab.engine.outcome import Outcome
from scarab.engine.terms import Term, as_integer, heads, is_packed, rewrite, subterms


def references_in(term: Term) -> dict[Term, int | None]:
    """Each reference in the term, with its step's number; None for the previous result."""
    return {
        part: as_integer(part.args[0]) if part.args else None
        for part in subterms(term, open_packed=False)
        if part.head == heads.REFERENCE
    }


def value_of(outcome: Outcome) -> Term:
    """What a reference to this outcome stands for: of a definition, its right side."""
    term = outcome.term
    return term.args[-1] if term.head in (heads.DEFINE, heads.ASSUME) else term


def with_references(term: Term, values: Mapping[Term, Term]) -> Term:
    return rewrite(term, lambda part: values.get(part, part), stop=is_packed) if values else term
