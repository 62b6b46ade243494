"""The matrix exponential, as a sum over the eigenvalues. It needs no Jordan form."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from math import factorial

from flint import acb_mat, arb, ctx

from scarab.engine.algebra.like_terms import joined, product_of
from scarab.engine.backends.generators import generator
from scarab.engine.backends.polynomials import Polynomial
from scarab.engine.branches.conditions import domain_conditions
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.elimination import Table, cleared, product
from scarab.engine.matrices.shapes import Rows, rows_of
from scarab.engine.matrices.spectrum import characteristic, spectrum_of
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.scope import Scope
from scarab.engine.solving.field import Field, coefficients_in, normal, tidy
from scarab.engine.solving.roots import UNKNOWN, polynomial_term
from scarab.engine.solving.values import ball, generic_point, names_in, put, settle
from scarab.engine.terms import (
    ONE,
    ZERO,
    E,
    I,
    Integer,
    Term,
    add,
    call,
    contains,
    divide,
    is_packed,
    matrix,
    multiply,
    negate,
    power,
    rewrite,
    split_sign,
    subtract,
)

_BITS = 256
Mode = tuple[Term, Rows]  # a function of time, and the constant matrix that it multiplies


def expm(subject: Term, scope: Scope) -> Outcome:
    time, rows = _common_factor(rows_of(subject))
    result = flow(rows, time, scope)
    judgement = judge_exponential(subject, result)
    if judgement.verdict is Verdict.REFUTED:
        raise ScarabError(f"The result failed its check, so it is withheld. {judgement.reason}")
    # Both sides are analytic in the entries, so they agree wherever the formula has a value.
    conditions = (*domain_conditions(result, scope), *domain_conditions(subject, scope))
    return Outcome(result, tuple(dict.fromkeys(conditions)), judgement)


def _common_factor(rows: Rows) -> tuple[Term, Rows]:
    """Taking t out of At keeps it out of the roots and the denominators."""
    field, table, _ = cleared([[entry for row in rows for entry in row]], Scope())
    common = reduce(lambda a, b: a.gcd(b), table[0])
    common = reduce(
        lambda a, b: a * b,
        [f**n for f, n in common.factor()[1] if not field.is_number(f)],
        field.one,
    )
    time = field.term(common)
    return time, [[normal(divide(entry, time)) for entry in row] for row in rows]


def flow(rows: Rows, time: Term, scope: Scope) -> Term:
    """e^(At), with cosines and sines for a pair of eigenvalues a ± bi."""
    modes = list(_modes(rows, time, scope))
    places = range(len(rows))
    return matrix(
        [[settle(joined(product_of(c[m][n], f) for f, c in modes)) for n in places] for m in places]
    )


def _modes(rows: Rows, time: Term, scope: Scope) -> Iterator[Mode]:
    polynomial = characteristic(matrix(rows), scope)
    counts = dict(spectrum_of(polynomial, scope).values)
    while counts:
        value = next(iter(counts))
        count = counts.pop(value)
        parts = spectral_parts(rows, polynomial, value, count, scope)
        partner = mirror_image(value, counts)
        if partner is None or counts[partner] != count:
            for k, part in enumerate(parts):
                yield _wave(k, time, value, ONE), part
            continue
        others = spectral_parts(rows, polynomial, partner, counts.pop(partner), scope)
        rate, frequency = rate_and_frequency(value, partner)
        sign = tidy(divide(subtract(value, rate), frequency))  # i or −i
        angle = tidy(multiply(frequency, time))
        for k, (first, second) in enumerate(zip(parts, others, strict=True)):
            pairs = [list(zip(*both, strict=True)) for both in zip(first, second, strict=True)]
            sums = [[normal(add(a, b)) for a, b in row] for row in pairs]
            gaps = [[normal(multiply(sign, subtract(a, b))) for a, b in row] for row in pairs]
            yield _wave(k, time, rate, call("cos", angle)), sums
            yield _wave(k, time, rate, call("sin", angle)), gaps


def mirror_image(value: Term, others: dict[Term, int]) -> Term | None:
    """The one among the others that is this value with −i for i."""
    if not contains(value, lambda part: part is I):
        return None
    mirrored = rewrite(value, lambda part: negate(I) if part is I else part, stop=is_packed)
    return next((other for other in others if normal(subtract(other, mirrored)) is ZERO), None)


def rate_and_frequency(value: Term, partner: Term) -> tuple[Term, Term]:
    rate = tidy(divide(add(value, partner), Integer(2)))
    frequency = tidy(normal(divide(subtract(value, partner), multiply(Integer(2), I))))
    return rate, split_sign(frequency)[1]


def _wave(degree: int, time: Term, rate: Term, oscillation: Term) -> Term:
    growth = ONE if rate is ZERO else power(E, tidy(multiply(rate, time)))
    return multiply(power(time, Integer(degree)) if degree else ONE, growth, oscillation)


def spectral_parts(
    rows: Rows, polynomial: list[Term], value: Term, count: int, scope: Scope
) -> list[Rows]:
    """(A − λ)^k P / k! for k below the multiplicity, where P projects onto λ's space."""
    moved = coefficients_in(
        put(polynomial_term(polynomial, UNKNOWN), {UNKNOWN: add(UNKNOWN, value)}), UNKNOWN
    )
    assert moved is not None
    cofactor = moved[count:]
    reciprocal = [normal(divide(ONE, cofactor[0]))]
    for n in range(1, count):
        known = [multiply(c, reciprocal[n - j]) for j, c in enumerate(cofactor) if 0 < j <= n]
        reciprocal.append(normal(negate(multiply(add(*known), reciprocal[0]))))
    projector = multiply(polynomial_term(cofactor, UNKNOWN), polynomial_term(reciprocal, UNKNOWN))
    size = len(rows)
    shifted = [
        subtract(entry, value) if m == n else entry
        for m, row in enumerate(rows)
        for n, entry in enumerate(row)
    ]
    field, (flat,), (scale,) = cleared([shifted], scope, projector, UNKNOWN)
    table = [flat[m * size : (m + 1) * size] for m in range(size)]
    top, bottom = field.quotient(projector)
    coefficients = field.coefficients(top, generator(UNKNOWN))
    current = _at_matrix(field, coefficients, table, scale)
    bottom *= scale ** (len(coefficients) - 1)
    found = []
    for k in range(count):
        below = bottom * scale**k * factorial(k)
        found.append(
            [[ZERO if field.is_zero(e) else field.term(e, below) for e in row] for row in current]
        )
        current = product(current, table)
    return found


def _at_matrix(
    field: Field, coefficients: list[Polynomial], table: Table, scale: Polynomial
) -> Table:
    """p(table/scale), times scale to the degree."""
    result = [[field.one * 0 for _ in row] for row in table]
    for n, coefficient in enumerate(reversed(coefficients)):
        result = [[field.ring.reduced(entry) for entry in row] for row in product(result, table)]
        for m, row in enumerate(result):
            row[m] += coefficient * scale**n
    return result


def judge_exponential(subject: Term, candidate: Term) -> Judgement:
    """Against Arb's own exponential, which sums the series."""
    names = names_in(subject)
    points = 0
    for turn in range(4 if names else 1):
        point = generic_point(names, turn)
        given, claimed = (
            [[ball(entry, point, _BITS) for entry in row] for row in rows_of(term)]
            for term in (subject, candidate)
        )
        if any(entry is None for row in given + claimed for entry in row):
            continue
        with ctx.workprec(_BITS):
            wanted, found = acb_mat(given).exp().entries(), acb_mat(claimed).entries()
            if not all(a.overlaps(b) for a, b in zip(wanted, found, strict=True)):
                return Judgement(Verdict.REFUTED, "It differs from the sum of the series.")
            tolerance = max(a.abs_lower() for a in wanted) * arb(2) ** -64
            points += all(abs(a - b) < tolerance for a, b in zip(wanted, found, strict=True))
    if not points:
        return Judgement(Verdict.UNCHECKED, "The entries could not be evaluated.")
    return Judgement(Verdict.CHECKED, "It agrees with the sum of the series.", points)
