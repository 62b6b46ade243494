"""The intermediate form: terms over a few heads that every language can print.

Arithmetic is ADD, whose operands may be NEGATEd, and MULTIPLY, whose operands may be INVERSE. A
function of a complex value has a head that starts with `c.`. Loops are `sum`, `product`
and RECURRENCE. Operands 1 to 3 of each are its counter and the counter's ends.
"""

from fractions import Fraction
from typing import Final

from scarab.engine.terms import Apply, Integer, Term, call, heads
from scarab.engine.terms.term import Leaf

INVERSE: Final = "1/"
SQUARE: Final = "²"
WHOLE_POWER: Final = "^n"  # its second operand is an Integer above 1
SELECT: Final = "?:"  # condition, then, else; only the chosen one is evaluated
AS_WRITTEN: Final = "exact"  # rounding matters inside, so the optimiser stays out
COMPLEX: Final = "complex"  # from a real part and an imaginary part
LOOPS: Final = {"sum": heads.ADD, "product": heads.MULTIPLY}
# Its operand 0 is the state that it gives. After the ends: each state, its start, its next value.
RECURRENCE: Final = "?recurrence"
BLOCKS: Final = frozenset({*LOOPS, RECURRENCE})
_REAL_VALUED = frozenset({"c.re", "c.im", "c.abs"})
_PASS_THEIR_TYPE = frozenset(
    {heads.ADD, heads.MULTIPLY, heads.NEGATE, INVERSE, SQUARE, WHOLE_POWER, SELECT, AS_WRITTEN}
    | {heads.INDEX, *BLOCKS}
)


class Literal(Leaf):
    """A floating-point number from zero up, held exactly until it is printed."""

    __slots__ = ("value",)
    field = "value"
    value: Fraction | int


class Variable(Leaf):
    """An argument, or the counter or a state of a loop."""

    __slots__ = ("key",)
    field = "key"
    key: tuple[str, str]  # its name, and `real`, `complex`, `integer`, or before lowering `bound`


def literal(value: Fraction | int) -> Term:
    magnitude = Literal(abs(value.numerator if value.denominator == 1 else value))
    return call(heads.NEGATE, magnitude) if value < 0 else magnitude


def literal_value(node: Term) -> Fraction | int | None:
    negative = node.head == heads.NEGATE
    magnitude = node.args[0] if negative else node
    return (1 - 2 * negative) * magnitude.value if isinstance(magnitude, Literal) else None


NOUGHT, UNIT = literal(0), literal(1)


def whole_power(base: Term, exponent: int) -> Term:
    size = abs(exponent)
    raised = UNIT if not size else base if size == 1 else call(WHOLE_POWER, base, Integer(size))
    return call(INVERSE, raised) if exponent < 0 else raised


def states_of(recurrence: Term) -> list[tuple[Term, Term, Term]]:
    """Each state, with its start and its next value."""
    rest = recurrence.args[4:]
    return list(zip(rest[::3], rest[1::3], rest[2::3], strict=True))


def multiplications(exponent: int) -> int:
    """What a whole power costs by squaring."""
    return exponent.bit_length() + exponent.bit_count() - 2


class Types:
    """Which nodes have complex values."""

    def __init__(self) -> None:
        self._known: dict[Term, bool] = {}

    def is_complex(self, node: Term) -> bool:
        if not isinstance(node, Apply):
            return isinstance(node, Variable) and node.key[1] == "complex"
        if node not in self._known:
            if node.head in _PASS_THEIR_TYPE:
                self._known[node] = any([self.is_complex(part) for part in node.args])  # noqa: C419
            else:
                is_function = node.head.startswith("c.") and node.head not in _REAL_VALUED
                self._known[node] = is_function or node.head == COMPLEX
        return self._known[node]
