"""Operators that stand for functions, as ⊗ does, and the statement that declares one."""

from scarab.engine.notation.formatter import functions
from scarab.engine.notation.formatter.pieces import (
    Piece,
    Writing,
    placed,
    raised,
    separated,
    sequence,
)
from scarab.engine.notation.nodes import Node, Space, Token, name, symbol, word
from scarab.engine.notation.operators import RAISED_SIGNS, Level, Operator
from scarab.engine.notation.symbols import SIGNS, Atom
from scarab.engine.terms import Term, heads

# What stands beside one of these, other than in a sum, puts it in brackets.
_LOOSE = Level.SIGN + 1


def sign_token(sign: str) -> Token:
    return word(sign) if sign[:1].isalpha() else symbol(sign)


def _between(sign: str, writing: Writing) -> list[Node]:
    """With room on each side, also for a sign such as @, to which TeX gives none."""
    if writing.linear or sign.isalnum():
        return [word(sign)]
    is_spaced = sign in SIGNS and SIGNS[sign].atom in (Atom.BINARY, Atom.RELATION)
    return [symbol(sign)] if is_spaced else [Space(), symbol(sign), Space()]


def named_operation(term: Term, operator: Operator, writing: Writing) -> Piece | None:
    """None where the plain call is wanted: text is ASCII."""
    text = operator.sign if writing.linear else operator.glyph
    if writing.linear and not text.isascii():
        return None
    sign, level = sign_token(text), operator.level
    tight = max(level + 1, Level.POWER) if level >= Level.PRODUCT else level + 1

    def operand(index: int, least: int) -> Piece:
        inner = term.args[index]
        return placed(functions.closed(inner, writing) or writing.done[inner], (index,), least)

    own = level if level >= Level.POSTFIX else min(level, _LOOSE)
    if operator.form == "prefix":
        own = Level.PRODUCT + 1 if level > Level.PRODUCT else own
        return sequence(sign, operand(0, tight), level=own)
    if operator.form == "postfix":
        if text in RAISED_SIGNS and level >= Level.POSTFIX:
            return raised(operand(0, Level.ATOM), Piece((sign,)))
        return sequence(operand(0, Level.ATOM), sign, level=own)
    nested = int(operator.form == "right")
    levels = [0 if n == nested and term.args[n].head == term.head else tight for n in (0, 1)]
    return sequence(
        operand(0, levels[0]),
        *_between(text, writing),
        operand(1, levels[1]),
        level=min(level, _LOOSE),
    )


def operator_statement(term: Term, writing: Writing) -> Piece:
    shape: list[Node] = []
    for part in term.args[0].args:
        if part.head != heads.SIGN:
            shape.append(name(repr(part)))
        else:
            text = repr(part.args[0])
            is_infix = len(term.args[0].args) == 3
            shape += _between(text, writing) if is_infix else [sign_token(text)]
    settings: list[Node | Piece] = [symbol(":"), separated(writing.parts(term, 1))]
    return sequence(
        word("operator"), *shape, *settings * bool(term.args[1:]), level=Level.STATEMENT
    )
