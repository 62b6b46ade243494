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
    Node,
    Radical,
    Scripts,
    Token,
    is_token,
)
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import calculus, dressing, grids, lists, marks, nabla, names
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.parser.plain_leibniz import plain_leibniz
from scarab.engine.notation.parser.ranges import between_limits
from scarab.engine.notation.parser.waiting_operators import applied
from scarab.engine.terms import (
    HOLE,
    PI,
    Apply,
    Constant,
    Decimal,
    Integer,
    Name,
    divide,
    heads,
)
from scarab.engine.terms.digits import from_digits
from scarab.engine.terms.vector_forms import is_written_vector

_DECIMAL = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?")
_FENCE_FUNCTIONS = {"‖‖": "norm", "⌊⌋": "floor", "⌈⌉": "ceiling"}
_ROOT_SIGNS = {"√": 2, "∛": 3, "∜": 4}


def operand(cursor: Cursor) -> Part:
    start = cursor.index
    indexable = dressing.starts_name(cursor.node) or cursor.sign == "%"
    part = _primary(cursor)
    while True:
        node = cursor.node
        if isinstance(node, Scripts):
            part = _scripted(cursor, node, part, start)
        elif indexable and _is_index(node) and cursor.touches:
            indices = lists.fence_items(cursor)
            cursor.advance()
            part = cursor.apply(heads.INDEX, [part, *indices], start)
        elif cursor.take("°"):
            part = cursor.apply(heads.MULTIPLY, [part, Part(divide(PI, Integer(180)))], start)
        elif cursor.take("％"):
            part = cursor.apply(heads.DIVIDE, [part, Part(Integer(100))], start)
        else:
            return part
        indexable = part.term.head == heads.INDEX


def _is_index(node: Node | None) -> bool:
    if not isinstance(node, Fence) or node.left != "[" or node.grouping:
        return False
    return not (len(node.body) == 1 and isinstance(node.body[0], Grid))


def _scripted(cursor: Cursor, scripts: Scripts, base: Part, start: int) -> Part:
    is_missing = base.term is HOLE and base.span and base.span.start == base.span.end
    if is_missing or cursor.row[start] == Fence("", (), ""):
        raise lists.not_understood(cursor)
    if scripts.subscript is not None and not dressing.took_subscript(base, cursor):
        raise cursor.error("A subscript belongs on a name, as in x₁.")
    if scripts.superscript is None:
        cursor.advance()
        return base
    if (marked := marks.marked(cursor, scripts.superscript, base, start)) is not None:
        return marked
    exponent = lists.whole(cursor.inside("superscript"))
    cursor.advance()
    return cursor.apply(heads.POWER, [base, exponent], start)


def _primary(cursor: Cursor) -> Part:
    node, start = cursor.node, cursor.index
    if dressing.starts_name(node):
        return plain_leibniz(cursor) or names.named(cursor)
    match node:
        case Token(Kind.NUMBER):
            return _number(cursor)
        case Fence() if (evaluated := _evaluated_at(cursor, node)) is not None:
            return evaluated
        case Fence() if (difference := between_limits(cursor, node)) is not None:
            return difference
        case Fence():
            return nabla.advection(cursor, node) or applied(cursor, _fenced(cursor, node), start)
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
        case Accent("boxed"):
            part = lists.whole(cursor.inside("base"))
            cursor.advance()
            return replace(part, span=cursor.since(start))
        case BigOperator():
            return calculus.big_operator(cursor, node)
        case Grid():
            part = grids.grid(cursor, node, is_bracketed=False)
            cursor.advance()
            return replace(part, span=cursor.since(start))
    return _signed(cursor)


def _signed(cursor: Cursor) -> Part:
    """An operand that starts with a sign of its own; failing that, a hole."""
    start, sign = cursor.index, cursor.sign
    before = cursor.row[cursor.consumed - 1] if cursor.consumed else None
    if cursor.take("%"):
        has_number = cursor.touches and is_token(cursor.node, Kind.NUMBER)
        is_between = is_token(before, Kind.NAME) and names.starts_operand(cursor) and not has_number
        if is_between or is_token(before, Kind.NUMBER):
            cursor.note(
                "% is an earlier result, and multiplies here. A remainder is mod(a, b),"
                " and 5 per cent is 5/100."
            )
        step = [Part(_number(cursor).term)] if has_number else []
        return cursor.apply(heads.REFERENCE, step, start)
    if cursor.take("?"):
        if cursor.touches and isinstance(node := cursor.node, Token) and node.kind is Kind.NAME:
            cursor.advance()
            return cursor.leaf(Name(f"?{node.text}"), start)
        return cursor.leaf(HOLE, start)
    if sign in ("|", "‖"):
        cursor.advance()
        cursor.open_bars += 1
        inner = cursor.expression(Level.SUM)
        cursor.open_bars -= 1
        if not cursor.take(sign):
            raise cursor.error(f"This bar {sign} is never closed.", start)
        return _between_bars(cursor, inner, start, sign)
    if sign in _ROOT_SIGNS:
        cursor.advance()
        radicand = cursor.expression(Level.POWER)
        if sign == "√":
            return cursor.apply("sqrt", [radicand], start)
        return cursor.apply("root", [radicand, Part(Integer(_ROOT_SIGNS[sign]))], start)
    if sign == "∇":
        return nabla.nabla(cursor)
    if sign == "∂":
        return calculus.plain_partial(cursor)
    is_known = sign in cursor.reading.after_operand or sign in (",", "where", "otherwise", ":=")
    if cursor.node is None or is_known:
        return cursor.leaf(HOLE, start)
    raise lists.not_understood(cursor)


def _between_bars(cursor: Cursor, inner: Part, start: int, bar: str = "|") -> Part:
    is_length = bar == "‖" or is_written_vector(inner.term, cursor.reading.vocabulary.vectors)
    return cursor.apply("norm" if is_length else "abs", [inner], start)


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


def _evaluated_at(cursor: Cursor, fence: Fence) -> Part | None:
    """A bar or a bracket with x = 1 at its foot."""
    start = cursor.index
    match cursor.row[start + 1 : min(start + 2, cursor.end)]:
        case (Scripts(tuple() as foot, None),) if fence.left + fence.right in ("|", "()", "[]"):
            if not any(is_token(node, Kind.SYMBOL, "=") for node in foot):
                return None
        case _:
            return None
    body, values = lists.whole(cursor.inside("body")), cursor.inside("subscript", start + 1)
    if body.term.head in heads.RELATIONS:
        raise cursor.error("Put brackets round the part that takes this value.")
    clauses = lists.items(values)
    lists.finish(values)
    cursor.move_to(start + 2)
    return cursor.apply(heads.WHERE, [body, *clauses], start)


def _fenced(cursor: Cursor, fence: Fence) -> Part:
    start = cursor.index
    part = _fence_meaning(cursor, fence)
    cursor.advance()
    return replace(part, span=cursor.since(start))


def _fence_meaning(cursor: Cursor, fence: Fence) -> Part:
    brackets, body = fence.left + fence.right, cursor.inside("body")
    only = fence.body[0] if len(fence.body) == 1 else None
    if isinstance(only, Grid) and brackets in ("()", "[]", "||", "{"):
        arranged = replace(only, layout="cases") if brackets == "{" else only
        grid = grids.grid(body, arranged, is_bracketed=True)
        return body.apply("det", [grid], 0) if brackets == "||" else grid
    if isinstance(only, Fraction) and not only.bar and brackets == "()":
        return _structure(body, "binomial", "numerator", "denominator")
    if brackets == "||":
        return _between_bars(body, lists.whole(body), 0)
    if brackets in _FENCE_FUNCTIONS:
        return body.apply(_FENCE_FUNCTIONS[brackets], [lists.whole(body)], 0)
    if brackets == "[]" and lists.has_word(fence, "for"):
        return _table(body)
    if brackets == "{}" and lists.has_word(fence, "for"):
        return body.apply(heads.SET_TABLE, [_table(body)], 0)
    if brackets not in ("()", "[]", "{}", ""):
        shown = f"{fence.left} {fence.right}".strip()
        raise cursor.error(f"The brackets {shown} have no meaning that Scarab can compute with.")
    parts = lists.fence_items(cursor)
    if not brackets and len(parts) == 1 and isinstance(parts[0].term, Apply):
        cursor.note("Braces that print as nothing are read as brackets: {a + b} is (a + b).")
    if brackets in ("[]", "{}") and not (fence.grouping and len(parts) == 1):
        return body.apply(heads.LIST if brackets == "[]" else heads.SET, parts, 0)
    if not parts:
        return Part(HOLE)
    return lists.as_one(parts) or body.apply(heads.TUPLE, parts, 0)


def _table(body: Cursor) -> Part:
    """With several `for`s, the first is the outermost."""
    part = body.expression(Level.ARROW)
    clauses = [_for_clause(body)]
    while body.sign == "for":
        clauses.append(_for_clause(body))
    lists.finish(body)
    part = body.apply(heads.TABLE, [part, *clauses.pop()], 0)
    for clause in reversed(clauses):
        table = body.apply(heads.TABLE, [replace(part, span=None), *clause], 0)
        part = body.apply(heads.JOINED, [replace(table, span=None)], 0)
    return part


def _for_clause(body: Cursor) -> list[Part]:
    example = "[n^2 for n in 1..5]"
    body.expect("for", example)
    operands = [body.expression(Level.ATOM)]
    if not isinstance(operands[0].term, Name | Constant):
        raise body.error(f"A name must follow “for”, as in {example}.")
    if not body.take("∈"):
        body.expect("in", example)
    operands.append(body.expression(Level.CONVERT))
    if body.take("if"):
        operands.append(body.expression(Level.OR))
    return operands
