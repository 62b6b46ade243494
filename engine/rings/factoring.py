"""Irreducible and square-free factors over a chosen domain. Each product is multiplied back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod
from typing import Any

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.algebra.primes import factored_number, prime_powers
from scarab.engine.backends import sizes
from scarab.engine.backends.factors import flint_factors
from scarab.engine.backends.polynomials import primitive, to_fmpq
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.commands.shapes import is_root
from scarab.engine.domains.base import quoted
from scarab.engine.domains.construction import domain_of
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.orders import Polynomial
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.rings.placing import DECIMALS_READ
from scarab.engine.rings.presentation import (
    Coefficients,
    Presentation,
    coefficients_of,
    variables_of,
)
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    ZERO,
    Integer,
    Term,
    as_integer,
    as_rational,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    operands_of,
    power,
    split_sign,
)

Factors = list[tuple[Polynomial, int]]
_MULTIPLIED_BACK = Judgement(Verdict.PROVED, "The factors were multiplied back, exactly.")


def presented(term: Term, domain: Term | None, purpose: str) -> Presentation:
    over = coefficients_of(domain)
    if over.characteristic and not over.is_field:
        raise ScarabError(
            f"{purpose} needs a unique factorisation domain, and {over.name} has zero divisors."
        )
    variables = variables_of(domain)
    return Presentation([term], over, variables, opaque=not variables)


def irreducibles(ring: Presentation, value: Polynomial) -> tuple[Polynomial, Factors]:
    """A constant, and the factors: whole and primitive where they can be, or else monic."""
    sizes.require_degree(value)
    if ring.extension is not None:
        constant, found = ring.extension.leading(value), ring.extension.factors(value)
    else:
        scale, found = flint_factors(value)
        constant = ring.context.constant(scale)
    factors = []
    for factor, count in found:
        if ring.field is not None and not factor.degrees()[-1]:
            content, factor = primitive(factor)
            constant = constant * to_fmpq(content) ** count
        factors.append((factor, int(count)))
    return constant, sorted(factors, key=lambda entry: _place(ring, entry[0]))


def _place(ring: Presentation, factor: Polynomial) -> tuple[Any, ...]:
    """By degree, then as in `(x - sqrt(2))(x + sqrt(2))(y - 1)`."""
    monomials = [powers[: len(ring.variables)] for powers in factor.monoms()]
    numbers = list(map(int, factor.coeffs())) if ring.over.characteristic else factor.coeffs()
    return max(map(sum, monomials)), [[-n for n in powers] for powers in monomials], numbers


def product_term(constant: Term, factors: Sequence[tuple[Term, int]]) -> Term:
    above = [power(factor, Integer(n)) for factor, n in factors if n > 0]
    below = [power(factor, Integer(-n)) for factor, n in factors if n < 0]
    negative, size = split_sign(constant)
    top, *divisors = size.args if size.head == heads.DIVIDE else (size,)
    quotient = divide(multiply(top, *above), multiply(*divisors, *below))
    return negate(quotient) if negative else quotient


def of_fraction(ring: Presentation, term: Term) -> tuple[Term, Factors]:
    """The constant, and the factors, of which the denominator's have negative counts."""
    top, bottom = ring.fraction(term)
    if top.is_zero():
        return ZERO, []
    (constant, factors), (divisor, below) = irreducibles(ring, top), irreducibles(ring, bottom)
    for factor, count in below:
        shared = sum(n for other, n in factors if other == factor)
        factors = [*[entry for entry in factors if entry[0] != factor], (factor, shared - count)]
    if not ring.over.is_field:
        return divide(ring.term(constant), ring.term(divisor)), factors
    inverse = ring.extension.inverse(divisor) if ring.extension else divisor**0 / divisor
    return ring.term(ring.reduced(constant * inverse)), factors


def judged_product(result: Term, term: Term, over: Coefficients) -> Judgement:
    """The product is read anew, so this covers how it was written too."""
    parts = operands_of(heads.MULTIPLY, result)
    ring = Presentation([*parts, term], over, opaque=True)
    a = b = ring.context.constant(1)
    for top, bottom in map(ring.fraction, parts):
        a, b = ring.reduced(a * top), ring.reduced(b * bottom)
    c, d = ring.fraction(term)
    if ring.reduced(a * d - b * c).is_zero():
        return _MULTIPLIED_BACK
    return Judgement(Verdict.REFUTED, "The factors do not multiply back to what was given.")


def lost_poles(ring: Presentation, term: Term, factors: Factors, scope: Scope) -> tuple[Term, ...]:
    """Those of the term that its factors no longer show."""
    if ring.over.characteristic:
        return ()
    one = ring.context.constant(1)
    below = ring.reduced(prod((factor for factor, count in factors if count < 0), start=one))
    return lost_conditions(term, divide(ring.term(one), ring.term(below)), scope)


def _outcome(ring: Presentation, result: Term, term: Term, conditions: tuple[Term, ...]) -> Outcome:
    notes = [DECIMALS_READ] if longest_decimal(term) else []
    if ring.over.is_field and ring.over.domain is not None and not free_names(term):
        notes.append(f"A number has no factors in {ring.over.name}, which is a field.")
    return Outcome(
        ring.in_domain(result),
        conditions,
        notes=tuple(notes),
        check=lambda: judged_product(result, term, ring.over),
    )


def factored_over(term: Term, domain: Term, scope: Scope) -> Outcome:
    ring = presented(term, domain_of(domain).term, "Factoring")
    if ring.over.kind in ("Reals", "Complexes"):
        from scarab.engine.rings.splitting import split

        return split(ring, term, scope)
    if not ring.over.is_field and (whole := as_integer(term)) is not None:
        return factored_number(Fraction(whole))
    constant, factors = of_fraction(ring, term)
    written = [(ring.term(factor), count) for factor, count in factors]
    if not ring.over.is_field and (content := as_integer(constant)):
        constant = number(1 if content > 0 else -1)
        written[:0] = [(Integer(prime), count) for prime, count in prime_powers(abs(content))]
    return _outcome(
        ring, product_term(constant, written), term, lost_poles(ring, term, factors, scope)
    )


def _by_multiplicity(ring: Presentation, term: Term) -> tuple[Term, dict[int, Polynomial]]:
    top, bottom = ring.fraction(term)
    if ring.extension is None and bottom.is_one() and not top.is_zero():
        sizes.require_degree(top)
        scale, factors = flint_factors(top, squarefree=True)
        constant = ring.term(ring.context.constant(scale))
    else:
        constant, factors = of_fraction(ring, term)
    groups: dict[int, Polynomial] = {}
    for factor, count in sorted(factors, key=lambda entry: entry[1]):
        groups[int(count)] = ring.reduced(factor * groups.get(int(count), 1))
    return constant, groups


def _unknowns_note(ring: Presentation) -> tuple[str, ...]:
    """π and √π, say, are related in a way that would make factors coincide."""
    parts = [part for part in (*ring.variables, *ring.parameters) if part.head]
    if len(parts) < 2 and not any(map(is_root, parts)):
        return ()
    return (f"{', '.join(map(quoted, parts))}: each was treated as an unknown of its own.",)


def squarefree_factors(term: Term, domain: Term | None, scope: Scope) -> Outcome:
    ring = presented(term, domain, "A square-free factoring")
    if (whole := as_integer(term)) and not ring.over.characteristic:
        primes = prime_powers(abs(whole))
        counts = sorted({count for _, count in primes})
        constant = number(whole // abs(whole))
        written: list[tuple[Term, int]] = [
            (Integer(prod(p for p, n in primes if n == count)), count) for count in counts
        ]
    else:
        constant, groups = _by_multiplicity(ring, term)
        written = [(ring.term(factor), count) for count, factor in groups.items()]
    result = product_term(constant, written)
    conditions = () if ring.over.characteristic else lost_conditions(term, result, scope)
    outcome = _outcome(ring, result, term, conditions)
    return replace(outcome, notes=(*outcome.notes, *_unknowns_note(ring)))


def squarefree_part_of(term: Term, domain: Term | None) -> Outcome:
    ring = presented(term, domain, "A square-free part")
    if (value := as_rational(term)) and not ring.over.characteristic:
        whole = value.numerator * value.denominator
        odd = prod(prime for prime, count in prime_powers(abs(whole)) if count % 2)
        note = "This is what is left when the largest square is divided out."
        return Outcome(number(odd * whole // abs(whole)), (), _MULTIPLIED_BACK, (note,))
    if ring.cleared(term)[0].is_zero():
        raise ScarabError("0 has no square-free part.", term)
    constant, groups = _by_multiplicity(ring, term)
    whole_product = product_term(constant, [(ring.term(f), n) for n, f in groups.items()])
    part = ring.reduced(prod(groups.values(), start=ring.context.constant(1)))
    return Outcome(
        ring.in_domain(ring.term(part)),
        notes=_unknowns_note(ring),
        check=lambda: judged_product(whole_product, term, ring.over),
    )
