"""Brackets that hold derivatives of nothing yet, and act on what follows: (∇² + k²)ψ."""

from scarab.engine.notation.nodes import Kind, Scripts, Token
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import lists, names
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.terms import (
    HOLE,
    Apply,
    Name,
    Term,
    as_integer,
    call,
    contains,
    heads,
    rewrite,
)

_AWAITED = Name("?")  # no input spells it
_HIGHEST_POWER = 20


def acted_on(cursor: Cursor, level: int) -> Part:
    """The operand of ∇ or d/dx. A sign that follows at once adds another operator to it."""
    if not _is_missing(cursor):
        return cursor.expression(level)
    cursor.reading.has_waiting_operator = True
    return Part(_AWAITED)


def _is_missing(cursor: Cursor) -> bool:
    return bool(cursor.address) and (cursor.node is None or cursor.sign in ("+", "-", "±"))


def applied(cursor: Cursor, bracket: Part, start: int) -> Part:
    """The bracket that was just read, acting on the factors after it if it is an operator."""
    operator = bracket.term
    if not cursor.reading.has_waiting_operator or not _is_waiting(operator):
        return bracket
    if operator.head == heads.LIST and len(operator.args) == 1:
        operator = operator.args[0]
    times = _power(cursor)
    if not (names.starts_operand(cursor) or _is_missing(cursor)):
        raise cursor.error("This operator needs something to act on, as in (∇² + k²)u.", start)
    value = acted_on(cursor, Level.PRODUCT).term
    for _ in range(times):
        value = _acting(operator, value)
    return cursor.leaf(value, start)


def _power(cursor: Cursor) -> int:
    start = cursor.index
    if isinstance(cursor.node, Scripts) and cursor.node.subscript is None:
        exponent = lists.whole(cursor.inside("superscript"))
        cursor.advance()
    elif cursor.take("^"):
        is_number = isinstance(cursor.node, Token) and cursor.node.kind is Kind.NUMBER
        exponent = cursor.expression(Level.ATOM) if is_number else Part(HOLE)
    else:
        return 1
    if not 0 < (times := as_integer(exponent.term) or 0) <= _HIGHEST_POWER:
        message = f"The power of an operator is a whole number from 1 to {_HIGHEST_POWER}."
        raise cursor.error(message, start)
    return times


def _is_waiting(term: Term) -> bool:
    return contains(term, lambda part: part is _AWAITED)


def _acting(operator: Term, operand: Term) -> Term:
    """A term without a derivative multiplies."""
    if not _is_waiting(operator) and operator.head != heads.NEGATE:
        return call(heads.MULTIPLY, operator, operand)
    if operator.head in (heads.ADD, heads.NEGATE, heads.PLUS_MINUS, heads.LIST):
        return Apply(operator.head, [_acting(part, operand) for part in operator.args])
    return rewrite(operator, lambda part: operand if part is _AWAITED else part)


def with_holes(term: Term) -> Term:
    """An operator that found nothing to act on lacks its operand."""
    return rewrite(term, lambda part: HOLE if part is _AWAITED else part)
