"""The logarithmic part of the integral of R(x)/y, where y^2 = a x^2 + b x + c."""

from __future__ import annotations

from scarab.engine.calculus.integration.expressions import (
    HALF,
    ONE,
    ZERO,
    Expr,
    add,
    as_power,
    expanded,
    split_number,
)
from scarab.engine.calculus.integration.fields import (
    Field,
    Ratio,
    any_root,
    factored,
    plain,
    shortest,
)
from scarab.engine.calculus.integration.functions import apply
from scarab.engine.calculus.integration.search import Search, spread
from scarab.engine.calculus.integration.splitting import numerator_over, real_factors
from scarab.engine.calculus.integration.univariate import partial_fractions


def over_root_of_quadratic(
    field: Field, value: Ratio, quadratic: list[Expr], y: Expr, search: Search
) -> Expr | None:
    """The value has simple poles only, and is bounded at infinity."""
    root = _Root(field.generators[0], y, quadratic, search)
    whole, poles = partial_fractions(field, value)
    pieces = [spread(whole.expr(), root.reciprocal())]
    for top, factor, _ in poles:
        if factor.degree <= 2:
            monic = (factor / factor.leading).exprs()[:-1]
            pieces.append(root.over_factor((top / factor.leading).exprs(), monic))
        elif (split := real_factors(factor, search)) is not None:
            residue = top.over(factor.derivative(), factor)
            pieces += [root.over_factor(numerator_over(residue, part), part) for part in split]
        else:
            return None
    return add(*pieces)


class _Root:
    def __init__(self, x: Expr, y: Expr, quadratic: list[Expr], search: Search) -> None:
        self.x, self.y, self.search = x, y, search
        self.c, self.b, self.a = quadratic

    def reciprocal(self) -> Expr:
        """The integral of 1/y. Arcsines are for the principal root alone."""
        a, b, search = self.a, self.b, self.search
        discriminant, rate = plain(b * b - 4 * a * self.c), 2 * a * self.x + b
        is_principal = as_power(self.y)[1] is HALF
        if is_principal and search.is_positive(-a) and search.is_positive(discriminant):
            return -apply("asin", _short(rate / any_root(discriminant))) / any_root(-a)
        if is_principal and search.is_positive(a) and search.is_positive(-discriminant):
            return apply("asinh", _short(rate / any_root(-discriminant))) / any_root(a)
        if search.looks_negative(a):
            return 2 * self._angle(rate, 1 / (4 * a)) / (4 * a)
        inner = _short(rate / (2 * any_root(a))) + self.y
        scale = split_number(factored(inner))[0].denominator
        return search.log(spread(ONE * scale, inner)) / any_root(a)

    def _angle(self, top: Expr, weight: Expr) -> Expr:
        """The integral of dw/(1 - weight w^2), at w = top/y."""
        is_circular = self.search.looks_negative(weight)
        unit = any_root(plain(-weight if is_circular else weight))
        z = _short(unit * top) / self.y
        return (apply("atan", z) if is_circular else self.search.atanh(z)) * plain(1 / unit)

    def over_factor(self, top: list[Expr], factor: list[Expr]) -> Expr:
        """The integral of top/(factor y), for a monic factor of degree 1 or 2."""
        low, high = [*top, ZERO, ZERO][:2]
        if len(factor) == 1:
            return plain(low) * self._over_linear(-factor[0])
        q, p = factor
        if (found := self._over_quadratic(low, high, q, p)) is not None:
            return found
        gap = any_root(p * p - 4 * q)
        poles = [(plain((sign * gap - p) / 2), sign * gap) for sign in (1, -1)]
        return add(*[plain((low + high * r) / rate) * self._over_linear(r) for r, rate in poles])

    def _over_linear(self, pole: Expr) -> Expr:
        a, b, c = self.a, self.b, self.c
        height = plain(a * pole**2 + b * pole + c)
        if height is ZERO:
            return -2 * self.y / (plain(2 * a * pole + b) * (self.x - pole))
        tangent = plain(2 * a * pole + b) * self.x + plain(b * pole + 2 * c)
        return -self._angle(tangent, 1 / (4 * height)) / (2 * height)

    def _over_quadratic(self, low: Expr, high: Expr, q: Expr, p: Expr) -> Expr | None:
        """For two values of k, y^2 - k (x^2 + p x + q) is m L^2 with L linear.

        Then w = L/y has dw/(1 - m w^2) = M dx/(k (x^2 + p x + q) y), for a linear M.
        """
        a, b, c = self.a, self.b, self.c
        leading, middle = p * p - 4 * q, 4 * (a * q + c) - 2 * b * p
        discriminant = plain(middle**2 - 4 * leading * (b * b - 4 * a * c))
        gap = any_root(discriminant)
        if discriminant is ZERO or self.search.looks_negative(discriminant):
            return None
        if not self.search.looks_negative(leading) and plain(b - a * p) is not ZERO:
            return None
        angles, rates = [], []
        for k in (plain((sign * gap - middle) / (2 * leading)) for sign in (1, -1)):
            m = plain(a - k)
            offset, rate = (ONE, ZERO) if m is ZERO else (plain((b - k * p) / (2 * m)), ONE)
            angles.append(self._angle(rate * self.x + offset, plain(c - k * q) if m is ZERO else m))
            rates.append(((rate * c - offset * b / 2) / k, (rate * b / 2 - offset * a) / k))
        (r, s), (t, u) = rates
        weights = (low * u - high * t, high * r - low * s)
        pairs = zip(weights, angles, strict=True)
        return add(*[plain(weight / (r * u - s * t)) * angle for weight, angle in pairs])


def _short(e: Expr) -> Expr:
    return shortest(expanded(e), factored(e))
