"""The shortest of several equal forms.

Ours come from exact arithmetic and from identities that need no correction here, so they are
proved. SymPy is asked only about what is still long or not elementary, and the checker judges
its proposal.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from scarab.engine.algebra import rational
from scarab.engine.algebra.like_terms import plus_first, sum_of
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.ordering import in_order
from scarab.engine.algebra.outcomes import BY_IDENTITIES, changed_conditions, inexact_or, rewritten
from scarab.engine.branches.conditions import domain_conditions, lost_conditions
from scarab.engine.clock import attempt
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome, Verdict, weakest
from scarab.engine.terms import (
    Integer,
    Term,
    as_integer,
    call,
    contains,
    heads,
    operands_of,
    sorted_names,
    subterms,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_SECONDS = 20.0  # for each route, after which the form found so far stands
_LARGEST_FOR_IDENTITIES = 2_000  # nodes
_SHORT_ENOUGH = 16  # nodes of an elementary formula, in which SymPy finds nothing more
_LARGEST_TO_MULTIPLY_OUT = 200  # the exponent of a sum
_PLAIN = frozenset({"sqrt", "root", "abs", "re", "im", "arg", "conj", "sign", "csgn", "unwind"})


def simplified(term: Term, context: Context) -> Outcome:
    outcome = rewritten(term, shortest_rational_form, context)
    if not needs_identities(outcome.term) or outcome.term.size > _LARGEST_FOR_IDENTITIES:
        return outcome
    from scarab.engine.algebra.elementary import changed_poles, shortest_elementary_form
    from scarab.engine.algebra.rewriter import Form, Rewriter

    rewriter, start = Rewriter(context.scope, Form.FREE), outcome.term
    with in_order(context.scope):
        ours = attempt(lambda: shortest_elementary_form(start, rewriter), _SECONDS) or start
    if ours is not start:
        poles = changed_poles(term, ours, context.scope)
        conditions = tuple(dict.fromkeys([*rewriter.conditions, *poles]))
        outcome = Outcome(ours, conditions, inexact_or(BY_IDENTITIES, term, context))
    return _by_sympy(outcome, context) if _is_worth_asking(ours) else outcome


def simplified_given(term: Term, given: Term, context: Context) -> Outcome:
    """Equations are the question's premise, which a note repeats. The rest become conditions."""
    from scarab.engine.algebra.side_relations import modulo_equations

    claims = [c for part in operands_of(heads.LIST, given) for c in operands_of(heads.AND, part)]
    if any(claim.head not in heads.RELATIONS | {heads.MEMBER, heads.OR} for claim in claims):
        raise ScarabError("given takes relations, as in given=[a^2 + b^2 = 1, a > 0].", given)
    equations = [claim for claim in claims if claim.head == heads.EQUAL]
    others = [claim for claim in claims if claim not in equations]
    inner = context.within(context.scope.assuming(*others))
    steps = [simplified(term, inner)]
    if equations:
        with in_order(context.scope):
            rest = modulo_equations(steps[0].term, equations, context.scope.digits)
        if rest is not steps[0].term:
            premise = " and ".join(map(term_text, equations))
            steps.append(replace(simplified(rest, inner), notes=(f"This holds given {premise}.",)))
            others += lost_conditions(steps[0].term, rest, inner.scope.assuming(*equations))
    conditions = [*others, *[condition for step in steps for condition in step.conditions]]
    judgement = weakest(step.judgement for step in steps)
    return replace(steps[-1], conditions=tuple(conditions), judgement=judgement)


def shortest_rational_form(term: Term, digits: int) -> Term:
    """The term itself, unless another form is shorter."""
    forms: list[Callable[[Term, int], Term]] = [rational.factored]
    if not contains(term, _is_huge_power):
        forms = [rational.cancelled, rational.over_common_denominator, *forms, rational.expanded]
    candidates = [term, sum_of([term])]
    for form in forms:
        with suppress(LimitError):
            candidates.append(plus_first(form(term, digits)))
        if not candidates[-1].args:
            break
    return min(candidates, key=length)


def _is_huge_power(part: Term) -> bool:
    if part.head != heads.POWER or part.args[0].head != heads.ADD:
        return False
    return isinstance(part.args[1], Integer) and part.args[1].value > _LARGEST_TO_MULTIPLY_OUT


def _is_transcendental(part: Term) -> bool:
    return heads.is_function(part.head) or (
        part.head == heads.POWER and as_integer(part.args[1]) is None
    )


def needs_identities(term: Term) -> bool:
    """Whether it holds a function or a root, about which polynomial arithmetic knows nothing."""
    return contains(term, _is_transcendental)


def _is_worth_asking(term: Term) -> bool:
    known = [
        part
        for part in subterms(term, open_packed=False)
        if _is_transcendental(part) and (part.head == heads.POWER or part.head in functions())
    ]
    if contains(term, lambda part: part.head in ("O", "unwind")):
        return False
    if any(p.head not in _PLAIN | {heads.POWER} and not functions()[p.head].bare for p in known):
        return True
    return len(known) > 1 and term.size > _SHORT_ENOUGH


def _by_sympy(ours: Outcome, context: Context) -> Outcome:
    from scarab.engine.checking.identity import compare

    for proposal in _proposals(ours.term, context.scope):
        # Being rid of every function is worth a few more symbols.
        allowance = 1 if needs_identities(proposal) else 1.25
        if length(proposal) >= allowance * length(ours.term):
            continue
        judgement = compare(ours.term, proposal, context.scope, ours.conditions)
        if judgement.verdict in (Verdict.PROVED, Verdict.CHECKED):
            poles = changed_conditions(ours.term, proposal, context)
            if (more := _for_whole_numbers(ours, proposal, context.scope)) is None:
                continue
            return replace(
                ours,
                term=proposal,
                conditions=tuple(dict.fromkeys([*ours.conditions, *poles, *more])),
                judgement=weakest([ours.judgement, judgement]),
            )
    return ours


def _for_whole_numbers(ours: Outcome, proposal: Term, scope: Scope) -> tuple[Term, ...] | None:
    """The conditions that it needs there, if any will do. C(n, k) = C(n, n − k) fails at n = −1."""
    from scarab.engine.checking.identity import compare

    tops = [part.args[0] for part in subterms(ours.term) if part.head == "binomial"]
    if not tops:
        return ()
    regular = [c for top in tops for c in domain_conditions(call("factorial", top), scope)]
    for more in ((), tuple(dict.fromkeys(regular))):
        given, names = (*ours.conditions, *more), sorted_names(ours.term)
        judgement = compare(ours.term, proposal, scope, given, integers=names)
        if judgement.verdict is not Verdict.REFUTED:
            return more
    return None


def _proposals(term: Term, scope: Scope) -> Iterator[Term]:
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    # SymPy reports what it cannot do by these; the term then stays as it is.
    with suppress(ScarabError, NotImplementedError, TypeError, ValueError, sympy.PolynomialError):
        expression = to_sympy(term, scope)
        routes = [partial(sympy.simplify, doit=False)]
        if expression.has(sympy.binomial, sympy.RisingFactorial, sympy.FallingFactorial):
            routes.append(sympy.gammasimp)
        for route in routes:
            found = attempt(partial(route, expression), _SECONDS)
            if found is not None and not found.has(sympy.nan, sympy.zoo):
                yield from_sympy(found)
