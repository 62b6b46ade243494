"""Factors of degree 1 and 2, by radicals, of a polynomial that is irreducible as it stands."""

from __future__ import annotations

from fractions import Fraction

from scarab.engine.calculus.integration.expressions import ZERO, Expr
from scarab.engine.calculus.integration.fields import any_root, plain
from scarab.engine.calculus.integration.search import Search
from scarab.engine.calculus.integration.univariate import Poly

Factor = list[Expr]  # of a monic polynomial: the coefficients below the leading one


def real_factors(polynomial: Poly, search: Search) -> list[Factor] | None:
    """None where the radicals would be unreadable."""
    field, degree = polynomial.field, polynomial.degree
    monic = polynomial / polynomial.leading
    shift = monic[degree - 1] * Fraction(1, degree)
    moved, centred = Poly(field, [-shift, field.one]), Poly(field, [])
    for coefficient in reversed(monic.coefficients):
        centred = centred * moved + Poly(field, [coefficient])
    if degree == 4:
        found = _of_quartic(centred, search)
    elif degree % 3 == 0 and degree <= 6:
        found = _of_cubes(centred.exprs(), search)
    else:
        return None
    return found and [_moved(factor, field.expr(shift)) for factor in found]


def _moved(factor: Factor, shift: Expr) -> Factor:
    if len(factor) == 1:
        return [plain(factor[0] + shift)]
    c, b = factor
    return [plain(c + b * shift + shift**2), plain(b + 2 * shift)]


def _of_cubes(coefficients: list[Expr], search: Search) -> list[Factor] | None:
    """x^3 + c, and x^6 + b x^3 + c with real cubes."""
    if any(c is not ZERO for k, c in enumerate(coefficients) if k % 3):
        return None
    constants = coefficients[:1]
    if len(coefficients) == 7:
        c, b = coefficients[0], coefficients[3]
        if search.looks_negative(b * b - 4 * c):
            return None
        constants = [(b + sign * any_root(b * b - 4 * c)) / 2 for sign in (1, -1)]
    roots = [-any_root(-c, 3) if search.looks_negative(c) else any_root(c, 3) for c in constants]
    return [factor for root in roots for factor in ([root], [root**2, -root])]


def _of_quartic(quartic: Poly, search: Search) -> list[Factor] | None:
    """(x^2 + s x + t)(x^2 - s x + u), where s^2 is a root of the resolvent cubic."""
    field = quartic.field
    r, q, p = quartic.exprs()[:3]
    if q is ZERO:
        if not search.looks_negative(p * p - 4 * r):
            return [[plain((p + sign * any_root(p * p - 4 * r)) / 2), ZERO] for sign in (1, -1)]
        s = any_root(2 * any_root(r) - p)
        return [[any_root(r), s], [any_root(r), -s]]
    low, middle, high = quartic[0], quartic[1], quartic[2]
    resolvent = Poly(field, [-middle * middle, high * high - low * 4, high * 2, field.one])
    squares: list[Expr] = []
    for factor, _ in resolvent.ratio().top.factor()[1]:
        match Poly.of(field, factor).exprs():
            case [c, b]:
                squares.insert(0, -c / b)
            case [c, b, a] if not search.looks_negative(b * b - 4 * a * c):
                squares += [(sign * any_root(b * b - 4 * a * c) - b) / (2 * a) for sign in (1, -1)]
    for square in squares:
        if not search.looks_negative(square):
            s = any_root(plain(square))
            return [[plain((p + square - q / root) / 2), root] for root in (s, -s)]
    return None


def numerator_over(residue: Poly, factor: list[Expr]) -> list[Expr]:
    """The numerator over a monic factor of degree 1 or 2, from the residues at its roots."""
    if len(factor) == 1:
        return [plain(residue.at(-factor[0]))]
    c, b = factor
    low, high = ZERO, ZERO
    for coefficient in reversed(residue.exprs()):
        low, high = plain(coefficient - high * c), plain(low - high * b)
    return [low * b - 2 * high * c, 2 * low - high * b]
