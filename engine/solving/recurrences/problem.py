"""A recurrence with its starting values, from equations or from a family's definition."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.formatter import term_text
from scarab.engine.solving.answers import as_claim
from scarab.engine.solving.field import normal
from scarab.engine.solving.values import INTEGERS, equal, is_in, put
from scarab.engine.terms import (
    TRUE,
    Constant,
    Name,
    Term,
    as_integer,
    call,
    free_names,
    heads,
    is_packed,
    number,
    operands_of,
    rewrite,
    subterms,
    subtract,
)
from scarab.engine.terms.binding import as_variables
from scarab.engine.terms.names import split_subscript, subscripted

_USAGE = "Name the unknown sequence, as in a_n or a(n)."
_FURTHEST_START = 60


@dataclass(frozen=True)
class Sequence:
    letter: Name
    index: Name
    is_called: bool  # a(n), and not a_n

    def at(self, place: Term) -> Term:
        return call(self.letter.name, place) if self.is_called else subscripted(self.letter, place)

    def place_of(self, part: Term) -> Term | None:
        if self.is_called:
            return part.args[0] if part.head == self.letter.name and len(part.args) == 1 else None
        split = split_subscript(part)
        return split[1] if split and split[0] is self.letter else None

    def places_in(self, term: Term) -> list[Term]:
        return [place for part in subterms(term) if (place := self.place_of(part)) is not None]

    def replaced(self, term: Term, value: Callable[[Term], Term]) -> Term:
        """With a value for each member, from its place."""

        def filled(part: Term) -> Term:
            return part if (place := self.place_of(part)) is None else value(place)

        return rewrite(term, filled, stop=is_packed)

    def shift_of(self, place: Term) -> int | None:
        return as_integer(normal(subtract(place, self.index)))


@dataclass(frozen=True)
class Recurrence:
    sequence: Sequence
    equation: Term
    starts: tuple[Term, ...]  # equations in members at whole numbers
    earlier: tuple[Term, ...] = ()  # a family's values before those, last first; they may not fit


def read_sequence(given: Term) -> Sequence:
    if heads.is_function(given.head) and len(given.args) == 1:
        letter, index, is_called = Name(given.head), given.args[0], True
    elif (split := split_subscript(given)) and isinstance(split[0], Name):
        letter, index, is_called = split[0], split[1], False
    else:
        raise ScarabError(_USAGE, given)
    if not isinstance(index, Name | Constant):
        raise ScarabError(_USAGE, given)
    return Sequence(letter, Name(index.name), is_called)


def from_equations(given: Term, sequence: Sequence, context: Context) -> Recurrence:
    """The equations come unevaluated, so that no definition of the sequence is used."""
    scope = context.scope.without(sequence.letter, sequence.index)
    value = context.within(scope).evaluate(as_variables(given, [sequence.index.name]))
    equations, starts = list[Term](), list[Term]()
    for relation in operands_of(heads.AND, as_claim(value)):
        places = sequence.places_in(relation)
        if relation.head != heads.EQUAL or not places:
            name = term_text(sequence.at(sequence.index))
            raise ScarabError(f"{term_text(relation)} is no equation for {name}.", relation)
        is_general = any(sequence.index in free_names(place) for place in places)
        if not is_general and None in map(as_integer, places):
            raise ScarabError("A starting value must be at a whole number.", relation)
        (equations if is_general else starts).append(relation)
    if len(equations) != 1:
        raise ScarabError(f"rsolve takes one recurrence, and here are {len(equations)}.")
    return Recurrence(sequence, equations[0], tuple(starts))


def from_definition(sequence: Sequence, context: Context) -> Recurrence:
    """The one case that refers to the family, from where no other case applies."""
    fixed, recursive, guards = [], [], []
    for declarations in context.scope.definitions.values():
        for target, body in (declaration.statement.args for declaration in declarations):
            if (place := sequence.place_of(target)) is None:
                continue
            body, guard = body.args if body.head == heads.IF else (body, TRUE)
            if (value := as_integer(place)) is not None:
                fixed.append(value)
            elif sequence.places_in(body):
                recursive.append((target, body, guard))
            elif not isinstance(target, Name):
                guards.append((place, guard))
    if len(recursive) != 1:
        name = term_text(sequence.at(sequence.index))
        raise ScarabError(
            f"rsolve needs an equation, or a family with one recursive case, and {name} has "
            f"{len(recursive)}."
        )
    target, body, guard = recursive[0]
    own = sequence.place_of(target) or target
    (parameter,) = free_names(own)
    renamed = sequence.replaced(
        equal(target, body), lambda place: call(heads.SUBSCRIPT, sequence.letter, place)
    )
    as_indexed = Sequence(sequence.letter, sequence.index, is_called=False)
    equation = as_indexed.replaced(put(renamed, {parameter: sequence.index}), sequence.at)
    found = from_equations(equation, sequence, context)
    if not fixed and not guards:
        return found
    last = _last_start(fixed, (own, guard), guards, context)
    shifts = [sequence.shift_of(place) or 0 for place in sequence.places_in(found.equation)]
    first = last + 1 - (max(shifts) - min(shifts))
    members = [sequence.at(number(k)) for k in range(first, last + 1)]
    starts = [equal(member, context.evaluate(member)) for member in members]
    before = [k for k in range(first - 1, first - _FURTHEST_START, -1) if k in fixed]
    earlier = [context.evaluate(sequence.at(number(k))) for k in before]
    is_unbroken = before == list(range(first - 1, first - 1 - len(before), -1))
    kept = tuple(start for start in starts if start.args[0] is not start.args[1])
    return Recurrence(sequence, found.equation, kept, tuple(earlier) if is_unbroken else ())


def _last_start(
    fixed: list[int], case: tuple[Term, Term], others: list[tuple[Term, Term]], context: Context
) -> int:
    def holds_beyond(last: int, place: Term, guard: Term) -> bool | None:
        claims = [is_in(name, INTEGERS) for name in free_names(place)]
        scope = context.scope.without(*free_names(place))
        scope = scope.assuming(*claims, call(heads.AT_LEAST, place, number(last + 1)))
        return truth(guard, Context(scope))

    lowest = max(fixed, default=-1)
    for last in range(lowest, lowest + _FURTHEST_START):
        # A case without a guard yields to one that has a guard.
        rivals = [other for other in others if other[1] is not TRUE or case[1] is TRUE]
        if holds_beyond(last, *case) and all(holds_beyond(last, *r) is False for r in rivals):
            return last
    raise ScarabError("The recursive case of this family does not hold for all large indices.")
