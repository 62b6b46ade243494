"""Arguments that are indexed: their shapes, and the index at which each starts."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from scarab.engine.codegen import form
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Term, heads

# A constant, under the key None, plus multiples of some nodes.
_Linear = dict[Term | None, Fraction]


class Extent(NamedTuple):
    """A length of 0 is not known. `first` is the index in the formula of the first entry."""

    shape: tuple[int, ...] = ()
    first: tuple[int, ...] = ()


def extents(roots: Sequence[Term], nodes: Sequence[Term]) -> dict[Term, Extent]:
    """An array starts at 1, or lower if the formula does, and ends at its largest index."""
    if not any(node.head == heads.INDEX for node in nodes):
        return {}
    ranges: dict[Term, list[list[tuple[Fraction | None, Fraction | None]]]] = {}
    waiting: list[tuple[Term, tuple[Term, ...]]] = [(root, ()) for root in roots]
    seen = set(waiting)
    while waiting:
        node, loops = waiting.pop()
        if node.head == heads.INDEX:
            ends = [(_end(index, loops, -1), _end(index, loops, 1)) for index in node.args[1:]]
            ranges.setdefault(node.args[0], []).append(ends)
        is_loop = node.head in form.BLOCKS
        inner = {(part, (*loops, node) if is_loop else loops) for part in node.args} - seen
        seen |= inner
        waiting += inner
    scalars = {*roots, *[part for n in nodes for part in n.args[n.head == heads.INDEX :]]}
    for array, uses in ranges.items():
        assert isinstance(array, form.Variable)
        if array in scalars or {len(use) for use in uses} not in ({1}, {2}):
            raise ScarabError(f"{array.key[0]} must be a scalar, a vector or a matrix throughout.")
    return {array: _extent(uses) for array, uses in ranges.items()}


def _extent(uses: list[list[tuple[Fraction | None, Fraction | None]]]) -> Extent:
    shape, firsts = [], []
    for ranges in zip(*uses, strict=True):
        if any(end is not None and end.denominator > 1 for ends in ranges for end in ends):
            raise ScarabError("An index must be a whole number.")
        first = int(min([1, *[least for least, _ in ranges if least is not None]]))
        known = [int(most) for _, most in ranges if most is not None]
        shape.append(max(known) - first + 1 if len(known) == len(ranges) else 0)
        firsts.append(first)
    return Extent(tuple(shape), tuple(firsts))


def _end(index: Term, loops: Sequence[Term], side: int) -> Fraction | None:
    """Its least value (side −1) or its greatest as the loops run, if that is a number."""
    parts = _linear(index)
    for loop in reversed(loops):
        counter, first, last = loop.args[1:4]
        if slope := parts.pop(counter, None):
            parts = _added(parts, _linear(last if slope * side > 0 else first), slope)
    return None if parts.keys() - {None} else parts.get(None, Fraction())


def _linear(node: Term) -> _Linear:
    if (value := form.literal_value(node)) is not None:
        return {None: Fraction(value)}
    if node.head in (heads.ADD, heads.NEGATE, form.AS_WRITTEN):
        total: _Linear = {}
        for part in node.args:
            total = _added(total, _linear(part), Fraction(-1 if node.head == heads.NEGATE else 1))
        return total
    if node.head == heads.MULTIPLY and len(node.args) == 2:
        for scale, rest in (node.args, node.args[::-1]):
            if (value := form.literal_value(scale)) is not None:
                return _added({}, _linear(rest), Fraction(value))
    return {node: Fraction(1)}


def _added(left: Mapping[Term | None, Fraction], right: _Linear, scale: Fraction) -> _Linear:
    total = {key: left.get(key, 0) + scale * right.get(key, 0) for key in {*left, *right}}
    return {key: value for key, value in total.items() if value}
