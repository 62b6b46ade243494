"""`dsolve`: each route's candidates are fitted to the given values, and then checked."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from scarab.engine.algebra.elementary import shortest_elementary_form
from scarab.engine.algebra.like_terms import joined
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.rewriter import Form, Rewriter
from scarab.engine.branches.conditions import domain_conditions, nonzero_conditions
from scarab.engine.calculus.series.order_terms import order_term
from scarab.engine.clock import attempt, seconds_left
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Verdict, weakest
from scarab.engine.scope import Scope
from scarab.engine.solving.answers import for_decimals, undone
from scarab.engine.solving.cases import Case, Search, UnsolvedError
from scarab.engine.solving.differential import nonlinear, reduction, series
from scarab.engine.solving.differential.checks import judge_implicit, judge_series, judged
from scarab.engine.solving.differential.first_order import first_integrals
from scarab.engine.solving.differential.linear import (
    explicit_forms,
    gathered,
    linear_parts,
    solve_linear,
)
from scarab.engine.solving.differential.problem import AT, Differential, Family, read_problem
from scarab.engine.solving.field import normal, tidy
from scarab.engine.solving.pieces import PIECEWISE
from scarab.engine.solving.polish import polished
from scarab.engine.solving.systems import solve_system
from scarab.engine.solving.values import (
    digits_for,
    equal,
    in_decimals,
    is_zero_at,
    names_in,
    put,
    root_notes,
    sign_at,
    vanishes,
)
from scarab.engine.terms import (
    FALSE,
    PI,
    ZERO,
    I,
    Name,
    Term,
    add,
    all_of,
    any_of,
    call,
    contains,
    free_names,
    heads,
    list_of,
    multiply,
    negate,
    number,
    operands_of,
    rewrite,
    substitute,
    subterms,
    subtract,
)

_LARGEST_ORDER = 500
_LARGEST_TO_TIDY = 200  # nodes
_TIDYING_SECONDS = 3.0
_SINGULAR = "The equation is not linear, so it may have singular solutions besides these."


def dsolve(given: Term, wanted: Term, order: int | None, scope: Scope) -> Outcome:
    problem = read_problem(given, wanted, scope)
    if order is not None and not 1 <= order <= _LARGEST_ORDER:
        raise ScarabError(f"The order of a series solution must be from 1 to {_LARGEST_ORDER}.")
    routes: list[Callable[[Differential], Outcome]] = [
        _linear,
        _clairaut,
        _first_order,
        _second_order,
        _by_sympy,
        _riccati,
    ]
    reason = "No solution in closed form was found that passes its check. Try order=6 for a series."
    if order is not None:
        routes = [lambda problem: _series(problem, order)]
        reason = "No series was found: the equation is singular at this point, or is not explicit."
    for route in routes:
        with suppress(UnsolvedError):
            share = 0.9 if route in (_by_sympy, routes[-1]) else 0.5
            outcome = attempt(partial(_guarded, route, problem), seconds_left(), share)
            if outcome is not None:
                term = _rounded(outcome.term, digits_for(given, scope))
                judgement = for_decimals(outcome.judgement, given)
                notes = (*outcome.notes, *root_notes(term))
                return replace(outcome, term=term, judgement=judgement, notes=notes)
            reason = "No method solved this within the time limit."
    options = [] if order is None else [equal(Name("order"), number(order))]
    return undone("dsolve", [given, wanted, *options], reason)


def _guarded(route: Callable[[Differential], Outcome], problem: Differential) -> Outcome:
    try:
        return route(problem)
    except LimitError:
        raise
    except ScarabError as error:  # a candidate has met a pole; another route may do better
        raise UnsolvedError from error


def _rounded(term: Term, digits: int) -> Term:
    if term.head == heads.EQUAL:
        return equal(term.args[0], in_decimals(term.args[1], digits))
    is_several = term.head in (heads.LIST, heads.OR, heads.AND)
    return call(term.head, *[_rounded(part, digits) for part in term.args]) if is_several else term


def _fitted(family: Family, problem: Differential) -> list[Family]:
    """With the constants that the given values decide."""
    if not problem.starts:
        return [family]
    demands = [problem.with_solution(start, family.values) for start in problem.starts]
    search = Search(problem.scope, family.constants, generic=True)
    found = []
    for case in solve_system(demands, family.constants, search):
        values = {name: put(v, dict.fromkeys(case.integers, ZERO)) for name, v in case.values}
        divisors = [
            polished(subtract(*condition.args))
            for condition in case.conditions
            if condition.head == heads.UNEQUAL and not Case((), (condition,)).integers
        ]
        kept = nonzero_conditions(divisors, problem.scope)
        conditions = [*family.conditions, *kept, *map(equal, case.equations)]
        free = tuple(name for name in family.constants if name not in values)
        with suppress(ScarabError):
            formulas = [_plainest(put(value, values), problem) for value in family.values]
            found.append(Family(tuple(formulas), free, tuple(conditions)))
    return found


def _plainest(term: Term, problem: Differential) -> Term:
    variable = problem.variable

    def turned(part: Term) -> Term:
        """log(1 − x) + πi is log(x − 1) near x = 0, and its πi may well cancel."""
        if part.head != "log" or variable not in free_names(part) or len(part.args) > 1:
            return part
        is_negative = sign_at(part.args[0], {variable: problem.points[0]}) == -1
        return add(call("log", negate(part.args[0])), multiply(PI, I)) if is_negative else part

    term = min(polished(term), polished(rewrite(term, turned)), key=length)
    if (
        short := attempt(partial(_by_identities, term, problem), _TIDYING_SECONDS, 0.2)
    ) is not None:
        return short
    if variable in names_in(*[c for c in domain_conditions(term) if c.args[0] is not variable]):
        return min(normal(term), term, key=length)
    spread = gathered(term, variable)
    return spread if length(spread) <= 1.5 * length(term) else term


def _by_identities(term: Term, problem: Differential) -> Term | None:
    """tan x for sin x/cos x, and sin(t − 1) after an impulse. None if little is gained."""
    waves = {part.args for part in subterms(term) if part.head in ("sin", "cos")}
    is_shifted = any(not free_names(angle) for (angle,) in waves)
    is_divided = waves and any(names_in(c) for c in domain_conditions(term))
    if not (is_shifted or is_divided) or term.size > _LARGEST_TO_TIDY:
        return None
    rewriter = Rewriter(problem.scope, Form.FREE)
    found = shortest_elementary_form(term, rewriter)
    return found if not rewriter.conditions and length(found) < 0.75 * length(term) else None


def _equations(values: Sequence[Term], problem: Differential) -> Term:
    pairs = zip(problem.functions, values, strict=True)
    equations = [equal(call(function, problem.variable), value) for function, value in pairs]
    return list_of(equations) if len(equations) > 1 else equations[0]


def _checked(families: Sequence[Family], problem: Differential, *notes: str) -> Outcome:
    """Raises UnsolvedError if none is left."""
    kept: list[tuple[Family, Judgement]] = []
    for candidate in dict.fromkeys(families):
        family, judgement = judged(candidate, problem)
        is_new = not any(_is_same(family, other, problem) for other, _ in kept)
        if judgement.verdict is not Verdict.REFUTED and is_new:
            kept.append((family, judgement))
    if not kept:
        raise UnsolvedError
    judgement = weakest(judgement for _, judgement in kept)
    if judgement.verdict is Verdict.UNCHECKED:
        notes = (*notes, f"This solution could not be checked. {judgement.reason}")
    shared = [c for c in kept[0][0].conditions if all(c in f.conditions for f, _ in kept)]
    ways = [
        all_of([_equations(f.values, problem), *[c for c in f.conditions if c not in shared]])
        for f, _ in kept
    ]
    poles = [
        condition
        for family, _ in kept
        for value in family.values
        for condition in domain_conditions(value, problem.scope)
        if free_names(condition).isdisjoint([problem.variable, *family.constants])
    ]
    return Outcome(any_of(ways), _merged([*shared, *poles], problem), judgement, notes)


def _merged(conditions: Sequence[Term], problem: Differential) -> tuple[Term, ...]:
    gaps = [subtract(*c.args) for c in conditions if c.head == heads.UNEQUAL]
    others = dict.fromkeys(c for c in conditions if c.head != heads.UNEQUAL)
    return (*nonzero_conditions(gaps, problem.scope), *others)


def _is_same(first: Family, second: Family, problem: Differential) -> bool:
    pairs = zip(first.values, second.values, strict=True)
    return all(vanishes(normal(subtract(a, b)), problem.scope) for a, b in pairs)


def _linear(problem: Differential) -> Outcome:
    if (family := solve_linear(problem)) is None:
        raise UnsolvedError
    if not (fitted := _fitted(family, problem)):
        general = _checked([family], replace(problem, starts=()))
        note = "No solution of the equation has these values."
        return replace(general, term=FALSE, notes=(note,))
    return _checked(fitted, problem)


def _start(problem: Differential) -> tuple[Term, list[tuple[dict[Name, Term], tuple[Term, ...]]]]:
    """The one point of the given values, and each set of states there that they allow."""
    if len(problem.points) > 1:
        raise UnsolvedError
    terms = [rewrite(s, lambda p: p.args[0] if p.head == AT else p) for s in problem.starts]
    if any(name in problem.highest for name in names_in(*terms)):
        raise UnsolvedError
    search = Search(problem.scope, tuple(problem.states), generic=True)
    cases = [case for case in solve_system(terms, problem.states, search) if not case.equations]
    return add(*problem.points), [(dict(case.values), case.conditions) for case in cases]


def _first_order(problem: Differential) -> Outcome:
    ways = explicit_forms(problem) if len(problem.states) == len(problem.functions) == 1 else []
    starts = _start(problem)[1] if len(ways) == 1 else []
    if len(starts) != 1:
        raise UnsolvedError
    (slope,), start = ways[0][0], starts[0][0]
    families = []
    with suppress(ScarabError):
        if start and normal(put(slope, start)) is ZERO:
            families.append(Family((start[problem.states[0]],)))  # it stays where it is
    for left, right, needed in first_integrals(slope, problem):
        with suppress(UnsolvedError):
            conditions = (*ways[0][1], *needed)
            return _on_level(equal(left, right), slope, start, list(families), conditions, problem)
    return _checked(families, problem)


def _on_level(
    integral: Term,
    slope: Term,
    start: dict[Name, Term],
    families: list[Family],
    conditions: tuple[Term, ...],
    problem: Differential,
) -> Outcome:
    """The solutions along which the sides of `integral` differ by a constant."""
    (left, right), y, constant = integral.args, problem.states[0], next(problem.constants())
    centre = add(*problem.points)
    try:
        point = start | {problem.variable: centre}
        level = tidy(put(subtract(left, right), point)) if start else constant
    except ScarabError:
        return _checked(families, problem)
    relation = equal(left, joined([right, level]))
    general = equal(left, joined([right, constant]))
    for value in nonlinear.solved_for_function(general, problem):
        family = Family((nonlinear.absorbed(value, constant),), (constant,), conditions)
        with suppress(UnsolvedError, ScarabError):
            families += _fitted(family, problem)
    parts = nonlinear.separated(slope, problem)
    notes = [] if start else _resting(parts[1], problem) if parts else [_SINGULAR]
    with suppress(UnsolvedError):
        return _checked(families, problem, *notes)
    if start:  # the solution may lie on another branch than the principal one
        with suppress(UnsolvedError):
            values = nonlinear.possible_values(subtract(*relation.args), y, problem, range(-8, 9))
            there = [
                v for v in values if is_zero_at(subtract(v, start[y]), {problem.variable: centre})
            ]
            return _checked([Family((value,), (), conditions) for value in there], problem)
    return _implicit(relation, slope, problem, conditions, notes)


def _resting(factor: Term, problem: Differential) -> list[str]:
    with suppress(UnsolvedError):
        values = nonlinear.possible_values(factor, problem.states[0], problem)
        name = term_text(call(problem.functions[0], problem.variable))
        listed = ", ".join(f"{name} = {term_text(value)}" for value in values)
        return [f"Constant solutions may lie outside this family, such as {listed}."] * bool(values)
    return [_SINGULAR]


def _implicit(
    relation: Term, slope: Term, problem: Differential, conditions: Sequence[Term], notes: list[str]
) -> Outcome:
    judgement = judge_implicit(relation, slope, problem)
    if judgement.verdict not in (Verdict.PROVED, Verdict.CHECKED):
        raise UnsolvedError
    note = f"The solution is implicit: it was not solved for {problem.functions[0]}."
    note += " It is the branch through the given point." * bool(problem.starts)
    written = nonlinear.written_out(relation, problem)
    return Outcome(written, tuple(conditions), judgement, (note, *notes))


def _explicit_solutions(easier: Differential) -> list[Term]:
    wanted = call(easier.functions[0], easier.variable)
    for route in (_linear, _first_order, _by_sympy):
        with suppress(UnsolvedError):
            ways = operands_of(heads.OR, _guarded(route, easier).term)
            equations = [operands_of(heads.AND, way)[0] for way in ways]
            return [equation.args[1] for equation in equations if equation.args[:1] == (wanted,)]
    return []


def _all_fitted(families: Sequence[Family], problem: Differential, *notes: str) -> Outcome:
    fitted = []
    for family in families:
        with suppress(UnsolvedError, ScarabError):
            fitted += _fitted(family, problem) if family.constants else [family]
    return _checked(fitted, problem, *(() if problem.starts else notes))


def _highest_derivative(problem: Differential, order: int) -> Term:
    is_lone = len(problem.functions) == 1 and len(problem.states) == order
    ways = explicit_forms(problem) if is_lone else []
    if len(ways) != 1 or linear_parts(problem.terms[0], [*problem.states, *problem.highest]):
        raise UnsolvedError
    return ways[0][0][-1]


def _second_order(problem: Differential) -> Outcome:
    force = _highest_derivative(problem, 2)
    centre, starts = _start(problem) if len(problem.points) == 1 else (ZERO, [])
    start = starts[0][0] if len(starts) == 1 else {}
    families = reduction.of_lower_order(problem, force, centre, start, _explicit_solutions)
    return _all_fitted(families, problem, _SINGULAR)


def _clairaut(problem: Differential) -> Outcome:
    if len(problem.states) != 1 or len(problem.functions) != 1:
        raise UnsolvedError
    return _all_fitted(reduction.clairaut(problem), problem)


def _riccati(problem: Differential) -> Outcome:
    families = reduction.riccati(problem, _highest_derivative(problem, 1), _explicit_solutions)
    return _all_fitted(families, problem, "One more solution is its limit as the constant grows.")


def _by_sympy(problem: Differential) -> Outcome:
    # Substitution does not see a jump, so it could not vouch for such a candidate.
    if contains(list_of(problem.equations), lambda p: p.head in PIECEWISE | {"diracdelta"}):
        raise UnsolvedError
    families, relations = [], []
    for candidate in nonlinear.sympy_families(problem):
        if isinstance(candidate, Term):
            relations.append(candidate)
        elif len(candidate.constants) == len(problem.states) or len(problem.states) == 1:
            with suppress(UnsolvedError, ScarabError):
                families += _fitted(candidate, problem)
    is_linear = linear_parts(problem.terms[0], [*problem.states, *problem.highest]) is not None
    notes = [] if is_linear or problem.starts else [_SINGULAR]
    with suppress(UnsolvedError):
        outcome = _checked(families, problem, *notes)
        if outcome.judgement.verdict is not Verdict.UNCHECKED:
            return outcome
    if len(relations) != 1 or len(ways := explicit_forms(problem)) != 1:
        raise UnsolvedError
    relation, constant = relations[0], next(problem.constants())
    levels = nonlinear.possible_values(subtract(*relation.args), constant, problem)
    centre, starts = _start(problem)
    if len(levels) != 1 or len(starts) != 1:
        raise UnsolvedError
    start = starts[0][0]
    level = tidy(put(levels[0], start | {problem.variable: centre})) if start else constant
    return _implicit(equal(levels[0], level), ways[0][0][0], problem, ways[0][1], notes)


def _series(problem: Differential, order: int) -> Outcome:
    centre, starts = _start(problem)
    notes: list[str] = []
    power = order - max(map(problem.order_of, problem.functions))
    try:
        families = list(_taylor_families(problem, centre, starts, order))
    except ScarabError:
        family, power, notes = series.frobenius_family(problem, centre, order)
        families = [family]
        if problem.starts:
            families = [
                replace(f, values=(series.in_rising_powers(f.values[0], problem.variable, centre),))
                for f in _fitted(family, problem)
            ]
    judgements = [judge_series(family.values, problem, centre, power) for family in families]
    if not families or weakest(judgements).verdict is Verdict.REFUTED:
        raise UnsolvedError
    rest = order_term(problem.variable, centre, order)
    ways = [_equations([joined([value, rest]) for value in f.values], problem) for f in families]
    conditions = dict.fromkeys(condition for family in families for condition in family.conditions)
    return Outcome(any_of(ways), tuple(conditions), weakest(judgements), tuple(notes))


def _taylor_families(
    problem: Differential,
    centre: Term,
    starts: Sequence[tuple[dict[Name, Term], tuple[Term, ...]]],
    order: int,
) -> Iterator[Family]:
    for slopes, needed in explicit_forms(problem):
        for known, conditions in starts:
            free = [state for state in problem.states if state not in known]
            constants: dict[Name, Term] = dict(zip(free, problem.constants(), strict=False))
            start = {
                name: substitute(value, constants) for name, value in known.items()
            } | constants
            point = start | {problem.variable: centre}
            defined = [put(c, point) for slope in slopes for c in domain_conditions(slope)]
            if any(c.head == heads.UNEQUAL and normal(subtract(*c.args)) is ZERO for c in defined):
                raise ScarabError("The equation is singular at this point.")
            values = series.taylor(problem, slopes, start, centre, order)
            yield Family(values, (), (*needed, *conditions, *filter(names_in, defined)))
