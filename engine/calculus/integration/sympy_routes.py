"""Candidates from SymPy, the last resort. Nothing here is believed until it is checked."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import sympy as sp

from scarab.engine.backends.sympy_terms import from_sympy, symbol_for, to_sympy
from scarab.engine.clock import attempt
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term

_SECONDS = 3.0


def _tried(route: Callable[[], Any]) -> Term | None:
    def run() -> Term | None:
        try:
            found = route().replace(sp.exp_polar, sp.exp).replace(sp.polar_lift, lambda z: z)
            found = found.replace(sp.Piecewise, lambda *branches: branches[0][0])
            return None if found.has(sp.Integral, sp.AccumBounds) else from_sympy(found)
        except Exception:  # SymPy's integrators fail in many ways, and each means "not found"
            return None

    return attempt(run, _SECONDS, share=0.4)


def antiderivatives(integrand: Term, variable: Name, scope: Scope) -> Iterator[Term]:
    def route(method: str) -> Any:
        f, x = to_sympy(integrand, scope), symbol_for(variable, scope)
        return sp.integrate(f, x, conds="none", **{method: True})

    for method in ("manual", "meijerg", "heurisch"):
        if (found := _tried(partial(route, method))) is not None:
            yield found


def definite_value(
    integrand: Term, variable: Name, ends: tuple[Term, Term], scope: Scope
) -> Term | None:
    def route() -> Any:
        f, *limits = (to_sympy(part, scope) for part in (integrand, variable, *ends))
        found = sp.integrate(f, tuple(limits), meijerg=True, conds="none")
        return found if found.has(sp.Integral) else sp.simplify(found)

    return _tried(route)
