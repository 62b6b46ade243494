"""Applying identities: with corrections, under a textbook's assumptions, or only if free."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

from scarab.engine.algebra.identities import Identity, Values, identities_for
from scarab.engine.algebra.like_terms import joined, plus_first, product_of, sum_of, summands
from scarab.engine.branches.conditions import hides_conditions, lost_conditions
from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.branches.reasoning import decide
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    Name,
    Term,
    call,
    fold,
    heads,
    is_packed,
    list_of,
    negate,
    split_sign,
    substitute,
    subterms,
    with_operands,
)

CORRECTIONS = frozenset({"unwind", "csgn"})
_EVEN = frozenset({"cos", "sec", "cosh", "sech", "abs", "sinc"})
_ODD = frozenset(
    {"sin", "tan", "cot", "csc", "sinh", "tanh", "coth", "csch"}
    | {"asin", "atan", "asinh", "atanh", "erf"}
)


class Form(Enum):
    GENERAL = "general"  # true everywhere, with a correction where one is needed
    TEXTBOOK = "textbook"  # no correction, and a condition in its place
    FREE = "free"  # applied only where no correction is left


@dataclass
class Rewriter:
    """One command's work. `conditions` gathers what its steps took for granted."""

    scope: Scope
    form: Form = Form.GENERAL
    conditions: list[Term] = field(default_factory=list)
    plain: list[Term] = field(default_factory=list)  # conditions that need not be stated

    @cached_property
    def _arithmetic(self) -> Context:
        """Knows the assumptions but no settings, so that values stay principal ones."""
        return Context(Scope().assuming(*self.scope.assumptions))

    def node(self, head: str, *operands: Term) -> Term:
        """One node, with its numbers worked out and the sign of an argument brought out."""
        if head == heads.MULTIPLY and len(operands) == 1:
            return operands[0]
        if head in _EVEN | _ODD and split_sign(operands[0])[0]:
            value = self.node(head, split_sign(operands[0])[1])
            return value if head in _EVEN else negate(value)
        return self._arithmetic.reduce(head, *operands)

    def with_numbers(self, term: Term) -> Term:
        """With the numbers in its arithmetic worked out, so that √2 √3 is √6."""

        def combine(part: Term, operands: list[Term]) -> Term:
            return self.node(part.head, *operands) if operands else part

        if sum(part.head == "sqrt" for part in subterms(term, open_packed=False)) < 2:
            return term
        return fold(term, combine, stop=lambda p: is_packed(p) or p.head not in heads.ARITHMETIC)

    def shows_poles_of(self, replaced: Term) -> None:
        """What took this call's place is undefined wherever the call itself has a pole."""
        self.plain += lost_conditions(replaced, list_of(replaced.args), self.scope)

    def holds(self, condition: Term) -> bool | None:
        return decide(condition, self.scope)

    def is_real(self, term: Term) -> bool:
        return bool(self.holds(call(heads.MEMBER, term, Name("Reals"))))

    def is_nonnegative(self, term: Term) -> bool:
        return bool(self.holds(call(heads.AT_LEAST, term, ZERO)))

    def reduced(self, term: Term) -> Term:
        return reduce_corrections(term, self.scope)

    def throughout(self, term: Term, step: Callable[[Term], Term | None]) -> Term:
        """Take the step at each node, the innermost first.

        Under cases and bound names, a condition could not be stated, so nothing is done there.
        """

        def combine(part: Term, operands: list[Term]) -> Term:
            if not operands:
                return part
            rebuilt = with_operands(part, operands)
            if rebuilt is not part and part.head not in heads.RELATIONS | heads.CONNECTIVES:
                rebuilt = self._rebuilt(rebuilt)
            return (step(rebuilt) if rebuilt.args else None) or rebuilt

        return fold(term, combine, stop=lambda p: hides_conditions(p) or p.head in _CLOSED)

    def _rebuilt(self, term: Term) -> Term:
        value = self.node(term.head, *term.args)
        return joined(value.args) if value.head == heads.ADD else value

    def filled(self, formula: Term, values: Values) -> Term:
        """A side of an identity at these values, with its corrections reduced."""

        def combine(part: Term, operands: list[Term]) -> Term:
            if isinstance(part, Name):
                return values.get(part, part)
            if part.head == "cases":
                return self._strip(operands)
            if part.head in heads.RELATIONS or part.head == heads.IF or not operands:
                return with_operands(part, operands)
            if part.head == heads.ADD:
                return sum_of([self.node(heads.ADD, *operands)])
            value = self.node(part.head, *operands)
            if part.head == heads.DIVIDE and operands[1].head == heads.DIVIDE:
                return product_of(value)
            if value.head == heads.MULTIPLY and part.head == heads.MULTIPLY:
                return product_of(value)
            return self.reduced(value) if part.head in _REDUCED else value

        return plus_first(self.reduced(fold(formula, combine)))

    def _strip(self, branches: list[Term]) -> Term:
        (first, condition), (second, _) = (branch.args for branch in branches)
        holds = True if first is second else self.holds(condition)
        return Apply("cases", branches) if holds is None else first if holds else second

    def choose(
        self, term: Term, general: Term, textbook: Callable[[], Term], needs: Iterable[Term]
    ) -> Term | None:
        """The form that was asked for. An assumption that is known to fail is not made."""
        if _corrections(general) <= _corrections(term):
            return general
        if self.form is not Form.TEXTBOOK:
            return general if self.form is Form.GENERAL else None
        truths = {need: self.holds(need) for need in needs}
        if False in truths.values():
            return general
        self.conditions += [need for need, truth in truths.items() if not truth]
        return textbook()

    def apply(self, identity: Identity, values: Values, term: Term) -> Term | None:
        """None if the right side is undefined at these values, or has an unwanted correction."""
        provided = [substitute(condition, values) for condition in identity.provided]
        if any(self.holds(condition) is False for condition in provided):
            return None
        try:
            result = self.choose(
                term,
                self.filled(identity.right, values),
                lambda: self.filled(identity.textbook or identity.right, values),
                [substitute(need, values) for need in identity.needs],
            )
        except LimitError:
            raise
        except ScarabError:
            return None
        if result is not None:
            self.conditions += provided
            if identity.family == "conversions" and not provided:
                self.shows_poles_of(term)
        return result

    def by_table(self, term: Term, wanted: Callable[[Identity], bool]) -> Term | None:
        """Apply the first wanted identity whose left side the term is."""
        head = "exp" if term.head == heads.POWER else term.head
        for identity in filter(wanted, identities_for(head)):
            if (values := identity.match(term)) is not None:
                return self.apply(identity, values, term)
        return None


_CLOSED = CORRECTIONS | {"O", "diff", "integrate", heads.WHERE, heads.SUBSCRIPT}
_REDUCED = CORRECTIONS | {"conj"}


def _corrections(term: Term) -> set[Term]:
    return {part for part in subterms(term, open_packed=False) if part.head in CORRECTIONS}


def spread(factor: Term, total: Term) -> Term:
    """A factor times each term of a sum."""
    if factor is ONE:
        return total
    return sum_of(product_of(factor, part) for part in summands(total))
