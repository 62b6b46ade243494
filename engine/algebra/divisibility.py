"""Greatest common divisors, remainders and resultants of polynomials, through FLINT."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import gcd, lcm

from scarab.engine.algebra.denominators import rationalized
from scarab.engine.algebra.in_a_variable import polynomial_coefficients, ring_in
from scarab.engine.algebra.like_terms import plus_first
from scarab.engine.algebra.rational import expanded, quotient_term
from scarab.engine.algebra.related_constants import has_constants, require_nonzero
from scarab.engine.algebra.univariate import Univariate
from scarab.engine.backends import sizes
from scarab.engine.backends.generators import is_algebraic
from scarab.engine.backends.polynomials import Polynomial, Quotient, Ring, primitive, to_fmpq
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Name, Term, as_rational, free_names, sorted_names


def common_number(values: Sequence[Fraction], *, greatest: bool) -> Fraction:
    """The greatest common divisor, or else the least common multiple."""
    above, below = (gcd, lcm) if greatest else (lcm, gcd)
    return Fraction(above(*[v.numerator for v in values]), below(*[v.denominator for v in values]))


def common_polynomial(terms: Sequence[Term], digits: int, *, greatest: bool) -> Term:
    """The greatest common divisor, or else the least common multiple."""
    ring = Ring(terms, digits=digits)
    values = [ring.polynomial(term) for term in terms]
    sizes.require_degree(*values)
    if any(free_names(part) and as_rational(part.args[1]) != 1 for part in ring.generators):
        raise ScarabError("This is not a polynomial: a variable is in a root or an exponent.")
    if any(map(is_algebraic, ring.generators)):
        return _common_with_roots(terms, digits, greatest)
    contents, values = (list(column) for column in zip(*map(primitive, values), strict=True))
    values = [value * bool(content) for value, content in zip(values, contents, strict=True)]

    def common(left: Polynomial, right: Polynomial) -> Polynomial:
        divisor = left.gcd(right)
        if has_constants(ring) and len(names := sorted_names(*terms)) == 1 and left and right:
            place = ring.index(names[0])
            require_nonzero(ring, (left / divisor).resultant(right / divisor, place))
        if greatest or divisor.is_zero():
            return divisor
        sizes.require_product(left, right)
        return left / divisor * right

    result = reduce(common, values)
    if ring.digits or result.is_zero():
        return ring.term(result)
    return ring.term(primitive(result)[1] * to_fmpq(common_number(contents, greatest=greatest)))


def _common_with_roots(terms: Sequence[Term], digits: int, greatest: bool) -> Term:
    """Euclid's algorithm, since FLINT would take i and each root for one more variable."""
    names = sorted_names(*terms)
    if len(names) != 1:
        raise ScarabError("With i or roots as coefficients, this needs exactly one variable.")
    ring = ring_in(names[0], list(terms), digits)
    line = Univariate(ring, ring.index(names[0]))

    def divided(left: Polynomial, right: Polynomial) -> list[Polynomial]:
        _require_leading(line, right)
        return [ring.reduced(p.top) for p in line.divide(line.whole(left), line.whole(right))]

    def common(left: Polynomial, right: Polynomial) -> Polynomial:
        divisor, rest = left, right
        while not rest.is_zero():
            divisor, rest = rest, divided(divisor, rest)[1]
        return divisor if greatest else ring.reduced(divided(left, divisor)[0] * right)

    result = reduce(common, [ring.polynomial(term) for term in terms])
    if result.is_zero():
        return ring.term(result)
    monic = quotient_term(ring, ring.lowest_terms(result, line.leading(result)))
    return expanded(rationalized(monic, digits), digits)


def _require_leading(line: Univariate, polynomial: Polynomial) -> None:
    """Roots may be related in ways that the ring does not see, as √2 √3 and √6 are."""
    from scarab.engine.checking.balls import ball_value

    if polynomial.is_zero() or ball_value(
        line.ring.term(line.leading(polynomial)), {}, 512
    ).contains(0):
        raise ScarabError("A coefficient cannot be told from zero: simplify the roots first.")


def remainder(dividend: Term, divisor: Term, variable: Name, digits: int) -> Term:
    ring = ring_in(variable, [dividend, divisor], digits)
    for term in (dividend, divisor):
        polynomial_coefficients(ring, term, variable)
    line = Univariate(ring, ring.index(variable))
    top, bottom = line.divide(ring.quotient(dividend), ring.quotient(divisor))[1]
    return quotient_term(ring, ring.lowest_terms(ring.reduced(top), ring.reduced(bottom)))


def resultant_of(first: Term, second: Term, variable: Name, digits: int) -> Term:
    ring = ring_in(variable, [first, second], digits)
    m, n = (max(polynomial_coefficients(ring, t, variable), default=0) for t in (first, second))
    p, q = ring.quotient(first), ring.quotient(second)
    sizes.require_degree(p.top, q.top)
    value = p.top.resultant(q.top, ring.index(variable))
    return _reduced_term(ring, Quotient(value, p.bottom**n * q.bottom**m))


def discriminant_of(term: Term, variable: Name, digits: int) -> Term:
    ring = ring_in(variable, [term], digits)
    degree = max(polynomial_coefficients(ring, term, variable), default=0)
    if not degree:
        raise ScarabError(f"A discriminant needs a polynomial in which {variable.name} occurs.")
    top, bottom = ring.quotient(term)
    sizes.require_degree(top)
    value = top.discriminant(ring.index(variable))
    return _reduced_term(ring, Quotient(value, bottom ** (2 * degree - 2)))


def _reduced_term(ring: Ring, value: Quotient) -> Term:
    return plus_first(quotient_term(ring, ring.lowest_terms(*map(ring.reduced, value))))
