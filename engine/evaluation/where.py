"""`e where x = 2, y > 0`: values and assumptions for one expression."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.branches.conditions import lost_conditions, reduce_conditions, solved_conditions
from scarab.engine.domains import hooks
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.assuming import CLAIMS, refuse_contradiction
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import Definitions
from scarab.engine.evaluation.dependents import keeping_dependence, put_in_dependents
from scarab.engine.evaluation.steps import Steps
from scarab.engine.evaluation.truth import truth
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.formatter import term_text
from scarab.engine.rules.words import Noncommuting
from scarab.engine.scope import Declaration, Scope, subjects
from scarab.engine.solving.alternatives import alternatives
from scarab.engine.terms import (
    FALSE,
    Apply,
    Name,
    Term,
    all_of,
    any_of,
    call,
    contains,
    heads,
    list_of,
    operands_of,
    substitute,
)

_LARGEST_MULTIPLIED = 60  # nodes
_REDUCED = frozenset(
    {"unwind", "csgn", "sign", "abs", "floor", "ceiling", "re", "im", "arg", "conj"}
)


@dataclass
class _Choice:
    """One way to meet the clauses. A solution set has one for each solution."""

    values: dict[Name, Term] = field(default_factory=dict)
    functions: list[Term] = field(default_factory=list)  # definitions, from y(x) = …
    assumed: list[Term] = field(default_factory=list)

    def take(self, relation: Term, clause: Term) -> None:
        if relation.head not in CLAIMS:
            raise ScarabError("After “where” come relations, such as x = 2 or y > 0.", clause)
        if relation.head != heads.EQUAL:
            self.assumed.append(relation)
            return
        left, right = relation.args
        if _is_unknown_call(left):
            self.functions.append(call(heads.DEFINE, left, right))
            return
        name, value = (left, right) if isinstance(left, Name) else (right, left)
        if not isinstance(name, Name):
            raise ScarabError("“where” gives a value to a name, as in x = 2.", clause)
        if self.values.setdefault(name, value) is not value:
            both = f"{term_text(self.values[name])} and {term_text(value)}"
            raise ScarabError(f"{name.name} is given two values, {both}.", clause)


def where(term: Term, context: Context) -> Steps:
    body, *clauses = term.args
    ways: list[list[tuple[Term, Term]]] = [[]]
    options: list[tuple[Term, ...]]
    for clause in [part for given in clauses for part in operands_of(heads.AND, given)]:
        target = clause.args[0] if clause.head == heads.EQUAL else clause
        if clause.head == heads.EQUAL and (isinstance(target, Name) or _is_unknown_call(target)):
            options = [(call(heads.EQUAL, target, (yield clause.args[1])),)]
        else:
            # It may be a name for an equation, or an earlier result such as a solution set.
            options = _options((yield clause))
        ways = [[*way, *[(part, clause) for part in option]] for way in ways for option in options]

    choices = []
    for way in ways:
        choices.append(choice := _Choice())
        for relation, clause in way:
            choice.take(relation, clause)
    if len(choices) == 1:
        return _value(body, choices[0], context)
    return _each_value(body, choices, context)


def _each_value(body: Term, choices: list[_Choice], context: Context) -> Term:
    """A condition that not all of the values need stays beside those that do."""
    conditions = context.findings.conditions
    known_before = len(conditions)
    values, needs = [], []
    for choice in choices:
        values.append(_value(body, choice, context))
        scope = context.scope.with_members(context.findings.integers, "Integers")
        needs.append(reduce_conditions(conditions[known_before:], scope))
        del conditions[known_before:]
    conditions += (shared := [c for c in needs[0] if all(c in need for need in needs)])
    own = [[c for c in need if c not in shared] for need in needs]
    pairs = zip(values, own, strict=True)
    return list_of(call(heads.IF, value, all_of(need)) if need else value for value, need in pairs)


def _is_unknown_call(term: Term) -> bool:
    is_own = heads.is_function(term.head) and term.head not in functions() and "'" not in term.head
    return is_own and all(isinstance(part, Name) for part in term.args) and term.head != "diff"


def _options(given: Term) -> list[tuple[Term, ...]]:
    if given.head in (heads.LIST, heads.SET):
        targets = [part.args[0] for part in given.args if part.head == heads.EQUAL]
        is_nested = any(part.head in (heads.LIST, heads.SET) for part in given.args)
        if is_nested or len(set(targets)) < len(targets):
            given = any_of(given.args)
    if given is FALSE:
        raise ScarabError("What follows “where” has no solution.")
    if given.head == heads.OR and not contains(given, lambda part: part.head == heads.EQUAL):
        return [(given,)]
    return alternatives(given)


def _value(body: Term, choice: _Choice, context: Context) -> Term:
    findings, values = context.findings, choice.values
    general_scope = keeping_dependence(context.scope.without(*values), context.scope)
    general_scope = _with_order_kept(general_scope, values)
    for claim in choice.assumed:
        refuse_contradiction(claim, general_scope)
        general_scope = general_scope.assuming(claim)
    inner = context.within(general_scope.with_members(findings.integers, "Integers"))
    known_before = len(findings.conditions)
    general = inner.evaluate(body)
    if not values.keys().isdisjoint(findings.integers) and context.scope.all_branches:
        from scarab.engine.branches.integers import merged
        from scarab.engine.evaluation.branching import free_integers

        general = merged(general, free_integers(context))
    inherited = [p for c in findings.conditions[known_before:] for p in operands_of(heads.AND, c)]
    del findings.conditions[known_before:]

    needed = _put_in_conditions([*inherited, *choice.assumed], values, context)
    findings.conditions += needed
    findings.names -= values.keys()
    general, values = put_in_dependents(general, values, choice.functions, inner)
    general = hooks.elements_at(general, values, context)
    special = substitute(Definitions(inner).with_indices_open(general), values)
    # An undone derivative takes no value for its variable, and has come back as a `where`.
    if special.head == heads.WHERE and special is not general:
        return special
    scope = _scope_after(choice, needed, context)
    if special is not general or choice.functions:
        special = context.within(scope).evaluate(special)
    special = _with_corrections_reduced(special, context.within(scope))
    is_picked = not values.keys().isdisjoint(findings.integers)
    if is_picked and special.head == heads.AND:
        is_met = {
            c: c.head == heads.MEMBER and not subjects(c) and truth(c, context)
            for c in special.args
        }
        return all_of(c for c in special.args if not is_met[c])
    if (is_picked or contains(general, lambda part: part.head == "unwind")) and is_constant(
        special
    ):
        return _multiplied_out(special, context)
    return special


def _with_order_kept(scope: Scope, values: Mapping[Name, Term]) -> Scope:
    """A name that is about to be given a noncommuting value must not commute meanwhile."""
    is_ordered = Noncommuting(scope.noncommuting)
    names = [name for name, value in values.items() if scope.noncommuting and is_ordered(value)]
    return scope.after(Declaration(call(heads.NONCOMMUTING, *names))) if names else scope


def _multiplied_out(constant: Term, context: Context) -> Term:
    """A principal value and its correction, or its root of unity, are better seen as one."""
    from scarab.engine.algebra.rational import expanded

    is_plain = constant.size <= _LARGEST_MULTIPLIED and not longest_decimal(constant)
    shorter = context.evaluate(expanded(constant)) if is_plain else constant
    return shorter if shorter.size < constant.size else constant


def _scope_after(choice: _Choice, needed: list[Term], context: Context) -> Scope:
    """Names in the values mean what they do outside, even one that is itself given a value."""
    defined = [name for name in choice.values if name.name in context.scope.definitions]
    scope = context.scope.without(*defined) if defined else context.scope
    for definition in choice.functions:
        scope = scope.after(Declaration(definition))
    undecided = [c for c in needed if subjects(c) and truth(c, context) is None]
    return scope.assuming(*undecided) if undecided else scope


def _put_in_conditions(
    conditions: list[Term], values: Mapping[Name, Term], context: Context
) -> list[Term]:
    """The conditions at these values. One that they break is flagged, as is such an assumption."""
    assumptions = [a for a in context.scope.assumptions if not subjects(a).isdisjoint(values)]
    inner = context.within(context.scope.with_members(context.findings.integers, "Integers"))
    kept: list[Term] = []
    for condition in dict.fromkeys([*conditions, *assumptions]):
        special = _at(condition, values, context)
        is_needed = condition in conditions
        if special is condition or truth(special, inner) is not False:
            if is_needed:
                kept += [special] if special is condition else solved_conditions(special)
            continue
        cause = f"{_named(values, subjects(condition))} breaks the"
        if condition not in assumptions:
            kept.append(special)
            warning = f"{cause} condition {term_text(condition)}, so this result does not hold."
        else:
            warning = f"{cause} assumption {term_text(condition)}"
            warning += (
                ", under which this was worked out, so it may be wrong." if is_needed else "."
            )
        if is_needed:
            context.flag(special, warning)
        else:
            context.note(warning)
    return kept


def _at(condition: Term, values: Mapping[Name, Term], context: Context) -> Term:
    """A relation with a side that is undefined at the values does not hold there."""
    if (special := substitute(condition, values)) is condition:
        return condition
    if condition.head in (heads.AND, heads.OR):
        return Apply(condition.head, [_at(part, values, context) for part in condition.args])
    try:
        return Context(context.scope.without(*values)).evaluate(special)
    except LimitError:
        raise
    except ScarabError:
        return FALSE


def _named(values: Mapping[Name, Term], wanted: Iterable[Name]) -> str:
    given = [call(heads.EQUAL, name, value) for name, value in values.items() if name in wanted]
    return term_text(all_of(given))


def _with_corrections_reduced(value: Term, context: Context) -> Term:
    if not contains(value, lambda part: part.head in _REDUCED) and not context.findings.integers:
        return value
    from scarab.engine.branches.corrections import reduce_corrections

    reduced = reduce_corrections(value, context.scope)
    if reduced is not value:
        context.findings.conditions += lost_conditions(value, reduced, context.scope)
    return reduced
