"""Polynomial equations, for solutions in the domain of their coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import gcd
from typing import TYPE_CHECKING

from scarab.engine.domains import linear
from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.construction import polynomials_over
from scarab.engine.domains.elements import judged, placed
from scarab.engine.domains.enumeration import MOST_LISTED, all_values
from scarab.engine.domains.maps import carry, substitution
from scarab.engine.domains.numbers import Residues
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.outcome import Outcome, Solution
from scarab.engine.rings.placing import entries_of
from scarab.engine.terms import ZERO, Name, Term, all_of, any_of, call, heads, operands_of

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

Point = Sequence[Value]  # a value for each variable


def solve(arguments: Sequence[Term], context: Context) -> Term:
    ring, equations = _system(*arguments, context=context)
    base, names = ring.base, ring.variables
    if not (equations := [equation for equation in equations if not ring.is_zero(equation)]):
        raise ScarabError(f"Every element of {base.name} solves this equation.")
    if base.is_a("field") and base.is_exact and all(ring.degree(e) <= 1 for e in equations):
        found = _linear(ring, equations)
    else:
        points = [p for p in _candidates(ring, equations) if _solves(ring, equations, p)]
        found = [Solution(tuple(zip(names, map(base.element, p), strict=True))) for p in points]
    judged(base, context)
    claim = any_of(all_of(call(heads.EQUAL, *pair) for pair in each.values) for each in found)
    judgement = context.findings.judgements[-1]
    return context.record(Outcome(claim, (), judgement, solutions=tuple(found), complete=True))


def _system(problem: Term, *unknowns: Term, context: Context) -> tuple[Polynomials, list[Value]]:
    parts = problem.args if problem.head == heads.AND else entries_of(problem)
    if any(part.head in (heads.RELATIONS | heads.CONNECTIVES) - {heads.EQUAL} for part in parts):
        raise ScarabError("With elements of a domain, solve takes equations only.", problem)
    sides = [side for p in parts for side in (p.args if p.head == heads.EQUAL else (p, ZERO))]
    listed = dict.fromkeys(name for given in unknowns for name in operands_of(heads.LIST, given))
    wanted = [name for name in listed if isinstance(name, Name)]
    ring, values = placed([*sides, *wanted], context)
    if not isinstance(ring, Polynomials) or not ring.is_a("commutative_ring"):
        raise ScarabError(
            f"With elements of a domain, solve takes polynomials over a commutative ring, and "
            f"these equations are in {ring.name}."
        )
    if others := [name for name in ring.variables if listed and name not in wanted]:
        raise ScarabError(f"In {ring.name}, {others[0].name} must be an unknown too.", others[0])
    ordered = polynomials_over(
        ring.base, [n for n in wanted if n in ring.variables] or ring.variables
    )
    differences = map(ring.subtract, values[: len(sides) : 2], values[1::2])
    return ordered, [carry(difference, ring, ordered) for difference in differences]


def _linear(ring: Polynomials, equations: list[Value]) -> list[Solution]:
    """An unknown that stays free has no value, and stands in those of the others."""
    base, count = ring.base, len(ring.variables)
    monomials = [tuple(int(m == n) for n in range(count)) for m in range(count + 1)]
    rows = [[ring.terms(e).get(powers, base.zero) for powers in monomials] for e in equations]
    rows, pivots = linear.echelon(base, rows)
    if count in pivots:
        return []
    values = []
    for pivot, row in zip(pivots, rows, strict=False):
        pairs = list(zip(monomials, row, strict=True))[pivot + 1 :]
        value = ring.from_terms({powers: base.negate(c) for powers, c in pairs})
        term = ring.element(value) if ring.degree(value) > 0 else base.element(base.negate(row[-1]))
        values.append((ring.variables[pivot], term))
    return [Solution(tuple(values))]


def _solves(ring: Polynomials, equations: list[Value], point: Point) -> bool:
    """Rounded roots leave a little over, so only a second equation can rule them out."""
    at_point = substitution(ring, ring.base, lambda c: c, list(point))
    return not ring.is_exact or all(ring.base.is_zero(at_point(e)) for e in equations)


def _candidates(ring: Polynomials, equations: list[Value]) -> list[Point]:
    base, count = ring.base, len(ring.variables)
    if not ring.is_exact and (count > 1 or len(equations) > 1):
        raise ScarabError(f"A system needs exact coefficients, and {base.name} rounds them.")
    if count == 1 and isinstance(base, Residues) and ring.degree(equations[0]) == 1:
        return [[root] for root in _of_congruence(base, ring.terms(equations[0]))]
    if count == 1 and (not base.size or base.is_a("field")):
        return [[root] for root, _ in roots(ring, equations[0])]
    if not base.size:
        raise ScarabError(
            f"Over {base.name}, solve takes one unknown, or a linear system over a field. "
            "groebner simplifies other systems."
        )
    if base.size**count > MOST_LISTED:
        raise LimitError(f"There are more points to try than the limit of {MOST_LISTED:,}.")
    return list(product(all_values(base), repeat=count))


def _of_congruence(base: Residues, terms: dict[tuple[int, ...], Value]) -> list[Value]:
    slope, wanted = int(terms[1,]), -int(terms.get((0,), 0))
    common = gcd(slope, base.modulus)
    if wanted % common:
        return []
    if common > MOST_LISTED:
        raise LimitError(f"There are more solutions than the limit of {MOST_LISTED:,}.")
    period = base.modulus // common
    first = wanted // common * pow(slope // common, -1, period) % period
    return list(map(base.from_integer, range(first, base.modulus, period)))


def roots(ring: Polynomials, polynomial: Value) -> list[tuple[Value, int]]:
    """Those of one in a single variable, each with its multiplicity."""
    ring.require("unique_factorisation_domain", "Finding roots")
    base: Domain = ring.base
    found = []
    for factor, count in ring.factors(polynomial)[1]:
        if ring.degree(factor) == 1:
            terms = ring.terms(factor)
            root = base.exact_quotient(base.negate(terms.get((0,), base.zero)), terms[1,])
            found += [] if root is None else [(root, int(count))]
    return sorted(found, key=lambda pair: int(pair[0])) if isinstance(base, Residues) else found
