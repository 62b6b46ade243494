"""Which terms stand for one definite number, and which for no plain number at all."""

from collections.abc import Container

from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    CATALAN,
    EULER_GAMMA,
    FALSE,
    HOLE,
    INFINITY,
    PI,
    TRUE,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    contains,
    free_names,
    heads,
)

_NOT_NUMERIC = frozenset({"O", "cases", "diracdelta"})
_NOT_SCALAR = (
    heads.RELATIONS
    | heads.CONNECTIVES
    | {heads.LIST, heads.SET, heads.TUPLE, heads.RANGE, heads.CONVERT, heads.MEMBER, "O"}
)


def is_constant(term: Term, redefined: Container[str] = ()) -> bool:
    """Whether it is made of numbers, constants and known functions, none of them `redefined`."""

    def is_foreign(part: Term) -> bool:
        if isinstance(part, Integer | Decimal | Name):  # a name here is bound, as in root_of
            return False
        if part in (E, I, PI, EULER_GAMMA, CATALAN):
            return repr(part) in redefined
        if part.head in heads.ARITHMETIC or part.head == heads.LIST:
            return False
        known = functions().get(part.head.rstrip("'"))
        if known is None or part.head in _NOT_NUMERIC or part.head in redefined:
            return True
        return len(part.args) not in known.arities if known.arities else not part.args

    return is_scalar(term) and not free_names(term) and not contains(term, is_foreign)


def is_scalar(term: Term) -> bool:
    """Whether this node obeys the laws of a field. Infinity, O(x) and a matrix do not."""
    return term.head not in _NOT_SCALAR and term not in (INFINITY, HOLE, TRUE, FALSE)
