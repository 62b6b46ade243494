"""Values of integrals, sums, products, limits and derivatives that were left undone.

Each route takes the call, a point and a precision, and gives a ball: one that is not finite if
it finds no value. It evaluates the body through `balls` or a `Program`.
"""

from functools import cache, reduce
from importlib import import_module
from math import comb
from operator import add, mul
from typing import Any

from flint import acb, arb, ctx

from scarab.engine.algebra.gaussian import NOUGHT, UNIT, Gaussian
from scarab.engine.checking.ball_functions import UNDEFINED, Ball, NoValueError
from scarab.engine.checking.balls import Point, Value, as_ball, ball_value, number_value
from scarab.engine.checking.program import program_for
from scarab.engine.terms import Integer, Name, Term, as_integer, call, free_names, heads
from scarab.engine.terms.names import slot, split_derived

# By head: the module of this package and its function. They load when first needed.
_ROUTES: dict[str, tuple[str, str]] = {
    "sum": ("summation", "bounded_sum"),
    "integrate": ("quadrature", "integral_value"),
}
_LONGEST_RUN = 3_000  # terms that are added or multiplied one by one
_LONGEST_EXACT_RUN = 12
_HIGHEST_ORDER = 12


def undone_value(term: Term, point: Point, bits: int) -> Value:
    if term.head == heads.WHERE:
        return _with_values(term, point, bits)
    if "'" in term.head:
        return _with_values(_by_slots(term), point, bits)
    if len(term.args) < 2 or not isinstance(term.args[1], Name):
        raise NoValueError(term)
    if term.head == "diff":
        return _derivative(term, point, bits)
    if term.head != "limit" and len(term.args) != 4:
        raise NoValueError(term)
    if term.head in ("sum", "product") and (value := _finite_run(term, point, bits)) is not None:
        return value
    if term.head not in _ROUTES:
        raise NoValueError(term)
    module, function = _ROUTES[term.head]
    return getattr(import_module(f"{__package__}.{module}"), function)(term, point, bits)


def _by_slots(derived: Term) -> Term:
    function, orders = split_derived(derived)
    slots = [slot(position) for position in range(len(orders))]
    by = [p for name, n in zip(slots, orders, strict=True) if n for p in (name, Integer(n))]
    values = [call(heads.EQUAL, *pair) for pair in zip(slots, derived.args, strict=True)]
    return call(heads.WHERE, call("diff", call(function, *slots), *by), *values)


def _with_values(term: Term, point: Point, bits: int) -> Value:
    body, *clauses = term.args
    inner = dict(point)
    for clause in clauses:
        if clause.head != heads.EQUAL or not isinstance(name := clause.args[0], Name):
            raise NoValueError(term)
        # Twice the bits, for the sake of a derivative's differences.
        inner[name] = number_value(clause.args[1], point, 2 * bits)
    return number_value(body, inner, bits)


def _balls(term: Term, variable: Term, point: Point, bits: int) -> dict[Name, Ball]:
    return {name: ball_value(name, point, bits) for name in free_names(term) if name != variable}


def _finite_run(term: Term, point: Point, bits: int) -> Value:
    """None if it is too long, or endless."""
    body, index, *limits = term.args
    assert isinstance(index, Name)
    ends = [number_value(limit, point, bits) for limit in limits]
    if not all(as_ball(end, term).is_finite() for end in ends):
        return None
    first, last = (as_ball(end, term) for end in ends)
    if not all(end.is_exact() and end.contains_integer() for end in (first, last)):
        return UNDEFINED
    start, stop = int(first.unique_fmpz()), int(last.unique_fmpz()) + 1
    if stop < start:  # conventions differ on a range that runs backwards
        return UNDEFINED
    if stop - start > _LONGEST_RUN:
        return None
    combine, neutral = (add, NOUGHT) if term.head == "sum" else (mul, UNIT)
    program, others = program_for(body), _balls(body, index, point, bits)
    values: list[Any] = []
    for k in range(start, stop):
        value = None
        if stop - start > _LONGEST_EXACT_RUN:
            value = program.value({**others, index: acb(k)})
        if not isinstance(value, acb) or not value.is_finite():
            value = number_value(body, {**point, index: Gaussian.of(k)}, bits)
        values.append(value)
    if all(isinstance(value, Gaussian) for value in values):
        return reduce(combine, values, neutral)
    return reduce(combine, [as_ball(value, term) for value in values])


def _derivative(term: Term, point: Point, bits: int) -> Ball:
    """By differences along the real direction, so that no rule of differentiation is trusted.

    The radius is an estimate: many times the gaps between the quotients from the left, from the
    right and over a longer step. At a kink or a jump they are wide, and the ball decides nothing.
    """
    body, variable, *rest = term.args
    assert isinstance(variable, Name)
    order = 1
    if rest and isinstance(rest[0], Integer):
        order = as_integer(rest.pop(0)) or 0
    if rest:
        body = call("diff", body, *rest)
    if order > _HIGHEST_ORDER:
        raise NoValueError(term)
    finer = (order + 1) * bits + 32
    with ctx.workprec(finer):
        centre = ball_value(variable, point, finer)
        if not centre.is_finite():
            return UNDEFINED
        place, centre, blur = centre, centre.mid(), centre.rad()
        program, others = program_for(body), _balls(body, variable, point, finer)
        step = arb(2) ** -bits
        if not place.imag.is_exact():
            across = as_ball(program.value({**others, variable: place}), term)
            if not across.rad() < step * (abs(across.mid()) + 1):
                return UNDEFINED  # the point may lie on a cut, and its middle on the wrong side

        @cache
        def value(steps: int) -> Ball:
            return as_ball(program.value({**others, variable: centre + steps * step}), term)

        def quotient(stride: int) -> Ball:
            weights = [(-1) ** (order - k) * comb(order, k) for k in range(order + 1)]
            total = sum(weight * value(k * stride) for k, weight in enumerate(weights))
            return total / (stride * step) ** order

        left, right, coarse = map(quotient, (-1, 1, 256))
        gap = abs(left - right) + abs(coarse - right)
        if not gap.is_finite():
            return UNDEFINED
        error = arb(0, ((gap + step**2) * (1024 + 16 * blur / step)).upper())
        middle = (left + right) / 2
        return middle + acb(error, 0 if middle.imag.is_zero() else error)
