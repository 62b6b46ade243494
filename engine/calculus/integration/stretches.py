"""A range of integration at one choice of the parameters, cut at the integrand's breaks."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from math import inf

from flint import arb, ctx

from scarab.engine import terms
from scarab.engine.calculus.integration.breaks import breaks_of
from scarab.engine.calculus.integration.ends import (
    End,
    NotFoundError,
    UnboundedError,
    has_varying_order,
    positive,
)
from scarab.engine.calculus.integration.expressions import ZERO, Expr, add, as_expr
from scarab.engine.calculus.integration.functions import read
from scarab.engine.calculus.integration.problem import Problem
from scarab.engine.calculus.integration.search import BITS, Sample
from scarab.engine.calculus.integration.writing import written
from scarab.engine.checking.ball_functions import whole_within
from scarab.engine.checking.balls import Point
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import INFINITY, Term, heads

_PROBES = range(100, 900, 100)  # binary places from a break
_PROBE_BITS = 4_000
_PLACE_BITS = 1_000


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

    def inner_points(self) -> list[Point]:
        """Samples at which an antiderivative has to hold."""
        low, high = self.span
        if low == -inf:
            low = min(high, 9.0) - 18
        high = low + 18 if high == inf else high
        values = [low + (high - low) * (k + 0.37) / 16 for k in range(16)]
        exact = [terms.number(Fraction(value).limit_denominator(10**15)) for value in values]
        return [{**self.point, self.problem.variable: value} for value in exact]

    def _end(self, place: Expr | None, side: int) -> End:
        return End(self.problem.x, place, side, self.point, self.context)

    def _places(self, formulas: list[Expr]) -> list[Expr]:
        """The breaks on the whole line, rising; of periodic ones, those that matter."""
        low, high = self.span
        found: dict[Fraction, Expr] = {}
        with ctx.workprec(BITS):
            for each in breaks_of(formulas, self.problem.x, self.sample):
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
        return f"at {self.problem.variable.name} = {term_text(written(place))}"

    def require_convergence(self) -> None:
        """Raise if the integrand is too large near a break: at least 1/distance, with one sign."""
        low, high = self.span
        inside = [p for p in self._places([self.problem.f]) if low < self.size(p) < high]
        found = []
        for first, second in pairwise([self.low, *inside, self.high]):
            for place, side in ((first, 1), (second, -1)):
                if (sign := self._growth(place, side)) is not None:
                    found.append((sign, self._where(place, side)))
        self._raise_for(found)

    def _raise_for(self, found: list[tuple[int, str]]) -> None:
        if found:
            signs = {sign for sign, _ in found}
            raise DivergentError(
                self.direction * signs.pop() if len(signs) == 1 else 0, found[0][1]
            )

    def _growth(self, place: Expr | None, side: int) -> int | None:
        x, earlier = self.problem.x, None
        with ctx.workprec(_PROBE_BITS):
            for bits in _PROBES:
                distance = as_expr(2) ** (bits if place is None else -bits)
                at = -side * distance if place is None else place + side * distance
                value = Sample(self.point, {x: at}).value(self.problem.f * distance)
                if not value.is_finite() or value.contains(0):
                    return None
                if earlier is not None:
                    ratio = value / earlier
                    if not (
                        ratio.real > 1 - arb(2) ** -60 and abs(ratio.imag) < ratio.real / 2**20
                    ):
                        return None
                earlier = value
        if not abs(value.imag) < abs(value.real) / 2**20:
            return 0
        return 1 if value.real > 0 else -1

    def rise(self, antiderivative: Expr) -> Expr:
        """The sum over the stretches in which the antiderivative is continuous."""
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
        return not abs(left.probe(antiderivative) - right.probe(antiderivative)) < 1e-12
