"""The user's functions and indexed families, clause by clause, as `cases`."""

from collections.abc import Sequence
from typing import NamedTuple

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.clauses import Clause, linear_pattern
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import Definitions, taken_apart
from scarab.engine.notation.formatter import term_text
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    TRUE,
    Apply,
    Integer,
    Name,
    Term,
    all_of,
    call,
    free_names,
    fresh_name,
    heads,
    subterms,
)
from scarab.engine.terms.names import called, split_indices, subscripted


class Family(NamedTuple):
    """`P_n(x)` has one index among two places. A function has no index."""

    letter: str
    indices: int
    places: int

    def member(self, given: Sequence[Term]) -> Term:
        term: Term = Name(self.letter)
        for index in given[: self.indices]:
            is_number = isinstance(index, Integer)
            term = subscripted(term, index) if is_number else call(heads.SUBSCRIPT, term, index)
        is_call = self.places > self.indices or not self.indices
        return called(term, given[self.indices :]) if is_call else term


class Families:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self._definitions = Definitions(Context(scope))
        self._reached: dict[Family, set[Family]] = {}

    def member(self, term: Term) -> tuple[Family, tuple[Term, ...]] | None:
        """The family that defines this node, with the node's indices and then its arguments."""
        if "'" in term.head or not self._definitions.covers(term):
            return None
        letter, indices, arguments = taken_apart(term)
        given = (*indices, *(arguments or ()))
        family = Family(letter, len(indices), len(given))
        is_member = all(isinstance(i, Integer) for i in indices) and self.is_indexed(family)
        if term.head in self.scope.definitions and not is_member:  # as c_p(T), or a lone u_1(x)
            family, given = Family(term.head, 0, len(term.args)), term.args
        return (family, given) if (given or term.head) and self.clauses(family) else None

    def clauses(self, family: Family) -> list[Clause]:
        """The most specific first."""
        letter, indices, places = family
        found = self._definitions.clauses((letter, indices, places > indices or not indices))
        if not found and not indices:
            statements = [d.statement.args for d in self.scope.definitions.get(letter, ())]
            own = [_clause(target, body) for target, body in statements if target.head == letter]
            found = sorted(own, key=lambda clause: clause.generality)
        return [clause for clause in found if len(clause.patterns) == places]

    def is_indexed(self, family: Family) -> bool:
        """Whether some clause is for any index, so that `p_0 := 1` is more than a name."""
        patterns = [p for clause in self.clauses(family) for p in clause.patterns[: family.indices]]
        return any(map(linear_pattern, patterns))

    def parameters(self, family: Family) -> list[Name]:
        """A name for each place, from the most general clause that has one."""
        names: list[Name] = []
        for pattern in [pattern for clause in self.clauses(family) for pattern in clause.patterns]:
            if free_names(pattern) and linear_pattern(pattern) is None:
                raise ScarabError(f"{term_text(pattern)} is no name, so it cannot be an argument.")
        for patterns in zip(*[c.patterns for c in reversed(self.clauses(family))], strict=True):
            offered = [found[0] for found in map(linear_pattern, patterns) if found]
            names.append(fresh_name(offered[0].name if offered else "x", names))
        return names

    def choice(self, family: Family, given: Sequence[Term]) -> Term | None:
        """What the clauses say of this member, not evaluated. None if none can fit."""
        branches = []
        for clause in self.clauses(family):
            if (found := clause.match(given)) is not None:
                branches.append(call(heads.IF, clause.template.filled(found[0]), all_of(found[1])))
        if not branches:
            return None
        return branches[0].args[0] if branches[0].args[1] is TRUE else Apply("cases", branches)

    def cycle(self, family: Family) -> list[Family]:
        """Those that are defined through it, and it through them. Empty unless it recurs."""
        return sorted(other for other in self._reach(family) if family in self._reach(other))

    def _reach(self, family: Family) -> set[Family]:
        if family not in self._reached:
            found, waiting = set[Family](), [family]
            while waiting:
                terms = [t for c in self.clauses(waiting.pop()) for t in (c.body, c.guard or TRUE)]
                parts = subterms(Apply(heads.LIST, terms), open_packed=False)
                members = [self.member(part) for part in parts if part.head or not _is_fixed(part)]
                waiting += (new := {member[0] for member in members if member} - found)
                found |= new
            self._reached[family] = found
        return self._reached[family]


def _is_fixed(name: Term) -> bool:
    return all(isinstance(index, Integer) for index in split_indices(name)[1])


def _clause(target: Term, body: Term) -> Clause:
    value, guard = body.args if body.head == heads.IF else (body, None)
    return Clause(target.args, value, guard)
