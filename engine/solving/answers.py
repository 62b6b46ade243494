"""`solve`: reading the problem, choosing the route, and writing an answer that can be used."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count, groupby

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.clock import attempt, seconds_left
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.shapes import describe_shape, is_list
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Solution, Verdict, weakest
from scarab.engine.scope import Scope
from scarab.engine.solving.alternatives import alternatives
from scarab.engine.solving.cases import Case, Search, UnsolvedError
from scarab.engine.solving.families import condensed
from scarab.engine.solving.field import by_powers_of
from scarab.engine.solving.inequalities import has_order, solve_exclusions, solve_inequality
from scarab.engine.solving.narrowing import narrowed
from scarab.engine.solving.parametric import solve_with_parameters
from scarab.engine.solving.solver import Found, Problem, solutions_of
from scarab.engine.solving.values import (
    INTEGERS,
    REALS,
    digits_for,
    equal,
    exact,
    has_root_object,
    in_decimals,
    is_in,
    names_in,
    root_notes,
    settle,
    sign_at,
)
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    ONE,
    TRUE,
    ZERO,
    Apply,
    Name,
    Term,
    all_of,
    any_of,
    contains,
    free_names,
    heads,
    list_of,
    negate,
    substitute,
)

_CLAIMS = heads.RELATIONS | heads.CONNECTIVES | {heads.MEMBER}
_MOST_DECIMALS = 30


def as_claim(given: Term) -> Term:
    """A formula alone is equal to 0, a list is a conjunction, and vectors are equal by entries."""
    if given.head in (heads.LIST, heads.SET, heads.AND):
        return all_of(map(as_claim, given.args))
    if given.head == heads.OR:
        return any_of(map(as_claim, given.args))
    if given.head == heads.EQUAL and any(map(is_list, given.args)):
        left, right = given.args
        if right is ZERO:
            return as_claim(left)
        if describe_shape(left) != describe_shape(right):
            raise ScarabError(f"Cannot equate {describe_shape(left)} and {describe_shape(right)}.")
        return all_of(map(as_claim, map(equal, left.args, right.args)))
    return given if given.head in _CLAIMS or given in (TRUE, FALSE) else equal(given)


def undone(command: str, arguments: Sequence[Term], reason: str) -> Outcome:
    return Outcome(
        Apply(command, arguments), judgement=Judgement(Verdict.UNCHECKED, reason), notes=(reason,)
    )


def solve(given: Term, unknowns: Sequence[Name], scope: Scope) -> Outcome:
    claim = as_claim(settle(exact(given)))
    reason = "Scarab has no method that solves this. nsolve finds a root near a given start."
    found = None
    with suppress(UnsolvedError):
        found = attempt(lambda: _found(claim, tuple(unknowns), scope), seconds_left(), 0.9)
        reason = "No method solved this within the time limit."
    if found is None:
        if has_order(claim) and not contains(claim, lambda part: part.head == heads.EQUAL):
            reason = "Scarab has no method that solves this inequality."
        names = unknowns[0] if len(unknowns) == 1 else list_of(unknowns)
        return replace(undone("solve", [given, names], reason), solutions=(), complete=False)
    return _written(found, given, unknowns, scope)


def _found(claim: Term, unknowns: tuple[Name, ...], scope: Scope) -> Found:
    ways = alternatives(claim)
    if len(unknowns) == 1 and has_order(claim) and not any(map(_equations, ways)):
        return _region(claim, unknowns[0], scope)
    each = [_one_way(way, unknowns, scope) for way in ways]
    if len(each) == 1:
        return each[0]
    return Found(
        condensed([case for found in each for case in found.cases], Search(scope, unknowns)),
        weakest(found.judgement for found in each),
        [gap for found in each for gap in found.gaps],
        [note for found in each for note in found.notes],
    )


def _equations(way: Sequence[Term]) -> tuple[Term, ...]:
    return tuple(relation for relation in way if relation.head == heads.EQUAL)


def _one_way(way: tuple[Term, ...], unknowns: tuple[Name, ...], scope: Scope) -> Found:
    equations = _equations(way)
    demands = tuple(relation for relation in way if relation.head != heads.EQUAL)
    if any(contains(equation, lambda part: part is INFINITY) for equation in equations):
        raise ScarabError("An equation cannot be solved with infinity in it.", INFINITY)
    if demands and not equations:
        if len(unknowns) > 1:
            raise UnsolvedError
        if has_order(all_of(demands)):
            return _region(all_of(demands), unknowns[0], scope)
        return solve_exclusions(demands, unknowns[0], scope)
    if scope.real_domain:
        scope = scope.assuming(*[is_in(name, REALS) for name in names_in(*way)])
    found = solutions_of(Problem(equations, demands, unknowns, scope))
    found.cases = [listed for case in found.cases for listed in _bounded(case)]
    regions = [c for c in found.cases if not c.values and names_in(*c.terms) == list(unknowns)]
    is_real = Search(scope.assuming(*demands), unknowns).is_real(unknowns[0])
    if regions and len(unknowns) == 1 and is_real:
        with suppress(UnsolvedError):
            if any(c.head == heads.EQUAL for case in regions for c in case.conditions):
                return _region(all_of(way), unknowns[0], scope)
            union = _region(any_of(all_of(c.conditions) for c in regions), unknowns[0], scope)
            found.cases = [*[case for case in found.cases if case not in regions], *union.cases]
    return found


def _bounded(case: Case) -> list[Case]:
    """A family whose integer must meet something like n² < 5, as its few members."""
    claim = all_of(case.conditions)
    if case.values and has_order(claim) and names_in(claim) == case.integers[:1] == case.integers:
        with suppress(UnsolvedError):
            (integer,), search = case.integers, Search(Scope(), ())
            plain = Name("n")
            found = [
                kept
                for piece in solve_inequality(substitute(claim, {integer: plain}), plain).cases
                for way in [(*piece.conditions, *[equal(*pair) for pair in piece.values])]
                for kept in narrowed(
                    Case(case.values, tuple(substitute(c, {plain: integer}) for c in way)), search
                )
            ]
            if not any(names_in(*kept.conditions) for kept in found):
                return found
    return [case]


def _region(claim: Term, unknown: Name, scope: Scope) -> Found:
    if names_in(claim) != [unknown]:
        return solve_with_parameters(claim, unknown, scope)
    own = [c for c in scope.assumptions if names_in(c) == [unknown]]
    ordered = [c for c in own if not contains(c, lambda part: part.head == heads.MEMBER)]
    found = solve_inequality(all_of([claim, *ordered]), unknown)
    others = [c for c in own if c not in ordered and c is not is_in(unknown, REALS)]
    cases = [replace(case, conditions=(*case.conditions, *others)) for case in found.cases]
    found.cases = (
        [listed for case in cases for listed in _listed(case, unknown)] if others else cases
    )
    return found


def _listed(case: Case, unknown: Name) -> list[Case]:
    """The whole numbers in an interval, one by one if they are few."""
    search = Search(Scope(), (unknown,))
    if not case.values and (
        case.integers
        or not Search(Scope().assuming(*case.conditions), ()).holds(is_in(unknown, INTEGERS))
    ):
        return [case]
    values = dict(case.values) or {unknown: search.integer()}
    found = narrowed(
        Case(tuple(values.items()), tuple(substitute(c, values) for c in case.conditions)), search
    )
    return [case] if any(other.integers for other in found) else found


def _integer_names(given: Term, scope: Scope) -> Iterator[Name]:
    taken = {*free_names(given), *map(Name, scope.definitions), *names_in(*scope.assumptions)}
    letters = chain("nmk", (f"n_{index}" for index in count(1)))
    return (name for name in map(Name, letters) if name not in taken)


def _solution(case: Case, given: Term, unknowns: Sequence[Name], scope: Scope) -> Solution:
    renaming: dict[Name, Term] = dict(
        zip(case.integers, _integer_names(given, scope), strict=False)
    )
    integers = [name for name in renaming.values() if isinstance(name, Name)]
    digits = digits_for(given, scope)

    def written(term: Term) -> Term:
        if term.head in _CLAIMS:
            return Apply(term.head, map(written, term.args))
        if not free_names(term).isdisjoint(renaming):
            term = by_powers_of(substitute(term, renaming), integers)
        return term if term in integers else in_decimals(term, digits)

    values = {name: written(value) for name, value in case.values}
    special = [equal(name, value) for name, value in values.items() if name not in unknowns]
    return Solution(
        tuple((name, values[name]) for name in unknowns if name in values),
        (*special, *map(written, case.conditions)),
        tuple(integers),
    )


def solutions_term(solutions: Sequence[Solution]) -> Term:
    """Neighbours with the same conditions share them, and the integers are stated once."""
    groups = []
    for conditions, run in groupby(solutions, key=lambda solution: solution.conditions):
        options = any_of(all_of(equal(*pair) for pair in solution.values) for solution in run)
        groups.append(all_of([options, *conditions]))
    integers = dict.fromkeys(name for solution in solutions for name in solution.integers)
    return all_of([any_of(groups), *[is_in(name, INTEGERS) for name in integers]])


def _written(found: Found, given: Term, unknowns: Sequence[Name], scope: Scope) -> Outcome:
    solutions = [_solution(case, given, unknowns, scope) for case in found.cases]
    notes = [*found.notes, *found.gaps, *_decimal_notes(solutions)]
    if not solutions and not found.gaps:
        is_limited = scope.real_domain or set(unknowns) & set(names_in(*scope.assumptions))
        notes.append(
            "There is no solution" + (" that meets the assumptions." if is_limited else ".")
        )
    free = [
        n.name for n in unknowns if any(n not in dict(s.values) and s.values for s in solutions)
    ]
    if free:
        notes.append(f"Where it has no value, {' or '.join(free)} is free.")
    if any(_is_implicit(solution, unknowns) for solution in solutions) and not found.notes:
        notes.append("An equation is left among the conditions: it was not solved any further.")
    if found.judgement.verdict is Verdict.UNCHECKED:
        notes.append(found.judgement.reason)
    return Outcome(
        solutions_term(solutions),
        judgement=for_decimals(found.judgement, given),
        notes=tuple(dict.fromkeys(notes)),
        integers=tuple(dict.fromkeys(name for solution in solutions for name in solution.integers)),
        solutions=tuple(solutions),
        complete=not found.gaps,
    )


def _is_implicit(solution: Solution, unknowns: Sequence[Name]) -> bool:
    equations = [c for c in solution.conditions if c.head == heads.EQUAL]
    return not set(unknowns).isdisjoint(names_in(*equations))


def for_decimals(judgement: Judgement, given: Term) -> Judgement:
    if not longest_decimal(given) or judgement.verdict is not Verdict.PROVED:
        return judgement
    reason = "The decimals were taken as exact. Each solution was put back in, and then rounded."
    return Judgement(Verdict.CHECKED, reason)


def _decimal_notes(solutions: Sequence[Solution]) -> Iterator[str]:
    """A root object says little by itself, and nor does a family of Lambert's W."""
    real = [
        f"{name.name} ≈ {term_text(in_decimals(member, 10))}"
        for solution in solutions
        for name, value in solution.values
        if contains(value, lambda part: part.head == "lambertw")
        and len(solution.integers) == len(names_in(value)) == 1
        and not solution.conditions
        for branch in (ZERO, negate(ONE))
        if sign_at(member := substitute(value, dict.fromkeys(solution.integers, branch)))
        is not None
    ]
    if real:
        yield f"Real solutions among these: {', '.join(dict.fromkeys(real))}"
    for place, solution in enumerate(solutions[:_MOST_DECIMALS], 1):
        if any(has_root_object(value) for _, value in solution.values):
            parts = [f"{n.name} ≈ {term_text(in_decimals(v, 10))}" for n, v in solution.values]
            yield f"Solution {place}: {', '.join(parts)}"
        yield from root_notes(*solution.conditions)
