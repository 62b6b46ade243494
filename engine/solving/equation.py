"""One equation in one unknown. Every solution is among the cases; `verification` drops the rest."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from scarab.engine.algebra.measure import length
from scarab.engine.backends.generators import generator
from scarab.engine.backends.polynomials import Polynomial
from scarab.engine.branches.conditions import unequal
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.solving.cases import NOT_COVERED, Case, Search, Step, UnsolvedError
from scarab.engine.solving.field import Field, by_powers_of, coefficients_in, tidy
from scarab.engine.solving.inverses import in_principal_strip, undo
from scarab.engine.solving.kernels import steps_for
from scarab.engine.solving.pieces import piecewise_parts, replaced, split_piece
from scarab.engine.solving.roots import Root, roots_of
from scarab.engine.solving.values import REALS, is_in, names_in, put, settle
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    E,
    Name,
    Term,
    call,
    divide,
    free_names,
    heads,
    is_packed,
    negate,
    power,
    rewrite,
    subtract,
)

_DEEPEST = 24
_LARGEST_DEGREE = 2_000
_RECIPROCALS = {"sec": "cos", "csc": "sin", "sech": "cosh", "csch": "sinh"}


def standard_form(term: Term) -> Term:
    """With fewer kinds of function in it."""

    def changed(part: Term) -> Term:
        if part.head in _RECIPROCALS:
            return divide(ONE, call(_RECIPROCALS[part.head], *part.args))
        if part.head == "coth":
            return divide(call("cosh", *part.args), call("sinh", *part.args))
        if part.head == "sinc":
            return divide(call("sin", *part.args), part.args[0])
        if part.head == "log" and len(part.args) == 2:
            return divide(*[call("log", operand) for operand in part.args])
        if part.head == "log" and part.args[0].head == "sqrt":
            return divide(call("log", *part.args[0].args), TWO)
        return part

    return rewrite(term, changed, stop=is_packed)


def joined_cases(first: Case, later: Iterable[Case]) -> list[Case]:
    found = []
    for case in later:
        try:
            found.append(first.then(case))
        except LimitError:
            raise
        except ScarabError:  # it has led to a pole
            continue
    return found


def solve_equation(term: Term, unknown: Name, search: Search, depth: int = 0) -> list[Case]:
    """`term = 0`. A case without a value leaves the unknown free, under its conditions."""
    if depth > _DEEPEST:
        raise UnsolvedError
    term = settle(standard_form(term))
    if parts := piecewise_parts(term, unknown):
        part = next((part for part in parts if part.head == "cases"), parts[0])
        if part.head != "cases" and not all(map(search.is_real, part.args)):
            if part.head != "abs" or not search.holds(is_in(unknown, REALS)):
                raise UnsolvedError
            if not search.scope.real_domain:
                search.gaps.append("Only real values were tried between the bars of |…|.")
        return _follow(split_piece(term, part, search), unknown, search, depth)
    field = Field([term, unknown], search.scope)
    top = field.quotient(term).top
    if field.is_zero(top):
        return [Case()]
    degrees = zip(field.ring.generators, top.degrees(), strict=False)
    if any(n > _LARGEST_DEGREE and unknown in free_names(part) for part, n in degrees):
        raise LimitError(f"The degree is too large to solve: the limit is {_LARGEST_DEGREE:,}.")
    cases: list[Case] = []
    constant = field.one
    for factor in field.factors(top):
        if kernels_of(field, factor, unknown):
            cases += solve_factor(field, factor, unknown, search, depth)
        elif not field.is_number(factor):
            constant *= factor
    if not constant.is_one():
        cases += _vanishing(field.ring.term(constant), [Case()], search)
    return cases


def kernels_of(field: Field, polynomial: Polynomial, unknown: Name) -> list[Term]:
    return [part for part in field.used(polynomial) if unknown in free_names(part)]


def solve_factor(
    field: Field, factor: Polynomial, unknown: Name, search: Search, depth: int = 0
) -> list[Case]:
    kernels = kernels_of(field, factor, unknown)
    if len(kernels) == 1:
        parts = field.coefficients(factor, kernels[0])
        coefficients = [ZERO if field.is_zero(part) else field.term(part) for part in parts]
        return _polynomial(coefficients, kernels[0], unknown, search, depth)
    logs = [k.args[0] for k in kernels if k.args[0].head == "log" and k.args[1] is ONE]
    is_of_line = logs and coefficients_in(logs[0].args[0], unknown) is not None
    if len(kernels) == 2 and generator(unknown) in kernels and is_of_line:
        return _beside_logarithm(field.ring.term(factor), logs[0], unknown, search, depth)
    return _follow(steps_for(field, factor, kernels, unknown, search), unknown, search, depth)


def _follow(steps: list[Step], unknown: Name, search: Search, depth: int) -> list[Case]:
    cases = []
    for step in steps:
        if any(not names_in(c) and search.holds(c) is False for c in step.conditions):
            continue
        try:
            rest = settle(step.rest)
        except ScarabError:  # such as tan(π/2), from atan x = π/2
            continue
        later = solve_equation(rest, unknown, search, depth + 1)
        zeros = [
            c for c in step.conditions if c.head == heads.EQUAL and unknown not in free_names(c)
        ]
        others = tuple(c for c in step.conditions if c not in zeros)
        cases += joined_cases(Case((), others, tuple(subtract(*c.args) for c in zeros)), later)
    return cases


def _vanishing(coefficient: Term, cases: list[Case], search: Search) -> list[Case]:
    """These cases, on the further demand that a coefficient is zero."""
    if not cases or search.holds(unequal(coefficient)):
        return []
    if search.generic and free_names(coefficient).isdisjoint(search.unknowns):
        search.gaps.append(NOT_COVERED)
        return []
    return [replace(case, equations=(coefficient, *case.equations)) for case in cases]


def _polynomial(
    coefficients: list[Term], kernel: Term, unknown: Name, search: Search, depth: int
) -> list[Case]:
    """A polynomial in one kernel, with a case for each leading coefficient that can vanish."""
    while coefficients and coefficients[-1] is ZERO:
        coefficients = coefficients[:-1]
    if not coefficients:
        return [Case()]
    *lower, leading = coefficients
    roots: list[Root] | None = roots_of(coefficients, search.scope) if lower else []
    if roots is None:
        raise UnsolvedError
    cases: list[Case] = []
    for root in roots:
        if kernel is generator(unknown):
            value = by_powers_of(root.value, Case(((unknown, root.value),)).integers)
            found = [Case(((unknown, value),))]
        else:
            found = _follow(_undone(kernel, root.value, unknown, search), unknown, search, depth)
        generic = (unequal(leading),) if free_names(leading) else ()
        zeros = tuple(c.args[0] for c in root.conditions if c.head == heads.EQUAL)
        others = [c for c in root.conditions if c.head != heads.EQUAL]
        cases += joined_cases(Case((), (*generic, *others), zeros), found)
    if free_names(leading) and not search.holds(unequal(leading)):
        cases += _vanishing(leading, _polynomial(lower, kernel, unknown, search, depth), search)
    return cases


def _undone(kernel: Term, value: Term, unknown: Name, search: Search) -> list[Step]:
    with suppress(ScarabError):  # the inverse has a pole there, so the value is never taken
        return undo(kernel, value, unknown, search)
    return []


def _beside_logarithm(
    term: Term, logarithm: Term, unknown: Name, search: Search, depth: int
) -> list[Case]:
    """x and log(ax + b): in terms of the logarithm, it is an equation for Lambert's W."""
    line = coefficients_in(logarithm.args[0], unknown)
    if line is None or len(line) != 2 or not search.holds(unequal(line[1])):
        raise UnsolvedError
    value = search.variable()
    general = replaced(term, logarithm, value)
    forms = [divide(subtract(power(E, value), line[0]), line[1])]
    if (parts := coefficients_in(general, unknown)) is not None and len(parts) == 2:
        forms.append(divide(negate(parts[0]), parts[1]))
    if search.holds(call(heads.GREATER, logarithm.args[0], ZERO)):
        search.scope = search.scope.assuming(is_in(value, REALS))
    cases = []
    for case in solve_equation(put(general, {unknown: forms[0]}), value, search, depth + 1):
        if not case.values:
            raise UnsolvedError
        found = case.values[0][1]
        best = min([tidy(put(form, {value: found})) for form in forms], key=length)
        conditions = (*case.conditions, *in_principal_strip(found, search))
        cases.append(Case(((unknown, best),), conditions, case.equations))
    return cases
