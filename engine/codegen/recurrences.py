"""A recurrence as a loop that keeps its last few members."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import ceil, floor

from scarab.engine.codegen.families import Families, Family
from scarab.engine.codegen.form import RECURRENCE, Variable
from scarab.engine.codegen.values import evaluated, is_undone
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.clauses import linear_pattern
from scarab.engine.evaluation.context import Context
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    TRUE,
    ZERO,
    Apply,
    Name,
    Term,
    as_rational,
    call,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    number,
    substitute,
    subterms,
    with_operands,
)

_FURTHEST = 50  # steps back, and from the least index that a clause names to its first step
_KEEP_THE_VALUE = frozenset({"expand", "simplify", "factor", "together", "cancel", "N"})


class _NoLoop(Exception):
    """The recurrence does not step down in this place."""


def as_loop(
    families: Families,
    family: Family,
    names: Sequence[Name],
    value_of: Callable[[Term, Scope], Term],
) -> tuple[Term, Name]:
    """The member at these names, and the one that counts. No other term may use the names."""
    for place in range(family.places):
        with suppress(_NoLoop):
            return _Recurrence(families, family, names, place).loop(value_of), names[place]
    raise ScarabError(
        f"The recurrence for {family.letter} cannot be a loop. It must be arithmetic on earlier "
        "members, a fixed number of steps back in one index. Export a closed form or one value."
    )


class _Recurrence:
    def __init__(
        self, families: Families, family: Family, names: Sequence[Name], place: int
    ) -> None:
        self._families, self._family, self._names, self._place = families, family, names, place
        self._index, self._group = names[place], families.cycle(family)
        self._earlier: dict[tuple[Family, int], Name] = {}  # by the number of steps back
        if any(other.places != family.places for other in self._group):
            raise _NoLoop
        self._steps = {other: self._step(other, ()) for other in self._group}
        self._depths = {
            other: max([back for f, back in self._earlier if f == other], default=0)
            for other in self._group
        }

    def _step(self, family: Family, within: tuple[Family, ...]) -> Term:
        """Its clauses, with a name for each earlier member."""
        choice = self._families.choice(family, self._names)
        if family in within or choice is None:
            raise _NoLoop

        def combine(part: Term, operands: list[Term]) -> Term:
            member = self._families.member(part)
            if member and member[0] in self._group and free_names(member[1][self._place]):
                return self._reference(*member, (*within, family))
            rebuilt = with_operands(part, operands)
            acts = part.head == heads.WHERE or (
                is_undone(part) and part.head not in _KEEP_THE_VALUE
            )
            if acts and self._looks_back(rebuilt):
                raise _NoLoop  # diff would take the name for a constant
            return rebuilt

        return fold(choice, combine, stop=is_packed)

    def _reference(self, family: Family, given: Sequence[Term], within: tuple[Family, ...]) -> Term:
        found = linear_pattern(Context(Scope()).evaluate(given[self._place]))
        if found is None or found[0] is not self._index or found[1] != 1 or found[2] % 1:
            raise _NoLoop
        back = -int(found[2])
        moved = [
            n for n, pair in enumerate(zip(given, self._names, strict=True)) if pair[0] != pair[1]
        ]
        if set(moved) - {self._place} or not 0 <= back <= _FURTHEST:
            raise _NoLoop
        if not back:
            return self._step(family, within)
        return self._name(family, back)

    def _name(self, family: Family, back: int) -> Name:
        name = Name(f"{self._index.name}member{len(self._earlier)}")
        return self._earlier.setdefault((family, back), name)

    def _looks_back(self, term: Term) -> bool:
        return not free_names(term).isdisjoint(self._earlier.values())

    def _start(self, family: Family, index: int) -> Term | None:
        """The member, if its clauses give it without earlier ones."""
        step = substitute(self._steps[family], {self._index: number(index)})
        with suppress(ScarabError):
            if not self._looks_back(evaluated(step, self._families.scope).term):
                return step
        return None

    def _first(self) -> int:
        """The least index that has all the members before it which a step needs."""
        named = {
            ceil(value) if value < 0 else floor(value)
            for step in self._steps.values()
            for test in subterms(step, open_packed=False)
            if test.head in heads.RELATIONS
            for part in subterms(test)
            if (value := as_rational(part)) is not None
        }
        # A clause for n + 1 shifts what its guard names.
        for index in sorted({n + shift for n in named for shift in range(-2, 4)})[:_FURTHEST]:
            needed = [(f, index - 1 - n) for f, depth in self._depths.items() for n in range(depth)]
            is_step = any(self._start(family, index) is None for family in self._group)
            if is_step and all(self._start(*member) for member in needed):
                return index
        raise ScarabError(f"The recurrence for {self._family.letter} lacks a starting value.")

    def loop(self, value_of: Callable[[Term, Scope], Term]) -> Term:
        first, index, scope = self._first(), self._index, self._families.scope
        is_later = call(heads.AT_LEAST, index, number(first))
        inside = scope.assuming(is_later).with_members([index], "Integers")
        states: list[Term] = []
        for family, depth in self._depths.items():
            for back in range(max(depth, family == self._family), 0, -1):
                start = self._start(family, first - back) if depth else None
                newer = self._name(family, back - 1) if back > 1 else self._steps[family]
                states += [self._name(family, back), value_of(start or ZERO, scope)]
                states.append(value_of(newer, inside))
        if any(state.head == heads.LIST for state in states):
            raise ScarabError(
                f"The members of {self._family.letter} are lists. Give each entry a recurrence."
            )
        # As leaves that are not names, these are nobody's arguments.
        bound: dict[Name, Term] = {n: Variable((n.name, "bound")) for n in self._earlier.values()}
        counter = Variable((index.name, "bound"))
        states = [substitute(state, {**bound, index: counter}) for state in states]
        result = bound[self._name(self._family, 1)]
        loop = call(RECURRENCE, result, counter, number(first), index, *states)
        early = self._without_steps(value_of(self._steps[self._family], scope))
        return Apply("cases", [call(heads.IF, loop, is_later), *early])

    def _without_steps(self, choice: Term) -> list[Term]:
        """The branches that give starting values. A test that looks back ends them."""
        kept: list[Term] = []
        for branch in choice.args if choice.head == "cases" else [call(heads.IF, choice, TRUE)]:
            value, test = branch.args
            if self._looks_back(test):
                break
            if self._looks_back(value):
                inner = self._without_steps(value) if value.head == "cases" else []
                value = Apply("cases", inner)
            kept.append(call(heads.IF, value, test))
        while kept and not contains(kept[-1].args[0], lambda part: not part.head):
            kept.pop()
        return kept
