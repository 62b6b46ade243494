"""Applying rules: a pass goes from the outside in, and passes repeat until nothing changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.limits import deep_recursion
from scarab.engine.matching import Match, is_wildcard
from scarab.engine.matching.ordered import ordered_matches
from scarab.engine.notation.formatter import term_text
from scarab.engine.rules.words import Noncommuting
from scarab.engine.scope import Scope, mentioned_names
from scarab.engine.terms import (
    FALSE,
    TRUE,
    Apply,
    Name,
    Term,
    add,
    call,
    free_names,
    heads,
    is_packed,
    operands_of,
    rewrite,
    subterms,
)
from scarab.engine.terms.binding import bound_variable, is_bound_in, with_open_indices
from scarab.engine.terms.names import closed_subscript, split_indices

MAX_PASSES = 1_000
MAX_GROWTH = 100_000  # nodes
_EXAMPLE = "as in rule r: f(?a) -> ?a^2 if ?a > 0"
_RESPELT = frozenset({"sqrt", "root", "exp"})  # the matcher reads these as powers
_BY_A_VARIABLE = frozenset({"diff", "partial", "integrate"})


@dataclass(frozen=True)
class Rule:
    label: str
    pattern: Term
    replacement: Term
    guard: Term | None = None
    defaults: bool = True

    @staticmethod
    def read(label: str, written: Term) -> Rule:
        arrow, guard = written.args if written.head == heads.IF else (written, None)
        if arrow.head != heads.ARROW:
            raise ScarabError(f"A rule has an arrow, {_EXAMPLE}.", written)
        pattern, replacement = arrow.args
        unknown = wildcards(written) - wildcards(pattern)
        if stray := min(unknown, key=repr, default=None):
            raise ScarabError(f"{stray!r} does not occur left of the arrow.", stray)
        return Rule(label, pattern, replacement, guard)

    @property
    def term(self) -> Term:
        arrow = call(heads.ARROW, self.pattern, self.replacement)
        return arrow if self.guard is None else call(heads.IF, arrow, self.guard)

    def described(self, scope: Scope) -> str:
        return f"{self.label}{': ' * bool(self.label)}{term_text(self.term, scope.vocabulary)}"

    @cached_property
    def needs(self) -> frozenset[str]:
        """The names and functions that whatever it matches must hold."""
        names = {name.name for name in mentioned_names(self.pattern) if not is_wildcard(name)}
        return frozenset(name.partition("_")[0] for name in names - _RESPELT - {heads.CALL})

    @cached_property
    def indexed(self) -> frozenset[Term]:
        """The letters that it wants with an index, as `a` in `a_(?n)`."""
        parts = [part for part in subterms(self.pattern) if part.head == heads.SUBSCRIPT]
        return frozenset(split_indices(part)[0] for part in parts)


def wildcards(term: Term) -> set[Name]:
    return {part for part in subterms(term) if isinstance(part, Name) and is_wildcard(part)}


def rules_named(given: Term, scope: Scope) -> list[Rule]:
    """A set's name, a rule written in place, or a list of those."""
    found: list[Rule] = []
    for entry in operands_of(heads.LIST, given):
        if entry.args:
            found.append(Rule.read("", entry))
            continue
        declared = [d for d in scope.declarations if d.statement.head == heads.RULE]
        own = [
            d.read_with(scope.vocabulary)
            for d in declared
            if repr(d.statement.args[0]) == repr(entry)
        ]
        if not own:
            raise ScarabError(f"There are no rules named {entry!r}. Make one, {_EXAMPLE}.", entry)
        found += [Rule.read(repr(entry), declaration.statement.args[1]) for declaration in own]
    return found


@dataclass
class Rewriting:
    """`used` gathers each part that a rule replaced, with its replacement and the scope there."""

    rules: Sequence[Rule]
    context: Context
    everywhere: bool = True
    used: dict[Rule, list[tuple[Term, Term, Scope]]] = field(default_factory=dict)
    undecided: dict[Term, Rule] = field(default_factory=dict)
    _latest: Rule | None = None
    _done: dict[tuple[Term, frozenset[Term]], Term] = field(default_factory=dict)
    _spellings: dict[Term, frozenset[str]] = field(default_factory=dict)

    def repeated(self, term: Term, times: int | None = None) -> Term:
        seen, largest = {term}, term.size + MAX_GROWTH
        for _ in range(MAX_PASSES if times is None else times):
            with deep_recursion():
                changed = self._pass(term, frozenset(), self.context)
            if changed is term:
                return term
            if changed.size > largest:
                raise self._endless(
                    f"the formula grew past the limit of {MAX_GROWTH:,} more symbols"
                )
            if times is None and changed in seen:
                raise self._endless("they loop, and come back to an earlier formula")
            seen.add(term := changed)
        if times is None:
            raise self._endless(f"they reached the limit of {MAX_PASSES:,} passes")
        return term

    def _endless(self, why: str) -> LimitError:
        assert self._latest is not None
        return LimitError(
            f"These rules do not terminate: {why}. The last to apply was "
            f"{self._latest.described(self.context.scope)}. To apply them once, add times=1."
        )

    def _pass(self, term: Term, bound: frozenset[Term], context: Context) -> Term:
        if (term, bound) not in self._done:
            replaced = self._at(term, bound, context)
            is_holder = term.head in heads.RELATIONS or term.head == heads.LIST
            if replaced is None and (self.everywhere or is_holder):
                replaced = self._inside(term, bound, context)
            self._done[term, bound] = replaced or term
        return self._done[term, bound]

    def _inside(self, term: Term, bound: frozenset[Term], context: Context) -> Term:
        if not any(rule.needs <= self._spelt(term) for rule in self.rules):
            return term
        variable = bound_variable(term)
        operands = []
        for index, operand in enumerate(term.args):
            if _is_variable_at(term, index):
                operands.append(operand)
            elif variable is not None and is_bound_in(term, index):
                inner = context.within(context.scope.without(variable))
                operands.append(self._pass(operand, bound | {variable}, inner))
            else:
                operands.append(self._pass(operand, bound, context))
        if tuple(operands) == term.args:
            return term
        is_command = term.head in _BY_A_VARIABLE or variable is not None
        node = add(*operands) if term.head == heads.ADD else Apply(term.head, operands)
        if not node.args:
            return node
        return self._value(node, context) if is_command else self._reduced(node, context)

    def _value(self, term: Term, context: Context) -> Term:
        return context.evaluate(term)

    def _reduced(self, node: Term, context: Context) -> Term:
        if heads.is_function(node.head):
            return self._value(node, context)
        return context.reduce(node.head, *node.args)

    def _spelt(self, term: Term) -> frozenset[str]:
        for part in subterms(term, open_packed=False, stop=self._spellings.__contains__):
            if part not in self._spellings:
                is_leaf = is_packed(part) or not part.args
                own = [name.name for name in free_names(part)] if is_leaf else [part.head]
                inner = [] if is_leaf else [self._spellings[operand] for operand in part.args]
                self._spellings[part] = frozenset(n.partition("_")[0] for n in own).union(*inner)
        return self._spellings[term]

    def _at(self, term: Term, bound: frozenset[Term], context: Context) -> Term | None:
        ordered = context.scope.noncommuting and Noncommuting(context.scope.noncommuting)
        for rule in self.rules:
            is_captured = bound and not bound.isdisjoint(free_names(rule.term))
            if is_captured or not rule.needs <= self._spelt(term) or not _may_fit(rule, term):
                continue
            subject = _with_indices_open(term, rule.indexed)
            for match in ordered_matches(rule.pattern, subject, ordered or None, rule.defaults):
                if not self._is_allowed(rule, match, context):
                    continue
                value = self._value(match.instance(rule.replacement), context)
                result = self._joined(match, value, rule, context)
                if result is term or value is match.instance(rule.pattern):
                    continue
                self.used.setdefault(rule, []).append((term, result, context.scope))
                self._latest = rule
                if match.rest is None or not self.everywhere:
                    return result
                rest = self._pass(_closed(match.rest, rule), bound, context)
                self._latest = rule
                return self._joined(match.leaving(rest), value, rule, context)
        return None

    def _joined(self, match: Match, value: Term, rule: Rule, context: Context) -> Term:
        result = _closed(match.replaced_by(value), rule)
        return result if result is value or not result.args else self._reduced(result, context)

    def _is_allowed(self, rule: Rule, match: Match, context: Context) -> bool:
        if rule.guard is None:
            return True
        aside = context.aside()
        try:
            guard = rewrite(aside.evaluate(match.instance(rule.guard)), _structural, stop=is_packed)
        except LimitError:
            raise
        except ScarabError:
            return False  # a guard that is undefined does not hold
        holds = truth(guard, aside)
        if holds is None:
            self.undecided.setdefault(guard, rule)
        return bool(holds)


def _is_variable_at(term: Term, index: int) -> bool:
    if term.head in ("diff", "partial"):
        return index > 0
    is_binding = term.head == "integrate" or bound_variable(term) is not None
    return (is_binding and index == 1) or (term.head in (heads.SUBSCRIPT, heads.CALL) and not index)


def _may_fit(rule: Rule, term: Term) -> bool:
    head = rule.pattern.head
    if heads.is_function(head) and head not in _RESPELT and head != heads.CALL:
        return term.head == head
    is_holder = term.head in heads.RELATIONS | heads.CONNECTIVES or term.head == heads.LIST
    return not is_holder or head == term.head


def _with_indices_open(term: Term, letters: frozenset[Term]) -> Term:
    def opened(part: Term) -> Term:
        named = Name(part.head) if heads.is_function(part.head) else part
        is_wanted = isinstance(named, Name) and split_indices(named)[0] in letters
        return with_open_indices(part, lambda _: True) if is_wanted else part

    return rewrite(term, opened) if letters else term


def _closed(term: Term, rule: Rule) -> Term:
    return rewrite(term, closed_subscript, stop=is_packed) if rule.indexed else term


def _structural(part: Term) -> Term:
    """The tests that look at how a part is written, and so always have an answer."""
    match part:
        case Apply("free_of", (subject, *names)):
            return TRUE if mentioned_names(subject).isdisjoint(names) else FALSE
        case Apply("is_number", (subject,)):
            from scarab.engine.algebra.constant_terms import is_constant

            return TRUE if is_constant(subject) else FALSE
    return part
