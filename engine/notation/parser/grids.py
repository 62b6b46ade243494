"""Grids: matrices, cases, systems and aligned equations."""

from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Grid, Kind, Node, Row, Space, is_token
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import lists
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.terms import TRUE, Apply, heads

_CONTINUING = (*heads.RELATIONS, "+", "-", "*", "×", "±")


def grid(cursor: Cursor, node: Grid, is_bracketed: bool) -> Part:
    """The meaning of the grid here. The cursor stays on it."""
    width = len(node.cells[0])
    lines = [
        [cursor.inside(line * width + column) for column in range(width)]
        for line in range(len(node.cells))
    ]
    is_system = width == 1 or any(cell.sign in heads.RELATIONS for cell in lines[0])
    if node.layout == "cases" and not is_system:
        return _joined("cases", [_case(cursor, line) for line in lines])
    if node.layout in ("cases", "aligned") or (node.layout == "array" and not is_bracketed):
        return _equations(cursor, node)
    if width == 1 and not (node.layout == "matrix" and node.columns):
        return _joined(heads.LIST, [lists.whole(line[0]) for line in lines])
    rows = [_joined(heads.LIST, [lists.whole(cell) for cell in line]) for line in lines]
    return _joined(heads.LIST, rows)


def _case(cursor: Cursor, line: list[Cursor]) -> Part:
    value, *between, condition = line
    for cell in between:
        _ = cell.take("if") or cell.take("for") or cell.take(",")
        if cell.node is not None:
            raise cursor.error("Each of the cases needs a value and a condition.")
    result = value.expression(Level.ARROW)
    value.take(",")
    lists.finish(value)
    if condition.take("otherwise") or condition.take("else"):
        guard = Part(TRUE)
    else:
        _ = condition.take("if") or condition.take("for") or condition.take("when")
        guard = condition.expression(Level.OR)
    _ = condition.take(",") or condition.take(".") or condition.take(";")
    lists.finish(condition)
    return _joined(heads.IF, [result, guard])


def _equations(cursor: Cursor, node: Grid) -> Part:
    """A line that starts with a sign carries on the one above. Several formulas make a list."""
    formulas: list[list[Node]] = []
    for line in [part for whole in node.cells for part in _side_by_side(whole)]:
        nodes: list[Node] = []
        for cell in filter(None, line):
            if nodes and not (_is_sign(nodes[-1]) or _is_sign(cell[0])):
                raise cursor.error("Put brackets round a matrix, or give one formula on each line.")
            nodes += cell
        solid = [n for n in nodes if not isinstance(n, Space)]
        if not solid:
            continue
        # `-x + y = 1` starts an equation of its own, where `& - y` and `= 1` do not.
        stands_alone = any(is_token(n, Kind.SYMBOL, *heads.RELATIONS) for n in solid[1:])
        is_relation = is_token(solid[0], Kind.SYMBOL, *heads.RELATIONS)
        if formulas and (
            _is_sign(formulas[-1][-1]) or is_relation or (_is_sign(solid[0]) and not stands_alone)
        ):
            formulas[-1] += nodes[nodes.index(solid[0]) :]
        else:
            formulas.append(nodes)
    parts = [_unplaced(cursor, nodes) for nodes in formulas]
    return parts[0] if len(parts) == 1 else _joined(heads.LIST, parts)


def _side_by_side(line: tuple[Row, ...]) -> list[tuple[Row, ...]]:
    """The equations of one line, as in `x &= 1 & -y &= 2`."""

    def is_relation(node: Node) -> bool:
        return is_token(node, Kind.SYMBOL, *heads.RELATIONS)

    for column in range(2, len(line)):
        before = [node for cell in line[:column] for node in cell]
        after = [node for cell in line[column:] for node in cell]
        are_two = any(map(is_relation, before)) and any(map(is_relation, after))
        if are_two and not (_is_sign(before[-1]) or is_relation(after[0])):
            return [line[:column], *_side_by_side(line[column:])]
    return [line]


def _is_sign(node: Node) -> bool:
    return is_token(node, Kind.SYMBOL, *_CONTINUING)


def _unplaced(cursor: Cursor, nodes: list[Node]) -> Part:
    """A formula made of several cells is no row of the notation, so its parts have no places."""
    while nodes and (isinstance(nodes[-1], Space) or is_token(nodes[-1], Kind.SYMBOL, *",.;")):
        nodes.pop()
    # An address of its own, since what is read in brackets is remembered by address.
    address = (*cursor.address, (cursor.index, str(len(cursor.reading.fence_items))))
    try:
        return Part(lists.whole(Cursor(cursor.reading, tuple(nodes), address)).term)
    except ScarabError as error:
        error.span = cursor.here()
        raise


def _joined(head: str, parts: list[Part]) -> Part:
    return Part(Apply(head, [part.term for part in parts]), None, tuple(parts))
