"""Dividing by several polynomials, and the combinations of two that a basis must reduce to zero."""

from __future__ import annotations

from collections.abc import Mapping
from math import gcd, lcm
from operator import sub
from typing import Any

from flint import fmpz_mpoly

from scarab.engine.ideals.orders import Monomial, OrderedRing, Polynomial, divides

Combination = dict[int, Polynomial]  # what multiplies each of some numbered polynomials


def divided(
    polynomial: Polynomial, divisors: Mapping[int, Polynomial]
) -> tuple[Combination, Polynomial]:
    """The quotients and the remainder."""
    if isinstance(polynomial, fmpz_mpoly):
        return _divided_over_integers(polynomial, divisors)
    quotients: Combination = {}
    idle = 0
    while divisors:
        for index, divisor in divisors.items():
            if idle == len(divisors) or polynomial.is_zero():
                return quotients, polynomial
            quotient, polynomial = divmod(polynomial, divisor)
            idle += 1
            if not quotient.is_zero():
                quotients[index] = quotient + quotients.get(index, 0)
                idle = 1
    return quotients, polynomial


def _divided_over_integers(
    polynomial: Polynomial, divisors: Mapping[int, Polynomial]
) -> tuple[Combination, Polynomial]:
    """Each coefficient ends from 0 up to the least leading one that can act on it."""
    context = polynomial.context()
    leads = sorted(
        (abs(divisor.leading_coefficient()), len(divisor), index, _monomial(divisor, 0))
        for index, divisor in divisors.items()
    )
    quotients: Combination = {}
    place = 0
    while place < len(polynomial):
        monomial = _monomial(polynomial, place)
        for size, _, index, lead in leads:
            if divides(lead, monomial):
                divisor, coefficient = divisors[index], polynomial.coefficient(place)
                if count := (coefficient - coefficient % size) // divisor.leading_coefficient():
                    quotient = context.from_dict({tuple(map(sub, monomial, lead)): count})
                    polynomial = polynomial - quotient * divisor
                    quotients[index] = quotient + quotients.get(index, 0)
                place += bool(coefficient % size)
                break
        else:
            place += 1
    return quotients, polynomial


def _monomial(polynomial: Polynomial, place: int) -> Monomial:
    return tuple(map(int, polynomial.monomial(place)))


def s_multipliers(ring: OrderedRing, first: Polynomial, second: Polynomial) -> list[Polynomial]:
    """The least terms by which the two leading terms cancel."""
    a, b = first.leading_coefficient(), second.leading_coefficient()
    if ring.is_over_integers:
        common = lcm(int(a), int(b))
        return _shifts(ring, first, second, common // a, -common // b)
    return _shifts(ring, first, second, b, -a)


def g_multipliers(ring: OrderedRing, first: Polynomial, second: Polynomial) -> list[Polynomial]:
    """Over the integers, those by which the leading coefficients give their common divisor."""
    a, b = int(first.leading_coefficient()), int(second.leading_coefficient())
    common = gcd(a, b)
    u = pow(a // common, -1, abs(b) // common)
    return _shifts(ring, first, second, u, (common - u * a) // b)


def _shifts(
    ring: OrderedRing, first: Polynomial, second: Polynomial, *scales: Any
) -> list[Polynomial]:
    leads = ring.lead(first), ring.lead(second)
    joint = tuple(map(max, *leads))
    pairs = zip(leads, scales, strict=True)
    return [ring.term(tuple(map(sub, joint, lead)), scale) for lead, scale in pairs]
