"""New variables and new unknown functions in a differential equation."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import summands
from scarab.engine.calculus.unknown_functions.partials import unknown_calls
from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.calculus.unknown_functions.tidying import tidied_by_derivatives
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.dependents import without_dependence
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, weakest
from scarab.engine.terms import (
    ZERO,
    Apply,
    Name,
    Term,
    add,
    call,
    fold,
    free_names,
    heads,
    is_packed,
    list_of,
    multiply,
    operands_of,
    rewrite,
    substitute,
    subterms,
    subtract,
    with_operands,
)
from scarab.engine.terms.dependence import by_variables
from scarab.engine.terms.names import split_derived

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_USAGE = "A change is an equation, such as x = e^t or y(x) = u(x)/x, or a list of them."


@dataclass(frozen=True)
class Change:
    values: Mapping[Name, Term]  # each old variable, in terms of the new
    new: tuple[Name, ...]
    slopes: Mapping[Name, Sequence[Term]]  # of the new variables, by each old one

    def arguments(self, old: Sequence[Term]) -> list[Term]:
        """The new variables stand where the old ones stood."""
        if not set(self.values) <= set(old):
            raise ScarabError("Each unknown function must depend on all the variables that change.")
        new = iter(self.new)
        return [next(new) if variable in self.values else variable for variable in old]

    def derivative(self, term: Term, by: Term, context: Context) -> Term:
        if not isinstance(by, Name) or by not in self.values:
            return context.evaluate(call("diff", term, by))
        pairs = zip(self.slopes[by], self.new, strict=True)
        return context.evaluate(add(*[multiply(s, call("diff", term, name)) for s, name in pairs]))


def changed(given: Term, changes: Term, new: Sequence[Name], context: Context) -> Outcome:
    dependence = context.scope.vocabulary.dependence
    formula = dependence.opened(given)
    equations = [dependence.opened(part) for part in operands_of(heads.LIST, changes)]
    if not equations or any(part.head != heads.EQUAL for part in equations):
        raise ScarabError(_USAGE, changes)
    context = context.within(without_dependence(context.scope))
    if not (calls := unknown_calls(formula)):
        raise ScarabError("There is no unknown function here, such as y(x). Use substitute.", given)
    of_functions = [part for part in equations if is_unknown_call(part.args[0])]
    of_variables = [part for part in equations if part not in of_functions]
    change = _change(of_variables, formula, new, context)
    formulas = _formulas(calls, of_functions, change, context)
    result = _on_sides(formula, lambda side: _transformed(side, formulas, change, context))
    result = _tidied(result, context)
    conditions = tuple(context.findings.conditions)

    def check() -> Judgement:
        return _judged(formula, result, formulas, change, conditions, context)

    kept = sorted({name for name, (_, value) in formulas.items() if value.head == name})
    listed = ", ".join(name.name for name in change.new)
    notes = [f"{' and '.join(kept)} now depends on {listed}."] if kept and listed else []
    closed = dependence.closed(result, dependence.style_of(given))
    return Outcome(closed, notes=tuple(notes), check=check)


def _on_sides(term: Term, change: Callable[[Term], Term]) -> Term:
    if term.head in (heads.LIST, heads.EQUAL):
        return Apply(term.head, [_on_sides(part, change) for part in term.args])
    if term.head in heads.RELATIONS | heads.CONNECTIVES:
        raise ScarabError("change_variables takes a formula, an equation or a list of them.", term)
    return change(term)


def _tidied(term: Term, context: Context) -> Term:
    """An equation whose sides have a term in common is brought to one side, where it cancels."""
    if term.head == heads.LIST:
        return list_of(_tidied(part, context) for part in term.args)
    term = _on_sides(term, lambda side: tidied_by_derivatives(side, context))
    if term.head != heads.EQUAL or set(summands(term.args[0])).isdisjoint(summands(term.args[1])):
        return term
    return call(heads.EQUAL, tidied_by_derivatives(subtract(*term.args), context), ZERO)


def _change(equations: list[Term], formula: Term, new: Sequence[Name], context: Context) -> Change:
    if not equations:
        return Change({}, (), {})
    names = [part for part in subterms(list_of(equations)) if isinstance(part, Name)]
    variables = [a for part in unknown_calls(formula) for a in part.args if isinstance(a, Name)]
    lefts = [part.args[0] for part in equations]
    if not new:
        new = [n for n in lefts if isinstance(n, Name) and n not in free_names(formula)] or [
            name for name in names if name not in free_names(formula)
        ]
    old = [name for name in dict.fromkeys(variables) if name in lefts] or [
        name for name in dict.fromkeys(variables) if name in names
    ]
    if len(new) != len(equations):
        raise ScarabError(
            "Name a new variable for each equation, as in change_variables(…, x = a t, t)."
        )
    if len(old) != len(equations):
        raise ScarabError(
            f"Give one equation for each variable that changes: here are {len(equations)} "
            f"for {len(old)}. One that only keeps its value needs a new name, as in s = t."
        )
    if clash := [name.name for name in new if name in free_names(formula)]:
        raise ScarabError(f"{clash[0]} is in use here, so it cannot be a new variable.")
    values = _solved(equations, old, context)
    rows = context.evaluate(call("jacobian", list_of(values.values()), list_of(new)))
    try:
        inverse = context.evaluate(call("simplify", call("inverse", rows)))
    except ScarabError as error:
        raise ScarabError("This change has no inverse: its Jacobian is singular.") from error
    slopes = {name: [row.args[place] for row in inverse.args] for place, name in enumerate(values)}
    return Change(values, tuple(new), slopes)


def _solved(equations: list[Term], old: list[Name], context: Context) -> dict[Name, Term]:
    given = {part.args[0]: part.args[1] for part in equations}
    if set(given) == set(old) and all(free_names(v).isdisjoint(old) for v in given.values()):
        return {name: given[name] for name in old}
    from scarab.engine.solving.answers import solve

    solutions = solve(list_of(equations), old, context.scope).solutions or ()
    full = [s for s in solutions if len(s.values) == len(old)]
    if len(full) != 1 or full[0].integers:
        raise ScarabError(
            f"These equations do not fix {' and '.join(name.name for name in old)}. "
            "Write the old variables in terms of the new, as in x = sqrt(t)."
        )
    context.findings.conditions += full[0].conditions
    return {name: dict(full[0].values)[name] for name in old}


# For each unknown function: its old variables, and its value in the new ones.
Formulas = Mapping[str, tuple[tuple[Term, ...], Term]]


def _formulas(
    calls: list[Term], equations: list[Term], change: Change, context: Context
) -> Formulas:
    found: dict[str, tuple[tuple[Term, ...], Term]] = {}
    for target, value in (equation.args for equation in equations):
        if target.head not in [split_derived(part)[0] for part in calls]:
            raise ScarabError(
                f"{term_text(target)} is no unknown function of this equation.", target
            )
        found[target.head] = target.args, _in_new_variables(value, {}, change, context)
    for part in calls:
        name = split_derived(part)[0]
        is_plain = free_names(part) == set(part.args)
        if name not in found and is_plain and not set(change.values).isdisjoint(part.args):
            found[name] = part.args, Apply(name, change.arguments(part.args))
    return found


def _in_new_variables(
    term: Term, known: Mapping[Term, Term], change: Change, context: Context
) -> Term:
    def combine(part: Term, operands: list[Term]) -> Term:
        if part in known:
            return known[part]
        if part.head in ("diff", "integrate") and not free_names(part).isdisjoint(change.values):
            raise ScarabError(
                "The variables of an undone integral or derivative cannot change.", part
            )
        return with_operands(part, operands) if operands else substitute(part, change.values)

    return context.evaluate(fold(term, combine, stop=lambda part: part in known or is_packed(part)))


def _transformed(term: Term, formulas: Formulas, change: Change, context: Context) -> Term:
    known: dict[Term, Term] = {}
    for part in unknown_calls(term):
        name, orders = split_derived(part)
        if name in formulas:
            variables, value = formulas[name]
            if part.args != variables:
                raise ScarabError(
                    f"Only {term_text(call(name, *variables))} and its derivatives can change, "
                    f"and not {term_text(part)}.",
                    part,
                )
            for variable, order in zip(variables, orders, strict=True):
                for _ in range(order):
                    value = change.derivative(value, variable, context)
            known[part] = value
    return _in_new_variables(term, known, change, context)


def _judged(
    before: Term,
    after: Term,
    formulas: Formulas,
    change: Change,
    conditions: tuple[Term, ...],
    context: Context,
) -> Judgement:
    """Write each new function as the old one of the old variables: the old form must return.

    That needs no inverse of the change. Where a function has a formula, the derivatives' own
    checks stand alone.
    """
    from scarab.engine.checking.identity import compare

    if not all(is_unknown_call(value) for _, value in formulas.values()):
        return weakest([])
    olds = {
        value.head: (value.args, substitute(Apply(name, variables), change.values))
        for name, (variables, value) in formulas.items()
    }

    def composed(part: Term) -> Term:
        name, orders = split_derived(part) if is_unknown_call(part) else ("", ())
        if name not in olds:
            return part
        variables, value = olds[name]
        return call("diff", value, *by_variables(variables, orders)) if any(orders) else value

    back = rewrite(after, composed, stop=is_packed)
    return compare(
        _residuals(substitute(before, change.values)), _residuals(back), context.scope, conditions
    )


def _residuals(term: Term) -> Term:
    if term.head == heads.EQUAL:
        return subtract(*term.args)
    return list_of(map(_residuals, term.args)) if term.head == heads.LIST else term
