"""An integrand in normal form, with the sample points that guide the search for its integral."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import cycle

from flint import ctx

from scarab.engine import terms
from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.calculus.integration import methods
from scarab.engine.calculus.integration.expressions import Expr, symbol
from scarab.engine.calculus.integration.functions import read
from scarab.engine.calculus.integration.piecewise import piecewise, with_steps
from scarab.engine.calculus.integration.polish import polished, with_own_radicands
from scarab.engine.calculus.integration.search import BITS, Method, Sample, Search
from scarab.engine.checking.balls import Point, truth_value
from scarab.engine.checking.sampling import relevant, sample_points, variables
from scarab.engine.clock import attempt
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term, number

_REAL = [Fraction(n, 29) for n in (11, 20, 40, 61, 101, 133, 170, 301, 3, -8, -24, -47, -80, -150)]
_COMPLEX = [(3, 5), (-9, 4), (-2, -11), (12, -7), (-30, -19), (26, 33), (1, -40), (-17, 50)]
_SECONDS = 4.0
_DEEPEST, _LARGEST = 80, 200_000  # normal forms are walked by recursion, and keyed by their text


class Problem:
    def __init__(self, integrand: Term, variable: Name, scope: Scope) -> None:
        self.integrand, self.variable, self.scope = integrand, variable, scope
        self.x = symbol(variable)
        if integrand.depth > _DEEPEST or integrand.size > _LARGEST:
            raise OverflowError
        self.f = read(with_steps(integrand, variable), variable)

    @cached_property
    def parameters(self) -> list[Point]:
        """A typical choice of the parameters, and then others that the assumptions allow."""
        return parameter_choices([self.integrand], self.variable, self.scope)

    def _points(self, values: Sequence[Term], parameters: Sequence[Point]) -> list[Point]:
        claims = relevant([self.variable], self.scope.assumptions)
        pairs = zip(values, cycle(parameters), strict=False)
        points: list[Point] = [{**given, self.variable: value} for value, given in pairs]
        return [p for p in points if all(truth_value(claim, p) for claim in claims)]

    def real_points(self) -> list[Point]:
        found = self._points([number(value) for value in _REAL], self.parameters[:1])
        return found or list(sample_points([self.integrand, self.variable], self.scope, count=6))

    def candidates(self, within: Sequence[Point] = ()) -> Iterator[Expr]:
        """Antiderivatives, not yet verified: an elementary one, then one in special functions."""
        for is_special in (False, True):
            if (found := self.candidate(within, is_special)) is not None:
                yield found

    def candidate(self, within: Sequence[Point], is_special: bool) -> Expr | None:
        """If points `within` give the variable's only values, it need hold only there."""
        real = list(within) or self.real_points()
        others = [Gaussian(Fraction(a, 7), Fraction(b, 7)).term for a, b in _COMPLEX]
        wide = self._points([*others, *[number(v) for v in _REAL[::2]]], self.parameters)
        everywhere = real if within and len(within[0]) == 1 else [*real, *wide]
        chosen = methods.SPECIAL if is_special else methods.ELEMENTARY
        search = partial(self._search, chosen, everywhere, real, is_special)
        return attempt(search, _SECONDS, share=0.5) if real else None

    def _search(
        self, chosen: Sequence[Method], points: list[Point], real: list[Point], special: bool
    ) -> Expr | None:
        meanings: dict[Expr, Expr] = {}
        samples = [Sample(point, meanings) for point in points]
        with ctx.workprec(BITS):
            values = [(sample, sample.value(self.f)) for sample in samples[: len(real)]]
            natural = [sample for sample, z in values if z.is_finite() and z.imag.contains(0)]
            natural = natural or samples[: len(real)]
            search = Search((piecewise, *chosen), samples, natural, meanings, special)
            found = search.integrate(self.f, self.x)
            return found and with_own_radicands(polished(found, self.x), self.f, self.x, natural[0])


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
    found: list[Point] = [p for p in (typical, small) if all(truth_value(c, p) for c in own)]
    for point in sample_points([terms.list_of(ordered)], scope, count=12):
        found.append({name: value for name, value in point.items() if name is not variable})
    return found or [typical]
