"""The polynomial of least degree through some points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal, rounded_judgement
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.domains.base import quoted
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.orders import Polynomial
from scarab.engine.outcome import Outcome
from scarab.engine.rings.euclid import judged
from scarab.engine.rings.extensions import grouped
from scarab.engine.rings.placing import entries_of, untyped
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
    result, gaps, holds = _through(ring, terms[::2], terms[1::2])
    judgement = judged(holds, "It was evaluated at each point, exactly.")
    if longest := longest_decimal(points):
        digits = max(longest, context.scope.digits)
        result, judgement = in_decimals(result, digits), rounded_judgement(digits)
    conditions = () if coefficients.characteristic else nonzero_conditions(gaps, context.scope)
    return Outcome(ring.in_domain(result), conditions, judgement)


def _through(
    ring: Presentation, places: Sequence[Term], heights: Sequence[Term]
) -> tuple[Term, list[Term], bool]:
    """By Newton's form. With it come what must not be zero, and whether it meets each point."""
    points: dict[str, tuple[Ratio, Ratio]] = {}
    for given, height in zip(places, heights, strict=True):
        point = ring.fraction(given), ring.fraction(height)
        if not _are_equal(ring, points.setdefault(str(point[0]), point)[1], point[1]):
            raise ScarabError(f"There are two values at {quoted(given)}.", given)
    variable = ring.context.gen(0)
    top, bottom, vanishing = variable * 0, variable**0, variable**0
    gaps = []
    for place, (a, b) in points.values():
        (c, d), (e, f) = _at(ring, top, place), _at(ring, vanishing, place)
        gaps.append(ring.term(e))
        above, below = (a * d * bottom - b * c) * f, b * d * e
        top, bottom = ring.lowest_terms(top * below + above * vanishing, bottom * below)
        vanishing = ring.reduced(vanishing * (variable * place[1] - place[0]))
    holds = all(
        _are_equal(ring, _at(ring, top, place), (a * bottom, b))
        for place, (a, b) in points.values()
    )
    return ring.quotient_term(top, bottom), gaps, holds


def _are_equal(ring: Presentation, left: Ratio, right: Ratio) -> bool:
    return bool(ring.reduced(left[0] * right[1] - left[1] * right[0]).is_zero())


def _at(ring: Presentation, polynomial: Polynomial, place: Ratio) -> Ratio:
    (a, b), groups = place, grouped(polynomial, [0])
    degree = max(groups, default=(0,))[0]
    value = a * 0
    for step in range(degree + 1):
        value = ring.reduced(value * a + groups.get((degree - step,), 0) * b**step)
    return value, ring.reduced(b**degree)
