"""The check of a limit or a series: evaluation ever closer to the point, from the stated side."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice
from typing import Any

from flint import acb, arb, ctx

from scarab.engine.checking.ball_functions import Ball
from scarab.engine.checking.balls import NoValueError, Point, ball_value
from scarab.engine.checking.parameter_values import parameter_values, tallied, with_test_functions
from scarab.engine.outcome import Judgement
from scarab.engine.terms import (
    INFINITY,
    ONE,
    Integer,
    Name,
    Term,
    add,
    contains,
    divide,
    free_names,
    multiply,
    number,
    rewrite,
    split_sign,
    subterms,
)

_CLOSENESS = (256, 128, 64, 32, 16, 12, 8, 4, 2, 1)  # the distance is about 2 to minus these
_MOST_BITS = 8_192
_METHOD = "Evaluation along the approach"


@dataclass(frozen=True, slots=True)
class Approach:
    """The variable comes to the point from `direction`: 1 is the right, and -1 the left."""

    variable: Name
    point: Term
    direction: Term = ONE
    is_whole: bool = False  # it goes to infinity through whole numbers

    def place(self, closeness: int, variant: int = 0) -> Term:
        # Not a power of two, at which sin(pi x) and the like would always take one value.
        distance = Fraction(2**closeness * (211 + variant**2), 211) + Fraction(variant + 1, 7)
        if self.is_whole:
            distance = Fraction(int(distance) | 1) + (closeness.bit_length() + variant) % 2
        negative, magnitude = split_sign(self.point)
        if magnitude is INFINITY:
            return number(-distance if negative else distance)
        return add(self.point, divide(self.direction, number(distance)))

    def at(self, values: Point, closeness: int, variant: int = 0) -> Point:
        place = rewrite(self.place(closeness, variant), lambda part: _value_of(part, values))
        return {**values, self.variable: place}

    def parameters(self, terms: Sequence[Term], claims: Sequence[Term], count: int) -> list[Point]:
        names = frozenset().union(*map(free_names, [*terms, self.point])) - {self.variable}
        others = [claim for claim in claims if self.variable not in free_names(claim)]
        return parameter_values(names, others, count, near=terms[:1])


def _value_of(part: Term, values: Point) -> Term:
    return values.get(part, part) if isinstance(part, Name) else part


def _resolved(compute: Callable[[int], Ball], bits: int, most: int, negligible: Any) -> Ball | None:
    """A ball with several good digits, or one that is negligible."""
    while True:
        with ctx.workprec(bits):
            value = compute(bits)
            if value.is_finite() and (value.rel_accuracy_bits() > 20 or abs(value) < negligible):
                return value
        if bits >= most:
            return None
        bits = min(4 * bits, most)


def _head_start(term: Term) -> int:
    """How much closer to come because of a large number, as in sin(10^90 x)."""
    sizes = [
        p.value.bit_length() for p in subterms(term, open_packed=False) if isinstance(p, Integer)
    ]
    return min(max([16, *sizes]) - 16, _MOST_BITS // 8)


def _along(
    term: Term, approach: Approach, values: Point, variant: int = 0
) -> Iterator[tuple[int, Ball]]:
    """The term's values, the closest first, where they can be found."""
    start = _head_start(term)
    for closeness in _CLOSENESS:
        point = approach.at(values, start + closeness, variant)

        def compute(bits: int, point: Point = point) -> Ball:
            return ball_value(term, point, bits)

        value = _resolved(compute, 2 * (start + closeness) + 256, _MOST_BITS, arb(2) ** -300)
        if value is not None:
            yield closeness, value


def judge_limit(
    term: Term, approach: Approach, value: Term, claims: Sequence[Term], *, wavers: bool = False
) -> Judgement:
    """With `wavers`, the distance from the limit is known not to shrink steadily."""
    term, value = with_test_functions(term, value)
    is_infinite = contains(value, lambda part: part is INFINITY)
    if is_infinite:
        measured = divide(term, rewrite(value, lambda part: ONE if part is INFINITY else part))
    else:
        measured = add(term, multiply(number(-1), value))

    def answer(values: Point) -> bool | None:
        with suppress(NoValueError):
            found = list(islice(_along(measured, approach, values), 4))
            if len(found) >= 3:
                balls = [ball for _, ball in found]
                result = _grows(balls) if is_infinite else _shrinks(balls, wavers)
                return None if result is False and found[0][0] < 32 else result
        return None

    points = approach.parameters([term, value], claims, 16)
    return tallied(((values, answer(values)) for values in points), _METHOD)


def _shrinks(errors: list[Ball], wavers: bool) -> bool | None:
    near, middle, far = (abs(error).mid() for error in errors[:3])
    if errors[0].contains(0) or near < middle / 256:
        return True
    if abs(errors[0] - errors[1]) < near / 20:
        return False
    if not near < middle < far:
        return None if wavers and near < 1 else False
    # As slow as a logarithm: the error should extrapolate to zero.
    left_over = abs(near - (near - middle) ** 2 / (far - 2 * middle + near))
    return True if left_over < near / 3 else None if wavers or left_over < 0.8 * near else False


def _grows(values: list[Ball]) -> bool | None:
    near, middle, far = (value.real.mid() for value in values[:3])
    if not (near > middle > far and abs(values[0].imag) < abs(near) / 8):
        return None if near > middle > far and abs(values[0].imag) < 4 else False
    return bool(near - middle > (middle - far) * 0.6)


def oscillates(term: Term, approach: Approach, values: Point) -> bool:
    """Whether values close to the point lie as far apart as those further from it."""
    spreads = []
    for closeness in (8, 32, 128):
        with ctx.workprec(1_024):
            balls = [ball_value(term, approach.at(values, closeness, n), 1_024) for n in range(12)]
            if not all(ball.is_finite() and ball.rad() < 1e-9 * (abs(ball) + 1) for ball in balls):
                return False
            spreads.append(max(abs(a - b).mid() for a, b in combinations(balls, 2)))
    return bool(spreads[2] > 1e-30 and spreads[2] > spreads[0] / 4 and spreads[2] > spreads[1] / 4)


def is_unbounded(term: Term, approach: Approach, values: Point) -> bool:
    with suppress(NoValueError):
        sizes = [acb(abs(ball)) for _, ball in islice(_along(term, approach, values), 3)]
        return len(sizes) == 3 and bool(_grows(sizes))
    return False


@dataclass(frozen=True, slots=True)
class Remainder:
    """The claim that `term`, less the known part, is at most a multiple of `bound`.

    `span` is the number of powers from the first one to the bound's, which cancel.
    """

    term: Term
    known: Term | Callable[[Point, int], Ball]
    bound: Term
    span: int


def judge_series(remainder: Remainder, approach: Approach, claims: Sequence[Term]) -> Judgement:
    terms = [remainder.term]
    if isinstance(remainder.known, Term):
        terms = with_test_functions(remainder.term, remainder.known)
        remainder = replace(remainder, term=terms[0], known=terms[1])
    points = approach.parameters(terms, claims, 10)
    return tallied(
        ((values, _is_bounded(remainder, approach, values)) for values in points), _METHOD
    )


def _is_bounded(remainder: Remainder, approach: Approach, values: Point) -> bool | None:
    start = _head_start(remainder.term)

    def ratio(closeness: int) -> Ball | None:
        closeness += start
        point = approach.at(values, closeness)

        def compute(bits: int) -> Ball:
            known = remainder.known
            part = ball_value(known, point, bits) if isinstance(known, Term) else known(point, bits)
            rest = ball_value(remainder.term, point, bits) - part
            return rest / ball_value(remainder.bound, point, bits)

        bits = (closeness + 12) * (remainder.span + 2) + 400
        return _resolved(compute, bits, 4 * bits, arb(2) ** (-12 * remainder.span - 200))

    with suppress(NoValueError):
        # A wrong term below the bound makes the ratio grow as a power. A large right one does not.
        far = ratio(24)
        for closeness in (48, 96, 192):
            near = ratio(closeness)
            if far is None or near is None:
                return None
            if near.contains(0) or abs(near).mid() < 3 * abs(far).mid():
                return True
            far = near
        return False
    return None
