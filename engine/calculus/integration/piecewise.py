"""Absolute values, steps and cases of a real variable. Each is constant or smooth in stretches.

The antiderivative found so may jump where a sign changes; `continuity` mends that.
"""

from __future__ import annotations

from functools import reduce

from scarab.engine.calculus.integration.expressions import (
    SYMBOL,
    Expr,
    as_power,
    factors,
    replaced,
    transformed,
)
from scarab.engine.calculus.integration.functions import UnsupportedError, apply, derivative, slope
from scarab.engine.calculus.integration.search import Search, calls
from scarab.engine.terms import (
    ONE,
    TRUE,
    TWO,
    ZERO,
    Name,
    Term,
    call,
    contains,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    rewrite,
    subtract,
)
from scarab.engine.terms import add as term_sum

STEPS = frozenset({"abs", "sign", "heaviside", "floor", "ceiling"})
_OF_REALS = STEPS | {"cases", "min", "max", "frac", "mod", "diracdelta", "re", "im", "conj"}


def needs_real_variable(term: Term, variable: Name) -> bool:
    return contains(term, lambda part: part.head in _OF_REALS and variable in free_names(part))


def with_steps(term: Term, variable: Name) -> Term:
    """In abs, sign, heaviside and floor alone. Values at single points may change."""

    def change(part: Term) -> Term:
        if part.head not in _OF_REALS or variable not in free_names(part):
            return part
        if part.head == "cases":
            return _of_cases(part)
        if part.head in ("min", "max"):
            return reduce(lambda a, b: _extreme(a, b, part.head), part.args)
        if part.head in ("frac", "mod"):
            value, unit = (*part.args, ONE)[:2]
            return subtract(value, multiply(unit, call("floor", divide(value, unit))))
        return part

    return rewrite(term, change, stop=is_packed)


def _extreme(a: Term, b: Term, head: str) -> Term:
    gap = call("abs", subtract(a, b))
    return divide(term_sum(a, b, gap) if head == "max" else subtract(term_sum(a, b), gap), TWO)


def _of_cases(term: Term) -> Term:
    """Where no case applies the value is 0, as for a density."""
    result: Term = ZERO
    for value, guard in (branch.args for branch in reversed(term.args)):
        holds = _indicator(guard)
        result = term_sum(multiply(holds, value), multiply(subtract(ONE, holds), result))
    return result


def _indicator(guard: Term) -> Term:
    if guard is TRUE or guard.head in (heads.EQUAL, heads.UNEQUAL):
        return ZERO if guard.head == heads.EQUAL else ONE
    if guard.head in heads.INEQUALITIES:
        sides = guard.args if guard.head in (heads.GREATER, heads.AT_LEAST) else guard.args[::-1]
        return call("heaviside", subtract(*sides))
    if guard.head == heads.AND:
        return multiply(*map(_indicator, guard.args))
    if guard.head not in (heads.OR, heads.NOT):
        raise UnsupportedError
    neither = multiply(*[subtract(ONE, _indicator(part)) for part in guard.args])
    return neither if guard.head == heads.NOT else subtract(ONE, neither)


def piecewise(f: Expr, x: Expr, search: Search) -> Expr | None:
    if deltas := [factor for factor in factors(f) if factor.head == "diracdelta"]:
        return _sifted(f / deltas[0], deltas[0], x)
    steps = calls(f, x, STEPS)
    if not steps:
        return None
    step = steps[0]
    (z,) = step.args
    if step.head in ("floor", "ceiling"):
        level = search.fresh(step, SYMBOL)
        found = search.integrate(replaced(f, {step: level}), x)
        return found and replaced(found, {level: step})
    signs = search.signs(z)
    if 0 in signs:
        return None
    sides = []
    for sign in (1, -1):
        value = {"abs": sign * z, "sign": z**0 * sign, "heaviside": z**0 * (sign > 0)}[step.head]
        if all(sample.value(sign * z).real > 0 for sample in search.samples):
            return search.integrate(replaced(f, {step: value}), x)
        sides.append(value)
    above, below = (search.integrate(replaced(f, {step: value}), x) for value in sides)
    if above is None or below is None:
        return None
    if step.head == "heaviside":
        return below + (above - below) * step
    return (above + below) / 2 + (above - below) / 2 * apply("sign", z)


def _sifted(f: Expr, delta: Expr, x: Expr) -> Expr | None:
    z, *order = delta.args
    rate = slope(z, x)
    if rate is None or not rate.is_number or not all(n.is_whole for n in order):
        return None
    for _ in range(int(order[0].value) if order else 0):
        f = -derivative(f, x) / rate
    place = x - z / rate
    return replaced(f, {x: place}) * apply("heaviside", x - place) / abs(rate.value)


def with_absolute_values(e: Expr, x: Expr) -> Expr:
    """z sign(z) is |z|."""

    def change(part: Expr) -> Expr | None:
        powers = dict(map(as_power, factors(part)))
        for sign in (base for base in powers if base.head == "sign"):
            count = powers.get(sign.args[0])
            if count is not None and count.is_whole and count.value > 0:
                return part / sign / sign.args[0] * apply("abs", sign.args[0])
        return None

    return transformed(e, change)
