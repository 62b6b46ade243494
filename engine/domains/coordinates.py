"""Elements as lists of numbers, where a domain has a finite basis over its prime ring."""

from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.construction import domain_of
from scarab.engine.domains.numbers import INTEGERS, RATIONALS, FiniteField, Residues
from scarab.engine.domains.quotients import Quotient
from scarab.engine.domains.tuples import DirectSum, FreeModule
from scarab.engine.terms import Integer, call


def coordinates(domain: Domain, value: Value) -> tuple[Domain, list[Value]] | None:
    """The ring of the numbers (Integers, Rationals or residues), and the numbers."""
    if domain in (INTEGERS, RATIONALS) or isinstance(domain, Residues):
        return domain, [value]
    if isinstance(domain, FiniteField):
        prime = domain_of(call("GF", Integer(domain.characteristic)))
        return prime, [prime.from_integer(number) for number in domain.coefficients(value)]
    if domain.constructor == "NumberField":
        from scarab.engine.domains.algebraic import NumberField

        assert isinstance(domain, NumberField)
        return RATIONALS, [value[n] for n in range(domain.context.degree)]
    if isinstance(domain, Quotient) and domain.monomials is not None:
        base, terms = domain.base.base, domain.base.terms(value)
        parts = [coordinates(base, terms.get(powers, base.zero)) for powers in domain.monomials]
    elif isinstance(domain, FreeModule | DirectSum):
        parts = list(map(coordinates, domain.slots, value))
    else:
        return None
    found = [part for part in parts if part is not None]
    if len(found) < len(parts) or len({ring for ring, _ in found}) > 1:
        return None
    return found[0][0], [number for _, numbers in found for number in numbers]
