"""Breaking a formula into rows that fit, for the formats that cannot break one themselves."""

from scarab.display import typeset
from scarab.display.breaking import Break, break_points
from scarab.engine.limits import deep_recursion
from scarab.engine.notation.nodes import (
    Fence,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Space,
    Token,
    digits,
    is_token,
    name,
    symbol,
)

INDENT = 2.0  # ems, of each line after the first
_DIGITS_IN_A_GROUP = 10
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")


def width_of(row: Row) -> float:
    """In ems."""
    return typeset(row, 1.0).width if row else 0.0


def broken(row: Row, room: float) -> list[Row]:
    """Brackets, fractions and roots that are too wide are opened. A matrix stays too wide."""
    if width_of(row) <= room:
        return [row]
    with deep_recursion():
        row = _opened(row, room - INDENT - 1)
    boxes = typeset(row, 1.0).box.lines[0]
    lefts = [*boxes.lefts, boxes.lefts[-1] + boxes.boxes[-1].width]
    points, depths = break_points(row), _depths(row)
    lines: list[Row] = []
    start = 0
    while start < len(row):
        free = room - (INDENT if lines else 0)
        end = _line_end(start, free, lefts, points, depths)
        # Factors side by side need a sign between them once they are parted.
        lead = (symbol("×"),) if start and points[start] is Break.FACTORS else ()
        line = row[start:end]
        lines.append((*lead, *(line[:-1] if isinstance(line[-1], Space) else line)))
        start = end
    return lines


def _line_end(
    start: int, free: float, lefts: list[float], points: list[Break | None], depths: list[int]
) -> int:
    if lefts[-1] - lefts[start] <= free:
        return len(points)
    best, least = len(points), float("inf")
    for index in range(start + 1, len(points)):
        if (point := points[index]) is None:
            continue
        used = (lefts[index] - lefts[start]) / free
        if used > 1:
            return index if best == len(points) else best
        if (cost := point.value + 0.3 * depths[index] + 1 - used + (used < 0.2)) < least:
            best, least = index, cost
    return best


def _depths(row: Row) -> list[int]:
    depths, depth = [], 0
    for node in row:
        depths.append(depth)
        depth += is_token(node, Kind.SYMBOL, *_OPENERS) - is_token(node, Kind.SYMBOL, *_CLOSERS)
    return depths


def _opened(row: Row, room: float) -> Row:
    nodes: list[Node] = []
    for index, node in enumerate(row):
        following = row[index + 1] if index + 1 < len(row) else None
        is_short = isinstance(node, Token) and len(node.text) <= _DIGITS_IN_A_GROUP
        if is_short or isinstance(node, Space):
            nodes.append(node)
        elif isinstance(node, Scripts):
            power = node.superscript or ()
            if width_of(power) * 0.75 > room and nodes[-1:] == [name("e")] and not node.subscript:
                nodes[-1:] = (name("exp"), *_bracketed(power, room))
            else:
                nodes.append(node)
        elif width_of((node,)) <= room:
            nodes.append(node)
        elif _needs_brackets(node, row[index - 1] if index else None, following):
            nodes += (symbol("("), *_node_opened(node, room), symbol(")"))
        else:
            nodes += _node_opened(node, room)
    return tuple(nodes)


def _needs_brackets(node: Node, before: Node | None, after: Node | None) -> bool:
    """Once it is opened, a neighbour could seem to take a part of it, as in sin (a)/(b)."""
    if isinstance(node, Fraction):
        return node.bar and (_is_factor(before) or _is_factor(after))
    may_be_called = isinstance(before, Scripts | Space) or is_token(before, Kind.NAME)
    return isinstance(node, Radical) and (may_be_called or isinstance(after, Scripts))


def _is_factor(node: Node | None) -> bool:
    is_apart = is_token(node, Kind.SYMBOL) and not is_token(node, Kind.SYMBOL, "*", "×", "!")
    return not (node is None or is_apart or node == Space(18) or is_token(node, Kind.WORD))


def _node_opened(node: Node, room: float) -> Row:
    match node:
        case Fence(left, body, right) if not any(isinstance(inner, Grid) for inner in body):
            ends = [(symbol(sign),) if sign else () for sign in (left, right)]
            return (*ends[0], *_opened(body, room), *ends[1])
        case Fraction(numerator, denominator, True):
            return (*_bracketed(numerator, room), symbol("/"), *_bracketed(denominator, room))
        case Radical(radicand, index):
            degree = _bracketed(index, room) if index else (digits("2"),)
            power = Scripts(superscript=(digits("1"), symbol("/"), *degree))
            return (symbol("("), *_opened(radicand, room), symbol(")"), power)
        case Token(Kind.NUMBER, text):
            starts = range(0, len(text), _DIGITS_IN_A_GROUP)
            return tuple(digits(text[start : start + _DIGITS_IN_A_GROUP]) for start in starts)
    return (node,)


def _bracketed(row: Row, room: float) -> Row:
    if len(row) == 1 and isinstance(row[0], Token | Fence):
        return _opened(row, room)
    return _opened((Fence("(", row, ")"),), room)
