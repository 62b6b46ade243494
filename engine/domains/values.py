"""Giving values to the variables of an element, as `p where x = 2` does."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from scarab.engine.domains.base import Domain
from scarab.engine.domains.construction import over, polynomials_over
from scarab.engine.domains.elements import element_of, placed, written
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Fractions
from scarab.engine.domains.reading import read
from scarab.engine.domains.tuples import Matrices, Quaternions, Vectors
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Name, Term, is_packed, list_of, matrix, rewrite, substitute
from scarab.engine.terms.domain_names import bound_generators, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def with_values(term: Term, values: Mapping[Name, Term], context: Context) -> Term:
    def at_values(part: Term) -> Term:
        own = {name: values[name] for name in bound_generators(part) if name in values}
        return _evaluated(part, own, context) if own and is_element(part) else part

    return rewrite(term, at_values, stop=lambda part: is_packed(part) or is_element(part))


def _evaluated(element: Term, values: Mapping[Name, Term], context: Context) -> Term:
    domain, value = element_of(element, context.scope.digits)
    if isinstance(domain, Matrices | Vectors):
        entries = [_evaluated(domain.base.element(entry), values, context) for entry in value]
        array = matrix(domain.rows(entries)) if isinstance(domain, Matrices) else list_of(entries)
        wider, found = placed([array], context)
        return written(wider, found[0], context)
    rest = _without(domain, values)
    wider, _ = placed([rest.element(rest.zero), *values.values()], context)
    if isinstance(domain, Fractions) and wider.is_a("integral_domain") and not wider.is_a("field"):
        wider = over(wider, domain)
    return written(wider, read(wider, substitute(domain.write(value), values)), context)


def _without(domain: Domain, values: Mapping[Name, Term]) -> Domain:
    if not (given := [name for name in domain.generators if name in values]):
        return domain
    if isinstance(domain, Polynomials):
        base = _without(domain.base, values)
        kept = [name for name in domain.variables if name not in values]
        return polynomials_over(base, kept) if kept else base
    if isinstance(domain, Fractions | Quaternions) and domain.own_generators().keys().isdisjoint(
        given
    ):
        return over(_without(domain.base, values), domain)
    raise ScarabError(
        f"{given[0]!r} is a generator of {domain.name}, and cannot be given a value. "
        "A homomorphism gives it an image."
    )
