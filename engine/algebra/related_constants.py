"""Constants that a ring takes for independent, though they are not: log 4 and log 2."""

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.backends.polynomials import Polynomial, Ring
from scarab.engine.errors import ScarabError
from scarab.engine.terms import free_names

_BITS = 512


def has_constants(ring: Ring) -> bool:
    return any(not free_names(part) for part in ring.generators)


def require_nonzero(ring: Ring, polynomial: Polynomial) -> None:
    """Refuse a result that rests on a number being nonzero, if it only looks so."""
    if polynomial.is_constant() or not has_constants(ring):
        return
    from scarab.engine.checking.balls import NoValueError, ball_value
    from scarab.engine.notation.formatter import term_text

    for factor, _ in polynomial.factor()[1]:
        if len(factor) > 1 and is_constant(term := ring.term(factor)):
            try:
                value = ball_value(term, {}, _BITS)
            except NoValueError:
                continue
            if value.is_finite() and value.contains(0):
                raise ScarabError(
                    f"This depends on {term_text(term)[:80]}, which cannot be told from zero. "
                    "Write its parts alike first, with simplify or expand_log."
                )
