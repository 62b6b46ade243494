"""`operator a ⊗ b: linear, precedence = product`."""

from scarab.engine.notation.nodes import Kind, Scripts, Space, Token
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.terms import Apply, Name, heads

_EXAMPLE = (
    "Show the operator with one-letter operands, as in operator a ⊗ b, operator ~a or operator a†."
)


def operator_statement(cursor: Cursor) -> list[Part]:
    start = cursor.index
    tokens: list[Token] = []
    while (node := cursor.node) is not None and cursor.sign not in (":", "∶"):
        written = node.superscript or () if isinstance(node, Scripts) else (node,)
        if len(written) != 1 or not isinstance(token := written[0], Token):
            raise cursor.error(_EXAMPLE)
        tokens.append(token)
        cursor.advance()
    texts = [token.text.strip() for token in tokens]
    if (place := _place_of_sign(tokens)) is None or not texts[place]:
        raise cursor.error(_EXAMPLE, start)
    shape = [
        Apply(heads.SIGN, [Name(text)]) if n == place else Name(text)
        for n, text in enumerate(texts)
    ]
    parts = [cursor.leaf(Apply(heads.SHAPE, shape), start)]
    while cursor.node is not None:
        if not (cursor.take(",") or (len(parts) == 1 and (cursor.take(":") or cursor.take("∶")))):
            raise cursor.error("A comma is missing here.")
        parts.append(_setting(cursor))
    return parts


def _place_of_sign(tokens: list[Token]) -> int | None:
    """Of two letters, as in `D f`, the first is the sign."""
    operands = [t.kind is Kind.NAME and len(t.text) == 1 for t in tokens]
    if any(token.kind is Kind.NUMBER for token in tokens):
        return None
    match operands:
        case [True, _, True] | [True, False]:
            return 1
        case [_, True]:
            return 0
    return None


def _setting(cursor: Cursor) -> Part:
    start = cursor.index
    key = _word(cursor)
    if not cursor.take("="):
        return key
    if key.term is Name("constants"):
        return cursor.apply(heads.EQUAL, [key, cursor.expression(Level.SUM)], start)
    value = _word(cursor)
    if (sign := cursor.sign) in ("+", "-"):
        if sign == "+":
            cursor.advance()
        value = cursor.apply(heads.ADD, [value, cursor.expression(Level.SIGN)], start)
    return cursor.apply(heads.EQUAL, [key, value], start)


def _word(cursor: Cursor) -> Part:
    """Read as it stands, since `sum` and `product` are commands elsewhere."""
    start, node = cursor.index, cursor.node
    if isinstance(node, Space) or not isinstance(node, Token) or node.kind is Kind.SYMBOL:
        raise cursor.error("A word is missing here, such as linear or precedence = sum.")
    cursor.advance()
    return cursor.leaf(Name(node.text.strip()), start)
