"""Polynomials in the variable of integration, over the field of all other generators."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from scarab.engine.calculus.integration.expressions import Expr, add, is_polynomial
from scarab.engine.calculus.integration.fields import Field, MPoly, Ratio, by_powers, plain


class Poly:
    """The variable is the first generator of the field. Coefficients rise from the constant."""

    __slots__ = ("coefficients", "field")

    def __init__(self, field: Field, coefficients: Iterable[Ratio]) -> None:
        self.field, self.coefficients = field, list(coefficients)
        if field.is_exact and field.relations:
            self.coefficients = [field.rationalised(c) for c in self.coefficients]
        while self.coefficients and not self.coefficients[-1]:
            self.coefficients.pop()

    @classmethod
    def of(cls, field: Field, polynomial: MPoly) -> Poly:
        parts, zero = by_powers(polynomial, 0), polynomial * 0
        return cls(field, [Ratio(parts.get(k, zero)) for k in range(max(parts, default=-1) + 1)])

    @classmethod
    def monomial(cls, field: Field, degree: int) -> Poly:
        return cls(field, [*[field.number(0)] * degree, field.one])

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def leading(self) -> Ratio:
        return self.coefficients[-1]

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __getitem__(self, degree: int) -> Ratio:
        return self.coefficients[degree] if degree <= self.degree else self.field.number(0)

    def __add__(self, other: Poly) -> Poly:
        count = max(self.degree, other.degree) + 1
        return Poly(self.field, [self[k] + other[k] for k in range(count)])

    def __sub__(self, other: Poly) -> Poly:
        return self + other * -1

    def __mul__(self, other: Poly | Ratio | Fraction | int) -> Poly:
        if not isinstance(other, Poly):
            return Poly(self.field, [c * other for c in self.coefficients])
        product = self.ratio() * other.ratio()
        return Poly.of(self.field, product.top) / Ratio(product.bottom)

    def __truediv__(self, constant: Ratio) -> Poly:
        return self * constant**-1

    def __pow__(self, count: int) -> Poly:
        raised = self.ratio() ** count
        return Poly.of(self.field, raised.top) / Ratio(raised.bottom)

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        rest, quotient = list(self.coefficients), []
        lower = [(k, c) for k, c in enumerate(other.coefficients[:-1]) if c]
        for shift in range(self.degree - other.degree, -1, -1):
            quotient.append(rest.pop() / other.leading)
            for k, coefficient in lower if quotient[-1] else ():
                rest[shift + k] -= coefficient * quotient[-1]
        return Poly(self.field, reversed(quotient)), Poly(self.field, rest)

    def __floordiv__(self, other: Poly) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> Poly:
        return divmod(self, other)[1]

    def derivative(self) -> Poly:
        return Poly(self.field, [c * k for k, c in enumerate(self.coefficients) if k])

    def over(self, divisor: Poly, modulus: Poly) -> Poly:
        """The quotient modulo a polynomial that is coprime to the divisor."""
        old, new = modulus, divisor % modulus
        old_factor, factor = Poly(self.field, []), Poly.monomial(self.field, 0)
        while new.degree > 0:
            quotient, rest = divmod(old, new)
            old, new, old_factor, factor = new, rest, factor, old_factor - quotient * factor
        if not new:
            raise ZeroDivisionError
        return (self % modulus) * factor / new.leading % modulus

    def ratio(self) -> Ratio:
        x, result = self.field.context.gen(0), self.field.number(0)
        for k, coefficient in enumerate(self.coefficients):
            if coefficient:
                result += Ratio(coefficient.top * x**k, coefficient.bottom)
        return result

    def exprs(self) -> list[Expr]:
        return [plain(self.field.expr(coefficient)) for coefficient in self.coefficients]

    def at(self, point: Expr) -> Expr:
        return add(*[coefficient * point**k for k, coefficient in enumerate(self.exprs())])

    def expr(self) -> Expr:
        return self.at(self.field.generators[0])


def partial_fractions(field: Field, value: Ratio) -> tuple[Poly, list[tuple[Poly, Poly, int]]]:
    """The polynomial part, and a numerator, an irreducible and its exponent for each pole."""
    bottom = Poly.of(field, value.bottom)
    whole, top = divmod(Poly.of(field, value.top), bottom)
    poles = []
    for factor, count in value.bottom.factor()[1]:
        if factor.degrees()[0] > 0:
            block = Poly.of(field, factor ** int(count))
            others = Poly.of(field, value.bottom / factor ** int(count))
            poles.append((top.over(others, block), Poly.of(field, factor), int(count)))
    return whole, poles


def coefficients_in(e: Expr, x: Expr) -> list[Expr] | None:
    """From the constant up, if the formula is a polynomial."""
    if not is_polynomial(e, x):
        return None
    field = Field(x, e)
    value = field.reduced(field.ratio(e))
    return (Poly.of(field, value.top) / Ratio(value.bottom)).exprs()
