"""What is known at a point in a session: definitions, assumptions, rules and settings."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from operator import is_
from typing import Any

from scarab.engine.commands.registry import commands, foreign_names
from scarab.engine.notation.declared_operators import DeclaredOperator, declared_operator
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
from scarab.engine.terms.dependence import Dependence, split_marks
from scarab.engine.terms.names import split_indices
from scarab.engine.terms.vector_forms import defined_vectors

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
        while target.head in (heads.SUBSCRIPT, heads.CALL) and target.args:
            target = target.args[0]
        return target.name if isinstance(target, Name | Constant) else target.head

    @property
    def forgotten_by(self) -> tuple[Term, ...]:
        """The names that `forget` needs to drop this."""
        statement = self.statement
        if (defined := self.defined_name) is not None:
            return (Name(defined),)
        if statement.head == heads.OPERATOR:
            return (Name(declared_operator(statement).operator.head),)
        if statement.head == heads.NONCOMMUTING:
            return statement.args
        if statement.head == heads.DEPENDS:
            return statement.args[0].args
        return statement.args[:1] if statement.head == heads.RULE else ()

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
            left = self.without(*statement.args).retracting(claims).declarations
            rest = [old for old in left if old.statement.head != heads.FORGET]
            return Scope(tuple(kept for old in rest for kept in _undeclaring(old, claims)))
        kept = [old for old in self.declarations if not _supersedes(declaration, old)]
        return Scope((*kept, declaration))

    def assuming(self, *conditions: Term) -> Scope:
        return Scope((*self.declarations, *[_assumption(condition) for condition in conditions]))

    def with_members(self, names: Iterable[Term], domain: str) -> Scope:
        claims = dict.fromkeys(call(heads.MEMBER, name, Name(domain)) for name in names)
        new = [claim for claim in claims if claim not in self.assumptions]
        return self.assuming(*new) if new else self

    def commuting(self) -> Scope:
        """Without its `noncommuting` statements."""
        return Scope(tuple(d for d in self.declarations if d.statement.head != heads.NONCOMMUTING))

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
        return {name for name in self.names_reached(names) if name.name not in self.definitions}

    def names_reached(self, names: Iterable[Name]) -> set[Name]:
        """These names, and all that their definitions lead to."""
        found, waiting = set[Name](), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                if "_" in name.name and (stem := self._subscripted_dependent(name)):
                    waiting.append(stem)
                for clause in self.clauses_for(name):
                    waiting += mentioned_names(clause.statement.args[1]) - _parameters(clause)
        return found

    def clauses_for(self, name: Name) -> tuple[Declaration, ...]:
        """The definitions of this name; failing those, all of its family's."""
        stem = name.name if name.name in self.definitions else split_marks(name)[0].name
        own, letter = self.definitions.get(stem, ()), stem.partition("_")[0]
        if (own and stem != letter) or letter not in self._families:
            return own
        return (*own, *self._families[letter])

    @cached_property
    def _families(self) -> Mapping[str, list[Declaration]]:
        found: dict[str, list[Declaration]] = {}
        for name, clauses in self.definitions.items():
            for clause in clauses:
                if "_" in name or clause.statement.args[0].head in (heads.SUBSCRIPT, heads.CALL):
                    found.setdefault(name.partition("_")[0], []).append(clause)
        return {
            letter: clauses
            for letter, clauses in found.items()
            if any(c.statement.args[0].head in (heads.SUBSCRIPT, heads.CALL) for c in clauses)
        }

    def without(self, *names: Term) -> Scope:
        """Drop what is known of these names' values. Their notation stays."""
        texts = {name.name for name in names if isinstance(name, Name | Constant)}
        kept = [rest for old in self.declarations for rest in _forgetting(old, texts)]
        kept += [Declaration(call(heads.FORGET, n)) for n in names if self.may_be_implied(n)]
        is_same = len(kept) == len(self.declarations) and all(map(is_, kept, self.declarations))
        return self if is_same else Scope(tuple(kept))

    def may_be_implied(self, name: Term) -> bool:
        """Whether it may spell the derivative of something that is declared, as ẋ and u_xx do."""
        if not isinstance(name, Name) or not ("_" in name.name or "'" in name.name):
            return False
        stem, order = split_marks(name)
        return bool(self.clauses_for(stem) if order else self._subscripted_dependent(name))

    def _subscripted_dependent(self, name: Name) -> Name | None:
        """u for u_xx, which may be its derivative."""
        stem, dependents = Name(name.name.rpartition("_")[0]), self.vocabulary.dependence.variables
        return stem if stem in dependents and name not in dependents else None

    @cached_property
    def set_aside(self) -> frozenset[Term]:
        """Names such as ẋ that `without` has made plain, though x has a value."""
        return frozenset(statement.args[0] for statement in self.statements(heads.FORGET))

    @cached_property
    def key(self) -> tuple[Term, ...]:
        """Equal for scopes that say the same, and cheap to hash."""
        return tuple(declaration.statement for declaration in self.declarations)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        functions, values, families = set[str](), set[str](), set[str]()
        for declaration in self.declarations:
            if (name := declaration.defined_name) is not None:
                head = declaration.statement.args[0].head
                kind = (
                    families
                    if head == heads.CALL
                    else functions
                    if heads.is_function(head)
                    else values
                )
                kind.add(name.partition("_")[0] if head == heads.CALL else name)
        builtin = builtin_vocabulary(frozenset(commands()))
        own = [declared.operator for declared in self.operators.values()]
        signs = {sign for operator in own for sign in (operator.sign, operator.glyph)}
        functions |= self.operators.keys() - builtin.builtin_functions.keys()
        ruled = {head for rule in self.statements(heads.RULE) for head in _ruled_functions(rule)}
        functions |= ruled - builtin.builtin_functions.keys() - values
        dependencies = self.statements(heads.DEPENDS)
        words = [*self.noncommuting, *[name for s in dependencies for name in s.args[0].args]]
        return replace(
            builtin,
            user_functions=frozenset(functions),
            user_names=frozenset(values),
            operators=(*own, *[op for op in builtin.operators if op.sign not in signs]),
            families=frozenset(families),
            other_words=frozenset({*map(repr, words), *filter(str.isalpha, signs), *families}),
            noncommuting=frozenset(map(repr, self.noncommuting)),
            vectors=defined_vectors(
                (d.defined_name, d.statement.args[1]) for d in self.declarations if d.defined_name
            ),
            dependence=Dependence.declared_by(dependencies),
            foreign_names=foreign_names(),
        )

    @cached_property
    def operators(self) -> Mapping[str, DeclaredOperator]:
        """The user's, by the name of the function that each stands for."""
        declared = map(declared_operator, self.statements(heads.OPERATOR))
        return {each.operator.head: each for each in declared}

    @cached_property
    def noncommuting(self) -> frozenset[Term]:
        return frozenset(name for s in self.statements(heads.NONCOMMUTING) for name in s.args)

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
    if new.statement.head == heads.OPERATOR:
        first, second = (declared_operator(d.statement).operator for d in (new, old))
        is_alike = first.sign == second.sign and (first.form == "prefix") == (
            second.form == "prefix"
        )
        return is_alike or first.head == second.head
    if new.statement.head == heads.RULE:
        return _rule_case(new.statement) == _rule_case(old.statement)
    if new.defined_name is not None and new.defined_name == old.defined_name:
        return _case(new.statement) == _case(old.statement)
    return new.statement is old.statement


def _rule_case(rule: Term) -> tuple[Term, ...]:
    label, body = rule.args
    arrow, *guard = body.args if body.head == heads.IF else (body,)
    return label, *arrow.args[:1], *guard


def _ruled_functions(rule: Term) -> set[str]:
    """After a rule for `L(?u)`, `L(x + 1)` is a call too."""
    parts = [part for side in _rule_case(rule)[1:2] for part in subterms(side, open_packed=False)]
    return {part.head for part in parts if part.head.isalnum()}


def _parameters(clause: Declaration) -> frozenset[Name]:
    return free_names(clause.statement.args[0]) - {Name(clause.defined_name or "")}


def _case(definition: Term) -> tuple[Term, ...]:
    """Which case a clause covers, whatever its parameters are called."""
    target, body = definition.args
    parameters = _parameters(Declaration(definition))
    ordered = [part for part in subterms(target) if part in parameters]
    places: dict[Term, Term] = {part: Name(f"?{n}") for n, part in enumerate(ordered)}
    parts = (target, *(body.args[1:] if body.head == heads.IF else ()))
    return tuple(rewrite(part, lambda leaf: places.get(leaf, leaf)) for part in parts)


def _undeclaring(declaration: Declaration, names: Container[Term]) -> list[Declaration]:
    head = declaration.statement.head
    if head not in (heads.OPERATOR, heads.NONCOMMUTING):
        return [declaration]
    rest = [name for name in declaration.forgotten_by if name not in names]
    if len(rest) == len(declaration.forgotten_by):
        return [declaration]
    return [Declaration(call(head, *rest))] if rest else []


def _forgetting(declaration: Declaration, names: set[str]) -> list[Declaration]:
    statement = declaration.statement
    if (defined := declaration.defined_name) is not None:
        is_member = repr(split_indices(Name(defined))[0]) in names
        return [] if defined in names or is_member else [declaration]
    if statement.head in (heads.SETTING, heads.OPERATOR, heads.NONCOMMUTING):
        return [declaration]
    if statement.head == heads.DEPENDS:
        dependents, variables = statement.args
        rest = [name for name in dependents.args if repr(name) not in names]
        if 0 < len(rest) < len(dependents.args):
            return [Declaration(call(heads.DEPENDS, call(heads.LIST, *rest), variables))]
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
