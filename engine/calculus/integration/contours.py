"""Integrals over whole periods, as integrals round the unit circle: by residues."""

from __future__ import annotations

from scarab.engine.calculus.integration.angles import CIRCULAR
from scarab.engine.calculus.integration.expressions import (
    IMAGINARY,
    ONE,
    PI,
    ZERO,
    Expr,
    as_power,
    expanded,
    is_rational,
    replaced,
    split_number,
    transformed,
)
from scarab.engine.calculus.integration.fields import Field, plain
from scarab.engine.calculus.integration.functions import apply, exp, named
from scarab.engine.calculus.integration.search import Sample
from scarab.engine.calculus.integration.substitutions import expressed
from scarab.engine.calculus.integration.univariate import partial_fractions
from scarab.engine.calculus.integration.writing import written
from scarab.engine.terms import Term, call, heads

_Z = named("?z")


def by_residues(
    f: Expr, x: Expr, low: Expr | None, high: Expr | None, sample: Sample
) -> tuple[Expr, list[Term]] | None:
    """For a rational function of e^(i x). The conditions keep each pole on its side."""
    if low is None or high is None:
        return None
    turns = (high - low) / (2 * PI)
    is_half = turns is ONE / 2 and low is ZERO and replaced(f, {x: -x}) is f
    g = (
        expressed(_without_waves(f, x), exp(IMAGINARY * x), x, _Z)
        if turns.is_whole or is_half
        else None
    )
    if g is None or not is_rational(g, _Z):
        return None
    field = Field(_Z, g)
    poles = partial_fractions(field, field.reduced(field.ratio(g / _Z)))[1]
    if not any(factor.degree == 1 and factor.exprs()[0] is not ZERO for _, factor, _ in poles):
        return None
    total, needs = ZERO, []
    for top, factor, order in poles:
        if factor.degree != 1:
            return None
        pole = plain(-factor.exprs()[0] / factor.exprs()[1])
        size = abs(sample.value(pole))
        if not (size < 1 or size > 1):
            return None
        if size < 1:
            total += field.expr(top[order - 1] / factor.leading**order)
        if pole.symbols:
            needs.append(_on_its_side(pole, bool(size < 1)))
    return 2 * PI * turns * plain(total), needs


def _without_waves(f: Expr, x: Expr) -> Expr:
    def change(part: Expr) -> Expr | None:
        if part.head not in CIRCULAR or not part.has(x):
            return None
        ahead, back = (exp(expanded(sign * IMAGINARY * part.args[0])) for sign in (1, -1))
        return (ahead + back) / 2 if part.head == "cos" else (ahead - back) / (2 * IMAGINARY)

    return transformed(f, change)


def _on_its_side(pole: Expr, is_inside: bool) -> Term:
    """As |a| < 2, for a pole at a/2 that is inside or at 2/a that is outside."""
    scale, rest = split_number(pole)
    radius = ONE / abs(scale)
    if as_power(rest)[1] is -ONE:
        rest, radius, is_inside = 1 / rest, 1 / radius, not is_inside
    size = written(apply("abs", rest))
    return call(heads.LESS if is_inside else heads.GREATER, size, written(radius))
