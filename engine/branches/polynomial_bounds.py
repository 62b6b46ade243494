"""Other ways to write a sum, in which interval arithmetic loses less.

In x² − 2x + 1 the two x's vary as if apart, and in (x − 1)² there is only one.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from flint import ctx, fmpq_poly

from scarab.engine.backends.polynomials import Ring, to_fmpq, to_fraction
from scarab.engine.branches import ends, intervals
from scarab.engine.branches.function_bounds import function_bounds
from scarab.engine.branches.intervals import EMPTY, LINE, Interval, around, point
from scarab.engine.branches.regions import ANYTHING, Bounds, exactly, real
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    Decimal,
    Name,
    Term,
    as_rational,
    contains,
    free_names,
    heads,
    subterms,
)

_LARGEST = 60
_HIGHEST_DEGREE = 12
_Factors = tuple[Fraction, list[tuple[Term, int]], list[Fraction]]


def polynomial_bounds(term: Term, bounds: Callable[[Term], Bounds]) -> Bounds:
    """Of a sum, from its factors and, in one real name, from its turning points."""
    if term.size > _LARGEST or (found := _factored(term)) is None:
        return ANYTHING
    content, factors, coefficients = found
    known = ANYTHING
    if sum(abs(count) for _, count in factors) > 1:
        values = [bounds(factor) for factor, _ in factors]
        if not any(value.is_empty for value in values):
            powers = [v.power(Fraction(n)) for v, (_, n) in zip(values, factors, strict=True)]
            known = function_bounds(heads.MULTIPLY, [exactly(content), *powers])
    if coefficients and (variable := bounds(next(iter(free_names(term))))).is_real:
        known &= real(_range(coefficients, variable.re))
    return known


@lru_cache(maxsize=1_024)
def _factored(term: Term) -> _Factors | None:
    """None unless it is a rational function of small degree that may gain by factoring."""
    counts = [name for part in term.args for name in free_names(part)]
    if len(counts) == len(set(counts)) and not (len(term.args) == 2 and len(counts) > 1):
        return None
    if contains(term, lambda part: not _is_rational_node(part)):
        return None
    if sum(as_rational(p.args[1]) or 0 for p in subterms(term) if p.head == heads.POWER) > 24:
        return None
    try:
        ring = Ring([term])
        polynomial, bottom = ring.quotient(term)
    except ScarabError:
        return None
    if not 2 <= polynomial.total_degree() + bottom.total_degree() <= _HIGHEST_DEGREE:
        return None
    content, factors = polynomial.factor()
    scale, divisors = bottom.factor()
    factors += [(divisor, -count) for divisor, count in divisors]
    dense = []
    if bottom.is_one() and len(ring.generators) == len(free_names(term)) == 1:
        given = {int(powers[0]): to_fraction(size) for powers, size in polynomial.terms()}
        dense = [given.get(n, Fraction(0)) for n in range(max(given) + 1)]
    return (
        to_fraction(content / scale),
        [(ring.term(factor), int(n)) for factor, n in factors],
        dense,
    )


def _is_rational_node(term: Term) -> bool:
    if term.head == heads.POWER:
        exponent = as_rational(term.args[1])
        is_small = exponent is not None and exponent.denominator == 1 and 0 < exponent <= 12
        return is_small and term.args[0].depth <= 3
    if isinstance(term, Decimal):
        return False
    return term.head in heads.ARITHMETIC or isinstance(term, Name) or as_rational(term) is not None


def _range(coefficients: list[Fraction], values: Interval) -> Interval:
    """It is taken at the ends of the interval and at the turning points within."""

    def at(x: Interval) -> Interval:
        return reduce(lambda total, c: total * x + point(c), coefficients[::-1], intervals.ORIGIN)

    found = EMPTY
    marks = [point(end) for end in (values.low, values.high) if not isinstance(end, float)]
    for turn in _turning_points(tuple(coefficients)):
        if not (inside := turn & values).is_empty:
            found |= at(inside)
    limits = reduce(Interval.__or__, map(at, marks), found)
    for end in (values.low, values.high):
        if isinstance(end, float):
            direction = ends.sign(coefficients[-1]) * ends.sign(end) ** (len(coefficients) - 1)
            limits += intervals.NONNEGATIVE.scaled(Fraction(direction))
    if not marks and found.is_empty:
        return LINE
    # A value is reached only at a turning point or a closed end; elsewhere it is approached.
    for end, is_open in ((values.low, values.low_open), (values.high, values.high_open)):
        if not is_open and not isinstance(end, float):
            found |= at(point(end))
    return found | Interval(limits.low, limits.high)


@lru_cache(maxsize=256)
def _turning_points(coefficients: tuple[Fraction, ...]) -> list[Interval]:
    slope: Any = fmpq_poly([to_fmpq(c) for c in coefficients]).derivative()
    found = []
    for factor, _ in slope.factor()[1]:
        if factor.degree() == 1:
            found.append(point(to_fraction(-factor[0] / factor[1])))
            continue
        with ctx.workprec(ends.BITS):
            found += [around(z.real) for z, _ in factor.complex_roots() if z.imag.contains(0)]
    return found
