"""Normal forms as quotients of FLINT's polynomials, in generators: symbols, calls and roots."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import cbrt, floor, lcm
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from scarab.engine.backends.polynomials import to_fmpq, to_fraction
from scarab.engine.calculus.integration.expressions import (
    NUMBER,
    ONE,
    PRODUCT,
    SIGN,
    SUM,
    ZERO,
    E,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    mul,
    node,
    split_number,
    summands,
)

MPoly = Any  # an fmpq_mpoly
_LARGEST_DEGREE = 2_000  # FLINT cannot be interrupted, so what would take it long is refused
_MOST_TERMS = 20_000


class Ratio:
    """A quotient of polynomials in lowest terms, whose denominator is monic."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: MPoly, bottom: MPoly | None = None) -> None:
        if bottom is None:
            bottom = top.context().constant(1)
        elif not bottom.is_one():
            if bottom.is_zero():
                raise ZeroDivisionError
            if len(top) + len(bottom) > _MOST_TERMS:
                raise OverflowError
            common = top.gcd(bottom)
            common *= bottom.leading_coefficient() / common.leading_coefficient()
            top, bottom = top / common, bottom / common
        self.top, self.bottom = top, bottom

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __add__(self, other: Ratio | int) -> Ratio:
        if isinstance(other, int):
            return Ratio(self.top + self.bottom * other, self.bottom)
        if self.bottom == other.bottom:
            return Ratio(self.top + other.top, self.bottom)
        return Ratio(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __neg__(self) -> Ratio:
        return self * -1

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio | int | Fraction) -> Ratio:
        if not isinstance(other, Ratio):
            return Ratio(self.top * fmpq(other.numerator, other.denominator), self.bottom)
        if len(self.top) * len(other.top) > _MOST_TERMS * 100:
            raise OverflowError
        return Ratio(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Ratio) -> Ratio:
        return Ratio(self.top * other.bottom, self.bottom * other.top)

    def __pow__(self, count: int) -> Ratio:
        top, bottom = (self.top, self.bottom) if count >= 0 else (self.bottom, self.top)
        count = abs(count)
        for side in (top, bottom):
            used = sum(degree > 0 for degree in side.degrees())
            is_dense = count ** min(used, len(side) - 1) > _MOST_TERMS * 50
            if count * side.total_degree() > _LARGEST_DEGREE or is_dense:
                raise OverflowError
        return Ratio(top**count, bottom**count)

    def derivative(self, index: int) -> Ratio:
        top, bottom = self.top, self.bottom
        return Ratio(top.derivative(index) * bottom - top * bottom.derivative(index), bottom**2)


def by_powers(polynomial: MPoly, index: int) -> dict[int, MPoly]:
    """The coefficient of each power of one generator."""
    groups: dict[int, dict[tuple[int, ...], Any]] = {}
    for monomial, coefficient in polynomial.terms():
        rest = (*monomial[:index], 0, *monomial[index + 1 :])
        groups.setdefault(int(monomial[index]), {})[rest] = coefficient
    return {k: polynomial.context().from_dict(group) for k, group in groups.items()}


def _exponent_parts(exponent: Expr) -> list[tuple[Fraction, Expr]]:
    return [split_number(part) for part in summands(expanded(exponent))]


class Field:
    """The quotients in the generators of some formulas, which lead in the order given.

    Related powers share a generator: e^(2x) is the square of e^x. With `circles`, a sine and a
    cosine are related too. With `exact`, polynomials over it keep their coefficients reduced, as
    Euclid's algorithm needs where the constants hold roots.
    """

    def __init__(self, *formulas: Expr, circles: bool = False, exact: bool = False) -> None:
        # By base and exponent, the root that is taken. A part that is no power has exponent 0.
        self._units: dict[tuple[Expr, Expr], int] = {}
        self._circles, self.is_exact = circles, exact
        self._seen: set[Expr] = set()
        for formula in formulas:
            self._gather(formula)
        self.generators = [
            base if unit is ZERO else base ** (unit / n) for (base, unit), n in self._units.items()
        ]
        labels = tuple(f"g{n}" for n in range(max(len(self.generators), 1)))
        self.context = fmpq_mpoly_ctx.get(labels, "lex")
        self._gens = dict(zip(self._units, self.context.gens(), strict=False))
        self._values: dict[Expr, Ratio] = {}
        self.one = Ratio(self.context.constant(1))
        # The place of a generator, a power of it, and what that power equals. Outer ones lead.
        self.relations = list(self._relations())[::-1]

    def _gather(self, e: Expr) -> None:
        if e in self._seen or e.head == NUMBER:
            return
        self._seen.add(e)
        base, exponent = as_power(e)
        if e.head in (SUM, PRODUCT):
            for part in e.args:
                self._gather(part)
        elif exponent is ONE:
            if self._circles and e.head in ("cos", "cosh"):
                self._gather(node("sin" + e.head[3:], e.args))
            self._units[e, ZERO] = 1
        else:
            for count, unit in _exponent_parts(exponent):
                if unit is ONE:
                    self._gather(base)
                if unit is not ONE or count.denominator > 1:
                    self._units[base, unit] = lcm(
                        self._units.get((base, unit), 1), count.denominator
                    )

    def _relations(self) -> Iterable[tuple[int, int, Ratio]]:
        for index, ((base, unit), degree) in enumerate(self._units.items()):
            if unit is ONE and base is not E:
                yield index, degree, self.ratio(base)
            elif self.generators[index].head == SIGN:
                yield index, 2, self.one
            elif self._circles and self.generators[index].head in ("cos", "cosh"):
                square = self.ratio(node("sin" + base.head[3:], base.args)) ** 2
                yield index, 2, self.one - square if base.head == "cos" else self.one + square

    def index(self, generator: Expr) -> int:
        return self.generators.index(generator)

    def number(self, value: Fraction | int) -> Ratio:
        return self.one * value

    def ratio(self, e: Expr) -> Ratio:
        """A formula in the field's generators."""
        if e not in self._values:
            self._values[e] = self._ratio(e)
        return self._values[e]

    def _ratio(self, e: Expr) -> Ratio:
        if e.head == NUMBER:
            return Ratio(self.context.constant(to_fmpq(e.value)))
        if e.head in (SUM, PRODUCT):
            result = self.ratio(e.args[0])
            for part in e.args[1:]:
                result = result + self.ratio(part) if e.head == SUM else result * self.ratio(part)
            return result
        base, exponent = as_power(e)
        if exponent is ONE:
            return Ratio(self._gens[e, ZERO])
        result = self.one
        for count, unit in _exponent_parts(exponent):
            if unit is ONE:
                result *= self.ratio(base) ** floor(count)
                count %= 1
            if count:
                result *= Ratio(self._gens[base, unit]) ** int(count * self._units[base, unit])
        return result

    def reduced(self, value: Ratio) -> Ratio:
        """With each root below the power that its relation removes."""
        for index, degree, whole in self.relations:
            if max(value.top.degrees()[index], value.bottom.degrees()[index]) >= degree:
                top, bottom = (
                    self._lowered(side, index, degree, whole) for side in (value.top, value.bottom)
                )
                value = top / bottom
        return value

    def _lowered(self, polynomial: MPoly, index: int, degree: int, whole: Ratio) -> Ratio:
        root, result = self.context.gen(index), self.number(0)
        for count, coefficient in by_powers(polynomial, index).items():
            result += Ratio(coefficient * root ** (count % degree)) * whole ** (count // degree)
        return result

    def rationalised(self, value: Ratio, x: Expr | None = None) -> Ratio:
        """With no roots in the denominator, where that is cheap. With x, only its roots."""
        value = self.reduced(value)
        for index, degree, _ in self.relations:
            if value.bottom.degrees()[index] <= 0 or (x and not self.generators[index].has(x)):
                continue
            conjugate = self._conjugate(value.bottom, index, degree)
            bottom = self.reduced(Ratio(value.bottom * conjugate))
            if bottom:
                value = self.reduced(Ratio(value.top * conjugate)) / bottom
        return value

    def _conjugate(self, polynomial: MPoly, index: int, degree: int) -> MPoly:
        root, parts = self.context.gen(index), by_powers(polynomial, index)
        if len(parts) == 1:
            return root ** (degree - max(parts))
        a, b, c = (parts.get(k, root * 0) * root**k for k in range(3))
        if degree == 3:
            return a * a + b * b + c * c - a * b - a * c - b * c
        return a - b if degree == 2 else root**0

    def polynomial_expr(self, polynomial: MPoly) -> Expr:
        monomials = [
            mul(
                to_fraction(c),
                *[g ** int(k) for g, k in zip(self.generators, m, strict=False) if k],
            )
            for m, c in polynomial.terms()
        ]
        return add(*monomials)

    def factors(self, value: Ratio) -> tuple[Fraction, list[tuple[MPoly, int]]]:
        """A rational, and irreducible polynomials with their exponents."""
        (above, tops), (below, bottoms) = value.top.factor(), value.bottom.factor()
        found = [(p, int(k)) for p, k in tops] + [(p, -int(k)) for p, k in bottoms]
        return to_fraction(above / below), found

    def expr(self, value: Ratio) -> Expr:
        """In factors."""
        coefficient, found = self.factors(value)
        return mul(coefficient, *[self.polynomial_expr(p) ** k for p, k in found])


def factored(e: Expr, *, circles: bool = False) -> Expr:
    """One fraction in lowest terms, in factors."""
    if not e.args:
        return e
    field = Field(e, circles=circles)
    return field.expr(field.reduced(field.ratio(e)))


def is_zero(e: Expr) -> bool:
    """True only if it is proved."""
    field = Field(e, circles=True)
    return not field.reduced(Ratio(field.ratio(e).top))


def shortest(*forms: Expr) -> Expr:
    return min(forms, key=lambda form: form.size)


def plain(constant: Expr) -> Expr:
    """A short form of a coefficient, with no root in a denominator that is a number."""
    if not constant.args:
        return constant
    field = Field(constant)
    value = field.reduced(field.ratio(constant))
    rationalised = field.rationalised(value)
    if rationalised.bottom.is_one() and not constant.symbols:
        return field.polynomial_expr(rationalised.top)
    forms = [field.expr(value), field.expr(rationalised)]
    return shortest(*forms, *[field.polynomial_expr(value.top)] * value.bottom.is_one())


def any_root(constant: Expr, degree: int = 2) -> Expr:
    """Some root, not always the principal one: that of a^2 is a."""
    outside, inside = [], []
    coefficient, rest = split_number(factored(constant))
    for factor in factors(rest):
        base, exponent = as_power(factor)
        whole = int(exponent.value / degree) if exponent.is_whole and base.symbols else 0
        outside.append(base**whole)
        inside.append(base ** (exponent - whole * degree))
    radicand = mul(*inside, 1 if coefficient >= 0 else -1)
    radicand = shortest(radicand, expanded(radicand))
    unit = Fraction(1, degree)
    return mul(*outside, (ONE * abs(coefficient)) ** unit, _denested(radicand, unit))


def _denested(radicand: Expr, unit: Fraction) -> Expr:
    """sqrt(3 + 2 sqrt(2)) is 1 + sqrt(2), and so is the cube root of 7 + 5 sqrt(2)."""
    if radicand.head == SUM and len(radicand.args) == 2:
        a, b = sorted(radicand.args, key=lambda part: not part.is_number)
        if unit == Fraction(1, 3) and a.is_number and 0 < (b * b).value < 1e100 > abs(a.value):
            weight, surd = split_number(b)
            size = float((surd * surd).value) ** 0.5
            up, down = (cbrt(a.value + sign * weight * size) for sign in (1, -1))
            p, q = (Fraction(z).limit_denominator(1000) for z in (up + down, (up - down) / size))
            if expanded((root := p / 2 + q / 2 * surd) ** 3) is radicand:
                return root
        if unit == Fraction(1, 2) and a.is_number and a.value > 0 and (b * b).is_number:
            gap = (a * a - b * b) ** unit
            if gap.is_number:
                sign = 1 if split_number(b)[0] > 0 else -1
                return ((a + gap) / 2) ** unit + sign * ((a - gap) / 2) ** unit
    return radicand**unit
