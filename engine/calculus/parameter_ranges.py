"""Intervals of a real parameter, and conditions restated as intervals."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby, pairwise

from scarab.engine.backends.polynomials import to_fraction
from scarab.engine.branches.conditions import reduce_conditions
from scarab.engine.branches.reasoning import REALS, decide
from scarab.engine.checking.balls import truth_value
from scarab.engine.checking.sampling import variables
from scarab.engine.checking.terms_of_sums import rational_function
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    ONE,
    ZERO,
    Name,
    Term,
    all_of,
    any_of,
    call,
    heads,
    number,
    rewrite,
    sorted_names,
    subterms,
    subtract,
)


@dataclass(frozen=True, slots=True)
class Region:
    """An interval of a real parameter. An end that is None is infinite."""

    low: Fraction | None
    high: Fraction | None
    has_low: bool = False
    has_high: bool = False

    def condition(self, name: Name) -> Term:
        if self.low is not None and self.low == self.high:
            return call(heads.EQUAL, name, number(self.low))
        if self.low is None and self.high is None:
            return call(heads.MEMBER, name, Name("Reals"))
        below = heads.AT_MOST if self.has_high else heads.LESS
        upper = [] if self.high is None else [call(below, name, number(self.high))]
        if self.low is None:
            return upper[0]
        if upper:
            lower = call(heads.AT_MOST if self.has_low else heads.LESS, number(self.low), name)
            return all_of([lower, *upper])
        return call(heads.AT_LEAST if self.has_low else heads.GREATER, name, number(self.low))

    def probes(self) -> list[Fraction]:
        """A value well inside, and one close to each end."""
        if self.low is None or self.high is None:
            start, sign = (self.high or 0, -1) if self.low is None else (self.low, 1)
            return [start + sign * step for step in (Fraction(3, 2), Fraction(1, 12), Fraction(25))]
        shares = (Fraction(1, 2), Fraction(1, 12), Fraction(11, 12))
        return list(dict.fromkeys(self.low + (self.high - self.low) * share for share in shares))


def regions(breaks: list[Fraction]) -> Iterator[Region]:
    for low, high in pairwise([None, *breaks, None]):
        yield Region(low, high)
        if high is not None:
            yield Region(high, high, has_low=True, has_high=True)


def rational_zeros(formulas: Iterable[Term], name: Name) -> list[Fraction] | None:
    """The real zeros and poles, rising. None unless each is known and rational."""
    found = set()
    for formula in formulas:
        if (quotient := rational_function(formula, name)) is None:
            return None
        for side in filter(None, quotient):
            roots = [to_fraction(root) for root, _ in side.roots()]
            if len(roots) != sum(root.imag.is_zero() for root, _ in side.complex_roots()):
                return None
            found.update(roots)
    return sorted(found)


def _as_intervals(claim: Term, name: Name) -> Term | None:
    relations = [part for part in subterms(claim) if part.head in heads.RELATIONS]
    breaks = rational_zeros([subtract(*part.args) for part in relations], name)
    if not breaks:
        return None
    truths = {r: truth_value(claim, {name: number(r.probes()[0])}) for r in regions(breaks)}
    holes = [region for region, holds in truths.items() if not holds]
    if all(hole.low == hole.high for hole in holes):
        apart = [call(heads.UNEQUAL, name, number(hole.probes()[0])) for hole in holes]
        return all_of([call(heads.MEMBER, name, REALS), *apart])
    runs = [list(run) for holds, run in groupby(truths, truths.get) if holds]
    spans = [replace(run[0], high=run[-1].high, has_high=run[-1].has_high) for run in runs]
    return any_of(span.condition(name) for span in spans) if spans else None


def plainest(conditions: Iterable[Term], scope: Scope) -> tuple[Term, ...]:
    """The same conditions as a textbook has them: a > 1, for re(a) > 0 and a^2 > 1."""
    given = reduce_conditions(conditions, scope)
    known = scope.assuming(*given)

    def is_real(term: Term) -> bool:
        return bool(decide(call(heads.MEMBER, term, REALS), known))

    def restated(part: Term) -> Term:
        if part.head == "re" and is_real(part.args[0]):
            return part.args[0]
        if part.head == "abs" and decide(call(heads.GREATER, part.args[0], ZERO), known):
            return part.args[0]
        if part.head in (heads.LESS, heads.GREATER) and part.args[1] is ZERO:
            inner = part.args[0].args[0] if part.args[0].head == "re" else ONE
            if inner.head == heads.DIVIDE and inner.args[0] is ONE:
                return call(part.head, call("re", inner.args[1]), ZERO)
        return part

    kept = [rewrite(condition, restated) for condition in given]
    for name in filter(is_real, sorted_names(*given)):
        own = [condition for condition in kept if variables(condition) == {name}]
        if own and (found := _as_intervals(all_of(own), name)) is not None:
            place = kept.index(own[0])
            kept = [*kept[:place], found, *[c for c in kept[place:] if c not in own]]
    return reduce_conditions(kept, scope)
