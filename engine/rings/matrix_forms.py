"""The Hermite and Smith forms over a Euclidean domain, with the matrices that give them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from flint import fmpz_mat

from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.numbers import INTEGERS
from scarab.engine.matrices.shapes import require_matrix
from scarab.engine.outcome import Outcome
from scarab.engine.rings.euclid import divides, judged
from scarab.engine.rings.placing import Place, entries_of, euclidean_place
from scarab.engine.terms import Term, heads, list_of

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

Rows = list[list[Value]]


def transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def identity(domain: Domain, size: int) -> Rows:
    return [[domain.one if m == n else domain.zero for n in range(size)] for m in range(size)]


def product(domain: Domain, left: Rows, right: Rows) -> Rows:
    if domain is INTEGERS:
        return list((fmpz_mat(left) * fmpz_mat(right)).tolist())
    columns = transposed(right)
    return [[domain.sum(map(domain.multiply, row, column)) for column in columns] for row in left]


def _less_multiple(
    domain: Domain, row: list[Value], scale: Value, other: list[Value]
) -> list[Value]:
    return [domain.subtract(a, domain.multiply(scale, b)) for a, b in zip(row, other, strict=True)]


def _echelon(domain: Domain, rows: Rows, width: int) -> Rows:
    """The Hermite form of the first columns. The others go through the same row operations."""
    if domain is INTEGERS:
        return list(fmpz_mat(rows).hnf().tolist())
    rows, top = list(rows), 0
    for column in range(width):
        while below := [n for n in range(top, len(rows)) if not domain.is_zero(rows[n][column])]:
            least = min(below, key=lambda n: domain.euclidean_size(rows[n][column]))
            unit = domain.inverse(domain.unit_part(rows[least][column]))
            pivot = [domain.multiply(unit, entry) for entry in rows[least]]
            rows[least], rows[top] = rows[top], pivot
            for n, row in enumerate(rows):
                if n != top and not domain.is_zero(row[column]):
                    quotient = domain.long_division(row[column], pivot[column])[0]
                    rows[n] = _less_multiple(domain, row, quotient, pivot)
            if len(below) == 1:
                top += 1
                break
    return rows


def hermite_form(domain: Domain, rows: Rows, start: Rows | None = None) -> tuple[Rows, Rows]:
    """H and U, with U·rows = H. Given `start`, the second is U·start."""
    width, start = len(rows[0]), start or identity(domain, len(rows))
    found = _echelon(domain, [[*a, *b] for a, b in zip(rows, start, strict=True)], width)
    return [row[:width] for row in found], [row[width:] for row in found]


def _diagonal(domain: Domain, rows: Rows) -> list[Value] | None:
    others = [entry for m, row in enumerate(rows) for n, entry in enumerate(row) if m != n]
    if not all(map(domain.is_zero, others)):
        return None
    return [rows[n][n] for n in range(min(len(rows), len(rows[0])))]


def smith_form(domain: Domain, rows: Rows) -> tuple[Rows, Rows, Rows]:
    """S, U and V, with U·rows·V = S: Hermite forms of the rows and of the columns, in turn."""
    left, right = identity(domain, len(rows)), identity(domain, len(rows[0]))
    while True:
        rows, left = hermite_form(domain, rows, left)
        columns, right = hermite_form(domain, transposed(rows), right)
        if (diagonal := _diagonal(domain, columns)) is not None:
            steps = enumerate(pairwise(diagonal))
            place = next((n for n, (a, b) in steps if not divides(domain, a, b)), None)
            if place is None:
                return transposed(columns), left, transposed(right)
            for each in (columns, right):
                each[place] = list(map(domain.add, each[place], each[place + 1]))
        rows = transposed(columns)


def _are_equal(domain: Domain, left: Rows, right: Rows) -> bool:
    return all(all(map(domain.equal, a, b)) for a, b in zip(left, right, strict=True))


def is_invertible(domain: Domain, square: Rows) -> bool:
    if domain is INTEGERS:
        return bool(abs(fmpz_mat(square).det()) == 1)
    inverse = hermite_form(domain, square)[1]
    return _are_equal(domain, product(domain, inverse, square), identity(domain, len(square)))


def _is_standard(domain: Domain, value: Value) -> bool:
    return domain.equal(domain.standard(value), value)


def is_hermite_form(domain: Domain, rows: Rows, form: Rows, left: Rows) -> bool:
    width = len(form[0])
    starts = [next((n for n in range(width) if not domain.is_zero(r[n])), width) for r in form]
    pivots = [(m, n) for m, n in enumerate(starts) if n < width]
    above = [(row[n], form[m][n]) for m, n in pivots for row in form[:m]]
    return (
        all(a < b or b == width for a, b in pairwise(starts))
        and all(_is_standard(domain, form[m][n]) for m, n in pivots)
        and all(domain.is_zero(domain.long_division(*pair)[0]) for pair in above)
        and _are_equal(domain, product(domain, left, rows), form)
        and is_invertible(domain, left)
    )


def is_smith_form(domain: Domain, rows: Rows, form: Rows, left: Rows, right: Rows) -> bool:
    diagonal = _diagonal(domain, form)
    return (
        diagonal is not None
        and all(_is_standard(domain, entry) for entry in diagonal)
        and all(divides(domain, a, b) for a, b in pairwise(diagonal))
        and _are_equal(domain, product(domain, product(domain, left, rows), right), form)
        and is_invertible(domain, left)
        and is_invertible(domain, right)
    )


def normal_form(
    name: str, subject: Term, over: Term | None, transforms: bool, context: Context
) -> Outcome:
    listed = list_of(entries_of(subject)) if subject.head == heads.CONVERT else subject
    height, width = require_matrix(listed, name)
    entries = [entry for row in listed.args for entry in row.args]
    place, values = euclidean_place(entries, over, None, f"A {name.title()} form", context)
    domain, rows = place.domain, [values[n * width : (n + 1) * width] for n in range(height)]
    found: Sequence[Rows]
    if name == "smith":
        found = smith_form(domain, rows)
        holds, claim = is_smith_form(domain, rows, *found), "[S, U, V], with U·A·V = S"
    else:
        found = hermite_form(domain, rows)
        holds, claim = is_hermite_form(domain, rows, *found), "[H, U], with U·A = H"
    reason = "It has the form, and invertible transforms were multiplied out to give it."
    conditions = _generic(place, found, context)
    if not transforms:
        return Outcome(place.matrix(found[0]), conditions, judged(holds, reason))
    result = list_of(map(place.matrix, found))
    return Outcome(result, conditions, judged(holds, reason), (f"These are {claim}.",))


def _generic(place: Place, found: Sequence[Rows], context: Context) -> tuple[Term, ...]:
    """With parameters, the form holds where the transforms and their inverses have values."""
    domain = place.domain
    if place.is_shown or len(domain.indeterminates) < 2:
        return ()
    inverses = [hermite_form(domain, transform)[1] for transform in found[1:]]
    entries = [entry for rows in [*found, *inverses] for row in rows for entry in row]
    return place.conditions(entries, context)
