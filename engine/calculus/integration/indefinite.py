"""Antiderivatives: each candidate is made continuous and checked, and the first good one wins."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from scarab.engine import terms
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.integration.continuity import continuous
from scarab.engine.calculus.integration.expressions import (
    POWER,
    Expr,
    add,
    is_rational,
    parts_of,
    split_constant,
    summands,
)
from scarab.engine.calculus.integration.functions import apply, read
from scarab.engine.calculus.integration.piecewise import needs_real_variable, with_absolute_values
from scarab.engine.calculus.integration.polish import polished
from scarab.engine.calculus.integration.problem import Problem
from scarab.engine.calculus.integration.search import calls
from scarab.engine.calculus.integration.verification import check_continuity, check_derivative
from scarab.engine.calculus.integration.writing import written
from scarab.engine.checking.sampling import variables
from scarab.engine.clock import attempt
from scarab.engine.evaluation.context import Context
from scarab.engine.knowledge.functions import functions
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term, call, contains, free_names, heads, operands_of

_SECONDS_FOR_JUMPS = 2.0


def verified_antiderivative(term: Term, variable: Name, context: Context) -> Outcome | None:
    if longest_decimal(term):
        found = verified_antiderivative(exact(term), variable, context)
        return found and rounded_like(term, found, context)
    try:
        problem = Problem(term, variable, context.scope)
    except ArithmeticError:
        return None
    if has_dependent(term, variable, context.scope):
        return None
    fallback = None
    for candidate in chain(problem.candidates(), sympy_candidates(problem)):
        outcome = _verified(candidate, problem, context)
        if outcome is not None and outcome.judgement.verdict is not Verdict.UNCHECKED:
            return outcome
        fallback = fallback or outcome
        if fallback is not None and fallback.notes:
            break
    return fallback


def beside_unknown_functions(term: Term, variable: Name, context: Context) -> Outcome | None:
    """Of a sum, the terms that hold an unknown function stay under the integral sign."""
    if term.head == "diff" and term.args[1:] == (variable,):
        return Outcome(term.args[0], judgement=Judgement(Verdict.PROVED, "It undoes a derivative."))

    def is_unknown(part: Term) -> bool:
        is_foreign = heads.is_function(part.head) and part.head not in functions()
        return is_foreign and variable in free_names(part)

    parts = operands_of(heads.ADD, term)
    left = [
        p for p in parts if contains(p, is_unknown) or has_dependent(p, variable, context.scope)
    ]
    if not 0 < len(left) < len(parts):
        return None
    known = terms.add(*[part for part in parts if part not in left])
    found = verified_antiderivative(known, variable, context)
    rest = call("integrate", terms.add(*left), variable)
    return found and replace(found, term=terms.add(found.term, rest))


def has_dependent(term: Term, variable: Name, scope: Scope) -> bool:
    """After `depends u on x`, u is no constant."""
    pairs = (statement.args for statement in scope.statements(heads.DEPENDS))
    return any(
        variable in operands_of(heads.LIST, on)
        and not free_names(term).isdisjoint(free_names(names))
        for names, on in pairs
    )


def sympy_candidates(problem: Problem) -> Iterator[Expr]:
    from scarab.engine.calculus.integration.sympy_routes import antiderivatives

    for found in antiderivatives(problem.integrand, problem.variable, problem.scope):
        with suppress(ArithmeticError):
            yield polished(read(found, problem.variable), problem.x)


def real(name: Term) -> Term:
    return call(heads.MEMBER, name, Name("Reals"))


def _verified(candidate: Expr, problem: Problem, context: Context) -> Outcome | None:
    integrand, variable, scope, x = problem.integrand, problem.variable, problem.scope, problem.x
    typical = problem.parameters[0]
    mended = attempt(
        lambda: continuous(candidate, problem.f, x, typical, context), _SECONDS_FOR_JUMPS, 0.3
    )
    if mended is not None and mended is not candidate:
        candidate = add(*[part for part in summands(mended) if part.has(x)])
    if scope.real_domain:
        candidate = _with_real_logarithms(candidate, x)
    found = written(with_absolute_values(candidate, x), x)
    needed = parameter_conditions(candidate, problem.f, x, scope)
    everything = [real(name) for name in sorted(variables(integrand) | {variable}, key=repr)]
    ladder = [[], [real(variable)], everything][needs_real_variable(found, variable) :]
    for extra in dict.fromkeys(map(tuple, ladder)):
        conditions = (*needed, *extra)
        judgement = check_derivative(found, integrand, variable, scope, conditions)
        if judgement.verdict is Verdict.REFUTED:
            continue
        is_exempt = is_rational(candidate, x) or calls(problem.f, x, {"diracdelta"})
        if not is_exempt and (jump := check_continuity(found, integrand, variable, typical)):
            note = f"{jump.reason} It is an antiderivative only between its jumps."
            return Outcome(found, conditions, replace(jump, verdict=Verdict.UNCHECKED), (note,))
        return Outcome(found, conditions, judgement)
    return None


def parameter_conditions(found: Expr, f: Expr, x: Expr, scope: Scope) -> tuple[Term, ...]:
    """That the constants which it divides by, and the integrand does not, are not zero."""

    def divisors(e: Expr) -> list[Term]:
        powers = [part.args for part in parts_of(e) if part.head == POWER]
        bases = [base for base, count in powers if count.value < 0 and base.symbols]
        return [written(base) for base in bases if not base.has(x)]

    return nonzero_conditions(divisors(found), scope, divisors(f))


def _with_real_logarithms(found: Expr, x: Expr) -> Expr:
    parts = [split_constant(part, x) for part in summands(found)]
    return add(
        *[c * (apply("log", apply("abs", *g.args)) if g.head == "log" else g) for c, g in parts]
    )
