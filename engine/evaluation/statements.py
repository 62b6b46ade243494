"""Running one statement."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.declarations import declare
from scarab.engine.evaluation.references import value_of, with_references
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.nodes import Row
from scarab.engine.outcome import AS_WRITTEN, EXACT, Outcome
from scarab.engine.scope import Declaration, Scope
from scarab.engine.terms import (
    HOLE,
    Term,
    all_of,
    call,
    contains,
    heads,
    is_packed,
    rewrite,
)
from scarab.engine.terms.binding import settle_bound_names
from scarab.engine.terms.names import subscripted


def run_statement(
    statement: Term,
    source: Row,
    scope: Scope,
    references: Mapping[Term, Outcome],
    report: Callable[[Outcome], None],
) -> Outcome:
    if contains(statement, lambda part: part is HOLE):
        raise ScarabError("Something is missing here: a number, a name or a bracket.", HOLE)
    context = Context(scope)
    for earlier in references.values():
        context.record(replace(earlier, conditions=(), notes=(), solutions=None, complete=None))
    if heads.is_statement(statement.head):
        values = {reference: value_of(earlier) for reference, earlier in references.items()}
        conditions = tuple(c for earlier in references.values() for c in earlier.conditions)
        filled = with_references(statement, values)
        return declare(Declaration(filled, source, tuple(values.items()), conditions), context)
    values = {reference: _conditional(earlier) for reference, earlier in references.items()}
    value = tidied(context.evaluate(with_references(statement, values)))
    if value is not statement and all(j == AS_WRITTEN for j in context.findings.judgements):
        context.findings.judgements.append(EXACT)
    if value.head in heads.RELATIONS and truth(value, context) is False:
        context.note("This relation is false.")
    return conclude(value, context, report)


def _conditional(earlier: Outcome) -> Term:
    """With its conditions inside the term, a value that is put in reaches them too."""
    value = value_of(earlier)
    return call(heads.IF, value, all_of(earlier.conditions)) if earlier.conditions else value


def tidied(value: Term) -> Term:
    """A subscript whose index is no longer bound is a plain name again."""
    if not contains(value, lambda part: part.head == heads.SUBSCRIPT):
        return value

    def closed(part: Term) -> Term:
        return subscripted(*part.args) if part.head == heads.SUBSCRIPT else part

    return settle_bound_names(rewrite(value, closed, stop=is_packed))
