"""Applying the user's definitions: names, functions, and indexed families by cases."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.calls import variables_of
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.steps import Steps, values_of
from scarab.engine.evaluation.truth import truth
from scarab.engine.scope import Declaration
from scarab.engine.terms import (
    Apply,
    Constant,
    Integer,
    Name,
    Term,
    all_of,
    as_rational,
    call,
    free_names,
    heads,
    is_packed,
    number,
    rewrite,
    substitute,
)
from scarab.engine.terms.names import split_derived, split_subscript, subscripted


@dataclass(frozen=True)
class Clause:
    """One case of a function or a family. A pattern is a name, `n + 1`, or a fixed value."""

    patterns: tuple[Term, ...]
    body: Term
    guard: Term | None

    @property
    def generality(self) -> tuple[int, bool]:
        return sum(bool(free_names(pattern)) for pattern in self.patterns), self.guard is None


class Definitions:
    """The definitions of one scope, ready to apply."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._declared = context.scope.definitions
        self._clauses: dict[tuple[str, bool], list[Clause]] = {}

    @cached_property
    def _families(self) -> dict[str, list[Declaration]]:
        """By letter: `p_n := …` together with `p_0 := …`."""
        found: dict[str, list[Declaration]] = {}
        for declarations in self._declared.values():
            for declaration in declarations:
                target = declaration.statement.args[0]
                split = split_subscript(target)
                is_label = isinstance(target, Name) and split and isinstance(split[1], Name)
                if split and not is_label and isinstance(letter := split[0], Name):
                    found.setdefault(letter.name, []).append(declaration)
        return found

    def _value(self, name: str) -> Declaration | None:
        plain = [d for d in self._declared.get(name, ()) if d.statement.args[0] is Name(name)]
        return plain[-1] if plain else None

    def _family_of(self, term: Term) -> str | None:
        split = split_subscript(term)
        is_member = split and isinstance(split[0], Name) and split[0].name in self._families
        return split[0].name if split and is_member and isinstance(split[0], Name) else None

    def covers(self, term: Term) -> bool:
        """Whether a definition may have something to say about this node."""
        if not self._declared:
            return False
        if isinstance(term, Name | Constant) and self._value(term.name) is not None:
            return True
        if heads.is_function(term.head):
            return split_derived(term)[0] in self._declared
        return self._family_of(term) is not None

    def with_indices_open(self, term: Term) -> Term:
        """`p_n` as a SUBSCRIPT where p is a family, so that a value for n reaches it."""

        def opened(part: Term) -> Term:
            if not isinstance(part, Name) or self._value(part.name) or not self._family_of(part):
                return part
            split = split_subscript(part)
            return Apply(heads.SUBSCRIPT, split) if split and isinstance(split[1], Name) else part

        return rewrite(term, opened, stop=is_packed) if self._families else term

    def apply(self, term: Term) -> Steps:
        if isinstance(term, Name | Constant) and (declaration := self._value(term.name)):
            return (yield _with_conditions(declaration.statement.args[1], declaration))
        if heads.is_function(term.head):
            return (yield from self._call(term))
        split, family = split_subscript(term), self._family_of(term)
        assert split is not None and family is not None
        index = yield split[1]
        member = subscripted(split[0], index)
        if isinstance(index, Integer) and member is not term:
            return (yield member)  # so that each member is computed once
        value = yield from self._first_case(self._cases(family, indexed=True), [index])
        if value is None:
            return member if isinstance(index, Integer) else call(heads.SUBSCRIPT, split[0], index)
        return value

    def _call(self, term: Term) -> Steps:
        function, orders = split_derived(term)
        arguments = yield from values_of(term.args)
        evaluated = Apply(term.head, arguments)
        if evaluated is not term:
            return (yield evaluated)
        if any(orders):
            return (yield _derivative(function, orders, arguments))
        clauses = self._cases(function, indexed=False)
        fitting = [clause for clause in clauses if len(clause.patterns) == len(arguments)]
        if clauses and not fitting:
            count = len(clauses[0].patterns)
            noun = "argument" if count == 1 else "arguments"
            raise ScarabError(f"{function} is defined with {count} {noun}, not {len(arguments)}.")
        if not clauses and self._value(function) is not None:
            return (yield _called(function, (yield Name(function)), arguments))
        return (yield from self._first_case(fitting, arguments)) or term

    def _cases(self, name: str, indexed: bool) -> list[Clause]:
        """The most specific first."""
        if (name, indexed) not in self._clauses:
            declared = self._families[name] if indexed else self._declared[name]
            clauses = [
                self._clause(declaration, indexed)
                for declaration in declared
                if indexed or declaration.statement.args[0].head == name
            ]
            self._clauses[name, indexed] = sorted(clauses, key=lambda clause: clause.generality)
        return self._clauses[name, indexed]

    def _clause(self, declaration: Declaration, indexed: bool) -> Clause:
        target, body = declaration.statement.args
        patterns = (split_subscript(target) or ())[1:] if indexed else target.args
        body, guard = body.args if body.head == heads.IF else (body, None)
        body = _with_variables_kept(_with_conditions(body, declaration), patterns)
        opened = guard and self.with_indices_open(guard)
        return Clause(patterns, self.with_indices_open(body), opened)

    def _first_case(
        self, clauses: list[Clause], arguments: list[Term]
    ) -> Generator[Term, Term, Term | None]:
        """The value by the first clause that holds. One that may hold leaves the term as it is."""
        for clause in clauses:
            values, tests = _match(clause.patterns, arguments)
            if clause.guard is not None:
                tests.append(substitute(clause.guard, values))
            holds = truth(all_of((yield from values_of(tests))), self.context)
            if holds is None:
                return None
            if holds:
                return (yield _instance(clause.body, values))
        return None


def _match(
    patterns: tuple[Term, ...], arguments: list[Term]
) -> tuple[dict[Name, Term], list[Term]]:
    """The parameters' values, and the equations that must hold for the patterns to fit."""
    values: dict[Name, Term] = {}
    tests: list[Term] = []
    for pattern, argument in zip(patterns, arguments, strict=True):
        match pattern:
            case Name() if pattern not in values:
                values[pattern] = argument
            case Apply(heads.ADD, (Name() as name, offset)) if shift := as_rational(offset):
                values[name] = call(heads.ADD, argument, number(-shift))
            case _ if pattern is not argument:
                tests.append(call(heads.EQUAL, argument, substitute(pattern, values)))
    return values, tests


def _instance(body: Term, values: dict[Name, Term]) -> Term:
    """The body with values for its parameters, also where one is called: `g(1)` in `F(g)`."""
    by_name = {name.name: value for name, value in values.items()}

    def called(part: Term) -> Term:
        if part.head not in by_name:
            return part
        value = by_name[part.head]
        if isinstance(value, Name):
            return Apply(value.name, part.args)
        return _called(part.head, Name(part.head), list(part.args))

    return substitute(rewrite(body, called, stop=is_packed), values)


def _called(name: str, value: Term, arguments: list[Term]) -> Term:
    """Brackets after a name that has a value: a product, unless the value names a function."""
    if isinstance(value, Name) and value.name != name:
        return Apply(value.name, arguments)
    if len(arguments) != 1:
        raise ScarabError(f"{name} is not a function.")
    return call(heads.MULTIPLY, value, arguments[0])


def _derivative(function: str, orders: tuple[int, ...], arguments: list[Term]) -> Term:
    slots = [Name(f"slot{n}") for n in range(len(arguments))]
    derivative: Term = Apply(function, slots)
    for slot, order in zip(slots, orders, strict=True):
        if order:
            derivative = call("diff", derivative, slot, Integer(order))
    bindings = [call(heads.EQUAL, *pair) for pair in zip(slots, arguments, strict=True)]
    return call(heads.WHERE, derivative, *bindings)


def _with_conditions(body: Term, declaration: Declaration) -> Term:
    conditions = declaration.conditions
    return call(heads.IF, body, all_of(conditions)) if conditions else body


def _with_variables_kept(body: Term, patterns: tuple[Term, ...]) -> Term:
    """In `f(x) := series(e^x, x, 0, 3)`, the value for x must wait until the command has run."""

    def kept(part: Term) -> Term:
        waiting = [name for name in variables_of(part) if name in patterns]
        bindings = [call(heads.EQUAL, name, name) for name in waiting]
        return call(heads.WHERE, part, *bindings) if bindings else part

    return rewrite(body, kept, stop=is_packed)
