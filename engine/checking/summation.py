"""Sums and products by adding up: with a bound on the tail, or else with an estimate of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, count, islice, pairwise
from math import comb
from operator import mul
from typing import Any

from flint import acb, arb, ctx

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.algebra.like_terms import from_powers, split_powers, summands
from scarab.engine.branches.conditions import domain_conditions
from scarab.engine.checking.ball_functions import UNDEFINED, Ball
from scarab.engine.checking.balls import NoValueError, Point, as_ball, ball_value, truth_value
from scarab.engine.checking.parameter_values import parameter_values, tallied, with_test_functions
from scarab.engine.checking.program import program_for
from scarab.engine.checking.tails import smooth_tail
from scarab.engine.checking.terms_of_sums import coefficients_in, shift_ratio, slope
from scarab.engine.outcome import Judgement
from scarab.engine.terms import (
    INFINITY,
    Integer,
    Name,
    Term,
    as_integer,
    free_names,
    heads,
    multiply,
    subterms,
)

_MOST_TERMS = 50_000
_ESTIMATED_FROM = 1_024  # terms
_LONGEST_CHECKED = 400  # terms of a finite sum


class DivergenceError(Exception):
    """The partial sums show no sign of settling."""


def _terms(body: Term, index: Name, start: int, point: Point) -> Iterator[Ball]:
    program = program_for(body)
    others = {name: ball_value(name, point, ctx.prec) for name in free_names(body) - {index}}
    for k in count(start):
        value = program.value({**others, index: acb(k)})
        if not isinstance(value, acb) or not value.is_finite():
            value = ball_value(body, {**point, index: Gaussian.of(k)}, ctx.prec)
        yield value


def _whole(end: Term, point: Point) -> int | None:
    value = ball_value(end, point, 128)
    whole = value.unique_fmpz() if value.is_finite() and value.is_exact() else None
    return None if whole is None else int(whole)


def _widened(value: Ball, error: Any, is_real: bool) -> Ball:
    radius = arb(0, error.upper())
    return value + acb(radius, 0 if is_real else radius)


def bounded_sum(term: Term, point: Point, bits: int) -> Ball:
    """A ball that is certain to hold an infinite sum of hypergeometric or rational terms."""
    body, index, first, last = term.args
    start = _whole(first, point)
    if last is not INFINITY or start is None or not isinstance(index, Name):
        raise NoValueError(term)
    with ctx.workprec(bits + 32):
        for parts in dict.fromkeys([(body,), summands(body)]):
            values = [
                _geometric(part, index, start, point) or _rational(part, index, start, point)
                for part in parts
            ]
            if all(values):
                return sum(value[0] for value in values if value)
    raise NoValueError(term)


def _balls(fraction: Term | None, index: Name, point: Point) -> list[list[Ball]] | None:
    """The coefficients of numerator and denominator, by rising power."""
    found = None if fraction is None else coefficients_in(fraction, index)
    return found and [[ball_value(c, point, ctx.prec) for c in side] for side in found]


def _largest_beyond(top: list[Ball], bottom: list[Ball], radius: int) -> Any:
    """A bound on |top(k)/bottom(k)| for all complex k with |k| ≥ radius; infinite if none."""
    degree = len(bottom) - 1
    above, below = (
        sum((abs(c) * arb(radius) ** (n - degree) for n, c in enumerate(side)), arb(0))
        for side in (top, bottom[:-1])
    )
    margin = abs(bottom[-1]) - below
    return (above / margin).upper() if margin > 0 and len(top) <= len(bottom) else arb.pos_inf()


def _geometric(body: Term, index: Name, start: int, point: Point) -> tuple[Ball] | None:
    """Once no ratio of terms exceeds r < 1, the tail is at most its first term over 1 − r."""
    sides = _balls(shift_ratio(body, index), index, point)
    if sides is None or not _largest_beyond(sides[0], sides[1], _MOST_TERMS) < 0.995:
        return None
    total, size = acb(0), arb(0)
    for k, value in enumerate(islice(_terms(body, index, start, point), _MOST_TERMS), start):
        if not value.is_finite():
            return (UNDEFINED,)
        is_small = k > 0 and abs(value).upper() <= size * arb(2) ** -ctx.prec
        if is_small and (ratio := _largest_beyond(sides[0], sides[1], k)) < 1:
            is_real = total.imag.is_zero() and all(c.imag.is_zero() for s in sides for c in s)
            return (_widened(total, abs(value) / (1 - ratio), is_real),)
        total, size = total + value, size.max(abs(value).upper())
    return None


def _rational(body: Term, index: Name, start: int, point: Point) -> tuple[Ball] | None:
    """The tail of R(k) or (−1)^k R(k), by powers of 1/k, whose rest Cauchy's estimate bounds."""
    coefficient, powers = split_powers(body)
    signs = [b for b in powers if b.head == heads.POWER and as_integer(b.args[0]) == -1]
    signs = [b for b in signs if powers[b] in (1, -1) and index in free_names(b)]
    steps = [as_integer(slope(sign.args[1], index) or INFINITY) for sign in signs]
    rest = from_powers(coefficient, {b: n for b, n in powers.items() if b not in signs})
    sides = None if None in steps else _balls(rest, index, point)
    alternates = sum(step or 0 for step in steps) % 2 == 1
    if sides is None or len(sides[1]) - len(sides[0]) < (1 if alternates else 2):
        return None
    top, bottom = sides
    radius = next((2**n for n in range(12) if _largest_beyond(top, bottom, 2**n).is_finite()), 0)
    if not radius or abs(start) > _MOST_TERMS:
        return None
    length, cut = ctx.prec // 4 + 8, max(16 * radius, start)
    above = [acb(0)] * (len(bottom) - len(top)) + top[::-1] + [acb(0)] * length
    series: list[Ball] = []
    tail = acb(0)
    for n in range(length):
        known = sum(c * s for c, s in zip(bottom[-2::-1], reversed(series), strict=False))
        series.append((above[n] - known) / bottom[-1])
        if not series[n].is_zero():
            tail += series[n] * _powers_from(cut, n, alternates)
    sign = multiply(*[from_powers(powers[base] ** 0, {base: powers[base]}) for base in signs])
    tail *= ball_value(sign, {**point, index: Gaussian.of(cut)}, ctx.prec)
    total = tail + sum(islice(_terms(body, index, start, point), cut - start))
    error = _largest_beyond(top, bottom, radius) * 4 * cut * arb(16) ** -length
    error *= abs(ball_value(sign, {**point, index: Gaussian.of(cut)}, ctx.prec))
    is_real = total.imag.is_zero() and all(c.imag.is_zero() for c in top + bottom)
    return (_widened(total, error, is_real),)


def _powers_from(cut: int, power: int, alternates: bool) -> Any:
    """The sum of 1/k^power from k = cut on, with signs that start at + if it alternates."""
    if not alternates:
        return arb(power).zeta(cut)
    even, odd = arb(cut) / 2, arb(cut + 1) / 2
    if power == 1:
        return (odd.digamma() - even.digamma()) / 2
    return (arb(power).zeta(even) - arb(power).zeta(odd)) / 2**power


def estimated_value(term: Term, point: Point, bits: int) -> Ball:
    """An infinite sum or product. The radius is an estimate of the error, and no bound.

    Raises DivergenceError if the partial values do not draw together.
    """
    body, index, first, last = term.args
    start = _whole(first, point)
    if last is not INFINITY or start is None or not isinstance(index, Name):
        raise NoValueError(term)
    with ctx.workprec(bits + 512):
        terms = _terms(body, index, start, point)
        running = accumulate(terms) if term.head == "sum" else accumulate(terms, mul)
        # Its terms may change their ways as late as the largest number in them says.
        unsettled = max(4 * _largest_number(body, index) - start, 0)
        if unsettled > _MOST_TERMS:
            return UNDEFINED
        skipped = unsettled if unsettled > 256 else 0
        settled = islice(running, skipped, None)
        partial: list[Ball] = []
        for length in (64, 256, _ESTIMATED_FROM):
            partial += islice(settled, length - len(partial))
            if not partial[-1].is_finite():
                return UNDEFINED
            near, far = _spread(partial[length // 2 :]), _spread(partial[length // 4 : length // 2])
            if near < abs(partial[-1]) * arb(2) ** -bits and length > 64:
                return _widened(partial[-1], near, partial[-1].imag.is_zero())
        if near > far * 0.995:
            raise DivergenceError
        is_real = partial[-1].imag.is_zero()
        coarse, fine = _levin(partial[20:62]), _levin(partial[40:102])
        rough = _widened(
            sum(partial[length // 2 :]) / (length // 2), 3 * near / (1 - near / far), is_real
        )
        if abs(fine - coarse) < abs(fine) * 1e-14 and rough.overlaps(fine):
            return _widened(
                fine.mid(), 4 * abs(fine - coarse) + abs(fine) * arb(2) ** -bits, is_real
            )
        if term.head == "sum":
            program = program_for(body)
            others = {n: ball_value(n, point, ctx.prec) for n in free_names(body) - {index}}
            tail = smooth_tail(
                lambda k: as_ball(program.value({**others, index: k}), body),
                start + skipped + length,
            )
            if tail.is_finite() and tail.rad() < rough.rad():
                return partial[-1] + tail
        return rough


def _largest_number(body: Term, index: Name) -> int:
    """Apart from those in a constant factor, and the bases of exponentials."""
    factors = [base for base in split_powers(body)[1] if index in free_names(base)]
    return max(
        (
            operand.value
            for factor in factors
            for part in subterms(factor)
            for operand in part.args[part.head == heads.POWER :]
            if isinstance(operand, Integer)
        ),
        default=0,
    )


def _spread(values: Sequence[Ball]) -> Any:
    return max(abs(value - values[-1]).upper() for value in values)


def _levin(partial: Sequence[Ball]) -> Ball:
    """Levin's u transform, which suits terms that go as a power of k times a geometric factor."""
    order, top, bottom = len(partial) - 2, acb(0), acb(0)
    for j, (before, value) in enumerate(pairwise(partial)):
        weight = (-1) ** j * comb(order, j) * arb(j + 30) ** (order - 2) / (value - before)
        top, bottom = top + weight * value, bottom + weight
    return top / bottom


def _finite_value(term: Term, point: Point) -> Ball:
    body, index, first, last = term.args
    start, stop = _whole(first, point), _whole(last, point)
    if start is None or stop is None or stop - start > _LONGEST_CHECKED:
        return UNDEFINED
    assert isinstance(index, Name)
    total = acb(int(term.head == "product"))
    for value in islice(_terms(body, index, start, point), max(stop - start + 1, 0)):
        total = total + value if term.head == "sum" else total * value
    return total


def agrees(found: Ball, claimed: Ball) -> bool | None:
    if not (found.is_finite() and claimed.is_finite()):
        return None
    if not found.overlaps(claimed):
        return False
    return bool(abs(found - claimed) < abs(claimed) / 10 + 1e-12) or None


def _is_general(point: Point, term: Term, value: Term) -> bool:
    """Whether a closed form owes a value here: only the ends are whole, and no divisor is 0."""
    ends = free_names(term.args[2]) | free_names(term.args[3])
    if any(_whole(name, point) is not None for name in point.keys() - ends):
        return False
    poles = [c for c in domain_conditions(value) if c.head == heads.UNEQUAL]
    return all(truth_value(pole, point) for pole in poles)


def judge_sum(term: Term, value: Term, claims: Sequence[Term]) -> Judgement:
    """Compare a closed form with the sum or product, at several values of the parameters."""
    term, value = with_test_functions(term, value)
    body, index, _, last = term.args
    assert isinstance(index, Name)
    is_infinite = last is INFINITY
    methods: set[str] = set()

    def added_up(point: Point) -> Ball:
        if not is_infinite:
            return _finite_value(term, point)
        with suppress(NoValueError):
            if term.head == "sum":
                return bounded_sum(term, point, 80)
        methods.add("estimate")
        return estimated_value(term, point, 80)

    def answer(point: Point) -> bool | None:
        try:
            with ctx.workprec(256):
                claimed = ball_value(value, point, 256)
                if claimed.is_finite():
                    return agrees(added_up(point), claimed)
                is_owed = not is_infinite and _is_general(point, term, value)
                return False if is_owed and added_up(point).is_finite() else None
        except DivergenceError:
            return False
        except NoValueError:
            return None

    names = free_names(term) | free_names(value)
    points = parameter_values(
        names, claims, (8 if shift_ratio(body, index) else 16) if is_infinite else 24, near=[term]
    )
    answers = []
    for point in points:
        answers.append((point, answer(point)))
        if answers[-1][1] is False:
            break
    method = "Summation with an error bound" if is_infinite else "Working it out term by term"
    return tallied(answers, "Extrapolation from its partial values" if methods else method)
