"""Coefficients that are zero although they do not look it, as sin(t)² + cos(t)² − 1.

A ring takes parts such as sin(t) and log(2) for independent parameters. Whatever an algorithm
divides by, or calls nonzero, is put to the test here.
"""

from __future__ import annotations

from scarab.engine.checking.normal_form import proof_of_equality
from scarab.engine.domains.base import quoted
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.orders import Polynomial
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.rings.extensions import grouped
from scarab.engine.rings.presentation import Presentation
from scarab.engine.scope import Scope
from scarab.engine.solving.values import is_zero_at, vanishes
from scarab.engine.terms import ZERO, Name, Term, free_names


class Coincidences:
    def __init__(self, ring: Presentation, scope: Scope) -> None:
        self._ring, self._scope = ring, scope
        parameters = enumerate(ring.parameters, len(ring.variables))
        self._places = [place for place, part in parameters if not isinstance(part, Name)]
        self._known: dict[Term, bool] = {}
        self.found: list[Polynomial] = []

    def is_zero(self, coefficient: Polynomial) -> bool:
        """Of a polynomial in the parameters."""
        if not any(coefficient.degrees()[place] > 0 for place in self._places):
            return bool(coefficient.is_zero())
        term = self._ring.term(coefficient)
        if term not in self._known:
            answer = vanishes(term, self._scope) if free_names(term) else is_zero_at(term)
            if answer is None:
                raise ScarabError(f"Scarab cannot tell whether {quoted(term)} is zero.")
            self._known[term] = answer
            self.found += [coefficient] * answer
        return self._known[term]

    def dropped(self, polynomial: Polynomial) -> Polynomial:
        """Without the terms whose coefficients are zero."""
        if not self._places:
            return polynomial
        context = self._ring.context
        for powers, coefficient in grouped(polynomial, self._ring.places).items():
            if self.is_zero(coefficient):
                monomial = (*powers, *[0] * (context.nvars() - len(powers)))
                polynomial = polynomial - coefficient * context.from_dict({monomial: 1})
        return polynomial

    def allowed_for(self, judgement: Judgement) -> Judgement:
        """A proof that leans on a zero which only evaluation found is a check."""
        zeros = [term for term, is_zero in self._known.items() if is_zero]
        unproved = next((term for term in zeros if not proof_of_equality(term, ZERO)), None)
        if unproved is None or judgement.verdict is not Verdict.PROVED:
            return judgement
        reason = f"{judgement.reason} That {quoted(unproved)} is 0 was found by evaluating it."
        return Judgement(Verdict.CHECKED, reason)
