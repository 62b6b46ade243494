"""From equations and side conditions to verified cases."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.branches.conditions import domain_conditions, hides_conditions, unequal
from scarab.engine.clock import attempt
from scarab.engine.outcome import Judgement, Verdict, weakest
from scarab.engine.scope import Scope
from scarab.engine.solving.cases import NOT_COVERED, Case, Search, UnsolvedError, is_generated
from scarab.engine.solving.equation import kernels_of, solve_equation, standard_form
from scarab.engine.solving.families import condensed, line_in
from scarab.engine.solving.field import Field, coefficients_in, tidy
from scarab.engine.solving.inverses import as_fraction, not_negative, positive
from scarab.engine.solving.last_resorts import missed_roots, polynomial_roots, sympy_candidates
from scarab.engine.solving.narrowing import narrowed, with_demands, with_equations_solved
from scarab.engine.solving.pieces import BY_PARTS, STEPPED, piecewise_parts, real_and_imaginary
from scarab.engine.solving.systems import solve_system
from scarab.engine.solving.values import REALS, equal, is_in, names_in, put, settle
from scarab.engine.solving.verification import EVALUATED, SUBSTITUTED, verified
from scarab.engine.terms import (
    ZERO,
    I,
    Name,
    Term,
    add,
    any_of,
    as_rational,
    call,
    contains,
    heads,
    multiply,
    number,
    substitute,
    subterms,
    subtract,
)

_CASES_SECONDS = 4.0  # for the special values of a system's parameters
_MOST_SPECIAL_CASES = 4
_BY_NEWTON = Judgement(Verdict.CHECKED, "The residual grows when the last digit is changed.", 1)


@dataclass
class Found:
    cases: list[Case]
    judgement: Judgement = SUBSTITUTED
    gaps: list[str] = field(default_factory=list)  # why there may be more
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Problem:
    equations: tuple[Term, ...]
    demands: tuple[Term, ...]  # inequalities and the like
    unknowns: tuple[Name, ...]
    scope: Scope

    @property
    def terms(self) -> list[Term]:
        return [subtract(*equation.args) for equation in self.equations]

    @property
    def parameters(self) -> list[Name]:
        return [name for name in names_in(*self.equations) if name not in self.unknowns]

    def search(self, *, generic: bool = False) -> Search:
        """While it looks, the solver may lean on what is demanded of every solution."""
        return Search(self.scope.assuming(*self.demands), self.unknowns, generic)

    def needs(self) -> list[Term]:
        """The demands, and that each side has a value."""
        sides = [side for equation in self.equations for side in equation.args]
        defined = [condition for side in sides for condition in domain_conditions(side)]
        defined += [c for side in sides for c in _powers_defined(side, self.unknowns)]
        real = [c for side in sides for c in _real_throughout(side)] * self.scope.real_domain
        return [*self.demands, *defined, *real]


def _powers_defined(term: Term, unknowns: Sequence[Name]) -> list[Term]:
    """0^a has a value only for a = 0, and to the right of the imaginary axis."""
    return [
        any_of([unequal(base), positive(call("re", exponent)), equal(exponent)])
        for part in subterms(term, stop=hides_conditions)
        if part.head == heads.POWER
        for base, exponent in [part.args]
        if names_in(exponent) and not set(unknowns).isdisjoint(names_in(base))
    ]


def _real_throughout(term: Term) -> list[Term]:
    conditions = []
    for part in subterms(term, stop=lambda part: part.head == "cases"):
        exponent = as_rational(part.args[1]) if part.head == heads.POWER else None
        if part.head == "sqrt" or (exponent and exponent.denominator % 2 == 0):
            conditions.append(not_negative(part.args[0]))
        elif part.head == "log":
            conditions += map(positive, part.args)
    return conditions


def solutions_of(problem: Problem, *, exactly: bool = False) -> Found:
    """Raises UnsolvedError if there is no method. With `exactly`, no last resort is tried."""
    is_numeric = len(problem.equations) == len(problem.unknowns) == 1 and not problem.parameters
    try:
        found = _by_exact_methods(problem)
    except UnsolvedError:
        if exactly:
            raise
        if is_numeric and not problem.demands and (rounded := _in_decimals(problem)):
            return rounded
        return _by_last_resorts(problem, is_numeric)
    if is_numeric and coefficients_in(problem.terms[0], problem.unknowns[0]) is None:
        _add_missed_roots(problem, found, 6)
    return found


def _by_exact_methods(problem: Problem) -> Found:
    if (found := _by_parts(problem)) is not None:
        return found
    is_system = len(problem.equations) > 1 and bool(problem.parameters)
    general = _solved(problem, problem.search(generic=is_system))
    return (
        _with_special_cases(problem, general) if is_system and general.gaps else None
    ) or general


def _with_special_cases(problem: Problem, general: Found) -> Found | None:
    """None if there are so many that they would bury the answer."""
    search, most = problem.search(), len(general.cases) + _MOST_SPECIAL_CASES
    with suppress(UnsolvedError):
        route = partial(solve_system, problem.terms, problem.unknowns, search)
        cases = attempt(route, _CASES_SECONDS, 0.3)
        if cases is not None and not search.gaps and len(cases) <= 4 * most:
            full = attempt(partial(finished, problem, cases, search), 4 * _CASES_SECONDS, 0.5)
            return full if full and not full.gaps and len(full.cases) <= most else None
    return None


def _solved(problem: Problem, search: Search) -> Found:
    cases = solve_system(problem.terms, problem.unknowns, search)
    general = [case for case in cases if not set(names_in(*case.equations)) & {*problem.parameters}]
    if search.generic and 0 < len(general) < len(cases):
        search.gaps.append(NOT_COVERED)
        cases = general
    return finished(problem, cases, search)


def finished(problem: Problem, candidates: Sequence[Case], search: Search) -> Found:
    """The candidates that hold, each with the conditions under which it does."""
    search.scope = problem.scope
    needs = problem.needs()
    plain = [
        case
        for candidate in candidates
        for special in with_equations_solved(candidate, search)
        for case in narrowed(_plainest(special), search)
    ]
    kept = [
        pair
        for candidate in condensed(plain, search)
        for case in narrowed(with_demands(candidate, needs, search), search)
        for pair in verified(case, problem.equations, search)
    ]
    cases = condensed([case for case, _ in kept], search)
    judgement = weakest([SUBSTITUTED, *[judgement for _, judgement in kept]])
    return Found(cases, judgement, list(dict.fromkeys(search.gaps)))


def _plainest(case: Case) -> Case:
    """−2 W(−log(2)/2)/log(2) is 2. Like any other value, that is put back in afterwards."""
    values = []
    for name, value in case.values:
        is_obscure = contains(value, lambda part: part.head in ("lambertw", "log"))
        start = (
            put(value, dict.fromkeys(case.integers, ZERO))
            if is_obscure and _is_linear(value, case)
            else None
        )
        plain = None if start is None else as_fraction(start)
        if start is not None and plain is not None:
            value = add(number(plain), tidy(subtract(value, start)))
        if not is_generated(name):
            values.append((name, value))
    return replace(case, values=tuple(values))


def _is_linear(value: Term, case: Case) -> bool:
    return all(line_in(value, n) for n in case.integers if n in names_in(value))


def _by_parts(problem: Problem) -> Found | None:
    """An equation in |z|, conj z, re z or im z, for an unknown that may be complex."""
    search = problem.search()
    names = [name for name in problem.unknowns if not search.is_real(name)]
    parts = [p for name in names for term in problem.terms for p in piecewise_parts(term, name)]
    parts = [p for p in parts if p.head != "cases" and not all(map(search.is_real, p.args))]
    if not parts:
        return None
    if all(part.head in BY_PARTS for part in parts) and not problem.parameters:
        with suppress(UnsolvedError):
            return finished(problem, _finitely_many(problem), search)
    real = tuple(is_in(name, REALS) for name in names)
    found = _solved(
        narrower := replace(problem, demands=(*problem.demands, *real)), narrower.search()
    )
    if all(part.head in BY_PARTS for part in parts) and len(names) == 1:
        rest = (*problem.equations, *problem.demands, call(heads.NOT, real[0]))
        found.cases.append(Case(conditions=rest))
        found.notes.append(
            f"The last case holds any solutions that are not real. With `assume {names[0].name}"
            " in Reals` it goes."
        )
    else:
        found.gaps.append("Only real values of the unknowns were tried.")
    return found


def _finitely_many(problem: Problem) -> list[Case]:
    search = problem.search()
    pairs = {name: (search.variable(), search.variable()) for name in problem.unknowns}
    points = {name: add(real, multiply(imaginary, I)) for name, (real, imaginary) in pairs.items()}
    terms, extra = real_and_imaginary([substitute(t, points) for t in problem.terms], search)
    variables = (*[name for pair in pairs.values() for name in pair], *extra)
    demands = (*[is_in(name, REALS) for name in variables], *map(not_negative, extra))
    inner = Search(Scope(), variables)
    cases = [
        kept
        for case in solve_system(terms, variables, inner)
        for special in with_equations_solved(case, inner)
        for kept in narrowed(with_demands(special, demands, inner), inner)
    ]
    if inner.gaps or any(len(case.values) < len(variables) or case.conditions for case in cases):
        raise UnsolvedError
    return [
        Case(
            tuple(
                (name, tidy(substitute(point, dict(case.values)))) for name, point in points.items()
            )
        )
        for case in cases
    ]


def _in_decimals(problem: Problem) -> Found | None:
    """A polynomial whose coefficients, such as π, allow no root objects."""
    (unknown,), term = problem.unknowns, problem.terms[0]
    if names_in(*problem.needs()) or problem.scope.real_domain or problem.scope.assumptions:
        return None
    roots = polynomial_roots(term, unknown, problem.scope.digits)
    if roots is None:
        return None
    judgement = Judgement(Verdict.CHECKED, "Ball arithmetic encloses each root by itself.", 1)
    note = "The roots have no exact form here, so they are decimals."
    return Found([Case(((unknown, root),)) for root in roots], judgement, notes=[note])


def _by_last_resorts(problem: Problem, is_numeric: bool) -> Found:
    search = problem.search()
    candidates = _solvable_factors(problem, search)
    if not is_numeric:
        candidates += sympy_candidates(problem.terms, search)
    search.may_invent = True
    found = finished(problem, candidates, search)
    if is_numeric and not contains(problem.terms[0], lambda part: part.head in STEPPED):
        _add_missed_roots(problem, found, 24)
        found.gaps = [
            "No exact method solves this, so a search was made for real roots near 0."
            " There may be others; nsolve finds one near a given start."
        ]
    else:
        found.gaps.append("No method that finds every solution fits: there may be others.")
    if not found.cases:
        raise UnsolvedError
    return found


def _solvable_factors(problem: Problem, search: Search) -> list[Case]:
    if len(problem.equations) != 1 or len(problem.unknowns) != 1:
        return []
    term, (unknown,) = settle(standard_form(problem.terms[0])), problem.unknowns
    ring = Field([term], search.scope)
    cases = []
    for factor in ring.factors(ring.quotient(term).top):
        if kernels_of(ring, factor, unknown):
            with suppress(UnsolvedError):
                cases += solve_equation(ring.ring.term(factor), unknown, search)
    return cases


def _add_missed_roots(problem: Problem, found: Found, most: int) -> None:
    (unknown,), scope = problem.unknowns, problem.scope
    demands = [c for c in (*problem.needs(), *scope.assumptions) if names_in(c) == [unknown]]
    missed = missed_roots(problem.terms[0], unknown, found.cases, demands, scope.digits, most)
    if missed:
        cases = [*found.cases, *[Case(((unknown, value),)) for value in missed]]
        found.cases = condensed(cases, problem.search())
        found.gaps.append("A search found roots that the exact methods missed: there may be more.")
        is_rounded = any(map(longest_decimal, missed))
        found.judgement = _BY_NEWTON if is_rounded else EVALUATED
