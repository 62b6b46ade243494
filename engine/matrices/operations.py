"""Determinants, inverses, ranks and null spaces, with the pivots that were taken to be nonzero."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import prod

from scarab.engine.algebra.decimals import rounded_judgement
from scarab.engine.backends.polynomials import Polynomial
from scarab.engine.branches.conditions import lost_conditions, nonzero_conditions
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.elimination import Echelon, cleared, determinant, echelon
from scarab.engine.matrices.rational import SINGULAR, on_numbers
from scarab.engine.matrices.shapes import rows_of
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict
from scarab.engine.scope import Scope
from scarab.engine.solving.field import Field
from scarab.engine.solving.values import digits_for, exact, in_decimals, root_notes, settle
from scarab.engine.terms import ZERO, Integer, Term, free_names, matrix

_ZERO_BY_NUMBERS = Judgement(
    Verdict.CHECKED, "Exact arithmetic, but for an entry that evaluation showed to be zero."
)


def on_exact_entries(
    operation: Callable[[Term, Scope], Outcome], subject: Term, scope: Scope
) -> Outcome:
    """Decimals are taken as the fractions that they spell, and the answer is rounded once."""
    digits = digits_for(subject, scope)
    subject = settle(exact(subject)) if digits else subject
    outcome = on_numbers(operation.__name__, subject) or operation(subject, scope)
    if not digits:
        return replace(outcome, notes=(*outcome.notes, *root_notes(outcome.term)))
    term = outcome.term if operation is rank else in_decimals(outcome.term, digits)
    conditions = tuple(in_decimals(condition, digits) for condition in outcome.conditions)
    return replace(outcome, term=term, conditions=conditions, judgement=rounded_judgement(digits))


def outcome_in(
    field: Field, subject: Term, result: Term, pivots: Iterable[Polynomial] = ()
) -> Outcome:
    divisors = [field.term(pivot) for pivot in pivots if not field.is_number(pivot)]
    conditions = [
        *nonzero_conditions(divisors, field.scope),
        *lost_conditions(subject, result, field.scope),
    ]
    judgement = EXACT if field.is_exact else _ZERO_BY_NUMBERS
    return Outcome(result, tuple(dict.fromkeys(conditions)), judgement)


def det(subject: Term, scope: Scope) -> Outcome:
    field, table, scales = cleared(rows_of(subject), scope)
    value = determinant(table)
    result = ZERO if field.is_zero(value) else field.term(value, prod(scales))
    return outcome_in(field, subject, result)


def inverse(subject: Term, scope: Scope) -> Outcome:
    field, table, scales = cleared(rows_of(subject), scope)
    size = len(table)
    beside = [
        [*row, *[scales[m] * int(m == n) for n in range(size)]] for m, row in enumerate(table)
    ]
    form = echelon(field, beside, size)
    if len(form.columns) < size:
        raise ScarabError(SINGULAR, subject)
    result = matrix([[form.entry(m, size + n) for n in range(size)] for m in range(size)])
    return outcome_in(field, subject, result, [form.pivot])


def _echelon(subject: Term, scope: Scope, *, in_order: bool) -> Echelon:
    field, table, _ = cleared(rows_of(subject), scope)
    return echelon(field, table, in_order=in_order)


def rank(subject: Term, scope: Scope) -> Outcome:
    form = _echelon(subject, scope, in_order=False)
    return outcome_in(form.field, subject, Integer(len(form.columns)), [form.pivot])


def rref(subject: Term, scope: Scope) -> Outcome:
    form = _echelon(subject, scope, in_order=True)
    rows = [[form.entry(m, n) for n in range(len(row))] for m, row in enumerate(form.rows)]
    return outcome_in(form.field, subject, matrix(rows), [form.pivot])


def nullspace(subject: Term, scope: Scope) -> Outcome:
    form = _echelon(subject, scope, in_order=not free_names(subject))
    return outcome_in(form.field, subject, matrix(form.null_vectors()), [form.pivot])
