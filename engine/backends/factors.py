"""FLINT's factors of a polynomial in several variables, over any of its rings."""

from typing import Any

from flint import fmpz_mod_mpoly, fmpz_mod_poly_ctx

from scarab.engine.errors import LimitError

_LONG_BITS = 63


def flint_factors(
    polynomial: Any, *, squarefree: bool = False
) -> tuple[Any, list[tuple[Any, int]]]:
    """A constant, and the factors with their multiplicities."""
    try:
        constant, found = polynomial.factor_squarefree() if squarefree else polynomial.factor()
    except OverflowError:  # python-flint 0.9 sorts the factors by coefficients cut to a C long
        if not isinstance(polynomial, fmpz_mod_mpoly):
            raise
        constant, found = _in_one_variable(polynomial)
    return constant, [(factor, int(count)) for factor, count in found]


def _in_one_variable(polynomial: Any) -> tuple[Any, list[tuple[Any, int]]]:
    context = polynomial.context()
    place, *others = [n for n, degree in enumerate(polynomial.degrees()) if degree]
    if others:
        raise LimitError(f"In several variables, the prime must be below 2^{_LONG_BITS}.")
    terms = {int(powers[place]): c for powers, c in polynomial.terms()}
    dense = fmpz_mod_poly_ctx(context.modulus())([terms.get(n, 0) for n in range(max(terms) + 1)])
    constant, found = dense.factor()
    variable = context.gen(place)
    return int(constant), [
        (sum(int(c) * variable**n for n, c in enumerate(factor.coeffs())), count)
        for factor, count in found
    ]
