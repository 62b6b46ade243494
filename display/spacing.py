"""The space between neighbours in a row, and where an operand is missing."""

from functools import lru_cache
from typing import NamedTuple

from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Elision,
    Fence,
    Font,
    Kind,
    Node,
    Token,
)
from scarab.engine.notation.printed import as_printed
from scarab.engine.notation.symbols import NAMED_GLYPHS, SIGNS, Atom

MU = 1 / 18  # TeX's unit of mathematical space, in ems

# TeX's classes in the order of `Atom`, and one more for keywords.
ORDINARY, OPERATOR, BINARY, RELATION, OPEN, CLOSE, PUNCTUATION, INNER, KEYWORD = range(9)
_CLASSES = {atom: number for number, atom in enumerate(Atom)}

# In mu, by the classes on the left and on the right (The TeXbook, chapter 18). A negative entry is
# left out in scripts. Unlike in TeX, an operator may be an operand, as in `mass + 1`.
_GAPS = (
    # ord op bin rel open close punct inner keyword
    (0, 3, -4, -5, 0, 0, 0, -3, 7),
    (3, 3, -4, -5, 0, 0, 0, -3, 7),
    (-4, -4, -4, -5, -4, 0, 0, -4, 7),
    (-5, -5, -5, 0, -5, 0, 0, -5, 7),
    (0, 0, 0, 0, 0, 0, 0, 0, 0),
    (0, 3, -4, -5, 0, 0, 0, -3, 7),
    (-3, -3, -3, -3, -3, -3, -3, -3, 7),
    (-3, 3, -4, -5, -3, 0, -3, -3, 7),
    (7, 7, 7, 7, 7, 0, 0, 7, 7),
)


class Role(NamedTuple):
    """A node's class as seen from each side, and the sides on which it needs an operand."""

    left: int
    right: int
    needs_before: bool = False
    needs_after: bool = False


OPERAND = Role(ORDINARY, ORDINARY)
PREFIX_SIGN = Role(ORDINARY, OPEN, needs_after=True)
TALL_BRACKETS = Role(ORDINARY, INNER)  # they stand off from `exp`, and from what follows
_BRACKETED = Role(OPEN, CLOSE)
_BIG_OPERATOR = Role(OPERATOR, OPERATOR, needs_after=True)
_SIGNS_THAT_MAY_LEAD = frozenset("+-±∓")
_COMPUTED = frozenset("*×")
_INFIX_WORDS = frozenset({"and", "or", "in", "for", "where"})
_WORDS_THAT_MAY_END = frozenset({"otherwise", "reset"})


def gap(left: int, right: int, in_script: bool) -> float:
    """The space between two classes, in ems of the row's own size."""
    mu = _GAPS[left][right]
    return 0.0 if mu < 0 and in_script else abs(mu) * MU


def role_of(node: Node, operand_before: bool) -> Role:
    if isinstance(node, Token):
        shown = as_printed(node) if node.font is Font.PRINTED else node
        return _token_role(shown.kind, shown.text, operand_before)
    if isinstance(node, Fence):
        # `log |x|` keeps the space that `log(x)` loses.
        return OPERAND if node.left in ("|", "‖", "") else _BRACKETED
    if isinstance(node, Accent) and node.mark in ("stack", "not") and len(node.base) == 1:
        return role_of(node.base[0], operand_before)
    if isinstance(node, BigOperator):
        return _BIG_OPERATOR
    return Role(INNER, INNER) if isinstance(node, Elision) else OPERAND


@lru_cache(maxsize=4096)
def _token_role(kind: Kind, text: str, operand_before: bool) -> Role:
    if kind is Kind.NAME and len(text) > 1 and text not in NAMED_GLYPHS:
        return Role(OPERATOR, OPERATOR)
    if kind is Kind.WORD:
        return Role(KEYWORD, KEYWORD, text in _INFIX_WORDS, text not in _WORDS_THAT_MAY_END)
    if kind is not Kind.SYMBOL:
        return OPERAND
    if text in _SIGNS_THAT_MAY_LEAD and not operand_before:
        return PREFIX_SIGN
    if text in ("/", "^"):
        return Role(CLOSE, OPEN, needs_before=True, needs_after=True)
    if text == "′":
        return OPERAND
    if text in ("'", "!", "!!"):
        return Role(CLOSE, CLOSE, needs_before=True)
    atom = _CLASSES[SIGNS[text].atom] if text in SIGNS else ORDINARY
    if atom == BINARY and not operand_before and text not in _COMPUTED:
        return OPERAND  # as the † of A†
    infix = atom in (BINARY, RELATION, PUNCTUATION) or text == ".."
    return Role(atom, atom, needs_before=infix, needs_after=infix)
