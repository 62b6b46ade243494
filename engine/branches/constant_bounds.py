"""Bounds on a constant, from its ball."""

from functools import lru_cache

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.branches.intervals import around
from scarab.engine.branches.regions import ANYTHING, Bounds, region
from scarab.engine.checking.balls import NoValueError, ball_value
from scarab.engine.terms import Term, contains

_PRECISIONS = (128, 1_024)


@lru_cache(maxsize=1_024)
def constant_bounds(term: Term) -> Bounds:
    # csgn(0) is 1 here, and its bounds come from its argument's.
    if not is_constant(term) or contains(term, lambda part: part.head == "csgn"):
        return ANYTHING
    found = ANYTHING
    for bits in _PRECISIONS:
        try:
            ball = ball_value(term, {}, bits)
        except NoValueError:
            break
        if ball.is_finite():
            found = region(around(ball.real), around(ball.imag))
            if all(part.is_zero or part.is_nonzero for part in (found.re, found.im)):
                break
    return found
