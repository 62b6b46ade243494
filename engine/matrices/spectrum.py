"""Characteristic polynomials, eigenvalues and eigenvectors."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from math import lcm, prod

from scarab.engine.algebra.like_terms import joined, product_of
from scarab.engine.backends.generators import generator
from scarab.engine.branches.conditions import domain_conditions, lost_conditions
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.elimination import cleared, determinant, echelon
from scarab.engine.matrices.operations import outcome_in
from scarab.engine.matrices.rational import number_term, rational_matrix
from scarab.engine.matrices.shapes import Rows, rows_of
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict, weakest
from scarab.engine.scope import Scope
from scarab.engine.solving.field import Field, normal
from scarab.engine.solving.roots import (
    UNKNOWN,
    multiplicity,
    polynomial_term,
    reading_order,
    roots_of,
)
from scarab.engine.solving.values import vanishes
from scarab.engine.terms import (
    ONE,
    ZERO,
    Integer,
    Name,
    Term,
    as_rational,
    call,
    free_names,
    heads,
    list_of,
    multiply,
    number,
    power,
    rewrite,
    subtract,
)

_BY_NUMBERS = Judgement(Verdict.CHECKED, "The roots and their multiplicities were evaluated.")


def _shifted(rows: Rows, value: Term) -> Rows:
    return [
        [subtract(entry, value) if m == n else entry for n, entry in enumerate(row)]
        for m, row in enumerate(rows)
    ]


def characteristic(subject: Term, scope: Scope) -> list[Term]:
    """The coefficients of det(tI − A), by rising powers."""
    if (numbers := rational_matrix(subject)) is not None:
        return [number_term(part) for part in numbers.charpoly().coeffs()]
    field, table, scales = cleared(_shifted(rows_of(subject), UNKNOWN), scope)
    parts = field.coefficients(determinant(table) * (-1) ** len(table), generator(UNKNOWN))
    return [ZERO if field.is_zero(part) else field.term(part, prod(scales)) for part in parts]


def charpoly(subject: Term, variable: Name, scope: Scope) -> Outcome:
    if variable in free_names(subject):
        raise ScarabError(f"The matrix holds {variable.name}: choose another variable.", variable)
    result = joined(
        product_of(part, power(variable, Integer(n))) if n else part
        for n, part in reversed(list(enumerate(characteristic(subject, scope))))
    )
    return Outcome(result, lost_conditions(subject, result, scope), EXACT)


@dataclass(frozen=True)
class Spectrum:
    values: dict[Term, int]  # with their multiplicities
    conditions: tuple[Term, ...]
    judgement: Judgement


def spectrum_of(coefficients: list[Term], scope: Scope) -> Spectrum:
    """The roots of a polynomial, counted."""
    polynomial = polynomial_term(coefficients, UNKNOWN)
    field = Field([polynomial], scope)
    top = field.quotient(polynomial).top
    counts: Counter[Term] = Counter()
    conditions: list[Term] = []
    for factor, count in top.factor()[1]:
        parts = [field.term(part) for part in field.coefficients(factor, generator(UNKNOWN))]
        roots = roots_of(parts, scope) if len(parts) > 1 else []
        if roots is None:
            raise ScarabError(
                f"The characteristic polynomial has a factor of degree {len(parts) - 1} with"
                " symbols in it, and Scarab has no formula for its roots."
            )
        for root in roots:
            if all(condition.head != heads.EQUAL for condition in root.conditions):
                counts[root.value] += int(count)
                conditions += root.conditions
    judgement = EXACT
    if not all(isinstance(g.args[0], Name) and g.args[1] is ONE for g in field.used(top)):
        # Factors that look unlike may share a root, and one that looks irreducible may split.
        distinct: list[Term] = []
        for value in counts:
            if not any(vanishes(subtract(value, other), scope) for other in distinct):
                distinct.append(value)
        is_simple = len(distinct) == len(coefficients) - 1
        counts = Counter(
            {v: 1 if is_simple else multiplicity(coefficients, v, scope) for v in distinct}
        )
        judgement = _BY_NUMBERS
    if counts.total() != len(coefficients) - 1:
        raise ScarabError("The roots of the characteristic polynomial could not all be found.")
    ordered = {value: counts[value] for value in sorted(counts, key=reading_order)}
    return Spectrum(ordered, tuple(dict.fromkeys(conditions)), judgement)


def eigenvalues(subject: Term, scope: Scope) -> Outcome:
    found = spectrum_of(characteristic(subject, scope), scope)
    result = list_of([value for value, count in found.values.items() for _ in range(count)])
    conditions = (*found.conditions, *lost_conditions(subject, result, scope))
    return Outcome(result, conditions, found.judgement)


def eigenvectors(subject: Term, scope: Scope) -> Outcome:
    found = spectrum_of(characteristic(subject, scope), scope)
    is_rational = rational_matrix(subject) is not None
    pairs: list[Term] = []
    notes: list[str] = []
    conditions, judgements = list(found.conditions), [found.judgement]
    solved: dict[Term, tuple[Term, Outcome]] = {}  # conjugate roots share their work
    for value, count in found.values.items():
        family = value.args[0] if is_rational and value.head == "root_of" else value
        if family not in solved:
            solved[family] = value, _eigenspace(subject, value, count, scope)
        model, space = solved[family]
        vectors = _renamed(space.term, model, value).args
        pairs += [call(heads.TUPLE, value, vector) for vector in vectors]
        conditions += space.conditions
        judgements.append(space.judgement)
        if len(vectors) < count:
            notes.append(
                f"The eigenvalue {term_text(value)} has multiplicity {count}, but its eigenspace"
                f" has dimension {len(vectors)}: the matrix cannot be diagonalised."
            )
    result = list_of(pairs)
    return Outcome(result, tuple(dict.fromkeys(conditions)), weakest(judgements), tuple(notes))


def _renamed(term: Term, old: Term, new: Term) -> Term:
    return rewrite(term, lambda part: new if part is old else part, stop=lambda part: part is old)


def _eigenspace(subject: Term, value: Term, count: int, scope: Scope) -> Outcome:
    field, table, _ = cleared(_shifted(rows_of(subject), value), scope)
    form = echelon(field, table, in_order=not free_names(subject))
    vectors = [_whole(vector) for vector in form.null_vectors()]
    if not vectors:
        raise ScarabError(f"No eigenvector was found for {term_text(value)}.")
    result = list_of(map(list_of, vectors))
    if count == 1:
        # With a 1 in it, the vector is an eigenvector wherever it is defined.
        outcome = outcome_in(field, subject, result)
        return replace(outcome, conditions=(*outcome.conditions, *domain_conditions(result, scope)))
    return outcome_in(field, subject, result, [form.pivot])


def _whole(vector: list[Term]) -> list[Term]:
    values = [as_rational(entry) for entry in vector]
    if None in values:
        return vector
    scale = lcm(*[value.denominator for value in values if value is not None])
    return [normal(multiply(number(scale), entry)) for entry in vector]
