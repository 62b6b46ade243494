"""Where an algorithm works: in the domain of its operands, or in the one that `over` names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.commands.parameters import likely_variables
from scarab.engine.domains.base import Domain, Value, quoted
from scarab.engine.domains.construction import array_over, domain_of, fractions_of, polynomials_over
from scarab.engine.domains.elements import holding, placed, value_in
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.errors import ScarabError
from scarab.engine.solving.values import exact
from scarab.engine.terms import (
    Name,
    Term,
    call,
    contains,
    free_names,
    heads,
    list_of,
    matrix,
    operands_of,
    subterms,
)
from scarab.engine.terms.domain_names import is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

DECIMALS_READ = "Decimals were read as exact fractions."


def entries_of(term: Term) -> list[Term]:
    """Of a list, or of a vector or matrix in a domain; anything else stands alone."""
    if not (is_element(term) and term.args[1].head in ("Vectors", "Matrices")):
        return list(operands_of(heads.LIST, term))
    base = term.args[1].args[0]
    return [
        list_of(call(heads.CONVERT, entry, base) for entry in part.args)
        if part.head == heads.LIST
        else call(heads.CONVERT, part, base)
        for part in term.args[0].args
    ]


def exactly(terms: Sequence[Term], context: Context) -> list[Term]:
    if any(map(longest_decimal, terms)):
        context.note(DECIMALS_READ)
    return [exact(term) for term in terms]


def untyped(
    terms: Sequence[Term], over: Term | None, context: Context
) -> tuple[list[Term], Term | None]:
    """Plain formulas, and the domain that they were in unless `over` names one."""
    if over is not None:
        over = domain_of(over).term
    if not any(contains(term, is_element) for term in terms):
        return exactly(terms, context), over
    domain, values = placed(terms, context)
    if over is not None and domain.characteristic not in (0, domain_of(over).characteristic):
        raise ScarabError(f"No canonical map takes {domain.name} to {domain_of(over).name}.", over)
    plain = [domain.write(value) for value in values]
    return exactly(plain, context), domain.term if over is None else over


def not_zero(terms: Sequence[Term], characteristic: int, context: Context) -> tuple[Term, ...]:
    """Conditions speak of ordinary numbers, so in another characteristic a note stands in."""
    if not characteristic:
        return nonzero_conditions(terms, context.scope) if terms else ()
    if open_terms := [quoted(term) for term in terms if free_names(term)]:
        context.note(f"This needs {', '.join(open_terms)} not to be zero.")
    return ()


@dataclass(frozen=True)
class Place:
    """A domain, and whether results must show it."""

    domain: Domain
    is_shown: bool

    def term(self, value: Value) -> Term:
        return self.domain.element(value) if self.is_shown else self.domain.write(value)

    def vector(self, values: Sequence[Value]) -> Term:
        return self._marked(list_of(map(self.domain.write, values)), len(values))

    def matrix(self, rows: Sequence[Sequence[Value]]) -> Term:
        written = matrix(map(self.domain.write, row) for row in rows)
        return self._marked(written, len(rows), len(rows[0]))

    def conditions(self, values: Sequence[Value], context: Context) -> tuple[Term, ...]:
        """Where plain parameters give these values a meaning."""
        if self.is_shown or len(self.domain.indeterminates) < 2:
            return ()
        parts = subterms(list_of(map(self.domain.write, values)))
        return not_zero([p.args[1] for p in parts if p.head == heads.DIVIDE], 0, context)

    def _marked(self, term: Term, *shape: int) -> Term:
        if not self.is_shown:
            return term
        return call(heads.CONVERT, term, array_over(self.domain, *shape).term)


def euclidean_place(
    terms: Sequence[Term], over: Term | None, variable: Name | None, purpose: str, context: Context
) -> tuple[Place, list[Value]]:
    """Plain polynomials get a field of coefficients, with all names but one in it."""
    is_typed = any(contains(term, is_element) for term in terms)
    terms = exactly(terms, context)
    chosen = None if over is None else domain_of(over)
    if chosen is None or not chosen.is_exact:
        domain = placed(terms, context)[0]
    else:
        domain = chosen
        for term in dict.fromkeys(terms):
            domain = holding(domain, term, context)
    if not domain.is_exact:
        raise ScarabError(f"{purpose} needs rational or algebraic numbers, which are exact.")
    if isinstance(domain, Polynomials) and (domain.base.is_a("field") or not (is_typed or chosen)):
        domain = _in_one_variable(domain, variable)
    domain.require("euclidean_domain", purpose)
    if not is_typed and chosen is None and domain.is_a("field"):
        raise ScarabError(
            f"{purpose} needs whole numbers or polynomials. Add over={domain.name} to work there."
        )
    place = Place(domain, is_typed or bool(domain.characteristic))
    return place, [value_in(domain, term, context) for term in terms]


def _in_one_variable(ring: Polynomials, variable: Name | None) -> Domain:
    main = variable or likely_variables(list_of(ring.variables))[0]
    others = [name for name in ring.variables if name is not main]
    base = polynomials_over(fractions_of(ring.base), others) if others else ring.base
    return polynomials_over(fractions_of(base), [main])
