"""A closed form for a number that is known to many digits, as a combination of usual constants."""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations

from flint import ctx, fmpz_mat

from scarab.engine.calculus.integration.expressions import Expr, add
from scarab.engine.calculus.integration.functions import formula
from scarab.engine.calculus.integration.search import Sample
from scarab.engine.checking.ball_functions import Ball

BITS = 200
_FITTED_BITS = 120  # the other digits are left for the check
_LARGEST = 2_000  # of a coefficient
_CONSTANTS = (
    *("1", "pi", "pi^2", "log(2)", "pi log(2)", "log(2)^2", "pi^3", "pi^4", "zeta(3)"),
    *("pi^2 log(2)", "pi log(2)^2", "pi sqrt(2)", "pi sqrt(3)", "pi^2 sqrt(2)", "pi^2 sqrt(3)"),
    *("log(3)", "pi log(3)", "sqrt(pi)", "sqrt(2 pi)", "pi/e", "eulergamma", "catalan"),
)


def recognised(value: Ball) -> Expr | None:
    """One or two of the constants with small rational weights, that give all its digits."""
    if not value.imag.contains(0) or value.rel_accuracy_bits() < BITS - 30:
        return None
    constants, sample = [formula(text) for text in _CONSTANTS], Sample({}, {})
    with ctx.workprec(BITS + 20):
        if not 2**-20 < abs(value) < 2**20:
            return None
        for chosen in (*combinations(constants, 1), *combinations(constants, 2)):
            numbers = [value, *map(sample.value, chosen)]
            rows = [
                [
                    *[int(k == n) for k in range(len(numbers))],
                    (z.real * 2**_FITTED_BITS).mid().floor().unique_fmpz(),
                ]
                for n, z in enumerate(numbers)
            ]
            divisor, *weights, _ = map(int, fmpz_mat(rows).lll().tolist()[0])
            if divisor and max(map(abs, (divisor, *weights))) <= _LARGEST:
                found = add(
                    *[Fraction(-w, divisor) * c for w, c in zip(weights, chosen, strict=True)]
                )
                if sample.value(found).real.overlaps(value.real):
                    return found
    return None
