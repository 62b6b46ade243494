"""The operator table that the parser and the formatter share."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from scarab.engine.terms import heads


class Level(IntEnum):
    """How tightly a form binds. The gaps leave room for users' operators."""

    STATEMENT = 0
    WHERE = 10
    GUARD = 20
    ARROW = 30
    OR = 40
    AND = 50
    NOT = 60
    RELATION = 70
    CONVERT = 80
    RANGE = 90
    SUM = 100
    SIGN = 110
    PRODUCT = 120
    POWER = 140
    POSTFIX = 150
    ATOM = 200


@dataclass(frozen=True, slots=True)
class Operator:
    """`sign` is the text of its token. `flat` makes `a + b + c` one node with three operands."""

    sign: str
    head: str
    level: int
    form: Literal["left", "right", "flat", "chain", "prefix", "postfix"]
    wraps: str = ""  # a head put round the right operand, as NEGATE is in `a - b`
    glyph: str = ""  # how it is drawn, if it stands for a function that text may call by name

    @property
    def is_infix(self) -> bool:
        return self.form not in ("prefix", "postfix")


OPERATORS = (
    Operator("if", heads.IF, Level.GUARD, "left"),
    Operator("→", heads.ARROW, Level.ARROW, "right"),
    Operator("or", heads.OR, Level.OR, "flat"),
    Operator("and", heads.AND, Level.AND, "flat"),
    Operator("not", heads.NOT, Level.NOT, "prefix"),
    *[Operator(sign, sign, Level.RELATION, "chain") for sign in sorted(heads.RELATIONS)],
    Operator("∈", heads.MEMBER, Level.RELATION, "left"),
    Operator("in", heads.MEMBER, Level.RELATION, "left"),
    Operator("::", heads.CONVERT, Level.CONVERT, "left"),
    Operator("..", heads.RANGE, Level.RANGE, "left"),
    Operator("+", heads.ADD, Level.SUM, "flat"),
    Operator("-", heads.ADD, Level.SUM, "flat", wraps=heads.NEGATE),
    Operator("±", heads.ADD, Level.SUM, "flat", wraps=heads.PLUS_MINUS),
    Operator("-", heads.NEGATE, Level.SIGN, "prefix"),
    Operator("±", heads.PLUS_MINUS, Level.SIGN, "prefix"),
    Operator("*", heads.MULTIPLY, Level.PRODUCT, "flat"),
    Operator("/", heads.DIVIDE, Level.PRODUCT, "left"),
    Operator("×", heads.CROSS, Level.PRODUCT, "left"),
    Operator("·", heads.DOT, Level.PRODUCT, "left"),
    Operator("⊗", "outer", Level.PRODUCT, "left", glyph="⊗"),
    Operator("⊙", "elementwise", Level.PRODUCT, "left", glyph="⊙"),
    Operator("∪", "union", Level.RANGE - 4, "left", glyph="∪"),
    Operator("∖", "difference", Level.RANGE - 4, "left", glyph="∖"),
    Operator("∩", "intersection", Level.RANGE - 2, "left", glyph="∩"),
    Operator("^", heads.POWER, Level.POWER, "right"),
    Operator("!", "factorial", Level.POSTFIX, "postfix"),
    Operator("!!", "factorial2", Level.POSTFIX, "postfix"),
)

# Signs of print, which are read and never written.
PRINTED_OPERATORS = (
    Operator("∗", heads.MULTIPLY, Level.PRODUCT, "flat"),
    Operator("∧", heads.AND, Level.AND, "flat"),
    Operator("∨", heads.OR, Level.OR, "flat"),
    Operator("÷", heads.DIVIDE, Level.PRODUCT, "left"),
    Operator("mod", "mod", Level.PRODUCT, "left"),
    Operator("⟶", heads.ARROW, Level.ARROW, "right"),
)

# After their operand, these are set as superscripts.
RAISED_SIGNS = frozenset("†‡∗⋆∘⊤⟂♯♭")
