"""Partial derivatives, by a name or by a function such as q′(t), and the ways to write them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from scarab.engine.algebra.derivative_orders import repeated_derivative
from scarab.engine.calculus.unknown_functions.placeholders import Placeholders, is_unknown_call
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.dependents import (
    closed_outcome,
    constant_warning,
    without_dependence,
)
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome
from scarab.engine.terms import ZERO, Name, Term, call, free_names, is_packed, rewrite, subterms
from scarab.engine.terms.dependence import Dependence, by_variables
from scarab.engine.terms.names import split_derived

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def unknown_calls(term: Term) -> list[Term]:
    return [part for part in subterms(term, open_packed=False) if is_unknown_call(part)]


def held_derivative(
    formula: Term, orders: Sequence[tuple[Term, Term]], held: Iterable[Term], context: Context
) -> Outcome:
    """By names or calls, each with its order. The calls that are `held` count as constants."""
    places = Placeholders([*[by for by, _ in orders], *held])
    inner = context.within(without_dependence(context.scope))
    named = [(places.name_of(by), order) for by, order in orders]
    outcome = repeated_derivative(places.hidden(formula), named, (), inner)
    conditions = tuple(map(places.shown, outcome.conditions))
    return replace(outcome, term=places.shown(outcome.term), conditions=conditions)


def partial_derivative(
    formula: Term, orders: Sequence[tuple[Term, Term]], fixed: Collection[Term], context: Context
) -> Outcome:
    dependence = context.scope.vocabulary.dependence
    opened = dependence.opened(formula)
    by = [(_variable(variable, dependence, context), order) for variable, order in orders]
    stems = {name.name for name in dependence.intermediates}
    stems |= {part.name if isinstance(part, Name) else part.head for part in fixed}
    inner = [a for part in unknown_calls(opened) for a in part.args if is_unknown_call(a)]
    stems |= {split_derived(argument)[0] for argument in inner}  # the x of u(x(t), t)
    held = [part for part in unknown_calls(opened) if split_derived(part)[0] in stems]
    outcome = held_derivative(opened, by, held, context)
    notes = _path_notes(opened, [variable for variable, _ in by], held, dependence)
    names = [variable for variable, _ in by if isinstance(variable, Name)]
    if outcome.term is ZERO and isinstance(opened, Name) and names and opened not in names:
        notes.append(constant_warning(opened, names))
    style = dependence.style_of(formula, *[variable for variable, _ in orders])
    return closed_outcome(replace(outcome, notes=(*outcome.notes, *notes)), dependence, style)


def _variable(given: Term, dependence: Dependence, context: Context) -> Term:
    opened = dependence.opened(given if isinstance(given, Name) else context.evaluate(given))
    if not isinstance(opened, Name) and not is_unknown_call(opened):
        raise ScarabError(
            "partial differentiates by a name, or by a function such as q'(t).", given
        )
    return opened


def _path_notes(
    formula: Term, variables: list[Term], held: list[Term], dependence: Dependence
) -> list[str]:
    """∂L/∂t usually holds q(t) fixed, and ∂u/∂r does not hold u(r) fixed: say which was done."""
    paths = [p for p in unknown_calls(formula) if len(p.args) == 1 and p.args[0] in variables]
    varied = list(dict.fromkeys(split_derived(p)[0] for p in paths if p not in held))
    if not varied or formula in paths:
        return []
    listed = ", ".join(varied)
    return [f"This lets {listed} vary too. For the other meaning, add fixed=[{listed}]."]


def in_leibniz_form(formula: Term, dependence: Dependence) -> Term:
    """`y''(x)` as d²y(x)/dx². A derivative at anything but different names stays by position."""

    def written(part: Term) -> Term:
        if not is_unknown_call(part) or not any((split := split_derived(part))[1]):
            return part
        if free_names(part) != set(part.args) or len(set(part.args)) < len(part.args):
            return part
        return call("diff", call(split[0], *part.args), *by_variables(part.args, split[1]))

    return rewrite(dependence.closed(dependence.opened(formula)), written, stop=is_packed)


def as_function(given: Term, formula: Term, context: Context) -> Term:
    """The call `y(x)` that `y(x)` or a plain `y` stands for."""
    if isinstance(given, Name):
        own = [p for p in unknown_calls(formula) if split_derived(p)[0] == given.name]
        shown = [p.args for p in own if all(isinstance(a, Name) for a in p.args)]
        variables = context.scope.vocabulary.dependence.variables.get(given) or next(
            iter(shown), ()
        )
        given = call(given.name, *variables) if variables else given
    is_plain = is_unknown_call(given) and not any(split_derived(given)[1])
    if not is_plain or free_names(given) != set(given.args):
        example = f"{given.name}(t)" if isinstance(given, Name) else "y(x)"
        raise ScarabError(
            f"Name the unknown function with its variables, as in {example}, "
            f"and not as {term_text(given)}.",
            given,
        )
    return given
