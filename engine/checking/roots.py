"""The value of `root_of(p, x, k)`."""

from functools import lru_cache
from typing import Any

from flint import ctx, fmpq_poly

from scarab.engine.checking.ball_functions import Ball, NoValueError, is_real
from scarab.engine.terms import ONE, Term, as_integer

_ORDERING_BITS = 200  # real parts that agree this far are taken to be equal


@lru_cache(maxsize=64)
def polynomial_of(root: Term) -> Any:
    from scarab.engine.backends.polynomials import Ring

    polynomial, variable, _ = root.args
    ring = Ring([polynomial])
    top, bottom = ring.quotient(polynomial)
    if [part.args for part in ring.generators] != [(variable, ONE)] or not bottom.is_one():
        raise NoValueError(root)
    coefficients = {int(monomial[0]): value for monomial, value in top.terms()}
    return fmpq_poly([coefficients.get(n, 0) for n in range(top.total_degree() + 1)])


@lru_cache(maxsize=256)
def root_value(root: Term, bits: int) -> Ball:
    """Real roots are numbered first, rising; then the others by real part, pair by pair."""
    polynomial, index = polynomial_of(root), as_integer(root.args[2]) or 0
    if not 1 <= index <= polynomial.degree():
        raise NoValueError(root)

    def order(value: Ball) -> tuple[bool, Any, Any, Any]:
        real = (value.real * 2**_ORDERING_BITS + 0.3).mid().floor()
        return not is_real(value), real, abs(value.imag.mid()), value.imag.mid()

    with ctx.workprec(max(bits, 2 * _ORDERING_BITS)):
        roots = [value for value, count in polynomial.complex_roots() for _ in range(count)]
        return sorted(roots, key=order)[index - 1]
