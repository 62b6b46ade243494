"""A formula, and the caret's place in it, in words for a screen reader."""

from scarab.editor.state import Direction, EditState
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Elision,
    Fence,
    Font,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Token,
    digits,
    is_token,
)

_WORDS = {
    "+": "plus",
    "-": "minus",
    "*": "times",
    "×": "cross",
    "/": "divided by",
    "±": "plus or minus",
    "∓": "minus or plus",
    "=": "equals",
    "≠": "is not equal to",
    "<": "is less than",
    ">": "is greater than",
    "≤": "is at most",
    "≥": "is at least",
    "∈": "in",
    "→": "tends to",
    ":=": "is defined as",
    "::": "as an element of",
    "!": "factorial",
    "!!": "double factorial",
    "'": "prime",
    ",": "comma",
    "..": "to",
    "?": "blank",
    "%": "result",
    "∂": "partial",
    "∇": "del",
    "∫": "integral",
    "∑": "sum",
    "∏": "product",
    "lim": "limit",
    "inf": "infinity",
    "sin": "sine",
    "cos": "cosine",
    "tan": "tangent",
    "asin": "arc sine",
    "acos": "arc cosine",
    "atan": "arc tangent",
    "sinh": "hyperbolic sine",
    "cosh": "hyperbolic cosine",
    "tanh": "hyperbolic tangent",
    "ln": "natural log",
}
_FENCES = {
    "(": "bracket",
    "[": "square bracket",
    "{": "brace",
    "|": "absolute value",
    "‖": "norm",
    "⌊": "floor",
    "⌈": "ceiling",
}
_POWERS: dict[Row, str] = {(digits("2"),): "squared", (digits("3"),): "cubed"}
_SLOTS = {
    "superscript": "exponent",
    "radicand": "root",
    "index": "index of the root",
    "lower": "lower limit",
    "upper": "upper limit",
    "base": "accent",
}


def spoken(row: Row) -> str:
    """Where a structure ends is said too, unless it holds one symbol."""
    words: list[str] = []
    for index, node in enumerate(row):
        if index and is_token(node, Kind.NUMBER) and is_token(row[index - 1], Kind.NUMBER):
            words[-1] += _node(node)
        elif said := _node(node):
            words.append(said)
    return " ".join(words) or "blank"


def _is_simple(row: Row) -> bool:
    is_symbol = len(row) == 1 and isinstance(row[0], Token)
    return is_symbol or all(is_token(node, Kind.NUMBER) for node in row)


def _closed(opening: str, row: Row, noun: str) -> str:
    return f"{opening} {spoken(row)}" + ("" if _is_simple(row) else f", end {noun},")


def _node(node: Node) -> str:
    match node:
        case Token(kind, text, font):
            said = text if kind is Kind.TEXT else _WORDS.get(text, text)
            if kind is Kind.NAME and len(text) == 1 and text.isupper():
                said = f"capital {said}"
            is_plain = font in (Font.USUAL, Font.UPRIGHT, Font.ITALIC, Font.OPERATOR, Font.PRINTED)
            return said if is_plain else f"{font.value} {said}"
        case Fraction(above, below, bar):
            middle = f"{spoken(above)} {'over' if bar else 'choose'} {spoken(below)}"
            is_short = not bar or (_is_simple(above) and _is_simple(below))
            return middle if is_short else f"fraction, {middle}, end fraction,"
        case Radical(radicand, index):
            root = "square root" if index is None else f"root {spoken(index)}"
            return _closed(f"{root} of", radicand, "root")
        case Scripts(lower, upper):
            parts = [] if lower is None else [_closed("sub", lower, "subscript")]
            if upper is not None:
                parts.append(_POWERS.get(upper) or _closed("to the power", upper, "exponent"))
            return " ".join(parts)
        case Fence(_, (Grid() as grid,), _):
            return _node(grid)
        case Fence("", body, ""):
            return spoken(body) if body else ""
        case Fence(left, body, _):
            noun = _FENCES.get(left, "bracket")
            return f"open {noun} {spoken(body)} close {noun}"
        case BigOperator(sign, lower, upper):
            start = "" if lower is None else f" {'as' if sign == 'lim' else 'from'} {spoken(lower)}"
            end = "" if upper is None else f" to {spoken(upper)}"
            return f"{_WORDS.get(sign, sign)}{start}{end} of"
        case Accent(mark, base):
            return _closed(mark, base, mark)
        case Grid(cells, layout):
            lines = (f"row {n}: {', '.join(map(spoken, line))}" for n, line in enumerate(cells, 1))
            noun = "cases" if layout == "cases" else "matrix"
            size = "" if layout == "cases" else f"{len(cells)} by {len(cells[0])} "
            return f"{size}{noun}, {'; '.join(lines)}; end {noun},"
        case Elision(count, noun):
            return f"{count} more {noun}"
    return ""


def spoken_place(state: EditState) -> str:
    """As in "in denominator, after x"."""
    if state.selection:
        return f"selected: {spoken(state.selected_row)}"
    row, index, parent, slot = state.current_row, state.caret.index, state.parent, state.slot
    if isinstance(parent, Grid) and isinstance(slot, int):
        line, column = divmod(slot, len(parent.cells[0]))
        where = f"in row {line + 1}, column {column + 1}, "
    elif isinstance(parent, Fence):
        where = f"in {_FENCES.get(parent.left, 'bracket')}, "
    else:
        where = f"in {_SLOTS.get(str(slot), slot)}, " if slot else ""
    if state.neighbour(Direction.BACKWARD) is None:
        return where + (f"at the start, before {_brief(row[0])}" if row else "blank")
    return f"{where}after {_brief(row[index - 1])}"


def _brief(node: Node) -> str:
    return _node(node).rstrip(",") or "space"
