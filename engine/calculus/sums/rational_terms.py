"""Candidates for sums whose terms are rational in the index, apart from a periodic part."""

from math import lcm
from typing import Any

import sympy as sp

_LONGEST_PERIOD = 12
_MOST_LEFT_OUT = 50


def _poles(body: Any, k: Any) -> dict[Any, int] | None:
    bottom = sp.denom(sp.cancel(body))
    poles: dict[Any, int] = sp.roots(bottom, k, cubics=False, quartics=False)
    return poles if poles and sum(poles.values()) == sp.degree(bottom, k) else None


def _principal_part(body: Any, k: Any, poles: dict[Any, int], pole: Any) -> list[Any]:
    """The coefficients of 1/(k − pole), of its square, and so on."""
    top, bottom = sp.fraction(sp.cancel(body))
    rest = top / sp.LC(bottom, k) / sp.Mul(*[(k - p) ** n for p, n in poles.items() if p != pole])
    values = [rest.diff(k, n).subs(k, pole) / sp.factorial(n) for n in range(poles[pole])]
    return [sp.expand(sp.radsimp(sp.expand(value))) for value in reversed(values)]


def by_symmetry(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Terms that are alike on both sides of a centre give half of a sum of residues."""
    if last != sp.oo or not first.is_Integer:
        return None
    even, odd = (
        body.replace(lambda p: p.is_Pow and p.base == -1, lambda p, n=n: p.subs(k, n))
        for n in (0, 1)
    )
    alternates = sp.cancel(even + odd) == 0
    if not even.is_rational_function(k) or not (poles := _poles(even, k)):
        return None
    centre = sp.expand(2 * sum(pole * n for pole, n in poles.items()) / sum(poles.values()))
    if not centre.is_Integer or any(pole.is_integer for pole in poles):
        return None
    mirrored = even.subs(k, centre - k) * (-1) ** (centre * int(alternates))
    if sp.cancel(mirrored - even) != 0 or abs(first - centre // 2) > _MOST_LEFT_OUT:
        return None
    z = sp.Dummy()
    kernel = sp.pi / sp.sin(sp.pi * z) if alternates else sp.pi * sp.cot(sp.pi * z)
    total: Any = -sum(
        weight * kernel.diff(z, n).subs(z, sp.expand(pole)) / sp.factorial(n)
        for pole in poles
        for n, weight in enumerate(_principal_part(even, k, poles, pole))
    )
    total = total.replace(
        lambda p: isinstance(p, sp.sin | sp.cot | sp.cos), lambda p: p.func(sp.expand(p.args[0]))
    )
    start = centre // 2 + 1
    half = (total - (body.subs(k, centre / 2) if centre % 2 == 0 else 0)) / 2
    more, fewer = (
        sum(body.subs(k, n) for n in range(*r)) for r in ((first, start), (start, first))
    )
    return half + more - fewer


def by_poles(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Each partial fraction gives a digamma, or a value of zeta."""
    if last != sp.oo or not body.is_rational_function(k) or not (poles := _poles(body, k)):
        return None
    return sum(
        weight * (sp.zeta(n, first - pole) if n > 1 else -sp.expand_func(sp.digamma(first - pole)))
        for pole in poles
        for n, weight in enumerate(_principal_part(body, k, poles, pole), 1)
    )


def _period(body: Any, k: Any) -> int | None:
    lengths = [sp.denom(part.args[0].diff(k)) for part in body.atoms(sp.floor, sp.ceiling)]
    lengths += [part.args[1] for part in body.atoms(sp.Mod)]
    lengths += [sp.denom(w.args[0].diff(k) / (2 * sp.pi)) for w in body.atoms(sp.sin, sp.cos)]
    signs = [part.exp for part in body.atoms(sp.Pow) if part.base == -1 and part.has(k)]
    lengths += [sp.Integer(4 if exponent.diff(k).has(k) else 2) for exponent in signs]
    if not lengths or not all(length.is_Integer and length > 0 for length in lengths):
        return None
    period = lcm(*map(int, lengths))
    return period if 1 < period <= _LONGEST_PERIOD else None


def by_residue_classes(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Within one class, a sign, a floor or a wave of that period is a plain formula."""
    if not first.is_Integer or (period := _period(body, k)) is None:
        return None

    def opened(part: Any) -> Any:
        if part.is_Pow:
            return part.subs(k, 0)
        return part.func(*map(sp.expand, part.args))

    def is_periodic(part: Any) -> bool:
        is_sign = part.is_Pow and part.base == -1
        return is_sign or isinstance(part, sp.floor | sp.ceiling | sp.Mod | sp.sin | sp.cos)

    starts = range(first, first + period)
    classes = [body.subs(k, period * k + n).replace(is_periodic, opened) for n in starts]
    if last == sp.oo:
        return by_poles(sp.together(sum(classes)), k, sp.S.Zero, last)
    if not all(part.is_polynomial(k) for part in classes):
        return None
    end = sp.Dummy(integer=True)
    return sum(
        sp.factor(sp.summation(part, (k, 0, end - 1))).subs(
            end, sp.floor((last - n + period) / period, evaluate=False)
        )
        for n, part in zip(starts, classes, strict=True)
    )
