"""Abel's integrals: R(x)/y for y^2 of degree 3 or more, that are sums of logarithms all the same.

Poles whose residues are rational multiples of one another belong to one log((A + B y)/(A - B y)).
Its numerator vanishes at each of them to an order in proportion to the residue, which determines
A and B if they exist. Some multiple of the orders may do where the least does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from scarab.engine.calculus.integration.expressions import (
    ONE,
    ZERO,
    Expr,
    add,
    replaced,
    sqrt,
)
from scarab.engine.calculus.integration.fields import Field, any_root, factored, plain
from scarab.engine.calculus.integration.functions import apply, derivative
from scarab.engine.calculus.integration.search import Search
from scarab.engine.calculus.integration.splitting import real_factors
from scarab.engine.calculus.integration.univariate import Poly, coefficients_in, partial_fractions

# A rational point of an elliptic curve has order at most 12 (Mazur), and twice that may be needed.
_ORDERS = (*range(1, 12), *range(12, 25, 2))
_HIGHEST_DEGREE = 40
_HIGHEST_WITH_CONSTANTS = 12


@dataclass(frozen=True)
class _Poles:
    """At the roots of `factor` the residue is `residue`/y, and its square is the constant."""

    factor: Expr
    residue: Expr
    square: Expr


def abelian_logarithms(
    weight: Expr, y: Expr, radicand: Expr, x: Expr, search: Search
) -> Expr | None:
    """The integral of weight/y, whose poles are simple and not at zeros of y."""
    degree = len(coefficients_in(radicand, x) or []) - 1
    field = Field(x, weight)
    value = field.ratio(weight)
    growth = int(value.top.degrees()[0] - value.bottom.degrees()[0]) + 1 - Fraction(degree, 2)
    if degree < 3 or growth > 0:
        return None
    if growth < 0:
        found = _with_finite_poles(weight, z := search.fresh(y), radicand, x, search)
        return found and replaced(found, {z: y})
    bottom = radicand * field.polynomial_expr(value.bottom)
    centre = next(k for k in range(99) if plain(replaced(bottom, {x: k * ONE})) is not ZERO)
    t = search.fresh(1 / (x - centre))
    z, half = search.fresh(y * search.meanings[t] ** (degree // 2)), degree // 2
    weight = factored(-replaced(weight, {x: centre + 1 / t}) * t ** (half - 2))
    radicand = factored(replaced(radicand, {x: centre + 1 / t}) * t**degree)
    found = _with_finite_poles(weight, z, radicand, t, search)
    return found and replaced(found, {t: search.meanings[t], z: search.meanings[z]})


def _with_finite_poles(
    weight: Expr, y: Expr, radicand: Expr, x: Expr, search: Search
) -> Expr | None:
    """Here y is a symbol."""
    families: dict[Expr, list[tuple[_Poles, Fraction]]] = {}
    for poles in _poles_of(weight, radicand, x, search):
        ratios = {square: plain(poles.square / square) for square in families}
        square = next((s for s, ratio in ratios.items() if sqrt(ratio).is_number), poles.square)
        families.setdefault(square, []).append((poles, sqrt(ratios.get(square, ONE)).value))
    pieces = []
    for square, family in families.items():
        if (piece := _logarithm(square, family, y, radicand, x, search)) is None:
            return None
        pieces.append(piece)
    # What is left has no poles, and is elliptic unless it is zero.
    found = add(*pieces)
    rate = derivative(found, x) * y + derivative(found, y) * derivative(radicand, x) / 2
    pairs = [(sample.value(rate), sample.value(weight)) for sample in search.samples[:4]]
    is_all = all(a.overlaps(b) for a, b in pairs if a.is_finite() and b.is_finite())
    return found if pieces and is_all else None


def _poles_of(weight: Expr, radicand: Expr, x: Expr, search: Search) -> Iterator[_Poles]:
    field = Field(x, weight, radicand, exact=True)
    for top, factor, _ in partial_fractions(field, field.ratio(weight))[1]:
        residue = top.over(factor.derivative(), factor)
        if found := _of_one_factor(factor.expr(), residue.expr(), radicand, x):
            yield from found
            continue
        split = real_factors(factor, search) if factor.degree > 2 else None
        for low in split or [[]]:
            part = add(*[c * x**k for k, c in enumerate([*low, ONE])])
            if not (low and (found := _of_one_factor(part, residue.expr(), radicand, x))):
                raise ArithmeticError
            yield from found


def _polynomial(field: Field, e: Expr) -> Poly:
    value = field.reduced(field.ratio(e))
    return Poly.of(field, value.top) / Poly.of(field, value.bottom).leading


def _of_one_factor(factor: Expr, residue: Expr, radicand: Expr, x: Expr) -> list[_Poles]:
    """Over a quadratic the two residues may be u + v and u - v, with constant u^2 and v^2."""
    field = Field(x, factor, residue, radicand, exact=True)
    q, r, p = (_polynomial(field, part) for part in (factor, residue, radicand))
    square = (r * r).over(p, q)
    if square.degree == 0:
        return [_Poles(factor, residue, square.expr())]
    if q.degree != 2:
        return []
    (c, b, _), (low, high) = (q / q.leading).exprs(), square.exprs()
    mean = plain(low - high * b / 2)
    norm = any_root(plain(low * low - low * high * b + high * high * c))
    if Field(*field.generators, norm).generators != field.generators:
        return []
    shift = (r * field.ratio(norm)).over(square, q)
    halves = ((r + shift, mean + norm), (r - shift, mean - norm))
    return [_Poles(factor, (part % q).expr() / 2, plain(own / 2)) for part, own in halves]


def _logarithm(
    square: Expr,
    family: list[tuple[_Poles, Fraction]],
    y: Expr,
    radicand: Expr,
    x: Expr,
    search: Search,
) -> Expr | None:
    """Each residue is its share times the root of the square. Let z be that root times y."""
    formulas = [part for poles, _ in family for part in (poles.factor, poles.residue)]
    field = Field(x, radicand, square, *formulas, exact=True)
    curve = _polynomial(field, square * radicand)
    unit = lcm(*[share.denominator for _, share in family])
    places = [
        (_polynomial(field, poles.factor), _polynomial(field, poles.residue / share), share * unit)
        for poles, share in family
    ]
    size = sum(factor.degree * count for factor, _, count in places)
    highest = _HIGHEST_DEGREE if len(field.generators) == 1 else _HIGHEST_WITH_CONSTANTS
    for order in (order for order in _ORDERS if order * size <= highest):
        modulus, z = Poly.monomial(field, 0), Poly(field, [])
        for factor, start, count in places:
            block = factor ** int(count * order)
            z += modulus * (_lifted(start, curve, factor, block) - z).over(modulus, block)
            modulus *= block
        a, b = _small_multiple(z, modulus)
        if (a * a - b * b * curve).degree == modulus.degree:
            return _angle(a.expr() / b.expr(), square, y, search) * Fraction(2, order * unit)
    return None


def _lifted(root: Poly, square: Poly, factor: Poly, modulus: Poly) -> Poly:
    """By Newton's method, from a square root modulo the factor to one modulo a power of it."""
    while factor.degree < modulus.degree:
        factor = factor * factor if 2 * factor.degree < modulus.degree else modulus
        root = (root + square.over(root, factor)) * Fraction(1, 2)
    return root % modulus


def _small_multiple(z: Poly, modulus: Poly) -> tuple[Poly, Poly]:
    """A and B of low degree with A + B z = 0, by Euclid's algorithm stopped halfway."""
    old, a, old_b, b = modulus, z, Poly(z.field, []), Poly.monomial(z.field, 0) * -1
    while 2 * a.degree > modulus.degree:
        quotient, rest = divmod(old, a)
        old, a, old_b, b = a, rest, b, old_b - quotient * b
    return a, b


def _angle(ratio: Expr, square: Expr, y: Expr, search: Search) -> Expr:
    """root atanh(root y/ratio), up to a constant, for a root of the square."""
    is_circular = search.looks_negative(square)
    root = any_root(-square if is_circular else square)
    z = factored(ratio / root) / y
    return root * (apply("atan", z) if is_circular else search.atanh(z))
