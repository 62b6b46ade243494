"""∇ in orthogonal coordinates. A field is a formula, a vector or a matrix, in the unit basis.

Everything comes from the gradient, which holds the terms of the turning basis: the divergence is
its trace, the curl its antisymmetric part, and (v·∇)w its product with v.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from scarab.engine.terms import ZERO, Name, Term, add, divide, heads, list_of, multiply, negate
from scarab.engine.vectors.coordinates import Coordinates

Index = tuple[int, ...]


def rank_of(field: Term) -> int:
    """0 for a formula, 1 for a vector, 2 for a matrix."""
    return 1 + rank_of(field.args[0]) if field.head == heads.LIST and field.args else 0


def _entry(field: Term, index: Index) -> Term:
    for place in index:
        field = field.args[place]
    return field


def _times(left: Term, right: Term) -> Term:
    return ZERO if ZERO in (left, right) else multiply(left, right)


def _over(top: Term, bottom: Term) -> Term:
    return ZERO if top is ZERO else divide(top, bottom)


@dataclass(frozen=True)
class Nabla:
    """`derivative` differentiates a formula by a coordinate, and `tidy` finishes a component."""

    coordinates: Coordinates
    derivative: Callable[[Term, Name], Term]
    tidy: Callable[[Term], Term]

    @property
    def _axes(self) -> range:
        return range(len(self.coordinates.names))

    def _field(self, rank: int, component: Callable[[Index], Term]) -> Term:
        entries = [self.tidy(component(index)) for index in product(self._axes, repeat=rank)]
        for _ in range(rank):
            size = len(self._axes)
            entries = [list_of(entries[n : n + size]) for n in range(0, len(entries), size)]
        return entries[0]

    def _stretching(self, axis: int, along: int) -> Term:
        """The relative growth of one scale factor, for each unit of length along another axis."""
        names, scales = self.coordinates.names, self.coordinates.scales
        slope = self.derivative(scales[axis], names[along])
        return _over(slope, multiply(scales[axis], scales[along]))

    def _turning(self, gained: int, source: int, along: int) -> Term:
        """The component `gained` of the derivative of the unit vector `source`."""
        if gained == source or along not in (gained, source):
            return ZERO
        if along == gained:
            return self._stretching(along, source)
        return negate(self._stretching(along, gained))

    def _slope(self, field: Term, index: Index, along: int) -> Term:
        plain = self.derivative(_entry(field, index), self.coordinates.names[along])
        turned = [
            _times(
                self._turning(gained, source, along),
                _entry(field, (*index[:place], source, *index[place + 1 :])),
            )
            for place, gained in enumerate(index)
            for source in self._axes
        ]
        return add(_over(plain, self.coordinates.scales[along]), *turned)

    def grad(self, field: Term) -> Term:
        """Of a vector, a row for each component and a column for each direction."""
        return self._field(rank_of(field) + 1, lambda i: self._slope(field, i[:-1], i[-1]))

    def div(self, field: Term) -> Term:
        """Of a matrix, by rows."""
        return self._field(
            rank_of(field) - 1, lambda i: add(*[self._slope(field, (*i, k), k) for k in self._axes])
        )

    def curl(self, field: Term) -> Term:
        """In the plane, the one component, which is normal to it."""

        def about(axis: int) -> Term:
            first, second = (axis + 1) % 3, (axis + 2) % 3
            slopes = self._slope(field, (second,), first), self._slope(field, (first,), second)
            return add(slopes[0], negate(slopes[1]))

        return self.tidy(about(2)) if len(self._axes) == 2 else self._field(1, lambda i: about(*i))

    def laplacian(self, field: Term) -> Term:
        return self.div(self.grad(field))

    def advect(self, velocity: Term, field: Term) -> Term:
        def component(index: Index) -> Term:
            return add(
                *[_times(velocity.args[k], self._slope(field, index, k)) for k in self._axes]
            )

        return self._field(rank_of(field), component)
