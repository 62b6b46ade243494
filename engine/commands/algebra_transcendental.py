"""Logarithms, powers and trigonometric functions.

Each command gives the form that is always true, or with `form=textbook` the school-book one, whose
assumption becomes the result's condition.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Name, Term, call, heads

if TYPE_CHECKING:
    from scarab.engine.algebra.rewriter import Rewriter
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_GROUP = "Logs, powers, trig"
_TEXTBOOK = call(heads.EQUAL, Name("form"), Name("textbook"))


def _by_identities(
    formula: Term,
    form: str,
    context: Context,
    change: Callable[[Rewriter], Term],
    *,
    new_poles: bool = True,
) -> Outcome:
    """`new_poles` is false where the identities state their own conditions."""
    from scarab.engine.algebra.ordering import in_order
    from scarab.engine.algebra.outcomes import (
        BY_IDENTITIES,
        changed_conditions,
        inexact_or,
        unchanged,
    )
    from scarab.engine.algebra.rewriter import Form, Rewriter
    from scarab.engine.branches.conditions import lost_conditions

    if form not in ("general", "textbook"):
        raise ScarabError("form is general, which is always true, or textbook.")
    rewriter = Rewriter(context.scope, Form(form))
    with in_order(context.scope):
        result = change(rewriter)
    if result is formula:
        return unchanged(formula)
    inner = context.within(context.scope.assuming(*rewriter.conditions))
    if new_poles:
        poles = changed_conditions(formula, result, inner)
    else:
        poles = lost_conditions(formula, result, inner.scope)
    stated = [pole for pole in poles if pole not in rewriter.plain]
    conditions = tuple(dict.fromkeys([*rewriter.conditions, *stated]))
    return Outcome(result, conditions, inexact_or(BY_IDENTITIES, formula, context))


def _both_forms(name: str, title: str, *arguments: Term) -> list[Action]:
    """The panel drops the second where it is the same as the first."""
    textbook = Action(name, (*arguments, _TEXTBOOK), f"{title}, textbook form")
    return [Action(name, arguments, title), textbook]


def _offers(name: str, title: str) -> Callable[[Term, Scope], list[Action]]:
    return lambda part, scope: _both_forms(name, title)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Expand logarithms",
    applies=shapes.has_logarithm_to_expand,
    offers=_offers("expand_log", "Expand logarithms"),
    rank=16,
    aliases=("logexpand", "PowerExpand"),
)
def expand_log(formula: Term, *, form: str = "general", context: Context) -> Outcome:
    """Split logarithms of products, quotients and powers. `unwind` keeps the result true.

    With form=textbook it is left out, and the result gets the condition that makes it zero.

    >>> expand_log(log(z w))
    log(z) + log(w) - 2*pi*i*unwind(log(z) + log(w))
    """
    from scarab.engine.algebra.logarithms import expanded_logarithms

    return _by_identities(formula, form, context, lambda how: expanded_logarithms(formula, how))


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Combine logarithms",
    applies=shapes.has_logarithms_to_combine,
    offers=_offers("combine_log", "Combine logarithms"),
    rank=16,
    aliases=("logcombine", "logcontract"),
)
def combine_log(formula: Term, *, form: str = "general", context: Context) -> Outcome:
    """Write a sum of multiples of logarithms as one. form=textbook assumes positive arguments.

    >>> combine_log(2 log(3) + log(x))
    log(9*x)
    """
    from scarab.engine.algebra.logarithms import combined_logarithms

    return _by_identities(formula, form, context, lambda how: combined_logarithms(formula, how))


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Expand powers",
    applies=shapes.has_power_to_expand,
    offers=_offers("expand_power", "Expand powers"),
    rank=17,
    aliases=("PowerExpand", "powdenest", "radexpand"),
)
def expand_power(formula: Term, *, form: str = "general", context: Context) -> Outcome:
    """Split powers and roots of products and of powers, and sums in exponents.

    form=textbook assumes positive bases, in place of a correcting factor.

    >>> expand_power(sqrt(z^2))
    z*csgn(z)
    """
    from scarab.engine.algebra.powers import expanded_power

    return _by_identities(
        formula,
        form,
        context,
        lambda how: how.throughout(formula, lambda p: expanded_power(p, how)),
    )


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Combine powers",
    applies=shapes.has_powers_to_combine,
    offers=_offers("combine_power", "Combine powers"),
    rank=17,
    aliases=("powsimp", "rootscontract"),
)
def combine_power(formula: Term, *, form: str = "general", context: Context) -> Outcome:
    """Join powers that share a base or an exponent. form=textbook assumes positive bases.

    >>> combine_power(e^x e^y)
    e^(x + y)
    """
    from scarab.engine.algebra.powers import combined_powers

    return _by_identities(
        formula,
        form,
        context,
        lambda how: how.throughout(formula, lambda p: combined_powers(p, how)),
    )


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Expand trigonometric functions",
    applies=shapes.has_angle_to_expand,
    offers=_offers("expand_trig", "Expand trig"),
    rank=18,
    aliases=("TrigExpand", "trigexpand"),
)
def expand_trig(formula: Term, *, form: str = "general", context: Context) -> Outcome:
    """Split sums and multiples of angles, and undo a function with its inverse.

    With form=textbook, asin(sin x) is x, on the condition that x lies between −π/2 and π/2.

    >>> expand_trig(sin(2x))
    2*sin(x)*cos(x)
    """
    from scarab.engine.algebra.trigonometry import expanded_angles

    return _by_identities(formula, form, context, lambda how: expanded_angles(formula, how))


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Reduce trigonometric products",
    applies=shapes.has_waves_to_reduce,
    offers=_offers("reduce_trig", "Reduce trig"),
    rank=19,
    aliases=("TrigReduce", "trigreduce"),
)
def reduce_trig(formula: Term, *, form: str = "general", context: Context) -> Outcome:
    """Write products and powers of sines and cosines as sums, and add inverse tangents.

    >>> reduce_trig(sin(x)^2)
    1/2 - cos(2*x)/2
    """
    from scarab.engine.algebra.trigonometry import reduced_trigonometry

    return _by_identities(
        formula, form, context, lambda how: reduced_trigonometry(formula, how), new_poles=False
    )


_OFFERED = {
    "exp": shapes.TRIGONOMETRIC,
    "sin": {"tan", "cot", "sec", "csc"},
    "log": {"asin", "acos", "atan", "asinh", "acosh", "atanh"},
    "atan": {"asin", "acos"},
    "acos": {"acosh"},
    "gamma": {"factorial"},
}


def _conversions(part: Term, scope: Scope) -> list[Action]:
    wanted = [target for target, names in _OFFERED.items() if shapes.count_calls(part, names)]
    if shapes.has_imaginary_exponent(part) and "sin" not in wanted:
        wanted.append("sin")
    words = {"sin": "sin and cos", "exp": "exponentials", "log": "logarithms"}
    return [
        action
        for target in wanted
        for action in _both_forms(
            "rewrite", f"In terms of {words.get(target, target)}", Name(target)
        )
    ]


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Rewrite in terms of",
    applies=shapes.is_formula,
    offers=_conversions,
    rank=68,
    aliases=("TrigToExp", "ExpToTrig", "exponentialize", "demoivre", "logarc"),
)
def rewrite(formula: Term, function: str, *, form: str = "general", context: Context) -> Outcome:
    """Write functions in terms of another, such as exp, log, sin, tan, atan or gamma.

    >>> rewrite(cosh(x), exp)
    (e^x + e^(-x))/2
    """
    from scarab.engine.algebra.conversion import converted, targets
    from scarab.engine.algebra.outcomes import unchanged

    function = {"e": "exp"}.get(function, function.replace("arc", "a"))
    if function not in targets():
        raise ScarabError(f"rewrite can write in terms of {', '.join(targets())}.")
    outcome = _by_identities(
        formula, form, context, lambda how: converted(formula, function, how), new_poles=False
    )
    if outcome.term is formula:
        return unchanged(formula, f"Nothing here has another form in terms of {function}.")
    return outcome
