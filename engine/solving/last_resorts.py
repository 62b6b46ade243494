"""What is tried when no exact method fits: SymPy's candidates, and a search by numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from math import log, pi
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpq_poly, fmpz_mat

from scarab.engine.algebra.like_terms import product_of
from scarab.engine.clock import attempt
from scarab.engine.solving.cases import Case, Search
from scarab.engine.solving.families import line_in
from scarab.engine.solving.field import coefficients_in
from scarab.engine.solving.narrowing import truth_at
from scarab.engine.solving.newton import decimal_of, real_roots
from scarab.engine.solving.roots import rational_roots
from scarab.engine.solving.values import ball, complex_value, exact, is_zero_at, settle
from scarab.engine.terms import (
    PI,
    E,
    Name,
    Term,
    all_of,
    contains,
    number,
    power,
)

_SYMPY_SECONDS = 4.0
_TRIED = range(-3, 4)  # the branches of Lambert's W that could give a real root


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


def polynomial_roots(term: Term, unknown: Name, digits: int) -> list[Term] | None:
    """All of them, as decimals. None unless it is a polynomial with simple roots."""
    bits = 8 * digits + 128
    balls = [ball(part, bits=bits) for part in coefficients_in(term, unknown) or ()]
    if len(balls) < 2 or any(value is None for value in balls):
        return None
    is_real = all(value is not None and value.imag.is_zero() for value in balls)
    with ctx.workprec(bits), suppress(ValueError):  # the roots could not be told apart
        roots = acb_poly(balls).roots(tol=arb(2) ** (-bits // 2), maxprec=4 * bits)
        # Real coefficients mirror each root, so one that lies alone about the axis is on it.
        roots = [acb(r.real) if is_real and r.imag.contains(0) else r for r in roots]
        parts = [part for root in roots for part in (root.real, root.imag)]
        if all(part.is_zero() or part.rel_accuracy_bits() > 4 * digits for part in parts):
            return [decimal_of(root, digits) for root in roots]
    return None


def recognised(root: Any, term: Term, unknown: Name) -> Term | None:
    """A simple exact number that is this root, to a hundred digits."""
    value = float(root.real)
    guesses: list[tuple[float, Callable[[Term], Term]]] = [
        (value, lambda ratio: ratio),
        (value / pi, lambda ratio: product_of(ratio, PI)),
        (log(abs(value) or 1), lambda ratio: settle(power(E, ratio))),
    ]
    candidates = [
        build(number(ratio))
        for measure, build in guesses
        if abs(measure - (ratio := Fraction(measure).limit_denominator(1000)))
        <= 1e-13 * abs(measure)
    ]
    for candidate in chain(candidates, _quadratic_guesses(value)):
        found = complex_value(candidate)
        is_near = found is not None and abs(found - value) <= 1e-12 * abs(value)
        if is_near and is_zero_at(term, {unknown: candidate}):
            return candidate
    return None


def _quadratic_guesses(value: float) -> Iterator[Term]:
    """The roots of the shortest quadratic that nearly has this root, by lattice reduction."""
    rows = [[*[int(m == n) for n in range(3)], round(value**m * 1e13)] for m in range(3)]
    *coefficients, _ = fmpz_mat(rows).lll().tolist()[0]
    if max(map(abs, coefficients)) < 1000:
        yield from rational_roots(fmpq_poly(coefficients))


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
    elif case.integers and not contains(value, lambda part: part.head == "lambertw"):
        return True
    for n in sorted(tried, key=abs):
        found = complex_value(value, dict.fromkeys(case.integers, number(n)))
        if found is not None and abs(found - wanted) <= 1e-9 * (abs(wanted) + 1e-9):
            return True
    return False
