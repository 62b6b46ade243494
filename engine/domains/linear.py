"""Linear algebra over any domain. FLINT does it over the integers, the rationals and GF(p)."""

from typing import Any

from flint import fmpq_mat, fmpz_mat, fmpz_mod_mat

from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.numbers import INTEGERS, RATIONALS, Residues

Rows = list[list[Value]]


def flat(rows: Rows) -> tuple[Value, ...]:
    return tuple(entry for row in rows for entry in row)


def diagonal(ring: Domain, entry: Value, size: int) -> Rows:
    return [[entry if m == n else ring.zero for n in range(size)] for m in range(size)]


def transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _in_flint(ring: Domain, rows: Rows) -> Any:
    if isinstance(ring, Residues) and ring.is_a("field"):
        return fmpz_mod_mat(rows, ring.context)
    return fmpz_mat(rows) if ring is INTEGERS else fmpq_mat(rows) if ring is RATIONALS else None


def product(ring: Domain, left: Rows, right: Rows) -> Rows:
    if (first := _in_flint(ring, left)) is not None:
        return list((first * _in_flint(ring, right)).tolist())
    columns = transposed(right)
    return [[ring.sum(map(ring.multiply, row, column)) for column in columns] for row in left]


def characteristic_coefficients(ring: Domain, rows: Rows) -> list[Value]:
    """Of det(t − A), the highest power first. Berkowitz's method never divides."""
    if (held := _in_flint(ring, rows)) is not None:
        return list(reversed(held.charpoly().coeffs()))
    coefficients = [ring.one]
    for size, row in enumerate(rows):
        corner, column = [r[:size] for r in rows[:size]], [[r[size]] for r in rows[:size]]
        weights = [ring.one, ring.negate(row[size])]
        for _ in range(size):
            weights.append(ring.negate(product(ring, [row[:size]], column)[0][0]))
            column = product(ring, corner, column)
        coefficients = [
            ring.sum(ring.multiply(weights[m - n], c) for n, c in enumerate(coefficients[: m + 1]))
            for m in range(size + 2)
        ]
    return coefficients


def determinant(ring: Domain, rows: Rows) -> Value:
    if (held := _in_flint(ring, rows)) is not None:
        return held.det()
    constant = characteristic_coefficients(ring, rows)[-1]
    return ring.negate(constant) if len(rows) % 2 else constant


def echelon(field: Domain, given: Rows) -> tuple[Rows, list[int]]:
    """The reduced form, and the column of each pivot. Products need not commute."""
    if (held := _in_flint(field, given)) is not None:
        reduced, rank = held.rref()
        rows = reduced.tolist()
        return rows, [next(n for n, entry in enumerate(row) if entry != 0) for row in rows[:rank]]
    rows, pivots = list(given), list[int]()
    for column in range(len(rows[0])):
        top = len(pivots)
        usable = [m for m in range(top, len(rows)) if not field.is_zero(rows[m][column])]
        if not usable:
            continue
        rows[top], rows[usable[0]] = rows[usable[0]], rows[top]
        scale = field.inverse(rows[top][column])
        rows[top] = [field.multiply(scale, entry) for entry in rows[top]]
        for m, row in enumerate(rows):
            if m != top and not field.is_zero(row[column]):
                multiple = [field.multiply(row[column], entry) for entry in rows[top]]
                rows[m] = list(map(field.subtract, row, multiple))
        pivots.append(column)
    return rows, pivots


def kernel(field: Domain, given: Rows) -> Rows:
    rows, pivots = echelon(field, given)
    units = diagonal(field, field.one, len(rows[0]))
    return [
        [
            field.negate(rows[pivots.index(n)][free]) if n in pivots else e
            for n, e in enumerate(unit)
        ]
        for free, unit in enumerate(units)
        if free not in pivots
    ]


def inverse(ring: Domain, rows: Rows) -> Rows | None:
    size = len(rows)
    identity = diagonal(ring, ring.one, size)
    if ring.is_a("division_ring"):
        reduced, pivots = echelon(ring, [a + b for a, b in zip(rows, identity, strict=True)])
        return [row[size:] for row in reduced] if pivots[-1] < size else None
    ring.require("commutative_ring", "The inverse of a matrix")
    *leading, constant = characteristic_coefficients(ring, rows)
    scale = None if ring.is_zero(constant) else ring.reciprocal(ring.negate(constant))
    if scale is None:
        return None
    adjugate = identity  # but for its sign, by the theorem of Cayley and Hamilton
    for coefficient in leading[1:]:
        adjugate = product(ring, adjugate, rows)
        for n in range(size):
            adjugate[n][n] = ring.add(adjugate[n][n], coefficient)
    return [[ring.multiply(scale, entry) for entry in row] for row in adjugate]
