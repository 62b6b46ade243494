"""Operands: numbers, brackets and 2D structures, with the scripts and indices that follow them."""

import re
from dataclasses import replace

from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Fraction,
    Grid,
    Kind,
    Radical,
    Scripts,
    Token,
    is_token,
)
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import calculus, lists, names
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.terms import (
    HOLE,
    PI,
    TRUE,
    Apply,
    Constant,
    Decimal,
    Integer,
    Name,
    divide,
    heads,
)
from scarab.engine.terms.digits import from_digits

_DECIMAL = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?")
_FENCE_FUNCTIONS = {"||": "abs", "⌊⌋": "floor", "⌈⌉": "ceiling"}
_ROOT_SIGNS = {"√": 2, "∛": 3, "∜": 4}


def operand(cursor: Cursor) -> Part:
    start = cursor.index
    indexable = names.starts_name(cursor.node) or cursor.sign == "%"
    part = _primary(cursor)
    while True:
        node = cursor.node
        if isinstance(node, Scripts):
            part = _scripted(cursor, node, part, start)
        elif indexable and isinstance(node, Fence) and node.left == "[" and cursor.touches:
            indices = lists.fence_items(cursor)
            cursor.advance()
            part = cursor.apply(heads.INDEX, [part, *indices], start)
        elif cursor.take("°"):
            part = cursor.apply(heads.MULTIPLY, [part, Part(divide(PI, Integer(180)))], start)
        else:
            return part
        indexable = part.term.head == heads.INDEX


def _scripted(cursor: Cursor, scripts: Scripts, base: Part, start: int) -> Part:
    if base.term is HOLE and base.span and base.span.start == base.span.end:
        raise lists.not_understood(cursor)
    if scripts.subscript is not None and not names.took_subscript(base, cursor):
        raise cursor.error("A subscript belongs on a name, as in x₁.")
    if scripts.superscript is None:
        cursor.advance()
        return base
    exponent = lists.whole(cursor.inside("superscript"))
    cursor.advance()
    return cursor.apply(heads.POWER, [base, exponent], start)


def _primary(cursor: Cursor) -> Part:
    node, start = cursor.node, cursor.index
    if names.starts_name(node):
        return names.named(cursor)
    match node:
        case Token(Kind.NUMBER):
            return _number(cursor)
        case Fence():
            return calculus.advection(cursor, node) or _fenced(cursor, node)
        case Fraction(bar=True):
            return calculus.derivative(cursor, node) or _structure(
                cursor, heads.DIVIDE, "numerator", "denominator"
            )
        case Radical(index=None):
            return _structure(cursor, "sqrt", "radicand")
        case Radical():
            return _structure(cursor, "root", "radicand", "index")
        case Accent("overline" | "bar"):
            return _structure(cursor, "conj", "base")
        case BigOperator():
            return calculus.big_operator(cursor, node)
        case Grid(layout="cases" | "matrix"):
            part = _grid(cursor, node)
            cursor.advance()
            return replace(part, span=cursor.since(start))
    return _signed(cursor)


def _signed(cursor: Cursor) -> Part:
    """An operand that starts with a sign of its own; failing that, a hole."""
    start, sign = cursor.index, cursor.sign
    if cursor.take("%"):
        has_number = cursor.touches and is_token(cursor.node, Kind.NUMBER)
        step = [Part(_number(cursor).term)] if has_number else []
        return cursor.apply(heads.REFERENCE, step, start)
    if cursor.take("?"):
        if cursor.touches and isinstance(node := cursor.node, Token) and node.kind is Kind.NAME:
            cursor.advance()
            return cursor.leaf(Name(f"?{node.text}"), start)
        return cursor.leaf(HOLE, start)
    if cursor.take("|"):
        cursor.open_bars += 1
        inner = cursor.expression(Level.SUM)
        cursor.open_bars -= 1
        if not cursor.take("|"):
            raise cursor.error("This bar | is never closed.", start)
        return cursor.apply("abs", [inner], start)
    if sign in _ROOT_SIGNS:
        cursor.advance()
        radicand = cursor.expression(Level.POWER)
        if sign == "√":
            return cursor.apply("sqrt", [radicand], start)
        return cursor.apply("root", [radicand, Part(Integer(_ROOT_SIGNS[sign]))], start)
    if sign == "∇":
        return calculus.nabla(cursor)
    is_known = sign in cursor.reading.after_operand or sign in (",", "where", "otherwise", ":=")
    if cursor.node is None or is_known:
        return cursor.leaf(HOLE, start)
    raise lists.not_understood(cursor)


def _number(cursor: Cursor) -> Part:
    start, text = cursor.index, ""
    while isinstance(node := cursor.node, Token) and node.kind is Kind.NUMBER:
        text += node.text
        cursor.advance()
        if not cursor.touches:
            break
    if not _DECIMAL.fullmatch(text):
        raise cursor.error(f"{text[:40]} is not a number.", start)
    return cursor.leaf(Integer(from_digits(text)) if text.isdecimal() else Decimal(text), start)


def _structure(cursor: Cursor, head: str, *slots: str) -> Part:
    start = cursor.index
    operands = [lists.whole(cursor.inside(slot)) for slot in slots]
    cursor.advance()
    return cursor.apply(head, operands, start)


def _fenced(cursor: Cursor, fence: Fence) -> Part:
    start = cursor.index
    part = _fence_meaning(cursor, fence)
    cursor.advance()
    return replace(part, span=cursor.since(start))


def _fence_meaning(cursor: Cursor, fence: Fence) -> Part:
    brackets, body = fence.left + fence.right, cursor.inside("body")
    only = fence.body[0] if len(fence.body) == 1 else None
    if isinstance(only, Grid) and brackets in ("()", "[]", "||", "{"):
        grid = _grid(body, replace(only, layout="cases") if brackets == "{" else only)
        return body.apply("det", [grid], 0) if brackets == "||" else grid
    if isinstance(only, Fraction) and not only.bar and brackets == "()":
        return _structure(body, "binomial", "numerator", "denominator")
    if brackets in _FENCE_FUNCTIONS:
        return body.apply(_FENCE_FUNCTIONS[brackets], [lists.whole(body)], 0)
    if brackets == "[]" and lists.has_word(fence, "for"):
        return _table(body)
    if brackets not in ("()", "[]", "{}", ""):
        shown = f"{fence.left} {fence.right}".strip()
        raise cursor.error(f"The brackets {shown} have no meaning that Scarab can compute with.")
    parts = lists.fence_items(cursor)
    if brackets in ("[]", "{}"):
        return body.apply(heads.LIST if brackets == "[]" else heads.SET, parts, 0)
    if not parts:
        return Part(HOLE)
    return lists.as_one(parts) or body.apply(heads.TUPLE, parts, 0)


def _table(body: Cursor) -> Part:
    example = "[n^2 for n in 1..5]"
    operands = [body.expression(Level.ARROW)]
    body.expect("for", example)
    operands.append(body.expression(Level.ATOM))
    if not isinstance(operands[1].term, Name | Constant):
        raise body.error(f"A name must follow “for”, as in {example}.")
    if not body.take("∈"):
        body.expect("in", example)
    operands.append(body.expression(Level.CONVERT))
    if body.take("if"):
        operands.append(body.expression(Level.OR))
    lists.finish(body)
    return body.apply(heads.TABLE, operands, 0)


def _grid(cursor: Cursor, grid: Grid) -> Part:
    """The grid here, as a matrix, a column vector or cases. The cursor stays on it."""
    width = len(grid.cells[0])
    lines = [
        [cursor.inside(line * width + column) for column in range(width)]
        for line in range(len(grid.cells))
    ]
    if grid.layout == "cases":
        if width != 2:
            raise cursor.error("Each of the cases needs a value and a condition.")
        return _joined("cases", [_case(*line) for line in lines])
    if width == 1:
        return _joined(heads.LIST, [lists.whole(line[0]) for line in lines])
    rows = [_joined(heads.LIST, [lists.whole(cell) for cell in line]) for line in lines]
    return _joined(heads.LIST, rows)


def _case(value: Cursor, condition: Cursor) -> Part:
    result = value.expression(Level.ARROW)
    value.take(",")
    lists.finish(value)
    if condition.take("otherwise"):
        guard = Part(TRUE)
    else:
        _ = condition.take("if") or condition.take("for")
        guard = condition.expression(Level.OR)
    _ = condition.take(",") or condition.take(".")
    lists.finish(condition)
    return _joined(heads.IF, [result, guard])


def _joined(head: str, parts: list[Part]) -> Part:
    return Part(Apply(head, [part.term for part in parts]), None, tuple(parts))
