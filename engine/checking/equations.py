"""Exact solutions of equations of low degree, for points that must lie on a boundary."""

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.checking.ball_functions import NoValueError
from scarab.engine.checking.balls import number_value
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    E,
    Name,
    Term,
    add,
    as_integer,
    call,
    divide,
    fold,
    free_names,
    heads,
    multiply,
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


def _unwrapped(term: Term, name: Name) -> Term | None:
    """A zero, if the name stands in one place and each step above it can be undone exactly."""
    value: Term = ZERO
    while term is not name:
        inner = [part for part in term.args if name in free_names(part)]
        others = [part for part in term.args if part not in inner]
        if len(inner) != 1:
            return None
        is_first = inner[0] is term.args[0]
        if term.head == heads.ADD:
            value = add(value, *map(negate, others))
        elif term.head == heads.NEGATE:
            value = negate(value)
        elif term.head == heads.MULTIPLY:
            value = divide(value, multiply(*others))
        elif term.head == heads.DIVIDE and is_first:
            value = multiply(value, *others)
        elif term.head == heads.POWER and is_first and (as_integer(others[0]) or 0) > 0:
            value = call("root", value, *others)
        elif term.head == heads.DIVIDE and value is not ZERO:
            value = divide(others[0], value)
        elif (term.head, others) in (("exp", []), (heads.POWER, [E])) and value is not ZERO:
            if term.head == heads.POWER and is_first:
                return None
            value = call("log", value)
        else:
            return None
        term, value = inner[0], tidy(value)
    return value


def exact_solutions(difference: Term, name: Name) -> list[Term]:
    """Zeros of a term in its one name: all of a quadratic's, or one found by undoing steps."""
    if free_names(difference) != {name}:
        return []
    degree = _degree(difference, name)
    if degree != 2 and (root := _unwrapped(difference, name)) is not None:
        return [tidy(root)]
    if degree not in (1, 2):
        return []

    def minus(left: Term, right: Term) -> Term:
        return left if right is ZERO else tidy(call(heads.ADD, left, negate(right)))

    def over(top: Term, bottom: Term) -> Term:
        return top if bottom is ONE else tidy(call(heads.DIVIDE, top, bottom))

    before, constant, after = (tidy(substitute(difference, {name: number(n)})) for n in (-1, 0, 1))
    linear = over(minus(after, before), TWO)
    leading = minus(minus(after, constant), linear)
    if degree == 1 or leading is ZERO:
        return [] if linear is ZERO else [over(negate(constant), linear)]
    centre = over(over(negate(linear), leading), TWO)
    root = tidy(call("sqrt", minus(call(heads.POWER, centre, TWO), over(constant, leading))))
    return [minus(centre, root), minus(centre, negate(root))]
