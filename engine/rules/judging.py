"""The verdict on a result of rules. One that cannot be confirmed is named beside the result."""

from scarab.engine import clock
from scarab.engine.algebra.outcomes import changed_conditions
from scarab.engine.checking.identity import compare
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.inheritance import DEPENDS_ON_RULE
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import AS_WRITTEN, NOT_VERIFIED, Judgement, Outcome, Verdict, weakest
from scarab.engine.rules.noncommuting import judged_in_order
from scarab.engine.rules.rewriting import Rewriting, Rule, wildcards
from scarab.engine.rules.words import Noncommuting
from scarab.engine.scope import Scope, conjuncts
from scarab.engine.terms import (
    Name,
    Term,
    call,
    contains,
    free_names,
    fresh_name,
    heads,
    rewrite,
)

_SECONDS = 5.0
_MOST_USES_CHECKED = 8
_MOST_NOTED = 3
_SURE = (Verdict.PROVED, Verdict.CHECKED)


def judged_rewriting(before: Term, after: Term, rewriting: Rewriting) -> Outcome:
    context, notes = rewriting.context, []
    vocabulary = context.scope.vocabulary
    for guard, rule in list(rewriting.undecided.items())[:_MOST_NOTED]:
        notes.append(
            f"The rule {rule.described(context.scope)} was not applied where it needs "
            f"{term_text(guard, vocabulary)}, which is not known."
        )
    if not rewriting.used:
        return Outcome(before, judgement=AS_WRITTEN, notes=("No rule applies.", *notes))
    judgements = [_of_rule(rule, uses, context) for rule, uses in rewriting.used.items()]
    doubts = [judgement.reason for judgement in judgements if judgement.verdict not in _SURE]
    is_ordered = Noncommuting(context.scope.noncommuting)
    conditions = () if is_ordered(before) else changed_conditions(before, after, context)
    return Outcome(after, conditions, weakest(judgements), (*doubts, *notes))


def _of_rule(rule: Rule, uses: list[tuple[Term, Term, Scope]], context: Context) -> Judgement:
    """A rule that is false in general may still be true wherever it was used."""
    is_ordered = Noncommuting(context.scope.noncommuting)
    general = NOT_VERIFIED
    if not any(is_ordered(old) or is_ordered(new) for old, new, _ in uses):
        general = clock.attempt(lambda: _in_general(rule, context), _SECONDS, 0.3) or general
    if general.verdict in _SURE:
        return general
    if len(uses) <= _MOST_USES_CHECKED:
        each = clock.attempt(lambda: weakest(_of_use(*use) for use in uses), _SECONDS, 0.3)
        if each is not None and each.verdict in _SURE:
            return each
    is_false = general.verdict is Verdict.REFUTED and not contains(rule.term, _is_unknown)
    why = "does not hold in general" if is_false else "the checker cannot confirm"
    return Judgement(
        Verdict.UNCHECKED, f"{DEPENDS_ON_RULE} {rule.described(context.scope)}, which {why}."
    )


def _is_unknown(part: Term) -> bool:
    is_call = heads.is_function(part.head) and part.head not in functions()
    return is_call or part.head == heads.SUBSCRIPT


def _in_general(rule: Rule, context: Context) -> Judgement:
    taken = {*free_names(rule.term), *map(Name, context.scope.definitions)}
    taken.update(*map(free_names, context.scope.assumptions))
    names: dict[Term, Term] = {}
    for wildcard in sorted(wildcards(rule.pattern), key=repr):
        names[wildcard] = name = fresh_name(f"any{wildcard.name[1:]}", taken)
        taken.add(name)
    # Nothing is evaluated: in diff(?f, x), a plain name for ?f would pass for a constant.
    left, right, *guard = (
        rewrite(part, lambda leaf: names.get(leaf, leaf))
        for part in (rule.pattern, rule.replacement, *filter(None, [rule.guard]))
    )
    if contains(rule.term, lambda part: part.head in _WITH_VARIABLES) and names:
        return NOT_VERIFIED
    claims = [claim for part in guard for claim in conjuncts(part)]
    usable = [c for c in claims if not contains(c, lambda p: p.head in ("free_of", "is_number"))]
    try:
        return compare(left, right, context.scope, usable)
    except ScarabError:
        return NOT_VERIFIED


_WITH_VARIABLES = frozenset(
    {"diff", "partial", "integrate", "sum", "product", "limit", "laplace", "inverse_laplace"}
)


def _of_use(old: Term, new: Term, scope: Scope) -> Judgement:
    try:
        if scope.noncommuting and Noncommuting(scope.noncommuting)(call(heads.EQUAL, old, new)):
            return judged_in_order(call(heads.EQUAL, old, new), Context(scope))
        return compare(old, new, scope)
    except ScarabError:
        return NOT_VERIFIED
