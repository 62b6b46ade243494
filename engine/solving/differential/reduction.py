"""Candidates for equations that a change of unknown turns into easier ones."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import islice

from scarab.engine.algebra.like_terms import joined
from scarab.engine.solving.cases import UnsolvedError
from scarab.engine.solving.differential.nonlinear import possible_values
from scarab.engine.solving.differential.problem import AT, Differential, Family, jet
from scarab.engine.solving.field import coefficients_in, normal, tidy
from scarab.engine.solving.polish import polished
from scarab.engine.solving.values import equal, names_in, put
from scarab.engine.terms import (
    ONE,
    ZERO,
    Name,
    Term,
    add,
    call,
    divide,
    free_names,
    fresh_name,
    multiply,
    negate,
    substitute,
    subtract,
)

Solver = Callable[[Differential], list[Term]]  # the explicit solutions of an easier equation
_U = [jet("u", order) for order in range(3)]


def _easier(
    problem: Differential, slope: Term, variable: Name, start: tuple[Term, Term] | None
) -> Differential:
    """u' = slope, through a point if one is given."""
    starts = (subtract(call(AT, _U[0], start[0]), start[1]),) if start else ()
    return Differential(("u",), variable, (equal(_U[1], tidy(slope)),), starts, problem.scope)


def _family(value: Term, problem: Differential) -> Family:
    own = [name for name in islice(problem.constants(), 2) if name in free_names(value)]
    return Family((value,), tuple(own))


def of_lower_order(
    problem: Differential, force: Term, centre: Term, start: Mapping[Name, Term], solved: Solver
) -> list[Family]:
    """y'' = force, where that lacks y or x: an equation for y', and then one for y."""
    x, (y, speed) = problem.variable, problem.states
    is_known = len(start) == 2
    if y not in free_names(force):
        point = (centre, start[speed]) if is_known else None
        slopes = solved(_easier(problem, substitute(force, {speed: _U[0]}), x, point))
    elif x not in free_names(force):
        place = fresh_name("y", names_in(force, x, *start.values()))
        rate = divide(substitute(force, {y: place, speed: _U[0]}), _U[0])
        point = (start[y], start[speed]) if is_known else None
        found = solved(_easier(problem, rate, place, point))
        slopes = [substitute(value, {place: _U[0]}) for value in found]
    else:
        raise UnsolvedError
    point = (centre, start[y]) if is_known else None
    return [
        _family(value, problem)
        for slope in slopes
        for value in solved(_easier(problem, slope, x, point))
    ]


def clairaut(problem: Differential) -> list[Family]:
    """y = x y' + g(y'): straight lines, and their envelope."""
    x, (y,), (speed,) = problem.variable, problem.states, problem.highest
    parts = coefficients_in(problem.terms[0], y)
    if parts is None or len(parts) != 2:
        raise UnsolvedError
    offset = normal(subtract(divide(negate(parts[0]), parts[1]), multiply(x, speed)))
    bend = problem.derivative(offset, by=speed)
    if x in free_names(offset) or speed not in free_names(bend):
        raise UnsolvedError
    line, constant = joined([multiply(speed, x), offset]), next(problem.constants())
    touching = possible_values(add(x, bend), speed, problem)
    envelopes = [Family((polished(put(line, {speed: value})),)) for value in touching]
    return [Family((put(line, {speed: constant}),), (constant,)), *envelopes]


def riccati(problem: Differential, slope: Term, solved: Solver) -> list[Family]:
    """y' = a + b y + c y², with y = −u'/(c u), is linear in u."""
    parts = coefficients_in(slope, problem.states[0])
    if parts is None or len(parts) != 3:
        raise UnsolvedError
    a, b, c = parts
    damping = normal(add(b, divide(problem.derivative(c), c)))
    linear = equal(add(_U[2], multiply(a, c, _U[0])), multiply(damping, _U[1]))
    second = list(islice(problem.constants(), 2))[1]
    found = solved(Differential(("u",), problem.variable, (linear,), (), problem.scope))
    values = [put(value, {second: ONE}) for value in found if value is not ZERO]
    return [
        _family(tidy(divide(negate(problem.derivative(u)), multiply(c, u))), problem)
        for u in values
    ]
