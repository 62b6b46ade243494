"""The places where a term may change its behaviour, each told by the value of a subterm."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Any

from scarab.engine.checking.balls import ball_value
from scarab.engine.knowledge.singularities import COUNTER, Cut, Singularities, singularities_of
from scarab.engine.terms import (
    INFINITY,
    I,
    Term,
    add,
    call,
    contains,
    free_names,
    heads,
    multiply,
    number,
    subterms,
    subtract,
)


@dataclass(frozen=True, slots=True)
class Stretch:
    """Of the real axis, or of the imaginary one."""

    low: float
    high: float
    is_vertical: bool

    def targets(self) -> list[complex]:
        if self.low == -inf:
            values = [self.high - step for step in (3, 0.5, 1.25, 40)]
        elif self.high == inf:
            values = [self.low + step for step in (3, 0.5, 1.25, 40)]
        else:
            values = [self.low + (self.high - self.low) * share for share in (0.5, 0.125, 0.875)]
        return [value * (1j if self.is_vertical else 1) for value in values]

    def holds(self, ball: Any) -> bool:
        along, across = (ball.imag, ball.real) if self.is_vertical else (ball.real, ball.imag)
        return bool(across.is_zero()) and self.low < float(along) < self.high


@dataclass(frozen=True, slots=True)
class Shape:
    """Values of an argument: `points` to go round, and `edges` that lie on a cut or a jump."""

    points: tuple[complex, ...] = ()
    edges: tuple[complex, ...] = ()
    stretches: tuple[Stretch, ...] = ()
    breaks: bool = True  # false for poles alone, round which an identity stays true


Feature = tuple[Term, Shape]
_POLE = Shape(points=(0,), breaks=False)
_BOUNDARY = Shape(points=(0,))


def _number(term: Term, counter: int = 0) -> complex:
    return complex(ball_value(term, {COUNTER: number(counter)}, 64))


@cache
def stretch_of(cut: Cut) -> Stretch:
    def along(end: Term, endless: float) -> float:
        if contains(end, lambda part: part is INFINITY):
            return endless
        return _number(end).imag if cut.is_vertical else _number(end).real

    return Stretch(along(cut.start, -inf), along(cut.end, inf), cut.is_vertical)


@cache
def _shape(known: Singularities) -> Shape:
    points = [_number(point) for point in (*known.branch_points, *known.corners)]
    points += [_number(pole, n) for pole in known.poles for n in (0, 1, -1)]
    stretches = tuple(map(stretch_of, known.cuts))
    edges = list(interleaved([stretch.targets() for stretch in stretches]))
    for part, value in known.jumps:
        along, across = (1, 1j) if part == "re" else (1j, 1)
        places = ((0, 0), (-1, 0), (0, 0.75), (-1, -1.5), (1, 0), (0, -1.5), (-1, 0.75))
        edges += [along * _number(value, n) + across * offset for n, offset in places]
    breaks = bool(known.cuts or known.jumps or known.corners)
    return Shape(tuple(dict.fromkeys(points)), tuple(dict.fromkeys(edges)), stretches, breaks)


def interleaved(groups: Iterable[Iterable[Any]]) -> Iterator[Any]:
    """One from each group in turn, so that a budget is shared between them."""
    waiting = [iter(group) for group in groups]
    while waiting:
        for group in list(waiting):
            try:
                yield next(group)
            except StopIteration:
                waiting.remove(group)


def plainer_calls(part: Term) -> list[Term]:
    """Calls that have between them the singularities of one that has no entry of its own."""
    if part.head == "log" and len(part.args) == 2:
        return [call("log", argument) for argument in part.args]
    if part.head == "atan2" and len(part.args) == 2:
        return [call("arg", add(part.args[1], multiply(I, part.args[0])))]
    if part.head == "mod" and len(part.args) == 2:
        return [call("floor", call(heads.DIVIDE, *part.args))]
    if part.head in ("min", "max"):
        pairs = zip(part.args, part.args[1:], strict=False)
        return [call("abs", subtract(*pair)) for pair in pairs]
    return [part]


def features(terms: Iterable[Term]) -> list[Feature]:
    found: list[Feature] = []
    for part in (p for term in terms for p in subterms(term, open_packed=False)):
        if part.head in ("", heads.ADD, heads.MULTIPLY, heads.NEGATE, heads.LIST):
            continue
        if part.head in heads.RELATIONS:
            found.append((subtract(*part.args), _BOUNDARY))
        elif part.head == heads.DIVIDE:
            found.append((part.args[1], _POLE))
        elif part.head == heads.POWER and part.args[1].head == heads.NEGATE:
            found.append((part.args[0], _POLE))
        elif part.head in ("integrate", "sum", "product"):
            found += [(limit, _POLE) for limit in part.args[2:]]
        for plain in plainer_calls(part):
            if (known := singularities_of(plain)) is not None:
                found.append((plain.args[known.argument], _shape(known)))
    return [feature for feature in dict.fromkeys(found) if free_names(feature[0])]
