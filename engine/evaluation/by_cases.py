"""A function with guarded cases, where a command lets its argument vary."""

from collections.abc import Collection

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import Name, Term, contains, free_names, heads, is_packed, rewrite

_COUNTING = frozenset({"sum", "product"})  # they try the guards at each value of the index
_ASSUMING_SMOOTHNESS = frozenset({"limit", "series", "residue"})


def with_cases_written(
    command: str, formula: Term, variables: Collection[Name], context: Context
) -> Term:
    """Its call stayed as it was, and must not pass for a smooth function that nobody knows."""
    from scarab.engine.evaluation.definitions import Definitions

    vocabulary = context.scope.vocabulary
    if command in _COUNTING or not (vocabulary.user_functions or vocabulary.families):
        return formula
    definitions = Definitions(context)

    def is_undecided(part: Term) -> bool:
        is_call = heads.is_function(part.head) and definitions.covers(part)
        return is_call and not free_names(part).isdisjoint(variables)

    def written(part: Term) -> Term:
        cases = definitions.as_cases(part) if is_undecided(part) else None
        if cases is not None:
            return with_cases_written(command, context.evaluate(cases), variables, context)
        if command in _ASSUMING_SMOOTHNESS and is_undecided(part):
            raise ScarabError(f"It is not known which case of {term_text(part)} applies.", part)
        return part

    try:  # a limit's formula comes unevaluated
        value = context.aside().evaluate(formula) if command == "limit" else formula
    except ScarabError:
        return formula
    return rewrite(value, written, stop=is_packed) if contains(value, is_undecided) else formula
