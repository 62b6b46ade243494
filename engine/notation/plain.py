"""Any notation, finished or not, as one line of the input language."""

from contextlib import suppress

from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.linear import linear_text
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
    Space,
    Token,
    is_token,
    name,
    symbol,
)
from scarab.engine.notation.parser import parse
from scarab.engine.notation.places import slots_of
from scarab.engine.notation.vocabulary import Vocabulary, builtin_vocabulary

_FENCE_FUNCTIONS = {"||": "abs", "‖‖": "norm", "⌊⌋": "floor", "⌈⌉": "ceiling"}
_READ_SIGNS = frozenset({"∇", "mod", "％", "∘", "⊤", "⊺", "∗", "÷", ".", "·", "∧", "∨"})


def to_text(row: Row, vocabulary: Vocabulary | None = None) -> str:
    """Token for token where that keeps the meaning, so that `G(x + 1)` stays undecided."""
    vocabulary = vocabulary or builtin_vocabulary()
    with deep_recursion():
        if _needs_reading(row, vocabulary):
            with suppress(ScarabError):
                return term_text(parse(row, vocabulary).term, vocabulary)
        return linear_text(_flattened(row))


def _needs_reading(row: Row, vocabulary: Vocabulary) -> bool:
    """Whether the row holds notation whose linear form is another arrangement altogether."""
    for index, node in enumerate(row):
        if isinstance(node, BigOperator | Grid | Accent):
            return True
        if isinstance(node, Fraction) and (not node.bar or _starts_with_d(node.denominator)):
            return True
        if isinstance(node, Scripts) and (len(node.subscript or ()) > 1 or _may_be_mark(node)):
            return True
        if isinstance(node, Scripts) and node.subscript and isinstance(row[index - 1], Fence):
            return True
        is_barred = isinstance(node, Fence) and node.left == "|"
        if vocabulary.vectors and (is_barred or is_token(node, Kind.SYMBOL, "*")):
            return True
        if isinstance(node, Token):
            following = row[index + 1] if index + 1 < len(row) else None
            if node.text == "∈" and any(isinstance(n, Fence) for n in row[index + 1 : index + 3]):
                return True
            is_bare = vocabulary.is_bare(node.text) and not isinstance(following, Fence)
            if is_bare or node.font is not Font.USUAL or node.text in _READ_SIGNS:
                return True
        for _, inner in slots_of(node):
            if _needs_reading(inner, vocabulary):
                return True
    return False


def _may_be_mark(scripts: Scripts) -> bool:
    """The order of a derivative, or the T of a transpose."""
    match scripts.superscript:
        case (Fence("("),) | (Token(Kind.NAME, "T"),):
            return True
    return False


def _starts_with_d(row: Row) -> bool:
    return bool(row) and isinstance(row[0], Token) and row[0].text in ("d", "∂")


def _flattened(row: Row) -> Row:
    out: list[Node] = []
    for index, node in enumerate(row):
        previous = row[index - 1] if index else None
        following = row[index + 1] if index + 1 < len(row) else None
        if isinstance(previous, Scripts) and _is_factor(node):
            is_call = isinstance(node, Fence) and node.left in "(["
            if not is_call or (is_token(out[-1], Kind.NAME) and previous.superscript is not None):
                out.append(symbol("*") if is_token(node, Kind.NUMBER) else Space())
        if isinstance(node, Fraction):
            quotient = (*_operand(node.numerator), symbol("/"), *_operand(node.denominator))
            if _is_factor(previous) or isinstance(previous, Scripts):
                out.append(symbol("*"))
            is_bound = isinstance(following, Scripts) or is_token(following, Kind.SYMBOL, "!", "^")
            is_bound |= bool(out) and is_token(out[-1], Kind.SYMBOL, "*", "/", "^", "√", "!")
            out += [Fence("(", quotient, ")")] if is_bound else quotient
            if _is_factor(following) and not isinstance(following, Fraction):
                out.append(symbol("*"))
        else:
            if isinstance(previous, Scripts) and isinstance(node, Scripts):
                out = _regrouped(out)
            out += _linear(node)
    return tuple(out)


def _regrouped(out: list[Node]) -> list[Node]:
    """Bracket the last power, so that a second exponent raises it and not the first exponent."""
    caret = max((n for n, node in enumerate(out) if is_token(node, Kind.SYMBOL, "^")), default=0)
    start = max(caret - 1, 0)
    while start and (
        is_token(out[start - 1], Kind.SYMBOL, "_")
        or is_token(out[start], Kind.SYMBOL, "_")
        or (is_token(out[start], Kind.NUMBER) and is_token(out[start - 1], Kind.NUMBER))
    ):
        start -= 1
    return [*out[:start], Fence("(", tuple(out[start:]), ")")] if caret else out


def _is_factor(node: Node | None) -> bool:
    if isinstance(node, Token):
        return node.kind in (Kind.NAME, Kind.NUMBER)
    return node is not None and not isinstance(node, Space | Scripts)


def _filled(row: Row) -> Row:
    return _flattened(row) or (symbol("?"),)


def _operand(row: Row) -> Row:
    """The row, in brackets unless it is one number, one name or in brackets already."""
    flat = _filled(row)
    is_number = all(is_token(node, Kind.NUMBER) for node in flat)
    return flat if is_number or len(flat) == 1 else (Fence("(", flat, ")"),)


def _listed(*items: Row) -> Row:
    return tuple([node for item in items for node in (symbol(","), *_filled(item))][1:])


def _call(function: str, *arguments: Row) -> list[Node]:
    return [name(function), Fence("(", _listed(*arguments), ")")]


def _linear(node: Node) -> list[Node]:
    match node:
        case Radical(radicand, index):
            return _call("sqrt", radicand) if index is None else _call("root", radicand, index)
        case Scripts(subscript, superscript) | BigOperator(_, subscript, superscript):
            sign: list[Node] = [name(node.symbol)] if isinstance(node, BigOperator) else []
            lowered = [] if subscript is None else [symbol("_"), *_operand(subscript)]
            if superscript and all(is_token(n, Kind.SYMBOL, "'") for n in superscript):
                return [*sign, *lowered, *superscript]
            raised = [] if superscript is None else [symbol("^"), *_operand(superscript)]
            return [*sign, *lowered, *raised]
        case Fence(left, body, right) if left + right in _FENCE_FUNCTIONS:
            return _call(_FENCE_FUNCTIONS[left + right], body)
        case Fence(body=body, grouping=True):
            return [Fence("(", _flattened(body), ")")]
        case Fence(left, body, right):
            return [Fence(left or "(", _flattened(body), right or ")")]
        case Accent(mark, base):
            return _call(mark, base)
        case Grid(cells):
            return list(_listed(*[(Fence("[", _listed(*line), "]"),) for line in cells]))
        case Elision():
            return [symbol("…")]
    return [node]
