"""The tree of meaning. Equal terms are one object, so `==` and `hash` cost nothing."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Self, cast
from weakref import WeakValueDictionary

_interned: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()


class Term:
    """A leaf or an `Apply`. Never assign to a term's attributes: it is shared."""

    __slots__ = ("__weakref__",)

    head: str = ""
    args: tuple[Term, ...] = ()
    size: int = 1  # nodes when written out as a tree; may be astronomic
    depth: int = 0

    def __repr__(self) -> str:
        if self.size > 200:
            return f"<{self.head} of {self.size} nodes>"
        return f"({' '.join([self.head, *map(repr, self.args)])})"


class Leaf(Term):
    __slots__ = ()
    field: ClassVar[str]

    def __new__(cls, content: Any) -> Self:
        leaf: Self | None = _interned.get((cls, content))
        if leaf is None:
            leaf = object.__new__(cls)
            setattr(leaf, cls.field, content)
            leaf = cast(Self, _interned.setdefault((cls, content), leaf))
        return leaf

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (getattr(self, self.field),)

    def __repr__(self) -> str:
        return str(getattr(self, self.field))


class Integer(Leaf):
    """A whole number from zero up. Signs and fractions are `Apply`s: see `number`."""

    __slots__ = __match_args__ = ("value",)
    field = "value"
    value: int


class Decimal(Leaf):
    """An approximate number without a sign, as written: `2.50`, `2e-3`."""

    __slots__ = __match_args__ = ("text",)
    field = "text"
    text: str


class Name(Leaf):
    """A variable: `x`, `alpha`, `x_1`, `y'`, or `?a` in a pattern."""

    __slots__ = __match_args__ = ("name",)
    field = "name"
    name: str


class Constant(Leaf):
    """`e`, `i`, `pi`, `inf`, `true`, `false`, or the hole `?`."""

    __slots__ = __match_args__ = ("name",)
    field = "name"
    name: str


class Apply(Term):
    """An operator from `heads`, or a function by name, with its operands exactly as given."""

    __slots__ = ("args", "depth", "head", "size")
    __match_args__ = ("head", "args")

    def __new__(cls, head: str, args: Iterable[Term] = ()) -> Self:
        args = tuple(args)
        term: Self | None = _interned.get((head, args))
        if term is None:
            term = object.__new__(cls)
            term.head, term.args = head, args
            size = depth = 0
            for operand in args:
                size += operand.size
                if operand.depth > depth:
                    depth = operand.depth
            # Capped, so that a recurrence does not turn sizes into big integers.
            term.size, term.depth = min(size + 1, 10**18), depth + 1
            term = cast(Self, _interned.setdefault((head, args), term))
        return term

    @property
    def count(self) -> int:
        """The number of operands. Unlike `len(args)`, it leaves a packed term unopened."""
        return len(self.args)

    def operand(self, index: int) -> Term:
        """One operand. Unlike `args[index]`, it opens no other operand of a packed term."""
        return self.args[index]

    def __reduce__(self) -> tuple[Any, ...]:
        from scarab.engine.terms.table import from_table, to_table

        return from_table, (to_table(self),)


E = Constant("e")
I = Constant("i")  # noqa: E741
PI = Constant("pi")
EULER_GAMMA = Constant("eulergamma")
CATALAN = Constant("catalan")
INFINITY = Constant("inf")
TRUE = Constant("true")
FALSE = Constant("false")
HOLE = Constant("?")
# On the page these have a label, since γ and G by themselves are ordinary names.
LABELLED = {EULER_GAMMA: "gamma_Euler", CATALAN: "G_Catalan"}
CONSTANTS = {
    **{constant.name: constant for constant in (E, I, PI, *LABELLED, INFINITY, TRUE, FALSE)},
    **{label: constant for constant, label in LABELLED.items()},
    "EulerGamma": EULER_GAMMA,
    "Catalan": CATALAN,
}
ZERO, ONE, TWO = Integer(0), Integer(1), Integer(2)
