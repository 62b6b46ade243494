"""A defined function where a command lets its argument vary: without brackets, or by cases."""

from collections.abc import Collection

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import (
    Apply,
    Name,
    Term,
    contains,
    free_names,
    heads,
    is_packed,
    rewrite,
    substitute,
)

_COUNTING = frozenset({"sum", "product"})  # they try the guards at each value of the index
_ASSUMING_SMOOTHNESS = frozenset({"limit", "series", "residue"})


def usual_call(name: Name, variables: Collection[Name], context: Context) -> Term | None:
    """f(x) for the f of df/dx, after `f(x) := …`."""
    stem = name.name.rstrip("'")
    if stem not in context.scope.vocabulary.user_functions or name in variables:
        return None
    targets = [clause.statement.args[0] for clause in context.scope.definitions.get(stem, ())]
    general = [t.args for t in targets if t.head == stem and free_names(t) == set(t.args)]
    if not general or Name(stem) in targets or set(general[-1]).isdisjoint(variables):
        return None
    return Apply(name.name, general[-1]) if stem == name.name or len(general[-1]) == 1 else None


def with_functions_varying(
    command: str, formula: Term, variables: Collection[Name], context: Context
) -> Term:
    vocabulary = context.scope.vocabulary
    if command in _COUNTING or not (vocabulary.user_functions or vocabulary.families):
        return formula
    try:  # a limit's formula comes unevaluated
        value = context.aside().evaluate(formula) if command == "limit" else formula
    except ScarabError:
        return formula
    found = {name: usual_call(name, variables, context) for name in free_names(value)}
    calls = {name: whole for name, whole in found.items() if whole is not None}
    called = context.evaluate(substitute(value, calls, entering=True)) if calls else value
    written = _with_cases_written(command, called, variables, context)
    return formula if written is value else written


def _with_cases_written(
    command: str, formula: Term, variables: Collection[Name], context: Context
) -> Term:
    """A call whose guards are undecided must not pass for a smooth function that nobody knows."""
    from scarab.engine.evaluation.definitions import Definitions

    definitions = Definitions(context)

    def is_undecided(part: Term) -> bool:
        is_call = heads.is_function(part.head) and definitions.covers(part)
        return is_call and not free_names(part).isdisjoint(variables)

    def written(part: Term) -> Term:
        cases = definitions.as_cases(part) if is_undecided(part) else None
        if cases is not None:
            return _with_cases_written(command, context.evaluate(cases), variables, context)
        if command in _ASSUMING_SMOOTHNESS and is_undecided(part):
            raise ScarabError(f"It is not known which case of {term_text(part)} applies.", part)
        return part

    return rewrite(formula, written, stop=is_packed) if contains(formula, is_undecided) else formula
