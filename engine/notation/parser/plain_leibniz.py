"""Derivatives with d on one line: d/dx f, dy/dx and d^2y/dx^2."""

from scarab.engine.notation.nodes import Font, Kind, Token, is_token
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import calculus, dressing, names
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.parser.waiting_operators import acted_on
from scarab.engine.notation.symbols import GREEK
from scarab.engine.terms import ONE, Integer, Name, Term
from scarab.engine.terms.dependence import split_marks

_LOOKED_AHEAD = 6  # nodes, to the bar of d^2 y'/dx^2


def plain_leibniz(cursor: Cursor) -> Part | None:
    """`dy/dx` is a quotient of two names, unless y is defined, or declared to depend on x."""
    start, before = cursor.index, cursor.consumed
    ahead = cursor.row[start : min(start + _LOOKED_AHEAD, cursor.end)]
    if _after_d(cursor) is None or not any(is_token(node, Kind.SYMBOL, "/") for node in ahead):
        return None
    if (part := _derivative(cursor, start)) is None:
        cursor.move_to(before)
    return part


def _after_d(cursor: Cursor) -> str | None:
    """The rest of the name here, if it starts with d and is not the user's."""
    token = cursor.node
    if not (isinstance(token, Token) and token.kind is Kind.NAME and token.text.startswith("d")):
        return None
    is_taken = cursor.reading.vocabulary.is_users(token.text) or token.text in GREEK
    return None if is_taken else token.text[1:]


def _name_after(cursor: Cursor, rest: str) -> Term | None:
    if rest:
        return Name(rest) if rest[0].isalpha() else None
    return dressing.dressed_name(cursor) if dressing.starts_name(cursor.node) else None


def _derivative(cursor: Cursor, start: int) -> Part | None:
    top = _after_d(cursor) or ""
    is_upright = cursor.node == Token(Kind.NAME, "d", Font.UPRIGHT)
    cursor.advance()
    order = ONE if top else calculus.plain_order(cursor).term
    function = _name_after(cursor, top)
    if (top and function is None) or not isinstance(order, Integer) or not cursor.take("/"):
        return None
    if (bottom := _after_d(cursor)) is None:
        return None
    cursor.advance()
    variable = _name_after(cursor, bottom)
    if not isinstance(variable, Name) or calculus.plain_order(cursor).term is not order:
        return None
    by = [Part(variable), *[Part(order)] * (order is not ONE)]
    vocabulary, letter = cursor.reading.vocabulary, variable.name.partition("_")[0]
    is_letter = len(letter) == 1 or letter in GREEK
    if function is None:
        is_operator = bool(cursor.address) and cursor.sign in ("+", "-") and letter in "xyzrt"
        ends_bracket = bool(cursor.address) and cursor.node is None and letter in "xyzrt"
        if is_letter and (names.starts_operand(cursor) or is_operator or ends_bracket):
            return cursor.apply("diff", [acted_on(cursor, Level.PRODUCT), *by], start)
    elif isinstance(function, Name):
        is_defined = vocabulary.is_users(split_marks(function)[0].name)
        is_meant = is_letter and (is_defined or is_upright or order is not ONE)
        if is_meant or variable in vocabulary.dependence.behind(function):
            return cursor.apply("diff", [Part(function), *by], start)
    shown = "" if function is None else repr(function)
    if is_letter and (len(shown) <= 1 or shown in GREEK):
        wanted = f"diff({shown or '…'}, {variable.name})"
        cursor.note(
            f"d{shown}/d{variable.name} is a quotient of two names. "
            f"For a derivative, write {wanted}."
        )
    return None
