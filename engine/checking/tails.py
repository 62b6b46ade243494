"""The tail of a slow sum with smooth terms, as an integral and Gregory's corrections."""

from collections.abc import Callable
from functools import cache
from itertools import count, pairwise
from typing import Any

from flint import acb, arb, fmpq, fmpq_poly

from scarab.engine.checking.ball_functions import UNDEFINED, Ball

_DIFFERENCES = 14
_NODES = 48  # for each unit of the variable of integration
_FARTHEST = 5  # of that variable: beyond it, exp(exp(sinh t)) has no ball
_NEGLIGIBLE = 2.0**-100


@cache
def _weights() -> list[Any]:
    """Those of 1/log(1 + x) − 1/x, where x stands for the forward difference."""
    falling, weights = fmpq_poly([1]), []
    for n in range(_DIFFERENCES):
        falling *= fmpq_poly([-n, 1]) * fmpq(1, n + 1)
        weights.append(falling.integral()(1))
    return weights


def smooth_tail(value: Callable[[Ball], Ball], start: int) -> Ball:
    """The sum from `start` on, with an estimated error. Undefined if the terms are not smooth."""
    row = [value(acb(start + n)) for n in range(_DIFFERENCES)]
    between = value(acb(start + 0.375))
    if not abs(between - (5 * row[0] + 3 * row[1]) / 8) < abs(row[0] - row[1]) / 16:
        return UNDEFINED
    corrections = []
    for weight in _weights():
        corrections.append(row[0] * weight)
        row = [later - earlier for earlier, later in pairwise(row)]
    coarse, fine = _integral(value, start)
    error = 4 * (abs(fine - coarse) + abs(corrections[-1])) + abs(fine) * 64 * _NEGLIGIBLE
    if not error.is_finite():
        return UNDEFINED
    total, radius = fine + sum(corrections), arb(0, error.upper())
    return total + acb(radius, 0 if total.imag.is_zero() else radius)


def _integral(value: Callable[[Ball], Ball], start: int) -> tuple[Ball, Ball]:
    """By the double exponential rule in log k, with a long step and a short one."""
    coarse = fine = acb(0)
    for direction in (-1, 1):
        for n in count(0 if direction > 0 else -1, direction):
            t = arb(n) / _NODES
            if abs(n) > _FARTHEST * _NODES:
                return UNDEFINED, UNDEFINED
            u = (2 * t.sinh()).exp()
            place = start * u.exp()
            piece = value(acb(place)) * place * u * 2 * t.cosh() / _NODES
            fine, coarse = fine + piece, coarse + (2 * piece if n % 2 == 0 else 0)
            if not piece.is_finite() or abs(piece) < abs(fine) * _NEGLIGIBLE:
                break
    return coarse, fine
