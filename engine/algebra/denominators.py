"""Partial fractions, and denominators freed of roots."""

from fractions import Fraction

from scarab.engine.algebra.in_a_variable import collected
from scarab.engine.algebra.like_terms import joined, plus_first, product_of
from scarab.engine.algebra.ordering import leading
from scarab.engine.algebra.rational import (
    fraction_term,
    irreducible_factors,
    product_term,
    quotient_term,
)
from scarab.engine.algebra.related_constants import require_nonzero
from scarab.engine.algebra.univariate import Univariate
from scarab.engine.backends.generators import generator
from scarab.engine.backends.polynomials import Polynomial, Quotient, Ring, primitive
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    I,
    Name,
    Term,
    as_rational,
    divide,
    free_names,
    heads,
    negate,
    number,
    power,
    split_sign,
)


def partial_fractions(term: Term, variable: Name, digits: int = 0) -> Term:
    """Over the factors that the denominator has with rational coefficients.

    Functions of the variable count as coefficients, as e^(−s) does in e^(−s)/(s² − 1).
    With i or roots among the coefficients, factors stay apart as they were written.
    """
    with leading(variable):
        ring = Ring([term, variable], digits=digits)
    relations, ring.relations = ring.relations, []
    top, bottom = ring.quotient(term)
    line = Univariate(ring, ring.index(variable))
    factors = [pair for pair in irreducible_factors(ring, bottom)[1] if line.degree(pair[0]) > 0]
    whole, rest = line.divide(line.whole(top), line.whole(bottom))
    pieces = [
        (numerator, factor, exponent)
        for factor, count in factors
        for exponent, numerator in _numerators(line, rest, bottom, factor, count)
    ]
    ring.relations = relations
    whole = _with_relations(ring, whole)
    parts = [collected(quotient_term(ring, whole), variable, digits)]
    for numerator, factor, exponent in pieces:
        above, below = _with_relations(ring, numerator)
        if not above.is_zero():
            require_nonzero(ring, below)
            scale, others = irreducible_factors(ring, below)
            content, above = (Fraction(1), above) if ring.digits else primitive(above)
            powers = [(above, 1), *[(p, -n) for p, n in others], (factor, -exponent)]
            parts.append(product_term(ring, content / scale, powers))
    return joined(parts)


def _with_relations(ring: Ring, value: Quotient) -> Quotient:
    top, bottom = map(ring.reduced, value)
    if bottom.is_zero():
        raise ScarabError("Two factors of the denominator hide a common root: simplify it first.")
    value = ring.lowest_terms(top, bottom)
    return _freed(ring, value, constants_only=True) or value


def _numerators(
    line: Univariate, rest: Quotient, bottom: Polynomial, factor: Polynomial, count: int
) -> list[tuple[int, Quotient]]:
    """What stands over each power of one factor, the first power first."""
    modulus = factor**count
    inverse = line.inverse(bottom / modulus, modulus)
    assert inverse is not None  # distinct irreducibles share nothing
    value = line.divide(line.times(rest, inverse), line.whole(modulus))[1]
    found = []
    for exponent in range(count, 0, -1):
        value, digit = line.divide(value, line.whole(factor))
        found.append((exponent, digit))
    return found[::-1]


def rationalized(term: Term, digits: int = 0) -> Term:
    """With no root and no i in the denominator; or the term itself, if that cannot be done."""
    ring = Ring([term], digits=digits)
    value = ring.quotient(term)
    freed = _freed(ring, value)
    if freed is None or (freed is value and not ring.relations):
        return term
    if freed.bottom.is_one() and len(freed.top) > 1 and abs(primitive(freed.top)[0]) >= 1:
        return plus_first(ring.term(freed.top))
    negative, size = split_sign(fraction_term(ring, freed))
    if size.head == heads.DIVIDE and size.args[0].head == heads.ADD and not free_names(size):
        return divide(plus_first(negate(size.args[0]) if negative else size.args[0]), size.args[1])
    return negate(size) if negative else size


def with_whole_roots(term: Term, digits: int = 0) -> Term:
    """A factor that is also a radicand joins its root: √(1 − x²)/(x² − 1)² is 1/(1 − x²)^(3/2)."""
    ring = Ring([term], digits=digits)
    sides = list(ring.quotient(term))
    roots = []
    for monomial, radicand in ring.relations:
        root = ring.generators[next(n for n, degree in enumerate(monomial.degrees()) if degree)]
        if len(radicand) < 2 or (as_rational(root.args[1]) or Fraction(0)).numerator != 1:
            continue
        for side, sign in enumerate((1, -1)):
            while not sides[side].is_zero() and (parts := divmod(sides[side], radicand))[1] == 0:
                sides[side] = parts[0]
                roots.append(power(root.args[0], number(sign)))
    if not roots:
        return term
    return product_of(fraction_term(ring, ring.lowest_terms(*sides)), *roots)


def _freed(ring: Ring, value: Quotient, *, constants_only: bool = False) -> Quotient | None:
    """None where a conjugate of the denominator makes it vanish, as for x + sqrt(x^2)."""
    roots = []
    for monomial, radicand in ring.relations:
        used = [index for index, degree in enumerate(monomial.degrees()) if degree]
        part = ring.generators[used[0]]
        is_root = len(used) == 1 and (part is generator(I) or as_rational(part.args[1]))
        if is_root and not (constants_only and free_names(part)):
            roots.append(
                (part.args[0].depth, part is not generator(I), used[0], monomial - radicand)
            )
    # The outermost first, since freeing it may bring down the roots that it holds.
    for _, _, index, minimal in sorted(roots, key=lambda root: root[:2], reverse=True):
        line = Univariate(ring, index)
        if line.degree(value.bottom) > 0:
            inverse = line.inverse(value.bottom, minimal)
            if inverse is None or (bottom := ring.reduced(inverse.bottom)).is_zero():
                return None
            value = ring.lowest_terms(ring.reduced(value.top * inverse.top), bottom)
    return value
