"""Notation as the LaTeX that a person would have written. It needs amsmath and amssymb."""

import re

from scarab.engine.limits import deep_recursion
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
)
from scarab.engine.notation.symbols import GREEK, SIGNS, Atom

_OPERATOR_WORDS = frozenset(
    [
        "sin",
        "cos",
        "tan",
        "cot",
        "sec",
        "csc",
        "sinh",
        "cosh",
        "tanh",
        "coth",
        "arcsin",
        "arccos",
        "arctan",
        "log",
        "ln",
        "exp",
        "det",
        "arg",
        "gcd",
        "min",
        "max",
        "lim",
    ]
)
_NAMES = {
    **{name: f"\\{name}" for name in (*GREEK, *_OPERATOR_WORDS, "hbar", "ell")},
    **{f"a{name}": f"\\arc{name}" for name in ("sin", "cos", "tan")},
    **{
        name: f"\\mathbb{{{letter}}}"
        for name, letter in zip(
            ("Naturals", "Integers", "Rationals", "Reals", "Complexes"), "NZQRC", strict=True
        )
    },
    "inf": r"\infty",
}
_FONTS = {
    Font.UPRIGHT: "mathrm",
    Font.ITALIC: "mathit",
    Font.BOLD: "mathbf",
    Font.BOLD_ITALIC: "boldsymbol",
    Font.SCRIPT: "mathcal",
    Font.FRAKTUR: "mathfrak",
    Font.BLACKBOARD: "mathbb",
    Font.SANS: "mathsf",
    Font.MONO: "mathtt",
}
_BRACKETS = {"{": r"\{", "}": r"\}", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil"}
_BRACKETS |= {"⌉": r"\rceil", "⟨": r"\langle", "⟩": r"\rangle", "‖": r"\|", "": "."}
_BIG = {"∑": r"\sum", "∏": r"\prod", "∫": r"\int"}
_MATRICES = {"()": "pmatrix", "[]": "bmatrix", "||": "vmatrix", "{": "cases"}
_ESCAPES = {c: f"\\{c}" for c in "_%#&${}"}
_ESCAPES |= {"\\": r"\backslash ", "^": r"\hat{}", "~": r"\sim "}
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")


def to_latex(row: Row) -> str:
    with deep_recursion():
        return _row(row)


def _row(row: Row) -> str:
    out: list[str] = []
    for index, node in enumerate(row):
        text = _node(node, row[index + 1] if index + 1 < len(row) else None)
        sign = (
            SIGNS.get(node.text) if isinstance(node, Token) and node.kind is Kind.SYMBOL else None
        )
        follows_operand = bool(out) and not out[-1].endswith(" ")
        if sign and sign.atom in (Atom.BINARY, Atom.RELATION) and follows_operand:
            text = f" {text} "
        elif sign and sign.atom is Atom.PUNCTUATION:
            text += " "
        elif out and text[:1].isalnum() and _ENDS_IN_COMMAND.search(out[-1][-20:]):
            text = " " + text
        out.append(text)
    return "".join(out).strip()


def _script(mark: str, row: Row | None) -> str:
    if row is None:
        return ""
    text = _row(row)
    return mark + (text if len(text) == 1 and text.isalnum() else f"{{{text}}}")


def _node(node: Node, following: Node | None) -> str:
    match node:
        case Token():
            return _token(node, following)
        case Space():
            return r"\,"
        case Fraction(numerator, denominator, bar):
            command = r"\frac" if bar else r"\genfrac{}{}{0pt}{}"
            return f"{command}{{{_row(numerator)}}}{{{_row(denominator)}}}"
        case Radical(radicand, index):
            return f"\\sqrt{'' if index is None else f'[{{{_row(index)}}}]'}{{{_row(radicand)}}}"
        case Scripts(subscript, superscript):
            return _script("_", subscript) + _script("^", superscript)
        case BigOperator(sign, lower, upper):
            return _BIG.get(sign, f"\\{sign}") + _script("_", lower) + _script("^", upper) + " "
        case Accent(mark, base):
            return f"\\{mark}{{{_row(base)}}}"
        case Fence():
            return _fence(node)
        case Grid():
            return _grid(node, "matrix")
        case Elision():
            return r"\cdots"


def _token(token: Token, following: Node | None) -> str:
    text = "".join([_ESCAPES.get(character, character) for character in token.text])
    if token.kind is Kind.SYMBOL:
        return SIGNS[token.text].latex if token.text in SIGNS else text
    if token.kind in (Kind.WORD, Kind.TEXT):
        return f"\\text{{ {text} }}"
    text = _NAMES.get(token.text, text)
    if token.font in _FONTS:
        return f"\\{_FONTS[token.font]}{{{text}}}"
    if token.kind is Kind.NAME and len(token.text) > 1 and token.text not in _NAMES:
        return f"\\{'operatorname' if isinstance(following, Fence) else 'mathrm'}{{{text}}}"
    return text


def _fence(fence: Fence) -> str:
    only = fence.body[0] if len(fence.body) == 1 else None
    if isinstance(only, Grid) and fence.left + fence.right in _MATRICES:
        return _grid(only, _MATRICES[fence.left + fence.right])
    if isinstance(only, Fraction) and not only.bar and fence.left == "(":
        return f"\\binom{{{_row(only.numerator)}}}{{{_row(only.denominator)}}}"
    left, right = (_BRACKETS.get(side, side) for side in (fence.left, fence.right))
    body = _row(fence.body)
    left += " " * left[-1].isalpha()
    is_tall = any(mark in body for mark in (r"\frac", r"\left", r"\int", r"\sum", r"\begin"))
    return (
        f"\\left{left}{body}\\right{right}"
        if is_tall or "." in (left, right)
        else left + body + right
    )


def _grid(grid: Grid, environment: str) -> str:
    lines = [" & ".join([_row(cell) for cell in line]) for line in grid.cells]
    body = r" \\ ".join(lines)
    return f"\\begin{{{environment}}} {body} \\end{{{environment}}}"
