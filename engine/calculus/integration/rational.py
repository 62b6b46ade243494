"""Rational functions: partial fractions, Hermite's reduction, real logarithms and arctangents."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import gcd

from scarab.engine.calculus.integration.expressions import (
    ONE,
    PI,
    ZERO,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_polynomial,
    is_rational,
    replaced,
    symbol,
)
from scarab.engine.calculus.integration.fields import Field, Ratio, any_root, plain
from scarab.engine.calculus.integration.functions import apply, log, slope
from scarab.engine.calculus.integration.search import Search, spread
from scarab.engine.calculus.integration.splitting import numerator_over, real_factors
from scarab.engine.calculus.integration.univariate import Poly, partial_fractions
from scarab.engine.calculus.integration.writing import written
from scarab.engine.terms import Name, call, number

_MOST_ROOTS = 12
_LARGEST_BINOMIAL = 60


def rational_function(f: Expr, x: Expr, search: Search) -> Expr | None:
    if not is_rational(f, x):
        return None
    if (shifted := _about_a_high_power(f, x, search)) is not None:
        return shifted
    if is_polynomial(f, x):
        return search.integrate(expanded(f), x) if expanded(f) is not f else None
    field = Field(x, f)
    value = field.reduced(field.ratio(f))
    try:
        return _integral(field, value, search)
    except ZeroDivisionError:  # factors that differ only as long as sqrt(2)^2 is not 2
        return _integral(field, field.rationalised(value), search)


def _about_a_high_power(f: Expr, x: Expr, search: Search) -> Expr | None:
    """x^2 (x + 1)^50 is best in powers of x + 1."""
    for factor in factors(f):
        base, exponent = as_power(factor)
        rate = slope(base, x)
        if rate and base is not x and abs(exponent.value) > 6 and is_polynomial(f / factor, x):
            u = search.fresh(base)
            rest = replaced(f / factor, {x: (u - replaced(base, {x: ZERO})) / rate})
            return search.substituted(spread(u**exponent / rate, expanded(rest)), u)
    return None


def _integral(field: Field, value: Ratio, search: Search) -> Expr | None:
    x = field.generators[0]
    whole, poles = partial_fractions(field, value)
    pieces = [c * x ** (k + 1) / (k + 1) for k, c in enumerate(whole.exprs())]
    for top, factor, count in poles:
        rate, base = factor.derivative(), factor.expr()
        for k in range(count - 1, 0, -1):
            above = (top * Fraction(-1, k)).over(rate, factor)
            pieces.append(field.expr(above.ratio()) * base**-k)
            top = (top + above * rate * k) // factor - above.derivative()
        if (logarithms := _logarithms(top, factor, search)) is None:
            return None
        pieces.append(logarithms)
    return add(*pieces)


def _logarithms(top: Poly, bottom: Poly, search: Search) -> Expr | None:
    """The integral of a proper fraction whose denominator is irreducible."""
    field, x = top.field, top.field.generators[0]
    if not top:
        return ZERO
    residue = top.over(bottom.derivative(), bottom)  # its value at each root is the residue there
    if residue.degree == 0:
        return residue.expr() * search.log(bottom.expr())
    if bottom.degree == 2:
        return over_quadratic(top.exprs(), bottom.exprs(), x, search)
    step = gcd(*[k + 1 for k, c in enumerate(top.coefficients) if c], *_degrees(bottom))
    if step > 1:
        u = search.fresh(x**step)
        above = Poly(field, top.coefficients[step - 1 :: step]).at(u)
        return search.substituted(above / Poly(field, bottom.coefficients[::step]).at(u) / step, u)
    if (found := _by_angles(residue, bottom, search)) is not None:
        return found
    if (found := _with_quadratic_residues(residue, bottom, search)) is not None:
        return found
    if (split := real_factors(bottom, search)) is not None:
        return add(*[_over_factor(residue, factor, x, search) for factor in split])
    return _over_all_roots(residue, bottom)


def _degrees(polynomial: Poly) -> list[int]:
    return [k for k, c in enumerate(polynomial.coefficients) if c]


def over_quadratic(top: list[Expr], bottom: list[Expr], x: Expr, search: Search) -> Expr:
    """Coefficients rise from the constant."""
    (q, p), (c, b, a) = [*top, ZERO, ZERO][:2], bottom
    logarithm = search.log(a * x**2 + b * x + c) * plain(p / (2 * a))
    weight, discriminant = plain(q - p * b / (2 * a)), plain(b * b - 4 * a * c)
    if weight is ZERO:
        return logarithm
    is_circular = search.looks_negative(discriminant)
    root = any_root(-discriminant if is_circular else discriminant)
    z = _linear(2 * a / root, b / root, x)
    if is_circular:
        return logarithm + plain(2 * weight / root) * apply("atan", z)
    if len(search.signs(z * z - 1)) == 1:
        return logarithm - plain(2 * weight / root) * search.atanh(z)
    low, high = (log(x + plain((b + sign * root) / (2 * a))) for sign in (-1, 1))
    return logarithm + spread(plain(weight / root), low - high)


def _linear(rate: Expr, offset: Expr, x: Expr) -> Expr:
    """As (2x + 1)/sqrt(3), or sqrt(2) x + 1."""
    apart = plain(rate) * x + plain(offset)
    field = Field(x, apart)
    together = field.expr(field.ratio(apart))
    return together if together.size < apart.size else apart


def _over_factor(residue: Poly, factor: list[Expr], x: Expr, search: Search) -> Expr:
    top = numerator_over(residue, factor)
    if len(factor) == 1:
        return top[0] * search.log(x + factor[0])
    return over_quadratic(top, [*factor, ONE], x, search)


def _by_angles(residue: Poly, bottom: Poly, search: Search) -> Expr | None:
    """For a divisor of x^n + c, whose roots lie at equal angles on a circle."""
    field, x = bottom.field, bottom.field.generators[0]
    rest, n = Poly.monomial(field, 1), 1
    while rest.degree > 0:
        if n > _LARGEST_BINOMIAL or (n > 4 * bottom.degree and len(field.generators) > 1):
            return None
        rest, n = Poly(field, [field.number(0), *rest.coefficients]) % bottom, n + 1
    is_negative = search.looks_negative(rest.expr())
    radius = any_root(-rest.expr() if is_negative else rest.expr(), n)
    pieces, count = [], 0
    for turns in (Fraction(k, n) for k in range(is_negative, n + 1, 2)):
        at_root = (search.samples[0].value(part) for part in _polar(bottom, radius, turns))
        if not all(value.contains(0) for value in at_root):
            continue
        real, imaginary = map(plain, _polar(residue, radius, turns))
        cosine, sine = (radius * apply(name, turns * PI) for name in ("cos", "sin"))
        count += 1 if sine is ZERO else 2
        if sine is ZERO:
            pieces.append(real * search.log(x - cosine))
        else:
            pieces.append(real * log(x**2 - 2 * cosine * x + radius**2))
            pieces.append(-2 * imaginary * apply("atan", _linear(1 / sine, -cosine / sine, x)))
    return add(*pieces) if count == bottom.degree else None


def _polar(polynomial: Poly, radius: Expr, turns: Fraction) -> Iterator[Expr]:
    for name in ("cos", "sin"):
        pairs = enumerate(polynomial.exprs())
        yield add(*[c * radius**k * apply(name, k * turns * PI) for k, c in pairs])


def _with_quadratic_residues(residue: Poly, bottom: Poly, search: Search) -> Expr | None:
    """Where the residues are m ± sqrt(d), the denominator is A^2 - d B^2."""
    field = bottom.field
    square = residue * residue % bottom
    mean = square[residue.degree] / residue.leading * Fraction(1, 2)
    root = residue - Poly(field, [mean])
    radicand = root * root % bottom
    if radicand.degree != 0 or bottom.degree % 2:
        return None
    old, a, old_b, b = bottom, root, Poly(field, []), Poly.monomial(field, 0)
    while a.degree > bottom.degree // 2:
        quotient, rest = divmod(old, a)
        old, a, old_b, b = a, rest, b, old_b - quotient * b
    d, logarithm = radicand.expr(), field.expr(mean) * search.log(bottom.expr())
    if not search.looks_negative(d):
        unit = any_root(d)
        scale = a.leading if a.degree >= b.degree else b.leading
        first, second = (a / scale).expr(), spread(unit, (b / scale).expr())
        return logarithm + spread(unit, search.log(first - second) - search.log(first + second))
    unit = any_root(-d)
    return logarithm + spread(2 * unit, _continuous_angle(b, a, -radicand.leading, unit))


def _continuous_angle(b: Poly, a: Poly, square: Ratio, unit: Expr) -> Expr:
    """atan(unit b/a) as a sum of arctangents of polynomials, by Rioboo's method."""
    if a.degree <= 0 or not b % a:
        return apply("atan", expanded(unit * (b // a).expr()))
    if b.degree <= 0:
        return -apply("atan", expanded((a // b).expr() / unit))
    # With b c - a d = 1, the angle of a + i unit b less that of c + i unit d has a plain cotangent.
    c = Poly.monomial(a.field, 0).over(b, a)
    d = b * c // a
    cotangent = expanded((a * c + b * d * square).expr() / unit)
    return _continuous_angle(d, c, square, unit) - apply("atan", cotangent)


def _over_all_roots(residue: Poly, bottom: Poly) -> Expr | None:
    x = bottom.field.generators[0]
    if bottom.degree > _MOST_ROOTS or not all(c.is_number for c in bottom.exprs()):
        return None
    t = Name("t")
    polynomial = written(bottom.at(symbol(t)))
    roots = [symbol(call("root_of", polynomial, t, number(k + 1))) for k in range(bottom.degree)]
    return add(*[residue.at(root) * log(x - root) for root in roots])


def linear_poles(f: Expr, x: Expr) -> list[tuple[Expr, Expr]] | None:
    """The residues and the places of a proper fraction's simple poles, real or not."""
    field = Field(x, f)
    whole, poles = partial_fractions(field, field.reduced(field.ratio(f)))
    if whole or any(count > 1 or factor.degree > 2 for _, factor, count in poles):
        return None
    found = []
    for top, factor, _ in poles:
        c, b, a = [*factor.exprs(), ZERO][:3]
        gap = any_root(b * b - 4 * a * c)
        roots = [-c / b] if a is ZERO else [(sign * gap - b) / (2 * a) for sign in (1, -1)]
        residue = top.over(factor.derivative(), factor)
        found += [(plain(residue.at(root)), plain(root)) for root in roots]
    return found
