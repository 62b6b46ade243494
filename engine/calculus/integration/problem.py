"""An integrand in normal form, with the sample points that guide the search for its integral."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from itertools import cycle

from flint import ctx

from scarab.engine import terms
from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.calculus.integration import methods
from scarab.engine.calculus.integration.breaks import between_breaks
from scarab.engine.calculus.integration.expressions import (
    POWER,
    Expr,
    is_rational,
    parts_of,
    symbol,
)
from scarab.engine.calculus.integration.functions import read, with_independent_logarithms
from scarab.engine.calculus.integration.piecewise import piecewise, with_steps
from scarab.engine.calculus.integration.polish import polished, with_own_radicands
from scarab.engine.calculus.integration.search import BITS, Sample, Search
from scarab.engine.checking.balls import Point, truth_value
from scarab.engine.checking.sampling import relevant, sample_points, variables
from scarab.engine.clock import attempt
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term, call, heads, number

_REAL = [Fraction(n, 29) for n in (11, 20, 40, 61, 101, 133, 170, 301, 3, -8, -24, -47, -80, -150)]
_COMPLEX = [(3, 5), (-9, 4), (-2, -11), (12, -7), (-30, -19), (26, 33), (1, -40), (-17, 50)]
_SECONDS = 4.0
_USUAL_BITS = 40
_FIRST_STEPS, _MOST_STEPS = 120, 1_500
_DEEPEST, _LARGEST = 80, 200_000  # normal forms are walked by recursion, and keyed by their text


class Problem:
    def __init__(self, integrand: Term, variable: Name, scope: Scope) -> None:
        self.integrand, self.variable, self.scope = integrand, variable, scope
        self.x = symbol(variable)
        if integrand.depth > _DEEPEST or integrand.size > _LARGEST:
            raise OverflowError
        self.f = with_independent_logarithms(read(with_steps(integrand, variable), variable))

    @cached_property
    def parameters(self) -> list[Point]:
        """A typical choice of the parameters, and then others that the assumptions allow."""
        return parameter_choices([self.integrand], self.variable, self.scope)

    @cached_property
    def scale(self) -> int:
        """How much nearer to a point, or further out, its numbers make a probe go."""
        values = [part.value for part in parts_of(self.f) if part.is_number]
        lengths = [max(abs(v.numerator), v.denominator).bit_length() for v in values]
        return 1 + max(lengths, default=0) // _USUAL_BITS

    @cached_property
    def stretches(self) -> list[Fraction]:
        """Samples that tell |x - 30| from 30 - x."""
        with ctx.workprec(BITS), suppress(ArithmeticError):
            if not is_rational(self.f, self.x):
                return between_breaks(self.f, self.x, Sample(self.parameters[0], {}))
        return []

    def _points(self, values: Sequence[Term], parameters: Sequence[Point]) -> list[Point]:
        claims = relevant([self.variable], self.scope.assumptions)
        pairs = zip(values, cycle(parameters), strict=False)
        points: list[Point] = [{**given, self.variable: value} for value, given in pairs]
        return [p for p in points if all(truth_value(claim, p) for claim in claims)]

    def real_points(self) -> list[Point]:
        found = self._points([number(v) for v in (*_REAL, *self.stretches)], self.parameters[:1])
        return found or list(sample_points([self.integrand, self.variable], self.scope, count=6))

    def candidates(self, within: Sequence[Point] = ()) -> Iterator[Expr]:
        """Antiderivatives, not yet verified. With points `within`, they need hold only there."""
        return (found for found in self.rounds(within) if found is not None)

    def rounds(self, within: Sequence[Point] = ()) -> Iterator[Expr | None]:
        """A short elementary search, a short one in special functions, then each at length."""
        real = list(within) or self.real_points()
        others = [Gaussian(Fraction(a, 7), Fraction(b, 7)).term for a, b in _COMPLEX]
        wide = self._points([*others, *[number(v) for v in _REAL[::2]]], self.parameters)
        wide += self.real_points() if within else []
        everywhere = real if within and len(within[0]) == 1 else [*real, *wide]
        unfinished = [False, True] if real else []
        for steps, seconds in ((_FIRST_STEPS, _SECONDS / 2), (_MOST_STEPS, _SECONDS)):
            for special in list(unfinished):
                search = partial(self._search, everywhere, real, special, steps)
                found, is_finished = attempt(search, seconds, share=0.5) or (None, False)
                if is_finished:
                    unfinished.remove(special)
                yield found

    def _search(
        self, points: list[Point], real: list[Point], special: bool, steps: int
    ) -> tuple[Expr | None, bool]:
        """What it found, and whether more steps would be of no use."""
        meanings: dict[Expr, Expr] = {}
        samples = [Sample(point, meanings) for point in points]
        chosen = methods.SPECIAL if special else methods.ELEMENTARY
        with ctx.workprec(BITS):
            values = [(sample, sample.value(self.f)) for sample in samples[: len(real)]]
            natural = [sample for sample, z in values if z.is_finite() and z.imag.contains(0)]
            natural = natural or samples[: len(real)]
            search = Search((piecewise, *chosen), samples, natural, meanings, special, steps)
            if (found := search.integrate(self.f, self.x)) is None:
                return None, not search.is_spent
            powers = [part.args for part in parts_of(found) if part.head == POWER]
            divisors = [base for base, count in powers if count.value < 0 and not base.symbols]
            if any(z.is_finite() and z.contains(0) for z in map(samples[0].value, divisors)):
                return None, True  # it divides by a zero in disguise
            return with_own_radicands(polished(found, self.x), self.f, self.x, natural[0]), True


def parameter_choices(formulas: Sequence[Term], variable: Name, scope: Scope) -> list[Point]:
    """The first has positive values that fall with the alphabet, if that may be."""
    claims = relevant([*formulas, variable], scope.assumptions)
    names = {name for term in (*formulas, *claims) for name in variables(term)} - {variable}
    ordered = sorted(names, key=lambda name: name.name)
    if not ordered:
        return [{}]
    own = [claim for claim in claims if variable not in variables(claim)]
    typical = {name: number(Fraction(31, 11 + 6 * n)) for n, name in enumerate(ordered)}
    small = {name: number(Fraction(7, 11 + 6 * n)) for n, name in enumerate(ordered)}
    rising = dict(zip(reversed(ordered), typical.values(), strict=True))
    usual = [typical, small]
    if (ends := formulas[0].args[2:] if formulas[0].head == "integrate" else ()) and all(
        truth_value(call(heads.LESS, *ends), p) is (p is rising) for p in (typical, rising)
    ):
        usual.insert(0, rising)  # from a to b means a < b, first of all
    found: list[Point] = [p for p in usual if all(truth_value(c, p) for c in own)]
    for point in sample_points([terms.list_of(ordered)], scope, count=12):
        found.append({name: value for name, value in point.items() if name is not variable})
    return found or [typical]
