"""Expanding, cancelling and factoring, through FLINT. Function calls are opaque here."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from scarab.engine.algebra.like_terms import Powers, from_powers, reciprocal, split_powers
from scarab.engine.backends import sizes
from scarab.engine.backends.generators import is_field_element, is_polynomial_operation
from scarab.engine.backends.polynomials import (
    Polynomial,
    Quotient,
    Ring,
    primitive,
    to_fmpq,
    to_fraction,
)
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    Apply,
    Integer,
    Name,
    Term,
    as_integer,
    call,
    divide,
    heads,
    negate,
    number,
    power,
    rewrite,
)

_MOST_FACTORS = 40  # a denominator of a higher degree is left multiplied out


def expanded(term: Term, digits: int = 0) -> Term:
    """A sum of monomials. Each denominator is expanded by itself."""

    def multiplied_out(part: Term) -> Term:
        if not isinstance(part, Apply):
            return part
        ring = Ring([part], fractions=False, digits=digits)
        return ring.term(ring.polynomial(part))

    def with_plain_denominator(part: Term) -> Term:
        if part.head == heads.DIVIDE:
            return call(heads.DIVIDE, part.args[0], multiplied_out(part.args[1]))
        if part.head == heads.POWER and (exponent := as_integer(part.args[1]) or 0) < 0:
            return reciprocal(multiplied_out(power(part.args[0], Integer(-exponent))))
        return part

    return multiplied_out(
        rewrite(term, with_plain_denominator, stop=lambda part: not is_polynomial_operation(part))
    )


def cancelled(term: Term, digits: int = 0) -> Term:
    """One expanded polynomial over another, with no common factor."""
    ring = Ring([term], digits=digits)
    top, bottom = _through_roots(ring, ring.quotient(term))
    if bottom.is_one():
        return ring.term(top)
    coefficient, top, bottom = _split_content(ring, top, bottom)
    if ring.digits:
        return divide(ring.term(top * to_fmpq(coefficient)), ring.term(bottom))
    above = ring.term(top * abs(coefficient.numerator))
    quotient = divide(above, ring.term(bottom * coefficient.denominator))
    return negate(quotient) if coefficient < 0 else quotient


def over_common_denominator(term: Term, digits: int = 0) -> Term:
    """One fraction in lowest terms, whose denominator is kept in factors."""
    ring = Ring([term], digits=digits)
    return fraction_term(ring, _through_roots(ring, ring.quotient(term)))


def quotient_term(ring: Ring, value: Quotient) -> Term:
    """A polynomial multiplied out, or else one fraction."""
    return ring.term(value.top) if value.bottom.is_one() else fraction_term(ring, value)


def fraction_term(ring: Ring, value: Quotient) -> Term:
    if value.bottom.total_degree() <= _MOST_FACTORS:
        content, below = irreducible_factors(ring, value.bottom)
    else:
        content, whole = _content(ring, value.bottom)
        below = [(whole, 1)]
    coefficient, top = _content(ring, value.top)
    return product_term(ring, coefficient / content, [(top, 1), *[(p, -n) for p, n in below]])


def factored(term: Term, digits: int = 0) -> Term:
    """A product of powers of irreducibles. What is already a product is not multiplied out."""
    coefficient, powers = split_powers(term)
    whole = {base: count.numerator for base, count in powers.items() if count.denominator == 1}
    ring = Ring(whole, digits=digits)
    factors = []
    for base, count in whole.items():
        for part, sign in zip(ring.quotient(base), (1, -1), strict=True):
            content, irreducibles = irreducible_factors(ring, part)
            coefficient *= split_powers(call(heads.POWER, number(content), number(sign * count)))[0]
            factors += [(factor, sign * count * n) for factor, n in irreducibles]
    roots = {base: count for base, count in powers.items() if base not in whole}
    return product_term(ring, coefficient, factors, roots)


def rational_derivative(term: Term, variable: Name, order: int, digits: int = 0) -> Term:
    """The derivative of a term whose generators, but for the variable, do not depend on it."""
    ring = Ring([term, variable], digits=digits)
    top, bottom = ring.quotient(term)
    index = ring.index(variable)
    for _ in range(order):
        if top.is_zero():
            break
        slope = top.derivative(index) * bottom - top * bottom.derivative(index)
        top, bottom = ring.lowest_terms(ring.reduced(slope), ring.reduced(bottom * bottom))
    return quotient_term(ring, Quotient(top, bottom))


def new_irreducible_factors(terms: Sequence[Term], known: Sequence[Term]) -> list[Term]:
    """The irreducible factors of the terms' numerators that divide none of those `known`."""
    usable = list(filter(is_field_element, terms))
    known = list(filter(is_field_element, known))
    ring = Ring([*usable, *known])
    shown = [ring.quotient(term).top for term in known]
    found = [term for term in terms if not is_field_element(term)]
    needed = [ring.quotient(term).top for term in usable]
    if any(top.is_zero() for top in needed):
        raise ScarabError("This is undefined everywhere: a divisor is always zero.")
    sizes.require_degree(*needed, *shown)
    # Hundreds of denominators in one variable are settled sooner together than one by one.
    if len(ring.generators) == 1 and needed and _without(prod(needed), shown).is_constant():
        return found
    for top in needed:
        found += [
            ring.term(factor) for factor, _ in irreducible_factors(ring, _without(top, shown))[1]
        ]
    return found


def _without(polynomial: Polynomial, others: Sequence[Polynomial]) -> Polynomial:
    """What is left when every factor that it shares with one of the others is removed."""
    for other in others:
        while not other.is_zero() and not (common := polynomial.gcd(other)).is_constant():
            polynomial = polynomial / common
    return polynomial


def _content(ring: Ring, polynomial: Polynomial) -> tuple[Fraction, Polynomial]:
    """Whole coefficients; or, with decimals, a leading coefficient of 1."""
    if not ring.digits or polynomial.is_zero():
        return primitive(polynomial)
    leading = polynomial.leading_coefficient()
    return to_fraction(leading), polynomial / leading


def _split_content(
    ring: Ring, top: Polynomial, bottom: Polynomial
) -> tuple[Fraction, Polynomial, Polynomial]:
    above, top = _content(ring, top)
    below, bottom = _content(ring, bottom)
    return above / below, top, bottom


def irreducible_factors(
    ring: Ring, value: Polynomial
) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
    sizes.require_degree(value)
    constant, factors = value.factor()
    if prod((factor**count for factor, count in factors), start=constant) != value:
        raise ScarabError("The factors failed their check, so they are withheld.")
    coefficient, found = to_fraction(constant), []
    for factor, count in factors:
        content, factor = _content(ring, factor)
        coefficient *= content ** int(count)
        found.append((factor, int(count)))
    return coefficient, sorted(found, key=lambda entry: _factor_order(entry[0]))


def _factor_order(factor: Polynomial) -> tuple[object, ...]:
    """By degree, then as in `(x - 1)(x + 1)(y - 1)`."""
    if len(factor) > 100:
        return factor.total_degree(), len(factor), [], factor.coeffs()
    monomials = [[-exponent for exponent in monomial] for monomial in factor.monoms()]
    return factor.total_degree(), len(factor), monomials, factor.coeffs()


def product_term(
    ring: Ring,
    coefficient: Fraction,
    factors: Sequence[tuple[Polynomial, int]],
    others: Powers | None = None,
) -> Term:
    parts = [call(heads.POWER, ring.term(p), number(n)) for p, n in factors if not p.is_one()]
    scale, powers = split_powers(
        call(heads.MULTIPLY, from_powers(Fraction(1), others or {}), *parts)
    )
    return ring.product(coefficient * scale, powers)


def _through_roots(ring: Ring, value: Quotient) -> Quotient:
    """Divide where only a square root hides that it goes, as in (x² + 1)/(x + i)."""
    top, bottom = value
    for monomial, _ in ring.relations:
        degrees = list(monomial.degrees())
        if monomial.total_degree() == 2 and 2 in degrees and bottom.degrees()[degrees.index(2)]:
            images = [-g if d else g for g, d in zip(ring.context.gens(), degrees, strict=True)]
            conjugate = bottom.compose(*images)
            top, bottom = ring.reduced(top * conjugate), ring.reduced(bottom * conjugate)
    if bottom is value.bottom or bottom.is_zero() or value.top.is_constant():
        return value
    result = ring.lowest_terms(top, bottom)
    divides = result.bottom.is_one() and ring.reduced(result.top * value.bottom) == value.top
    return result if divides else value
