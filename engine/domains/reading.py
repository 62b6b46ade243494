"""A term as a value of a domain. Its arithmetic is done there, in the order written."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING

from scarab.engine.domains.base import Domain, NoElementError, Value, quoted
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.terms import Integer, Name, Term, as_integer, contains, heads
from scarab.engine.terms.domain_names import generator_names, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def read(domain: Domain, term: Term, context: Context | None = None) -> Value:
    """With a context, the term may be unevaluated: `2^(10^30)` is never formed in Mod(7)."""
    if context is not None:
        names = generator_names(domain.term)
        if defined := [name for name in names if name.name in context.scope.definitions]:
            context = context.within(context.scope.without(*defined))
    with deep_recursion():
        return _Reader(domain, context).value(term)


class _Reader:
    def __init__(self, domain: Domain, context: Context | None) -> None:
        self.domain, self.context = domain, context
        self.known: dict[Term, Value] = dict(domain.generators)
        self.failed: dict[Term, NoElementError] = {}
        self.entries = getattr(domain, "from_entries", None)

    def value(self, term: Term) -> Value:
        if term in self.failed:
            raise self.failed[term]
        if term not in self.known:
            try:
                self.known[term] = self._found(term)
            except NoElementError as failure:
                self.failed[term] = failure
                raise
        return self.known[term]

    def _found(self, term: Term) -> Value:
        domain = self.domain
        if isinstance(term, Integer):
            return domain.from_integer(term.value)
        if self.entries and (found := self.entries(term, self.context)) is not None:
            return found
        if term.head in heads.ARITHMETIC:
            try:
                return self._arithmetic(term)
            except NoElementError as failure:
                return self._as_a_whole(term, failure)
        evaluated = self._evaluated(term)
        if is_element(evaluated):
            from scarab.engine.domains.conversion import carried

            return carried(evaluated, domain)
        return domain.literal(term) if evaluated is term else self.value(evaluated)

    def _evaluated(self, term: Term) -> Term:
        return term if self.context is None else self.context.evaluate(term)

    def _arithmetic(self, term: Term) -> Value:
        domain = self.domain
        if term.head == heads.POWER:
            if (exponent := whole_exponent(self._evaluated(term.args[1]))) is None:
                raise NoElementError(f"{quoted(term)} is not in {domain.name}.", term)
            return domain.power(self.value(term.args[0]), exponent)
        values = [self.value(operand) for operand in term.args]
        if term.head == heads.NEGATE:
            return domain.negate(values[0])
        if term.head == heads.DIVIDE:
            return domain.divide(*values)
        if term.head == heads.MULTIPLY:
            return reduce(domain.multiply, values)
        while len(values) > 1:  # in pairs, so that most sums are short
            starts = range(0, len(values), 2)
            values = [reduce(domain.add, values[start : start + 2]) for start in starts]
        return values[0]

    def _as_a_whole(self, term: Term, failure: NoElementError) -> Value:
        """1/2 + 1/2 is an integer, though its parts are not."""
        names = self.domain.generators
        if not self.domain.is_a("commutative_ring") and contains(term, names.__contains__):
            raise failure
        try:
            evaluated = self._evaluated(term)
            return self.domain.literal(term) if evaluated is term else self.value(evaluated)
        except LimitError:
            raise
        except ScarabError:
            raise failure from None


def whole_exponent(term: Term) -> int | None:
    is_whole = is_element(term) and term.args[1] in (Name("Integers"), Name("Naturals"))
    return as_integer(term.args[0] if is_whole else term)
