"""All the elements of a finite domain."""

from itertools import product

from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.numbers import FiniteField, Residues
from scarab.engine.domains.quotients import Quotient
from scarab.engine.domains.tuples import Projective, Tuples
from scarab.engine.errors import LimitError, ScarabError

MOST_LISTED = 100_000


def all_values(domain: Domain) -> list[Value]:
    if domain.size is None:
        raise ScarabError(f"{domain.name} is not known to be finite.")
    if domain.size > MOST_LISTED:
        raise LimitError(f"{domain.name} has more elements than the limit of {MOST_LISTED:,}.")
    if isinstance(domain, Residues):
        return list(map(domain.from_integer, range(domain.size)))
    if isinstance(domain, FiniteField):
        digits = product(range(domain.characteristic), repeat=domain.degree)
        return [domain.context(list(reversed(number))) for number in digits]
    if isinstance(domain, Projective):
        base, count = domain.base, len(domain.slots)
        return [
            (*[base.zero] * place, base.one, *rest)
            for place in reversed(range(count))
            for rest in product(all_values(base), repeat=count - place - 1)
        ]
    if isinstance(domain, Tuples):
        return list(product(*map(all_values, domain.slots)))
    if not isinstance(domain, Quotient) or domain.monomials is None:
        raise ScarabError(f"Scarab cannot list the elements of {domain.name}.")
    basis = sorted(domain.monomials, reverse=True)
    choices = product(all_values(domain.base.base), repeat=len(basis))
    return [domain.base.from_terms(dict(zip(basis, choice, strict=True))) for choice in choices]
