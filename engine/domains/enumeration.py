"""All the elements of a finite domain, and the roots of a polynomial in a domain."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.elements import judged, placed
from scarab.engine.domains.maps import substitution
from scarab.engine.domains.numbers import FiniteField, Residues
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Quotient
from scarab.engine.domains.tuples import Projective, Tuples
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.outcome import Outcome, Solution
from scarab.engine.terms import ZERO, Term, any_of, call, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

MOST_LISTED = 100_000


def all_values(domain: Domain) -> list[Value]:
    if domain.size is None:
        raise ScarabError(f"{domain.name} is not known to be finite.")
    if domain.size > MOST_LISTED:
        raise LimitError(f"{domain.name} has more elements than the limit of {MOST_LISTED:,}.")
    if isinstance(domain, Residues):
        return list(map(domain.from_integer, range(domain.size)))
    if isinstance(domain, FiniteField):
        digits = product(range(domain.characteristic), repeat=domain.degree)
        return [domain.context(list(reversed(number))) for number in digits]
    if isinstance(domain, Projective):
        base, count = domain.base, len(domain.slots)
        return [
            (*[base.zero] * place, base.one, *rest)
            for place in reversed(range(count))
            for rest in product(all_values(base), repeat=count - place - 1)
        ]
    if isinstance(domain, Tuples):
        return list(product(*map(all_values, domain.slots)))
    if not isinstance(domain, Quotient) or domain.monomials is None:
        raise ScarabError(f"Scarab cannot list the elements of {domain.name}.")
    basis = sorted(domain.monomials, reverse=True)
    choices = product(all_values(domain.base.base), repeat=len(basis))
    return [domain.base.from_terms(dict(zip(basis, choice, strict=True))) for choice in choices]


def solve(arguments: Sequence[Term], context: Context) -> Term:
    """One polynomial equation, for roots among its coefficients' domain."""
    problem, *unknowns = arguments
    sides = problem.args if problem.head == heads.EQUAL else (problem, ZERO)
    is_single = problem.head not in (heads.RELATIONS | heads.CONNECTIVES | {heads.LIST}) - {
        heads.EQUAL
    }
    ring, values = placed(sides, context) if is_single else (None, [])
    if (
        not isinstance(ring, Polynomials)
        or len(ring.variables) > 1
        or unknowns not in ([], [*ring.variables])
        or not ring.is_a("commutative_ring")
    ):
        raise ScarabError(
            "With elements of a domain, solve takes one polynomial equation in one unknown. "
            "For linear systems, use rref or inverse."
        )
    unknown, base = ring.variables[0], ring.base
    roots = [base.element(root) for root in _roots(ring, ring.subtract(*values))]
    judged(base, context)
    return context.record(
        Outcome(
            any_of(call(heads.EQUAL, unknown, root) for root in roots),
            judgement=context.findings.judgements[-1],
            solutions=tuple(Solution(((unknown, root),)) for root in roots),
            complete=True,
        )
    )


def _roots(ring: Polynomials, polynomial: Value) -> list[Value]:
    base = ring.base
    if ring.is_zero(polynomial):
        raise ScarabError(f"Every element of {base.name} solves this equation.")
    if base.size and not base.is_a("field"):
        return [
            value
            for value in all_values(base)
            if base.is_zero(substitution(ring, base, lambda c: c, [value])(polynomial))
        ]
    ring.require("unique_factorisation_domain", "solve")
    linear = [ring.terms(part) for part, _ in ring.factors(polynomial)[1] if ring.degree(part) == 1]
    roots = [base.exact_quotient(base.negate(t.get((0,), base.zero)), t[1,]) for t in linear]
    found = [root for root in roots if root is not None]
    return sorted(found, key=int) if isinstance(base, Residues) else found
