"""`eliminate`: what polynomial equations say of the other names."""

from __future__ import annotations

from collections.abc import Sequence

from scarab.engine.algebra.like_terms import joined, summands
from scarab.engine.backends.generators import generator
from scarab.engine.backends.polynomials import primitive
from scarab.engine.clock import attempt, seconds_left
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.ideal import Ideal
from scarab.engine.ideals.orders import LEX, Block
from scarab.engine.outcome import Outcome
from scarab.engine.scope import Scope
from scarab.engine.solving.answers import as_claim, undone
from scarab.engine.solving.equation import standard_form
from scarab.engine.solving.field import Field
from scarab.engine.solving.values import digits_for, equal, exact, in_decimals, settle
from scarab.engine.terms import (
    FALSE,
    ONE,
    Name,
    Term,
    all_of,
    call,
    divide,
    free_names,
    heads,
    is_packed,
    list_of,
    negate,
    operands_of,
    rewrite,
    split_sign,
    subtract,
)

_RECIPROCAL = Name("?reciprocal")
_QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin"), "tanh": ("sinh", "cosh")}


def _by_sines(part: Term) -> Term:
    names = _QUOTIENTS.get(part.head)
    return divide(*[call(name, *part.args) for name in names]) if names else part


def eliminate(given: Term, names: Sequence[Name], scope: Scope) -> Outcome:
    equations = operands_of(heads.AND, as_claim(settle(exact(given))))
    if any(equation.head != heads.EQUAL for equation in equations):
        raise ScarabError("eliminate takes equations only.", given)
    gaps = [standard_form(subtract(*equation.args)) for equation in equations]
    terms = [rewrite(gap, _by_sines, stop=is_packed) for gap in gaps]
    field = Field([*terms, _RECIPROCAL], scope)
    values = [field.quotient(term) for term in terms]
    polynomials = [top for top, _ in values] + [m - value for m, value in field.ring.relations]
    polynomials += field.circles()
    denominator = field.one
    for _, bottom in values:
        denominator *= bottom / denominator.gcd(bottom)
    polynomials.append(denominator * field.variables[generator(_RECIPROCAL)] - 1)
    parts = field.ring.generators
    going = [part for part in parts if not free_names(part).isdisjoint([*names, _RECIPROCAL])]
    places = [parts.index(part) for part in going]
    staying = [place for place in range(len(parts)) if place not in places]
    ideal = Ideal(field.ring.context, polynomials, [Block(places), Block(staying, LEX)])
    if (found := attempt(lambda: ideal.free_of(places), seconds_left(), 0.9)) is None:
        reason = "The elimination did not finish within the time limit."
        return undone("eliminate", [given, list_of(names)], reason)
    left = [p for p in reversed(found) if not field.is_zero(p)]
    if any(map(field.is_number, left)):
        return Outcome(FALSE, notes=("These equations have no solution.",), check=ideal.judgement)
    if not left and any(part.args[1] is not ONE or part.args[0].head for part in going):
        reason = "No polynomial relation was found. Solve one equation and substitute instead."
        return undone("eliminate", [given, list_of(names)], reason)
    result = all_of(_balanced(field.term(primitive(polynomial)[1])) for polynomial in left)
    note = "This follows from the equations. It may also hold at points that they do not reach."
    return Outcome(
        in_decimals(result, digits_for(given, scope)), notes=(note,), check=ideal.judgement
    )


def _balanced(term: Term) -> Term:
    """With no minus sign on either side."""
    parts = summands(term)
    below = [negate(part) for part in parts if split_sign(part)[0]]
    return equal(joined(part for part in parts if not split_sign(part)[0]), joined(below))
