"""Series solutions: Taylor's at an ordinary point, and Frobenius's at a regular singular one."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice
from math import ceil, factorial

from scarab.engine.algebra.like_terms import joined, product_of
from scarab.engine.matrices.spectrum import spectrum_of
from scarab.engine.solving.cases import UnsolvedError
from scarab.engine.solving.differential.linear import linear_parts
from scarab.engine.solving.differential.problem import Differential, Family, jet
from scarab.engine.solving.field import Field, coefficients_in, normal, tidy
from scarab.engine.solving.roots import UNKNOWN
from scarab.engine.solving.values import put, settle
from scarab.engine.terms import (
    ONE,
    ZERO,
    Integer,
    Name,
    Term,
    add,
    as_rational,
    divide,
    multiply,
    negate,
    number,
    power,
    subtract,
)


def _monomial(coefficient: Term, offset: Term, exponent: Fraction | int) -> Term:
    return product_of(coefficient, power(offset, number(exponent)) if exponent else ONE)


def taylor(
    problem: Differential, slopes: list[Term], start: dict[Name, Term], centre: Term, order: int
) -> tuple[Term, ...]:
    """`slopes` and `start` are for the states. Raises ScarabError at a singular point."""
    x, states = problem.variable, problem.states
    offset, point = settle(subtract(x, centre)), start | {x: centre}
    values = []
    for function in problem.functions:
        current: Term = jet(function, 0)
        parts = []
        for k in range(order):
            if k:
                partials = [problem.derivative(current, by=state) for state in states]
                current = normal(add(problem.derivative(current), *map(multiply, partials, slopes)))
            coefficient = tidy(divide(put(current, point), Integer(factorial(k))))
            parts.append(_monomial(coefficient, offset, k))
        values.append(joined(parts))
    return tuple(values)


def frobenius(
    problem: Differential, centre: Term, order: int
) -> tuple[list[tuple[Fraction, Term]], int]:
    """The solutions without a logarithm, each with its first power; and the residual's power."""
    x = problem.variable
    parts = linear_parts(problem.terms[0], [*problem.states, *problem.highest])
    if len(problem.functions) > 1 or parts is None or parts[1] is not ZERO:
        raise UnsolvedError
    bottom = multiply(*[(f := Field([part])).term(f.quotient(part).bottom) for part in parts[0]])
    actions: dict[int, Term] = {}  # the equation turns x^r into actions[s](r) x^(r + s)
    for k, part in enumerate(parts[0]):
        coefficients = coefficients_in(put(multiply(part, bottom), {x: add(x, centre)}), x)
        if coefficients is None:
            raise UnsolvedError
        falling = multiply(*[subtract(UNKNOWN, Integer(j)) for j in range(k)])
        for n, coefficient in enumerate(coefficients):
            if coefficient is not ZERO:
                actions[n - k] = add(actions.get(n - k, ZERO), multiply(coefficient, falling))
    lowest = min(actions)
    indicial = coefficients_in(actions[lowest], UNKNOWN) or []
    roots = [as_rational(root) for root in spectrum_of(indicial, problem.scope).values]
    if len(indicial) != len(parts[0]) or None in roots:
        raise UnsolvedError
    found = [
        (root, terms)
        for root in roots
        if root is not None
        and (terms := _recurrence(actions, root, order, settle(subtract(x, centre))))
    ]
    lost = next(
        n
        for n, c in enumerate(coefficients_in(put(bottom, {x: add(x, centre)}), x) or [])
        if c is not ZERO
    )
    return found, order + lowest - lost


def _recurrence(actions: dict[int, Term], root: Fraction, order: int, offset: Term) -> Term | None:
    """None where a logarithm is needed."""
    lowest = min(actions)

    def action(shift: int, n: int) -> Term:
        return normal(put(actions.get(lowest + shift, ZERO), {UNKNOWN: number(root + n)}))

    coefficients: list[Term] = [ONE]
    count = ceil(order - root)
    for n in range(1, max(count, 2 * ceil(abs(root)) + 10)):
        known = normal(add(*[multiply(action(n - m, m), c) for m, c in enumerate(coefficients)]))
        if action(0, n) is ZERO and known is not ZERO:
            return None
        coefficients.append(ZERO if known is ZERO else normal(divide(negate(known), action(0, n))))
    return joined(
        _monomial(c, offset, root + n) for n, c in enumerate(coefficients[: max(count, 0)])
    )


def frobenius_family(
    problem: Differential, centre: Term, order: int
) -> tuple[Family, int, list[str]]:
    found, residual = frobenius(problem, centre, order)
    notes = []
    if problem.starts:
        if any(root >= 0 and root.denominator != 1 for root, _ in found):
            raise UnsolvedError
        found = [(root, terms) for root, terms in found if root >= 0]
        notes.append("The point is singular: only the solutions that are power series were used.")
    elif len(found) < len(problem.states):
        notes.append("The point is singular, and a further solution with a logarithm is left out.")
    constants = tuple(islice(problem.constants(), len(found)))
    general = joined(multiply(c, terms) for c, (_, terms) in zip(constants, found, strict=True))
    return Family((general,), constants), residual, notes


def in_rising_powers(polynomial: Term, variable: Name, centre: Term) -> Term:
    coefficients = coefficients_in(put(polynomial, {variable: add(variable, centre)}), variable)
    if coefficients is None:
        raise UnsolvedError
    offset = settle(subtract(variable, centre))
    return joined(_monomial(part, offset, n) for n, part in enumerate(coefficients))
