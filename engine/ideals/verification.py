"""The checks that prove a basis. They share no reduction with the search that found it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from scarab.engine.ideals.buchberger import Derivation
from scarab.engine.ideals.division import g_multipliers, s_multipliers
from scarab.engine.ideals.orders import OrderedRing, Polynomial


def _remainder(polynomial: Polynomial, divisors: Sequence[Polynomial]) -> Polynomial:
    before = None
    while not polynomial.is_zero() and (before is None or polynomial != before):
        before = polynomial
        for divisor in divisors:
            polynomial = polynomial % divisor
    return polynomial


def _stepwise_remainder(
    polynomial: Polynomial, divisors: Sequence[Polynomial], place: int = 0
) -> Polynomial:
    """By Horner's rule, so that a high power is never divided whole."""
    if polynomial.total_degree() <= divisors[0].total_degree():
        return _remainder(polynomial, divisors)
    variable, digits = polynomial.context().gen(place), []
    while not polynomial.is_zero():
        polynomial, digit = divmod(polynomial, variable)
        digits.append(digit)
    for digit in reversed(digits):
        lower = _stepwise_remainder(digit, divisors, place + 1)
        polynomial = _remainder(polynomial * variable + lower, divisors)
    return polynomial


def all_reduce_to_zero(
    polynomials: Iterable[Polynomial], basis: Sequence[Polynomial], *, stepwise: bool = False
) -> bool:
    """If so, they are in its ideal. `stepwise` is for a basis in a graded order."""
    remainder = _stepwise_remainder if stepwise and basis else _remainder
    return all(remainder(polynomial, basis).is_zero() for polynomial in polynomials)


def follows_from(derivation: Derivation, generators: Sequence[Polynomial]) -> bool:
    """Whether each polynomial is a generator, or the sum of earlier ones that its recipe says."""
    known = derivation.known
    if known[: len(generators)] != list(generators):
        return False
    for index in range(len(generators), len(known)):
        recipe = derivation.recipes.get(index, {})
        if not all(0 <= earlier < index for earlier in recipe):
            return False
        if known[index] != sum(multiplier * known[n] for n, multiplier in recipe.items()):
            return False
    return True


def s_polynomials_vanish(ring: OrderedRing, basis: Sequence[Polynomial]) -> bool:
    """Over a field, leading terms with no variable in common need no test."""
    pairs = [
        (first, second)
        for first, second in combinations(basis, 2)
        if ring.is_over_integers or any(map(min, ring.lead(first), ring.lead(second)))
    ]
    return all_reduce_to_zero(_combined(ring, pairs, s_multipliers), basis)


def g_polynomials_vanish(ring: OrderedRing, basis: Sequence[Polynomial]) -> bool:
    return all_reduce_to_zero(_combined(ring, combinations(basis, 2), g_multipliers), basis)


def _combined(
    ring: OrderedRing,
    pairs: Iterable[tuple[Polynomial, Polynomial]],
    multipliers: Callable[[OrderedRing, Polynomial, Polynomial], list[Polynomial]],
) -> Iterable[Polynomial]:
    for first, second in pairs:
        left, right = multipliers(ring, first, second)
        yield left * first + right * second


def basis_fault(
    ring: OrderedRing, basis: Sequence[Polynomial], generators: Sequence[Polynomial]
) -> str | None:
    """Why it is no Gröbner basis of an ideal that holds the generators; None if it is one."""
    if not all_reduce_to_zero(generators, basis):
        return "A generator does not reduce to zero by the basis."
    if not s_polynomials_vanish(ring, basis):
        return "An S-polynomial does not reduce to zero."
    if ring.is_over_integers and not g_polynomials_vanish(ring, basis):
        return "A G-polynomial does not reduce to zero."
    return None
