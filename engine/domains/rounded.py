"""Real and complex numbers to some digits. A value is a ball, and is rounded when written."""

from flint import acb, ctx, fmpz

from scarab.engine.algebra.decimals import complex_decimal, decimal_term
from scarab.engine.checking.approximation import approximate
from scarab.engine.checking.balls import ball_value
from scarab.engine.domains.base import Domain, Value
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Integer, Name, Term, call, free_names, number

_GUARD_DIGITS = 30
_FEWEST_BITS = 8


class Rounded(Domain):
    """Digits that are not `stated` are those of the setting, and are left out of the name."""

    def __init__(self, constructor: str, digits: int, *, stated: bool) -> None:
        self.term = call(constructor, Integer(digits)) if stated else Name(constructor)
        self.constructor, self.is_real = constructor, constructor == "Reals"
        self.places, self._bits = digits, (digits + _GUARD_DIGITS) * 10 // 3

    @property
    def digits(self) -> int:
        return self.places

    def from_integer(self, whole: int) -> Value:
        return acb(whole)

    def write(self, value: Value) -> Term:
        for whole in (0, 1, -1):  # written exactly, so that they drop out of sums and products
            if self.equal(value, acb(whole)):
                return number(whole)
        return complex_decimal(self._decimal(value.real), self._decimal(value.imag))

    def _decimal(self, part: Value) -> Term:
        if part.contains(0):
            return decimal_term(0, 0, self.places)
        with ctx.workprec(self._bits):
            middle, _, exponent = map(int, part.mid().mid_rad_10exp(self.places + 5))
        excess = max(len(fmpz(abs(middle)).str()) - self.places, 0)
        scale = 10**excess
        return decimal_term((2 * middle + scale) // (2 * scale), exponent + excess, self.places)

    def literal(self, term: Term) -> Value:
        found = None if free_names(term) else approximate(term, self.places + _GUARD_DIGITS // 2)
        value = None if found is None else ball_value(found.term, {}, self._bits)
        if value is None or not value.is_finite() or (self.is_real and value.imag != 0):
            return super().literal(term)
        return value

    def add(self, left: Value, right: Value) -> Value:
        with ctx.workprec(self._bits):
            return left + right

    def negate(self, value: Value) -> Value:
        with ctx.workprec(self._bits):
            return -value

    def multiply(self, left: Value, right: Value) -> Value:
        with ctx.workprec(self._bits):
            return self._sharp(left * right)

    def reciprocal(self, value: Value) -> Value | None:
        with ctx.workprec(self._bits):
            return 1 / value

    def _sharp(self, value: Value) -> Value:
        """A high power wears the guard digits away."""
        if not self.is_zero(value) and value.rel_accuracy_bits() < _FEWEST_BITS:
            raise ScarabError(f"No digit of this is known in {self.name}. Ask for more digits.")
        return value

    def is_zero(self, value: Value) -> bool:
        return bool(value.contains(0))

    def sign(self, value: Value) -> int:
        if not self.is_real:
            return super().sign(value)
        return int(value.real > 0) - int(value.real < 0)
