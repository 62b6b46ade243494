"""Moving terms and factors from one side of a relation to the other."""

import re
from collections.abc import Callable

from scarab.engine.algebra.like_terms import product_of, reciprocal
from scarab.engine.branches.conditions import lost_conditions, nonzero_conditions
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.relations import TURNED, after_adding, after_scaling
from scarab.engine.evaluation.truth import truth
from scarab.engine.manipulation.places import (
    as_operands,
    heads_above,
    role_in_relation,
    with_sign,
)
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    Decimal,
    Integer,
    Name,
    Selection,
    Term,
    add,
    call,
    contains,
    divide,
    free_names,
    fresh_name,
    heads,
    multiply,
    negate,
    operands_of,
    replace_selected,
    selected,
    split_sign,
    substitute,
    subterm_at,
)
from scarab.engine.terms.selection import ancestors, bound_at

_BUILDERS: dict[str, Callable[..., Term]] = {
    heads.MULTIPLY: multiply,
    heads.DIVIDE: divide,
    heads.NEGATE: negate,
}


def _side_of(relation: Term, selection: Selection) -> int:
    if relation.head not in heads.RELATIONS:
        raise ScarabError("This needs an equation or an inequality.", relation)
    parent, chosen = as_operands(selection)
    if not chosen:
        raise ScarabError("Select a part of one side first.", relation)
    return (*parent, *chosen)[0]


def _relation(head: str, side: int, here: Term, there: Term) -> Term:
    return call(head, here, there) if side == 0 else call(head, there, here)


def _minus(there: Term, terms: list[Term], context: Context) -> Term:
    kept = [] if there is ZERO else operands_of(heads.ADD, there)
    return context.reduce_all(heads.ADD, [*kept, *map(negate, terms)])


def term_moved(relation: Term, selection: Selection, context: Context) -> Term:
    side = _side_of(relation, selection)
    if role_in_relation(relation, selection) != "term":
        raise ScarabError("Only a whole term of a side can be moved across.")
    parent, chosen = as_operands(with_sign(relation, selection))
    terms = operands_of(heads.ADD, relation.args[side])
    taken = chosen if parent else range(len(terms))
    moved = [terms[index] for index in taken]
    here = add(*[term for index, term in enumerate(terms) if index not in taken])
    head = _after_moving(relation.head, add(*moved), [here, relation.args[1 - side]], context)
    return _relation(head, side, here, _minus(relation.args[1 - side], moved, context))


def _after_moving(head: str, term: Term, others: list[Term], context: Context) -> str:
    """If all else in an inequality is real, it says itself that this term is."""
    is_plain = head not in heads.INEQUALITIES or all(
        truth(call(heads.MEMBER, other, Name("Reals")), context) for other in others
    )
    return head if is_plain else after_adding(head, term, context)


def factor_moved(relation: Term, selection: Selection, context: Context) -> Term:
    """Divide both sides by a factor, or multiply them by one that stands in a denominator."""
    side, factor = _side_of(relation, selection), selected(relation, selection)
    role, parent = role_in_relation(relation, selection), as_operands(selection)[0]
    is_sum = relation.args[side].head == heads.ADD and bool(parent)
    if not role or (is_sum and len(selection.operands) > 1 and len(parent) == 1):
        raise ScarabError("Only a factor of a term can be moved across.")
    rest, is_divisor = _without_factor(relation, selection, 2 if is_sum else 1)
    if not is_sum and isinstance(factor, Integer | Decimal) and split_sign(rest)[0]:
        factor, rest = negate(factor), negate(rest)  # the 2 of -2x takes its minus along
    head = _after_cancelling(relation.head, factor, context)

    def scaled(term: Term) -> Term:
        return _scaled(term, factor, is_divisor, context)

    if is_sum:
        own = (*parent, *as_operands(selection)[1])[1]
        terms = enumerate(relation.args[side].args)
        rest = add(*[rest if index == own else scaled(term) for index, term in terms])
    return _relation(head, side, rest, scaled(relation.args[1 - side]))


def _after_cancelling(head: str, factor: Term, context: Context) -> str:
    if contains(factor, lambda part: part.head == heads.LIST):
        raise ScarabError("A matrix cannot be moved across. Multiply by its inverse.", factor)
    if truth(call(heads.UNEQUAL, factor, ZERO), context) is False:
        raise ScarabError(f"Both sides cannot be divided by {term_text(factor)}: it is 0.", factor)
    if head in heads.INEQUALITIES:
        return after_scaling(head, factor, context)
    for condition in nonzero_conditions([factor], context.scope):
        context.require(condition)
    return head


def _without_factor(relation: Term, selection: Selection, level: int) -> tuple[Term, bool]:
    """The node `level` deep with 1 for the selection, and whether that was a divisor of it."""
    rest: Term = ONE
    path, is_divisor = selection.path, False
    if selection.operands and subterm_at(relation, path).head == heads.MULTIPLY:
        factors = enumerate(subterm_at(relation, path).args)
        rest = multiply(*[part for index, part in factors if index not in selection.operands])
    elif selection.operands:
        path = (*path, selection.operands[0])
    steps = list(zip(ancestors(relation, path), path, strict=False))[level:]
    for node, index in reversed(steps):
        rest = _BUILDERS[node.head](*node.args[:index], rest, *node.args[index + 1 :])
        is_divisor ^= (node.head, index) == (heads.DIVIDE, 1)
    return rest, is_divisor


def _scaled(term: Term, factor: Term, multiplies: bool, context: Context) -> Term:
    """Times or over a factor that is not zero, as one fraction."""
    negative, magnitude = split_sign(term)
    above, below = magnitude.args if magnitude.head == heads.DIVIDE else (magnitude, ONE)
    pair = (multiply(factor, above), below) if multiplies else (above, multiply(below, factor))
    as_written = negate(divide(*pair)) if negative else divide(*pair)
    cancelled = product_of(term, factor if multiplies else reciprocal(factor))
    # The user's order of factors stays, unless something cancels.
    value = min(map(context.evaluate, (as_written, cancelled)), key=lambda form: form.size)
    for condition in lost_conditions(multiply(term, factor), value, context.scope):
        context.require(condition)
    return value


def isolated(relation: Term, selection: Selection, context: Context) -> Term:
    """Undo what stands round the part, from the outside in, until it is alone on the left."""
    side, part = _side_of(relation, selection), selected(relation, selection)
    if not free_names(part).isdisjoint(bound_at(relation, selection.path)):
        raise ScarabError("This part has a bound variable, so it cannot stand alone.", part)
    if any(head in commands() for head in heads_above(relation, selection)):
        raise ScarabError("This part cannot be taken out of the operation round it.", part)
    unknown = fresh_name("u", [*free_names(relation), *_known_names(context)])
    marked, place = replace_selected(relation, selection, unknown)
    head = marked.head if side == 0 else TURNED.get(marked.head, marked.head)
    here, there = marked.args[side], marked.args[1 - side]
    known_before = len(context.findings.conditions)
    for index in place.path[1:]:
        if here.head not in (heads.ADD, heads.NEGATE, heads.MULTIPLY, heads.DIVIDE):
            break
        head, there = _undone(head, here, index, there, context)
        here = here.args[index]
    result: Term = call(head, here, there)
    if here is not unknown:
        notes, noted = context.findings.notes, len(context.findings.notes)
        result = _solved(result, unknown, context)
        notes[noted:] = [_speaking_of(part, unknown, note) for note in notes[noted:]]
    conditions = context.findings.conditions
    conditions[known_before:] = [substitute(c, {unknown: part}) for c in conditions[known_before:]]
    return substitute(result, {unknown: part})


def _speaking_of(part: Term, stand_in: Name, note: str) -> str:
    return re.sub(rf"\b{stand_in.name}\b", lambda _: term_text(part), note)


def _known_names(context: Context) -> list[Name]:
    return [name for known in context.scope.declarations for name in free_names(known.statement)]


def _undone(head: str, here: Term, index: int, there: Term, context: Context) -> tuple[str, Term]:
    """The relation and the right side, once the left is only this operand of `here`."""
    others = [*here.args[:index], *here.args[index + 1 :]]
    if here.head == heads.NEGATE:
        # Terms that turn positive go first: a - c, and not -c + a.
        terms = sorted(operands_of(heads.ADD, there), key=lambda term: not split_sign(term)[0])
        return TURNED.get(head, head), _minus(ZERO, terms, context)
    if here.head == heads.ADD:
        return _after_moving(head, add(*others), [here.args[index], there], context), _minus(
            there, others, context
        )
    other = multiply(*others)
    if (here.head, index) != (heads.DIVIDE, 1):
        head = _after_cancelling(head, other, context)
        return head, _scaled(there, other, here.head == heads.DIVIDE, context)
    if head != heads.EQUAL:
        raise ScarabError("A denominator of an inequality cannot be isolated. Solve for it.")
    # a/u = b gives u = a/b only where neither a nor b is 0.
    if ZERO in (other, there):
        raise ScarabError("A quotient is 0 only where its numerator is, whatever it is divided by.")
    for value in (other, there):
        _after_cancelling(head, value, context)
    return head, _scaled(other, there, False, context)


def _solved(relation: Term, unknown: Name, context: Context) -> Term:
    """A power or a function has branches to its inverse, which are the solver's to find."""
    answer = context.evaluate(Apply("solve", [relation, unknown]))
    if contains(answer, lambda part: part.head == "solve"):
        raise ScarabError("The function round this part could not be undone.")
    return answer
