"""Gröbner bases over the rationals, and all the points of a system that has finitely many.

The loop is in Python, so that the clock can stop it; each reduction is FLINT's.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from flint import acb, acb_poly, ctx, fmpq_mat, fmpq_mpoly_ctx, fmpz_mpoly_ctx, fmpz_mpoly_vec

from scarab.engine.backends.polynomials import Polynomial, primitive
from scarab.engine.solving.field import evaluated
from scarab.engine.solving.roots import rational_roots
from scarab.engine.solving.values import ball
from scarab.engine.terms import Term

Monomial = tuple[int, ...]


def reordered(polynomials: Sequence[Polynomial], places: Sequence[int], order: str) -> list[Any]:
    """In a ring whose variables are these places of the old one. No other may occur."""
    context = fmpq_mpoly_ctx.get(("v", len(places)), order)
    return [
        context.from_dict({tuple(powers[n] for n in places): c for powers, c in p.terms()})
        for p in polynomials
    ]


def restored(polynomial: Polynomial, places: Sequence[int], context: Any) -> Polynomial:
    return polynomial.compose(*[context.gen(place) for place in places], ctx=context)


def _lead(polynomial: Polynomial) -> Monomial:
    return tuple(map(int, polynomial.monomial(0)))


def _divides(small: Monomial, large: Monomial) -> bool:
    return all(a <= b for a, b in zip(small, large, strict=True))


def groebner_basis(polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced basis, in the order of the polynomials' ring."""
    rational = polynomials[0].context()
    whole = fmpz_mpoly_ctx.get(rational.names(), rational.ordering())
    basis: list[Any] = []
    leads: list[Monomial] = []
    active: list[int] = []
    pairs: dict[tuple[int, int], Monomial] = {}

    def remainder(polynomial: Any, divisors: list[int]) -> Any:
        vector = fmpz_mpoly_vec([basis[n] for n in divisors], whole)
        return polynomial.reduction_primitive_part(vector) if divisors else polynomial

    def admit(polynomial: Any) -> None:
        polynomial = remainder(polynomial, active)
        if polynomial.is_zero():
            return
        lead = _lead(polynomial)
        _update_pairs(pairs, {n: leads[n] for n in active}, leads, lead)
        active[:] = [*[n for n in active if not _divides(lead, leads[n])], len(basis)]
        basis.append(polynomial)
        leads.append(lead)

    for given in sorted(filter(None, polynomials), key=lambda p: p.total_degree()):
        admit(whole.from_dict({powers: c.p for powers, c in primitive(given)[1].terms()}))
    is_lex = "lex" in rational.ordering().value and "deg" not in rational.ordering().value
    while pairs:
        first, second = min(pairs, key=lambda p: pairs[p] if is_lex else (sum(pairs[p]), *p))
        del pairs[first, second]
        admit(basis[first].spoly(basis[second]))
    reduced = [remainder(basis[n], [m for m in active if m != n]) for n in active]
    return [rational.from_dict(polynomial.to_dict()) for polynomial in reduced]


def _update_pairs(
    pairs: dict[tuple[int, int], Monomial],
    active: dict[int, Monomial],
    leads: list[Monomial],
    lead: Monomial,
) -> None:
    """Gebauer and Möller's criteria, which drop the pairs that would reduce to zero."""

    def joint(other: Monomial) -> Monomial:
        return tuple(map(max, lead, other))

    for (a, b), common in list(pairs.items()):
        if _divides(lead, common) and common not in (joint(leads[a]), joint(leads[b])):
            del pairs[a, b]
    fresh = {joint(other): n for n, other in active.items()}
    coprime = {joint(other) for other in active.values() if not any(map(min, lead, other))}
    for common, n in fresh.items():
        is_covered = any(other != common and _divides(other, common) for other in fresh)
        if not is_covered and common not in coprime:
            pairs[n, len(leads)] = common


def _standard_monomials(basis: Sequence[Polynomial]) -> list[Monomial] | None:
    """Those that no leading monomial divides; None if there is no end to them."""
    leads = [_lead(polynomial) for polynomial in basis]
    places = range(len(leads[0]))
    if not all(any(lead[n] == sum(lead) for lead in leads) for n in places):
        return None
    found: dict[Monomial, None] = {}
    waiting = [tuple(0 for _ in places)]
    for monomial in waiting:
        if monomial not in found and not any(_divides(lead, monomial) for lead in leads):
            found[monomial] = None
            waiting += [tuple(e + (m == n) for m, e in enumerate(monomial)) for n in places]
    return list(found)


def _multiplication(variable: Any, basis: Sequence[Polynomial], monomials: list[Monomial]) -> Any:
    places = {monomial: n for n, monomial in enumerate(monomials)}
    result = fmpq_mat(len(monomials), len(monomials))
    for column, monomial in enumerate(monomials):
        product, before = variable * variable.context().from_dict({monomial: 1}), None
        while before is None or product != before:
            before = product
            for divisor in basis:
                product %= divisor
        for powers, value in product.terms():
            result[places[tuple(map(int, powers))], column] = value
    return result


def finite_points(polynomials: Sequence[Polynomial]) -> list[list[Term]] | None:
    """Each point once, or None if there are infinitely many.

    Once the ideal is radical, the dimension of its quotient is the number of its points, and each
    is one root of a linear form that takes a different value at each.
    """
    variables = polynomials[0].context().gens()
    while True:
        basis = groebner_basis(polynomials)
        monomials = _standard_monomials(basis)
        if not monomials:
            return None if monomials is None else []
        matrices = [_multiplication(variable, basis, monomials) for variable in variables]
        minimal = [matrix.minpoly() for matrix in matrices]
        simple = [p / p.gcd(p.derivative()) for p in minimal]
        if simple == minimal:
            break
        polynomials = [*basis, *map(evaluated, simple, variables)]
    separating, coordinates = _parametrised(matrices)
    exact = [rational_roots(polynomial) for polynomial in minimal]
    bits = 128
    while (points := _matched(separating, coordinates, exact, bits)) is None:
        bits *= 2
    return points


def _parametrised(matrices: list[Any]) -> tuple[Any, list[list[Any]]]:
    """A polynomial with a root for each point, and each coordinate's coefficients in that root."""
    size = matrices[0].nrows()
    for weight in count():
        form = sum((m * weight**n for n, m in enumerate(matrices) if n), matrices[0])
        if (polynomial := form.minpoly()).degree() == size:
            break
    unit = fmpq_mat(size, 1, [1] + [0] * (size - 1))
    powers = [unit]
    for _ in range(size - 1):
        powers.append(form * powers[-1])
    change = fmpq_mat([vector.entries() for vector in powers]).transpose()
    return polynomial, [change.solve(matrix * unit).entries() for matrix in matrices]


def _matched(
    separating: Any, coordinates: list[list[Any]], exact: list[list[Term]], bits: int
) -> list[list[Term]] | None:
    """None unless each coordinate's ball meets just one of its exact values."""
    balls = [[(value, ball(value, bits=bits)) for value in values] for values in exact]
    points = []
    with ctx.workprec(bits):
        for root, _ in separating.complex_roots():
            point = []
            for coefficients, known in zip(coordinates, balls, strict=True):
                found = acb_poly([acb(c) for c in coefficients])(root)
                near = [value for value, region in known if region.overlaps(found)]
                if len(near) != 1:
                    return None
                point += near
            points.append(point)
    return points
