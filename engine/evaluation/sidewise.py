"""What becomes of a relation when a command acts on each of its sides.

A rewriting changes no value, so the relation stays. Any other command must earn that: x < 2 says
nothing of the sides' antiderivatives, coefficients or numerators.
"""

from collections.abc import Sequence

from scarab.engine.commands.declaration import Command
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.relations import TURNED
from scarab.engine.evaluation.truth import truth
from scarab.engine.terms import ZERO, Name, Term, add, call, free_names, fresh_name, heads

_INTEGRALS = ("integrate", "integral")


def relation_after(
    command: Command, relation: Term, arguments: Sequence[Term], context: Context
) -> str:
    """The head of the relation that holds between the new sides."""
    head = relation.head
    if command.rewrites or head not in heads.RELATIONS:
        return head
    if head == heads.EQUAL:
        is_zero = command.name == "numerator" and ZERO in relation.args
        if command.name in ("numerator", "denominator") and not is_zero:
            raise ScarabError(
                f"Equal fractions need not have equal {command.name}s. "
                "Take one side, with lhs or rhs."
            )
        return head
    if command.name in _INTEGRALS and len(arguments) == 3 and head in heads.INEQUALITIES:
        return _after_integrating(head, arguments[1], arguments[2], context)
    raise ScarabError(
        f"An inequality need not survive {command.name}. Take one side, with lhs or rhs."
    )


def _after_integrating(head: str, lower: Term, upper: Term, context: Context) -> str:
    if truth(call(heads.AT_LEAST, lower, upper), context):
        lower, upper, head = upper, lower, TURNED[head]
    is_strict = head in (heads.LESS, heads.GREATER)
    context.require(call(heads.LESS if is_strict else heads.AT_MOST, lower, upper))
    return head


def with_constant(
    command: Command, result: Term, arguments: Sequence[Term], context: Context
) -> Term:
    """Antiderivatives of equal sides may differ by a constant."""
    if command.name not in _INTEGRALS or len(arguments) != 1 or result.head != heads.EQUAL:
        return result
    left, right = result.args
    if left is right or heads.LIST in (left.head, right.head):
        return result
    known = [name for fact in context.scope.declarations for name in free_names(fact.statement)]
    taken = [*free_names(result), *known, *context.findings.names, Name("C")]
    constant = fresh_name("C", taken)
    context.findings.names.add(constant)  # each equation of a list gets its own
    context.note(f"{constant.name} is a constant of integration.")
    return call(heads.EQUAL, left, add(right, constant))
