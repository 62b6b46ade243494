"""Elimination without fractions, on rows of polynomials.

The generators' relations are used to test for zero, and never on the entries. So each entry stays
a minor of the matrix, and each division is exact.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

from scarab.engine.backends import sizes
from scarab.engine.backends.generators import is_field_element
from scarab.engine.backends.polynomials import Polynomial
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.shapes import Rows
from scarab.engine.scope import Scope
from scarab.engine.solving.field import Field
from scarab.engine.terms import ONE, ZERO, Term

Table = list[list[Polynomial]]
_MOST_MINORS = 4_000


def cleared(rows: Rows, scope: Scope, *more: Term) -> tuple[Field, Table, list[Polynomial]]:
    """Each row times its common denominator, and those denominators."""
    entries = [entry for row in rows for entry in row]
    for entry in entries:
        if not is_field_element(entry):
            raise ScarabError("The entries of this matrix must be finite scalars.", entry)
    field = Field([*entries, *more], scope)
    values = {entry: field.quotient(entry) for entry in set(entries)}
    table, scales = [], []
    for row in rows:
        scale = field.one
        for entry in row:
            if not (bottom := values[entry].bottom).is_one():
                scale *= bottom / scale.gcd(bottom)
        table.append([values[entry].top * (scale / values[entry].bottom) for entry in row])
        scales.append(scale)
    return field, table, scales


def determinant(table: Table) -> Polynomial:
    used = {n for row in table for entry in row for n, d in enumerate(entry.degrees()) if d > 0}
    if len(used) > 2 and comb(len(table), len(table) // 2) <= _MOST_MINORS:
        return _by_minors(table)
    rows, sign, previous = [list(row) for row in table], 1, 1
    while len(rows) > 1:
        candidates = [n for n, row in enumerate(rows) if not row[0].is_zero()]
        if not candidates:
            return rows[0][0]
        place = min(candidates, key=lambda n: len(rows[n][0]))
        top = rows.pop(place)
        sign *= (-1) ** place
        rows = [_combination(top[0], row[1:], row[0], top[1:], previous) for row in rows]
        previous = top[0]
    return rows[0][0] * sign


def _by_minors(table: Table) -> Polynomial:
    """With many variables, this spares the large products that elimination divides again."""
    minors = {1 << column: entry for column, entry in enumerate(table[0])}
    for row in table[1:]:
        larger: dict[int, Polynomial] = {}
        for columns, minor in minors.items():
            for column, entry in enumerate(row):
                if columns >> column & 1 or entry.is_zero():
                    continue
                sizes.require_product(minor, entry)
                part = minor * (-entry if (columns >> column).bit_count() % 2 else entry)
                key = columns | 1 << column
                larger[key] = larger[key] + part if key in larger else part
        minors = larger
    return next(iter(minors.values()), table[0][0] * 0)


def _combination(
    a: Polynomial, row: Sequence[Polynomial], b: Polynomial, top: Sequence[Polynomial], by: object
) -> list[Polynomial]:
    for entry in row:
        sizes.require_product(a, entry)
    return [(a * x - b * y) / by for x, y in zip(row, top, strict=True)]


@dataclass(frozen=True)
class Echelon:
    """The reduced form is `rows` over `pivot`. It holds wherever `pivot` is not zero."""

    field: Field
    rows: Table
    columns: list[int]  # of the pivots, row by row
    pivot: Polynomial

    def entry(self, row: int, column: int, sign: int = 1) -> Term:
        value = self.rows[row][column]
        return ZERO if self.field.is_zero(value) else self.field.term(value * sign, self.pivot)

    def null_vectors(self) -> Rows:
        width = len(self.rows[0])
        vectors = []
        for free in (column for column in range(width) if column not in self.columns):
            vector: list[Term] = [ONE if column == free else ZERO for column in range(width)]
            for row, column in enumerate(self.columns):
                vector[column] = self.entry(row, free, -1)
            vectors.append(vector)
        return vectors


def echelon(
    field: Field, table: Table, width: int | None = None, *, in_order: bool = True
) -> Echelon:
    """Pivots come from the first `width` columns. Out of order, numbers are taken first."""
    rows, columns, previous = [list(row) for row in table], list[int](), field.one
    waiting = list(range(len(rows[0]) if width is None else width))
    while waiting and len(columns) < len(rows):
        done = len(columns)
        searched = waiting[:1] if in_order else waiting
        places = [(r, c) for c in searched for r in range(done, len(rows)) if rows[r][c] != 0]
        places.sort(key=lambda place: _cost(field, rows[place[0]][place[1]]))
        found = next(((r, c) for r, c in places if not field.is_zero(rows[r][c])), None)
        if found is None:
            waiting = waiting[len(searched) :]
            continue
        place, column = found
        top = rows.pop(place)
        rows = [_combination(top[column], row, row[column], top, previous) for row in rows]
        rows.insert(done, top)
        previous = top[column]
        columns.append(column)
        waiting.remove(column)
    return Echelon(field, rows, columns, previous)


def _cost(field: Field, entry: Polynomial) -> tuple[bool, int, int]:
    if entry.is_constant():
        return False, 0, 0
    return not field.is_number(entry), len(entry), entry.total_degree()


def product(left: Table, right: Table) -> Table:
    columns = list(zip(*right, strict=True))
    return [
        [sum(a * b for a, b in zip(row, column, strict=True)) for column in columns] for row in left
    ]
