"""Order terms: `O(x^n)` about zero, and `O((x - a)^n, x, a)` about another point."""

from dataclasses import dataclass
from fractions import Fraction

from scarab.engine.algebra.like_terms import scaled
from scarab.engine.algebra.radicals import radical
from scarab.engine.terms import (
    INFINITY,
    ZERO,
    Name,
    Packed,
    Term,
    call,
    heads,
    negate,
    operands_of,
    sorted_names,
    split_sign,
    subterms,
    subtract,
)


@dataclass(frozen=True, slots=True)
class Centre:
    """Where a series is taken. Its powers are those of the `offset`, which tends to zero."""

    variable: Name
    point: Term = ZERO
    from_left: bool = False  # of a finite point

    @property
    def is_infinite(self) -> bool:
        return split_sign(self.point)[1] is INFINITY

    @property
    def direction(self) -> int:
        """−1 if the variable is less than the point, or far out on the negative axis."""
        return -1 if self.from_left or self.point is negate(INFINITY) else 1

    @property
    def base(self) -> Term:
        """x − a, or a − x from the left; at ±∞ it is ±x, whose reciprocal is the offset."""
        start = ZERO if self.is_infinite else self.point
        ends = (self.variable, start)
        return subtract(*ends[:: self.direction])

    def sides(self, exponent: Fraction) -> tuple[list[Term], list[Term]]:
        """A power of the offset, as factors above and below the bar."""
        if not exponent:
            return [], []
        factor = radical(self.base, abs(exponent))
        if self.base is negate(self.variable) and exponent.denominator == 1:
            factor = radical(self.variable, abs(exponent))
            factor = negate(factor) if exponent % 2 else factor
        return ([factor], []) if (exponent > 0) != self.is_infinite else ([], [factor])

    def bound(self, size: Term) -> Term:
        size = split_sign(size)[1]
        return call("O", size) if self.point is ZERO else call("O", size, self.variable, self.point)

    def order_term(self, order: int | Fraction) -> Term:
        return self.bound(scaled(Fraction(1), *self.sides(Fraction(order))))


def order_term(variable: Name, point: Term, order: int | Fraction) -> Term:
    return Centre(variable, point).order_term(order)


def order_terms_in(term: Term) -> list[Term]:
    """Those that the term is, or has as summands."""
    if isinstance(term, Packed):
        if term.head != heads.ADD or hasattr(term.native, "total_degree"):
            return []
        return [term.operand(term.count - 1)] if term.text.endswith(")") else []
    parts = term.args if term.head == heads.ADD else (term,)
    return [part for part in parts if part.head == "O"]


def bounds_in(term: Term) -> list[Term]:
    found = [bound for part in subterms(term, open_packed=False) for bound in order_terms_in(part)]
    return list(dict.fromkeys(found))


def is_series(term: Term) -> bool:
    return bool(order_terms_in(term))


def centre_of(bound: Term) -> Centre | None:
    """None for O(1), which names no variable, and for one that names several."""
    if len(bound.args) == 3:
        variable = bound.args[1]
        return Centre(variable, bound.args[2]) if isinstance(variable, Name) else None
    names = sorted_names(bound)
    return Centre(names[0]) if len(names) == 1 else None


def known_part(series: Term) -> Term:
    """The series without its order term."""
    if not is_series(series):
        return series
    return unflattened([part for part in operands_of(heads.ADD, series) if part.head != "O"])


def unflattened(parts: list[Term]) -> Term:
    """Their sum, in which the `(x - 1)` of a series about 1 keeps its brackets."""
    return call(heads.ADD, *parts) if len(parts) > 1 else parts[0] if parts else ZERO
