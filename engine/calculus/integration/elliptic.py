"""Legendre's elliptic integrals, for the square root of a cubic or a quartic."""

from __future__ import annotations

from scarab.engine.calculus.integration.expressions import (
    ZERO,
    Expr,
    add,
    as_power,
    factors,
    replaced,
    sqrt,
)
from scarab.engine.calculus.integration.fields import any_root, factored, plain
from scarab.engine.calculus.integration.functions import apply
from scarab.engine.calculus.integration.search import Search, spread
from scarab.engine.calculus.integration.univariate import coefficients_in


def legendre_form(weight: Expr, y: Expr, radicand: Expr, x: Expr, search: Search) -> Expr | None:
    """The integral of weight/y, after Hermite's reduction."""
    coefficients = coefficients_in(radicand, x) or []
    if len(coefficients) == 5 and coefficients[1] is ZERO and coefficients[3] is ZERO:
        if factored(weight - replaced(weight, {x: -x})) is not ZERO:
            return None
        t = search.fresh(x**2)
        even = factored(replaced(factored(weight), {x: sqrt(t)}))
        return _of_square(even, t, x, y, coefficients[::2], search)
    lines = [coefficients_in(as_power(part)[0], x) or [] for part in factors(factored(radicand))]
    roots = [plain(-line[0] / line[1]) for line in lines if len(line) == 2]
    if len(coefficients) != 4 or not roots:
        return None
    root = min(roots, key=lambda place: float(search.samples[0].value(place).real))
    t, u = search.fresh(x - root), sqrt(x - root)
    weight, rest = (factored(replaced(e, {x: t + root})) for e in (weight, radicand / (x - root)))
    return _of_square(2 * weight, t, u, y / u, coefficients_in(rest, t) or [], search)


def _of_square(
    weight: Expr, t: Expr, u: Expr, y: Expr, quadratic: list[Expr], search: Search
) -> Expr | None:
    """The integral of weight(t)/y by u, for t = u^2 and y^2 = c (1 - p t)(1 - q t)."""
    c, b, a = quadratic
    gap = any_root(plain(b * b - 4 * a * c))
    rates = [plain((sign * gap - b) / (2 * c)) for sign in (1, -1)]
    p, q = sorted(rates, key=lambda rate: _preference(rate, search))
    angle, m = apply("asin", any_root(p) * u), plain(q / p)
    line = coefficients_in(weight, t)
    if line is None or len(line) > 2:
        return None  # the third kind, whose values take too long to check
    constant, rate = [*line, ZERO, ZERO][:2]
    pieces = [
        plain(constant + rate / q) * apply("elliptic_f", angle, m),
        plain(-rate / q) * apply("elliptic_e", angle, m),
    ]
    roots = sqrt(1 - p * u**2) * sqrt(1 - q * u**2)
    step = search.simplest(roots * any_root(c) / y)
    return spread(step / any_root(c) / any_root(p), add(*pieces))


def _preference(rate: Expr, search: Search) -> tuple[bool, float]:
    """A number before a parameter, as in (1 - x^2)(1 - k^2 x^2); then the larger."""
    return bool(rate.symbols), -float(search.samples[0].value(rate).real)
