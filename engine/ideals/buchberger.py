"""Buchberger's algorithm, with a record of how each polynomial came from earlier ones.

Over the integers the basis is strong: a leading term of it divides that of each member.
The loop is in Python, so that the clock can stop it; the arithmetic is FLINT's.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx, fmpz_mpoly_vec

from scarab.engine.ideals.division import Combination, divided, g_multipliers, s_multipliers
from scarab.engine.ideals.orders import Monomial, OrderedRing, Polynomial, divides


@dataclass
class Derivation:
    """`known` starts with the generators. Each later one is its recipe's sum of earlier ones."""

    known: list[Polynomial]
    recipes: dict[int, Combination] = field(default_factory=dict)
    basis: list[int] = field(default_factory=list)

    @property
    def polynomials(self) -> list[Polynomial]:
        return [self.known[index] for index in self.basis]

    def add(self, polynomial: Polynomial, recipe: Combination) -> int:
        self.recipes[len(self.known)] = recipe
        self.known.append(polynomial)
        return len(self.known) - 1

    def in_generators(self, combination: Combination) -> Combination:
        """The same sum, of the generators alone."""
        found = dict(combination)
        for index in reversed(self.recipes):
            if (multiplier := found.pop(index, None)) is not None:
                for earlier, factor in self.recipes[index].items():
                    found[earlier] = multiplier * factor + found.get(earlier, 0)
        return found


class _Lead(NamedTuple):
    size: int  # the coefficient, which over a field is 1
    monomial: Monomial

    def divides(self, other: _Lead) -> bool:
        return other.size % self.size == 0 and divides(self.monomial, other.monomial)

    def joint(self, other: _Lead) -> _Lead:
        return _Lead(lcm(self.size, other.size), tuple(map(max, self.monomial, other.monomial)))

    def is_coprime(self, other: _Lead) -> bool:
        return gcd(self.size, other.size) == 1 and not any(map(min, self.monomial, other.monomial))


def buchberger(ring: OrderedRing, generators: Sequence[Polynomial]) -> Derivation:
    """The reduced basis, largest first. It is meant for graded orders and homogeneous ideals."""
    search = _Search(ring, generators)
    search.complete()
    return search.reduced()


def interreduced(ring: OrderedRing, basis: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced basis, from any Gröbner basis."""
    return _Search(ring, basis).reduced().polynomials


class _Search:
    def __init__(self, ring: OrderedRing, generators: Sequence[Polynomial]) -> None:
        self.ring = ring
        self.derivation = Derivation(list(generators))
        self.known = self.derivation.known
        self.leads: dict[int, _Lead] = {}
        self.active: dict[int, Polynomial] = {}
        self.pairs: dict[tuple[int, int], _Lead] = {}
        self.gcd_pairs: list[tuple[int, int]] = []
        self._whole: dict[int, Polynomial] = {}
        given = [
            (ring.rank(ring.lead(generator)), abs(int(generator.leading_coefficient())), index)
            for index, generator in enumerate(generators)
            if not generator.is_zero()
        ]
        for *_, index in sorted(given):
            self.admit({index: ring.context.constant(1)})

    def complete(self) -> None:
        while self.pairs or self.gcd_pairs:
            if self.gcd_pairs:
                pair, multipliers = self.gcd_pairs.pop(), g_multipliers
                if self._has_gcd(*pair):
                    continue
            else:
                pair, multipliers = min(self.pairs, key=self._urgency), s_multipliers
                del self.pairs[pair]
            terms = multipliers(self.ring, *[self.known[index] for index in pair])
            self.admit(dict(zip(pair, terms, strict=True)))

    def _urgency(self, pair: tuple[int, int]) -> tuple[int, ...]:
        monomial = self.pairs[pair].monomial
        return (sum(monomial), *self.ring.rank(monomial))

    def _has_gcd(self, first: int, second: int) -> bool:
        a, b = self.leads[first], self.leads[second]
        wanted = _Lead(gcd(a.size, b.size), a.joint(b).monomial)
        return any(self.leads[index].divides(wanted) for index in self.active)

    def admit(self, start: Combination) -> None:
        polynomial = sum(multiplier * self.known[index] for index, multiplier in start.items())
        if self._vanishes(polynomial):
            return
        quotients, rest = divided(polynomial, self.active)
        if rest.is_zero():
            return
        new = self._record(rest, start, quotients)
        size = int(self.known[new].leading_coefficient()) if self.ring.is_over_integers else 1
        lead = self.leads[new] = _Lead(size, self.ring.lead(rest))
        self._update_pairs(new)
        kept = {n: p for n, p in self.active.items() if not lead.divides(self.leads[n])}
        self.active = {**kept, new: self.known[new]}
        for index, other in kept.items():
            if other % self.known[new] != other:
                self._shorten(index)

    def _shorten(self, index: int) -> None:
        """Reduce all but the leading term, which keeps later coefficients small."""
        polynomial = self.active.pop(index)
        head = self.ring.term(self.leads[index].monomial, polynomial.leading_coefficient())
        quotients, tail = divided(polynomial - head, self.active)
        new = index
        if quotients:
            new = self._record(head + tail, {index: self.ring.context.constant(1)}, quotients)
            self.leads[new] = self.leads[index]
            self.pairs = {
                (new if a == index else a, new if b == index else b): common
                for (a, b), common in self.pairs.items()
            }
        self.active[new] = self.known[new]

    def _vanishes(self, polynomial: Polynomial) -> bool:
        """Most pairs reduce to zero, which shows soonest without fractions or quotients."""
        context = self.ring.context
        if not (self.active and isinstance(context, fmpq_mpoly_ctx)):
            return False
        whole = fmpz_mpoly_ctx.get(context.names(), context.ordering())
        for index in self.active.keys() - self._whole.keys():
            self._whole[index] = cleared(self.known[index])
        divisors = fmpz_mpoly_vec([self._whole[index] for index in self.active], whole)
        return bool(cleared(polynomial).reduction_primitive_part(divisors).is_zero())

    def _record(self, rest: Polynomial, start: Combination, quotients: Combination) -> int:
        leading = rest.leading_coefficient()
        one = self.ring.context.constant(1)
        scale = one / (leading // abs(leading) if self.ring.is_over_integers else leading)
        recipe = {n: (start.get(n, 0) - quotients.get(n, 0)) * scale for n in start | quotients}
        return self.derivation.add(rest * scale, recipe)

    def _update_pairs(self, new: int) -> None:
        """Gebauer and Möller's criteria, which drop the pairs that would reduce to zero."""
        lead, leads = self.leads[new], self.leads
        for (a, b), common in list(self.pairs.items()):
            if lead.divides(common) and common not in (lead.joint(leads[a]), lead.joint(leads[b])):
                del self.pairs[a, b]
        fresh = {lead.joint(leads[index]): index for index in self.active}
        coprime = {lead.joint(leads[n]) for n in self.active if lead.is_coprime(leads[n])}
        for common, index in fresh.items():
            is_covered = any(other != common and other.divides(common) for other in fresh)
            if not is_covered and common not in coprime:
                self.pairs[index, new] = common
        if self.ring.is_over_integers:
            self.gcd_pairs += [(index, new) for index in self.active]

    def reduced(self) -> Derivation:
        for index in list(self.active):
            self._shorten(index)
        ranks = {index: self.ring.rank(self.leads[index].monomial) for index in self.active}
        self.derivation.basis = sorted(ranks, key=ranks.__getitem__, reverse=True)
        return self.derivation


def cleared(polynomial: Polynomial) -> Polynomial:
    """A multiple of a rational polynomial, in the ring that has whole coefficients."""
    context = polynomial.context()
    whole = fmpz_mpoly_ctx.get(context.names(), context.ordering())
    scale = lcm(*[int(coefficient.q) for coefficient in polynomial.coeffs()])
    return whole.from_dict({powers: c.p for powers, c in (polynomial * scale).terms()})
