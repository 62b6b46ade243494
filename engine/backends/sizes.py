"""Bounds on the size of a product or power of polynomials, so that it is refused in advance."""

from collections.abc import Sequence
from math import comb, log10, prod
from typing import Any

from scarab.engine.algebra.gaussian import capped, require_digits
from scarab.engine.errors import LimitError
from scarab.engine.limits import MAX_INTEGER_DIGITS, MAX_POLYNOMIAL_TERMS

_ALL_DIGITS = 100 * MAX_INTEGER_DIGITS  # in all the coefficients together


def _too_large() -> LimitError:
    return LimitError(
        f"This polynomial would be too large: the limit is {MAX_POLYNOMIAL_TERMS:,} terms"
        f" and {_ALL_DIGITS:,} digits in all."
    )


def _monomials_available(powers: Sequence[tuple[Any, int]]) -> int:
    """How many monomials fit within the degrees of a product of powers."""
    each = [[int(degree) * n for degree in factor.degrees()] for factor, n in powers]
    degrees = [total for total in map(sum, zip(*each, strict=True)) if total]
    highest = sum(int(factor.total_degree()) * n for factor, n in powers)
    count = len(degrees)
    bound = min(prod(degree + 1 for degree in degrees), comb(highest + count, count))
    if bound <= MAX_POLYNOMIAL_TERMS:
        return bound
    lowest = sum(int(min(map(sum, factor.monoms()))) * n for factor, n in powers)
    return min(bound, comb(highest + count, count) - comb(lowest + count - 1, count))


def require_product(left: Any, right: Any) -> None:
    if len(left) * len(right) <= MAX_POLYNOMIAL_TERMS:
        return
    if _monomials_available([(left, 1), (right, 1)]) > MAX_POLYNOMIAL_TERMS:
        raise _too_large()


def require_power(base: Any, exponent: int, *, reduces: bool = False) -> None:
    """With `reduces`, relations such as i² = −1 keep the terms few, and only digits count."""
    if exponent < 2 or base.is_zero():
        return
    total: Any = sum(abs(coefficient) for coefficient in base.coeffs())
    digits = capped(exponent) * log10(int(max(total.p, total.q)))
    require_digits(digits)
    if len(base) == 1 or reduces:
        return
    choices = min(exponent, len(base) - 1)
    terms = _monomials_available([(base, exponent)])
    if choices < 100:
        terms = min(terms, comb(exponent + len(base) - 1, choices))
    if terms > MAX_POLYNOMIAL_TERMS or terms * digits > _ALL_DIGITS:
        raise _too_large()


def require_degree(*polynomials: Any) -> None:
    """Factoring and division hold every power up to the degree, whether it occurs or not."""
    if any(len(p) > 1 and p.total_degree() > MAX_POLYNOMIAL_TERMS for p in polynomials):
        raise LimitError(f"The degree is too large: the limit is {MAX_POLYNOMIAL_TERMS:,}.")
