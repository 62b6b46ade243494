"""Commands that take arguments: fractions, roots, brackets, accents and stacks."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from scarab.engine.errors import ScarabError
from scarab.engine.notation.latex import environments, prose, tables
from scarab.engine.notation.latex.words import letter, operator_word
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Font,
    Fraction,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Space,
    Token,
    symbol,
)

if TYPE_CHECKING:
    from scarab.engine.notation.latex.reader import Reader

# Each with its brackets; only \over and \above have a bar.
INFIX_FRACTIONS = {"over": "", "above": "", "atop": "", "choose": "()", "brack": "[]"}
INFIX_FRACTIONS |= {"brace": "{}", "overwithdelims": "", "atopwithdelims": ""}
_DELIMITERS = frozenset("()[]{}|‖⟨⟩⌊⌋⌈⌉/\\↑↓↕⇑⇓⌜⌝⌞⌟⟦⟧")
_DELIMITER_SPELLINGS = {".": "", "<": "⟨", ">": "⟩", "∣": "|", "∥": "‖"}
_ENCLOSING = {"abs": "||", "norm": "‖‖", "bra": "⟨|", "ket": "|⟩", "braket": "⟨⟩", "set": "{}"}
_ARROWS = {"xrightarrow": "⟶", "xleftarrow": "⟵", "xleftrightarrow": "⟷", "xRightarrow": "⟹"}
_PLAIN_WORD = re.compile(r"(?:\\(?:rm|mathrm|text)\b|[{}\s]|\\[,;! ])")


def structure(reader: Reader, command: str, font: Font, column: int) -> list[Node] | None:
    source = reader.source
    if command in tables.ACCENTS:
        return [Accent(tables.ACCENTS[command], reader.argument(font))]
    if command in tables.SIZES or command == "middle":
        return _sized(reader, command)
    if command in _ENCLOSING:
        left, right = _ENCLOSING[command][0], _ENCLOSING[command][1]
        return [Fence(left, reader.argument(font), right)]
    if command in _ARROWS:
        below = reader.option(font)
        return _stack((symbol(_ARROWS[command]),), below, reader.argument(font) or None)
    match command:
        case "frac":
            return [Fraction(reader.argument(font), reader.argument(font))]
        case "dfrac" | "cfrac":
            return [Fraction(reader.argument(font), reader.argument(font), style="display")]
        case "tfrac" | "nicefrac" | "sfrac":
            return [Fraction(reader.argument(font), reader.argument(font), style="text")]
        case "binom" | "dbinom" | "tbinom":
            return _bracketed(
                "(", Fraction(reader.argument(font), reader.argument(font), False), ")"
            )
        case "genfrac":
            return _general_fraction(reader, font)
        case "sqrt":
            index = reader.option(font)
            return [Radical(reader.argument(font), index or None)]
        case "root":
            index = reader.finisher.row(_up_to(reader, r"\of", font))
            return [Radical(reader.argument(font), index)]
        case "left":
            return [_fence(reader, font, column)]
        case "operatorname" | "mathop":
            return _operator(reader, font)
        case "overset" | "stackrel" | "underset":
            script, base = reader.argument(font), reader.argument(font)
            return (
                _stack(base, script, None) if command == "underset" else _stack(base, None, script)
            )
        case "buildrel":
            script = reader.finisher.row(_up_to(reader, r"\over", font))
            return _stack(reader.argument(font), None, script)
        case "not":
            return _negated(reader, font)
        case "pmod" | "pod":
            modulus = reader.argument(font)
            lead = (Token(Kind.TEXT, "mod "),) if command == "pmod" else ()
            return [Space(18), Fence("(", (*lead, *modulus), ")")]
        case "fbox" | "framebox":
            return [Accent("boxed", reader.finisher.row(prose.box_contents(reader, font)))]
        case "makebox" | "raisebox" | "textcolor" | "colorbox":
            if command != "makebox":
                source.verbatim()
            source.skip_option()
            source.skip_option()
            is_text = command != "textcolor"
            return prose.box_contents(reader, font) if is_text else reader.raw_argument(font)
        case "raise" | "lower" | "vskip":
            source.length()
            return []
        case "rule":
            source.skip_option()
            width, height = source.length(), source.length()
            return None if width and height else [Space(width)] * bool(width)  # only struts
        case "setlength":
            source.verbatim()
            source.verbatim()
            return []
        case "renewcommand" if source.verbatim().strip() == r"\arraystretch":
            source.verbatim()
            return []
        case "d" | "dd" | "differential":
            return [letter("d", Font.UPRIGHT)]
        case "ref" | "eqref" | "cite":
            return [Token(Kind.TEXT, f"[{source.verbatim().strip()}]")]
        case "substack" | "matrix" | "pmatrix" | "cases" | "eqalign":
            return environments.braced(reader, command, font)
    return None


def infix_fraction(reader: Reader, before: list[Node], font: Font, closer: str) -> list[Node]:
    """`a \\over b` and its kin take all of their group."""
    column, command = reader.source.column, reader.source.take()[1:]
    left, right = INFIX_FRACTIONS[command][:1], INFIX_FRACTIONS[command][1:]
    if command.endswith("withdelims"):
        left, right = _delimiter(reader), _delimiter(reader)
    bar = reader.source.length() > 0 if command == "above" else command.startswith("over")
    reader.descend(column)
    below = reader.finisher.row(reader.sequence(font, closer))
    reader.ascend()
    nodes = _bracketed(left, Fraction(reader.finisher.row(before), below, bar), right)
    return [reader.source.placed(node, column) for node in nodes]


def _bracketed(left: str, node: Node, right: str) -> list[Node]:
    return [Fence(left, (node,), right) if left or right else node]


def _general_fraction(reader: Reader, font: Font) -> list[Node]:
    left, right, thickness, _ = [reader.source.verbatim().strip() for _ in range(4)]
    left, right = [tables.SIGN_COMMANDS.get(side[1:], side.strip(".")) for side in (left, right)]
    bar = not thickness or bool(re.search("[1-9]", thickness))
    return _bracketed(left, Fraction(reader.argument(font), reader.argument(font), bar), right)


def _up_to(reader: Reader, closer: str, font: Font) -> list[Node]:
    nodes = reader.sequence(font, closer)
    if not reader.source.accept(closer):
        raise ScarabError(f"{closer} is missing here.", column=reader.source.column)
    return nodes


def _delimiter(reader: Reader) -> str:
    column = reader.source.column
    piece = "".join(reader.source.verbatim().split())
    sign = tables.SIGN_COMMANDS.get(piece[1:], piece) if piece.startswith("\\") else piece
    sign = _DELIMITER_SPELLINGS.get(sign, sign)
    if sign and sign not in _DELIMITERS:
        raise ScarabError(f"A bracket is expected here, and {piece} is not one.", column=column)
    return sign


def _fence(reader: Reader, font: Font, column: int) -> Fence:
    left = _delimiter(reader)
    body = reader.block(font)
    if not reader.source.accept(r"\right"):
        raise ScarabError(r"This \left is never closed: a \right is missing.", column=column)
    right = _delimiter(reader)
    return reader.finisher.fence(left, body, right)


def _sized(reader: Reader, command: str) -> list[Node]:
    """Brackets grow by themselves once they are paired, so the size is not kept."""
    if not (sign := _delimiter(reader)):
        return []
    if sign == "|" and command.endswith(("middle", "m")):
        return [symbol("∣")]
    token = symbol(sign)
    if sign == "|" and reader.source.peek() in ("_", "^"):
        reader.finisher.mark_as_evaluation_bar(token)
    return [token]


def _operator(reader: Reader, font: Font) -> list[Node]:
    source = reader.source
    has_limits = source.accept("*") or source.text.endswith("mathop", 0, source.position)
    start = source.position
    text = _PLAIN_WORD.sub("", source.verbatim()).replace(r"\_", "_")
    if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", text):
        if has_limits and source.peek() in ("_", r"\limits") and len(text) > 1:
            return [BigOperator(text)]
        return [operator_word(text)]
    source.position = start
    return reader.raw_argument(font)


def _stack(base: Row, below: Row | None, above: Row | None) -> list[Node]:
    match base:
        case (Accent("stack") as inner, Scripts(lower, upper)) if not (
            (lower and below) or (upper and above)
        ):
            return [inner, Scripts(lower or below, upper or above)]
    if not below and not above:
        return list(base)
    return [Accent("stack", base), Scripts(below or None, above or None)]


def _negated(reader: Reader, font: Font) -> list[Node]:
    while reader.source.accept(r"\!", r"\,"):  # nudges of the stroke
        pass
    if reader.source.peek() in ("", "}"):
        return [symbol("/")]
    base = reader.argument(font)
    match base:
        case (Token(Kind.SYMBOL, text),) if text in tables.NEGATED:
            return [symbol(tables.NEGATED[text])]
    return [Accent("not", base)]
