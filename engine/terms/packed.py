"""A long sum or list held as one node, and opened only where someone looks."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Self

from scarab.engine.terms import heads
from scarab.engine.terms.digits import from_digits
from scarab.engine.terms.term import Apply, Integer, Name, Term

PACK_ABOVE = 100  # operands; shorter sums and lists are cheap enough as ordinary terms


class Packed(Apply):
    """A sum or list of monomials. It behaves as an `Apply`, whose `args` open on first use.

    `text` is the operands in the input language, as FLINT prints them: `3/2*x^2*y - z + 1` for a
    sum, which may end in `O(x^9)`, and `1/2, -3, x` for a list. `names` are the variables in it.
    `native` is the backend's own value, which nested commands hand on; it stays in the worker,
    and with it `text` may be a function, called only if the text is needed.

    A packed term equals another with the same text, but not its opened form: see `opened`.
    """

    names: frozenset[Name]
    native: Any
    _count: int
    _text: str | Callable[[], str]

    def __new__(
        cls,
        head: str,
        count: int,
        text: str | Callable[[], str],
        names: Iterable[Name],
        native: Any = None,
    ) -> Self:
        term = object.__new__(cls)
        term.head, term._count, term._text = head, count, text
        term.names, term.native = frozenset(names), native
        term.size, term.depth = count * (2 + len(term.names)), 4  # estimates
        return term

    @property
    def text(self) -> str:
        if not isinstance(self._text, str):
            self._text = self._text()
        return self._text

    @cached_property
    def pieces(self) -> list[str]:
        """The text of each operand, with its sign."""
        if self.head == heads.LIST:
            return self.text.split(", ")
        return self.text.replace(" - ", " + -").split(" + ")

    @cached_property
    def args(self) -> tuple[Term, ...]:  # type: ignore[override]
        return tuple([_monomial(piece) for piece in self.pieces])

    @property
    def count(self) -> int:
        return self._count

    def operand(self, index: int) -> Term:
        return _monomial(self.pieces[index])

    def opened(self) -> Apply:
        return Apply(self.head, self.args)

    def __hash__(self) -> int:
        # The rows of a matrix are alike in all but their text. A sum's text may never be needed.
        return hash(self.text if self.head == heads.LIST else (self._count, self.names))

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Packed) and hash(self) == hash(other) and self.text == other.text
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Packed, (self.head, self._count, self.text, self.names)


def _monomial(text: str) -> Term:
    """Build the term that the parser would, for `-3/2*x^2*y`."""
    if text.startswith("-"):
        return Apply(heads.NEGATE, [_monomial(text[1:])])
    if text.startswith("O("):
        return Apply("O", [_monomial(text[2:-1])])
    factors: list[Term] = []
    for factor in text.split("*"):
        top, *divisors = factor.split("/")
        factors.append(_power(top))
        for divisor in divisors:
            factors = [Apply(heads.DIVIDE, [_product(factors), _power(divisor)])]
    return _product(factors)


def _product(factors: list[Term]) -> Term:
    return factors[0] if len(factors) == 1 else Apply(heads.MULTIPLY, factors)


def _power(text: str) -> Term:
    base, _, exponent = text.partition("^")
    leaf = Integer(from_digits(base)) if base[0].isdigit() else Name(base)
    return Apply(heads.POWER, [leaf, Integer(int(exponent))]) if exponent else leaf
