"""y'' + p y' + q y = 0 with rational p and q, where one solution is plain enough to guess."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import gcd
from typing import Any

from flint import fmpq_mat, fmpq_poly

from scarab.engine.algebra.like_terms import product_of
from scarab.engine.backends.polynomials import to_fraction
from scarab.engine.checking.terms_of_sums import rational_function
from scarab.engine.solving.cases import UnsolvedError
from scarab.engine.solving.differential.problem import Differential
from scarab.engine.solving.field import normal, tidy
from scarab.engine.solving.inverses import exponential
from scarab.engine.terms import TWO, Term, add, divide, multiply, negate, number, power

_HIGHEST_DEGREE = 12
_LOWEST_POWER = -3
_X = fmpq_poly([0, 1])


def by_reduction_of_order(problem: Differential, q: Term, p: Term) -> list[Term] | None:
    """A polynomial times an exponential, and the second solution that it leads to."""
    x = problem.variable
    low, middle = rational_function(q, x), rational_function(p, x)
    if low is None or middle is None:
        return None
    weights = [low[0] * middle[1], middle[0] * low[1], low[1] * middle[1]]
    for rate in _rates(weights):
        if (coefficients := _polynomial_factor(weights, rate)) is not None:
            terms = [multiply(number(c), power(x, number(n))) for n, c in coefficients.items()]
            exponent = add(
                *[
                    multiply(number(to_fraction(c)), power(x, number(n)))
                    for n, c in enumerate(rate.integral().coeffs())
                    if c
                ]
            )
            first = product_of(normal(add(*terms)), exponential(exponent))
            with suppress(UnsolvedError):
                wronskian = exponential(problem.integral(tidy(negate(p)), x)[0])
                ratio = problem.integral(tidy(divide(wronskian, power(first, TWO))), x)[0]
                return [first, tidy(multiply(first, ratio))]
    return None


def _rates(weights: list[Any]) -> list[Any]:
    """The r in e^(∫r): zero, or a or a x such that the highest terms cancel."""
    found = [fmpq_poly()]
    for degree in (0, 1):
        top = max(w.degree() + n * degree for n, w in enumerate(weights) if w)
        balance = [w[top - n * degree] if top >= n * degree else 0 for n, w in enumerate(weights)]
        found += [root * _X**degree for root, _ in fmpq_poly(balance).roots() if root]
    return found


def _polynomial_factor(weights: list[Any], rate: Any) -> dict[int, Fraction] | None:
    """Whole coefficients by power, some perhaps negative, of a solution's other factor."""
    own = [
        weights[0] + weights[1] * rate + weights[2] * (rate**2 + rate.derivative()),
        weights[1] + 2 * rate * weights[2],
        weights[2],
    ]
    powers = range(_LOWEST_POWER, _HIGHEST_DEGREE + 1)
    images = [
        (own[0] * _X**2 + n * own[1] * _X + n * (n - 1) * own[2]) * _X ** (n - _LOWEST_POWER)
        for n in powers
    ]
    rows = range(max(image.degree() for image in images) + 1)
    system = fmpq_mat([[image[row] for image in images] for row in rows]).numer_denom()[0]
    basis, count = system.nullspace()
    if not count:
        return None
    column = {n: int(basis[place, 0]) for place, n in enumerate(powers) if basis[place, 0]}
    unit = gcd(*column.values()) * (1 if column[max(column)] > 0 else -1)
    return {n: Fraction(c, unit) for n, c in column.items()}
