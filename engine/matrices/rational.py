"""Matrices of rational numbers, as FLINT's. A large one is written with packed rows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpq_mat

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.tables import ratio_term
from scarab.engine.outcome import EXACT, Outcome
from scarab.engine.terms import Integer, Packed, Term, heads, list_of, matrix_shape

SINGULAR = "This matrix has no inverse: its determinant is 0."
_PACK_ABOVE = 400  # entries


def rational_matrix(term: Term) -> Any:
    """An `fmpq_mat`, in which a vector is a column. None if an entry is not a rational number."""
    shape = matrix_shape(term)
    entries: list[Any] = []
    known: dict[Term, Any] = {}
    for row in term.args if shape else [term]:
        if isinstance(row, Packed) and isinstance(row.native, _Numbers):
            entries += row.native
            continue
        for entry in row.args:
            value = known.get(entry)
            if value is None and (value := known.setdefault(entry, _value(entry))) is None:
                return None
            entries.append(value)
    return fmpq_mat(*(shape or (len(entries), 1)), entries) if entries else None


class _Numbers(list[Any]):
    """The native value of a packed row."""

    def text(self) -> str:
        return ", ".join([value.str() for value in self])


def _value(term: Term) -> Any:
    sign = 1
    if term.head == heads.NEGATE:
        sign, term = -1, term.args[0]
    if isinstance(term, Integer):
        return fmpq(sign * term.value)
    if term.head == heads.DIVIDE:
        top, bottom = term.args
        if isinstance(top, Integer) and isinstance(bottom, Integer) and bottom.value:
            return fmpq(sign * top.value, bottom.value)
    return None


def number_term(value: Any) -> Term:
    return ratio_term(int(value.p), int(value.q))


def matrix_term(value: Any) -> Term:
    if value.nrows() * value.ncols() <= _PACK_ABOVE:
        return list_of([list_of(map(number_term, row)) for row in value.tolist()])
    rows = map(_Numbers, value.tolist())
    return list_of([Packed(heads.LIST, len(row), row.text, (), row) for row in rows])


def vector_term(value: Any) -> Term:
    return list_of(map(number_term, value.entries()))


def _inverse(numbers: Any) -> Term:
    try:
        return matrix_term(numbers.inv())
    except ZeroDivisionError:
        raise ScarabError(SINGULAR) from None


def _nullspace(numbers: Any) -> Term:
    reduced, count = numbers.rref()
    places = range(numbers.ncols())
    pivots = {next(n for n in places if row[n]): row for row in reduced.tolist()[:count]}
    return list_of(
        list_of(
            number_term(-pivots[n][free] if n in pivots else fmpq(int(n == free))) for n in places
        )
        for free in places
        if free not in pivots
    )


_OPERATIONS: dict[str, Callable[[Any], Term]] = {
    "det": lambda numbers: number_term(numbers.det()),
    "inverse": _inverse,
    "rank": lambda numbers: Integer(int(numbers.rank())),
    "rref": lambda numbers: matrix_term(numbers.rref()[0]),
    "nullspace": _nullspace,
}


def on_numbers(command: str, subject: Term) -> Outcome | None:
    """The command's outcome, if FLINT can do all of it."""
    numbers = rational_matrix(subject) if command in _OPERATIONS else None
    return None if numbers is None else Outcome(_OPERATIONS[command](numbers), judgement=EXACT)
