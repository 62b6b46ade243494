"""Principal roots of exact numbers, with whatever comes out of the root taken out."""

from fractions import Fraction
from math import isqrt

from scarab.engine.algebra.gaussian import IMAGINARY_UNIT, NOUGHT, UNIT, Gaussian
from scarab.engine.terms import ONE, Term, as_rational, call, number, power

_TRIAL_DIVISORS = 1_000  # beyond these, only a cofactor that is a perfect power is noticed
_LARGEST_BITS = 100_000


def integer_root(value: int, degree: int) -> int:
    """The root of a natural number, rounded down."""
    if degree == 2:
        return isqrt(value)
    if degree >= value.bit_length():
        return min(value, 1)
    estimate = 1 << -(-value.bit_length() // degree)
    while True:
        better: int = ((degree - 1) * estimate + value // estimate ** (degree - 1)) // degree
        if better >= estimate:
            return estimate
        estimate = better


def _split_natural(value: int, degree: int) -> tuple[int, int]:
    """Numbers a and b with value = a^degree b."""
    if degree >= value.bit_length() or value.bit_length() > _LARGEST_BITS:
        return 1, value
    if (root := integer_root(value, degree)) ** degree == value:
        return root, 1
    outside = inside = 1
    for divisor in range(2, _TRIAL_DIVISORS):
        if divisor * divisor > value:
            break
        count = 0
        while value % divisor == 0:
            value, count = value // divisor, count + 1
        outside *= divisor ** (count // degree)
        inside *= divisor ** (count % degree)
    root = integer_root(value, degree)
    return (outside * root, inside) if root**degree == value else (outside, inside * value)


def split_root(value: Fraction, degree: int) -> tuple[Fraction, Fraction]:
    """The root of a positive rational, as what stands outside the radical and what inside."""
    top, bottom = (_split_natural(part, degree) for part in value.as_integer_ratio())
    return Fraction(top[0], bottom[0]), Fraction(top[1], bottom[1])


def radical(base: Term, exponent: Fraction) -> Term:
    if base is ONE or not exponent:
        return ONE
    return call("sqrt", base) if exponent == Fraction(1, 2) else power(base, number(exponent))


def square_radicand(term: Term) -> Fraction | None:
    """The positive rational r, if the term is `sqrt(r)`."""
    value = as_rational(term.args[0]) if term.head == "sqrt" and len(term.args) == 1 else None
    return value if value is not None and value > 0 else None


def exact_power(base: Gaussian, exponent: Fraction) -> tuple[Gaussian, Term] | None:
    """A power as a number times a radical; None if nothing comes out of the root."""
    top, degree = exponent.as_integer_ratio()
    if degree == 1 or not base:
        return base**top, ONE
    if base.imag:
        root = _complex_square_root(base) if degree == 2 else None
        return None if root is None else (root**top, ONE)
    if base.real < 0 and degree != 2:
        return None
    outside, inside = split_root(abs(base.real), degree)
    if outside == 1 and inside != 1 and base.real > 0:
        return None
    phase = IMAGINARY_UNIT if base.real < 0 else UNIT
    whole, rest = divmod(top, degree)
    coefficient = (phase * Gaussian(outside)) ** top * Gaussian(inside) ** whole
    return coefficient, radical(number(inside), Fraction(rest, degree))


def _complex_square_root(value: Gaussian) -> Gaussian | None:
    modulus, rest = split_root(value.norm, 2)
    if rest != 1 or value == NOUGHT:
        return None
    real, rest = split_root((modulus + value.real) / 2, 2)
    return Gaussian(real, value.imag / (2 * real)) if rest == 1 else None
