"""A range of integration at one choice of the parameters, cut at the integrand's breaks."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import ceil, floor, inf, isfinite

from flint import ctx

from scarab.engine import terms
from scarab.engine.calculus.integration.breaks import breaks_of, unsolved_breaks
from scarab.engine.calculus.integration.ends import (
    End,
    NotFoundError,
    UnboundedError,
    has_varying_order,
    positive,
)
from scarab.engine.calculus.integration.expressions import ZERO, Expr, add, as_expr
from scarab.engine.calculus.integration.functions import read, slope
from scarab.engine.calculus.integration.problem import Problem
from scarab.engine.calculus.integration.search import BITS, Sample, calls
from scarab.engine.calculus.integration.writing import written
from scarab.engine.checking.ball_functions import Ball, whole_within
from scarab.engine.checking.balls import Point
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import INFINITY, Term, heads

_PROBES = range(100, 900, 100)  # binary places from a break
_PROBE_BITS = 4_000
_PLACE_BITS = 1_000
_ALMOST_ONE = 1 - 2**-50
_MOST_LEVELS = 60
_MOST_SAMPLED = 12


class DivergentError(ArithmeticError):
    """`sign` is 1 or -1 if the integral is that infinity, and 0 if it has no value at all."""

    def __init__(self, sign: int, where: str) -> None:
        self.sign, self.where = sign, where


class Range:
    """`conditions` gathers the relations among the parameters that the work relied on."""

    def __init__(
        self, problem: Problem, ends: tuple[Term, Term], point: Point, context: Context
    ) -> None:
        self.problem, self.point, self.context = problem, point, context
        self.sample, self._fine = Sample(point, {}), Sample(point, {})
        self.conditions: list[Term] = []
        self._recurring: set[Expr] = set()
        places = [None if terms.split_sign(end)[1] is INFINITY else read(end) for end in ends]
        sizes: list[float | Fraction] = [
            (-inf if terms.split_sign(end)[0] else inf) if place is None else self.size(place)
            for end, place in zip(ends, places, strict=True)
        ]
        self.direction = -1 if sizes[1] < sizes[0] else 1
        self.low, self.high = places[:: self.direction]
        self.span = sorted(sizes)

    def size(self, place: Expr) -> Fraction:
        """Rounded finely enough that only equal places come out equal."""
        with ctx.workprec(_PROBE_BITS):
            value = self._fine.value(place)
            if not (abs(value) < 1e300 and value.imag.contains(0)):
                raise NotFoundError
            scaled = (value.real * 2**_PLACE_BITS + 0.5).mid().floor()
            return Fraction(int(whole_within(scaled)), 2**_PLACE_BITS)

    def inner_places(self) -> list[Fraction]:
        low, high = self.span
        if low == -inf:
            low = min(high, 9.0) - 18
        high = low + 18 if high == inf else high
        values = [low + (high - low) * (k + 0.37) / 16 for k in range(16)]
        return [Fraction(value).limit_denominator(10**15) for value in values]

    def inner_points(self) -> list[Point]:
        """Samples at which an antiderivative has to hold."""
        low, high = self.span
        stops = [low, *[self.size(place) for place in self._inside()[:_MOST_SAMPLED]], high]
        middles = [a + (b - a) * Fraction(12, 29) for a, b in pairwise(stops) if b - a < inf]
        places = [*self.inner_places(), *[p for p in self.problem.stretches if low < p < high]]
        places += [Fraction(middle).limit_denominator(10**30) for middle in middles]
        return [{**self.point, self.problem.variable: terms.number(place)} for place in places]

    def _inside(self) -> list[Expr]:
        """The integrand's breaks between the ends, rising."""
        low, high = self.span
        found = [p for p in self._places([self.problem.f]) if low < self.size(p) < high]
        return sorted([*found, *self._unsolved], key=self.size)

    @cached_property
    def _unsolved(self) -> list[Expr]:
        """Breaks with no closed form, as fractions that are finer than any probe."""
        f, x, (low, high) = self.problem.f, self.problem.x, self.span
        with ctx.workprec(_PROBE_BITS):
            found = unsolved_breaks(f, x, self._fine, float(low), float(high))
        known = [self.size(place) for place in self._places([])] if found else []
        return [as_expr(z) for z in found if not any(abs(z - k) < 1e-30 for k in known)]

    @cached_property
    def _levels(self) -> list[Expr]:
        """Formulas that are singular where floor(x^2) and its like take a step."""
        x, found = self.problem.x, []
        for step in calls(self.problem.f, x, {"floor", "ceiling"}):
            (z,) = step.args
            if slope(z, x) is None and self.low is not None and self.high is not None:
                places = [self.low, *map(as_expr, self.inner_places()), self.high]
                values = [float(Sample(self.point, {x: p}).value(z).real) for p in places]
                if all(map(isfinite, values)) and max(values) - min(values) < _MOST_LEVELS:
                    found += [1 / (z - k) for k in range(floor(min(values)), ceil(max(values)) + 1)]
        return found

    def _end(self, place: Expr | None, side: int) -> End:
        return End(self.problem.x, place, side, self.point, self.context, self.problem.scale)

    def _places(self, formulas: list[Expr]) -> list[Expr]:
        """The breaks on the whole line, rising; of periodic ones, those that matter."""
        low, high = self.span
        found: dict[Fraction, Expr] = {}
        with ctx.workprec(BITS):
            for each in breaks_of([*formulas, *self._levels], self.problem.x, self.sample):
                near = (max(low, min(high, 0) - 20), min(high, max(low, 0) + 20))
                window = near if high - low == inf else (low, high)
                for place in each.between(float(window[0]), float(window[1]), self.sample):
                    kept = found.setdefault(self.size(place), place)
                    self._recurring.update([kept] if each.period else [])
        return [found[size] for size in sorted(found)]

    def _stops(self, places: list[Expr]) -> list[Expr | None]:
        """The ends, and the places between them."""
        low, high = self.span
        inside = [place for place in places if low < self.size(place) < high]
        below = [place for place in places if self.size(place) <= low][-1:]
        above = [place for place in places if self.size(place) >= high][:1]
        if inside:
            pairs = list(pairwise([*below, self.low, *inside, self.high, *above]))
        else:
            pairs = [(place, end) for place in below for end in (self.low, self.high)]
            pairs += [(end, place) for place in above for end in (self.low, self.high)]
        for first, second in pairs:
            if first and second and (second - first).symbols:
                is_apart = self.size(first) < self.size(second)
                equal = terms.call(heads.EQUAL, written(first), written(second))
                self.conditions.append(positive(second - first) if is_apart else equal)
        return [self.low, *inside, self.high]

    def _where(self, place: Expr | None, side: int) -> str:
        if place is None:
            return "towards " + ("inf" if side < 0 else "-inf")
        if place in self._unsolved:
            return f"near {self.problem.variable.name} = {float(place.value):.6g}"
        return f"at {self.problem.variable.name} = {term_text(written(place))}"

    def require_convergence(self) -> None:
        """Raise if the integrand is too large near a break: at least 1/distance, with one sign."""
        found = []
        for first, second in pairwise([self.low, *self._inside(), self.high]):
            for place, side in ((first, 1), (second, -1)):
                if (sign := self._growth(place, side)) is not None:
                    found.append((sign, self._where(place, side)))
        self._raise_for(found)

    def convergence_conditions(self) -> list[Term]:
        """That it is smaller than 1/distance at each end and break. Raises if that is not plain."""
        f, x = self.problem.f, self.problem.x
        self.conditions = []
        for first, second in pairwise(self._stops(self._places([f]))):
            for place, side in ((first, 1), (second, -1)):
                end = self._end(place, side)
                with ctx.workprec(_PROBE_BITS):
                    if not end.vanishes(f * (x if place is None else x - place)):
                        raise NotFoundError
                self.conditions += end.conditions
        return list(self.conditions)

    def _raise_for(self, found: list[tuple[int, str]]) -> None:
        if found:
            signs = {sign for sign, _ in found}
            raise DivergentError(
                self.direction * signs.pop() if len(signs) == 1 else 0, found[0][1]
            )

    def _growth(self, place: Expr | None, side: int) -> int | None:
        x, scale = self.problem.x, self.problem.scale
        values: list[Ball] = []
        with ctx.workprec(scale * _PROBE_BITS):
            for bits in _PROBES:
                distance = as_expr(2) ** (scale * (bits if place is None else -bits))
                at = -side * distance if place is None else place + side * distance
                value = Sample(self.point, {x: at}).value(self.problem.f * distance)
                if not value.is_finite() or value.contains(0):
                    return None
                ratio = value / values[-1] if values else value / value
                if not (ratio.real > _ALMOST_ONE and abs(ratio.imag) < ratio.real / 2**20):
                    return None
                values.append(value)
            # A power of a logarithm rises alike at each doubling, and may hide a slow decay.
            first, second, third = (abs(values[k]) for k in (1, 3, 7))
            if not third * first / second**2 > _ALMOST_ONE:
                return None
        if not abs(value.imag) < abs(value.real) / 2**20:
            return 0
        return 1 if value.real > 0 else -1

    def rise(self, antiderivative: Expr) -> Expr:
        """The sum over the stretches in which the antiderivative is continuous."""
        if any(self._is_broken(antiderivative, place) for place in self._unsolved):
            raise NotFoundError
        places = self._places([self.problem.f, antiderivative])
        places = [place for place in places if self._is_broken(antiderivative, place)]
        if self.span[1] - self.span[0] == inf and not self._recurring.isdisjoint(places):
            raise NotFoundError  # there are infinitely many stretches
        stops = self._stops(places)
        total, infinite = ZERO, []
        for first, second in pairwise(stops):
            for place, side in ((first, 1), (second, -1)):
                end = self._end(place, side)
                try:
                    total = add(total, -side * end.value(antiderivative))
                except UnboundedError as error:
                    infinite.append((-side * error.sign, self._where(place, side)))
                self.conditions += end.conditions
        self._raise_for(infinite)
        return self.direction * total

    def _is_broken(self, antiderivative: Expr, place: Expr) -> bool:
        """Whether it jumps there, or might at other values of the parameters."""
        left, right = (self._end(place, side) for side in (-1, 1))
        if has_varying_order(antiderivative, self.problem.x):
            return True
        if not (left.is_settled(antiderivative) and right.is_settled(antiderivative)):
            return True  # as 1/x^2, which is the same on both sides
        return not abs(left.probe(antiderivative) - right.probe(antiderivative)) < 1e-12
