"""Finite sets. Whether two members are the same may be unknown, and then nothing is claimed."""

from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.terms import Apply, Term, as_rational, call, heads


def tidy_set(term: Apply, context: Context) -> Term | None:
    """Each member once, and numbers in their order."""
    if term.head != heads.SET:
        return None
    values = {member: as_rational(member) for member in term.args}
    if None in values.values():
        return Apply(heads.SET, values)
    return Apply(heads.SET, sorted(values, key=lambda member: values[member] or 0))


def is_among(candidate: Term, members: dict[Term, bool], context: Context) -> bool | None:
    """`members` comes from `members_of`."""
    if candidate in members:
        return True
    is_number = as_rational(candidate) is not None
    others = [member for member, is_rational in members.items() if not (is_number and is_rational)]
    answers = [_is_same(candidate, member, context) for member in others]
    return True if True in answers else None if None in answers else False


def members_of(collection: Term) -> dict[Term, bool]:
    """Each member, and whether it is a rational number."""
    return {member: as_rational(member) is not None for member in collection.args}


def _is_same(first: Term, second: Term, context: Context) -> bool | None:
    if first is second:
        return True
    if first.head == second.head and first.head in (heads.LIST, heads.TUPLE):
        if len(first.args) != len(second.args):
            return False
        answers = [_is_same(*pair, context) for pair in zip(first.args, second.args, strict=True)]
        return False if False in answers else None if None in answers else True
    is_collection = {first.head, second.head} & {heads.SET, heads.LIST, heads.TUPLE}
    return None if is_collection else truth(call(heads.EQUAL, first, second), context)
