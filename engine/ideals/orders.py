"""Monomial orders, as rings in which FLINT's leading term is the one that the order wants."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import le, mul
from typing import Any, NamedTuple

from flint import fmpq_mpoly_ctx, fmpz_mod_mpoly_ctx, fmpz_mpoly_ctx, nmod_mpoly_ctx

Polynomial = Any  # one of FLINT's polynomials in several variables
Monomial = tuple[int, ...]
LEX, GRADED, REVERSE_GRADED = "lex", "deglex", "degrevlex"


class Block(NamedTuple):
    """Variables, by their places, with their order. Each block outranks those after it."""

    places: Sequence[int]
    order: str = REVERSE_GRADED


def divides(small: Monomial, large: Monomial) -> bool:
    return all(map(le, small, large))


def is_over_integers(context: Any) -> bool:
    return isinstance(context, fmpz_mpoly_ctx)


def characteristic(context: Any) -> int:
    return 0 if isinstance(context, fmpz_mpoly_ctx | fmpq_mpoly_ctx) else int(context.modulus())


def resized(context: Any, count: int, order: str = LEX) -> Any:
    """A ring with the same coefficients and this many variables."""
    options = {"modulus": context.modulus()} if characteristic(context) else {}
    return type(context).get(("v", count), ordering=order, **options)


def prime_ring(prime: int, count: int) -> Any:
    kind = nmod_mpoly_ctx if prime.bit_length() < 63 else fmpz_mod_mpoly_ctx
    return kind.get(("v", count), ordering=LEX, modulus=prime)


class OrderedRing:
    """A copy of the `outer` ring, ordered by blocks that hold each variable once.

    FLINT has no block orders. So a monomial's weights under the order go before its exponents, as
    further variables of a lex ring. No weight is negative, so divisibility stays as it was.
    """

    def __init__(self, outer: Any, blocks: Iterable[Block]) -> None:
        self.outer = outer
        self.blocks = [block for block in blocks if block.places]
        self.places = [place for block in self.blocks for place in block.places]
        self._back = [self.places.index(place) for place in range(outer.nvars())]
        self.is_over_integers = is_over_integers(outer)
        is_lex = all(block.order == LEX or len(block.places) == 1 for block in self.blocks)
        self.is_graded = len(self.blocks) == 1 and (len(self.places) == 1 or not is_lex)
        self._weights = [] if is_lex or self.is_graded else self._weight_rows()
        order = self.blocks[0].order if self.is_graded else LEX
        self.context = resized(outer, len(self._weights) + len(self.places), order)

    def _weight_rows(self) -> list[list[int]]:
        weighed: list[Sequence[int]] = []
        for places, order in self.blocks:
            if order == REVERSE_GRADED:
                weighed += [places[:end] for end in range(len(places), 0, -1)]
            else:
                weighed += [places] * (order == GRADED) + [[place] for place in places]
        return [[int(place in row) for place in self.places] for row in weighed]

    def _weighed(self, monomial: Monomial) -> Monomial:
        return (*[sum(map(mul, row, monomial)) for row in self._weights], *monomial)

    def _plain(self, powers: Monomial) -> Monomial:
        return tuple(map(int, powers[len(self._weights) :]))

    def inward(self, polynomial: Polynomial) -> Polynomial:
        terms = polynomial.terms()
        return self.context.from_dict(
            {self._weighed(tuple([powers[n] for n in self.places])): c for powers, c in terms}
        )

    def outward(self, polynomial: Polynomial) -> Polynomial:
        return self.outer.from_dict(dict(self.outer_terms(polynomial)))

    def outer_terms(self, polynomial: Polynomial) -> list[tuple[Monomial, Any]]:
        """From the leading one down, with exponents by the outer ring's places."""
        return [(self.outer_monomial(self._plain(powers)), c) for powers, c in polynomial.terms()]

    def outer_monomial(self, monomial: Monomial) -> Monomial:
        return tuple([monomial[n] for n in self._back])

    def lead(self, polynomial: Polynomial) -> Monomial:
        return self._plain(polynomial.monomial(0))

    def term(self, monomial: Monomial, coefficient: Any = 1) -> Polynomial:
        return self.context.from_dict({self._weighed(monomial): coefficient})

    def rank(self, monomial: Monomial) -> tuple[int, ...]:
        """A key that sorts monomials as the order does."""
        if not self.is_graded:
            return self._weighed(monomial)
        if self.blocks[0].order == REVERSE_GRADED:
            return (sum(monomial), *[-exponent for exponent in reversed(monomial)])
        return (sum(monomial), *monomial)
