"""Integers to and from digits. `int` and `str` refuse long ones, and take quadratic time."""

import decimal

_SHORT_BITS = 8_000
_SHORT_DIGITS = 2_400
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


def to_digits(value: int) -> str:
    if value.bit_length() <= _SHORT_BITS:
        return str(value)
    return "-" * (value < 0) + str(_as_decimal(abs(value)))


def _as_decimal(value: int) -> decimal.Decimal:
    if value.bit_length() <= _SHORT_BITS:
        return decimal.Decimal(value)
    half = value.bit_length() // 2
    high, low = _as_decimal(value >> half), _as_decimal(value & ((1 << half) - 1))
    return _EXACT.fma(high, _EXACT.power(2, half), low)


def from_digits(digits: str) -> int:
    """Read digits that have no sign."""
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return from_digits(digits[:-half]) * scale + from_digits(digits[-half:])
