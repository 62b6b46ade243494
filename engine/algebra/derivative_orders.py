"""Derivatives of any order, with their conditions and their check."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from scarab.engine.algebra.derivative import Differentiator
from scarab.engine.algebra.like_terms import product_of, sum_of, summands
from scarab.engine.algebra.outcomes import polynomial_judgement, settled
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.calculus.series.order_terms import is_series
from scarab.engine.commands.shapes import degree_bound
from scarab.engine.errors import LimitError
from scarab.engine.outcome import AS_WRITTEN, Judgement, Outcome, Verdict, weakest
from scarab.engine.reading import read_term
from scarab.engine.terms import (
    ONE,
    ZERO,
    Integer,
    Name,
    Term,
    call,
    contains,
    free_names,
    heads,
    list_of,
    substitute,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

MAX_ORDER = 10_000
_CHECKED_STEPS = 12
_CHECKED_SIZE = 5_000
_ORDER = Name("?n")
_SURE = (Verdict.PROVED, Verdict.CHECKED)
# The nth derivative by z.
_OF_ORDER_N = {
    "exp": "e^z",
    "sin": "sin(z + n pi/2)",
    "cos": "cos(z + n pi/2)",
    "sinh": "(e^z - (-1)^n e^(-z))/2",
    "cosh": "(e^z + (-1)^n e^(-z))/2",
    "log": "(-1)^(n - 1) (n - 1)!/z^n",
    heads.POWER: "ff(p, n) z^(p - n)",
}

Step = tuple[Term, Name, Term]  # a formula, a variable, and its derivative by that


def repeated_derivative(
    formula: Term, orders: Sequence[tuple[Name, Term]], notes: tuple[str, ...], context: Context
) -> Outcome:
    if any(_may_hold(formula, name, context.scope) for name, _ in orders):
        note = "Which terms of the sum or product vary is not known, so this stays undone."
        by = [part for name, n in orders for part in ([name] if n is ONE else [list_of([name, n])])]
        undone = call("diff", formula, *by)
        return Outcome(undone, judgement=Judgement(Verdict.UNCHECKED, note), notes=(note,))
    result, judgement = formula, polynomial_judgement(formula, context)
    conditions: list[Term] = []
    steps: list[Step] = []
    for name, order in orders:
        if not isinstance(order, Integer):
            result = context.record(_of_symbolic_order(result, name, order, context))
        elif order.value > MAX_ORDER and not 0 <= degree_bound(result, name) <= MAX_ORDER:
            raise LimitError(f"The order of a derivative may be at most {MAX_ORDER:,}.", order)
        elif is_series(result):
            result, judgement = _of_series(result, name, order.value, context), AS_WRITTEN
        else:
            differentiator = Differentiator(name, context.scope, partial(settled, context=context))
            chain = differentiator.derivatives(result, order.value)
            result = chain[-1]
            conditions += differentiator.conditions
            if not differentiator.is_rational:
                steps += [(chain[k], name, chain[k + 1]) for k in range(len(chain) - 1)]
    conditions += lost_conditions(formula, result, context.scope)
    needed = tuple(dict.fromkeys(conditions))
    check = partial(check_steps, steps, context.scope, needed) if steps else None
    return Outcome(result, needed, judgement, notes, check=check)


def _may_hold(formula: Term, variable: Name, scope: Scope) -> bool:
    """Whether a sum over a_j may hold the variable a_1, or an a_1 that depends on the variable."""
    dependence = scope.vocabulary.dependence
    varying = [variable, *[n for n in dependence.variables if variable in dependence.behind(n)]]
    letters = {name.name.partition("_")[0] for name in varying if "_" in name.name}

    def is_member(part: Term) -> bool:
        return part.head == heads.SUBSCRIPT and repr(part.args[0]).partition("_")[0] in letters

    return bool(letters) and contains(
        formula, lambda part: part.head in ("sum", "product") and contains(part, is_member)
    )


def check_steps(steps: Sequence[Step], scope: Scope, conditions: Sequence[Term]) -> Judgement:
    """Each step against differences of values, which use no rule of differentiation."""
    from scarab.engine.checking.identity import compare

    if len(steps) > _CHECKED_STEPS or any(after.size > _CHECKED_SIZE for *_, after in steps):
        return Judgement(Verdict.UNCHECKED, "It is too long, or of too high an order, to check.")
    linear = {head for head, own in scope.operators.items() if "linear" in own.properties}
    if any(contains(before, lambda part: part.head in linear) for before, *_ in steps):
        return Judgement(Verdict.UNCHECKED, "It rests on an operator that is declared linear.")
    return weakest(
        compare(_entrywise(before, name), _sides(after), scope, conditions)
        for before, name, after in steps
    )


def _sides(term: Term) -> Term:
    return list_of(map(_sides, term.args)) if term.head in (heads.EQUAL, heads.LIST) else term


def _entrywise(term: Term, name: Name) -> Term:
    if term.head in (heads.EQUAL, heads.LIST):
        return list_of(_entrywise(part, name) for part in term.args)
    return call("diff", term, name)


def _of_series(series: Term, name: Name, order: int, context: Context) -> Term:
    from scarab.engine.calculus.series.arithmetic import series_derivative

    for _ in range(order):
        series = context.record(series_derivative(series, name, context))
    return series


def _of_symbolic_order(formula: Term, name: Name, order: Term, context: Context) -> Outcome:
    """Sums of multiples of a few functions of a linear argument have a closed form."""
    from scarab.engine.checking.identity import compare

    parts = [_of_one_term(part, name) for part in summands(formula)]
    if None in parts or name in free_names(order):
        note = "No closed form was found for a derivative of this order."
        undone = call("diff", formula, list_of([name, order]))
        return Outcome(undone, judgement=Judgement(Verdict.UNCHECKED, note), notes=(note,))
    general = sum_of(part for part in parts if part is not None)
    trials = (
        compare(call("diff", formula, name, n), substitute(general, {_ORDER: n}), context.scope)
        for n in map(Integer, (1, 2, 3, 4))
    )
    conditions = [call(heads.MEMBER, order, Name("Naturals"))]
    if compare(formula, substitute(general, {_ORDER: ZERO}), context.scope).verdict not in _SURE:
        conditions.append(call(heads.GREATER, order, ZERO))
    worst = weakest(trials)
    if worst.verdict in _SURE:
        worst = Judgement(Verdict.CHECKED, "It agrees with the derivatives of orders 1 to 4.", 4)
    result = context.evaluate(substitute(general, {_ORDER: order}))
    return Outcome(result, tuple(conditions), check=lambda: worst)


def _of_one_term(term: Term, name: Name) -> Term | None:
    from scarab.engine.calculus.integration.expressions import E, as_power, split_constant, symbol
    from scarab.engine.calculus.integration.functions import read, slope
    from scarab.engine.calculus.integration.writing import written

    if name not in free_names(term):
        return ZERO
    x = symbol(name)
    try:
        constant, rest = split_constant(read(term, name), x)
    except ArithmeticError:
        return None
    base, exponent = as_power(rest)
    if base is E or (rest.head in _OF_ORDER_N and rest is base):
        rule, inner = ("exp", exponent) if base is E else (rest.head, rest.args[0])
    else:
        rule, inner = heads.POWER, base
    if (rate := slope(inner, x)) is None:
        return None
    values = {Name("z"): written(inner, x), Name("p"): written(exponent), Name("n"): _ORDER}
    scale = ONE if written(rate) is ONE else call(heads.POWER, written(rate), _ORDER)
    return product_of(written(constant), scale, substitute(read_term(_OF_ORDER_N[rule]), values))
