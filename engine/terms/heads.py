"""The heads of operators and statements.

A function's head is its name (`sin`, `f`, `integrate`). The heads here are not valid names, so no
user's function can collide with one.
"""

from typing import Final

ADD: Final = "+"  # two or more operands; a - b is ADD(a, NEGATE(b))
NEGATE: Final = "-"
MULTIPLY: Final = "*"  # two or more operands, in the order written
DIVIDE: Final = "/"
POWER: Final = "^"
CROSS: Final = "×"  # the cross product of vectors, and the plain product of anything else
DOT: Final = "·"  # the dot product of vectors, and the plain product of anything else
PLUS_MINUS: Final = "±"  # one operand; a ± b is ADD(a, PLUS_MINUS(b))

EQUAL: Final = "="
UNEQUAL: Final = "≠"
LESS: Final = "<"
AT_MOST: Final = "≤"
GREATER: Final = ">"
AT_LEAST: Final = "≥"
MEMBER: Final = "∈"
AND: Final = "∧"  # a < b < c is AND(a < b, b < c)
OR: Final = "∨"
NOT: Final = "¬"

LIST: Final = "[]"  # a matrix is a list of lists of one length
SET: Final = "{}"
TUPLE: Final = "()"
RANGE: Final = ".."
INDEX: Final = "[.]"  # A[1, 2] is INDEX(A, 1, 2)
SUBSCRIPT: Final = "_"  # p_(n-1) is SUBSCRIPT(p, n - 1); x_1 and c_p are plain names
TABLE: Final = "[for]"  # [e for k in r if c] is TABLE(e, k, r, c), and c may be absent
JOINED: Final = "[for for]"  # a TABLE of tables, run together: [e for j in r for k in s]
SET_TABLE: Final = "{for}"  # the set of a table's entries
CALL: Final = "call"  # P_(n-1)(x) is CALL(SUBSCRIPT(P, n - 1), x); the head of P_2(x) is P_2
IF: Final = "?if"  # IF(value, condition): a branch of `cases`, or a guard; otherwise is TRUE
WHERE: Final = "?where"  # WHERE(e, relation, ...)
ARROW: Final = "→"
CONVERT: Final = "::"
REFERENCE: Final = "%"  # with no operand, or the number of a step

DEFINE: Final = ":="
ASSUME: Final = "!assume"
DEPENDS: Final = "!depends"  # DEPENDS(list of functions, list of variables)
RULE: Final = "!rule"  # RULE(name, ARROW(...)) or RULE(name, IF(ARROW(...), guard))
OPERATOR: Final = "!operator"  # OPERATOR(SHAPE(a, SIGN(⊗), b), property or option, ...)
SHAPE: Final = "?shape"
SIGN: Final = "?sign"
NONCOMMUTING: Final = "!noncommuting"
FORGET: Final = "!forget"
RESET: Final = "!reset"
SETTING: Final = "!set"  # SETTING(name, value)

INEQUALITIES: Final = frozenset({LESS, AT_MOST, GREATER, AT_LEAST})
RELATIONS: Final = INEQUALITIES | {EQUAL, UNEQUAL}
CONNECTIVES: Final = frozenset({AND, OR, NOT})
ARITHMETIC: Final = frozenset({ADD, NEGATE, MULTIPLY, DIVIDE, POWER})


def is_statement(head: str) -> bool:
    """Whether a term with this head declares something, in place of having a value."""
    return head == DEFINE or head.startswith("!")


def is_function(head: str) -> bool:
    return head[:1].isalpha()
