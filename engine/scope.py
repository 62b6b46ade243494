"""What is known at a point in a session: definitions, assumptions, rules and settings."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from scarab.engine.commands.registry import commands
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.parser import parse
from scarab.engine.notation.vocabulary import Vocabulary, builtin_vocabulary
from scarab.engine.terms import (
    Constant,
    Name,
    Term,
    as_integer,
    call,
    free_names,
    heads,
    is_packed,
    rewrite,
    subterms,
)
from scarab.engine.terms.names import split_subscript

DEFAULT_DIGITS = 15
NUMBER_SETS = tuple(map(Name, ("Naturals", "Integers", "Rationals", "Reals", "Complexes")))


@dataclass(frozen=True, slots=True)
class Declaration:
    """A statement that the scope remembers.

    Whether `G(x + 1)` is a call depends on whether G is defined, perhaps later, so a declaration
    keeps its `source` to be read again. `references` holds what each `%` in it stood for, and
    `conditions` what came along with those.
    """

    statement: Term
    source: Row = ()
    references: tuple[tuple[Term, Term], ...] = ()
    conditions: tuple[Term, ...] = ()

    @property
    def defined_name(self) -> str | None:
        """For `k := …`, `f(x) := …` and `p_(n+1) := …`: k, f and p."""
        if self.statement.head != heads.DEFINE:
            return None
        target = self.statement.args[0]
        if target.head == heads.SUBSCRIPT:
            target = target.args[0]
        return target.name if isinstance(target, Name | Constant) else target.head

    def read_with(self, vocabulary: Vocabulary) -> Declaration:
        if not self.source:
            return self
        values = dict(self.references)
        statement = parse(self.source, vocabulary).term
        filled = rewrite(statement, lambda part: values.get(part, part), stop=is_packed)
        return replace(self, statement=filled)


@dataclass(frozen=True)
class Scope:
    """Immutable and cheap to send. All that it offers is derived from `declarations`."""

    declarations: tuple[Declaration, ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return Scope, (self.declarations,)

    def after(self, declaration: Declaration | None) -> Scope:
        """The scope once this statement has run."""
        if declaration is None:
            return self
        statement = declaration.statement
        if statement.head == heads.RESET:
            return Scope()
        if statement.head == heads.FORGET:
            claims = {part for given in statement.args for part in conjuncts(given)}
            return self.without(*statement.args).retracting(claims)
        kept = [old for old in self.declarations if not _supersedes(declaration, old)]
        return Scope((*kept, declaration))

    def assuming(self, *conditions: Term) -> Scope:
        return Scope((*self.declarations, *[_assumption(condition) for condition in conditions]))

    def with_members(self, names: Iterable[Term], domain: str) -> Scope:
        claims = dict.fromkeys(call(heads.MEMBER, name, Name(domain)) for name in names)
        new = [claim for claim in claims if claim not in self.assumptions]
        return self.assuming(*new) if new else self

    def retracting(self, claims: Container[Term]) -> Scope:
        """Drop these assumptions, and keep the others that were made along with them."""
        kept: list[Declaration] = []
        for old in self.declarations:
            is_assumed = old.statement.head == heads.ASSUME
            parts = conjuncts(old.statement.args[0]) if is_assumed else ()
            rest = [part for part in parts if part not in claims]
            kept += [old] if len(rest) == len(parts) else map(_assumption, rest)
        return Scope(tuple(kept))

    def names_behind(self, names: Iterable[Name]) -> set[Name]:
        """The undefined names among these, and those in the definitions of the others."""
        found, waiting = set[Name](), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                for clause in self.definitions.get(name.name, ()):
                    target, body = clause.statement.args
                    waiting += mentioned_names(body) - free_names(target)
        return {name for name in found if name.name not in self.definitions}

    def without(self, *names: Term) -> Scope:
        """Drop all that is known of these names."""
        texts = {name.name for name in names if isinstance(name, Name | Constant)}
        kept = [rest for old in self.declarations for rest in _forgetting(old, texts)]
        return Scope(tuple(kept))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        functions, values = set[str](), set[str]()
        for declaration in self.declarations:
            if (name := declaration.defined_name) is not None:
                target = declaration.statement.args[0]
                (functions if heads.is_function(target.head) else values).add(name)
        builtin = builtin_vocabulary(frozenset(commands()))
        return replace(builtin, user_functions=frozenset(functions), user_names=frozenset(values))

    @cached_property
    def definitions(self) -> Mapping[str, tuple[Declaration, ...]]:
        """The clauses for each defined name, read with every name that is defined by now."""
        found: dict[str, tuple[Declaration, ...]] = {}
        for declaration in self.declarations:
            if (name := declaration.defined_name) is not None:
                found[name] = (*found.get(name, ()), declaration.read_with(self.vocabulary))
        return found

    def statements(self, head: str) -> list[Term]:
        return [d.statement for d in self.declarations if d.statement.head == head]

    @cached_property
    def assumptions(self) -> tuple[Term, ...]:
        """Each assumed relation, with `and` taken apart."""
        claims = [statement.args[0] for statement in self.statements(heads.ASSUME)]
        return tuple(part for claim in claims for part in conjuncts(claim))

    def setting(self, name: str) -> Term | None:
        """What `set name = …` last gave, if anything."""
        given = [s.args[1] for s in self.statements(heads.SETTING) if s.args[0] is Name(name)]
        return given[-1] if given else None

    @property
    def digits(self) -> int:
        given = self.setting("digits")
        return (as_integer(given) if given else None) or DEFAULT_DIGITS

    @cached_property
    def all_branches(self) -> bool:
        return self.setting("branches") is Name("all")

    @cached_property
    def real_domain(self) -> bool:
        return self.setting("domain") is Name("real")

    @cached_property
    def order(self) -> tuple[Name, ...]:
        """The variables that come first in results, in this order."""
        given = self.setting("order")
        return tuple(name for name in given.args if isinstance(name, Name)) if given else ()


def conjuncts(claim: Term) -> tuple[Term, ...]:
    """The claim with every `and` taken apart: three, in `0 < x < 1 and y > 0`."""
    parts = subterms(claim, stop=lambda part: part.head != heads.AND)
    return tuple(part for part in parts if part.head != heads.AND)


def subjects(claim: Term) -> frozenset[Name]:
    """The names that a claim is about: n alone, in `n in Integers`."""
    return free_names(claim).difference(NUMBER_SETS)


def mentioned_names(term: Term) -> set[Name]:
    """Its free names, and the names of the functions that it calls."""
    called = {part.head for part in subterms(term, open_packed=False)}
    return {*free_names(term), *map(Name, filter(heads.is_function, called))}


def _assumption(condition: Term) -> Declaration:
    return Declaration(call(heads.ASSUME, condition))


def _supersedes(new: Declaration, old: Declaration) -> bool:
    if new.statement.head != old.statement.head:
        return False
    if new.statement.head == heads.SETTING:
        return new.statement.args[0] is old.statement.args[0]
    if new.defined_name is not None and new.defined_name == old.defined_name:
        return _case(new.statement) == _case(old.statement)
    return new.statement is old.statement


def _case(definition: Term) -> tuple[Term, ...]:
    """Which case a clause covers, whatever its parameters are called."""
    target, body = definition.args
    places: dict[Term, Term] = {
        part: Name(f"?{n}") for n, part in enumerate(target.args) if isinstance(part, Name)
    }
    guard = body.args[1:] if body.head == heads.IF else ()
    parts = (*target.args, *guard)
    return tuple(rewrite(part, lambda leaf: places.get(leaf, leaf)) for part in parts)


def _forgetting(declaration: Declaration, names: set[str]) -> list[Declaration]:
    statement = declaration.statement
    if (defined := declaration.defined_name) is not None:
        family = split_subscript(Name(defined))
        is_member = family is not None and family[0] in [Name(name) for name in names]
        return [] if defined in names or is_member else [declaration]
    if statement.head == heads.SETTING:
        return [declaration]
    subject = statement.args[0]
    if not any(name.name in names for name in free_names(subject)):
        return [declaration]
    if statement.head != heads.ASSUME:
        return []
    return [
        _assumption(part)
        for part in conjuncts(subject)
        if not any(name.name in names for name in free_names(part))
    ]
