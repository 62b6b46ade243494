"""Matrices of rational numbers, as FLINT's. A large one is written with packed rows."""

from __future__ import annotations

from typing import Any

from flint import fmpq, fmpq_mat

from scarab.engine.evaluation.tables import ratio_term
from scarab.engine.terms import Integer, Packed, Term, heads, list_of, matrix_shape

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
