"""Exact values worth trying for one name: on each cut, on both sides of it, round each special
point, and between them."""

import cmath
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import floor, frexp, pi

from scarab.engine.checking.features import Feature, interleaved
from scarab.engine.checking.preimages import Preimages
from scarab.engine.terms import PI, ZERO, I, Integer, Term, add, call, divide, multiply, number

_AROUND = (-1, 1, 1j, -1j, -0.75 + 0.5j, 0.5 - 0.75j, 0.75 + 0.5j, -0.5 - 0.75j)
_LARGEST_DENOMINATOR = 20_000
_MOST_LANDMARKS = 24


def _fraction(value: float, largest: int = _LARGEST_DENOMINATOR) -> Fraction | None:
    """The short fraction that this float stands for, if there is one."""
    rest, top, bottom, old_top, old_bottom = value, 1, 0, 0, 1
    while True:
        whole = floor(rest)
        top, bottom, old_top, old_bottom = (
            whole * top + old_top,
            whole * bottom + old_bottom,
            top,
            bottom,
        )
        if bottom > largest:
            return None
        if abs(top / bottom - value) <= abs(value) * (1e-7 if abs(top) * bottom < 50 else 1e-12):
            return Fraction(top, bottom)
        if rest - whole < 1e-15:
            return None
        rest = 1 / (rest - whole)


def _on_grid(value: float, spacing: float) -> float:
    """A nearby binary fraction, which a ball holds exactly."""
    unit = 2.0 ** (frexp(spacing)[1] - 1)
    return round(value / unit) * unit


@lru_cache(maxsize=4096)
def _binary(value: float, *units: Term) -> Term:
    return _multiple(Fraction(value), *units)


def _multiple(factor: Fraction, *units: Term) -> Term:
    if not factor:
        return ZERO
    return divide(multiply(number(factor.numerator), *units), Integer(factor.denominator))


def _recognised_part(value: float, size: float, *units: Term) -> Term:
    if abs(value) <= 1e-9 * size or abs(value) < 1e-60:
        return ZERO
    if (ratio := _fraction(value)) is not None:
        return _multiple(ratio, *units)
    if (ratio := _fraction(value / pi, 1000)) is not None:
        return _multiple(ratio, PI, *units)
    if abs(value) < 1e3 and (ratio := _fraction(value * value, 1000)) is not None:
        return _multiple(Fraction(1 if value > 0 else -1), call("sqrt", number(ratio)), *units)
    return _binary(_on_grid(value, abs(value) / 2**20), *units)


@lru_cache(maxsize=4096)
def recognised(z: complex) -> Term:
    """Each part as a fraction, a multiple of π or a square root, if it is one; or else rounded."""
    return add(_recognised_part(z.real, abs(z)), _recognised_part(z.imag, abs(z), I))


@lru_cache(maxsize=4096)
def rounded(z: complex, spacing: float) -> Term:
    return add(_binary(_on_grid(z.real, spacing)), _binary(_on_grid(z.imag, spacing), I))


def _distinct(values: Iterable[complex]) -> list[complex]:
    kept: list[complex] = []
    for z in values:
        z = 0j if abs(z) < 1e-14 and z.real and z.imag else z
        if abs(z) < 1e150 and not any(cmath.isclose(z, old, rel_tol=1e-7) for old in kept):
            kept.append(z)
    return kept


def _near(z: complex, radius: float, directions: Iterable[complex]) -> Iterator[Term]:
    """A step along an axis keeps the other part exact, and so stays on a straight cut."""

    def part(value: float, step: float, *units: Term) -> Term:
        if step:
            return _binary(_on_grid(value + radius * step, radius / 4), *units)
        return _recognised_part(value, abs(z), *units)

    return (add(part(z.real, way.real), part(z.imag, way.imag, I)) for way in directions)


def special_values(found: list[Feature], solver: Preimages, is_real: bool) -> Iterator[Term]:
    """The most telling come first. For a real name, every special place is a point on its line."""

    def solutions(edges: bool) -> list[complex]:
        groups = [
            [z for target in (shape.edges if edges else shape.points) for z in solver.of(u, target)]
            for u, shape in found
        ]
        values = interleaved(groups)
        return _distinct(complex(z.real) for z in values) if is_real else _distinct(values)

    marks = solutions(edges=False)[:_MOST_LANDMARKS]
    edges = solutions(edges=True)[: 3 * _MOST_LANDMARKS]
    directions = _AROUND[:2] if is_real else _AROUND

    def room(z: complex) -> float:
        gaps = [abs(z - mark) for mark in marks if not cmath.isclose(z, mark, rel_tol=1e-7)]
        return max(min(gaps, default=max(abs(z), 1) * 2), 1e-60)

    line = sorted(marks, key=lambda z: (round(z.real, 9), z.imag))
    middles = (rounded((a + b) / 2, abs(a - b) / 8) for a, b in pairwise(line))
    reach = max(map(abs, [*marks, *edges]), default=0) or 1
    across = directions if is_real else (0.5 + 1j, -0.5 - 1j)
    yield from interleaved(
        [
            map(recognised, edges),
            map(recognised, marks),
            interleaved(_near(z, room(z) * 0.4, directions) for z in marks),
            middles,
            (value for z in edges for value in _near(z, room(z) / 32, across)),
            _near(0, 3 * reach, directions),
            interleaved(_near(z, room(z) / 1000, directions[:4]) for z in marks),
        ]
    )
