"""The commands on matrices and vectors, where the entries are elements."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scarab.engine.domains import linear
from scarab.engine.domains.arithmetic import is_array, placed_entries, shape_of
from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.construction import array_over, fractions_of, polynomials_over
from scarab.engine.domains.elements import judged, placed, written
from scarab.engine.domains.equations import roots
from scarab.engine.domains.maps import carry
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Integer, Name, Term, call, free_names, fresh_name, heads, list_of

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

Arguments = Sequence[Term]


def _matrix(
    name: str, subject: Term, context: Context, kind: str, *, square: bool = False
) -> tuple[Domain, linear.Rows]:
    ring, (rows,) = placed_entries((subject,), context)
    if not is_array(subject, context):
        raise ScarabError(f"{name} needs a matrix, and this is an element of {ring.name}.")
    if square and len(rows) != len(rows[0]):
        raise ScarabError(f"{name} needs a square matrix, and this is {len(rows)}×{len(rows[0])}.")
    ring.require(kind, name)
    return ring, rows


def _written(ring: Domain, rows: linear.Rows, context: Context) -> Term:
    return written(array_over(ring, len(rows), len(rows[0])), linear.flat(rows), context)


def det(arguments: Arguments, context: Context) -> Term:
    ring, rows = _matrix("det", arguments[0], context, "commutative_ring", square=True)
    return written(ring, linear.determinant(ring, rows), context)


def inverse(arguments: Arguments, context: Context) -> Term:
    domain, (value,) = placed(arguments, context)
    return written(domain, domain.inverse(value), context)


def transpose(arguments: Arguments, context: Context) -> Term:
    ring, rows = _matrix("transpose", arguments[0], context, "ring")
    return _written(ring, linear.transposed(rows), context)


def trace(arguments: Arguments, context: Context) -> Term:
    ring, rows = _matrix("trace", arguments[0], context, "ring", square=True)
    return written(ring, ring.sum(row[n] for n, row in enumerate(rows)), context)


def rank(arguments: Arguments, context: Context) -> Term:
    """Over an integral domain, it is the rank over the fractions."""
    ring, rows = _matrix("rank", arguments[0], context, "ring")
    if not ring.is_a("division_ring"):
        ring.require("integral_domain", "rank")
    field = ring if ring.is_a("division_ring") else fractions_of(ring)
    lifted = [[carry(entry, ring, field) for entry in row] for row in rows]
    return Integer(len(linear.echelon(field, lifted)[1]))


def rref(arguments: Arguments, context: Context) -> Term:
    field, rows = _matrix("rref", arguments[0], context, "field")
    return _written(field, linear.echelon(field, rows)[0], context)


def nullspace(arguments: Arguments, context: Context) -> Term:
    field, rows = _matrix("nullspace", arguments[0], context, "field")
    space = array_over(field, len(rows[0]))
    return list_of(space.element(tuple(vector)) for vector in linear.kernel(field, rows))


def charpoly(arguments: Arguments, context: Context) -> Term:
    ring, rows = _matrix("charpoly", arguments[0], context, "commutative_ring", square=True)
    if len(arguments) < 2 or not isinstance(variable := arguments[1], Name):
        raise ScarabError("charpoly needs its variable: charpoly(matrix, variable).")
    polynomials = polynomials_over(ring, [variable])
    rising = reversed(linear.characteristic_coefficients(ring, rows))
    return written(
        polynomials, polynomials.from_terms({(n,): c for n, c in enumerate(rising)}), context
    )


def _spectrum(ring: Domain, rows: linear.Rows, context: Context) -> list[tuple[Value, int]]:
    """The eigenvalues that the ring holds, each with its multiplicity."""
    polynomials = polynomials_over(ring, [fresh_name("t", free_names(list_of(ring.generators)))])
    rising = reversed(linear.characteristic_coefficients(ring, rows))
    found = roots(polynomials, polynomials.from_terms({(n,): c for n, c in enumerate(rising)}))
    if missing := len(rows) - sum(count for _, count in found):
        context.note(f"{missing} of the {len(rows)} eigenvalues are not in {ring.name}.")
    judged(ring, context)
    return found


def eigenvalues(arguments: Arguments, context: Context) -> Term:
    ring, rows = _matrix("eigenvalues", arguments[0], context, "integral_domain", square=True)
    found = _spectrum(ring, rows, context)
    return list_of(ring.element(value) for value, count in found for _ in range(count))


def eigenvectors(arguments: Arguments, context: Context) -> Term:
    field, rows = _matrix("eigenvectors", arguments[0], context, "field", square=True)
    if not field.is_exact:
        raise ScarabError(f"eigenvectors needs exact entries, and {field.name} rounds them.")
    space, pairs = array_over(field, len(rows)), []
    for value, _ in _spectrum(field, rows, context):
        both = zip(rows, linear.diagonal(field, value, len(rows)), strict=True)
        for vector in linear.kernel(field, [list(map(field.subtract, *pair)) for pair in both]):
            pairs.append(call(heads.TUPLE, field.element(value), space.element(tuple(vector))))
    return list_of(pairs)


def _vectors(name: str, arguments: Arguments, context: Context) -> tuple[Domain, linear.Rows]:
    shapes = {shape_of(part) if is_array(part, context) else () for part in arguments}
    if len(arguments) != 2 or len(shapes) > 1 or len(shapes.pop()) != 1:
        raise ScarabError(f"{name} needs two vectors of one length.")
    ring, grids = placed_entries(tuple(arguments), context)
    return ring, [list(linear.flat(grid)) for grid in grids]


def dot(arguments: Arguments, context: Context) -> Term:
    ring, (left, right) = _vectors("dot", arguments, context)
    return written(ring, ring.sum(map(ring.multiply, left, right)), context)


def cross(arguments: Arguments, context: Context) -> Term:
    ring, (u, v) = _vectors("cross", arguments, context)
    if len(u) != 3:
        raise ScarabError("cross needs vectors of three entries.")
    entries = tuple(
        ring.subtract(ring.multiply(u[m], v[n]), ring.multiply(u[n], v[m]))
        for m, n in ((1, 2), (2, 0), (0, 1))
    )
    return written(array_over(ring, 3), entries, context)
