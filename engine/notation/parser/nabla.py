"""∇f, ∇·v, ∇×v, ∇²v and (v·∇)w."""

from scarab.engine.notation.nodes import Fence, Kind, is_token
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import calculus, lists
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.parser.waiting_operators import acted_on
from scarab.engine.terms import as_integer

_BY_POWER = {1: ["grad"], 2: ["laplacian"], 4: ["laplacian", "laplacian"]}


def nabla(cursor: Cursor) -> Part:
    start = cursor.index
    cursor.advance()
    operators = ["div"] if cursor.take("*") else ["curl"] if cursor.take("×") else None
    operators = operators or _BY_POWER.get(as_integer(calculus.plain_order(cursor).term) or 0)
    if operators is None:
        raise cursor.error("Of the powers of ∇, only ∇² and ∇⁴ are known.", start)
    part = acted_on(cursor, Level.POWER)
    for head in operators:
        part = cursor.apply(head, [part], start)
    return part


def advection(cursor: Cursor, fence: Fence) -> Part | None:
    """`(v·∇)w`, if that is what starts with this fence."""
    tail = fence.body[-2:]
    if len(tail) < 2 or not (
        is_token(tail[0], Kind.SYMBOL, "*", "·") and is_token(tail[1], Kind.SYMBOL, "∇")
    ):
        return None
    if any(is_token(node, Kind.SYMBOL, "+", "-", "±") for node in fence.body[1:]):
        return None  # a sum of operators, as (∂/∂t + v·∇) is
    start, body = cursor.index, cursor.inside("body")
    body.end -= 2
    velocity = lists.whole(body)
    cursor.advance()
    return cursor.apply("advect", [velocity, acted_on(cursor, Level.POWER)], start)
