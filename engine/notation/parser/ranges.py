"""Print's ways to say from where to where: x ∈ [0, 1), and F(x) between 0 and 1."""

from scarab.engine.notation.nodes import Fence, Kind, Scripts, is_token
from scarab.engine.notation.parser import lists
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.terms import INFINITY, Name, call, free_names, heads, split_sign


def interval(cursor: Cursor, member: Part, start: int) -> Part | None:
    """At the sign ∈, the inequalities that an interval stands for. The word `in` takes a list."""
    before = cursor.consumed
    cursor.advance()
    fence = cursor.node
    if isinstance(fence, Fence) and fence.left in ("(", "[") and fence.right in (")", "]"):
        ends = lists.fence_items(cursor)
        cursor.advance()
        if len(ends) == 2 and cursor.sign not in ("∪", "∩", "∖"):
            sides = [(fence.left, [ends[0], member]), (fence.right, [member, ends[1]])]
            links = [
                cursor.apply(heads.AT_MOST if bracket in "[]" else heads.LESS, pair, start)
                for bracket, pair in sides
            ]
            finite = [
                link
                for link, end in zip(links, ends, strict=True)
                if split_sign(end.term)[1] is not INFINITY
            ]
            return finite[0] if len(finite) == 1 else cursor.apply(heads.AND, links, start)
        if len(ends) == 2:
            raise cursor.error("Write each interval as inequalities, joined by “or” or “and”.")
    cursor.move_to(before)
    return None


def between_limits(cursor: Cursor, fence: Fence) -> Part | None:
    """A bar or a square bracket with two limits: the upper value less the lower."""
    start = cursor.index
    match cursor.row[start + 1 : min(start + 2, cursor.end)]:
        case (Scripts(tuple(), tuple()),) if (fence.left, fence.right) in (("", "|"), ("[", "]")):
            pass
        case _:
            return None
    if not fence.left and any(is_token(node, Kind.SYMBOL, "+", "-") for node in fence.body[1:]):
        raise cursor.error("Put square brackets round the part that takes these limits.")
    body = lists.whole(cursor.inside("body"))
    ends = [lists.whole(cursor.inside(s, start + 1)).term for s in ("superscript", "subscript")]
    named = {end.args[0] for end in ends if end.head == heads.EQUAL}
    is_users = cursor.reading.vocabulary.is_users
    variables = named or {name for name in free_names(body.term) if not is_users(name.name)}
    if len(variables) != 1 or not isinstance(variable := min(variables, key=repr), Name):
        raise cursor.error("Say which name takes these limits, as in x = 0 below.")
    values = [end if end.head == heads.EQUAL else call(heads.EQUAL, variable, end) for end in ends]
    upper, lower = (call(heads.WHERE, body.term, value) for value in values)
    cursor.move_to(start + 2)
    return cursor.leaf(call(heads.ADD, upper, call(heads.NEGATE, lower)), start)
