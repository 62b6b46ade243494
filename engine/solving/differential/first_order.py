"""First integrals of y' = f(x, y): separable, Bernoulli's, exact, and by a substitution."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.solving.cases import UnsolvedError
from scarab.engine.solving.differential import nonlinear
from scarab.engine.solving.differential.problem import Differential
from scarab.engine.solving.field import coefficients_in, normal, tidy
from scarab.engine.solving.inverses import exponential
from scarab.engine.solving.values import names_in, put
from scarab.engine.terms import (
    ONE,
    ZERO,
    Name,
    Term,
    add,
    call,
    divide,
    free_names,
    fresh_name,
    multiply,
    negate,
    power,
    substitute,
    subtract,
)

Sides = tuple[Term, Term]


@dataclass
class _Slope:
    """The equation in plain names. Integrating gathers conditions on the parameters."""

    value: Term
    x: Name
    y: Name
    problem: Differential
    conditions: list[Term] = field(default_factory=list)

    def by(self, term: Term, name: Name) -> Term:
        return normal(self.problem.derivative(term, by=name))

    def integral(self, term: Term, name: Name) -> Term:
        found, needed = self.problem.integral(tidy(term), name)
        self.conditions += [c for c in needed if free_names(c).isdisjoint([self.x, self.y])]
        return found

    def is_constant(self, term: Term) -> bool:
        return free_names(term).isdisjoint([self.x, self.y])


def first_integrals(
    slope: Term, problem: Differential
) -> Iterator[tuple[Term, Term, tuple[Term, ...]]]:
    """Two sides whose difference is constant along each solution, and conditions."""
    state = problem.states[0]
    y = fresh_name("y", names_in(*problem.equations, problem.variable))
    for method in (_separable, _bernoulli, _exact, _of_a_line, _homogeneous):
        given, sides = _Slope(substitute(slope, {state: y}), problem.variable, y, problem), None
        try:
            with suppress(UnsolvedError):
                sides = method(given)
        except LimitError:
            raise
        except ScarabError:  # it has met a pole
            continue
        if sides is not None:
            yield substitute(sides[0], {y: state}), sides[1], tuple(given.conditions)


def _separable(slope: _Slope) -> Sides | None:
    state = slope.problem.states[0]
    parts = nonlinear.separated(substitute(slope.value, {slope.y: state}), slope.problem)
    if parts is None:
        return None
    left = slope.integral(divide(ONE, substitute(parts[1], {state: slope.y})), slope.y)
    right, needed = slope.problem.integral(parts[0])
    slope.conditions += [c for c in needed if slope.x not in free_names(c)]
    return left, right


def _bernoulli(slope: _Slope) -> Sides | None:
    """y' = a y + b y^(m + 1)."""
    y, rate = slope.y, normal(divide(slope.value, slope.y))
    scaled = normal(multiply(y, slope.by(rate, y)))
    if scaled is ZERO:
        return None
    m = normal(divide(multiply(y, slope.by(scaled, y)), scaled))
    if m is ZERO or not slope.is_constant(m):
        return None
    b = put(divide(scaled, m), {y: ONE})
    a = subtract(put(rate, {y: ONE}), b)
    weight = exponential(slope.integral(multiply(m, a), slope.x))
    right = slope.integral(negate(multiply(m, b, weight)), slope.x)
    return tidy(multiply(weight, power(y, tidy(negate(m))))), right


def _exact(slope: _Slope) -> Sides | None:
    """M + N y' = 0, perhaps after multiplying by a function of x or of y."""
    problem, x, y = slope.problem, slope.x, slope.y
    parts = coefficients_in(substitute(problem.terms[0], {problem.states[0]: y}), *problem.highest)
    if parts is None or len(parts) != 2:
        return None
    curl = subtract(slope.by(parts[0], y), slope.by(parts[1], x))
    for name, other, below in ((x, y, parts[1]), (y, x, negate(parts[0]))):
        if other not in free_names(rate := normal(divide(curl, below))):
            weight = exponential(slope.integral(rate, name))
            along = slope.integral(multiply(weight, parts[0]), x)
            rest = normal(subtract(multiply(weight, parts[1]), slope.by(along, y)))
            if x not in free_names(rest):
                return tidy(add(along, slope.integral(rest, y))), ZERO
    return None


def _of_a_line(slope: _Slope) -> Sides | None:
    """y' = f(y + k x)."""
    x, y = slope.x, slope.y
    if (rise := slope.by(slope.value, y)) is ZERO:
        return None
    k = normal(divide(slope.by(slope.value, x), rise))
    if k is ZERO or not slope.is_constant(k):
        return None
    left = slope.integral(divide(ONE, add(k, put(slope.value, {x: ZERO}))), y)
    return put(left, {y: add(y, multiply(k, x))}), x


def _homogeneous(slope: _Slope) -> Sides | None:
    """y' = f(y/x)."""
    x, y = slope.x, slope.y
    if normal(add(*[multiply(name, slope.by(slope.value, name)) for name in (x, y)])) is not ZERO:
        return None
    left = slope.integral(divide(ONE, subtract(put(slope.value, {x: ONE}), y)), y)
    return put(left, {y: divide(y, x)}), call("log", x)
