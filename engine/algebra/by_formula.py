"""Rewriting a term by a formula. It decides conditions, so it is the worker's."""

from __future__ import annotations

from collections.abc import Callable
from difflib import get_close_matches
from typing import TYPE_CHECKING

from scarab.engine.algebra.outcomes import changed_conditions, settled
from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.branches.reasoning import decide
from scarab.engine.checking.identity import compare
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.calls import is_command_call
from scarab.engine.knowledge.fitting import (
    CALCULUS,
    LARGEST_SUBJECT,
    Use,
    called_in,
    is_shut,
    use_of,
)
from scarab.engine.knowledge.formulas import formulas
from scarab.engine.knowledge.functions import functions
from scarab.engine.matching import Match
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome
from scarab.engine.scope import mentioned_names
from scarab.engine.terms import (
    Apply,
    Term,
    add,
    call,
    contains,
    divide,
    fold,
    free_names,
    heads,
    multiply,
    negate,
    subterms,
    with_operands,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_CORRECTIONS = ("unwind", "csgn", "cases")
_BUILDERS: dict[str, Callable[..., Term]] = {
    heads.ADD: add,
    heads.NEGATE: negate,
    heads.MULTIPLY: multiply,
    heads.DIVIDE: divide,
}


def by_formula(written: Term, name: str, backwards: bool, context: Context) -> Outcome:
    use = _named(name, backwards, context)
    obstacle = ""
    for term in _readings(written, use, context):
        if term.size > LARGEST_SUBJECT:
            obstacle = "This is too large to search. Select the part that the formula is for."
        for part in use.parts_that_fit(term):
            for match in use.ways(part):
                conditions = [_tidied(match.instance(c), context) for c in use.conditions]
                decisions = {c: decide(c, context.scope) for c in conditions}
                if broken := [c for c, decision in decisions.items() if decision is False]:
                    obstacle = obstacle or f"{name} needs {term_text(broken[0])}, which is false."
                elif _is_independent(use, match, context):
                    undecided = [c for c, decision in decisions.items() if decision is None]
                    return _rewritten(term, part, use, match, undecided, context)
    side = use.formula.claim.args[backwards]
    raise ScarabError(obstacle or f"Nothing here has the form {term_text(side)}.", written)


def _named(name: str, backwards: bool, context: Context) -> Use:
    if (formula := formulas().get(name)) is None:
        near = get_close_matches(name, formulas(), n=1)
        hint = f"Did you mean {near[0]}?" if near else "The knowledge browser lists them."
        raise ScarabError(f"There is no formula named {name}. {hint}")
    if (use := use_of(formula, backwards)) is None:
        raise ScarabError(f"{name} cannot be used as a rewriting{' backwards' * backwards}.")
    called = {part.head for part in subterms(formula.claim)}
    if redefined := sorted(filter(context.scope.vocabulary.is_users, called)):
        raise ScarabError(f"{name} is about the built-in {redefined[0]}, and not about yours.")
    return use


def _readings(written: Term, use: Use, context: Context) -> list[Term]:
    """Evaluation would do an integral, or find a special value, before the formula could."""
    is_plain = not any(name.name in context.scope.definitions for name in mentioned_names(written))
    is_plain &= not contains(written, lambda part: part.head == heads.REFERENCE)
    if is_plain and _has_no_other_command(written) and any(use.parts_that_fit(written)):
        return [written]
    return [context.evaluate(written)]


def _has_no_other_command(term: Term) -> bool:
    known = called_in(term) | CALCULUS
    return not contains(term, lambda part: is_command_call(part) and part.head not in known)


def _is_independent(use: Use, match: Match, context: Context) -> bool:
    """After `depends n on x`, n is no constant for a derivative by x."""
    if not use.variables(match):
        return True
    dependent = {f for s in context.scope.statements(heads.DEPENDS) for f in s.args[0].args}
    return all(dependent.isdisjoint(free_names(value)) for value in match.values.values())


def _tidied(term: Term, context: Context) -> Term:
    """With its numbers worked out and no command run, which would undo a sum or an integral."""

    def combine(part: Term, operands: list[Term]) -> Term:
        if part.head in functions() and part.head != "cases":
            operands = [_collected(operand, context) for operand in operands]
        elif part.head not in heads.ARITHMETIC:
            return with_operands(part, operands)
        build = _BUILDERS.get(part.head)
        return settled(build(*operands) if build else Apply(part.head, operands), context)

    return fold(term, combine)


def _collected(argument: Term, context: Context) -> Term:
    """2x, for (3x + x)/2."""
    if not argument.args or any(p.args and p.head not in _BUILDERS for p in subterms(argument)):
        return argument
    aside = context.aside()
    expanded = aside.evaluate(call("expand", argument))
    is_better = expanded.size < argument.size and not aside.findings.conditions
    return expanded if is_better else argument


def _rewritten(
    term: Term, part: Term, use: Use, match: Match, conditions: list[Term], context: Context
) -> Outcome:
    inner = context.within(context.scope.assuming(*conditions))
    value = _tidied(match.instance(use.result), inner)
    if contains(use.result, lambda node: node.head in _CORRECTIONS):
        value = _tidied(reduce_corrections(value, inner.scope), inner)
    new = match.replaced_by(value)

    def combine(node: Term, operands: list[Term]) -> Term:
        if node is part:
            return new
        rebuilt = with_operands(node, operands)
        is_arithmetic = rebuilt is not node and node.head in heads.ARITHMETIC
        return settled(rebuilt, inner) if is_arithmetic else rebuilt

    if match.rest is not None:
        new = settled(new, inner)
    result = fold(term, combine, stop=lambda node: node is part or is_shut(node))
    if part.head == "integrate" and len(part.args) == 2:
        integrand, variable = part.args
        slope = call("diff", new, variable)
        note = "An antiderivative is given up to a constant, which may change across its cuts."
        return Outcome(
            result,
            tuple(conditions),
            notes=(note,),
            check=lambda: compare(slope, integrand, context.scope, conditions),
        )
    conditions += changed_conditions(part, new, inner)
    needed = tuple(dict.fromkeys(conditions))
    return Outcome(result, needed, check=lambda: compare(part, new, context.scope, needed))
