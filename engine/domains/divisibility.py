"""Factors, common divisors, long division and the commands on polynomials, for elements."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING

from scarab.engine.domains import linear
from scarab.engine.domains.base import Domain, Value, quoted
from scarab.engine.domains.construction import polynomials_over
from scarab.engine.domains.elements import judged, placed, written
from scarab.engine.domains.functions import refusal
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Fractions
from scarab.engine.domains.series import Series
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    ONE,
    TRUE,
    Integer,
    Name,
    Term,
    as_integer,
    call,
    divide,
    heads,
    multiply,
    negate,
    power,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

Arguments = Sequence[Term]


def factor(arguments: Arguments, context: Context) -> Term:
    domain, (value,) = placed(arguments, context)
    domain.require("unique_factorisation_domain", "factor")
    judged(domain, context)
    if isinstance(domain, Fractions) and domain.base.is_a("unique_factorisation_domain"):
        product = divide(*[_factored(domain.base, part) for part in value])
    else:
        product = _factored(domain, value)
    return call(heads.CONVERT, product, domain.term)


def _factored(domain: Domain, value: Value) -> Term:
    if domain.is_zero(value):
        return domain.write(value)
    unit, factors = domain.factors(value)
    product = domain.product([unit, *[domain.power(part, int(n)) for part, n in factors]])
    if domain.is_exact and not domain.equal(product, value):
        raise ScarabError("The factors failed to multiply back, so they are withheld.")
    powers = [power(domain.write(part), Integer(int(n))) for part, n in factors]
    return multiply(domain.write(unit), *powers)


def irreducibility(element: Term, context: Context) -> Outcome:
    domain, (value,) = placed([element], context)
    domain.require("unique_factorisation_domain", "is_prime")
    judged(domain, context)
    counts = [] if domain.is_zero(value) else [count for _, count in domain.factors(value)[1]]
    notes = (f"It is {quoted(_factored(domain, value))}.",) if sum(counts) > 1 else ()
    return Outcome(TRUE if counts == [1] else FALSE, (), context.findings.judgements[-1], notes)


def gcd(arguments: Arguments, context: Context) -> Term:
    domain, values = _in_gcd_domain("gcd", arguments, context)
    return written(domain, reduce(domain.gcd, values, domain.zero), context)


def lcm(arguments: Arguments, context: Context) -> Term:
    domain, values = _in_gcd_domain("lcm", arguments, context)

    def least(left: Value, right: Value) -> Value:
        product = domain.multiply(left, right)
        return (
            product if domain.is_zero(product) else domain.divide(product, domain.gcd(left, right))
        )

    return written(domain, domain.standard(reduce(least, values)), context)


def _in_gcd_domain(name: str, arguments: Arguments, context: Context) -> tuple[Domain, list[Value]]:
    is_listed = len(arguments) == 1 and arguments[0].head == heads.LIST
    domain, values = placed(arguments[0].args if is_listed else arguments, context)
    domain.require("gcd_domain", name)
    if domain.parts and not domain.is_exact:
        raise ScarabError(f"{name} needs exact coefficients, and {domain.name} rounds them.")
    return domain, values


def long_division(arguments: Arguments, context: Context) -> tuple[Domain, Value, Value]:
    """A polynomial whose leading coefficient is a unit divides over any commutative ring."""
    domain, (dividend, divisor) = placed(arguments, context)
    if domain.is_zero(divisor):
        raise ScarabError("Division by zero.")
    is_monic = (
        isinstance(domain, Polynomials)
        and len(domain.variables) == 1
        and domain.is_a("commutative_ring")
        and domain.base.reciprocal(domain.leading(divisor)[1]) is not None
    )
    if not is_monic:
        domain.require("euclidean_domain", "Long division")
    return domain, *domain.long_division(dividend, divisor)


def mod(arguments: Arguments, context: Context) -> Term:
    domain, _, rest = long_division(arguments, context)
    if domain.is_a("field"):
        raise refusal("In a field every remainder is 0, so mod", domain)
    return written(domain, rest, context)


def _in_variable(
    name: str, given: Arguments, variable: Term | None, context: Context
) -> tuple[Polynomials, list[Value], int]:
    ring, values = placed(given, context)
    if not isinstance(ring, Polynomials):
        raise refusal(name, ring)
    if variable is None and len(ring.variables) == 1:
        return ring, values, 0
    if variable not in ring.variables:
        names = " or ".join(name.name for name in ring.variables)
        raise ScarabError(f"{name} needs a variable of {ring.name}: {names}.", variable)
    return ring, values, ring.variables.index(variable)


def _optional(arguments: Arguments, place: int) -> Term | None:
    return arguments[place] if place < len(arguments) else None


def _free_of(ring: Polynomials, value: Value, place: int, context: Context) -> Term:
    """A value that lacks one variable, in the ring that lacks it."""
    terms = {(*p[:place], *p[place + 1 :]): c for p, c in ring.terms(value).items()}
    if len(ring.variables) == 1:
        return written(ring.base, terms.get((), ring.base.zero), context)
    smaller = polynomials_over(
        ring.base, [v for v in ring.variables if v is not ring.variables[place]]
    )
    return written(smaller, smaller.from_terms(terms), context)


def degree(arguments: Arguments, context: Context) -> Term:
    domain, (value,) = placed(arguments[:1], context)
    judged(domain, context)
    if isinstance(domain, Polynomials) and len(arguments) == 1:
        found = domain.degree(value)
    else:
        ring, _, place = _in_variable("degree", arguments[:1], _optional(arguments, 1), context)
        found = max(ring.by_powers(value, place), default=-1)
    return Integer(found) if found >= 0 else negate(INFINITY)


def _count(term: Term | None, what: str) -> int:
    if (count := as_integer(term or ONE)) is None or count < 0:
        raise ScarabError(f"The {what} must be a whole number from 0 up.", term)
    return count


def coeff(arguments: Arguments, context: Context) -> Term:
    exponent, variable = _count(_optional(arguments, 2), "power"), _optional(arguments, 1)
    domain, (value,) = placed(arguments[:1], context)
    if isinstance(domain, Series) and variable in (None, domain.variable):
        if exponent >= value[1]:
            raise ScarabError(f"This series is known only below the power {value[1]}.")
        return written(domain.base, value[0].get(exponent, domain.base.zero), context)
    ring, _, place = _in_variable("coeff", arguments[:1], variable, context)
    return _free_of(ring, ring.by_powers(value, place).get(exponent, ring.zero), place, context)


def diff(arguments: Arguments, context: Context) -> Term:
    domain, (value,) = placed(arguments[:1], context)
    steps = list(arguments[1:] or domain.indeterminates[:1] * (len(domain.indeterminates) == 1))
    if not steps:
        raise refusal("diff without a variable", domain)
    while steps:
        variable = steps.pop(0)
        if variable not in domain.indeterminates:
            raise ScarabError(f"diff needs a variable of {domain.name}.", variable)
        is_counted = bool(steps) and not isinstance(steps[0], Name)
        for _ in range(_count(steps.pop(0) if is_counted else None, "order")):
            value = _derivative(domain, value, variable)
    return written(domain, value, context)


def _derivative(domain: Domain, value: Value, variable: Term) -> Value:
    if isinstance(domain, Polynomials):
        if variable in domain.variables:
            return domain.derivative(value, domain.variables.index(variable))
        terms = domain.terms(value).items()
        return domain.from_terms({p: _derivative(domain.base, c, variable) for p, c in terms})
    if isinstance(domain, Fractions):
        (top, bottom), ring = value, domain.base
        rising = ring.multiply(_derivative(ring, top, variable), bottom)
        falling = ring.multiply(top, _derivative(ring, bottom, variable))
        return domain.lowest(ring.subtract(rising, falling), ring.multiply(bottom, bottom))
    if isinstance(domain, Series) and variable is domain.variable:
        base, terms = domain.base, value[0].items()
        lowered = {n - 1: base.multiply(base.from_integer(n), c) for n, c in terms if n}
        return domain.cut(lowered, max(value[1] - 1, 0))
    raise refusal("diff", domain)


def _sylvester(ring: Polynomials, place: int, pair: list[Value], degrees: list[int]) -> Value:
    ring.require("commutative_ring", "A resultant")
    rows = []
    for value, own, other in zip(pair, degrees, degrees[::-1], strict=True):
        powers = ring.by_powers(value, place)
        rows += [
            [powers.get(own + shift - n, ring.zero) for n in range(own + other)]
            for shift in range(other)
        ]
    return linear.determinant(ring, rows) if rows else ring.one


def resultant(arguments: Arguments, context: Context) -> Term:
    ring, pair, place = _in_variable("resultant", arguments[:2], _optional(arguments, 2), context)
    if len(pair) < 2:
        raise ScarabError("resultant needs two polynomials.")
    if any(map(ring.is_zero, pair)):
        return _free_of(ring, ring.zero, place, context)
    degrees = [max(ring.by_powers(value, place)) for value in pair]
    return _free_of(ring, _sylvester(ring, place, pair, degrees), place, context)


def discriminant(arguments: Arguments, context: Context) -> Term:
    name = "discriminant"
    ring, (value,), place = _in_variable(name, arguments[:1], _optional(arguments, 1), context)
    powers = ring.by_powers(value, place)
    if (top := max(powers, default=0)) < 1:
        raise ScarabError("A constant has no discriminant.")
    # The derivative counts as of degree n − 1, even where the characteristic lowers it.
    found = _sylvester(ring, place, [value, ring.derivative(value, place)], [top, top - 1])
    found = ring.divide(found, powers[top])
    return _free_of(ring, ring.negate(found) if top % 4 > 1 else found, place, context)
