"""All the points of a polynomial system that has finitely many, from a Gröbner basis."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from flint import acb, acb_poly, ctx, fmpq_mat, fmpq_mpoly_ctx

from scarab.engine.backends.polynomials import Polynomial, primitive
from scarab.engine.ideals.ideal import Ideal
from scarab.engine.ideals.orders import Monomial
from scarab.engine.solving.field import evaluated
from scarab.engine.solving.roots import rational_roots
from scarab.engine.solving.values import ball
from scarab.engine.terms import Term


def reordered(polynomials: Sequence[Polynomial], places: Sequence[int], order: str) -> list[Any]:
    """In a ring whose variables are these places of the old one. No other may occur."""
    context = fmpq_mpoly_ctx.get(("v", len(places)), order)
    return [
        context.from_dict({tuple(powers[n] for n in places): c for powers, c in p.terms()})
        for p in polynomials
    ]


def restored(polynomial: Polynomial, places: Sequence[int], context: Any) -> Polynomial:
    return polynomial.compose(*[context.gen(place) for place in places], ctx=context)


def groebner_basis(polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    """The reduced basis in the order of the polynomials' ring, rising, with whole coefficients."""
    basis = Ideal(polynomials[0].context(), polynomials).basis
    return [primitive(polynomial)[1] for polynomial in reversed(basis)]


def _multiplication(variable: Any, ideal: Ideal, monomials: list[Monomial]) -> Any:
    places = {monomial: n for n, monomial in enumerate(monomials)}
    result = fmpq_mat(len(monomials), len(monomials))
    for column, monomial in enumerate(monomials):
        product = ideal.normal_form(variable * ideal.context.from_dict({monomial: 1}))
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
        ideal = Ideal(polynomials[0].context(), polynomials).graded
        monomials = ideal.standard_monomials()
        if not monomials:
            return None if monomials is None else []
        matrices = [_multiplication(variable, ideal, monomials) for variable in variables]
        minimal = [matrix.minpoly() for matrix in matrices]
        simple = [p / p.gcd(p.derivative()) for p in minimal]
        if simple == minimal:
            break
        polynomials = [*ideal.basis, *map(evaluated, simple, variables)]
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
