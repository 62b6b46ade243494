"""A definite integral's value, carried from the parameters it was found for to others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from scarab.engine import terms
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.integration.definite_check import agrees_at
from scarab.engine.calculus.integration.expressions import (
    Expr,
    as_expr,
    expanded,
    replaced,
    symbol,
)
from scarab.engine.calculus.integration.fields import factored, shortest
from scarab.engine.calculus.integration.functions import read
from scarab.engine.calculus.integration.indefinite import real
from scarab.engine.calculus.integration.problem import Problem
from scarab.engine.calculus.integration.writing import written
from scarab.engine.calculus.parameter_ranges import Region, plainest, rational_zeros
from scarab.engine.checking.balls import Point, agreement, truth_value
from scarab.engine.checking.parameter_values import parameter_values
from scarab.engine.checking.sampling import constraints_on, variables
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.outcome import Outcome, weakest
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    INFINITY,
    TWO,
    ZERO,
    Apply,
    Name,
    Term,
    all_of,
    any_of,
    as_integer,
    call,
    heads,
    number,
    rewrite,
    subterms,
)


def _parity(problem: Problem, ends: Sequence[Term], name: Name) -> int:
    """1 or -1 if the integral is even or odd in the parameter; otherwise 0."""
    p, x, f = symbol(name), problem.x, problem.f
    far: dict[Term, Term] = {INFINITY: Name("?inf")}
    low, high = (read(rewrite(end, lambda part: far.get(part, part))) for end in ends)
    g, *turned = (replaced(part, {p: -p}) for part in (f, low, high))
    mirrored = -replaced(g, {x: -x}), [-end for end in turned]
    for h, span in ((g, turned), mirrored):
        for direction in (1, -1):
            if span[::direction] == [low, high] and h in (f, -f):
                return direction if h is f else -direction
    return 0


def by_symmetry(
    found: Outcome, problem: Problem, ends: Sequence[Term], name: Name, context: Context
) -> Outcome:
    """What holds for a > 0 gives the value for a < 0, if the integral is even or odd in a."""
    scope = context.scope
    positive, to_the_right = (call(heads.GREATER, part, ZERO) for part in (name, call("re", name)))
    apart = call(heads.UNEQUAL, name, ZERO)
    if decide(call(heads.LESS, name, ZERO), scope) is False:
        return found
    if positive in found.conditions:
        size, sign, needs = call("abs", name), call("sign", name), [real(name), apart]
    elif to_the_right in found.conditions:
        size, sign = call("sqrt", terms.power(name, TWO)), call("csgn", name)
        needs = [call(heads.UNEQUAL, call("re", name), ZERO)]
    else:
        return found
    if not (parity := _parity(problem, ends, name)):
        return found

    def is_even_power(part: Term) -> bool:
        is_power = part.head == heads.POWER and part.args[0] is name
        return is_power and (as_integer(part.args[1]) or 1) % 2 == 0

    def folded(term: Term) -> Term:
        return rewrite(term, lambda part: size if part is name else part, stop=is_even_power)

    value = folded(found.term) if parity > 0 else terms.multiply(folded(found.term), sign)
    value = context.aside().evaluate(value)
    others = [folded(c) for c in found.conditions if c not in (positive, to_the_right)]
    if apart in needs and not terms.contains(value, lambda part: _divides_by(part, name)):
        integral = call("integrate", problem.integrand, problem.variable, *ends)
        at_zero = [*others, call(heads.EQUAL, name, ZERO)]
        claims = constraints_on([integral], scope, at_zero)
        points = parameter_values(variables(integral), claims, 1)
        if any(agrees_at(integral, value, point) for point in points):
            needs.remove(apart)
    return replace(found, term=value, conditions=plainest([*needs, *others], scope))


def _divides_by(part: Term, name: Name) -> bool:
    return part.head == heads.DIVIDE and name in terms.free_names(part.args[1])


def _is_whole(name: Term, scope: Scope) -> bool:
    return bool(decide(call(heads.MEMBER, name, Name("Integers")), scope))


def without_needless(
    needs: Sequence[Term], integral: Term, value: Term, point: Point, scope: Scope
) -> list[Term]:
    """An antiderivative may divide by a - b, and yet the value hold at a = b by continuity."""

    def is_needless(need: Term) -> bool:
        if need.head != heads.UNEQUAL or need.args[0] not in point:
            return False
        name, place = need.args
        assert isinstance(name, Name)
        there = {**point, name: terms.substitute(place, point)}
        return agrees_at(integral, value, there)

    if any(_is_whole(name, scope) for name in point):
        return list(needs)
    return [need for need in dict.fromkeys(needs) if not is_needless(need)]


def with_exceptions(found: Outcome, integral: Term, context: Context) -> Outcome:
    """Waves that are orthogonal for whole m and n are not so at m = n."""
    if found.term is not ZERO:
        return found
    cases: list[Term] = []
    kept, judgements = list(found.conditions), [found.judgement]
    for condition in reversed(found.conditions):
        name, value = condition.args if condition.head == heads.UNEQUAL else (None, ZERO)
        if not (isinstance(name, Name) and _is_whole(name, context.scope)):
            continue
        if (there := _special_value(terms.substitute(integral, {name: value}), context)) is None:
            continue
        equal = call(heads.EQUAL, name, value)
        own = [case.args for case in there.term.args] if there.term.head == "cases" else []
        for result, guard in own or [(there.term, terms.TRUE)]:
            both = equal if guard is terms.TRUE else all_of([equal, guard])
            if _is_new(both, cases, context.scope):
                cases.append(call(heads.IF, result, both))
        kept.remove(condition)
        judgements.append(there.judgement)
    if all(case.args[0] is ZERO for case in cases):
        return replace(found, conditions=tuple(kept))
    value = call("cases", *cases, call(heads.IF, ZERO, terms.TRUE))
    return Outcome(value, tuple(kept), weakest(judgements))


def _is_new(guard: Term, cases: Sequence[Term], scope: Scope) -> bool:
    """m = -n and n = 0 is not, after m = n; nor, for natural numbers, is m = -n."""
    equations = [part.args for part in terms.operands_of(heads.AND, guard)]
    values = {name: value for name, value in equations if isinstance(name, Name)}
    for name, value in values.items():
        if value.head == heads.NEGATE and all(
            decide(call(heads.AT_LEAST, part, ZERO), scope) for part in (name, *value.args)
        ):
            values = dict.fromkeys([name, *terms.sorted_names(value)], ZERO)
    point = {name: terms.substitute(value, values) for name, value in values.items()}
    return not any(decide(terms.substitute(case.args[1], point), scope) for case in cases)


def _special_value(integral: Term, context: Context) -> Outcome | None:
    """With no conditions: where it would need n != 0, that is a case."""
    from scarab.engine.calculus.integration.definite import definite_integral

    f, variable, low, high = integral.args
    assert isinstance(variable, Name)
    try:
        found = definite_integral(f, variable, low, high, context)
    except ScarabError:
        return None
    if found is None or found.notes or len(found.conditions) > 1:
        return None
    for condition in found.conditions:
        name, value = condition.args if condition.head == heads.UNEQUAL else (None, ZERO)
        if not isinstance(name, Name):
            return None
        if (there := _special_value(terms.substitute(integral, {name: value}), context)) is None:
            return None
        special = call(heads.IF, there.term, call(heads.EQUAL, name, value))
        cases = call("cases", special, call(heads.IF, found.term, terms.TRUE))
        return Outcome(cases, judgement=weakest([found.judgement, there.judgement]))
    return found


def as_cases(outcomes: Sequence[Outcome], scope: Scope) -> Outcome:
    """One outcome from several, each of which holds under its own conditions."""
    ways: dict[Term, list[Term]] = {}
    for outcome in outcomes:
        ways.setdefault(outcome.term, []).append(all_of(outcome.conditions))
    places = {value: all_of(plainest([any_of(own)], scope)) for value, own in ways.items()}
    cases = Apply("cases", [call(heads.IF, *pair) for pair in places.items()])
    return Outcome(
        cases if len(places) > 1 else outcomes[0].term,
        plainest([any_of(places.values())], scope),
        weakest(outcome.judgement for outcome in outcomes),
    )


def signs_as_cases(found: Outcome, name: Name, context: Context) -> Outcome:
    """A value with several signs of one real parameter reads better interval by interval."""
    steps = [part for part in subterms(found.term) if part.head == "sign"]
    breaks = rational_zeros([step.args[0] for step in steps], name) or []
    if len(breaks) < 2 or set(found.conditions) - {real(name)}:
        return found
    cases = []
    for low, high in pairwise([None, *breaks, None]):
        region = Region(low, high, has_high=high is not None)
        point = {name: number(region.probes()[0])}
        levels: dict[Expr, Expr] = {}
        for step in steps:
            is_above = truth_value(call(heads.GREATER, step.args[0], ZERO), point)
            levels[read(step, name)] = as_expr(1 if is_above else -1)
        value = replaced(read(found.term, name), levels)
        piece = written(shortest(expanded(value), factored(value)))
        if high is not None and not agreement(piece, found.term, {name: number(high)}):
            return found
        if decide(region.condition(name), context.scope) is not False:
            cases.append(call(heads.IF, piece, region.condition(name)))
    return replace(found, term=Apply("cases", cases)) if len(cases) > 1 else found
