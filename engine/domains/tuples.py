"""Domains of tuples: vectors, matrices, quaternions, direct sums and projective spaces."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from math import lcm, prod
from typing import TYPE_CHECKING

from scarab.engine.domains import linear
from scarab.engine.domains.base import Domain, Extension, NoElementError, Value, quoted
from scarab.engine.domains.reading import read
from scarab.engine.domains.writing import combination
from scarab.engine.errors import ScarabError
from scarab.engine.terms import ONE, I, Integer, Term, call, heads, list_of, matrix, matrix_shape
from scarab.engine.terms.domain_names import QUATERNION_UNITS

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


class Tuples(Domain):
    """Added entry by entry. `slots` has each entry's domain."""

    slots: tuple[Domain, ...]

    def entry_terms(self, term: Term) -> Sequence[Term] | None:
        """If the term spells a value out."""
        return term.args if term.head in (heads.LIST, heads.TUPLE) else None

    def from_entries(self, term: Term, context: Context | None) -> Value | None:
        if (entries := self.entry_terms(term)) is None:
            return None
        if len(entries) != len(self.slots):
            raise NoElementError(f"{quoted(term)} has the wrong shape for {self.name}.", term)
        return tuple(read(s, e, context) for s, e in zip(self.slots, entries, strict=True))

    def written_entries(self, value: Value) -> list[Term]:
        return [slot.write(entry) for slot, entry in zip(self.slots, value, strict=True)]

    @cached_property
    def zero(self) -> Value:
        return tuple(slot.zero for slot in self.slots)

    def add(self, left: Value, right: Value) -> Value:
        return tuple(slot.add(a, b) for slot, a, b in zip(self.slots, left, right, strict=True))

    def negate(self, value: Value) -> Value:
        return tuple(slot.negate(a) for slot, a in zip(self.slots, value, strict=True))

    def is_zero(self, value: Value) -> bool:
        return all(slot.is_zero(a) for slot, a in zip(self.slots, value, strict=True))

    def bits(self, value: Value) -> int:
        return max(slot.bits(a) for slot, a in zip(self.slots, value, strict=True))


class FreeModule(Tuples, Extension):
    """So many entries from one ring."""

    def __init__(self, term: Term, base: Domain, count: int) -> None:
        super().__init__(term, base)
        self.slots = (base,) * count
        self.size = base.size and base.size**count

    def scaled(self, left: Value, value: Value, right: Value) -> Value:
        times = self.base.multiply
        return tuple(times(times(left, entry), right) for entry in value)

    def scalar(self, value: Value) -> Value:
        if self.base.is_zero(value):
            return self.zero
        scalar = quoted(self.base.write(value))
        raise NoElementError(f"The scalar {scalar} is not in {self.name}, which is not a ring.")

    @cached_property
    def generators(self) -> Mapping[Term, Value]:
        if not self.is_a("ring"):
            return {}
        inherited = {name: self.scalar(value) for name, value in self.base.generators.items()}
        return {**inherited, **self.own_generators()}

    def multiply(self, left: Value, right: Value) -> Value:
        raise NoElementError(f"A product needs a ring, and {self.lacking('ring')}.")

    def reciprocal(self, value: Value) -> Value | None:
        raise NoElementError(f"An inverse needs a ring, and {self.lacking('ring')}.")


class Vectors(FreeModule):
    constructor = "Vectors"

    def __init__(self, base: Domain, length: int) -> None:
        super().__init__(call(self.constructor, base.term, Integer(length)), base, length)
        self.shape = (length, 1)

    def write(self, value: Value) -> Term:
        return list_of(self.written_entries(value))

    def rows(self, value: Value) -> linear.Rows:
        return [[entry] for entry in value]


class Matrices(FreeModule):
    """The entries are kept row after row."""

    constructor = "Matrices"

    def __init__(self, base: Domain, height: int, width: int) -> None:
        term = call(self.constructor, base.term, Integer(height), Integer(width))
        super().__init__(term, base, height * width)
        self.shape = (height, width)

    def facts(self) -> list[str]:
        return ["square"] if self.shape[0] == self.shape[1] else []

    def may_be(self, kind: str) -> bool:
        return (self.shape == (1, 1) and self.base.is_a(kind)) or super().may_be(kind)

    def rows(self, value: Value) -> linear.Rows:
        width = self.shape[1]
        return [list(value[start : start + width]) for start in range(0, len(value), width)]

    def entry_terms(self, term: Term) -> Sequence[Term] | None:
        if term.head != heads.LIST or matrix_shape(term) is None:
            return None
        fits = matrix_shape(term) == self.shape
        return [entry for row in term.args for entry in row.args] if fits else ()

    def write(self, value: Value) -> Term:
        return matrix(self.rows(self.written_entries(value)))

    def scalar(self, value: Value) -> Value:
        if not self.facts():
            return super().scalar(value)
        return linear.flat(linear.diagonal(self.base, value, self.shape[0]))

    def multiply(self, left: Value, right: Value) -> Value:
        if not self.facts():
            return super().multiply(left, right)
        return linear.flat(linear.product(self.base, self.rows(left), self.rows(right)))

    def reciprocal(self, value: Value) -> Value | None:
        if not self.facts():
            return super().reciprocal(value)
        rows = linear.inverse(self.base, self.rows(value))
        return None if rows is None else linear.flat(rows)

    def inverse(self, value: Value) -> Value:
        if (found := self.reciprocal(value)) is not None:
            return found
        reason = "its rows are dependent"
        if self.base.is_a("commutative_ring"):
            determinant = quoted(self.base.write(linear.determinant(self.base, self.rows(value))))
            reason = f"its determinant, {determinant}, is not a unit of {self.base.name}"
        raise NoElementError(f"This matrix has no inverse in {self.name}: {reason}.")


class Quaternions(FreeModule):
    constructor = "Quaternions"

    def __init__(self, base: Domain, *, has_units: bool) -> None:
        """Where the base has an i, a j or a k of its own, values are written as calls."""
        super().__init__(call(self.constructor, base.term), base, 4)
        self.units = (ONE, I, *QUATERNION_UNITS[1:]) if has_units else ()

    def may_be(self, kind: str) -> bool:
        """They divide over any real field, and commute where −1 is 1."""
        if kind == "division_ring" and self.base.is_a("field"):
            return not self.characteristic and bool(self.units or self.base.parts)
        return (kind == "commutative_ring" and self.characteristic == 2) or super().may_be(kind)

    def own_generators(self) -> Mapping[Term, Value]:
        rows = linear.diagonal(self.base, self.base.one, 4)[1:]
        named: dict[Term, Value] = dict(zip(QUATERNION_UNITS, map(tuple, rows), strict=True))
        return {**named, I: tuple(rows[0])} if self.units else {}

    def entry_terms(self, term: Term) -> Sequence[Term] | None:
        return term.args if term.head == "quaternion" else None

    def write(self, value: Value) -> Term:
        entries = self.written_entries(value)
        if not self.units:
            return call("quaternion", *entries)
        return combination(zip(entries, self.units, strict=True))

    def scalar(self, value: Value) -> Value:
        return (value, *self.zero[1:])

    def multiply(self, left: Value, right: Value) -> Value:
        a, b, c, d = left
        _, p, q, r = self.negate(left)
        rows = [[a, p, q, r], [b, a, r, c], [c, d, a, p], [d, q, b, a]]
        return linear.flat(linear.product(self.base, rows, [[entry] for entry in right]))

    def conjugate(self, value: Value) -> Value:
        return (value[0], *self.negate(value)[1:])

    def norm(self, value: Value) -> Value:
        """The sum of the squares of the entries."""
        return self.base.sum(map(self.base.multiply, value, value))

    def reciprocal(self, value: Value) -> Value | None:
        norm = self.norm(value)
        inverse = None if self.base.is_zero(norm) else self.base.reciprocal(norm)
        return (
            None if inverse is None else self.scaled(inverse, self.conjugate(value), self.base.one)
        )


class DirectSum(Tuples):
    constructor = "DirectSum"

    def __init__(self, summands: tuple[Domain, ...]) -> None:
        self.term = call(self.constructor, *[summand.term for summand in summands])
        self.slots = self.parts = summands
        self.characteristic = lcm(*[summand.characteristic for summand in summands])
        self.size = prod(summand.size or 0 for summand in summands) or None

    def from_integer(self, whole: int) -> Value:
        return tuple(slot.from_integer(whole) for slot in self.slots)

    def write(self, value: Value) -> Term:
        return call(heads.TUPLE, *self.written_entries(value))

    def multiply(self, left: Value, right: Value) -> Value:
        return tuple(s.multiply(a, b) for s, a, b in zip(self.slots, left, right, strict=True))

    def reciprocal(self, value: Value) -> Value | None:
        pairs = zip(self.slots, value, strict=True)
        inverses = tuple(None if s.is_zero(a) else s.reciprocal(a) for s, a in pairs)
        return None if any(inverse is None for inverse in inverses) else inverses


class Projective(Tuples):
    """A point's first coordinate that is not zero is 1."""

    constructor = "Projective"

    def __init__(self, base: Domain, dimension: int) -> None:
        self.term = call(self.constructor, base.term, Integer(dimension))
        self.base, self.parts, self.slots = base, (base,), (base,) * (dimension + 1)
        self.size = base.size and (base.size ** (dimension + 1) - 1) // (base.size - 1)

    def from_entries(self, term: Term, context: Context | None) -> Value | None:
        if (entries := super().from_entries(term, context)) is None:
            return None
        if self.is_zero(entries):
            raise ScarabError(f"A point of {self.name} needs a coordinate that is not zero.", term)
        first = next(entry for entry in entries if not self.base.is_zero(entry))
        return tuple(self.base.divide(entry, first) for entry in entries)

    def write(self, value: Value) -> Term:
        return list_of(self.written_entries(value))

    def equal(self, left: Value, right: Value) -> bool:
        return all(map(self.base.equal, left, right))

    def _refuse(self, *operands: Value, **named: Value) -> Value:
        raise NoElementError(f"{self.name} is only a set: its points have no sums or products.")

    from_integer = add = negate = multiply = reciprocal = _refuse
