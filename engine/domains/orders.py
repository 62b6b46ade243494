"""The multiplicative order of an element."""

from math import lcm, prod

from flint import fmpq_poly, fmpz, fmpz_mod_poly_ctx

from scarab.engine.domains import linear
from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.coordinates import coordinates
from scarab.engine.domains.numbers import RATIONALS
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Fractions
from scarab.engine.domains.tuples import DirectSum
from scarab.engine.errors import ScarabError


def order_of(domain: Domain, value: Value) -> int:
    """The least power that gives 1; 0 if none does."""
    domain.require("ring", "An order")
    if domain.rests_on("Formulas"):
        raise ScarabError(f"Scarab cannot find orders in {domain.name}.")
    if not domain.is_exact:
        raise ScarabError(f"An order needs exact arithmetic, and {domain.name} is rounded.")
    if domain.characteristic:
        try:
            domain.inverse(value)
        except ScarabError as failure:
            reason = failure.message.removeprefix("Division by zero: ")
            raise ScarabError(f"Only a unit has a multiplicative order. {reason}") from None
    if isinstance(domain, DirectSum):
        return lcm(*map(order_of, domain.parts, value))
    if domain.size and domain.is_a("field"):
        return _dividing(domain, value, [domain.size - 1])
    if isinstance(domain, Fractions):
        top, bottom = value
        return _of_constant(domain.base, top) if domain.base.equal(bottom, domain.base.one) else 0
    if isinstance(domain, Polynomials) and domain.is_a("integral_domain"):
        return _of_constant(domain, value)
    if (found := coordinates(domain, value)) is None:
        raise ScarabError(f"Scarab cannot find orders in {domain.name}.")
    numbers, dimension = found[0], len(found[1])
    if not numbers.characteristic:
        return _among_roots_of_unity(_least_relation(domain, value, RATIONALS))
    degrees = set(range(1, dimension + 1))
    if numbers.is_a("field"):
        relation = fmpz_mod_poly_ctx(numbers.characteristic)(
            _least_relation(domain, value, numbers)
        )
        degrees = {factor.degree() for factor, _ in relation.factor()[1]}
    multiples = []
    for prime, count in fmpz(numbers.characteristic).factor():
        multiples += [prime ** (count + dimension.bit_length()), *[prime**n - 1 for n in degrees]]
    return _dividing(domain, value, multiples)


def _of_constant(ring: Domain, value: Value) -> int:
    if not isinstance(ring, Polynomials):
        raise ScarabError(f"Scarab cannot find orders in the fractions of {ring.name}.")
    return 0 if ring.degree(value) else order_of(ring.base, ring.leading(value)[1])


def _dividing(domain: Domain, value: Value, multiples: list[int]) -> int:
    """The order divides the product of these numbers."""
    order = int(prod(multiples))
    for prime in {int(p) for multiple in multiples for p, _ in fmpz(multiple).factor()}:
        while order % prime == 0 and domain.equal(domain.power(value, order // prime), domain.one):
            order //= prime
    return order


def _least_relation(domain: Domain, value: Value, field: Domain) -> list[Value]:
    """The coefficients of the minimal polynomial, the constant first."""
    columns: linear.Rows = []
    power = domain.one
    while not columns or len(columns) <= len(columns[0]):
        found = coordinates(domain, power)
        assert found is not None
        columns.append(found[1])
        power = domain.multiply(power, value)
    return linear.kernel(field, linear.transposed(columns))[0]


def _among_roots_of_unity(relation: list[Value]) -> int:
    factors = fmpq_poly(relation).numer().factor()[1]
    return lcm(*[int(factor.is_cyclotomic()) if count == 1 else 0 for factor, count in factors])
