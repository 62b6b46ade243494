"""Partial derivatives, their notation, variations, and changes of variables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.commands.parameters import Unknowns, Variables
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.terms import (
    ONE,
    Apply,
    Integer,
    Name,
    Term,
    contains,
    free_names,
    heads,
    list_of,
    operands_of,
    subterms,
)
from scarab.engine.terms.dependence import Style, split_marks
from scarab.engine.terms.names import split_derived

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_GROUP = "Unknown functions"
_LARGEST_PREVIEW = 400  # nodes


def _is_derivative(part: Term) -> bool:
    if isinstance(part, Name):
        return bool(split_marks(part)[1])
    return "'" in part.head or part.head in ("diff", "partial")


def _has_derivative(part: Term) -> bool:
    return part.size < _LARGEST_PREVIEW and contains(part, _is_derivative)


def _partial_offers(part: Term, scope: Scope) -> list[Action]:
    """Only where it differs from the total derivative."""
    dependence = scope.vocabulary.dependence
    behind = set[Name]().union(*map(dependence.behind, free_names(part)))
    chained = sorted(filter(dependence.is_chained, behind), key=repr)
    return [
        Action("partial", (name,), f"Partial derivative by {name.name}") for name in chained[:2]
    ]


@command(
    menu=Menu.CALCULUS,
    group=_GROUP,
    title="Partial derivative",
    applies=shapes.is_differentiable,
    offers=_partial_offers,
    rewrites=False,
    maps=False,
    rank=42,
    aliases=("pdiff", "functional derivative"),
)
def partial(
    formula: Term, variable: Unknowns, *more: Term, fixed: Unknowns | None = None, context: Context
) -> Outcome:
    """Differentiate with the other variables held fixed, even those that depend on this one.

    The variable may be a function or its derivative, as for a Lagrangian. An order or further
    variables may follow it. `fixed` names further functions to hold.

    >>> partial(m q'(t)^2/2 - k q(t)^2/2, q'(t))
    m*q'(t)
    """
    from scarab.engine.calculus.unknown_functions.partials import partial_derivative

    orders: list[tuple[Term, Term]] = []
    for argument in (variable, *more):
        if argument.head == heads.LIST and len(argument.args) == 2:
            orders.append((argument.args[0], argument.args[1]))
        elif isinstance(argument, Integer) and orders:
            orders[-1] = (orders[-1][0], argument)
        else:
            orders.append((argument, ONE))
    held = () if fixed is None else operands_of(heads.LIST, fixed)
    return partial_derivative(formula, orders, held, context)


@command(menu=Menu.CALCULUS, group=_GROUP, title="Write as dy/dx", applies=_has_derivative, rank=80)
def leibniz(formula: Term, *, context: Context) -> Outcome:
    """Write derivatives in Leibniz's form.

    >>> leibniz(y''(x) + y(x))
    diff(y(x), x, 2) + y(x)
    """
    from scarab.engine.calculus.unknown_functions.partials import in_leibniz_form

    dependence = context.scope.vocabulary.dependence
    return Outcome(in_leibniz_form(formula, dependence), judgement=AS_WRITTEN)


def _marked(formula: Term, style: Style, context: Context) -> Outcome:
    dependence = context.scope.vocabulary.dependence
    return Outcome(dependence.closed(dependence.opened(formula), style), judgement=AS_WRITTEN)


@command(menu=Menu.CALCULUS, group=_GROUP, title="Write as y′", applies=_has_derivative, rank=81)
def prime_form(formula: Term, *, context: Context) -> Outcome:
    """Write the derivatives of functions of one variable with primes.

    >>> prime_form(diff(y(x), x, 2))
    y''(x)
    """
    return _marked(formula, Style.PRIMES, context)


@command(menu=Menu.CALCULUS, group=_GROUP, title="Write as ẏ", applies=_has_derivative, rank=82)
def dot_form(formula: Term, *, context: Context) -> Outcome:
    """Write the derivatives of names that depend on one variable with Newton's dots.

    >>> depends q on t
    >>> dot_form(diff(q, t, 2))
    q_ddot
    """
    return _marked(formula, Style.DOTS, context)


def differentiated_functions(part: Term, scope: Scope) -> list[Term]:
    """Each function whose derivative by names occurs: `y(x)`, or `y` if it is declared."""
    dependence = scope.vocabulary.dependence
    calls = filter(is_unknown_call, subterms(dependence.opened(part), open_packed=False))
    plain = [p for p in calls if "'" in p.head and free_names(p) == set(p.args)]
    found = dict.fromkeys(Apply(split_derived(p)[0], p.args) for p in plain)
    return [dependence.closed(function) for function in found]


def _variation_offers(part: Term, scope: Scope) -> list[Action]:
    if part.head == heads.LIST or part.head in heads.RELATIONS:
        return []
    unknowns = differentiated_functions(part, scope)
    wanted = unknowns[0] if len(unknowns) == 1 else list_of(unknowns)
    return [Action("euler_lagrange", (wanted,), "Euler–Lagrange equations")] if unknowns else []


@command(
    menu=Menu.CALCULUS,
    group=_GROUP,
    title="Euler–Lagrange equations",
    applies=lambda part: _has_derivative(part) and not _is_derivative(part),
    offers=_variation_offers,
    rewrites=False,
    maps=False,
    holds=2,
    rank=70,
    aliases=("EulerEquations", "euler_equations", "EulerLagrange"),
)
def euler_lagrange(lagrangian: Term, functions: Term, *, context: Context) -> Outcome:
    """The equation d/dt ∂L/∂q′ − ∂L/∂q = 0 for a function, or a list of them for a list.

    The functions may have several variables, and L may hold higher derivatives.

    >>> euler_lagrange(y'(x)^2/2 - y(x)^2/2, y(x))
    y''(x) + y(x) = 0
    """
    from scarab.engine.calculus.unknown_functions import variations

    return variations.euler_lagrange(lagrangian, functions, context)


@command(
    menu=Menu.CALCULUS,
    group=_GROUP,
    title="Change variables in a differential equation",
    applies=_has_derivative,
    rewrites=False,
    maps=False,
    rank=71,
    aliases=("dchange", "DSolveChangeVariables"),
)
def change_variables(
    equation: Term, changes: Term, new: Variables | None = None, *, context: Context
) -> Outcome:
    """Write a differential equation in new variables, or for a new unknown function.

    A change is an equation such as `x = e^t` or `y(x) = u(x)/x`, or a list of them. Name the new
    variables last, if the changes bring in other names too.

    >>> change_variables(x^2 y''(x) + x y'(x) = y(x), x = e^t)
    y''(t) = y(t)
    """
    from scarab.engine.calculus.unknown_functions.changes import changed

    names = [n for n in operands_of(heads.LIST, new) if isinstance(n, Name)] if new else []
    if len(set(names)) < len(names):
        raise ScarabError("The new variables must be different names.", new)
    return changed(equation, changes, names, context)
