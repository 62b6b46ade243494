"""The polynomial of least degree through some points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal, rounded_judgement
from scarab.engine.domains.base import quoted
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.orders import Polynomial
from scarab.engine.outcome import Outcome
from scarab.engine.rings.coincidences import Coincidences
from scarab.engine.rings.euclid import judged
from scarab.engine.rings.extensions import grouped
from scarab.engine.rings.placing import entries_of, not_zero, untyped
from scarab.engine.rings.presentation import Presentation, coefficients_of
from scarab.engine.solving.values import in_decimals
from scarab.engine.terms import Name, Term, free_names, heads, list_of

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

Ratio = tuple[Polynomial, Polynomial]  # parameters may divide


def _coordinates(points: Term) -> list[Term]:
    pairs = [point.args for point in entries_of(points) if point.head in (heads.LIST, heads.TUPLE)]
    if not pairs or [len(pair) for pair in pairs] != [2] * len(entries_of(points)):
        raise ScarabError("Give the points as a list of pairs, such as [[0, 1], [2, 5]].", points)
    return [coordinate for pair in pairs for coordinate in pair]


def interpolated(points: Term, variable: Name, over: Term | None, context: Context) -> Outcome:
    given = _coordinates(points)
    if variable in free_names(list_of(given)):
        raise ScarabError(f"The points cannot hold {variable.name}, which is the variable.", points)
    terms, domain = untyped(given, over, context.aside())
    coefficients = coefficients_of(domain)
    if not coefficients.is_field:
        raise ScarabError(f"Interpolation needs a field, and {coefficients.name} is not one.")
    ring = Presentation(terms, coefficients, [variable])
    zeros = Coincidences(ring, context.scope)
    result, gaps, holds = _through(ring, zeros, terms[::2], terms[1::2])
    judgement = zeros.allowed_for(judged(holds, "It was evaluated at each point, exactly."))
    if longest := longest_decimal(points):
        digits = max(longest, context.scope.digits)
        result, judgement = in_decimals(result, digits), rounded_judgement(digits)
    conditions = not_zero(gaps * bool(ring.parameters), coefficients.characteristic, context)
    return Outcome(ring.in_domain(result), conditions, judgement)


def _through(
    ring: Presentation, zeros: Coincidences, places: Sequence[Term], heights: Sequence[Term]
) -> tuple[Term, list[Term], bool]:
    """By Newton's form. With it come what must not be zero, and whether it meets each point."""

    def are_equal(left: Ratio, right: Ratio) -> bool:
        return zeros.is_zero(ring.reduced(left[0] * right[1] - left[1] * right[0]))

    points: list[tuple[Ratio, Ratio]] = []
    for given, height in zip(places, heights, strict=True):
        point = ring.fraction(given), ring.fraction(height)
        earlier = next((value for place, value in points if are_equal(place, point[0])), None)
        if earlier is None:
            points.append(point)
        elif not are_equal(earlier, point[1]):
            raise ScarabError(f"There are two values at {quoted(given)}.", given)
    variable = ring.context.gen(0)
    top, bottom, vanishing = variable * 0, variable**0, variable**0
    gaps = []
    for place, (a, b) in points:
        (c, d), (e, f) = _at(ring, top, place), _at(ring, vanishing, place)
        gaps.append(ring.term(e))
        above, below = (a * d * bottom - b * c) * f, b * d * e
        top, bottom = ring.lowest_terms(top * below + above * vanishing, bottom * below)
        vanishing = ring.reduced(vanishing * (variable * place[1] - place[0]))
    holds = all(are_equal(_at(ring, top, place), (a * bottom, b)) for place, (a, b) in points)
    return ring.quotient_term(top, bottom), gaps, holds


def _at(ring: Presentation, polynomial: Polynomial, place: Ratio) -> Ratio:
    (a, b), groups = place, grouped(polynomial, [0])
    degree = max(groups, default=(0,))[0]
    value = a * 0
    for step in range(degree + 1):
        value = ring.reduced(value * a + groups.get((degree - step,), 0) * b**step)
    return value, ring.reduced(b**degree)
