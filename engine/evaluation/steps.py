"""How a special form asks for values without recursing."""

from collections.abc import Generator

from scarab.engine.terms import Term

# It yields each term whose value it needs, is sent that value, and returns its own.
Steps = Generator[Term, Term, Term]


def values_of(terms: tuple[Term, ...] | list[Term]) -> Generator[Term, Term, list[Term]]:
    values = []
    for term in terms:
        values.append((yield term))
    return values
