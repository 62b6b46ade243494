"""Exact complex numbers with rational parts, and their literals."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import lcm, log10

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_INTEGER_DIGITS
from scarab.engine.terms import (
    Apply,
    I,
    Integer,
    Term,
    add,
    divide,
    heads,
    is_packed,
    multiply,
    number,
)

DIVISION_BY_ZERO = "Division by zero."
_DIGITS_PER_BIT = log10(2)


def require_digits(digits: float) -> None:
    """Refuse a number of about this many digits, before it is computed."""
    if digits > MAX_INTEGER_DIGITS:
        raise LimitError(f"This number is too large: the limit is {MAX_INTEGER_DIGITS:,} digits.")


def capped(count: int) -> float:
    """A count for use in an estimate of size, where a float must not overflow."""
    return float(min(abs(count), 10**100))


@dataclass(frozen=True, slots=True)
class Gaussian:
    real: Fraction = Fraction(0)
    imag: Fraction = Fraction(0)

    @staticmethod
    def of(value: int | Fraction) -> Gaussian:
        return Gaussian(Fraction(value))

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __neg__(self) -> Gaussian:
        return Gaussian(-self.real, -self.imag)

    def __add__(self, other: Gaussian) -> Gaussian:
        return Gaussian(self.real + other.real, self.imag + other.imag)

    def __mul__(self, other: Gaussian) -> Gaussian:
        require_digits((self.bits + other.bits) * _DIGITS_PER_BIT)
        if not (self.imag or other.imag):
            return Gaussian(self.real * other.real)
        return Gaussian(
            self.real * other.real - self.imag * other.imag,
            self.real * other.imag + self.imag * other.real,
        )

    def __truediv__(self, other: Gaussian) -> Gaussian:
        return self * other.reciprocal()

    def __pow__(self, exponent: int) -> Gaussian:
        if exponent < 0:
            return self.reciprocal() ** -exponent
        if not self:
            return self if exponent else UNIT
        if self.bits == 1 and self.norm == 1:
            exponent %= 4
        require_digits(self._digits_per_power() * capped(exponent))
        if not self.imag:
            return Gaussian(self.real**exponent)
        result = UNIT
        for bit in bin(exponent)[2:]:
            result = result * result * (self if bit == "1" else UNIT)
        return result

    def _digits_per_power(self) -> float:
        if not self.imag:
            return log10(max(abs(self.real.numerator), self.real.denominator))
        scale = lcm(self.real.denominator, self.imag.denominator)
        return max(log10(int(self.norm * scale**2)) / 2, log10(scale))

    def reciprocal(self) -> Gaussian:
        if not self:
            raise ScarabError(DIVISION_BY_ZERO)
        if not self.imag:
            return Gaussian(self.real**-1)
        return Gaussian(self.real / self.norm, -self.imag / self.norm)

    @property
    def norm(self) -> Fraction:
        """The square of the absolute value."""
        return self.real**2 + self.imag**2

    @property
    def bits(self) -> int:
        parts = (*self.real.as_integer_ratio(), *self.imag.as_integer_ratio())
        return max(map(int.bit_length, parts))

    @property
    def integer(self) -> int | None:
        return self.real.numerator if self.real.denominator == 1 and not self.imag else None

    @property
    def term(self) -> Term:
        """As it is written: `8/5 - i/5`."""
        if not self.imag:
            return number(self.real)
        imaginary = multiply(number(self.imag.numerator), I)
        return add(number(self.real), divide(imaginary, Integer(self.imag.denominator)))


NOUGHT = Gaussian()
UNIT = Gaussian.of(1)
IMAGINARY_UNIT = Gaussian(imag=Fraction(1))

_LITERAL_SIZE = 16  # the nodes in `-1/2 - 3i/4`, with room to spare


def as_gaussian(term: Term) -> Gaussian | None:
    """The value of an exact literal such as `-3/4` or `2 + 3i`; None for anything else."""
    if isinstance(term, Integer):
        return Gaussian.of(term.value)
    if term is I:
        return IMAGINARY_UNIT
    if term.size > _LITERAL_SIZE or not is_field_operation(term):
        return None
    values = []
    for operand in term.args:
        if (value := as_gaussian(operand)) is None:
            return None
        values.append(value)
    if term.head == heads.DIVIDE and not values[1]:
        return None
    return field_operation(term.head, values)


def is_field_operation(term: Term) -> bool:
    is_plain = isinstance(term, Apply) and not is_packed(term)
    return is_plain and term.head in heads.ARITHMETIC and term.head != heads.POWER


def field_operation(head: str, values: list[Gaussian]) -> Gaussian:
    """A sum, negative, product or quotient."""
    result, *others = values
    if head == heads.NEGATE:
        return -result
    if head == heads.DIVIDE:
        return result / others[0]
    for value in others:
        result = result + value if head == heads.ADD else result * value
    return result
