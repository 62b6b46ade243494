"""Krull's dimension of a quotient ring, from the leading terms of a basis."""

from collections.abc import Iterable
from functools import cache
from math import lcm

from scarab.engine.algebra.primes import prime_powers
from scarab.engine.ideals.generic import GenericIdeal
from scarab.engine.ideals.ideal import Ideal
from scarab.engine.ideals.orders import Monomial, prime_ring


def dimension(ideal: GenericIdeal) -> int:
    """−1 for the whole ring."""
    count = len(ideal.ring.variables)
    if ideal.ring.over.is_field:
        return _free_variables(ideal.minimal, count)
    # Only modulo a prime that divides a leading coefficient can there be more than over ℚ.
    whole = ideal.ideal
    generic = _free_variables(whole.leads, count)
    found = [generic + 1 if generic >= 0 else -1]
    sizes = [int(member.leading_coefficient()) for member in whole.ordered_basis]
    for prime, _ in prime_powers(lcm(*sizes)):
        ring = prime_ring(prime, count)
        fibre = Ideal(ring, [ring.from_dict(member.to_dict()) for member in whole.basis])
        found.append(_free_variables(fibre.graded.leads, count))
    return max(found)


def _free_variables(leads: Iterable[Monomial], count: int) -> int:
    """The most variables among which no leading monomial lies."""
    supports = frozenset(frozenset(n for n, power in enumerate(lead) if power) for lead in leads)

    @cache
    def fewest_meeting(sets: frozenset[frozenset[int]]) -> int:
        if not sets:
            return 0
        rests = [frozenset(s for s in sets if place not in s) for place in min(sets, key=len)]
        return 1 + min(map(fewest_meeting, rests))

    return -1 if frozenset() in supports else count - fewest_meeting(supports)
