"""What a bound on the tail of a sum needs to know of its terms: poles, and the ratio of two."""

from fractions import Fraction
from typing import Any

from flint import fmpq_poly

from scarab.engine.algebra.like_terms import split_powers
from scarab.engine.backends.generators import generator, is_field_element
from scarab.engine.backends.polynomials import Ring
from scarab.engine.terms import (
    ONE,
    E,
    Name,
    Term,
    add,
    as_integer,
    call,
    divide,
    free_names,
    heads,
    multiply,
    number,
    substitute,
    subterms,
    subtract,
)
from scarab.engine.terms.binding import bound_variable

Dense = Any  # an fmpq_poly
_LARGEST_STEP = 20  # by which the argument of a factorial may grow from one term to the next


def rational_function(term: Term, index: Name) -> tuple[Dense, Dense] | None:
    """Numerator and denominator, if the term is a quotient of polynomials over the rationals."""
    if not is_field_element(term):
        return None
    ring = Ring([term, index])
    place, parts = ring.index(index), []
    for polynomial in ring.quotient(term):
        if any(degree > 0 for n, degree in enumerate(polynomial.degrees()) if n != place):
            return None
        coefficients = {int(monomial[place]): value for monomial, value in polynomial.terms()}
        length = max(coefficients, default=0) + 1
        parts.append(fmpq_poly([coefficients.get(n, 0) for n in range(length)]))
    return parts[0], parts[1]


def coefficients_in(term: Term, index: Name) -> tuple[list[Term], list[Term]] | None:
    """Those of numerator and denominator, by rising power, if it is a rational function."""
    if not is_field_element(term):
        return None
    ring = Ring([term, index])
    if any(index in free_names(g) for g in ring.generators if g is not generator(index)):
        return None
    place, found = ring.index(index), []
    for polynomial in ring.quotient(term):
        by_power: dict[int, dict[tuple[int, ...], Any]] = {}
        for monomial, value in polynomial.terms():
            rest = (*monomial[:place], 0, *monomial[place + 1 :])
            by_power.setdefault(int(monomial[place]), {})[rest] = value
        powers = range(max(by_power, default=0) + 1)
        found.append([ring.term(ring.context.from_dict(by_power.get(n, {}))) for n in powers])
    return found[0], found[1]


def slope(term: Term, index: Name) -> Term | None:
    """The a in a k + b, if the term is of that form."""
    found = coefficients_in(term, index)
    if found is None or len(found[0]) != 2 or len(found[1]) != 1:
        return None
    return divide(found[0][1], found[1][0])


def integer_poles(term: Term, index: Name) -> list[int]:
    """The whole zeros of each polynomial that the term divides by, or takes the log of."""
    poles = set()
    for part in subterms(term, stop=lambda p: p.head == "cases" or bound_variable(p) is not None):
        is_reciprocal = part.head == heads.POWER and part.args[1].head == heads.NEGATE
        if part.head == heads.DIVIDE or is_reciprocal or part.head == "log":
            divisor = part.args[part.head == heads.DIVIDE]
            for base, count in split_powers(divisor)[1].items():
                if count > 0 and index in free_names(base):
                    quotient = rational_function(base, index)
                    roots = quotient[0].roots() if quotient and quotient[0] else []
                    poles |= {int(root.p) for root, _ in roots if root.q == 1}
    return sorted(poles)


def shift_ratio(term: Term, index: Name) -> Term | None:
    """t(k + 1)/t(k) as a rational function of k, if the term is hypergeometric."""
    ratios = []
    for base, count in split_powers(term)[1].items():
        if index in free_names(base):
            ratio = _ratio_of_factor(base, index) if count.denominator == 1 else None
            if ratio is None:
                return None
            ratios.append(call(heads.POWER, ratio, number(count)))
    return multiply(*ratios)


def _ratio_of_factor(factor: Term, index: Name) -> Term | None:
    if factor.head in (heads.POWER, "exp"):
        base, exponent = (E, *factor.args) if factor.head == "exp" else factor.args
        step = None if index in free_names(base) else slope(exponent, index)
        return None if step is None else call(heads.POWER, base, step)
    if factor.head == "factorial":
        return _ratio_of_gamma(add(factor.args[0], ONE), index)
    if factor.head == "gamma":
        return _ratio_of_gamma(factor.args[0], index)
    if factor.head == "factorial2" and slope(factor.args[0], index) is number(2):
        return add(factor.args[0], number(2))
    if factor.head == "rf":
        start, length = factor.args
        return shift_ratio(divide(call("gamma", add(start, length)), call("gamma", start)), index)
    if factor.head == "binomial":
        n, k = factor.args
        top, *below = (call("factorial", part) for part in (n, k, subtract(n, k)))
        return shift_ratio(divide(top, multiply(*below)), index)
    if coefficients_in(factor, index) is None:
        return None
    return divide(substitute(factor, {index: add(index, ONE)}), factor)


def _ratio_of_gamma(argument: Term, index: Name) -> Term | None:
    growth = slope(argument, index)
    step = None if growth is None else as_integer(growth)
    if step is None or abs(step) > _LARGEST_STEP:
        return None
    shifts = range(step) if step > 0 else range(step, 0)
    product = multiply(*[add(argument, number(Fraction(shift))) for shift in shifts])
    return product if step > 0 else divide(ONE, product)
