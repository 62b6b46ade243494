"""A constant as a decimal all of whose digits are correct."""

from dataclasses import dataclass
from math import ceil, log2
from typing import Any

from flint import arb, ctx, fmpz

from scarab.engine.algebra.decimals import (
    DECIMAL_ZERO,
    complex_decimal,
    decimal_term,
    rounded_complex,
)
from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.checking.balls import (
    NoValueError,
    Point,
    is_undone,
    number_value,
    settled_values,
)
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.limits import MAX_PRECISION
from scarab.engine.terms import Term, contains, heads

_GUARD_BITS = 32
_SETTLING_BITS = 1_000  # spent on a near tie, or on a part that may be zero beside a larger one
_EXTRA_BITS = 4_000  # spent on cancellation
_EXTRA_UNDONE_BITS = 128  # the same, where an integral, a sum or a limit is computed
_EXTRA_ELEMENTARY_BITS = 150_000  # the same, where only quick functions occur


@dataclass(frozen=True, slots=True)
class Approximation:
    """`notes` is empty unless digits are missing, or the value could not be told from zero."""

    term: Term
    is_exact: bool = False
    notes: tuple[str, ...] = ()


class NoDigitsError(ScarabError):
    """No precision that was tried gave a digit."""


def approximate(
    constant: Term, digits: int, *, keep_zeros: bool = False, point: Point | None = None
) -> Approximation | None:
    """None if a part has no numerical value. Trailing zeros are dropped unless kept."""
    if digits > MAX_PRECISION:
        raise LimitError(f"Too many digits: the limit is {MAX_PRECISION:,}.")
    needed = ceil(digits * log2(10)) + _GUARD_BITS // 2
    extra = _EXTRA_BITS if contains(constant, is_slow) else _EXTRA_ELEMENTARY_BITS
    if point or is_estimated(constant):
        extra = _EXTRA_UNDONE_BITS
    spare = _GUARD_BITS
    while True:
        try:
            value = number_value(constant, point or {}, needed + spare)
            if spare == 4 * _GUARD_BITS < extra:  # it may lie exactly on an axis, a cut or a jump
                *_, settled = settled_values([constant], {}, needed + spare)
                value = settled[constant]
        except NoValueError:
            return None
        if isinstance(value, Gaussian):
            return Approximation(*rounded_complex(value, digits))
        with ctx.workprec(needed + spare):
            parts = _parts(value, needed, digits, min(extra, _SETTLING_BITS), spare)
            if parts is not None:
                written = [decimal_term(*part, digits, keep_zeros=keep_zeros) for part in parts]
                return Approximation(complex_decimal(*written))
            if spare >= extra:
                return _indistinct(constant, value, digits)
        spare = min(4 * spare, extra)


def is_estimated(term: Term) -> bool:
    """Whether its value needs quadrature, summation or differences, and not Arb alone."""
    return contains(term, is_undone)


def is_slow(part: Term) -> bool:
    known = functions().get(part.head) if heads.is_function(part.head) else None
    return known is not None and not known.bare and part.head not in ("sqrt", "root", "abs")


def _parts(
    value: Any, needed: int, digits: int, patience: int, spare: int
) -> list[tuple[int, int]] | None:
    """The mantissa and exponent of the real and the imaginary part, if both are known."""
    if not value.is_finite():
        return None
    found, settle = [], spare >= patience
    for part in (value.real, value.imag):
        is_negligible = part.contains(0) and value.rel_accuracy_bits() > needed + patience // 2
        if part.is_zero() or (settle and is_negligible):
            found.append((0, 0))
        elif part.rel_accuracy_bits() >= needed and (known := _rounded(part, digits, settle)):
            found.append(known)
        else:
            return None
    return found


def _rounded(part: Any, digits: int, settle: bool) -> tuple[int, int] | None:
    spare_digits = (part.rel_accuracy_bits() if settle else 0) * 3 // 10
    middle, radius, exponent = part.mid_rad_10exp(
        min(max(digits, spare_digits), 2 * digits + 300) + 5
    )
    surplus = max(len(abs(middle).str()) - digits, 0)
    unit = fmpz(10) ** surplus
    low, nearest, high = ((abs(middle) + k * radius + unit // 2) // unit for k in (-1, 0, 1))
    if low != high and not settle:
        return None
    return int(nearest if middle > 0 else -nearest), int(exponent) + surplus


def _indistinct(constant: Term, value: Any, digits: int) -> Approximation:
    if not value.is_finite():
        message = "No finite value was found: this is undefined, or too large to compute."
        raise NoDigitsError(message, constant)
    for fewer in range(min(digits - 1, value.rel_accuracy_bits() * 3 // 10), 0, -1):
        parts = [
            (0, 0) if part.contains(0) else _rounded(part, fewer, settle=False)
            for part in (value.real, value.imag)
        ]
        if known := [part for part in parts if None not in parts and part is not None]:
            written = [decimal_term(*part, fewer, keep_zeros=True) for part in known]
            note = f"Only {fewer} of the {digits} digits could be made certain."
            return Approximation(complex_decimal(*written), notes=(note,))
    bound = value.abs_upper()
    if not (value.contains(0) and bound < arb(10) ** -digits):
        message = (
            "No digit could be made certain: this lies on a jump or a cut, or cancels too far."
        )
        raise NoDigitsError(message, constant)
    exponent = bound.log_base(10).upper().ceil().unique_fmpz()
    note = f"The value is smaller than 1e{exponent}, but it was not proved to be zero."
    return Approximation(DECIMAL_ZERO, notes=(note,))
