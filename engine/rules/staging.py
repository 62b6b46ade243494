"""Working with defined names held as atoms, and putting them in a level at a time."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from scarab.engine.algebra.outcomes import rewritten
from scarab.engine.algebra.simplification import shortest_rational_form, simplified
from scarab.engine.commands.declaration import Menu
from scarab.engine.commands.registry import commands
from scarab.engine.evaluation.calls import is_command_call
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import Definitions
from scarab.engine.knowledge.functions import functions
from scarab.engine.outcome import Outcome
from scarab.engine.scope import Declaration, Scope, mentioned_names
from scarab.engine.terms import (
    Name,
    Term,
    add,
    as_integer,
    call,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    list_of,
    number,
    substitute,
    subterms,
    with_operands,
)
from scarab.engine.terms.binding import bound_variable

MAX_STAGES = 60  # after these, what is left goes in at once
_MOST_WRITTEN_OUT = 200
# Their results hold whatever the atoms stand for.
_ON_ATOMS = frozenset({"expand", "factor", "simplify", "cancel", "together", "diff"})
_NEED_VALUES = frozenset({heads.WHERE, heads.TABLE, heads.JOINED, heads.SET_TABLE, heads.INDEX})
_NOT_SCALAR = _NEED_VALUES | {heads.LIST, heads.SET, heads.RANGE, heads.CONVERT, "O", "series"}
_NOT_SCALAR -= {heads.WHERE, heads.INDEX}


class Staging:
    """Only what stands for a number is held: a matrix does not behave as an unknown number does."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._definitions = Definitions(context)

    @cached_property
    def held_names(self) -> frozenset[str]:
        scope = self.context.scope

        def is_scalar(name: str) -> bool:
            reached = scope.names_reached([Name(name)])
            clauses = [clause for other in reached for clause in scope.clauses_for(other)]
            is_plain = scope.noncommuting.isdisjoint(reached) and name not in functions()
            return is_plain and name not in commands() and all(map(_is_scalar, clauses))

        return frozenset(filter(is_scalar, scope.definitions))

    @cached_property
    def scope(self) -> Scope:
        """Where the held names have no definitions."""
        kept = [d for d in self.context.scope.declarations if d.defined_name not in self.held_names]
        return Scope(tuple(kept))

    def is_atom(self, part: Term) -> bool:
        return self._definitions.covers(part) and not self._others.covers(part)

    @cached_property
    def _others(self) -> Definitions:
        return Definitions(Context(self.scope))

    def atoms(self, term: Term) -> list[Term]:
        parts = [p for part in subterms(term, open_packed=False) for p in _names_or_self(part)]
        return [part for part in dict.fromkeys(parts) if self.is_atom(part)]

    def value(self, term: Term) -> Term:
        """Evaluated as far as can be done without the held definitions."""
        term = self._with_sums_written_out(term)

        def needs_values(part: Term) -> bool:
            if part.head in _NEED_VALUES:
                return True
            if part.head == "diff":
                return self._hides_a_variable(part)
            return is_command_call(part) and part.head not in _ON_ATOMS | functions().keys()

        def combine(part: Term, operands: list[Term]) -> Term:
            if not needs_values(part):
                return with_operands(part, operands)
            self.context.findings.held.add(part)
            value = self.context.evaluate(part)
            self.context.findings.held.discard(part)
            return value

        rest = fold(term, combine, stop=lambda part: is_packed(part) or needs_values(part))
        return self.context.within(self._with_dependence(rest)).evaluate(rest)

    def _with_sums_written_out(self, term: Term) -> Term:
        def written_out(part: Term, operands: list[Term]) -> Term:
            index = bound_variable(part) if part.head == "sum" else None
            if not isinstance(index, Name):
                return with_operands(part, operands)
            first, last = map(as_integer, part.args[2:4])
            behind = self.context.scope.names_reached(mentioned_names(part.args[0]) - {index})
            if first is None or last is None or last - first > _MOST_WRITTEN_OUT or index in behind:
                return part
            places = map(number, range(first, last + 1))
            return add(*[substitute(operands[0], {index: place}) for place in places])

        return fold(term, written_out, stop=is_packed)

    def _behind(self, name: Name) -> list[Name]:
        scope = self.context.scope
        found = scope.names_behind([name]) - {name}
        builtin = scope.vocabulary.builtin_functions
        return sorted((n for n in found if n.name not in builtin and not self.is_atom(n)), key=repr)

    def _hides_a_variable(self, derivative: Term) -> bool:
        """After `f(t) := a t`, f(1) depends on a, which no held call could show."""
        variables = free_names(list_of(derivative.args[1:]))
        reached = self.context.scope.names_reached(mentioned_names(derivative.args[0]))
        if any(map(self._definitions.derivative_named, reached)):
            return True
        calls = [atom for atom in self.atoms(derivative.args[0]) if atom.args]
        names = [name for atom in calls for name in mentioned_names(atom) if self._is_defined(name)]
        names = [n for n in names if not self.is_atom(n) or self.context.scope.clauses_for(n)[1:]]
        return any(map(self._is_defined, variables)) or any(
            not variables.isdisjoint(self._behind(name)) for name in names
        )

    def _is_defined(self, name: Name) -> bool:
        return bool(self.context.scope.clauses_for(name))

    def _with_dependence(self, term: Term) -> Scope:
        """A held name varies with the variables of the term's derivatives that it is made of."""
        derivatives = [part for part in subterms(term, open_packed=False) if part.head == "diff"]
        variables = {name for part in derivatives for name in free_names(list_of(part.args[1:]))}
        statements = []
        for atom in self.atoms(term) if variables else ():
            if isinstance(atom, Name) and (
                own := [n for n in self._behind(atom) if self._moves(n, variables)]
            ):
                statements.append(call(heads.DEPENDS, list_of([atom]), list_of(own)))
        return Scope((*self.scope.declarations, *map(Declaration, statements)))

    def _moves(self, name: Name, variables: set[Name]) -> bool:
        behind = self.context.scope.vocabulary.dependence.behind(name)
        return name in variables or not variables.isdisjoint(behind)

    def body_of(self, atom: Term) -> Term | None:
        """What stands for it, one level down. None if no case is known to apply."""
        for _ in range(2):  # the first round may only evaluate its indices
            steps = self._definitions.one_level(atom)
            try:
                wanted = next(steps)
                while True:
                    is_operand = wanted in atom.args and heads.is_function(atom.head)
                    wanted = steps.send(wanted if is_operand else self.context.evaluate(wanted))
            except StopIteration as finished:
                evaluated, body = finished.value
            if body is not evaluated:
                found: Term | None = body
                return found
            atom = evaluated
        return None

    def unfolded(self, term: Term, is_wanted: Callable[[Term], bool] = lambda _: True) -> Term:
        """With each outermost atom that is wanted replaced by its body."""

        def is_taken(part: Term) -> bool:
            return self.is_atom(part) and is_wanted(part)

        def is_whole(part: Term) -> bool:
            if is_packed(part):
                return not any(map(is_taken, free_names(part)))
            return is_taken(part) or part.head in _NEED_VALUES or bound_variable(part) is not None

        def combine(part: Term, operands: list[Term]) -> Term:
            return (self.body_of(part) or part) if is_taken(part) else with_operands(part, operands)

        return self.value(fold(term, combine, stop=is_whole))

    def simplified(self, term: Term) -> Outcome:
        conditions = self.context.findings.conditions
        known_before = len(conditions)
        held = self.context.within(self.scope)
        term = self.value(term)
        for _ in range(MAX_STAGES):
            if not self.atoms(term):
                break
            term = held.record(rewritten(term, shortest_rational_form, held))
            bodies = {atom: self.body_of(atom) for atom in self.atoms(term)}
            # One that another is about to bring in waits for it, so that the two can cancel.
            coming = {a for body in bodies.values() if body for a in self.atoms(body)}
            ready = {atom for atom, body in bodies.items() if body and atom not in coming}
            if (later := self.unfolded(term, ready.__contains__)) is term:
                break
            term = later
        conditions[known_before:] = map(self.context.evaluate, conditions[known_before:])
        return simplified(self.context.evaluate(term), self.context)


def _names_or_self(part: Term) -> list[Term]:
    return sorted(free_names(part), key=repr) if is_packed(part) else [part]


def _is_scalar(clause: Declaration) -> bool:
    def is_foreign(part: Term) -> bool:
        command = commands().get(part.head)
        is_ours = command is not None and part.head not in functions()
        is_other = (
            is_ours and command is not None and command.menu not in (Menu.ALGEBRA, Menu.CALCULUS)
        )
        return part.head in _NOT_SCALAR or is_other or part.head in ("grad", "curl")

    body = clause.statement.args[1]
    value = body.args[0] if body.head == heads.IF else body
    return value.head not in heads.RELATIONS | heads.CONNECTIVES and not contains(body, is_foreign)
