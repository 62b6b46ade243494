"""Minimal polynomials of numbers, of matrices, and of the elements of a domain."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.construction import domain_of, fractions_of, over, polynomials_over
from scarab.engine.domains.coordinates import coordinates
from scarab.engine.domains.elements import placed, value_in
from scarab.engine.domains.numbers import RATIONALS
from scarab.engine.domains.polynomials import Polynomials, Terms
from scarab.engine.domains.reading import read
from scarab.engine.domains.tuples import Matrices
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.shapes import require_matrix
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.rings import algebraic_numbers
from scarab.engine.rings.euclid import judged
from scarab.engine.rings.placing import Place
from scarab.engine.rings.presentation import coefficients_of
from scarab.engine.terms import Name, Term, contains, heads
from scarab.engine.terms.domain_names import is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_BY_RESULTANTS = Judgement(
    Verdict.PROVED, "Resultants give a multiple of it, whose other factors are not zero there."
)


def minimal_polynomial(term: Term, variable: Name, field: Term | None, context: Context) -> Outcome:
    if longest_decimal(term):
        raise ScarabError("A decimal is approximate. Give the number exactly.", term)
    if term.head == heads.LIST:
        require_matrix(term, "minimal_polynomial", square=True)
    elif not contains(term, is_element):
        return _of_number(term, variable, field)
    domain, (value,) = placed([term], context)
    if field is not None and isinstance(domain, Matrices) and not is_element(term):
        domain = over(domain_of(field), domain)
        value = value_in(domain, term, context)
    elif field is not None:
        if domain.constructor == "NumberField":
            return _of_number(domain.write(value), variable, field)
        raise ScarabError("An element's own domain decides the coefficients: leave out over.")
    return _of_element(domain, value, variable, context)


def _of_number(term: Term, variable: Name, domain: Term | None) -> Outcome:
    """Over the rationals it is monic; over the integers, primitive."""
    base = RATIONALS if domain is None else domain_of(domain)
    numbers = coefficients_of(base.term).numbers
    if base.characteristic or numbers is None or base.parts:
        raise ScarabError(f"A number's minimal polynomial is over a number field, not {base.name}.")
    ring = polynomials_over(base, [variable])
    terms: Terms
    if numbers:
        field = algebraic_numbers.number_field(*numbers)
        terms = {(n,): read(base, field.term(c)) for n, c in field.factor_at(term).items()}
    else:
        found = algebraic_numbers.minimal_polynomial(term)
        found = found if base is RATIONALS else found.numer()
        terms = {(n,): c for n, c in enumerate(found.coeffs()) if c}
    return Outcome(ring.write(ring.from_terms(terms)), judgement=_BY_RESULTANTS)


def _vector(domain: Domain, value: Value) -> tuple[Domain, list[Value]]:
    """A matrix's field is that of its entries, and another element's is the prime field."""
    found = (
        (domain.base, list(value)) if isinstance(domain, Matrices) else coordinates(domain, value)
    )
    if found is None:
        raise ScarabError(f"{domain.name} has no finite dimension over a field.")
    base, entries = found
    base.require("integral_domain", "A minimal polynomial")
    if not base.is_exact:
        raise ScarabError(f"A minimal polynomial needs exact numbers, and {base.name} is rounded.")
    field = fractions_of(base)
    return field, entries if field is base else [read(field, base.write(e)) for e in entries]


def _of_element(domain: Domain, value: Value, variable: Name, context: Context) -> Outcome:
    """The first linear relation among its powers."""
    domain.require("ring", "A minimal polynomial")
    field = _vector(domain, value)[0]
    ring = polynomials_over(field, [variable])
    rows: list[tuple[int, list[Value], Value]] = []
    powers: list[list[Value]] = []
    current = domain.one
    while True:
        vector = _vector(domain, current)[1]
        label = ring.from_terms({(len(powers),): field.one})
        powers.append(vector)
        for place, row, its_label in rows:
            scale = field.divide(vector[place], row[place])
            pairs = zip(vector, row, strict=True)
            vector = [field.subtract(a, field.multiply(scale, b)) for a, b in pairs]
            label = ring.subtract(label, ring.multiply(ring.scalar(scale), its_label))
        first = next((n for n, entry in enumerate(vector) if not field.is_zero(entry)), None)
        if first is None:
            break
        rows.append((first, vector, label))
        current = domain.multiply(current, value)
    if len(field.indeterminates):
        context.note("For special values of the names, a factor of this may be enough.")
    reason = "It is zero at the element, whose lower powers are independent."
    written = Place(ring, bool(field.characteristic)).term(label)
    return Outcome(written, judgement=judged(_vanishes(ring, label, powers), reason))


def _vanishes(ring: Polynomials, polynomial: Value, powers: list[list[Value]]) -> bool:
    field, terms = ring.base, ring.terms(polynomial)
    return all(
        field.is_zero(field.sum(field.multiply(c, entries[n]) for (n,), c in terms.items()))
        for entries in zip(*powers, strict=True)
    )
