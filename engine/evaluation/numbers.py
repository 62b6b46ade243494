"""Arithmetic on the numbers in a node whose operands are evaluated. All else stays as written."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, prod
from typing import TYPE_CHECKING

from scarab.engine.algebra.constant_terms import is_constant, is_scalar
from scarab.engine.algebra.decimals import DECIMAL_ZERO, longest_decimal
from scarab.engine.algebra.gaussian import (
    DIVISION_BY_ZERO,
    IMAGINARY_UNIT,
    NOUGHT,
    UNIT,
    Gaussian,
    as_gaussian,
    field_operation,
    is_field_operation,
)
from scarab.engine.algebra.like_terms import joined, scaled, split_powers, summands
from scarab.engine.algebra.number_functions import NUMBER_FUNCTIONS, number_function
from scarab.engine.algebra.radicals import exact_power, radical, split_root, square_radicand
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.inexact import has_decimal, is_decimal_zero, rounded_value
from scarab.engine.outcome import EXACT, Outcome
from scarab.engine.terms import (
    INFINITY,
    ONE,
    PI,
    ZERO,
    Apply,
    I,
    Integer,
    Term,
    as_rational,
    contains,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    operands_of,
    split_sign,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_HALF = Fraction(1, 2)
_SURD_SIZE = 12  # the nodes in `-3 sqrt(2/5) i/4`
_NESTING = 4  # levels searched for numbers, which folding the operands has brought near the top


def fold_numbers(term: Apply, context: Context) -> Term | None:
    """The node with its numbers worked out, or None if that changes nothing."""
    if is_packed(term):
        return None
    try:
        result = _folded(term, context)
    except ScarabError as error:
        error.about = error.about or term
        raise
    return None if result is term else result


def _folded(term: Apply, context: Context) -> Term | None:
    if not all(is_scalar(part) or part is INFINITY or part.head == "O" for part in term.args):
        return None
    if term.head == heads.DIVIDE and _is_zero(term.args[1]):
        raise ScarabError(DIVISION_BY_ZERO)
    if is_field_operation(term):
        if (values := _exact_operands(term)) is not None:
            return field_operation(term.head, values).term
        if term.head == heads.NEGATE:
            return _negative(term.args[0])
        return _sum(term, context) if term.head == heads.ADD else _product(term, context)
    if term.head == heads.POWER:
        return _power(term, term.args[0], term.args[1], context)
    if term.head == "sqrt" and len(term.args) == 1:
        return _power(term, term.args[0], number(_HALF), context)
    if term.head == "root" and len(term.args) == 2 and (n := as_rational(term.args[1])) is not None:
        return _power(term, term.args[0], Gaussian(n).reciprocal().term, context)
    if term.head in NUMBER_FUNCTIONS and (values := _exact_operands(term)) is not None:
        if term.head == "abs" and len(values) == 1 and values[0].imag:
            return _square_root(values[0].norm)
        value = number_function(term.head, values)
        return None if value is None else value.term
    return None


def _exact_operands(term: Term) -> list[Gaussian] | None:
    values = []
    for operand in term.args:
        if (value := as_gaussian(operand)) is None:
            return None
        values.append(value)
    return values


def _is_zero(term: Term) -> bool:
    return term is ZERO or is_decimal_zero(term)


def _negative(operand: Term) -> Term:
    if operand.head == heads.ADD and has_decimal(operand) and is_constant(operand):
        return joined(map(negate, operand.args))
    return operand if _is_zero(operand) else negate(operand)


def _square_root(value: Fraction) -> Term:
    outside, inside = split_root(value, 2)
    return scaled(outside, [radical(number(inside), _HALF)])


def _times(coefficient: Gaussian, above: list[Term], below: list[Term]) -> Term:
    """Numbers lead a product, except that i follows other constants: `2 sqrt(3) i x`."""
    if not coefficient.imag:
        return scaled(coefficient.real, above, below)
    if coefficient.real:
        return divide(multiply(coefficient.term, *above), multiply(*below))
    place = next((n for n, factor in enumerate(above) if not is_constant(factor)), len(above))
    return scaled(coefficient.imag, [*above[:place], I, *above[place:]], below)


def _dropping(term: Term, result: Term, context: Context) -> Term | None:
    """A result in which a part of the term no longer shows, so its poles become conditions."""
    if contains(term, lambda part: not is_scalar(part) and part.head not in heads.RELATIONS):
        return None
    if conditions := lost_conditions(term, result, context.scope):
        context.record(Outcome(result, conditions, EXACT))
    return result


def _power(term: Term, base: Term, exponent: Term, context: Context) -> Term | None:
    value, ratio = as_gaussian(base), as_rational(exponent)
    if ratio is None:
        return _dropping(term, ONE, context) if base is ONE else None
    if ratio == 1:
        return base
    if value is None and ratio.denominator == 1 and (parts := _surd(base)):
        value, ratio = parts[0] ** ratio.numerator, ratio / 2
        whole, rest = divmod(ratio, 1)
        return _times(value * Gaussian(parts[1]) ** whole, [radical(number(parts[1]), rest)], [])
    if value is None:
        return _dropping(term, ONE, context) if ratio == 0 else None
    exact = exact_power(value, ratio)
    return None if exact is None else _times(exact[0], [exact[1]], [])


@dataclass
class _Factors:
    """A product taken apart. `above` and `below` hold what is not an exact number."""

    negative: bool = False
    multipliers: list[Gaussian] = field(default_factory=list)
    divisors: list[Gaussian] = field(default_factory=list)
    above: list[Term] = field(default_factory=list)
    below: list[Term] = field(default_factory=list)

    def take(self, term: Term, is_below: bool = False, depth: int = 0) -> None:
        can_open = depth < _NESTING
        if term.head == heads.NEGATE and can_open:
            self.negative = not self.negative
            self.take(term.args[0], is_below, depth + 1)
        elif term.head == heads.MULTIPLY and can_open:
            for factor in term.args:
                self.take(factor, is_below, depth + 1)
        elif (value := as_gaussian(term)) is not None:
            (self.divisors if is_below else self.multipliers).append(value)
        elif term.head == heads.DIVIDE and can_open and self._opens(term, is_below, depth):
            if term.args[0] is not ONE:
                self.take(term.args[0], is_below, depth + 1)
            self.take(term.args[1], not is_below, depth + 1)
        else:
            (self.below if is_below else self.above).append(term)

    @staticmethod
    def _opens(quotient: Term, is_below: bool, depth: int) -> bool:
        """An inner fraction stays whole unless it holds a number, and 1/(a/b) keeps its b."""
        top, bottom = quotient.args
        if is_below:
            return isinstance(bottom, Integer)
        leading = [operands_of(heads.MULTIPLY, part)[0] for part in (top, bottom)]
        return depth == 0 or any(isinstance(p, Integer) and p is not ONE for p in leading)

    @property
    def coefficient(self) -> Gaussian:
        value = prod(self.multipliers, start=UNIT) / prod(self.divisors, start=UNIT)
        return -value if self.negative else value

    @property
    def numbers_combine(self) -> bool:
        """Whether there is arithmetic to do. There is none in `2πi/3`, or in `x/(1 + i)`."""
        tops = [value for value in self.multipliers if value.real or value.imag != 1]
        units = len(self.multipliers) - len(tops)
        numbers = tops + self.divisors
        if len(tops) > 1 or len(self.divisors) > 1 or units > 1 or UNIT in numbers:
            return True
        if any(value.imag for value in numbers):
            return len(numbers) + units > 1
        wholes = [value.integer for value in numbers]
        if None in wholes:
            return bool(self.divisors)
        return len(wholes) == 2 and gcd(wholes[0] or 0, wholes[1] or 0) != 1

    def gather_surds(self) -> bool:
        """Multiply the square roots of rationals together, if there are several."""
        tops, bottoms = (list(filter(None, map(square_radicand, s))) for s in self._sides())
        if len(tops) + len(bottoms) < 2:
            return False
        outside, inside = split_root(Fraction(prod(tops)) / prod(bottoms), 2)
        self.multipliers.append(Gaussian(outside))
        for side, whole in zip(self._sides(), inside.as_integer_ratio(), strict=True):
            others = [factor for factor in side if not square_radicand(factor)]
            side[:] = [radical(Integer(whole), _HALF), *others]
        return True

    def _sides(self) -> tuple[list[Term], list[Term]]:
        return self.above, self.below


def _surd(term: Term) -> tuple[Gaussian, Fraction] | None:
    """The numbers c and r, if the term is c sqrt(r)."""
    if term.size > _SURD_SIZE or not _has_square_root(term):
        return None
    factors = _Factors()
    factors.take(term)
    if len(factors.above) != 1 or factors.below:
        return None
    radicand = square_radicand(factors.above[0])
    return None if radicand is None else (factors.coefficient, radicand)


def _has_square_root(term: Term) -> bool:
    return term.head == "sqrt" or any(map(_has_square_root, term.args))


def _product(term: Term, context: Context) -> Term | None:
    factors = _Factors()
    factors.take(term)
    if NOUGHT in factors.multipliers or any(map(is_decimal_zero, factors.above)):
        if INFINITY in factors.above:
            raise ScarabError("Zero times infinity is undefined.")
        return _dropping(term, ZERO if NOUGHT in factors.multipliers else DECIMAL_ZERO, context)
    if any(has_decimal(part) and is_constant(part) for part in factors.above + factors.below):
        return _approximate_product(factors, context)
    if factors.gather_surds() or factors.numbers_combine or _has_stray_number(term):
        return _times(factors.coefficient, factors.above, factors.below)
    return _sign_in_front(term)


def _has_stray_number(term: Term) -> bool:
    """As in `x*2`, which is what `x y where y = 2` leaves."""
    later = term.args[1:] if term.head == heads.MULTIPLY else ()
    return any(as_rational(factor) is not None for factor in later)


def _sign_in_front(term: Term) -> Term | None:
    """Move the sign of a negative number out: `(-2) x` is `-2x`."""
    if not any(part.head == heads.NEGATE and as_rational(part) for part in term.args):
        return None
    return multiply(*term.args) if term.head == heads.MULTIPLY else divide(*term.args)


def _approximate_product(factors: _Factors, context: Context) -> Term | None:
    tops, bottoms = (list(filter(is_constant, side)) for side in (factors.above, factors.below))
    above = [factor for factor in factors.above if factor not in tops]
    below = [factor for factor in factors.below if factor not in bottoms]
    coefficient = factors.coefficient.term
    if len(tops + bottoms) == 1 and not factors.divisors:
        has_unit = factors.multipliers == [IMAGINARY_UNIT] and tops and tops[0].head != heads.ADD
        if (has_unit or not factors.multipliers) and (tops or above or below):
            # A lone decimal meets no other number, and stays as it was typed.
            written = divide(multiply(*tops, coefficient, *above), multiply(*factors.below))
            return written if factors.negative else None
    value = rounded_value(divide(multiply(coefficient, *tops), multiply(*bottoms)), context)
    return None if value is None else divide(multiply(value, *above), multiply(*below))


def _sum(term: Term, context: Context) -> Term | None:
    parts = [term]
    for _ in range(_NESTING):
        parts = [part for operand in parts for part in summands(operand)]
    if any(has_decimal(part) and is_constant(part) for part in parts):
        return _approximate_sum(parts, context)
    if (gathered := _multiples_of_pi_gathered(parts)) is not None:
        return context.reduce_all(heads.ADD, gathered)
    totals: dict[Fraction, Gaussian] = {}  # by what stands under the square root
    places: list[Term | Fraction] = []
    kinds = []
    for part in parts:
        value = as_gaussian(part)
        if (surd := _surd(part) if value is None else (value, Fraction(1))) is None:
            places.append(part)
            continue
        value, radicand = surd
        if radicand not in totals:
            places.append(radicand)
        totals[radicand] = totals.get(radicand, NOUGHT) + value
        kinds.append((radicand, bool(value.imag)))
    if len(set(kinds)) == len(kinds) and ZERO not in parts:
        has_complex = any(p.head == heads.ADD and as_gaussian(p) is not None for p in term.args)
        return joined(parts) if has_complex else None
    return joined(
        place if isinstance(place, Term) else _multiple(totals[place], place) for place in places
    )


def _multiples_of_pi_gathered(parts: list[Term]) -> list[Term] | None:
    """As in π/2 + π/3, and in 2πi − πi; None if there are no two alike."""
    places: dict[bool, list[int]] = {}
    scales: dict[int, Fraction] = {}
    for place, part in enumerate(parts):
        if part.size <= _SURD_SIZE and not free_names(part) and contains(part, lambda p: p is PI):
            scales[place], powers = split_powers(part)
            if powers in ({PI: 1}, {PI: 1, I: 1}):
                places.setdefault(I in powers, []).append(place)
    if all(len(alike) == 1 for alike in places.values()):
        return None
    gathered = list(parts)
    for has_i, alike in places.items():
        total = sum((scales[place] for place in alike), Fraction(0))
        for place in alike:
            is_first = total and place == alike[0]
            gathered[place] = scaled(total, [PI, I] if has_i else [PI]) if is_first else ZERO
    return [part for part in gathered if part is not ZERO] or [ZERO]


def _multiple(coefficient: Gaussian, radicand: Fraction) -> Term:
    if radicand == 1 or not coefficient:
        return coefficient.term
    return _times(coefficient, [radical(number(radicand), _HALF)], [])


def _approximate_sum(parts: list[Term], context: Context) -> Term | None:
    places = [place for place, part in enumerate(parts) if is_constant(part)]
    constants = [parts[place] for place in places]
    if len(constants) == 1 and not is_decimal_zero(constants[0]):
        return None
    if len(constants) == 2 and all(map(longest_decimal, constants)):
        magnitudes = [split_sign(part)[1] for part in constants]
        if [I in magnitude.args for magnitude in magnitudes] == [False, True]:
            return None  # a complex decimal, as it is written
    if (value := rounded_value(joined(constants), context)) is None:
        return None
    gathered = set(constants)
    others = [part for part in parts if part not in gathered]
    if others and value is DECIMAL_ZERO:
        return joined(others)
    return joined([*others[: places[0]], value, *others[places[0] :]])
