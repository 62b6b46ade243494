"""The value of a definite integral, in the form in which it is shown."""

from __future__ import annotations

from contextlib import suppress

from scarab.engine import terms
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.integration.expressions import (
    IMAGINARY,
    MINUS_ONE,
    PI,
    POWER,
    ZERO,
    E,
    Expr,
    as_power,
    expanded,
    factors,
    is_radical,
    sqrt,
    transformed,
)
from scarab.engine.calculus.integration.fields import any_root, factored, plain, shortest
from scarab.engine.calculus.integration.functions import apply, log
from scarab.engine.calculus.integration.writing import written
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, call, heads


def tidied(value: Expr, scope: Scope) -> Expr:
    """With sin(n pi) as 0 for a whole n, as Fourier coefficients need."""

    def at_whole_turns(part: Expr) -> Expr | None:
        is_turn = part.head == POWER and part.args[0] is E
        if not (part.symbols and (is_turn or part.head in ("sin", "cos"))):
            return None
        turns = expanded(part.args[-1] / (PI * IMAGINARY if is_turn else PI))
        if not decide(call(heads.MEMBER, written(turns), Name("Integers")), scope):
            return None
        is_even = decide(call(heads.MEMBER, written(turns / 2), Name("Integers")), scope)
        return ZERO if part.head == "sin" else MINUS_ONE ** (ZERO if is_even else turns)

    def of_positives(part: Expr) -> Expr | None:
        if part.head == "log" and part.symbols:
            is_negative = decide(call(heads.LESS, written(part.args[0]), terms.ZERO), scope)
            return log(-part.args[0]) + PI * IMAGINARY if is_negative else None
        if not is_radical(part) or not part.symbols:
            return None
        degree = part.args[1].value.denominator
        root = any_root(part.args[0], degree)
        is_principal = decide(call(heads.GREATER, written(root), terms.ZERO), scope)
        if is_principal:
            return root ** (part.args[1] * degree)
        is_square = degree == 2 and not any(map(is_radical, factors(root)))
        if is_square and decide(call(heads.MEMBER, written(root), Name("Reals")), scope):
            return apply("abs", root) ** (2 * part.args[1])
        return None

    def whole_radicands(e: Expr) -> Expr:
        """sqrt(a^2 - 1)/((a - 1)(a + 1)) is 1/sqrt(a^2 - 1)."""
        for base, _ in map(as_power, filter(is_radical, factors(e))):
            e = (
                shortest(e, factored(e / sqrt(base) * expanded(base)) / sqrt(base))
                if base.symbols
                else e
            )
        return e

    value = transformed(transformed(value, at_whole_turns), of_positives)
    with suppress(ArithmeticError):
        forms = expanded(value), plain(value), factored(value, circles=True), value
        return whole_radicands(shortest(*forms))
    return value
