"""FLINT's factors of a polynomial in several variables, over any of its rings."""

from typing import Any

from flint import fmpz_mod_poly_ctx

from scarab.engine.errors import LimitError

_INT_BITS = 31


def flint_factors(
    polynomial: Any, *, squarefree: bool = False
) -> tuple[Any, list[tuple[Any, int]]]:
    """A constant, and the factors with their multiplicities."""
    try:
        constant, found = polynomial.factor_squarefree() if squarefree else polynomial.factor()
    except OverflowError:  # python-flint 0.9 sorts the factors by coefficients as C integers
        constant, found = _in_one_variable(polynomial)
    return constant, [(factor, int(count)) for factor, count in found]


def _in_one_variable(polynomial: Any) -> tuple[Any, list[tuple[Any, int]]]:
    context = polynomial.context()
    place, *others = [n for n, degree in enumerate(polynomial.degrees()) if degree]
    if others:
        raise LimitError(f"In several variables, the prime must be below 2^{_INT_BITS}.")
    terms = {int(powers[place]): int(c) for powers, c in polynomial.terms()}
    dense = fmpz_mod_poly_ctx(context.modulus())([terms.get(n, 0) for n in range(max(terms) + 1)])
    constant, found = dense.factor()
    variable = context.gen(place)
    return int(constant), [
        (sum(int(c) * variable**n for n, c in enumerate(factor.coeffs())), count)
        for factor, count in found
    ]
