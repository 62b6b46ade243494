"""An ideal over a presented ring, whose parameters may be divided by.

Its basis comes from one in which the parameters are the last variables. That stays a basis wherever
its leading coefficients are not zero (Kapur, Sun and Wang), which gives the conditions. One that
is always zero joins the generators, and the basis is found anew.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from math import lcm
from operator import sub

from scarab.engine.ideals.ideal import Ideal
from scarab.engine.ideals.orders import Block, Monomial, Polynomial, divides
from scarab.engine.rings.coincidences import Coincidences
from scarab.engine.rings.extensions import grouped
from scarab.engine.rings.presentation import Presentation


class GenericIdeal:
    """`blocks` order the ring's variables."""

    def __init__(
        self,
        ring: Presentation,
        generators: Sequence[Polynomial],
        blocks: Sequence[Block],
        zeros: Coincidences,
    ) -> None:
        self.ring, self.zeros = ring, zeros
        start, count = len(ring.variables), ring.context.nvars()
        end = start + len(ring.parameters)
        further = [Block(range(start, end)), Block(range(end, count))]
        self._generators, self._blocks = [*generators, *ring.relations], [*blocks, *further]
        self._padding = (0,) * (count - start)
        self._begin()
        while any(map(zeros.is_zero, self.nonzero)):
            del self.minimal
            self._begin()

    def _begin(self) -> None:
        self.ideal = Ideal(self.ring.context, [*self._generators, *self.zeros.found], self._blocks)

    def cofactors(self, polynomial: Polynomial) -> list[Polynomial] | None:
        """Those of the generators come first."""
        if len(self.ideal.generators) < len(self._generators) + len(self.zeros.found):
            self._begin()
        return self.ideal.cofactors(polynomial)

    def rank(self, monomial: Monomial) -> tuple[int, ...]:
        """A key for monomials in the variables."""
        powers, ordered = (*monomial, *self._padding), self.ideal.ring
        return ordered.rank(tuple([powers[place] for place in ordered.places]))

    @cached_property
    def minimal(self) -> dict[Monomial, Polynomial]:
        """A basis by its leading monomials in the variables, from the smallest."""
        found: dict[Monomial, Polynomial] = {}
        for powers, member in reversed(list(zip(self.ideal.leads, self.ideal.basis, strict=True))):
            lead = powers[: len(self.ring.variables)]
            is_needless = self.ring.parameters and any(divides(other, lead) for other in found)
            if is_needless or member in self.ring.relations:
                continue
            if any(lead) or not self.zeros.is_zero(member):
                found[lead] = member
        return found

    def _leading(self, lead: Monomial) -> Polynomial:
        return grouped(self.minimal[lead], self.ring.places)[lead]

    @property
    def nonzero(self) -> list[Polynomial]:
        """What the basis needs not to be zero."""
        return list(map(self._leading, self.minimal)) if self.ring.parameters else []

    @cached_property
    def basis(self) -> list[Polynomial]:
        """Reduced, from the largest. Parameters stand above the bar."""
        if not self.ring.parameters:
            return list(reversed(self.minimal.values()))
        found = []
        for lead, member in reversed(self.minimal.items()):
            rest = self.reduced(member, skipping=lead)[0]
            groups = grouped(rest, self.ring.places)
            content = reduce(lambda a, b: a.gcd(b), groups.values())
            found.append(self._scaled(rest / content, groups[lead] / content))
        return found

    def _scaled(self, member: Polynomial, leading: Polynomial) -> Polynomial:
        """So that the leading number is 1, or else that all the numbers are whole."""
        if self.ring.extension is not None:
            return self.ring.lowest_terms(member, self.ring.extension.leading(leading))[0]
        member = member / leading.leading_coefficient()
        if self.ring.over.characteristic:
            return member
        return member * lcm(*[int(coefficient.q) for coefficient in member.coeffs()])

    def reduced(
        self, polynomial: Polynomial, skipping: Monomial | None = None
    ) -> tuple[Polynomial, Polynomial]:
        """The normal form, as a numerator over a polynomial in the parameters."""
        rest, scale = polynomial, self.ring.context.constant(1)
        if not self.ring.parameters:
            return self.ideal.normal_form(polynomial), scale
        leads = [lead for lead in self.minimal if lead != skipping]
        while True:
            groups = grouped(rest, self.ring.places)
            steps = [(powers, lead) for powers in groups for lead in leads if divides(lead, powers)]
            if not steps:
                return self.zeros.dropped(rest), scale
            powers, lead = max(steps, key=lambda step: self.rank(step[0]))
            shift = self.ring.context.from_dict({(*map(sub, powers, lead), *self._padding): 1})
            common = groups[powers].gcd(leading := self._leading(lead))
            step = groups[powers] / common * shift * self.minimal[lead]
            rest = self.ring.reduced(rest * (leading / common) - step)
            scale = self.ring.reduced(scale * (leading / common))
