"""Arithmetic on a relation acts on both of its sides."""

from scarab.engine.commands.declaration import UndecidedError
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import (
    INFINITY,
    ZERO,
    Apply,
    Name,
    Term,
    as_rational,
    call,
    heads,
    operands_of,
    split_sign,
)

TURNED = {
    heads.LESS: heads.GREATER,
    heads.GREATER: heads.LESS,
    heads.AT_MOST: heads.AT_LEAST,
    heads.AT_LEAST: heads.AT_MOST,
}


def on_both_sides(term: Apply, context: Context) -> Term | None:
    is_function = term.head in functions() and term.head != "cases"
    if term.head not in heads.ARITHMETIC and not is_function:
        return None
    relations = [arg for arg in term.args if arg.head in heads.RELATIONS or arg.head == heads.AND]
    if not relations:
        return None
    others = [arg for arg in term.args if arg not in relations]
    if all(relation.head == heads.EQUAL for relation in relations):
        head = heads.EQUAL
        if term.head == heads.DIVIDE:
            divisor = term.args[1]
            context.require(call(heads.UNEQUAL, _side(divisor, 1), ZERO))
    elif len(relations) > 1:
        raise ScarabError("Only equations can be combined with one another.")
    elif relations[0].head == heads.AND:
        links = [
            context.reduce(term.head, *[link if arg is relations[0] else arg for arg in term.args])
            for link in relations[0].args
        ]
        return Apply(heads.AND, links)
    else:
        head = _after(term, relations[0], others, context)
    sides = [context.reduce(term.head, *[_side(arg, n) for arg in term.args]) for n in (0, 1)]
    return Apply(head, sides)


def _side(term: Term, index: int) -> Term:
    return term.args[index] if term.head in heads.RELATIONS else term


def _after(term: Apply, relation: Term, others: list[Term], context: Context) -> str:
    """The relation that holds once an inequality has been through this operation."""
    head = relation.head
    if term.head == heads.NEGATE:
        return TURNED.get(head, head)
    if term.head == heads.ADD:
        return after_adding(head, context.reduce_all(heads.ADD, others), context)
    if term.head != heads.MULTIPLY and (term.head != heads.DIVIDE or term.args[0] is not relation):
        raise ScarabError(
            "That could change which side is larger. Only + − × ÷ act on an inequality."
        )
    return after_scaling(head, context.reduce_all(heads.MULTIPLY, others), context)


def _require_finite(term: Term) -> None:
    if any(split_sign(p)[1] is INFINITY or p.head == "O" for p in operands_of(heads.ADD, term)):
        raise ScarabError(f"{term_text(term)} would swallow the difference between the sides.")


def after_adding(head: str, term: Term, context: Context) -> str:
    """The relation once this is added to both sides. Those of an inequality must stay real."""
    if head != heads.EQUAL:
        _require_finite(term)
    if head in heads.INEQUALITIES and as_rational(term) is None:
        context.require(call(heads.MEMBER, split_sign(term)[1], Name("Reals")))
    return head


def after_scaling(head: str, factor: Term, context: Context) -> str:
    """The relation once both sides of an inequality or `≠` are multiplied or divided by this."""
    _require_finite(factor)
    if factor.head == heads.LIST:
        raise ScarabError("An inequality need not survive a product with a matrix or a vector.")
    if head == heads.UNEQUAL:
        context.require(call(heads.UNEQUAL, factor, ZERO))
        return head
    cases = (call(heads.GREATER, factor, ZERO), call(heads.LESS, factor, ZERO))
    # A sign that an earlier step has asked for is among the conditions by now.
    known = context.within(context.scope.assuming(*context.findings.conditions))
    positive, negative = (truth(case, known) for case in cases)
    if positive or negative:
        return head if positive else TURNED[head]
    text = term_text(factor)
    if positive is False and negative is False:
        raise ScarabError(f"An inequality cannot be scaled by {text}, which has no sign.")
    error = UndecidedError(
        f"The sign of {text} is needed: assume {text} > 0, or assume {text} < 0."
    )
    error.cases = cases
    raise error
