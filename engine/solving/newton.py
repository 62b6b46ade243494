"""Roots by Newton's method, in as many digits as are wanted, and a search for the real ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, log2, sinh
from typing import Any

from flint import acb, acb_mat, arb, ctx

from scarab.engine.algebra.decimals import DECIMAL_ZERO, complex_decimal, rounded
from scarab.engine.branches.conditions import domain_conditions
from scarab.engine.checking.balls import as_ball
from scarab.engine.checking.program import program_for
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.terms import Name, Term, heads, subtract

Vector = list[Any]
Function = Callable[[Vector], Vector | None]
_MOST_STEPS = 300
_GRID = [sinh(k / 40 + 0.0037) / 2 for k in range(-240, 241)]  # dense near 0, and out to ±100


def bits_for(digits: int) -> int:
    return 4 * ceil(digits * log2(10)) + 100  # a triple root spoils two thirds of them


def function_of(terms: Sequence[Term], names: Sequence[Name]) -> Function:
    """Its value is None where a term has none."""
    programs = [program_for(term) for term in terms]

    def values(point: Vector) -> Vector | None:
        at = dict(zip(names, point, strict=True))
        try:
            found = [as_ball(p.value(at), t) for p, t in zip(programs, terms, strict=True)]
        except LimitError:
            raise
        except ScarabError:
            return None
        return found if all(value.is_finite() for value in found) else None

    return values


def _size(vector: Vector) -> Any:
    return sum((abs(entry.mid()) for entry in vector), arb(0)).mid()


def _scale(vector: Vector) -> Any:
    return arb(1) if _size(vector).is_zero() else _size(vector)


def _step(function: Function, point: Vector, values: Vector) -> Vector | None:
    columns = []
    for n, entry in enumerate(point):
        h = (_scale([entry]) * arb(2) ** (-ctx.prec // 2)).mid()
        moved = function([*point[:n], (entry + h).mid(), *point[n + 1 :]])
        if moved is None:
            return None
        columns.append([((a - b) / h).mid() for a, b in zip(moved, values, strict=True)])
    try:
        step = acb_mat(columns).transpose().solve(acb_mat([[v.mid()] for v in values]))
    except ZeroDivisionError:
        return None
    return [entry.mid() for entry in step.entries()]


def newton(
    function: Function, start: Vector, digits: int, steps: int = _MOST_STEPS
) -> Vector | None:
    """A root to the digits asked for, or None. Call it under `ctx.workprec(bits_for(digits))`."""
    point, tolerance = [acb(entry).mid() for entry in start], arb(10) ** -(digits + 8)
    values, scale = function(point), _scale(point)
    for _ in range(steps):
        if values is None or _size(values).is_zero():
            return None if values is None else point
        if (step := _step(function, point, values)) is None:
            return None
        pairs = list(zip(point, step, strict=True))
        if all(
            abs(d) <= tolerance * max(abs(x).mid(), (tolerance * scale).mid()) for x, d in pairs
        ):
            root = _snapped(function, point, tolerance * scale)
            return root if is_root(function, root, digits) else None
        # Longer steps speed up a multiple root, and shorter ones keep a wild step in hand.
        best = None
        for factor in (1, 2, 3, *[2.0**-k for k in range(1, 30)]):
            if factor < 1 and best is not None:
                break
            trial = [(x - d * factor).mid() for x, d in pairs]
            found = function(trial)
            is_near = factor <= 1 or _size(step) < _size(point) / 1000 + scale / 10**6
            if is_near and found is not None and _size(found) < _size(best[1] if best else values):
                best = trial, found
        if best is None:
            root = _snapped(function, point, tolerance * scale)
            return root if is_root(function, root, digits) else None
        point, values = best
    return None


def _snapped(function: Function, point: Vector, noise: Any) -> Vector:
    """Without parts that are rounding noise, if it is no worse a root without them."""
    clean = [acb(*[0 if abs(p) < noise else p for p in (x.real, x.imag)]) for x in point]
    before, after = function(point), function(clean)
    is_as_good = before and after and (_size(after) <= 4 * _size(before) or _size(after) < noise**2)
    if after and _size(clean).is_zero():
        is_as_good = is_as_good and _vanish(after)
    return clean if is_as_good else point


def _vanish(values: Vector) -> bool:
    return all(value.contains(0) for value in values)


def is_root(function: Function, point: Vector, digits: int) -> bool:
    """Whether a change in the last digit of any entry makes the residual far larger.

    That tells a root from a pole, from a jump, and from a place where all values are small.
    """
    if (values := function(point)) is None:
        return False
    if _size(point).is_zero() and not _vanish(values):
        return False  # 0 has no last digit: it is a root exactly, or not at all
    for n, entry in enumerate(point):
        change = _scale([entry]) * arb(10) ** -digits
        for sign in (1, -1):
            moved = function([*point[:n], (entry + sign * change).mid(), *point[n + 1 :]])
            if moved is not None and not _size(values) * 100 < _size(moved):
                return False
    return True


def is_hole(term: Term, names: Sequence[Name], point: Vector, digits: int) -> bool:
    """Whether the term only tends to zero there, as tan x cos x − 1 does at π/2."""
    gaps = [subtract(*c.args) for c in domain_conditions(term) if c.head == heads.UNEQUAL]
    return any(_is_root_by(gap, names, point, digits) for gap in gaps)


def _is_root_by(gap: Term, names: Sequence[Name], point: Vector, digits: int) -> bool:
    function = function_of([gap], names)
    moved = [(x + _scale([x]) * arb(10) ** -digits / (n + 1)).mid() for n, x in enumerate(point)]
    here, near = function(point), function(moved)
    return bool(here and near and _size(here) * 100 < _size(near))


def decimal_of(value: Any, digits: int) -> Term:
    parts = []
    for part in (value.real, value.imag):
        mantissa, exponent = part.mid().man_exp()
        exact = Fraction(int(mantissa)) * Fraction(2) ** int(exponent)
        parts.append(rounded(exact, digits)[0] if exact else DECIMAL_ZERO)
    return complex_decimal(*parts)


def real_roots(term: Term, unknown: Name, digits: int, most: int = 40) -> list[Any]:
    """Those that show on a grid as a dip in the size of the term, the nearest to 0 first."""
    function = function_of([term], [unknown])
    with ctx.workprec(64):
        heights = [function([acb(place)]) for place in _GRID]
        sizes = [None if height is None else _size(height) for height in heights]
    near = [height for place, height in zip(_GRID, heights, strict=True) if abs(place) < 4]
    if any(a and b and a[0].contains(0) and b[0].contains(0) for a, b in pairwise(near)):
        return []  # it may be zero on a whole interval, and then points would mislead
    starts = [
        place
        for place, before, here, after in zip(_GRID[1:], sizes, sizes[1:], sizes[2:], strict=False)
        if here is not None and all(other is None or here < other for other in (before, after))
    ]
    starts += [
        (a + b) / 2
        for (a, left), (b, right) in pairwise(zip(_GRID, heights, strict=True))
        if left and right and left[0].real * right[0].real < 0 and not {a, b}.intersection(starts)
    ]
    roots: list[Any] = []
    with ctx.workprec(bits_for(digits)):
        for start in [0.0, *sorted(starts, key=abs)[:most]]:
            found = newton(function, [start], digits, steps=40)
            if (
                found is not None
                and found[0].imag.is_zero()
                and abs(found[0]) < 101
                and not is_hole(term, [unknown], found, digits)
            ):
                root = found[0]
                if all(abs(root - other) > abs(root) * arb(10) ** -digits for other in roots):
                    roots.append(root)
    return roots
