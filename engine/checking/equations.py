"""Exact solutions of equations of low degree, for points that must lie on a boundary."""

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.checking.ball_functions import NoValueError
from scarab.engine.checking.balls import number_value
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    Name,
    Term,
    as_integer,
    call,
    fold,
    free_names,
    heads,
    negate,
    number,
    substitute,
)

_HIGH = 99  # the degree of what is no polynomial


def tidy(constant: Term) -> Term:
    """As a literal, if it is a Gaussian rational."""
    try:
        value = number_value(constant, {}, 64)
    except NoValueError:
        return constant
    return value.term if isinstance(value, Gaussian) else constant


def _degree(term: Term, name: Name) -> int:
    def combine(part: Term, degrees: list[int]) -> int:
        if not degrees:
            return int(part is name)
        if part.head in (heads.ADD, heads.NEGATE):
            return max(degrees)
        if part.head == heads.MULTIPLY or (part.head == heads.DIVIDE and not degrees[1]):
            return sum(degrees)
        if part.head == heads.POWER and (exponent := as_integer(part.args[1]) or 0) > 0:
            return min(degrees[0] * exponent, _HIGH)
        return _HIGH

    return fold(term, combine, stop=lambda part: name not in free_names(part))


def exact_solutions(difference: Term, name: Name) -> list[Term]:
    """The zeros of a linear or quadratic term in its one name; none for any other term."""
    degree = _degree(difference, name)
    if degree not in (1, 2) or free_names(difference) != {name}:
        return []

    def minus(left: Term, right: Term) -> Term:
        return left if right is ZERO else tidy(call(heads.ADD, left, negate(right)))

    def over(top: Term, bottom: Term) -> Term:
        return top if bottom is ONE else tidy(call(heads.DIVIDE, top, bottom))

    if difference.head == heads.ADD and difference.args[0] is name:
        rest = difference.args[1:]
        if not any(map(free_names, rest)):
            return [tidy(negate(rest[0] if len(rest) == 1 else call(heads.ADD, *rest)))]
    before, constant, after = (tidy(substitute(difference, {name: number(n)})) for n in (-1, 0, 1))
    linear = over(minus(after, before), TWO)
    leading = minus(minus(after, constant), linear)
    if degree == 1 or leading is ZERO:
        return [] if linear is ZERO else [over(negate(constant), linear)]
    centre = over(over(negate(linear), leading), TWO)
    root = tidy(call("sqrt", minus(call(heads.POWER, centre, TWO), over(constant, leading))))
    return [minus(centre, root), minus(centre, negate(root))]
