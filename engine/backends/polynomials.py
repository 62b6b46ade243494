"""Terms as FLINT's polynomials over the rationals, and as quotients of them.

    ring = Ring([p, q])
    ring.term(ring.polynomial(p).gcd(ring.polynomial(q)))

Generators are taken to be independent but for i² = −1, (b^(1/n))^n = b and b·b⁻¹ = 1. So an
identity found here holds wherever its sides are defined, but a nonzero polynomial may still
stand for zero, as sin² x + cos² x − 1 does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from scarab.engine.algebra.decimals import longest_decimal, rounded
from scarab.engine.algebra.gaussian import DIVISION_BY_ZERO
from scarab.engine.algebra.like_terms import Powers, from_powers, joined, sum_of
from scarab.engine.backends import sizes
from scarab.engine.backends.generators import (
    GENERATOR,
    generator,
    generator_order,
    generators_in,
    is_algebraic,
    is_field_element,
    is_leaf_of_form,
    opaque_parts,
    polynomial_form,
)
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    ONE,
    PACK_ABOVE,
    I,
    Integer,
    Name,
    Packed,
    Term,
    as_integer,
    as_rational,
    call,
    divide,
    fold,
    heads,
    multiply,
    negate,
    number,
    split_sign,
)

Polynomial = Any  # an fmpq_mpoly


class Quotient(NamedTuple):
    """In lowest terms, with a leading coefficient of 1 in `bottom`."""

    top: Polynomial
    bottom: Polynomial


def to_fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_fmpq(value: Fraction) -> Any:
    return fmpq(value.numerator, value.denominator)


def primitive(polynomial: Polynomial) -> tuple[Fraction, Polynomial]:
    """A rational, times a polynomial of coprime whole coefficients, the first one positive."""
    if polynomial.is_zero():
        return Fraction(0), polynomial + 1
    content = fmpq(0)
    for coefficient in polynomial.coeffs():
        content = content.gcd(coefficient)
    content *= -1 if polynomial.leading_coefficient() < 0 else 1
    return to_fraction(content), polynomial / content


class Ring:
    """The polynomials in the generators of some terms.

    With `fractions`, terms are read by `quotient`; without, a reciprocal is one more generator.
    Decimals are read exactly, and then coefficients are written as decimals of `digits` digits.
    """

    def __init__(self, terms: Iterable[Term], *, fractions: bool = True, digits: int = 0) -> None:
        self.fractions = fractions
        self._forms = {term: polynomial_form(term, fractions=fractions) for term in terms}
        longest = max(map(_longest_coefficient, self._forms), default=0)
        self.digits = max(digits, longest) if longest and digits else 0
        found = [part for form in self._forms.values() for part in generators_in(form)]
        radicands = self._radicands(found)
        self.generators = sorted(dict.fromkeys(found), key=generator_order)
        labels = [_label(part) or f"_{n}" for n, part in enumerate(self.generators)]
        self.context = fmpq_mpoly_ctx.get(tuple(labels) or ("_",), "lex")
        self._values = dict(zip(self.generators, self.context.gens(), strict=False))
        self._one = self.context.constant(1)
        self.relations: list[tuple[Polynomial, Polynomial]] = []  # a monomial, and what it equals
        self._relate(radicands)

    def _radicands(self, found: list[Term]) -> dict[Term, Term]:
        """The form of what stands under each root. Its generators join those `found`."""
        radicands: dict[Term, Term] = {}
        for part in found:
            base, unit = part.args[0], as_rational(part.args[1])
            if unit and unit.denominator > 1 and part not in radicands and is_field_element(base):
                whole = call(heads.POWER, base, number(unit.numerator))
                radicands[part] = polynomial_form(whole, fractions=self.fractions)
                found += generators_in(radicands[part])
        return radicands

    def _relate(self, radicands: dict[Term, Term]) -> None:
        for part, value in self._values.items():
            base, unit = part.args
            if part is generator(I):
                self.relations.append((value**2, -self._one))
            elif unit.head == heads.NEGATE and generator(base, negate(unit)) in self._values:
                self.relations.append(
                    (value * self._values[generator(base, negate(unit))], self._one)
                )
        for part, form in radicands.items():
            radicand, degree = self._evaluate(form), (as_rational(part.args[1]) or 1).denominator
            if radicand.bottom.is_one():
                self.relations.append((self._values[part] ** degree, radicand.top))

    def index(self, name: Name) -> int:
        """The place of a name among the generators. To be sure of one, give it as a term."""
        return self.generators.index(generator(name))

    def quotient(self, term: Term) -> Quotient:
        """The value of one of the terms that the ring was made for."""
        return self._evaluate(self._forms[term])

    def polynomial(self, term: Term) -> Polynomial:
        top, bottom = self.quotient(term)
        if not bottom.is_one():
            raise ScarabError("This is not a polynomial.", term)
        return top

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """With the relations applied until none is left to apply."""
        changed = True
        while changed:
            changed = False
            for monomial, value in self.relations:
                multiple, rest = divmod(polynomial, monomial)
                if multiple.is_zero():
                    continue
                if value.is_constant():  # then one division does all the rounds
                    polynomial, changed = polynomial % (monomial - value), True
                else:
                    polynomial, changed = rest + multiple * value, True
        return polynomial

    def lowest_terms(self, top: Polynomial, bottom: Polynomial) -> Quotient:
        if bottom.is_zero():
            raise ScarabError(DIVISION_BY_ZERO)
        if not bottom.is_constant():
            sizes.require_degree(top, bottom)
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        leading = bottom.leading_coefficient()
        return Quotient(top, bottom) if leading == 1 else Quotient(top / leading, bottom / leading)

    def _times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        sizes.require_product(left, right)
        return self.reduced(left * right)

    def add(self, left: Quotient, right: Quotient) -> Quotient:
        if left.bottom == right.bottom:
            return self.lowest_terms(left.top + right.top, left.bottom)
        top = self._times(left.top, right.bottom) + self._times(right.top, left.bottom)
        return self.lowest_terms(top, self._times(left.bottom, right.bottom))

    def multiply(self, left: Quotient, right: Quotient) -> Quotient:
        top = self._times(left.top, right.top)
        return self.lowest_terms(top, self._times(left.bottom, right.bottom))

    def power(self, base: Quotient, exponent: int) -> Quotient:
        top, bottom = base if exponent >= 0 else reversed(base)
        return self.lowest_terms(*[self._raised(part, abs(exponent)) for part in (top, bottom)])

    def _raised(self, base: Polynomial, exponent: int) -> Polynomial:
        unused = set(base.unused_gens())
        pairs = zip(self.generators, self.context.names(), strict=False)
        is_number = all(is_algebraic(part) for part, label in pairs if label not in unused)
        sizes.require_power(base, exponent, reduces=is_number)
        if not (self.relations and is_number):
            return self.reduced(base**exponent)
        result = self._one
        for bit in bin(exponent)[2:]:
            result = self._times(result, result * base if bit == "1" else result)
        return result

    def _evaluate(self, form: Term) -> Quotient:
        def combine(part: Term, operands: list[Quotient]) -> Quotient:
            if isinstance(part, Integer):
                return Quotient(self.context.constant(part.value), self._one)
            if isinstance(part, Packed):
                return Quotient(self._unpacked(part), self._one)
            if part.head == GENERATOR:
                return Quotient(self._values[part], self._one)
            if part.head == heads.NEGATE:
                return Quotient(-operands[0].top, operands[0].bottom)
            if part.head == heads.POWER:
                return self.power(operands[0], as_integer(part.args[1]) or 0)
            if part.head == heads.DIVIDE:
                return self.multiply(operands[0], Quotient(*reversed(operands[1])))
            if part.head == heads.ADD:
                return _in_pairs(self.add, operands)
            return _in_pairs(self.multiply, operands)

        return fold(form, combine, stop=is_leaf_of_form)

    def _unpacked(self, term: Packed) -> Polynomial:
        if isinstance(term.native, fmpq_mpoly):
            is_ours = term.native.context() is self.context
            return term.native if is_ours else term.native.project_to_context(self.context)
        places = {name.name: self.index(name) for name in term.names}
        coefficients: dict[tuple[int, ...], Any] = {}
        for piece in term.pieces:
            exponents, coefficient = [0] * self.context.nvars(), fmpq(-1 if piece[0] == "-" else 1)
            for factor in piece.lstrip("-").split("*"):
                top, *divisors = factor.split("/")
                if top[0].isdigit():
                    coefficient *= fmpz(top)
                else:
                    name, _, exponent = top.partition("^")
                    exponents[places[name]] += int(exponent or 1)
                for divisor in divisors:
                    coefficient /= fmpz(divisor)
            coefficients[tuple(exponents)] = coefficients.get(tuple(exponents), 0) + coefficient
        return self.context.from_dict(coefficients)

    def term(self, polynomial: Polynomial) -> Term:
        """In descending powers. A long one in plain names is packed."""
        if len(polynomial) > PACK_ABOVE and not self.digits:
            degrees = zip(self.generators, polynomial.degrees(), strict=True)
            used = [part for part, degree in degrees if degree > 0]
            if all(map(_label, used)):
                names = [Name(_label(part)) for part in used]
                return Packed(heads.ADD, len(polynomial), polynomial.str, names, polynomial)
        entries = list(polynomial.terms())
        if all(part.args[1] is ONE and part.args[0] is not I for part in self.generators):
            return joined(self._monomial(*entry) for entry in entries)
        entries.sort(key=lambda entry: self._place(entry[0]))
        monomials = [self._monomial(*entry) for entry in entries]
        return joined(monomials) if self.digits else sum_of(monomials)

    def _place(self, exponents: Sequence[int]) -> list[Fraction]:
        """As in `x + sqrt(x) + 2 + 1/x`, but `1 + sqrt(2)` and `3 + 4i`."""
        degrees: dict[Term, Fraction] = {}
        for part, exponent in zip(self.generators, exponents, strict=False):
            base, unit = part.args
            step = as_rational(unit) or Fraction(-1 if split_sign(unit)[0] else 1)
            direction = 1 if is_algebraic(part) else -1
            degrees[base] = degrees.get(base, 0) + direction * step * int(exponent)
        return list(degrees.values())

    def _monomial(self, exponents: Sequence[int], coefficient: Any) -> Term:
        powers: Powers = {}
        for part, exponent in zip(self.generators, exponents, strict=False):
            if exponent:
                base, unit = part.args
                if (step := as_rational(unit)) is None:
                    negative, magnitude = split_sign(unit)
                    base, step = call(heads.POWER, base, magnitude), Fraction(-1 if negative else 1)
                powers[base] = powers.get(base, 0) + step * int(exponent)
        return self.product(to_fraction(coefficient), powers)

    def product(self, coefficient: Fraction, powers: Powers) -> Term:
        """A coefficient times powers. It is a decimal if the terms held one."""
        if not self.digits or (abs(coefficient) == 1 and powers):
            return from_powers(coefficient, powers)
        factors = from_powers(Fraction(1), powers)
        top, bottom = factors.args if factors.head == heads.DIVIDE else (factors, ONE)
        return divide(multiply(rounded(coefficient, self.digits)[0], top), bottom)


def _longest_coefficient(term: Term) -> int:
    return max((longest_decimal(part) for part in opaque_parts(term) if not part.head), default=0)


def _label(part: Term) -> str:
    """A generator's own name, if FLINT can print it."""
    base, unit = part.args
    is_plain = isinstance(base, Name) and unit is ONE
    return repr(base) if is_plain and repr(base).isascii() and repr(base)[0].isalpha() else ""


def _in_pairs(
    combine: Callable[[Quotient, Quotient], Quotient], values: list[Quotient]
) -> Quotient:
    """Neighbours first, so that most of the work is on small operands."""
    while len(values) > 1:
        pairs = zip(values[::2], values[1::2], strict=False)
        values = [combine(*pair) for pair in pairs] + values[len(values) // 2 * 2 :]
    return values[0]
