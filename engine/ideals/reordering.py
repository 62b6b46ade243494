"""From a graded basis to one in another order, which costs far less than to start in that order."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush

from scarab.engine.ideals.buchberger import buchberger, interreduced
from scarab.engine.ideals.division import divided
from scarab.engine.ideals.orders import (
    LEX,
    Block,
    Monomial,
    OrderedRing,
    Polynomial,
    divides,
    resized,
)


class Span:
    """Polynomials as vectors, each with a label that goes through its row operations."""

    def __init__(self) -> None:
        self._rows: dict[Monomial, tuple[Polynomial, Polynomial]] = {}

    def relation(self, vector: Polynomial, label: Polynomial) -> Polynomial | None:
        """The sum of labels that stands for zero; or None, and the vector joins the others."""
        while not vector.is_zero():
            lead, size = vector.monomial(0), vector.leading_coefficient()
            if lead not in self._rows:
                self._rows[lead] = vector / size, label / size
                return None
            row, its_label = self._rows[lead]
            vector, label = vector - size * row, label - size * its_label
        return label


def by_linear_algebra(
    graded: OrderedRing, basis: Sequence[Polynomial], target: OrderedRing
) -> list[Polynomial]:
    """The method of Faugère, Gianni, Lazard and Mora, for a quotient of finite dimension."""
    divisors, span = dict(enumerate(basis)), Span()
    variables = [graded.inward(graded.outer.gen(place)) for place in target.places]
    origin = (0,) * len(variables)
    waiting, values = [(target.rank(origin), origin)], {origin: graded.context.constant(1)}
    found: dict[Monomial, Polynomial] = {}
    while waiting:
        _, monomial = heappop(waiting)
        if any(divides(lead, monomial) for lead in found):
            continue
        value = divided(values[monomial], divisors)[1]
        if (relation := span.relation(value, target.term(monomial))) is not None:
            found[monomial] = relation
            continue
        for place, variable in enumerate(variables):
            raised = tuple(power + (n == place) for n, power in enumerate(monomial))
            if raised not in values:
                values[raised] = value * variable
                heappush(waiting, (target.rank(raised), raised))
    return list(reversed(found.values()))


def by_homogenising(basis: Sequence[Polynomial], target: OrderedRing) -> list[Polynomial]:
    """One more variable makes the work go degree by degree. `basis` is in the outer ring."""
    count = target.outer.nvars()
    ring = OrderedRing(resized(target.outer, count + 1), [*target.blocks, Block([count], LEX)])

    def homogeneous(polynomial: Polynomial) -> Polynomial:
        degree = polynomial.total_degree()
        terms = {(*powers, degree - sum(powers)): c for powers, c in polynomial.terms()}
        return ring.inward(ring.outer.from_dict(terms))

    def plain(polynomial: Polynomial) -> Polynomial:
        terms = {powers[:-1]: c for powers, c in ring.outer_terms(polynomial)}
        return target.inward(target.outer.from_dict(terms))

    found = buchberger(ring, [homogeneous(polynomial) for polynomial in basis])
    return interreduced(target, [plain(polynomial) for polynomial in found.polynomials])
