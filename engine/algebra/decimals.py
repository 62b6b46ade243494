"""Decimals: the value and length of one as written, and rounding to one."""

import decimal
from fractions import Fraction

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.errors import LimitError
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.terms import ZERO, Decimal, I, Term, add, multiply, negate, subterms
from scarab.engine.terms.digits import from_digits, to_digits

DECIMAL_ZERO = Decimal("0.0")
_EXACT_EXPONENT = 5_000  # a larger power of ten is never multiplied out
_EXPONENT_LENGTH = 1_000


def rounded_judgement(digits: int) -> Judgement:
    reason = f"Decimals are approximate: each operation was rounded to {digits} digits."
    return Judgement(Verdict.UNCHECKED, reason)


def decimal_parts(term: Decimal) -> tuple[str, int]:
    """The significant digits, and the power of ten that multiplies them."""
    mantissa, _, exponent = term.text.lower().partition("e")
    if len(exponent) > _EXPONENT_LENGTH:
        raise LimitError("The exponent of this decimal is too large.", term)
    whole, _, fraction = mantissa.partition(".")
    return (whole + fraction).lstrip("0") or "0", int(exponent or 0) - len(fraction)


def decimal_value(term: Decimal) -> Fraction | None:
    """The exact value as written; None if its exponent is too far out for a fraction."""
    digits, exponent = decimal_parts(term)
    if abs(exponent) > _EXACT_EXPONENT + len(digits):
        return None
    return from_digits(digits) * Fraction(10) ** exponent


def longest_decimal(term: Term) -> int:
    """The most significant digits that a decimal in the term has; 0 if the term is exact."""
    parts = subterms(term, open_packed=False)
    return max((_length(part) for part in parts if isinstance(part, Decimal)), default=0)


def _length(term: Decimal) -> int:
    return len(decimal_parts(term)[0])


def decimal_term(mantissa: int, exponent: int, digits: int, *, keep_zeros: bool = False) -> Term:
    """Write mantissa × 10^exponent, plainly if `digits` reach its units and it is not tiny."""
    if not mantissa:
        return DECIMAL_ZERO
    figures = to_digits(abs(mantissa))
    point = len(figures) + exponent
    if abs(point).bit_length() > 3 * _EXPONENT_LENGTH:
        raise LimitError("This number is too large or too small to write, even as a decimal.")
    figures = figures[:digits] if keep_zeros else figures.rstrip("0")
    if -4 < point <= 0:
        text = "0." + "0" * -point + figures
    elif 0 < point < len(figures):
        text = f"{figures[:point]}.{figures[point:]}"
    elif 0 < point < digits:
        text = figures.ljust(point, "0") + ".0"
    else:
        text = f"{figures[0]}{'.' * (len(figures) > 1)}{figures[1:]}e{point - 1}"
    return negate(Decimal(text)) if mantissa < 0 else Decimal(text)


def rounded(value: Fraction, digits: int) -> tuple[Term, bool]:
    """The nearest decimal of this length, and whether it is the value exactly."""
    context = decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
    top, bottom = (decimal.Decimal(to_digits(part)) for part in value.as_integer_ratio())
    negative, figures, exponent = context.divide(top, bottom).as_tuple()
    mantissa = from_digits("".join(map(str, figures))) * (-1 if negative else 1)
    is_exact = not context.flags[decimal.Inexact]
    return decimal_term(mantissa, int(exponent), digits), is_exact


def complex_decimal(real: Term, imaginary: Term) -> Term:
    if imaginary is DECIMAL_ZERO:
        return real
    return add(ZERO if real is DECIMAL_ZERO else real, multiply(imaginary, I))


def rounded_complex(value: Gaussian, digits: int) -> tuple[Term, bool]:
    real, real_is_exact = rounded(value.real, digits)
    imaginary, imaginary_is_exact = rounded(value.imag, digits)
    return complex_decimal(real, imaginary), real_is_exact and imaginary_is_exact
