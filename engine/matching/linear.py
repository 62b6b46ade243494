"""Patterns that are linear in their wildcards, solved as a system of equations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from scarab.engine.matching.forms import Forms, Rational, joined, split_number
from scarab.engine.terms import Name, Term, heads, operands_of

Combination = dict[Term, Fraction]  # the coefficient of each monomial


def combination(form: Term, forms: Forms, scale: Fraction = Fraction(1)) -> Combination:
    total: Combination = defaultdict(Fraction)
    for summand in operands_of(heads.ADD, form):
        value, factors = split_number(heads.MULTIPLY, summand)
        monomial = joined(heads.MULTIPLY, factors)
        if monomial.head == heads.ADD:
            _accumulate(total, combination(monomial, forms), scale * value)
        else:
            total[forms.key(monomial)] += scale * value
    return total


def _accumulate(total: Combination, other: Combination, scale: Fraction) -> None:
    for monomial, coefficient in other.items():
        total[monomial] += scale * coefficient


def solve(
    equations: Iterable[tuple[Term, Term]], unknowns: Sequence[Name], forms: Forms
) -> dict[Name, Term] | None:
    """The one solution of `pattern = subject` for each pair; None if there is not exactly one."""
    rows = []
    for pattern, subject in equations:
        rows.append(combination(pattern, forms))
        _accumulate(rows[-1], combination(subject, forms), Fraction(-1))
    pivots: dict[Name, Combination] = {}
    for unknown in unknowns:
        pivot = next((row for row in rows if row.get(unknown)), None)
        if pivot is None:
            return None
        rows = [row for row in rows if row is not pivot]
        for row in (*rows, *pivots.values()):
            _accumulate(row, pivot, -row[unknown] / pivot[unknown])
        pivots[unknown] = pivot
    if any(any(row.values()) for row in rows):
        return None
    return {unknown: _solved_for(unknown, row) for unknown, row in pivots.items()}


def _solved_for(unknown: Name, row: Combination) -> Term:
    summands = [
        joined(heads.MULTIPLY, [Rational(-coefficient / row[unknown]), monomial])
        for monomial, coefficient in row.items()
        if coefficient and monomial is not unknown
    ]
    return joined(heads.ADD, summands)
