"""Where the assumptions about a command's variable stop: it may go where they do not hold."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from scarab.engine.scope import Scope
from scarab.engine.terms import (
    INFINITY,
    ZERO,
    Name,
    Term,
    add,
    call,
    free_names,
    heads,
    negate,
    number,
    operands_of,
    subterms,
)
from scarab.engine.terms.binding import bound_variable
from scarab.engine.terms.names import split_derived

_OVER_THE_PLANE = frozenset({"residue", "cuts", "continue_along"})
_STEP, _FAR = number(Fraction(1, 10**30)), number(10**30)


def scope_inside(term: Term, variables: Sequence[Name], scope: Scope) -> Scope:
    """What a command's call may rely on. A limit sees to this by itself."""
    if not scope.assumptions or term.head == "limit":
        return scope
    if (bound := bound_variable(term)) is not None:
        return scope.without(bound)
    if term.head in _OVER_THE_PLANE:
        return scope.without(*variables)
    if term.head == "series" and variables:
        options = {a.args[0]: repr(a.args[1]) for a in term.args[2:] if a.head == heads.EQUAL}
        point = next((a for a in term.args[2:3] if a.head != heads.EQUAL), ZERO)
        side = options.get(Name("side"))
        is_open = open_sides(variables[0], point, scope)
        return scope if (side in is_open if side else is_open) else scope.without(variables[0])
    if term.head == "dsolve" and len(term.args) > 1:
        for wanted in operands_of(heads.LIST, term.args[1]):
            for point in _given_points(term.args[0], wanted):
                if not open_sides(wanted.args[0], point, scope):
                    return scope.without(wanted.args[0])
    return scope


def _given_points(problem: Term, wanted: Term) -> list[Term]:
    calls = [p for p in subterms(problem) if heads.is_function(p.head) and len(p.args) == 1]
    own = [part.args[0] for part in calls if split_derived(part)[0] == wanted.head]
    return [point for point in own if not free_names(point)]


def open_sides(variable: Term, point: Term, scope: Scope) -> list[str]:
    """Those from which the assumptions let the variable come near the point."""
    from scarab.engine.branches.reasoning import bearing_on, decide, is_contradictory

    known = bearing_on(variable, scope.assumptions)
    if not known or decide(call(heads.MEMBER, variable, Name("Reals")), scope) is not True:
        return ["left", "right"]
    ways = approaches(variable, point).items()
    return [side for side, near in ways if not is_contradictory([*known, *near])]


def approaches(variable: Term, point: Term) -> dict[str, list[Term]]:
    """For each side of the point, the inequalities that put the variable just there."""
    ranges: dict[str, tuple[Term, ...]] = {
        "left": (add(point, negate(_STEP)), variable, point),
        "right": (point, variable, add(point, _STEP)),
    }
    if point is INFINITY:
        ranges = {"left": (_FAR, variable)}
    elif point is negate(INFINITY):
        ranges = {"right": (variable, negate(_FAR))}
    return {
        side: [call(heads.LESS, *pair) for pair in pairwise(rising)]
        for side, rising in ranges.items()
    }
