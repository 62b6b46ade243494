"""Presentation MathML into notation, as browsers, word processors and other systems write it."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from html.entities import html5
from itertools import groupby
from xml.etree.ElementTree import Element, ParseError, fromstring

from scarab.engine.errors import ScarabError
from scarab.engine.notation.characters import (
    INVISIBLE,
    LETTER_NAMES,
    SIGN_SPELLINGS,
    WORD_SIGNS,
)
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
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
    digits,
    is_token,
    name,
    symbol,
    word,
)
from scarab.engine.notation.symbols import BRACKETS, KEYWORDS, SIGNS, STATEMENT_WORDS, Atom

_GROUPS = {"math", "mrow", "mstyle", "mpadded", "mtd"}
_SILENT = {"mphantom", "none", "maligngroup", "malignmark", "annotation", "annotation-xml"}
_OPERATORS = {*"∑∏∫∬∭∮", "lim"}
_FONTS = {
    "bold": Font.BOLD,
    "bold-italic": Font.BOLD_ITALIC,
    "script": Font.SCRIPT,
    "fraktur": Font.FRAKTUR,
    "double-struck": Font.BLACKBOARD,
    "sans-serif": Font.SANS,
    "monospace": Font.MONO,
}
_SETS = {"N": "Naturals", "Z": "Integers", "Q": "Rationals", "R": "Reals", "C": "Complexes"}
# Unlike plain text, MathML tells ϕ from φ.
_LETTERS = {
    **LETTER_NAMES,
    "φ": "varphi",
    "ε": "varepsilon",
    "ⅆ": "d",
    "ⅇ": "e",
    "ⅈ": "i",
    "𝜕": "∂",
}
_SIGNS = {
    **SIGN_SPELLINGS,
    "″": "''",
    "‴": "'''",
    "∥": "‖",
    "〈": "⟨",
    "〉": "⟩",
    "‥": "..",
    "∷": "::",
}
_ACCENTS = {
    **dict.fromkeys("^ˆ\u0302", "hat"),
    **dict.fromkeys("~˜\u0303", "tilde"),
    **dict.fromkeys("¯ˉ‾―_\u0304\u0305", "overline"),
    **dict.fromkeys("˙.\u0307", "dot"),
    **dict.fromkeys("¨\u0308", "ddot"),
    **dict.fromkeys("→\u20d7", "vec"),
}
_SCRIPT_SLOTS = {
    "msub": (True, False),
    "munder": (True, False),
    "msup": (False, True),
    "mover": (False, True),
    "msubsup": (True, True),
    "munderover": (True, True),
}
_OPENERS = {right: left for left, right in BRACKETS.items()}


def read_mathml(text: str) -> Row:
    """All of it is read, or it is an error."""
    if "<!ENTITY" in text:
        raise ScarabError("MathML that defines entities of its own cannot be read.")
    text = re.sub(r"<\?xml[^>]*>|<!DOCTYPE[^>]*>", "", text)
    text = re.sub(r"(</?)\w+:", r"\1", re.sub(r"&(\w+;)", _entity, text))
    try:
        return _paired(_nodes(fromstring(text.strip())))
    except (ParseError, UnicodeError) as error:
        raise ScarabError(f"This MathML is not well formed: {error}.") from None
    except RecursionError:
        raise ScarabError("This MathML is nested too deeply.") from None


def _entity(match: re.Match[str]) -> str:
    return "".join(f"&#{ord(c)};" for c in html5.get(match[1], "")) or match[0]


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _text(element: Element) -> str:
    return "".join(element.itertext()).strip()


def _row(element: Element) -> Row:
    return _paired(_nodes(element))


def _joined(element: Element) -> list[Node]:
    """Upright letters side by side are one word, as in Tr."""
    nodes: list[Node] = []
    for is_upright, group in groupby(element, _is_upright_letter):
        children = list(group)
        letters = "".join(map(_text, children)) if is_upright else ""
        if len(letters) > 1 and not re.fullmatch("d.", letters):
            nodes.append(BigOperator(letters) if letters in _OPERATORS else name(letters))
        else:
            nodes += [node for child in children for node in _nodes(child)]
    return nodes


def _is_upright_letter(element: Element) -> bool:
    is_upright = _tag(element) == "mi" and element.get("mathvariant") == "normal"
    return is_upright and re.fullmatch("[A-Za-z]", _text(element)) is not None


def _nodes(element: Element) -> list[Node]:
    """Brackets are left as signs, since a pair need not lie within one group."""
    tag = _tag(element)
    if tag in _GROUPS:
        return _group(element)
    if tag in _SILENT:
        return []
    if tag in _SCRIPT_SLOTS:
        return _scripted(element, *_SCRIPT_SLOTS[tag])
    if tag not in _READERS:
        raise ScarabError(f"The MathML element <{tag}> cannot be read. Paste presentation MathML.")
    return _READERS[tag](element)


def _group(element: Element) -> list[Node]:
    nodes = _joined(element)
    match nodes:
        case [Token(Kind.SYMBOL, "{"), Grid() as grid] if len(grid.cells[0]) == 2:
            return [Fence("{", (_as_cases(grid),), "")]
        case [Token(Kind.SYMBOL, "|"), *inside, Token(Kind.SYMBOL, "|")] if (
            symbol("|") not in inside
        ):
            return [Fence("|", _paired(inside), "|")]
    return nodes


def _as_cases(grid: Grid) -> Grid:
    def line(value: Row, condition: Row) -> tuple[Row, Row]:
        value = value[:-1] if value[-1:] == (symbol(","),) else value
        condition = tuple(node for node in condition if not isinstance(node, Space))
        if condition[:1] == (word("for"),):
            condition = condition[1:]
        has_word = bool(condition) and is_token(condition[0], Kind.WORD, "if", "otherwise")
        return value, condition if has_word else (word("if"), *condition)

    return Grid(tuple(line(*cells) for cells in grid.cells), "cases")


def _children(element: Element, count: int) -> list[Element]:
    if len(element) != count:
        raise ScarabError(f"The MathML element <{_tag(element)}> needs {count} parts.")
    return list(element)


def _identifier(element: Element) -> list[Node]:
    text, variant = _text(element), element.get("mathvariant", "")
    if not text or not (text[0].isalpha() or text in _LETTERS):
        return _operator(element)
    if text in _OPERATORS:
        return [BigOperator(text)]
    font = _FONTS.get(variant, Font.USUAL)
    if len(text) == 1 and text not in _LETTERS:
        styled = unicodedata.name(text, "").replace(" ", "-").lower()
        font = next((_FONTS[key] for key in reversed(_FONTS) if key in styled), font)
    if text not in _LETTERS:
        text = "".join(map(_unstyled, text))
    if font is Font.BLACKBOARD and text in _SETS:
        return [name(_SETS[text])]
    if (spelt := _LETTERS.get(text, text)) == "∂":
        return [symbol(spelt)]
    is_differential = text == "ⅆ" or (text, variant) == ("d", "normal")
    return [Token(Kind.NAME, spelt, Font.UPRIGHT if is_differential else font)]


def _unstyled(letter: str) -> str:
    kind, _, code = unicodedata.decomposition(letter).partition(" ")
    return chr(int(code, 16)) if kind == "<font>" else letter


def _number(element: Element) -> list[Node]:
    text = "".join(_text(element).split())
    return [digits(c) if c.isalnum() or c == "." else symbol(_SIGNS.get(c, c)) for c in text]


def _operator(element: Element) -> list[Node]:
    text = _text(element)
    if text == "\N{INVISIBLE PLUS}":
        raise ScarabError("A mixed number cannot be read. Write it as a sum.")
    if text == "\N{INVISIBLE TIMES}":
        return [Space(0)]
    if not text or text in INVISIBLE:
        return []
    if text in _OPERATORS:
        return [BigOperator(text)]
    if (spelt := WORD_SIGNS.get(text, text)) in KEYWORDS:
        return [word(spelt)]
    if (text[0].isalpha() and text not in _SIGNS) or text in _LETTERS:
        return _identifier(element)
    sign = "'" * len(text) if set(text) == {"′"} else _SIGNS.get(text, text)
    return [*map(symbol, sign)] if set(sign) == {"'"} else [symbol(sign)]


def _prose(element: Element) -> list[Node]:
    text = " ".join(_text(element).split())
    if not text:
        return [Space()]
    if (keyword := "otherwise" if text == "else" else text) in KEYWORDS | STATEMENT_WORDS:
        return [word(keyword)]
    return [name(text) if text.isalpha() else Token(Kind.TEXT, text)]


def _fraction(element: Element) -> list[Node]:
    above, below = map(_row, _children(element, 2))
    has_no_bar = re.fullmatch(r"0*\.?0+[a-z%]*", element.get("linethickness", "1"))
    return [Fraction(above, below, bar=not has_no_bar)]


def _fenced(element: Element) -> list[Node]:
    separators = "".join(element.get("separators", ",").split())
    body: list[Node] = []
    for index, child in enumerate(element):
        if index and separators:
            body.append(symbol(separators[min(index, len(separators)) - 1]))
        body += _nodes(child)
    left, right = (element.get(*side) for side in (("open", "("), ("close", ")")))
    match left, body, right:
        case "{", [Grid() as grid], "" if len(grid.cells[0]) == 2:
            body = [_as_cases(grid)]
    return [_fence(_SIGNS.get(left, left), _paired(body), _SIGNS.get(right, right))]


def _table(element: Element) -> list[Node]:
    lines = [[_row(cell) for cell in line][_tag(line) == "mlabeledtr" :] for line in element]
    if not (width := max(map(len, lines), default=0)):
        return []
    return [Grid(tuple((*line, *[()] * (width - len(line))) for line in lines))]


def _scripted(element: Element, has_lower: bool, has_upper: bool) -> list[Node]:
    first, *scripts = _children(element, 1 + has_lower + has_upper)
    base = _nodes(first)
    if _tag(element) == "mover" and _text(scripts[0]) in _ACCENTS:
        mark = _ACCENTS[_text(scripts[0])]
        # A short bar names another quantity, whereas a line is the conjugate.
        is_short = _text(scripts[0]) in "¯ˉ\u0304" and scripts[0].get("stretchy") != "true"
        return [Accent("bar" if is_short and len(base) == 1 else mark, _paired(base))]
    lower = _row(scripts[0]) if has_lower else None
    upper = _row(scripts[-1]) if has_upper else None
    if len(base) == 1 and isinstance(sign := base[0], BigOperator):
        return [replace(sign, lower=lower or sign.lower, upper=upper or sign.upper)]
    if _tag(element) in ("munder", "mover", "munderover"):
        raise ScarabError("A mark over or under a formula in this MathML cannot be read.")
    if not _is_one_operand(base):
        base = [Fence("(", _paired(base), ")")]
    primes: Row = ()
    if upper and all(node == symbol("'") for node in upper):
        primes, upper = upper, None
    has_scripts = lower is not None or upper is not None
    return [*base, *[Scripts(lower, upper)] * has_scripts, *primes]


def _is_one_operand(base: list[Node]) -> bool:
    """Whether a script after these nodes would belong to them all."""
    if len(base) <= 1 or all(is_token(node, Kind.NUMBER) for node in base):
        return True
    first, *rest = _paired(base)
    is_operand = not isinstance(first, Token) or first.kind is not Kind.SYMBOL
    return is_operand and all(
        node == symbol("'") or (isinstance(node, Scripts) and node.superscript is None)
        for node in rest
    )


def _paired(nodes: list[Node]) -> Row:
    """With each pair of brackets as a fence. One that has no partner stays a sign."""
    rows: list[list[Node]] = [[]]
    for node in nodes:
        sign = node.text if isinstance(node, Token) and node.kind is Kind.SYMBOL else ""
        closes = len(rows) > 1 and sign in _OPENERS and rows[-1][0] == symbol(_OPENERS[sign])
        if closes and (sign not in BRACKETS or _ends_operand(rows[-1][1:])):
            body = tuple(rows.pop()[1:])
            rows[-1].append(_fence(_OPENERS[sign], body, sign))
        elif sign in BRACKETS:
            rows.append([node])
        else:
            rows[-1].append(node)
    return _with_products([node for row in rows for node in row])


def _fence(left: str, body: Row, right: str) -> Fence:
    """In print a[b + c] is a product, whereas x[n] is an entry and [a, b] a list."""
    is_single = any(not is_token(node, Kind.NUMBER) for node in body[1:]) and not any(
        node == symbol(",") or is_token(node, Kind.WORD) for node in body
    )
    return Fence(left, body, right, grouping=left + right in ("[]", "{}") and is_single)


def _ends_operand(nodes: list[Node]) -> bool:
    if not nodes:
        return False
    sign = SIGNS.get(nodes[-1].text) if isinstance(nodes[-1], Token) else None
    return sign is None or sign.atom in (Atom.ORDINARY, Atom.CLOSE)


def _with_products(nodes: list[Node]) -> Row:
    """An invisible times shows only where it matters: before a number or a bracket."""
    row: list[Node] = []
    for node, following in zip(nodes, [*nodes[1:], None], strict=False):
        if node != Space(0):
            row.append(node)
        elif is_token(following, Kind.NUMBER) or (
            isinstance(following, Fence) and row and is_token(row[-1], Kind.NAME)
        ):
            row.append(symbol("*"))
    return tuple(row)


_READERS: dict[str, Callable[[Element], list[Node]]] = {
    "mi": _identifier,
    "mn": _number,
    "mo": _operator,
    "mtext": _prose,
    "mspace": lambda _: [Space()],
    "mfrac": _fraction,
    "msqrt": lambda element: [Radical(_paired(_joined(element)))],
    "mroot": lambda element: [Radical(*map(_row, _children(element, 2)))],
    "mfenced": _fenced,
    "mtable": _table,
    "semantics": lambda element: _nodes(element[0]) if len(element) else [],
}
