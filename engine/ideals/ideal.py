"""An ideal of FLINT's polynomials, over the integers, the rationals or a prime field."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from random import Random
from typing import Any

from scarab.engine.backends.factors import flint_factors
from scarab.engine.clock import attempt, seconds_left
from scarab.engine.ideals import verification
from scarab.engine.ideals.buchberger import Derivation, buchberger
from scarab.engine.ideals.division import divided
from scarab.engine.ideals.orders import (
    REVERSE_GRADED,
    Block,
    Monomial,
    OrderedRing,
    Polynomial,
    divides,
    prime_ring,
    resized,
)
from scarab.engine.ideals.reordering import Span, by_homogenising, by_linear_algebra
from scarab.engine.outcome import Judgement, Verdict

HIGH_DEGREE = 1_000  # beyond which powers are reduced by repeated squaring
_MOST_FOR_LINEAR_ALGEBRA = 2_000  # monomials that span the quotient
_TRIES = 40  # elements, of which at least every other one generates a field
_OUTSIDE = "A member of the basis is no combination of the generators."


class Ideal:
    """Polynomials go in and come out in `context`. The order is its own, or that of `blocks`."""

    def __init__(
        self, context: Any, generators: Iterable[Polynomial], blocks: Sequence[Block] = ()
    ) -> None:
        self.context = context
        self.generators = list(generators)
        whole = Block(range(context.nvars()), context.ordering().value)
        self.ring = OrderedRing(context, blocks or [whole])

    @cached_property
    def graded(self) -> Ideal:
        """The same ideal in a graded order, where questions cost least."""
        if self.ring.is_graded:
            return self
        return Ideal(self.context, self.generators, [Block(self.ring.places, REVERSE_GRADED)])

    @cached_property
    def derivation(self) -> Derivation:
        """How the graded basis came from the generators."""
        if self.graded is not self:
            return self.graded.derivation
        return buchberger(self.ring, [self.ring.inward(p) for p in self.generators])

    @cached_property
    def ordered_basis(self) -> list[Polynomial]:
        """In `ring`, whose leading terms are the order's."""
        graded = self.graded
        if graded is self:
            return self.derivation.polynomials
        if not self.ring.is_over_integers and graded.standard_monomials(_MOST_FOR_LINEAR_ALGEBRA):
            return by_linear_algebra(graded.ring, graded.ordered_basis, self.ring)
        return by_homogenising(graded.basis, self.ring)

    @cached_property
    def basis(self) -> list[Polynomial]:
        """The reduced Gröbner basis, largest first. Over the integers it is a strong one."""
        return [self.ring.outward(polynomial) for polynomial in self.ordered_basis]

    @cached_property
    def leads(self) -> list[Monomial]:
        return [self.ring.outer_monomial(self.ring.lead(p)) for p in self.ordered_basis]

    def fault(self) -> str | None:
        """What is wrong with the basis; None once it is proved."""
        graded, generators = self.graded, [self.ring.inward(p) for p in self.generators]
        if graded is self:
            is_inside = verification.follows_from(self.derivation, generators)
            is_inside &= self.ordered_basis == self.derivation.polynomials
        else:
            is_inside = verification.follows_from(
                self.derivation, [graded.ring.inward(p) for p in self.generators]
            ) and verification.all_reduce_to_zero(
                map(graded.ring.inward, self.basis), self.derivation.polynomials, stepwise=True
            )
        if not is_inside:
            return _OUTSIDE
        return verification.basis_fault(self.ring, self.ordered_basis, generators)

    def judgement(self) -> Judgement:
        """The verdict on whatever is read off the basis."""
        found = attempt(lambda: [self.fault()], seconds_left(), 0.9)
        if found is None:
            return Judgement(Verdict.UNCHECKED, "There was no time left to verify the basis.")
        if found[0] is not None:
            return Judgement(Verdict.REFUTED, found[0])
        kinds = "S-polynomials and G-polynomials" if self.ring.is_over_integers else "S-polynomials"
        return Judgement(
            Verdict.PROVED,
            f"The Gröbner basis and the generators each lie in the other's ideal, and its {kinds} "
            "reduce to zero.",
        )

    def normal_form(self, polynomial: Polynomial) -> Polynomial:
        """The same for all that differ by a member."""
        if polynomial.total_degree() <= HIGH_DEGREE:
            return self.ring.outward(self._remainder(self.ring.inward(polynomial)))
        variables = [self.ring.inward(variable) for variable in self.context.gens()]
        total = self.ring.context.constant(0)
        for powers, coefficient in polynomial.terms():
            product = self.ring.context.constant(coefficient)
            for variable, exponent in zip(variables, powers, strict=True):
                product = self._remainder(product * self._power(variable, int(exponent)))
            total = total + product
        return self.ring.outward(self._remainder(total))

    def _remainder(self, polynomial: Polynomial) -> Polynomial:
        return divided(polynomial, dict(enumerate(self.ordered_basis)))[1]

    def _power(self, base: Polynomial, exponent: int) -> Polynomial:
        result = base**0
        for bit in bin(exponent)[2:]:
            result = self._remainder(result * result * (base if bit == "1" else 1))
        return result

    def contains(self, polynomial: Polynomial) -> bool:
        return bool(self.graded.normal_form(polynomial).is_zero())

    @property
    def is_whole(self) -> bool:
        return self.contains(self.context.constant(1))

    def cofactors(self, polynomial: Polynomial) -> list[Polynomial] | None:
        """What multiplies each generator in a sum that is the polynomial; None for no member."""
        ring, derivation = self.graded.ring, self.derivation
        divisors = {index: derivation.known[index] for index in derivation.basis}
        quotients, rest = divided(ring.inward(polynomial), divisors)
        if not rest.is_zero():
            return None
        found, zero = derivation.in_generators(quotients), ring.context.constant(0)
        return [ring.outward(found.get(index, zero)) for index in range(len(self.generators))]

    def inverse(self, polynomial: Polynomial) -> Polynomial | None:
        """In the quotient ring."""
        larger = Ideal(self.context, [*self.graded.basis, polynomial])
        found = larger.cofactors(self.context.constant(1))
        return None if found is None else self.normal_form(found[-1])

    def free_of(self, places: Collection[int]) -> list[Polynomial]:
        """The members of the basis that lack these variables, which the order must put first."""
        return [p for p in self.basis if not any(p.degrees()[place] for place in places)]

    def standard_monomials(self, most: int = 1_000_000) -> list[Monomial] | None:
        """Those that no leading term divides; None if there are more than `most`."""
        leads = [
            lead
            for lead, member in zip(self.leads, self.ordered_basis, strict=True)
            if member.leading_coefficient() == 1
        ]
        places = range(self.context.nvars())
        if not all(any(lead[n] == sum(lead) for lead in leads) for n in places):
            return None
        found: dict[Monomial, None] = {}
        waiting = [tuple(0 for _ in places)]
        for monomial in waiting:
            if monomial not in found and not any(divides(lead, monomial) for lead in leads):
                found[monomial] = None
                waiting += [tuple(e + (m == n) for m, e in enumerate(monomial)) for n in places]
            if len(found) > most:
                return None
        return list(found)

    def minimal_polynomial(self, element: Polynomial) -> Polynomial:
        """In a ring of one variable. The quotient must have a finite dimension over a field."""
        span, (variable,) = Span(), resized(self.context, 1).gens()
        value, label = self.graded.normal_form(self.context.constant(1)), variable**0
        while (relation := span.relation(value, label)) is None:
            value, label = self.graded.normal_form(value * element), label * variable
        return relation

    def is_maximal(self) -> bool | None:
        """Whether the quotient is a field; None if that was not decided."""
        if self.ring.is_over_integers:
            last = self.graded.basis[-1] if self.graded.basis else self.context.constant(0)
            if last.total_degree() or not last.leading_coefficient().is_prime():
                return False
            ring = prime_ring(int(last.leading_coefficient()), self.context.nvars())
            return Ideal(ring, [ring.from_dict(p.to_dict()) for p in self.generators]).is_maximal()
        if not (monomials := self.graded.standard_monomials()):
            return False
        dice = Random(0)
        for turn in range(_TRIES):
            element = self.context.from_dict({m: dice.randint(0, 3 + turn) for m in monomials})
            minimal = self.minimal_polynomial(element)
            if [count for _, count in flint_factors(minimal)[1]] != [1]:
                return False
            if minimal.total_degree() == len(monomials):
                return True
        return None
