"""`e where x = 2, y > 0`: values and assumptions for one expression."""

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import Definitions
from scarab.engine.evaluation.steps import Steps
from scarab.engine.terms import Name, Term, heads, operands_of, substitute


def where(term: Term, context: Context) -> Steps:
    body, *clauses = term.args
    values: dict[Name, Term] = {}
    assumed = []
    for clause in [part for given in clauses for part in operands_of(heads.AND, given)]:
        if clause.head == heads.EQUAL and isinstance(name := clause.args[0], Name):
            values[name] = yield clause.args[1]
            continue
        # It may be a name for an equation, or an earlier result such as a solution.
        for part in _relations((yield clause), clause):
            if part.head == heads.EQUAL and isinstance(name := part.args[0], Name):
                values[name] = part.args[1]
            else:
                assumed.append(part)

    inner = Context(context.scope.without(*values).assuming(*assumed), context.findings)
    known_before = len(context.findings.conditions)
    general = inner.evaluate(body)
    needed = [*context.findings.conditions[known_before:], *assumed]
    del context.findings.conditions[known_before:]

    for condition in needed:
        context.require(inner.evaluate(substitute(condition, values)))
    special = substitute(Definitions(inner).with_indices_open(general), values)
    # An undone derivative takes no value for its variable, and has come back as a `where`.
    return special if special is general or special.head == heads.WHERE else inner.evaluate(special)


def _relations(value: Term, clause: Term) -> list[Term]:
    is_several = value.head in (heads.AND, heads.LIST)
    parts = list(value.args) if is_several else [value]
    for part in parts:
        if part.head not in heads.RELATIONS | heads.CONNECTIVES | {heads.MEMBER}:
            raise ScarabError("After “where” come relations, such as x = 2 or y > 0.", clause)
        if part.head == heads.EQUAL and not isinstance(part.args[0], Name):
            raise ScarabError("“where” gives a value to a name, as in x = 2.", clause)
    return parts
