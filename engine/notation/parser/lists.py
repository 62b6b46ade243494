"""Reading a row to its end: one formula, or several between commas."""

from scarab.engine.errors import ScarabError
from scarab.engine.notation.abridging import abridged
from scarab.engine.notation.nodes import Accent, Fence, Kind, Scripts, Token, is_token
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.places import Span
from scarab.engine.terms import TRUE, Apply, Constant, Name, heads
from scarab.engine.terms.binding import as_variables

_ADVICE = {
    ".": "A point belongs in a number. Write a function by its name alone: sin(x), not np.sin(x).",
    ",": "A comma parts the entries of a list or a call. For a decimal, write 3.14, not 3,14.",
    ";": "Write one statement on each line, and a matrix as [[a, b], [c, d]].",
    ":": "A definition is written with :=, as in k := 2.",
    ":=": "A definition has one := at its top level, as in f(x) := x^2.",
    "'": "A prime belongs on the name of a function, as in y'(x).",
    "_": "A subscript belongs on a name, as in x_1.",
    **dict.fromkeys("([{", "This bracket is never closed."),
    **dict.fromkeys(")]}", "This bracket closes nothing."),
    "|": "This bar | closes nothing.",
    '"': "Quotation marks have no meaning in a formula.",
}


def not_understood(cursor: Cursor) -> ScarabError:
    node = cursor.node
    after = cursor.row[cursor.index + 1] if cursor.index + 1 < cursor.end else None
    if cursor.sign == "." and is_token(after, Kind.SYMBOL, "*", "/", "^"):
        return cursor.error("Leave out the point. To multiply entry by entry, use elementwise.")
    if isinstance(node, Token):
        text = abridged(node).text
        shown = text if text.isprintable() else ascii(text)[1:-1]
        usual = f"“{shown}” has no meaning here that Scarab can compute with."
        return cursor.error(_ADVICE.get(node.text, usual) if node.kind is Kind.SYMBOL else usual)
    if isinstance(node, Accent):
        return cursor.error(f"The mark “{node.mark}” has no meaning that Scarab can compute with.")
    if isinstance(node, Scripts):
        return cursor.error("These scripts have nothing to stand on.")
    return cursor.error("This notation has no meaning here that Scarab can compute with.")


def finish(cursor: Cursor) -> None:
    if cursor.node is not None:
        raise not_understood(cursor)


def items(cursor: Cursor) -> list[Part]:
    """Formulas between commas, up to whatever follows them."""
    found = [item(cursor)]
    while cursor.take(","):
        found.append(item(cursor))
    return found


def item(cursor: Cursor) -> Part:
    start = cursor.index
    part = cursor.expression(Level.GUARD)
    if cursor.take("otherwise"):
        part = cursor.apply(heads.IF, [part, Part(TRUE)], start)
    while cursor.take("where"):
        part = _where([part, cursor.expression(Level.OR)], cursor.since(start))
    return part


def as_one(parts: list[Part]) -> Part | None:
    """The single formula that these items are: commas after `where` part its clauses."""
    first, last = parts[0], parts[-1]
    if len(parts) == 1:
        return first
    if first.term.head != heads.WHERE or first.span is None or last.span is None:
        return None
    span = Span(first.span.address, first.span.start, last.span.end)
    return _where([*first.operands, *parts[1:]], span)


def whole(cursor: Cursor) -> Part:
    """The one formula that fills the rest of the row."""
    parts = items(cursor)
    finish(cursor)
    if (part := as_one(parts)) is None:
        comma = parts[0].span.end if parts[0].span else cursor.index
        raise ScarabError(_ADVICE[","], span=Span(cursor.address, comma, comma + 1))
    return part


def fence_items(cursor: Cursor) -> list[Part]:
    """The items in the fence here. Telling a call from a product needs them, so they are kept."""
    key, fence = (cursor.address, cursor.index), cursor.node
    assert isinstance(fence, Fence)
    if key not in cursor.reading.fence_items:
        body = cursor.inside("body")
        cursor.reading.fence_items[key] = [] if body.node is None else items(body)
        finish(body)
    return cursor.reading.fence_items[key]


def has_word(fence: Fence, text: str) -> bool:
    return any(is_token(node, Kind.WORD, text) for node in fence.body)


def _where(operands: list[Part], span: Span) -> Part:
    terms = [operand.term for operand in operands]
    targets = [clause.args[0] for clause in terms[1:] if clause.head == heads.EQUAL]
    bound = [target.name for target in targets if isinstance(target, Constant)]
    if bound:
        terms[0] = as_variables(terms[0], bound)
        for index, clause in enumerate(terms[1:], 1):
            if clause.head == heads.EQUAL and isinstance(target := clause.args[0], Constant):
                terms[index] = Apply(heads.EQUAL, [Name(target.name), clause.args[1]])
    return Part(Apply(heads.WHERE, terms), span, tuple(operands))
