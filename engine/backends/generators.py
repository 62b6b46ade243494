"""A term as a polynomial or a quotient in generators: its names and its other opaque parts.

A generator is a power `base^unit`, so that related parts share one: x^(3/2) is the cube of
x^(1/2), and e^(2x) the square of e^x. Only whole powers are taken, which holds on every branch.
"""

from fractions import Fraction

from scarab.engine.algebra.constant_terms import is_scalar
from scarab.engine.algebra.decimals import decimal_value
from scarab.engine.algebra.gaussian import DIVISION_BY_ZERO
from scarab.engine.algebra.like_terms import from_powers, split_powers
from scarab.engine.algebra.ordering import chosen_place
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Packed,
    Term,
    as_integer,
    as_rational,
    call,
    fold,
    free_names,
    heads,
    number,
    subterms,
    with_operands,
)

GENERATOR = "@"  # GENERATOR(base, unit)
_LARGEST_MULTIPLE = 100  # e^(1000x) is a generator of its own
_MAIN_VARIABLES = "xyztsuvwr"


def is_polynomial_operation(term: Term) -> bool:
    """Whether the node is +, −, ×, / or a whole power, and not packed."""
    if term.head == heads.POWER:
        return as_integer(term.args[1]) is not None
    return term.head in heads.ARITHMETIC and not is_packed_polynomial(term)


def is_packed_polynomial(term: Term) -> bool:
    if not (isinstance(term, Packed) and term.head == heads.ADD):
        return False
    return hasattr(term.native, "total_degree") or "O(" not in term.text


def opaque_parts(term: Term) -> list[Term]:
    """The leaves of the term's arithmetic: numbers, names, calls, roots and packed sums."""
    parts = subterms(term, stop=lambda part: not is_polynomial_operation(part))
    return [part for part in parts if not is_polynomial_operation(part)]


def is_field_element(term: Term) -> bool:
    """Whether it is safe to treat as a quotient of polynomials, as ∞ − ∞ and O(x) are not."""
    return all(map(is_scalar, opaque_parts(term)))


def generator(base: Term, unit: Term = ONE) -> Term:
    return call(GENERATOR, base, unit)


def polynomial_form(term: Term, *, fractions: bool) -> Term:
    """The term over generators. Without `fractions`, a reciprocal is a generator too."""

    def combine(part: Term, operands: list[Term]) -> Term:
        if not operands:
            return _opaque_form(part, fractions)
        if part.head == heads.POWER:
            exponent = as_integer(part.args[1]) or 0
            if exponent >= 0 or fractions:
                return call(heads.POWER, operands[0], number(exponent))
            return call(heads.POWER, _reciprocal_form(part.args[0]), Integer(-exponent))
        if part.head == heads.DIVIDE and not fractions:
            return call(heads.MULTIPLY, operands[0], _reciprocal_form(part.args[1]))
        return (
            Apply(part.head, operands)
            if isinstance(part, Packed)
            else with_operands(part, operands)
        )

    return fold(term, combine, stop=lambda part: not is_polynomial_operation(part))


def _opaque_form(term: Term, fractions: bool) -> Term:
    if isinstance(term, Integer | Packed) and term.head != heads.LIST:
        return term
    if isinstance(term, Decimal) and (value := decimal_value(term)) is not None:
        return number(value)
    if not is_scalar(term):
        raise ScarabError("Only numbers, names and functions can stand in a polynomial.", term)
    base, exponent = _as_power(term)
    return _power_form(base, exponent, fractions)


def _as_power(term: Term) -> tuple[Term, Term]:
    if term.head == heads.POWER:
        base, exponent = term.args
        is_zero = base is ZERO or (isinstance(base, Decimal) and decimal_value(base) == 0)
        return (term, ONE) if is_zero else (base, exponent)  # 0^(-y) is not 1/0^y
    if term.head == "exp":
        return E, term.args[0]
    if term.head == "sqrt":
        return term.args[0], number(Fraction(1, 2))
    if term.head == "root" and (degree := as_rational(term.args[1])):
        return term.args[0], number(1 / degree)
    return term, ONE


def _power_form(base: Term, exponent: Term, fractions: bool) -> Term:
    if exponent is ONE:
        return generator(base)
    coefficient, powers = split_powers(exponent)
    if not powers and coefficient.denominator == 1 and coefficient >= 0:
        return polynomial_form(call(heads.POWER, base, number(coefficient)), fractions=fractions)
    count = coefficient.numerator
    if not count or (powers and abs(count) > _LARGEST_MULTIPLE):
        return generator(base, exponent)
    if count < 0 and not fractions:
        count = -count
    unit = from_powers(coefficient / count, powers)
    return call(heads.POWER, generator(base, unit), number(count))


def _reciprocal_form(term: Term) -> Term:
    coefficient, powers = split_powers(term)
    if not coefficient:
        raise ScarabError(DIVISION_BY_ZERO, term)
    factors = [number(1 / coefficient)]
    for part, count in powers.items():
        value = decimal_value(part) if isinstance(part, Decimal) else None
        if value is not None and count.denominator == 1:
            factors.append(call(heads.POWER, number(value), number(-count)))
        elif part is I and count == 1:
            factors.append(call(heads.NEGATE, generator(I)))
        else:
            base, exponent = _as_power(part) if count.denominator == 1 else (part, ONE)
            scaled = call(heads.MULTIPLY, number(-count), exponent)
            factors.append(_power_form(base, scaled, fractions=False))
    return call(heads.MULTIPLY, ONE, *factors)


def generators_in(form: Term) -> list[Term]:
    found: list[Term] = []
    for part in subterms(form, stop=is_leaf_of_form):
        if isinstance(part, Packed):
            found += map(generator, part.names)
        elif part.head == GENERATOR:
            found.append(part)
    return found


def is_leaf_of_form(part: Term) -> bool:
    return part.head == GENERATOR or isinstance(part, Packed)


def is_algebraic(part: Term) -> bool:
    """Whether the generator is i or a root of a constant."""
    base, unit = part.args
    return base is I or (not free_names(base) and as_rational(unit) not in (None, 1, -1))


def generator_order(part: Term) -> tuple[int, int, str, int]:
    """x, y and z lead, so that `a x^2 + b x + c` comes out so. Ties keep the order written."""
    base = part.args[0]
    if isinstance(base, Name) and as_rational(part.args[1]) is not None:
        if place := chosen_place(base):
            return place, 0, "", 0
        stem = base.name.rstrip("0123456789")
        index = int(base.name[len(stem) :][:18] or -1)
        letter = stem.rstrip("_")
        if len(letter) == 1 and letter in _MAIN_VARIABLES:
            return 0, _MAIN_VARIABLES.index(letter), stem, index
        return 1, 0, stem, index
    return 2 if free_names(part) else 4 if is_algebraic(part) else 3, int(base is I), "", 0
