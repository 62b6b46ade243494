"""Equations, inequalities and differential equations."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.commands.parameters import Unknowns, Variables, likely_variables
from scarab.engine.commands.unknown_functions import differentiated_functions
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.solving.alternatives import alternatives
from scarab.engine.terms import (
    ONE,
    Constant,
    Integer,
    Name,
    Term,
    all_of,
    call,
    contains,
    free_names,
    heads,
    list_of,
    operands_of,
    subterms,
)
from scarab.engine.terms.dependence import split_marks
from scarab.engine.terms.names import split_derived

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_LARGEST_PREVIEW = 150  # nodes
_SETS = frozenset(map(Name, ("Reals", "Integers", "Naturals", "Rationals", "Complexes")))


def _relations(part: Term) -> tuple[Term, ...]:
    """The relations of a system, or the part itself; nothing if one of them is no relation."""
    if part.size > _LARGEST_PREVIEW:
        return ()
    parts = part.args if part.head in (heads.LIST, heads.SET, heads.AND) else (part,)
    return parts if all(relation.head in heads.RELATIONS for relation in parts) else ()


def _alternatives(part: Term) -> tuple[Term, ...]:
    """As `_relations`, but also those of `x + 3 = 1 or x + 3 = -1`."""
    is_choice = part.head == heads.OR and all(p.head in heads.RELATIONS for p in part.args)
    return part.args if is_choice and part.size <= _LARGEST_PREVIEW else _relations(part)


def _is_derivative(part: Term) -> bool:
    return (
        bool(split_marks(part)[1])
        if isinstance(part, Name)
        else part.head == "diff" or "'" in part.head
    )


def _is_algebraic_problem(part: Term) -> bool:
    return bool(_relations(part) and free_names(part)) and not contains(part, _is_derivative)


def _highest_derivatives(part: Term, scope: Scope) -> list[Term]:
    dependence = scope.vocabulary.dependence
    calls = filter(is_unknown_call, subterms(dependence.opened(part), open_packed=False))
    rising = sorted((p for p in calls if "'" in p.head), key=lambda p: sum(split_derived(p)[1]))
    highest = {split_derived(p)[0]: p for p in rising if free_names(p)}
    return [dependence.closed(highest[name], dependence.style_of(part)) for name in sorted(highest)]


def _is_solved(relation: Term, name: Term) -> bool:
    return relation.args[0] is name and name not in free_names(relation.args[1])


def _likely_unknowns(part: Term) -> list[Name]:
    names = [name for name in likely_variables(part) if name not in _SETS]
    count = max(sum(r.head == heads.EQUAL for r in operands_of(part.head, part)), 1)
    is_system = part.head in (heads.LIST, heads.SET, heads.AND)
    order = {letter: place for place, letter in enumerate("xyz")}
    names.sort(key=lambda name: order.get(name.name, len(order)) if is_system else 0)
    return names[:count] if is_system else names[:1]


def _unknowns(name: str, given: Term | None, problem: Term) -> list[Name]:
    if given is None:
        names = [part for part in likely_variables(problem) if part not in _SETS]
        is_system = problem.head in (heads.LIST, heads.SET, heads.AND)
        if not names or len(names) > (len(problem.args) if is_system else 1):
            raise ScarabError(f"{name} needs its unknown, as in {name}(a x = 1, x).")
        return sorted(names, key=lambda part: part.name)
    parts = given.args if given.head in (heads.LIST, heads.SET, heads.TUPLE) else (given,)
    if not parts or not all(isinstance(part, Name | Constant) for part in parts):
        raise ScarabError(f"The unknowns of {name} must be names, as in x or [x, y].", given)
    return list(dict.fromkeys(Name(repr(part)) for part in parts))


def _solve_offers(part: Term, scope: Scope) -> list[Action]:
    relations, unknowns = _alternatives(part), _likely_unknowns(part)
    if contains(part, _is_derivative):
        highest = _highest_derivatives(part, scope)
        if len(highest) != len(relations) or all(r.args[0] in highest for r in relations):
            return []
        wanted = highest[0] if len(highest) == 1 else list_of(highest)
        return [Action("solve", (wanted,), "Solve for the highest derivative")]
    if len(unknowns) > 1:
        if all(isinstance(r.args[0], Name) and not free_names(r.args[1]) for r in relations):
            return []
        names = ", ".join(name.name for name in unknowns)
        return [Action("solve", (list_of(unknowns),), f"Solve for {names}")]
    names_left = [n for n in likely_variables(part) if not all(_is_solved(r, n) for r in relations)]
    if part.head == heads.OR and all(isinstance(r.args[0], Name) for r in relations):
        return []  # these are solutions already
    return [Action("solve", (name,), f"Solve for {name.name}") for name in names_left[:3]]


@command(
    menu=Menu.SOLVE,
    title="Solve",
    applies=lambda part: bool(_alternatives(part) and free_names(part)),
    offers=_solve_offers,
    rewrites=False,
    maps=False,
    rank=8,
    aliases=("solveset", "Solve", "Reduce", "linsolve", "nonlinsolve", "roots"),
)
def solve(problem: Term, unknowns: Unknowns | None = None, *, context: Context) -> Outcome:
    """Solve an equation, an inequality, or a list of them. A formula alone is set equal to 0.

    Each solution comes with its conditions, and a note says so if there may be others. An
    unknown may be a function or a derivative, such as `y''(x)`, which is then isolated.

    >>> solve(x^2 - 3x + 2 = 0, x)
    x = 1 or x = 2
    >>> solve([x + y = 3, x - y = 1], [x, y])
    x = 2 and y = 1
    """
    from scarab.engine.solving import answers, inherited

    if unknowns is not None:
        from scarab.engine.solving.for_calls import solve_for_calls

        if (outcome := solve_for_calls(problem, unknowns, context)) is not None:
            return outcome
    names = _unknowns("solve", unknowns, problem)
    if contains(problem, _is_derivative) and free_names(problem).isdisjoint(names):
        raise ScarabError("This is a differential equation: use dsolve.", problem)
    absent = [name.name for name in names if name not in free_names(problem)]
    if absent and free_names(problem):
        context.note(f"{absent[0]} does not occur in what is to be solved.")
    return inherited.within_conditions(answers.solve(problem, names, context.scope), context)


def _has_solutions(part: Term) -> bool:
    options = part.args[0] if part.head == heads.AND else part
    if options.head != heads.OR or part.size > 20 * _LARGEST_PREVIEW:
        return False
    first = options
    while first.head in (heads.AND, heads.OR):
        first = first.args[0]
    return first.head == heads.EQUAL and isinstance(first.args[0], Name)


def _solution_offers(part: Term, scope: Scope) -> list[Action]:
    places = range(1, min(len(alternatives(part)), 4) + 1)
    return [Action("solution", (Integer(k),), f"Take solution {k}") for k in places]


@command(
    menu=Menu.SOLVE,
    title="Take one solution",
    applies=_has_solutions,
    offers=_solution_offers,
    rewrites=False,
    maps=False,
    rank=12,
)
def solution(solutions: Term, place: int) -> Outcome:
    """One of the solutions that solve gave, counted from 1, with its conditions.

    Use it in `where`, as in `x^3 where solution(%, 2)`.

    >>> solution(solve(x^2 = 4, x), 2)
    x = 2
    """
    if solutions.head == "solve":
        raise ScarabError("This equation was not solved, so there is no solution to take.")
    ways = alternatives(solutions)
    if not 1 <= place <= len(ways):
        raise ScarabError(f"There is no solution {place}: the number of solutions is {len(ways)}.")
    way = ways[place - 1]
    used = {name for part in way if part.head != heads.MEMBER for name in free_names(part)}
    kept = [p for p in way if p.head != heads.MEMBER or not used or free_names(p) & used]
    return Outcome(all_of(kept), judgement=AS_WRITTEN)


def _nsolve_offers(part: Term, scope: Scope) -> list[Action]:
    (name,) = free_names(part)
    return [] if _is_solved(part, name) else [Action("nsolve", (name, ONE), "Find a root near 1")]


@command(
    menu=Menu.SOLVE,
    title="Solve numerically",
    applies=lambda part: (
        part.head == heads.EQUAL and _is_algebraic_problem(part) and len(free_names(part)) == 1
    ),
    offers=_nsolve_offers,
    rewrites=False,
    maps=False,
    rank=65,
    aliases=("fsolve", "FindRoot", "find_root", "newton"),
)
def nsolve(equation: Term, unknown: Variables, start: Term, *, context: Context) -> Outcome:
    """One root, by Newton's method from a start. For a system, give three lists.

    >>> nsolve(cos(x) = x, x, 1)
    x = 0.739085133215161
    """
    from scarab.engine.solving import inherited, numeric

    found = numeric.nsolve(equation, _unknowns("nsolve", unknown, equation), start, context.scope)
    if not (kept := inherited.within_conditions(found, context)).solutions:
        raise ScarabError(f"No root was found from this start. {kept.notes[0]}")
    return found


def _eliminate_offers(part: Term, scope: Scope) -> list[Action]:
    shared = [n for n in likely_variables(part) if sum(n in free_names(r) for r in part.args) > 1]
    return [Action("eliminate", (name,), f"Eliminate {name.name}") for name in shared[:2]]


@command(
    menu=Menu.SOLVE,
    title="Eliminate",
    applies=lambda part: _is_algebraic_problem(part) and len(_relations(part)) > 1,
    offers=_eliminate_offers,
    rewrites=False,
    maps=False,
    rank=66,
    aliases=("Eliminate",),
)
def eliminate(equations: Term, names: Variables, *, context: Context) -> Outcome:
    """The polynomial equations that follow from these and do not hold the given names.

    >>> eliminate([x = cos(t), y = sin(t)], [t])
    x^2 + y^2 = 1
    """
    from scarab.engine.solving import elimination

    return elimination.eliminate(equations, _unknowns("eliminate", names, equations), context.scope)


def _unknown_functions(part: Term, scope: Scope) -> list[Term]:
    """Those of one variable. Undeclared, y′ is taken for a derivative by x, and ẏ by t."""
    if found := [f for f in differentiated_functions(part, scope) if len(f.args) <= 1]:
        return found
    guesses: list[Term] = []
    for inner in subterms(part, open_packed=False):
        if inner.head == "diff" and isinstance(function := inner.args[0], Name):
            guesses.append(call(function.name, inner.args[1]))
        elif inner.head == "diff" and is_unknown_call(inner.args[0]):
            guesses.append(inner.args[0])
        elif isinstance(inner, Name) and (marked := split_marks(inner))[1]:
            is_time = "'" not in inner.name or Name("t") in free_names(part) or "x" in inner.name
            guesses.append(call(marked[0].name, Name("t" if is_time else "x")))
    return list(dict.fromkeys(guesses))


def _dsolve_offers(part: Term, scope: Scope) -> list[Action]:
    functions = _unknown_functions(part, scope)
    wanted = functions[0] if len(functions) == 1 else list_of(functions)
    return [Action("dsolve", (wanted,), "Solve the differential equation")] if functions else []


@command(
    menu=Menu.SOLVE,
    title="Solve a differential equation",
    applies=lambda part: bool(_relations(part)) and contains(part, _is_derivative),
    offers=_dsolve_offers,
    rewrites=False,
    maps=False,
    holds=2,
    rank=9,
    aliases=("DSolve", "ode2", "desolve"),
)
def dsolve(
    problem: Term, function: Term | None = None, *, order: int | None = None, context: Context
) -> Outcome:
    """Solve a differential equation, or a list of them with initial or boundary values.

    With `order`, the answer is a series of the terms below that power.

    >>> dsolve([y''(x) + y(x) = 0, y(0) = 0, y'(0) = 2], y(x))
    y(x) = 2*sin(x)
    """
    from scarab.engine.evaluation.dependents import without_dependence
    from scarab.engine.solving.differential import answers, spellings

    if function is None:  # dy/dx shows its function only as it is written
        found = _unknown_functions(problem, context.scope)
        function = list_of(
            found or _unknown_functions(context.aside().evaluate(problem), context.scope)
        )
    given, wanted = spellings.with_calls(problem, function, context)
    return answers.dsolve(given, wanted, order, without_dependence(context.scope))
