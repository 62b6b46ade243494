"""A matrix to a power that is not a whole number, as a sum over its eigenvalues."""

from dataclasses import replace

from scarab.engine.algebra.like_terms import joined, product_of
from scarab.engine.algebra.measure import length
from scarab.engine.branches.conditions import domain_conditions, nonzero_conditions
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.exponential import spectral_parts
from scarab.engine.matrices.operations import on_exact_entries
from scarab.engine.matrices.shapes import Rows, rows_of
from scarab.engine.matrices.spectrum import characteristic, spectrum_of
from scarab.engine.outcome import Judgement, Outcome, Verdict, weakest
from scarab.engine.scope import Scope
from scarab.engine.solving.field import normal
from scarab.engine.solving.values import INTEGERS, is_in, put, settle, sign_at
from scarab.engine.terms import (
    ONE,
    ZERO,
    Integer,
    Name,
    Term,
    call,
    divide,
    free_names,
    heads,
    matrix,
    multiply,
    power,
    subtract,
)

_COUNT = Name("?n")


def symbolic_power(base: Term, exponent: Term, scope: Scope) -> Outcome:
    outcome = on_exact_entries(_general_power, base, scope)
    needed = list(outcome.conditions)
    if not free_names(exponent):
        # The formula in the principal powers of the eigenvalues is the principal power.
        floors = [c.args[1] for c in needed if c.head == heads.AT_LEAST and c.args[0] is _COUNT]
        if floors and (floors != [ONE] or sign_at(call("re", exponent)) != 1):
            raise ScarabError("This matrix has no such principal power: 0 is an eigenvalue.", base)
        needed = [condition for condition in needed if _COUNT not in free_names(condition)]
    term, *conditions = (put(t, {_COUNT: exponent}) for t in (outcome.term, *needed))
    if not free_names(exponent):
        term = matrix([[min(normal(e), e, key=length) for e in row] for row in rows_of(term)])
    return replace(outcome, term=term, conditions=tuple(conditions))


def _general_power(base: Term, scope: Scope) -> Outcome:
    rows, polynomial = rows_of(base), characteristic(base, scope)
    counts = dict(spectrum_of(polynomial, scope).values)
    first = counts.pop(ZERO, 0)  # the part that belongs to 0 is gone from this power on
    modes: list[tuple[Term, Rows]] = []
    for value, count in counts.items():
        for k, part in enumerate(spectral_parts(rows, polynomial, value, count, scope)):
            falling = multiply(*[subtract(_COUNT, Integer(j)) if j else _COUNT for j in range(k)])
            scaled = [
                [normal(divide(e, power(value, Integer(k)))) if k else e for e in r] for r in part
            ]
            modes.append((multiply(falling, ONE if value is ONE else power(value, _COUNT)), scaled))
    places = range(len(rows))
    result = matrix(
        [[settle(joined(product_of(c[m][n], f) for f, c in modes)) for n in places] for m in places]
    )
    conditions = [is_in(_COUNT, INTEGERS), *nonzero_conditions(counts, scope)]
    conditions += [call(heads.AT_LEAST, _COUNT, Integer(first))] if first else []
    conditions += [*domain_conditions(result, scope), *domain_conditions(base, scope)]
    needed = tuple(dict.fromkeys(conditions))
    return Outcome(result, needed, _judged(base, result, first, scope))


def _judged(base: Term, result: Term, first: int, scope: Scope) -> Judgement:
    """Both obey a recurrence of the matrix's size, so that many powers decide the rest."""
    from scarab.engine.checking.identity import compare

    exponents = [Integer(first + k) for k in range(len(base.args) + 1)]
    worst = weakest(
        compare(settle(call(heads.POWER, base, n)), put(result, {_COUNT: n}), scope, quick=True)
        for n in exponents
    )
    if worst.verdict is Verdict.REFUTED:
        raise ScarabError(f"The result failed its check, so it is withheld. {worst.reason}")
    if worst.verdict is Verdict.UNCHECKED:
        return worst
    reason = f"It agrees with the powers {first} to {first + len(base.args)}, by multiplication."
    return Judgement(Verdict.CHECKED, reason, len(exponents))
