"""Recognising a constant as a + b √d, and proving it."""

from flint import ctx, fmpq_poly, fmpz_mat

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.branches.algebraic import is_exactly_zero
from scarab.engine.checking.balls import NoValueError, ball_value
from scarab.engine.solving.roots import rational_roots
from scarab.engine.terms import Term, subtract

_BITS = 256
_SCALE = 2**200
_LARGEST = 2**32  # of a coefficient: a chance relation has twice as many bits


def as_quadratic_number(constant: Term) -> Term | None:
    """Lattice reduction proposes its minimal polynomial, and exact arithmetic decides."""
    if not is_constant(constant):
        return None
    try:
        value = ball_value(constant, {}, _BITS)
    except NoValueError:
        return None
    with ctx.workprec(_BITS):
        if not (value.is_finite() and value.rad() * _SCALE < 1 and abs(value) < _LARGEST):
            return None
        powers = [value**n * _SCALE for n in range(3)]
        rows = [
            [
                *[int(m == n) for m in range(3)],
                *[p.mid().floor().unique_fmpz() for p in (z.real, z.imag)],
            ]
            for n, z in enumerate(powers)
        ]
    coefficients = fmpz_mat(rows).lll().tolist()[0][:3]
    if max(map(abs, coefficients)) > _LARGEST:
        return None
    roots = rational_roots(fmpq_poly(coefficients))
    near = [root for root in roots if ball_value(root, {}, _BITS).overlaps(value)]
    return next((root for root in near if is_exactly_zero(subtract(constant, root))), None)
