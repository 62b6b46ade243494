"""Quotients of polynomials in which a hidden zero, such as sin² x + cos² x − 1, is noticed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from flint import fmpq_poly

from scarab.engine.algebra.like_terms import joined, product_of
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.rational import fraction_term
from scarab.engine.backends.generators import generator, is_algebraic, is_field_element
from scarab.engine.backends.polynomials import Polynomial, Quotient, Ring, primitive
from scarab.engine.scope import Scope
from scarab.engine.solving.values import settle, vanishes
from scarab.engine.terms import (
    ONE,
    PACK_ABOVE,
    ZERO,
    Apply,
    I,
    Name,
    Term,
    as_integer,
    call,
    divide,
    free_names,
    heads,
    is_packed,
    negate,
    split_sign,
)

_PARTNERS = {"sin": ("cos", -1), "sinh": ("cosh", 1)}


class Field:
    """`is_exact` stays true until numbers, and not algebra, have shown something to be zero."""

    def __init__(self, terms: Iterable[Term], scope: Scope | None = None) -> None:
        self.ring = Ring(terms)
        self.scope = scope or Scope()
        self.is_exact = True
        self.one = self.ring.context.constant(1)
        self.variables = dict(zip(self.ring.generators, self.ring.context.gens(), strict=False))
        self._squares: list[tuple[Polynomial, Polynomial, int]] = []  # c² = 1 + sign s²
        for part, value in self.variables.items():
            self._relate(part, value)

    def _relate(self, part: Term, value: Polynomial) -> None:
        base, unit = part.args
        if unit is not ONE:
            return
        if base.head == "root_of" and (minimal := dense_polynomial(*base.args[:2])) is not None:
            monic = minimal / minimal.leading_coefficient()
            leading = value ** monic.degree()
            self.ring.relations.append((leading, leading - evaluated(monic, value)))
        elif base.head in _PARTNERS:
            name, sign = _PARTNERS[base.head]
            if (partner := self.variables.get(generator(call(name, *base.args)))) is not None:
                self._squares.append((partner, value, sign))

    def circles(self) -> list[Polynomial]:
        """cos² + sin² − 1 for each angle of which both occur, and its hyperbolic like."""
        return [cosine**2 - sign * sine**2 - 1 for cosine, sine, sign in self._squares]

    def quotient(self, term: Term) -> Quotient:
        return self.ring.quotient(term)

    def used(self, polynomial: Polynomial) -> list[Term]:
        """The generators that occur in it."""
        degrees = zip(self.ring.generators, polynomial.degrees(), strict=False)
        return [part for part, degree in degrees if degree > 0]

    def is_plain(self, polynomial: Polynomial) -> bool:
        """Whether it is a polynomial in names alone, and so hides nothing."""
        return all(isinstance(g.args[0], Name) and g.args[1] is ONE for g in self.used(polynomial))

    def is_number(self, polynomial: Polynomial) -> bool:
        return not any(map(free_names, self.used(polynomial)))

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """The shortest form that the known relations give."""
        polynomial = self.ring.reduced(polynomial)
        for cosine, sine, sign in self._squares:
            forms = [
                polynomial,
                _replaced(polynomial, cosine**2, 1 + sign * sine**2),
                _replaced(polynomial, sine**2, sign * (cosine**2 - 1)),
            ]
            polynomial = min(forms, key=lambda form: (len(form), form.total_degree()))
        return polynomial

    def is_zero(self, polynomial: Polynomial) -> bool:
        if polynomial.is_constant() or self.is_plain(polynomial):
            return bool(polynomial.is_zero())
        polynomial = self.reduced(polynomial)
        if polynomial.is_constant():
            return bool(polynomial.is_zero())
        found = vanishes(self.ring.term(polynomial), self.scope)
        self.is_exact &= not found
        return found

    def coefficients(self, polynomial: Polynomial, part: Term) -> list[Polynomial]:
        """By rising powers of one generator."""
        index = self.ring.generators.index(part)
        found: list[dict[tuple[int, ...], Any]] = [
            {} for _ in range(max(polynomial.degrees()[index], 0) + 1)
        ]
        for powers, value in polynomial.terms():
            found[powers[index]][(*powers[:index], 0, *powers[index + 1 :])] = value
        return [self.ring.context.from_dict(table) for table in found]

    def factors(self, polynomial: Polynomial) -> list[Polynomial]:
        """The distinct irreducible ones, the simplest first."""
        found = [primitive(factor)[1] for factor, _ in polynomial.factor()[1]]
        return sorted(found, key=lambda factor: (factor.total_degree(), len(factor)))

    def term(self, top: Polynomial, bottom: Polynomial | None = None) -> Term:
        top, bottom = self.ring.lowest_terms(top, self.one if bottom is None else bottom)
        top, bottom = self.ring.lowest_terms(self.reduced(top), self.reduced(bottom))
        if self.ring.relations and not bottom.is_constant():
            top, bottom = self._rationalised(top, bottom)
        if bottom.is_one():
            whole = self.ring.term(top)
            return whole if self.is_plain(top) or len(top) > PACK_ABOVE else settle(whole)
        written = _unsigned(fraction_term(self.ring, Quotient(top, bottom)))
        return written if self.is_plain(top) and self.is_plain(bottom) else settle(written)

    def _rationalised(self, top: Polynomial, bottom: Polynomial) -> Quotient:
        """With no algebraic number as a factor of the denominator, where that can be had."""
        for factor, count in bottom.factor()[1]:
            if all(is_algebraic(g) or g.args[0].head == "root_of" for g in self.used(factor)):
                cofactor, norm = self._norm(factor)
                if norm.is_constant() and not norm.is_zero():
                    top = self.ring.reduced(top * cofactor**count)
                    bottom = bottom / factor**count * norm**count
        return self.ring.lowest_terms(top, bottom)

    def _norm(self, value: Polynomial) -> tuple[Polynomial, Polynomial]:
        """A cofactor, and its product with the value, which has fewer roots in it."""
        cofactor = self.one
        for monomial, equals in self.ring.relations * 2:
            (part, *others) = self.used(monomial)
            if others or part not in self.used(value):
                continue
            root = self.variables[part]
            if monomial.total_degree() == 2:
                low, high = [*self.coefficients(value, part), 0][:2]
                step = low + high * ([*self.coefficients(equals, part), 0][1] - root)
            elif self.used(value) == [part] == self.used(monomial - equals):
                minimal = self.dense(monomial - equals, part)
                step = evaluated(self.dense(value, part).xgcd(minimal)[1], root)
            else:
                continue
            cofactor, value = self.ring.reduced(cofactor * step), self.ring.reduced(value * step)
        return cofactor, value

    def dense(self, polynomial: Polynomial, part: Term) -> Any:
        """As an `fmpq_poly`. No other generator may occur in it."""
        index = self.ring.generators.index(part)
        table = {int(powers[index]): value for powers, value in polynomial.terms()}
        return fmpq_poly([table.get(n, 0) for n in range(max(table, default=0) + 1)])


def _unsigned(quotient: Term) -> Term:
    """`(b - a)/c` for `-(a - b)/c`."""
    negative, magnitude = split_sign(quotient)
    sides = list(magnitude.args) if negative and magnitude.head == heads.DIVIDE else []
    for place, side in enumerate(sides):
        if side.head == heads.ADD and not is_packed(side):
            parts = sorted(map(negate, side.args), key=lambda part: split_sign(part)[0])
            if not split_sign(parts[0])[0]:
                sides[place] = joined(parts)
                return divide(*sides)
    return quotient


def _replaced(polynomial: Polynomial, monomial: Polynomial, value: Polynomial) -> Polynomial:
    while not (parts := divmod(polynomial, monomial))[0].is_zero():
        polynomial = parts[1] + parts[0] * value
    return polynomial


def evaluated(dense: Any, value: Polynomial) -> Polynomial:
    result = value * 0
    for coefficient in reversed(dense.coeffs()):
        result = result * value + coefficient
    return result


def dense_polynomial(term: Term, variable: Term) -> Any:
    """An `fmpq_poly`, or None if the term is no polynomial with rational coefficients."""
    field = Field([term, variable])
    top, bottom = field.quotient(term)
    if field.ring.generators != [generator(variable)] or not bottom.is_one():
        return None
    return field.dense(top, generator(variable))


def coefficients_in(term: Term, name: Name) -> list[Term] | None:
    """By rising powers, or None if the term is no polynomial in the name."""
    field = Field([term, name])
    top, bottom = field.quotient(term)
    varying = [g for g in field.used(top) if g is not generator(name)] + field.used(bottom)
    if any(name in free_names(part) for part in varying):
        return None
    return [field.term(part, bottom) for part in field.coefficients(top, generator(name))]


def normal(term: Term, scope: Scope | None = None) -> Term:
    """One quotient in lowest terms, and plain 0 for a hidden zero. Poles may cancel."""
    term = settle(term)
    field = Field([term], scope)
    top, bottom = field.quotient(term)
    return ZERO if field.is_zero(top) else field.term(top, bottom)


@lru_cache(maxsize=4096)
def tidy(term: Term) -> Term:
    """The shortest of a few equal forms. Poles may cancel."""
    term = settle(term)
    if not isinstance(term, Apply) or not is_field_element(term):
        return term
    best: Term = term
    for _ in range(2):  # once √2 √3 has become √6, it may have a like term
        field = Field([best])
        value = field.quotient(best)
        best = field.term(*value)
        if not field.ring.relations:
            break
    forms = [_plus_first(best)]
    is_complex_number = not free_names(best) and generator(I) in field.variables
    if is_complex_number and best.head == heads.ADD:
        return best if length(best) <= 2 * length(term) else term
    if len(value.top) <= PACK_ABOVE and split_sign(best)[1].head != heads.DIVIDE:
        factored = _unsigned(settle(fraction_term(field.ring, value)))
        forms += [factored] * (split_sign(factored)[1].head != heads.ADD)
    best = min(forms, key=length)
    if term.head == heads.NEGATE and term.args[0].head == heads.ADD:
        return best
    # A fraction stays as it was built unless that is clearly longer: (−b − √d)/(2a).
    return term if length(term) + (-2 if term.head == heads.DIVIDE else 1) <= length(best) else best


def _plus_first(term: Term) -> Term:
    """`1 - y` for `-y + 1`. But -3 + √2 stays, to match its conjugate."""
    if term.head != heads.ADD or is_packed(term) or len(term.args) != 2:
        return term
    if not free_names(term) and as_integer(term.args[0]) is not None:
        return term
    is_backwards = [split_sign(part)[0] for part in term.args] == [True, False]
    return joined(term.args[::-1]) if is_backwards else term


def by_powers_of(term: Term, names: Sequence[Name]) -> Term:
    """Tidy, but with the multiples of these names apart and last, as in `pi/6 + 2 pi n`."""
    for name in names:
        if name in free_names(term):
            parts = coefficients_in(settle(term), name)
            if parts is not None and len(parts) <= 2:
                steps = [product_of(tidy(part), name) for part in parts[1:]]
                return joined([by_powers_of(parts[0], names), *steps])
    return tidy(term)
