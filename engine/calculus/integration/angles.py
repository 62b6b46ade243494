"""Identities of the circular functions, of `kind` "", and the hyperbolic ones, of kind "h"."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm

from scarab.engine.calculus.integration.expressions import (
    ONE,
    SUM,
    ZERO,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_arithmetic,
    parts_of,
    rebuilt,
    replaced,
    summands,
    transformed,
)
from scarab.engine.calculus.integration.fields import factored, shortest
from scarab.engine.calculus.integration.functions import apply, exp
from scarab.engine.calculus.integration.search import calls

CIRCULAR, HYPERBOLIC = frozenset({"sin", "cos"}), frozenset({"sinh", "cosh"})
WAVES = CIRCULAR | HYPERBOLIC
_LARGEST_MULTIPLE = 24


def curvature(kind: str) -> int:
    """The k of cos^2 + k sin^2 = 1."""
    return -1 if kind else 1


def sine_and_cosine(angle: Expr, kind: str) -> tuple[Expr, Expr]:
    return apply(f"sin{kind}", angle), apply(f"cos{kind}", angle)


def common_unit(formulas: list[Expr]) -> Expr | None:
    """The largest formula of which each is a whole multiple."""
    ratios = [factored(each / formulas[0]) for each in formulas]
    if not all(ratio.is_number for ratio in ratios):
        return None
    values = [ratio.value for ratio in ratios]
    top, bottom = gcd(*[v.numerator for v in values]), lcm(*[v.denominator for v in values])
    return formulas[0] * Fraction(top, bottom)


def with_one_angle(f: Expr, x: Expr, kind: str) -> tuple[Expr, Expr] | None:
    """The formula in the sine and cosine of one angle, and that angle."""
    waves = calls(f, x, HYPERBOLIC if kind else CIRCULAR)
    angles = list(dict.fromkeys(wave.args[0] for wave in waves))
    if len(angles) <= 1:
        return (f, angles[0]) if angles else None
    varying = [add(*[p for p in summands(expanded(angle)) if p.has(x)]) for angle in angles]
    unit = common_unit(angles) or common_unit(varying)
    if unit is None:
        return None
    values: dict[Expr, Expr] = {}
    for angle in angles:
        rate = factored(varying[angles.index(angle)] / (unit - _constant_part(unit, x)))
        if not rate.is_whole or abs(rate.value) > _LARGEST_MULTIPLE:
            return None
        multiple = _multiple(unit, int(rate.value), kind)
        turned = _sum(multiple, sine_and_cosine(expanded(angle - rate * unit), kind), kind)
        values.update(zip(sine_and_cosine(angle, kind), turned, strict=True))
    return replaced(f, values), unit


def _constant_part(e: Expr, x: Expr) -> Expr:
    return add(*[part for part in summands(expanded(e)) if not part.has(x)])


def _sum(first: tuple[Expr, Expr], second: tuple[Expr, Expr], kind: str) -> tuple[Expr, Expr]:
    (s, c), (t, d) = first, second
    return expanded(s * d + c * t), expanded(c * d - curvature(kind) * s * t)


def _multiple(angle: Expr, count: int, kind: str) -> tuple[Expr, Expr]:
    result = ZERO, ONE
    for _ in range(abs(count)):
        result = _sum(result, sine_and_cosine(angle if count > 0 else -angle, kind), kind)
    return result


def linearised(product: Expr, kind: str) -> Expr:
    """A product of whole powers of sines and cosines, as a sum of single ones."""
    result = ONE
    for base, count in map(as_power, factors(product)):
        for _ in range(int(count.value) if base is not ONE else 0):
            result = add(*[_times(part, base, kind) for part in summands(result)])
    return result


def _times(part: Expr, wave: Expr, kind: str) -> Expr:
    other = next((f for f in factors(part) if f.head in WAVES and f.symbols), None)
    if other is None:
        return part * wave
    a, b = other.args[0], wave.args[0]
    (s, c), (t, d) = (sine_and_cosine(expanded(angle), kind) for angle in (a + b, a - b))
    is_sine = other.head.startswith("sin"), wave.head.startswith("sin")
    if is_sine[0] == is_sine[1]:
        doubled = curvature(kind) * (d - c) if is_sine[0] else d + c
    else:
        doubled = s + t if is_sine[0] else s - t
    return expanded(part / other * doubled / 2)


def as_exponentials(f: Expr, x: Expr) -> Expr:
    """Without hyperbolic functions."""

    def change(part: Expr) -> Expr | None:
        if part.head not in HYPERBOLIC or not part.has(x):
            return None
        z = as_exponentials(part.args[0], x)
        return (exp(z) + (1 if part.head == "cosh" else -1) * exp(-z)) / 2

    return transformed(f, change)


def squares_replaced(e: Expr, base: Expr, square: Expr) -> Expr:
    def change(part: Expr) -> Expr | None:
        inner, count = as_power(part)
        if inner is base and count.is_whole and count.value >= 2:
            return square ** (count.value // 2) * base ** (count.value % 2)
        return None if is_arithmetic(part) else part

    return transformed(e, change)


def pythagorean_forms(e: Expr) -> list[Expr]:
    """In factors: as it is, with few cosines, and with few sines."""
    forms = [factored(e)]
    waves = [part for part in parts_of(e) if part.head in WAVES and part.symbols]
    for kind, angle in list(dict.fromkeys((w.head[3:], w.args[0]) for w in waves))[:2]:
        sine, cosine = sine_and_cosine(angle, kind)
        k, wide = curvature(kind), _over_expanded(shortest(*forms))
        for base, square in ((cosine, 1 - k * sine**2), (sine, k * (1 - cosine**2))):
            forms.append(factored(squares_replaced(wide, base, square)))
    return [_paired(form) for form in forms]


def _over_expanded(e: Expr) -> Expr:
    top = bottom = ONE
    for factor in factors(e):
        count = as_power(factor)[1]
        if count.is_whole and count.value < 0:
            bottom /= factor
        else:
            top *= factor
    return expanded(top) / expanded(bottom)


def _paired(e: Expr) -> Expr:
    """(sin + 1)(sin - 1) is -cos^2."""
    powers = dict(map(as_power, factors(e)))
    for base, count in powers.items():
        wave = base - 1
        other = powers.get(wave - 1)
        if wave.head in ("sin", "cos", "cosh") and other and count.is_whole and other.is_whole:
            shared = min(count.value, other.value, key=abs) * (count.value * other.value > 0)
            partner = apply({"sin": "cos", "cos": "sin", "cosh": "sinh"}[wave.head], *wave.args)
            e *= (-curvature(wave.head[3:]) * partner**2 / (base * (wave - 1))) ** shared
    return e


def simplified(e: Expr, x: Expr) -> Expr:
    """Each sum within a function, a root or a product, in its shortest Pythagorean form."""

    def change(part: Expr) -> Expr | None:
        if not part.args or not calls(part, x, WAVES):
            return part
        inner = rebuilt(part.head, [transformed(operand, change) for operand in part.args])
        return shortest(inner, *pythagorean_forms(inner)) if part.head == SUM else inner

    return transformed(e, change)
