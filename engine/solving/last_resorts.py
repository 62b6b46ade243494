"""What is tried when no exact method fits: SymPy's candidates, and a search by numbers."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any

from scarab.engine.algebra.like_terms import product_of
from scarab.engine.clock import attempt
from scarab.engine.solving.cases import Case, Search
from scarab.engine.solving.families import line_in
from scarab.engine.solving.narrowing import truth_at
from scarab.engine.solving.newton import decimal_of, real_roots
from scarab.engine.solving.values import complex_value, exact, is_zero_at, settle
from scarab.engine.terms import ONE, PI, E, Name, Term, all_of, call, negate, number, power

_SYMPY_SECONDS = 4.0
_TRIED = range(-40, 41)  # values of an integer in which a solution is not linear


def sympy_candidates(terms: list[Term], search: Search) -> list[Case]:
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    cases = []
    with suppress(Exception):  # SymPy says that it cannot, in many ways
        symbols = {to_sympy(name): name for name in search.unknowns}
        given = [to_sympy(term) for term in terms]
        found = attempt(lambda: sympy.solve(given, list(symbols), dict=True), _SYMPY_SECONDS, 0.4)
        for table in found or []:
            cases.append(Case(tuple((symbols[s], settle(from_sympy(v))) for s, v in table.items())))
    return cases


def recognised(root: Any, term: Term, unknown: Name) -> Term | None:
    """A simple exact number that is this root, to a hundred digits."""
    value = float(root.real)
    guesses = [
        (value, lambda r: number(r)),
        (value / 3.141592653589793, lambda r: product_of(number(r), PI)),
    ]
    guesses.append((value * value, lambda r: _signed(settle(call("sqrt", number(r))), value)))
    if value > 0:
        guesses.append(
            (float(root.real.log()), lambda r: settle(power(E, number(r))) if r else ONE)
        )
    for measure, build in guesses:
        ratio = Fraction(measure).limit_denominator(1000)
        if abs(measure - ratio) <= 1e-13 * abs(measure):
            candidate: Term = build(ratio)
            if is_zero_at(term, {unknown: candidate}):
                return candidate
    return None


def _signed(size: Term, value: float) -> Term:
    return negate(size) if value < 0 else size


def missed_roots(
    term: Term, unknown: Name, cases: list[Case], demands: list[Term], digits: int, most: int
) -> list[Term]:
    """Real roots that a search finds and no case has: exact if simple, and otherwise decimals."""
    missed = []
    for root in real_roots(term, unknown, digits, most):
        near = decimal_of(root, digits)
        value = recognised(root, term, unknown) or near
        is_wanted = truth_at(all_of(demands), {unknown: exact(value)}) is not False
        if is_wanted and not any(_has(case, unknown, exact(value)) for case in cases):
            missed.append(value)
    return missed


def _has(case: Case, unknown: Name, root: Term) -> bool:
    """When in doubt it says yes: the search only backs up the exact methods."""
    wanted = complex_value(root) or 0
    if len(case.integers) > 1 or (case.integers and not case.values):
        return True
    if not case.values:
        return truth_at(all_of(case.conditions), {unknown: root}) is not False
    value, tried = case.values[0][1], _TRIED if case.integers else range(1)
    if case.integers and (line := line_in(value, case.integers[0])) is not None:
        start, step = (complex_value(part) or 0 for part in line)
        tried = range(nearest := round(((wanted - start) / (step or 1)).real), nearest + 1)
    elif case.integers and abs(wanted) > 3:
        return True
    for n in sorted(tried, key=abs):
        found = complex_value(value, dict.fromkeys(case.integers, number(n)))
        if found is not None and abs(found - wanted) <= 1e-9 * (abs(wanted) + 1e-9):
            return True
    return False
