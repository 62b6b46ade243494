"""A formula seen as a polynomial in one variable: its coefficients, and ways to arrange them."""

from fractions import Fraction
from itertools import compress, pairwise

from scarab.engine.algebra.like_terms import Powers, from_powers, joined, split_powers, summands
from scarab.engine.algebra.rational import expanded, quotient_term
from scarab.engine.algebra.related_constants import require_nonzero
from scarab.engine.algebra.univariate import by_powers
from scarab.engine.backends.generators import generator
from scarab.engine.backends.polynomials import Quotient, Ring
from scarab.engine.commands.shapes import is_root
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    ONE,
    ZERO,
    Integer,
    Name,
    Term,
    as_rational,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    power,
    split_sign,
)


def ring_in(variable: Name, terms: list[Term], digits: int) -> Ring:
    """A ring in which the variable occurs only as itself: not under a root or in a function."""
    ring = Ring([*terms, variable], digits=digits)
    for part in ring.generators:
        if part is not generator(variable) and variable in free_names(part):
            name = variable.name
            raise ScarabError(
                f"This is not made of whole powers of {name}: it has {name} in a function, "
                "a root or an exponent."
            )
    return ring


def coefficients(ring: Ring, term: Term, variable: Name) -> dict[int, Quotient]:
    """By descending power. Negative powers are allowed."""
    top, bottom = ring.quotient(term)
    index = ring.index(variable)
    (shift, scale), *others = by_powers(bottom, index).items()
    if others:
        raise ScarabError(f"This is not a polynomial in {variable.name}: it is in a divisor.", term)
    return {n - shift: ring.lowest_terms(part, scale) for n, part in by_powers(top, index).items()}


def polynomial_coefficients(ring: Ring, term: Term, variable: Name) -> dict[int, Quotient]:
    found = coefficients(ring, term, variable)
    if min(found, default=0) < 0:
        raise ScarabError(f"This is not a polynomial in {variable.name}: it is in a divisor.", term)
    return found


def coefficient_of(term: Term, variable: Name, exponent: Term, digits: int) -> Term:
    """The power may be negative, or a fraction."""
    if (wanted := as_rational(exponent)) is None:
        raise ScarabError("The power must be a whole number or a fraction.", exponent)
    if not contains(term, lambda part: is_root(part) and variable in free_names(part)):
        ring = ring_in(variable, [term], digits)
        found = coefficients(ring, term, variable)
        return quotient_term(ring, found[int(wanted)]) if wanted in found else ZERO
    groups = _grouped(expanded(term, digits), variable)
    if any(other is not variable for key in groups for other, _ in key):
        raise ScarabError(f"This is not a sum of powers of {variable.name}.", term)
    return joined(groups.get(frozenset({(variable, wanted)} if wanted else ()), []))


_Key = frozenset[tuple[Term, Fraction]]


def _grouped(total: Term, subject: Term) -> dict[_Key, list[Term]]:
    """The monomials' cofactors, by the part of each that depends on the subject."""
    groups: dict[_Key, list[Term]] = {}
    wanted = split_powers(subject)[1]

    def depends(base: Term) -> bool:
        return subject in free_names(base) if isinstance(subject, Name) else base in wanted

    for part in summands(total):
        for monomial in part.args if part.head == heads.ADD else (part,):
            scale, powers = split_powers(monomial)
            key = frozenset((base, n) for base, n in powers.items() if depends(base))
            rest = {base: n for base, n in powers.items() if not depends(base)}
            groups.setdefault(key, []).append(from_powers(scale, rest))
    return groups


def collected(term: Term, subject: Term, digits: int) -> Term:
    """In descending powers of a name, or of a part such as sin(x)."""
    groups = _grouped(expanded(term, digits), subject)
    keys = sorted(groups, key=lambda key: (-dict(key).get(subject, 0), not key))
    return joined(_weighted(groups[key], dict(sorted(key, key=repr))) for key in keys)


def _weighted(cofactors: list[Term], powers: Powers) -> Term:
    if not powers:
        return joined(cofactors)
    return weighted(joined(cofactors), from_powers(Fraction(1), powers))


def weighted(coefficient: Term, factor: Term) -> Term:
    """A coefficient in front of a factor, as one fraction: `-(a + b) x/2`."""
    if coefficient.head == heads.ADD and all(split_sign(p)[0] for p in coefficient.args):
        coefficient = negate(joined(map(negate, coefficient.args)))
    negative, magnitude = split_sign(coefficient)
    (top, bottom), (above, below) = (
        part.args if part.head == heads.DIVIDE else (part, ONE) for part in (magnitude, factor)
    )
    result = divide(multiply(top, above), multiply(bottom, below))
    return negate(result) if negative else result


def completed_square(term: Term, variable: Name, digits: int) -> Term:
    """Also a quadratic in a power of the variable, as x^4 + 2x^2 is."""
    ring = ring_in(variable, [term], digits)
    found = polynomial_coefficients(ring, term, variable)
    half, odd = divmod(max(found, default=0), 2)
    if not half:  # as the other side of an equation may be
        return term
    if odd or not found.keys() <= {0, half, 2 * half}:
        raise ScarabError(f"This is not a quadratic in {variable.name}.", term)
    zero = Quotient(ring.context.constant(0), ring.context.constant(1))
    a, b, c = (found.get(n * half, zero) for n in (2, 1, 0))
    require_nonzero(ring, a.top)
    shift = ring.multiply(b, Quotient(a.bottom, 2 * a.top))
    surplus = ring.multiply(shift, Quotient(-b.top, 2 * b.bottom))
    if shift.top.is_zero():
        square = power(variable, Integer(2 * half))
    else:
        inner = joined([power(variable, Integer(half)), quotient_term(ring, shift)])
        square = power(inner, Integer(2))
    rest = [ring.add(c, surplus)] if surplus.bottom.is_one() else [c, surplus]
    return joined(
        [weighted(quotient_term(ring, a), square), *[quotient_term(ring, part) for part in rest]]
    )


def horner_form(term: Term, variable: Name, digits: int) -> Term:
    ring = ring_in(variable, [term], digits)
    found = polynomial_coefficients(ring, term, variable)
    if not found:
        return ZERO
    result = quotient_term(ring, found[max(found)])
    for high, low in pairwise(dict.fromkeys([*found, 0])):
        step = power(variable, Integer(high - low))
        result = multiply(step, result) if result.head == heads.ADD else weighted(result, step)
        if low in found:
            result = joined([result, quotient_term(ring, found[low])])
    return result


def degree_of(term: Term, variable: Name | None) -> tuple[int, Term]:
    """The degree, and the coefficient that must not vanish for it to be so."""
    if variable is None:
        ring = Ring([term])
        plain = set(map(generator, free_names(term)))
        if any(free_names(part) and part not in plain for part in ring.generators):
            raise ScarabError("This is not a polynomial in its names.", term)
        names = [bool(free_names(part)) for part in ring.generators]
        monomials = ring.polynomial(term).monoms()
        found: dict[int, Term] = {
            int(sum(compress(monomial, names))): ONE for monomial in monomials
        }
    else:
        ring = ring_in(variable, [term], 0)
        parts = polynomial_coefficients(ring, term, variable)
        found = {}
        for n, part in list(parts.items())[:1]:
            require_nonzero(ring, part.top)
            found[n] = ring.term(part.top)
    if not found:
        raise ScarabError("The zero polynomial has no degree.", term)
    return max(found), found[max(found)]
