"""A case's conditions: decided where they can be, and otherwise put as plainly as possible."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor, lcm

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.algebra.like_terms import from_powers, split_powers, summands
from scarab.engine.branches.conditions import (
    domain_conditions,
    nonzero_conditions,
    reduce_conditions,
    unequal,
)
from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.branches.reasoning import is_contradictory
from scarab.engine.checking.balls import truth_value
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.relations import TURNED
from scarab.engine.scope import Scope
from scarab.engine.solving.cases import Case, Search, is_generated
from scarab.engine.solving.equation import joined_cases, solve_equation
from scarab.engine.solving.field import by_powers_of, coefficients_in, normal, tidy
from scarab.engine.solving.inverses import as_fraction, at_most, not_negative
from scarab.engine.solving.pieces import replaced
from scarab.engine.solving.values import (
    INTEGERS,
    REALS,
    ball,
    complex_value,
    equal,
    is_in,
    is_zero_at,
    names_in,
    put,
    settle,
    sign_at,
)
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    PI,
    TRUE,
    ZERO,
    Apply,
    I,
    Name,
    Term,
    add,
    all_of,
    any_of,
    call,
    contains,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    operands_of,
    rewrite,
    split_sign,
    substitute,
    subterms,
    subtract,
)

_SIGNS = {heads.LESS: (-1,), heads.AT_MOST: (-1, 0), heads.GREATER: (1,), heads.AT_LEAST: (0, 1)}
_LONGEST_PERIOD = 120
_WIDEST = 2_000  # values of an integer that are tried one by one
_MOST_LISTED = 60
_LAMBERT_BRANCHES = range(-6, 7)


def truth_at(claim: Term, point: dict[Name, Term] | None = None) -> bool | None:
    """Undefined is false. Sides that agree to a hundred digits are equal."""
    if claim in (TRUE, FALSE):
        return claim is TRUE
    if claim.head in heads.CONNECTIVES:
        truths = [truth_at(part, point) for part in claim.args]
        if claim.head == heads.NOT:
            return None if truths[0] is None else not truths[0]
        deciding = claim.head == heads.OR
        return deciding if deciding in truths else None if None in truths else not deciding
    if claim.head == heads.MEMBER and claim.args[1] is REALS:
        return sign_at(claim.args[0], point) is not None
    if claim.head == heads.MEMBER or contains(claim, lambda part: part is INFINITY):
        return truth_value(claim, point or {})
    gap = subtract(*claim.args)
    if claim.head in _SIGNS:
        return (
            sign_at(claim.args[1], point) is not None and sign_at(gap, point) in _SIGNS[claim.head]
        )
    is_zero = is_zero_at(gap, point)
    if is_zero is None:  # without a value, or else on a cut that the balls cannot settle
        return False if ball(gap, point) is None else None
    return is_zero == (claim.head == heads.EQUAL)


def with_equations_solved(case: Case, search: Search) -> list[Case]:
    """Equations in parameters give them values where that is simple, and are conditions if not."""
    if not case.equations:
        return [case]
    rest, term = (
        replace(case, equations=case.equations[1:]),
        normal(case.equations[0], search.scope),
    )
    names = sorted(names_in(term), key=lambda name: not is_generated(name))
    if not names:
        return with_equations_solved(rest, search) if term is ZERO else []
    for name in names:
        parts = coefficients_in(term, name)
        if parts is None or names_in(parts[-1]) or len(parts) > (2 if names[1:] else 5):
            continue
        specials = solve_equation(term, name, search)
        if is_generated(name):
            specials = [replace(s, conditions=(is_in(s.values[0][1], INTEGERS),)) for s in specials]
        joined = joined_cases(rest, specials)
        return [done for special in joined for done in with_equations_solved(special, search)]
    return with_equations_solved(
        replace(
            rest,
            conditions=(*rest.conditions, equal(from_powers(Fraction(1), split_powers(term)[1]))),
        ),
        search,
    )


def simplified(claim: Term, search: Search) -> Term:
    if claim.head in (heads.AND, heads.OR):
        parts = [simplified(part, search) for part in claim.args]
        return all_of(parts) if claim.head == heads.AND else any_of(parts)
    if claim.head == heads.NOT:
        inner = simplified(claim.args[0], search)
        return FALSE if inner is TRUE else TRUE if inner is FALSE else call(heads.NOT, inner)
    if not claim.args:
        return claim
    scope = search.scope_for([claim])
    try:
        claim = Apply(claim.head, [_side(side, scope) for side in claim.args])
        truth = search.holds(claim) if names_in(claim) else _constant_truth(claim)
        if truth is not None:
            return TRUE if truth else FALSE
        if claim.head in heads.RELATIONS and claim.args[1] is ZERO and split_sign(claim.args[0])[0]:
            claim = call(TURNED.get(claim.head, claim.head), negate(claim.args[0]), ZERO)
        if claim.head == heads.MEMBER and claim.args[1] is REALS:
            return _real_if(claim.args[0], search)
        if claim.head in (heads.EQUAL, heads.UNEQUAL) and names_in(claim):
            return _plain_equation(claim, search)
    except LimitError:
        raise
    except ScarabError:
        return FALSE
    return claim


def _side(term: Term, scope: Scope) -> Term:
    return tidy(reduce_corrections(without_idle_integers(settle(term)), scope))


def _constant_truth(claim: Term) -> bool | None:
    has_value = all(complex_value(side) is not None for side in claim.args)
    return truth_at(claim) if has_value or _can_evaluate(claim) else None


def _can_evaluate(claim: Term) -> bool:
    return all(is_constant(a) or not a.head or INFINITY in a.args for a in claim.args)


def _plain_equation(claim: Term, search: Search) -> Term:
    gap = normal(subtract(*claim.args), search.scope_for([claim]))
    if not names_in(gap):
        return TRUE if (gap is ZERO) == (claim.head == heads.EQUAL) else FALSE
    if claim.head == heads.EQUAL:
        return claim
    return all_of(nonzero_conditions([gap], search.scope_for([claim])))


def _real_if(value: Term, search: Search) -> Term:
    """a + b√d, with a, b and d real and b not zero, is real just if d ≥ 0."""
    for root in [part for part in subterms(value) if part.head == "sqrt"]:
        stand_in = search.variable()
        parts = coefficients_in(replaced(value, root, stand_in), stand_in)
        if not parts or len(parts) != 2 or not all(map(search.is_real, [parts[0], *root.args])):
            continue
        for turn, radicand in (
            (parts[1], root.args[0]),
            (divide(parts[1], I), negate(root.args[0])),
        ):
            if search.is_real(tidy(turn)):
                return simplified(any_of([not_negative(radicand), equal(parts[1])]), search)
    return is_in(value, REALS)


def narrowed(case: Case, search: Search) -> list[Case]:
    """Nothing if its conditions fail, and several cases if they pick values of an integer."""
    whole = all_of(simplified(condition, search) for condition in case.conditions)
    if whole is FALSE:
        return []
    conditions = () if whole is TRUE else operands_of(heads.AND, whole)
    for integer in Case(conditions=conditions).integers:
        own = [c for c in conditions if names_in(c) == [integer]]
        for choose in (_by_residues, _by_bounds, _by_branches):
            if (found := choose(own, integer)) is not None:
                used, options = found
                rest = replace(case, conditions=tuple(c for c in conditions if c not in used))
                return [
                    done
                    for value in options
                    for special in joined_cases(rest, [Case(((integer, value),))])
                    for done in narrowed(replace(special, values=special.values[:-1]), search)
                ]
        conditions = (*[c for c in conditions if c not in own], *_as_bounds(own, integer))
    scope = search.scope_for(conditions)
    if len(conditions) > 1 and is_contradictory([*scope.assumptions, *conditions]):
        return []
    try:
        values = [(name, without_idle_integers(value)) for name, value in case.values]
    except ScarabError:
        return []
    tidied = tuple((name, by_powers_of(value, case.integers)) for name, value in values)
    return [Case(tidied, reduce_conditions(conditions, scope))]


def without_idle_integers(term: Term) -> Term:
    """cos(a + 2πn) is cos a."""
    integers = list(filter(is_generated, names_in(term)))

    def plain(part: Term) -> Term:
        if part.head == "lambertw" and part.args[1:] == (ZERO,):
            return call("lambertw", part.args[0])
        if integers and heads.is_function(part.head) and len(part.args) == 1:
            part = call(part.head, by_powers_of(part.args[0], integers))
        idle = [n for n in integers if n in free_names(part) and period_in(part, n) == 1]
        return put(part, dict.fromkeys(idle, ZERO)) if idle and part.args else part

    return settle(rewrite(term, plain, stop=is_packed))


Choice = tuple[list[Term], list[Term]]  # the conditions that were used up; values for the integer


def _passing(claims: Sequence[Term], integer: Name, values: range) -> list[int] | None:
    truths = [truth_at(all_of(claims), {integer: number(n)}) for n in values]
    return None if None in truths else [n for n, t in zip(values, truths, strict=True) if t]


def _by_residues(claims: Sequence[Term], integer: Name) -> Choice | None:
    periods = {claim: period for claim in claims if (period := period_in(claim, integer))}
    period = lcm(*periods.values())
    if not periods or period > _LONGEST_PERIOD:
        return None
    passing = _passing(list(periods), integer, range(period))
    if passing is None:
        return None
    if len(passing) == period:
        return list(periods), [integer]
    return list(periods), [add(number(r), multiply(number(period), integer)) for r in passing]


def period_in(term: Term, integer: Name) -> int | None:
    """A period in the integer, if that occurs only in angles and exponents."""
    if integer not in free_names(term):
        return 1
    turns = None
    if term.head in ("sin", "cos", "tan", "cot", "sec", "csc"):
        turns = divide(term.args[0], multiply(number(2), PI))
    elif term.head in ("exp", "sinh", "cosh", "tanh", "coth", "sech", "csch"):
        turns = divide(term.args[0], multiply(number(2), PI, I))
    elif term.head == heads.POWER and not free_names(term.args[0]):
        turns = divide(
            multiply(term.args[1], call("log", term.args[0])), multiply(number(2), PI, I)
        )
    elif term.head == heads.MEMBER and term.args[1] is INTEGERS:
        turns = term.args[0]
    if turns is not None and integer in names_in(*domain_conditions(turns)):
        return None  # 1/(1/n) has no value at 0
    line = coefficients_in(turns, integer) if turns is not None else None
    if line is not None and len(line) <= 2 and (slope := as_fraction(add(*line[1:]))) is not None:
        return slope.denominator
    periods = [period_in(operand, integer) for operand in term.args]
    return lcm(*filter(None, periods)) if periods and None not in periods else None


def _breaks(claim: Term, integer: Name) -> list[float] | None:
    """Where its truth can change, if its sides are linear in the integer."""
    if claim.head in heads.CONNECTIVES:
        each = [_breaks(part, integer) for part in claim.args]
        return None if None in each else [place for places in each for place in places or ()]
    if claim.head == heads.MEMBER and claim.args[1] is not REALS:
        return None
    sides = claim.args[:1] if claim.head == heads.MEMBER else claim.args
    sides = tuple(side for side in sides if split_sign(side)[1] is not INFINITY)
    gap = subtract(*sides) if len(sides) == 2 else add(*sides)
    for part in summands(gap):
        magnitude = split_sign(part)[1]
        inner = magnitude.args[0] if magnitude.head in ("re", "im") else magnitude
        if (line := coefficients_in(inner, integer)) is None or len(line) > 2:
            return None
    first, second = (complex_value(gap, {integer: number(n)}) for n in (0, 1))
    if first is None or second is None:
        return None
    slope = second - first
    pairs = (first.real, slope.real), (first.imag, slope.imag)
    return [-start / rise for start, rise in pairs if abs(rise) > 1e-12 * abs(slope)]


def _scan(claims: Sequence[Term], integer: Name) -> tuple[list[Term], range, list[int]] | None:
    """The linear claims, a window beyond which nothing changes, and where they hold in it."""
    breaks = {claim: found for claim in claims if (found := _breaks(claim, integer)) is not None}
    places = [place for found in breaks.values() for place in found] or [0.0]
    if not breaks or max(places) - min(places) > _WIDEST or max(map(abs, places)) > 1e9:
        return None
    window = range(floor(min(places)) - 1, ceil(max(places)) + 2)
    passing = _passing(list(breaks), integer, window)
    return None if passing is None else (list(breaks), window, passing)


def _by_bounds(claims: Sequence[Term], integer: Name) -> Choice | None:
    if (found := _scan(claims, integer)) is None:
        return None
    used, window, passing = found
    if window[0] in passing or window[-1] in passing or len(passing) > _MOST_LISTED:
        return None
    return used, [number(n) for n in passing]


def _as_bounds(claims: list[Term], integer: Name) -> list[Term]:
    if (found := _scan(claims, integer)) is None or not found[2]:
        return claims
    used, window, passing = found
    low, high = passing[0], passing[-1]
    holes = sorted(set(range(low, high)) - set(passing))
    if len(holes) > 4:
        return claims
    return [
        *[claim for claim in claims if claim not in used],
        *[call(heads.AT_LEAST, integer, number(low))] * (low != window[0]),
        *[at_most(integer, number(high))] * (high != window[-1]),
        *[unequal(integer, number(hole)) for hole in holes],
    ]


def _by_branches(claims: Sequence[Term], integer: Name) -> Choice | None:
    """The imaginary part of W rises with its branch, so a strip holds a run of branches."""

    def is_branch(part: Term) -> bool:
        return part.head == "lambertw" and part.args[-1] is integer

    strip = [c for c in claims if c.head in heads.INEQUALITIES and contains(c, is_branch)]
    passing = _passing(strip, integer, _LAMBERT_BRANCHES) if len(strip) > 1 else None
    if not passing or max(map(abs, passing)) == _LAMBERT_BRANCHES[-1]:
        return None
    return strip, [number(n) for n in passing]


def with_demands(case: Case, demands: Sequence[Term], search: Search) -> Case:
    """With what the problem and the assumptions ask of its values."""
    values = dict(case.values)
    assumed = [c for c in search.scope.assumptions if not free_names(c).isdisjoint(values)]
    conditions = [substitute(claim, values) for claim in (*demands, *assumed)]
    return replace(case, conditions=(*case.conditions, *conditions))
