"""`rsolve`: a general solution is fitted to the starting values, and then put back in."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

from scarab.engine.algebra.like_terms import joined, product_of, summands
from scarab.engine.algebra.measure import length
from scarab.engine.branches.conditions import domain_conditions
from scarab.engine.checking.identity import compare
from scarab.engine.clock import attempt, seconds_left
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Verdict, weakest
from scarab.engine.solving.answers import for_decimals, undone
from scarab.engine.solving.field import coefficients_in, normal, tidy
from scarab.engine.solving.recurrences import closed_forms
from scarab.engine.solving.recurrences.closed_forms import General, Linear
from scarab.engine.solving.recurrences.problem import (
    Recurrence,
    from_definition,
    from_equations,
    read_sequence,
)
from scarab.engine.solving.values import (
    INTEGERS,
    digits_for,
    equal,
    exact,
    in_decimals,
    is_in,
    put,
    root_notes,
    settle,
)
from scarab.engine.terms import (
    ZERO,
    Name,
    Term,
    add,
    as_integer,
    call,
    free_names,
    heads,
    list_of,
    matrix,
    multiply,
    negate,
    number,
    rewrite,
    substitute,
    subtract,
)

Route = Callable[[Linear, Context], General | None]
_ROUTES = (
    closed_forms.with_constant_coefficients,
    closed_forms.of_first_order,
    closed_forms.by_sympy,
)
_HIGHEST_ORDER = 50
_TRIED = (*range(8), 13, 22)  # steps beyond the start
_SURE = (Verdict.PROVED, Verdict.CHECKED)


def rsolve(given: Term, wanted: Term | None, context: Context) -> Outcome:
    """With nothing wanted, what is given is a member of a defined family."""
    sequence = read_sequence(wanted or given)
    if wanted is None:
        read = from_definition(sequence, context)
    else:
        read = from_equations(given, sequence, context)
    whole = list_of([read.equation, *read.starts])
    equation, *starts = settle(exact(whole)).args
    problem = replace(read, equation=equation, starts=tuple(starts))
    scope = context.scope.without(sequence.letter, sequence.index)
    unsolved = partial(undone, "rsolve", [given, *filter(None, [wanted])])
    if (linear := _linear(problem)) is None:
        return unsolved("rsolve solves linear recurrences with fixed steps, and this is not one.")
    for route in _ROUTES:
        trial = partial(_by_route, route, problem, linear, Context(scope))
        if (outcome := attempt(trial, seconds_left(), 0.5)) is not None:
            value = in_decimals(outcome.term, digits_for(whole, scope))
            return replace(
                outcome,
                term=equal(sequence.at(sequence.index), value),
                judgement=for_decimals(outcome.judgement, whole),
                notes=root_notes(value),
            )
    return unsolved("No closed form was found that passes its check.")


def _linear_parts(term: Term, names: list[Name]) -> list[Term] | None:
    """The factor of each name, and last the rest."""
    parts = []
    for name in names:
        found = coefficients_in(term, name)
        if found is None or len(found) > 2:
            return None
        term, factor = [*found, ZERO, ZERO][:2]
        parts.append(factor)
    return [*parts, term] if free_names(list_of(parts)).isdisjoint(names) else None


def _start_places(problem: Recurrence) -> list[int]:
    places = problem.sequence.places_in(list_of(problem.starts))
    return [value for value in map(as_integer, places) if value is not None]


def _shifts(problem: Recurrence) -> list[int]:
    found = list(map(problem.sequence.shift_of, problem.sequence.places_in(problem.equation)))
    return [] if None in found else [shift for shift in found if shift is not None]


def _linear(problem: Recurrence) -> Linear | None:
    sequence, index = problem.sequence, problem.sequence.index
    if not (shifts := _shifts(problem)):
        return None
    lowest, order = min(shifts), max(shifts) - min(shifts)
    if order > _HIGHEST_ORDER:
        raise LimitError(f"The order of a recurrence may be at most {_HIGHEST_ORDER}.")
    names = [Name(f"?a{k}") for k in range(order + 1)]
    total = sequence.replaced(
        subtract(*problem.equation.args),
        lambda place: names[(sequence.shift_of(place) or 0) - lowest],
    )
    parts = _linear_parts(put(total, {index: add(index, number(-lowest))}), names)
    if parts is None or ZERO in (parts[0], parts[-2]):
        return None
    first = min(_start_places(problem), default=None)
    if first is None:
        first = 1 + max(
            (k for k in range(_HIGHEST_ORDER) if _is_singular(parts, index, k)), default=-1
        )
    return Linear(parts[:-1], settle(negate(parts[-1])), index, first)


def _is_singular(parts: list[Term], index: Name, place: int) -> bool:
    try:
        values = [put(part, {index: number(place)}) for part in parts]
    except ScarabError:
        return True
    return ZERO in (values[0], values[-2])


def _by_route(
    route: Route, problem: Recurrence, linear: Linear, context: Context
) -> Outcome | None:
    try:
        if len(linear.coefficients) == 1:
            general: General | None = General(
                [], tidy(call(heads.DIVIDE, linear.forcing, *linear.coefficients))
            )
        else:
            general = route(linear, context)
        if general is None:
            return None
        rows = _start_rows(problem, general, context)
    except LimitError:
        raise
    except ScarabError:  # a candidate has met a pole; another route may do better
        return None
    value = _fitted(problem, general, rows, context)
    index = linear.index
    needed = [*context.findings.conditions, *domain_conditions(value, context.scope)]
    conditions = [c for c in dict.fromkeys(needed) if index not in free_names(c)]
    judgement = _judged(problem, value, linear.first, conditions, context)
    if judgement.verdict not in _SURE:
        return None
    conditions.append(is_in(index, INTEGERS))
    if problem.starts or route is not closed_forms.with_constant_coefficients:
        first = linear.first - _earlier_agreeing(problem, value, linear.first, context)
        conditions.append(call(heads.AT_LEAST, index, number(first)))
    return Outcome(value, tuple(conditions), judgement)


def _combination(general: General, weights: list[Term]) -> Term:
    pairs = zip(weights, general.basis, strict=True)
    return add(*[multiply(weight, mode) for weight, mode in pairs], general.particular)


def _at(value: Term, index: Name, place: Term, context: Context) -> Term:
    return context.aside().evaluate(substitute(value, {index: place}))


def _start_rows(problem: Recurrence, general: General, context: Context) -> list[list[Term]]:
    names = [Name(f"?c{k}") for k in range(len(general.basis))]
    member = partial(_at, _combination(general, [*names]), problem.sequence.index, context=context)
    rows = []
    for start in problem.starts:
        # On the right, a_0 may be the name of the value itself.
        sides = start.args if start.args[0] is not start.args[1] else ()
        parts = (
            _linear_parts(problem.sequence.replaced(subtract(*sides), member), names)
            if sides
            else []
        )
        if parts is None:
            raise ScarabError("The starting values must be linear in the sequence.")
        rows += [parts] if parts else []
    return rows


def _fitted(
    problem: Recurrence, general: General, rows: list[list[Term]], context: Context
) -> Term:
    size = len(general.basis)
    reduced = (
        [row.args for row in context.evaluate(call("rref", matrix(rows))).args] if rows else []
    )
    pivots = {next((k for k, e in enumerate(row) if e is not ZERO), -1): row for row in reduced}
    if size in pivots:
        values = " and ".join(map(term_text, problem.starts))
        raise ScarabError(f"No solution of the recurrence has {values}.")
    taken = {
        *free_names(list_of([problem.equation, *problem.starts])),
        *map(Name, context.scope.definitions),
    }
    constants = (name for k in count(1) if (name := Name(f"C_{k}")) not in taken)
    free = {k: next(constants) for k in range(size) if k not in pivots}
    pieces = []
    for k, mode in enumerate(general.basis):
        if (row := pivots.get(k)) is None:
            pieces.append(multiply(free[k], mode))
            continue
        weight = normal(negate(add(row[-1], *[multiply(row[j], c) for j, c in free.items()])))
        pieces += [product_of(tidy(weight), mode)] if weight is not ZERO else []
    value = settle(joined([*pieces, *summands(general.particular)]))
    shorter = context.aside().evaluate(call("simplify", value)) if not free and size == 1 else value
    return shorter if length(shorter) < length(value) else value


def _judged(
    problem: Recurrence, value: Term, first: int, conditions: list[Term], context: Context
) -> Judgement:
    sequence, index = problem.sequence, problem.sequence.index
    member = partial(_at, value, index, context=context)
    places = [number(first - min(_shifts(problem)) + step) for step in _TRIED]
    opened = sequence.replaced(problem.equation, lambda place: call("?member", place))
    claims = [sequence.replaced(start, member) for start in problem.starts]
    try:
        claims += [_filled(substitute(opened, {index: place}), member) for place in places]
    except LimitError:
        raise
    except ScarabError:
        return Judgement(Verdict.UNCHECKED, "It has no value at some index.")
    worst = weakest(
        compare(c.args[0], c.args[1], context.scope, conditions, quick=True) for c in claims
    )
    reason = f"It has the starting values, and meets the recurrence at {len(places)} indices."
    return Judgement(Verdict.CHECKED, reason, len(claims)) if worst.verdict in _SURE else worst


def _filled(term: Term, member: Callable[[Term], Term]) -> Term:
    return settle(rewrite(term, lambda p: member(settle(p.args[0])) if p.head == "?member" else p))


def _earlier_agreeing(problem: Recurrence, value: Term, first: int, context: Context) -> int:
    for steps, known in enumerate(problem.earlier):
        try:
            found = _at(value, problem.sequence.index, number(first - 1 - steps), context)
        except ScarabError:
            return steps
        if compare(found, known, context.scope, quick=True).verdict not in _SURE:
            return steps
    return len(problem.earlier)
