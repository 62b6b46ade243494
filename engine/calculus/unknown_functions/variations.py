"""The Euler–Lagrange equations, for any number of functions, variables and derivatives."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.algebra.derivative_orders import repeated_derivative
from scarab.engine.algebra.like_terms import joined
from scarab.engine.calculus.unknown_functions.partials import (
    as_function,
    held_derivative,
    unknown_calls,
)
from scarab.engine.calculus.unknown_functions.tidying import tidied_by_derivatives
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.dependents import depending, without_dependence
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    I,
    Integer,
    Name,
    Term,
    call,
    contains,
    heads,
    is_packed,
    list_of,
    negate,
    operands_of,
    rewrite,
)
from scarab.engine.terms.names import split_derived

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def euler_lagrange(given: Term, wanted: Term, context: Context) -> Outcome:
    """Both come unevaluated: in dy/dx, y must first be known for a function."""
    if isinstance(wanted, Name) and wanted.name in context.scope.definitions:
        wanted = context.evaluate(wanted)
    unknowns = [as_function(part, given, context) for part in operands_of(heads.LIST, wanted)]
    if not unknowns:
        raise ScarabError("euler_lagrange needs a function, as in y(x).", wanted)
    inner = context.within(depending(context.scope, unknowns))
    value = inner.evaluate(given)
    if value.head == heads.EQUAL and isinstance(value.args[0], Name):  # L = …
        value = value.args[1]
    if value.head == heads.LIST or value.head in heads.RELATIONS:
        raise ScarabError("A Lagrangian is one formula.", given)
    declared = context.scope.vocabulary.dependence
    lagrangian = inner.scope.vocabulary.dependence.opened(_with_real_squares(value, context))
    plain = context.within(without_dependence(context.scope))
    equations = [call(heads.EQUAL, _variation(lagrangian, f, plain), ZERO) for f in unknowns]
    result = list_of(equations) if wanted.head == heads.LIST else equations[0]
    return Outcome(declared.closed(result, declared.style_of(value)), judgement=AS_WRITTEN)


def _with_real_squares(lagrangian: Term, context: Context) -> Term:
    """|∇u|² is the sum of the squares of the components."""

    def plain(part: Term) -> Term:
        if part.head != heads.POWER or part.args[1] is not TWO:
            return part
        base = part.args[0]
        if base.head == "abs" and not contains(base, lambda inner: inner is I):
            context.note("What stands in |…|² was taken to be real.")
            return call(heads.POWER, base.args[0], TWO)
        return base.args[0] if base.head == "sqrt" else part

    return rewrite(lagrangian, plain, stop=is_packed)


def _variation(lagrangian: Term, unknown: Term, context: Context) -> Term:
    """With the sign of d/dt ∂L/∂q′ − ∂L/∂q."""
    own = [part for part in unknown_calls(lagrangian) if split_derived(part)[0] == unknown.head]
    if not own:
        context.note(f"{unknown.head} does not occur in the Lagrangian.")
    pieces = []
    for part in sorted(own, key=lambda part: -sum(split_derived(part)[1])):
        if part.args != unknown.args:
            wanted = f"{term_text(unknown)} and its derivatives"
            raise ScarabError(f"A Lagrangian holds {wanted}, but not {term_text(part)}.", part)
        orders = split_derived(part)[1]
        piece = context.record(held_derivative(lagrangian, [(part, ONE)], (), context))
        pairs = zip(unknown.args, orders, strict=True)
        by = [(name, Integer(order)) for name, order in pairs if order and isinstance(name, Name)]
        if by:
            piece = context.record(repeated_derivative(piece, by, (), context))
        pieces.append(piece if sum(orders) % 2 else negate(piece))
    return tidied_by_derivatives(joined(pieces), context)
