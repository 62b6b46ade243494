"""Running one statement."""

from collections.abc import Callable, Mapping

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.domains.hooks import has_variable_elements
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.declarations import declare
from scarab.engine.evaluation.inheritance import (
    conditional,
    conditions_of,
    opening,
    settle_bound_conditions,
)
from scarab.engine.evaluation.references import value_of, with_references
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.nodes import Row
from scarab.engine.outcome import AS_WRITTEN, EXACT, Outcome
from scarab.engine.rules.words import Noncommuting
from scarab.engine.scope import Declaration, Scope
from scarab.engine.terms import (
    HOLE,
    Term,
    contains,
    heads,
    is_packed,
    rewrite,
)
from scarab.engine.terms.binding import settle_bound_names
from scarab.engine.terms.names import closed_subscript


def run_statement(
    statement: Term,
    source: Row,
    scope: Scope,
    references: Mapping[Term, Outcome],
    report: Callable[[Outcome], None],
) -> Outcome:
    if contains(statement, lambda part: part is HOLE):
        raise ScarabError("Something is missing here: a number, a name or a bracket.", HOLE)
    if heads.is_statement(statement.head):
        values = {reference: value_of(earlier) for reference, earlier in references.items()}
        conditions = tuple(c for earlier in references.values() for c in conditions_of(earlier))
        filled = with_references(statement, values)
        context = opening(scope, None, references.values())
        return declare(Declaration(filled, source, tuple(values.items()), conditions), context)
    values = {reference: conditional(earlier) for reference, earlier in references.items()}
    context = opening(scope, with_references(statement, values), references.values())
    if scope.all_branches:
        value = _every_value(statement, values, context)
    else:
        value = tidied(context.evaluate(_filled(statement, values, context)))
    if value is not statement and all(j == AS_WRITTEN for j in context.findings.judgements):
        context.findings.judgements.append(EXACT)
    # `check` gives its own verdict, and decimals may agree to rounding and yet differ.
    is_claim = value.head in heads.RELATIONS and not contains(
        statement, lambda p: p.head == "check"
    )
    is_claim = is_claim and not (scope.noncommuting and Noncommuting(scope.noncommuting)(value))
    is_claim = is_claim and not has_variable_elements(value)
    if is_claim and not longest_decimal(value) and truth(value, context) is False:
        context.note("This relation is false.")
    return conclude(value, context, report)


def _filled(statement: Term, values: Mapping[Term, Term], context: Context) -> Term:
    filled = with_references(statement, values)
    return settle_bound_conditions(filled, context) if values else filled


def _every_value(statement: Term, values: Mapping[Term, Term], context: Context) -> Term:
    """Earlier results have their integers already, so they go in after the new ones."""
    from scarab.engine.branches.corrections import reduce_phases
    from scarab.engine.evaluation.branching import Branching

    branching = Branching(statement, values.values(), context)
    scope = context.scope.with_members(context.findings.integers, "Integers")
    value = tidied(context.within(scope).evaluate(_filled(branching.statement, values, context)))
    return branching.finished(reduce_phases(value, scope))


def tidied(value: Term) -> Term:
    """A subscript whose index is no longer bound is a plain name again."""
    if heads.is_statement(value.head) or not contains(value, lambda p: p.head == heads.SUBSCRIPT):
        return value
    return settle_bound_names(rewrite(value, closed_subscript, stop=is_packed))
