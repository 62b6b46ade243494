"""What a function does over a rectangle of the plane: its cuts, branch points and poles.

All are found from its values, so cuts that cancel, as in √(z−1) √(z+1), are not drawn.
"""

from collections.abc import Callable

import numpy as np

from scarab.engine.plotting.arrays import Array, Function
from scarab.engine.plotting.jumps import find_jumps, stands_out
from scarab.engine.terms import Term, as_integer, contains, free_names, heads, subterms

_MOST_CANDIDATES = 400
_ZOOMS = 26
_MEROMORPHIC = frozenset(
    [
        "exp",
        "sin",
        "cos",
        "tan",
        "cot",
        "sec",
        "csc",
        "sinh",
        "cosh",
        "tanh",
        "coth",
        "sech",
        "csch",
        "sinc",
        "gamma",
        "factorial",
        "digamma",
        "erf",
        "erfc",
        "erfi",
        "fresnels",
        "fresnelc",
        "si",
        "shi",
        "airyai",
        "airybi",
        "airyaiprime",
        "airybiprime",
    ]
)
_BRANCH_VALUES = (0, 1, -1, 1j, -1j, -1 / np.e)  # an argument's, where some function branches


def grid(left: float, right: float, bottom: float, top: float, across: int) -> Array:
    """Centres of square cells, an even number each way so that none lies on an axis by symmetry."""
    down = 2 * max(round(across * (top - bottom) / (right - left) / 2), 4)
    down = min(down, 2 * across)
    x = left + (np.arange(across) + 0.5) * (right - left) / across
    y = bottom + (np.arange(down) + 0.5) * (top - bottom) / down
    return np.asarray(x[None, :] + 1j * y[:, None])


def edges(points: Array, values: Array, wanted: Callable[[Array, int], Array]) -> list[Array]:
    """Starts, ends and the values at each, of the edges that `wanted(values, axis)` picks."""
    found: list[list[Array]] = []
    for axis in (0, 1):
        chosen = wanted(values, axis)
        ends = [np.delete(array, side, axis) for array in (points, values) for side in (-1, 0)]
        found.append([end[chosen] for end in ends])
    return [np.concatenate(pair) for pair in zip(*found, strict=True)]


def may_jump(term: Term) -> bool:
    """False where no function in it has a cut or a jump, so that none need be searched for."""

    def jumps(part: Term) -> bool:
        if part.head == heads.POWER:
            return as_integer(part.args[1]) is None and bool(free_names(part.args[0]))
        return heads.is_function(part.head) and part.head not in _MEROMORPHIC

    return contains(term, jumps)


def cut_points(function: Function, points: Array, values: Array) -> Array:
    """A point wherever an edge of the grid crosses a jump."""
    suspects = edges(points, values, lambda v, axis: stands_out(np.diff(v, axis=axis), axis))
    breaks, where = find_jumps(function, *suspects)
    found = where[breaks]
    # A pole that lies on an edge is no cut; nor is the overflow beside an essential singularity.
    nearby = np.abs(function(found + _spacing(points) * (0.3 + 0.3j))) if found.size else found.real
    with np.errstate(all="ignore"):
        return np.asarray(
            found[np.abs(function(found)) < 1e3 * (nearby + 1)] if found.size else found
        )


def zeros(function: Function, points: Array, values: Array) -> Array:
    """Where the function vanishes: each local least of its size, if it keeps falling there."""
    size = np.nan_to_num(np.abs(values), nan=np.inf)
    inner = size[1:-1, 1:-1]
    rows, columns = size.shape
    shifts = [(m, n) for m in range(3) for n in range(3) if (m, n) != (1, 1)]
    around = np.stack([size[m : rows - 2 + m, n : columns - 2 + n] for m, n in shifts])
    is_least = (inner <= around.min(0)) & (inner < 0.9 * around.max(0)) & np.isfinite(inner)
    centres = points[1:-1, 1:-1][is_least][:_MOST_CANDIDATES]
    before = around.min(0)[is_least][:_MOST_CANDIDATES]
    if not centres.size:
        return np.asarray(centres)
    stencil = (np.arange(-1, 2)[:, None] + 1j * np.arange(-1, 2)).ravel()
    step = _spacing(points)
    for _ in range(_ZOOMS):
        step *= 0.6
        trials = centres[:, None] + step * stencil
        sizes = np.nan_to_num(np.abs(function(trials)), nan=0.0)
        centres = trials[np.arange(len(centres)), sizes.argmin(1)]
    return _distinct(centres[sizes.min(1) < 0.02 * before], _spacing(points))


def poles(function: Function, points: Array, values: Array) -> Array:
    with np.errstate(all="ignore"):
        return zeros(lambda z: 1 / function(z), points, 1 / values)


def branch_points(
    term: Term, evaluate: Callable[[Term, Array], Array], points: Array, cuts: Array
) -> Array:
    """The places on a cut at which the argument of a branching function is special."""
    if not cuts.size:
        return cuts
    found = []
    for argument in dict.fromkeys(_arguments(term)):
        inner = evaluate(argument, points)

        def at(z: Array, argument: Term = argument) -> Array:
            return evaluate(argument, z)

        found.append(poles(at, points, inner))
        for value in _BRANCH_VALUES:
            found.append(zeros(lambda z, value=value: at(z) - value, points, inner - value))
    candidates = _distinct(np.concatenate([cuts[:0], *found]), _spacing(points))
    on_cut = [z for z in candidates if np.abs(cuts - z).min() < 3 * _spacing(points)]
    return np.array([z for z in on_cut if _is_singular(term, evaluate, z, _spacing(points))])


def _is_singular(
    term: Term, evaluate: Callable[[Term, Array], Array], z: complex, step: float
) -> bool:
    """At an ordinary point of a cut, each side is smooth: second differences fall as h²."""
    directions = np.exp(1j * (0.3 + np.pi / 2 * np.arange(4)))[:, None]

    def bend(h: float) -> float:
        values = evaluate(term, z + h * directions * np.arange(1, 4))
        return float(np.abs(values[:, 0] - 2 * values[:, 1] + values[:, 2]).max())

    return not bend(step / 100) < 2.5e-4 * bend(step) + 1e-13


def _arguments(term: Term) -> list[Term]:
    found = []
    for part in subterms(term, open_packed=False):
        if part.head == heads.POWER and as_integer(part.args[1]) is None:
            found.append(part.args[0])
        elif heads.is_function(part.head):
            found += [argument for argument in part.args if argument.head != heads.LIST]
    return [argument for argument in found if free_names(argument) and argument.head != heads.IF]


def _spacing(points: Array) -> float:
    return float(abs(points[0, 1] - points[0, 0]))


def _distinct(found: Array, distance: float) -> Array:
    kept: list[complex] = []
    for z in found:
        if all(abs(z - other) > distance for other in kept):
            kept.append(z)
    return np.array(kept, complex)


def without(found: Array, others: Array, points: Array) -> Array:
    near = 2 * _spacing(points)
    return np.array([z for z in found if not (others.size and np.abs(others - z).min() < near)])


def without_false_crossings(function: Function, points: Array, values: Array) -> Array:
    """Real values with NaN beside each change of sign that is a pole or a jump, not a root."""
    cleaned = values.copy()
    for axis in (0, 1):
        first, last = np.delete(values, -1, axis), np.delete(values, 0, axis)
        rows, columns = np.nonzero(first * last < 0)
        starts, ends = points[rows, columns], np.delete(points, 0, axis)[rows, columns]
        breaks, _ = find_jumps(function, starts, ends, first[rows, columns], last[rows, columns])
        cleaned[rows[breaks], columns[breaks]] = np.nan
    return cleaned
