"""One way in which equations can hold, and what the solver knows while it looks for them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from scarab.engine.branches.reasoning import decide
from scarab.engine.scope import Scope
from scarab.engine.solving.values import INTEGERS, REALS, is_in, names_in, put, sign_at
from scarab.engine.terms import Name, Term, substitute

NOT_COVERED = "For special values of the parameters there may be other solutions."


class UnsolvedError(Exception):
    """No method fits. Another route may."""


@dataclass(frozen=True, slots=True)
class Case:
    """`equations` are terms that must be zero, and have still to be solved for other names."""

    values: tuple[tuple[Name, Term], ...] = ()
    conditions: tuple[Term, ...] = ()
    equations: tuple[Term, ...] = ()

    def then(self, later: Case) -> Case:
        """Both, with the later values put into the earlier. Raises ScarabError at a pole."""
        values = dict(later.values)
        return Case(
            (*[(name, put(value, values)) for name, value in self.values], *later.values),
            (*[substitute(c, values) for c in self.conditions], *later.conditions),
            (*[put(equation, values) for equation in self.equations], *later.equations),
        )

    @property
    def terms(self) -> list[Term]:
        return [*[value for _, value in self.values], *self.conditions, *self.equations]

    @property
    def integers(self) -> list[Name]:
        names = [name for term in self.terms for name in names_in(term)]
        return list(dict.fromkeys(filter(is_generated, names)))


@dataclass(frozen=True, slots=True)
class Step:
    """An equation gives way to `rest = 0`, under these conditions."""

    rest: Term
    conditions: tuple[Term, ...] = ()


def is_generated(name: Name) -> bool:
    """Whether it is one of the solver's integers, which get their names at the end."""
    return name.name.startswith("?n")


@dataclass
class Search:
    scope: Scope
    unknowns: tuple[Name, ...]
    generic: bool = False  # leave out the cases in which a coefficient of parameters vanishes
    gaps: list[str] = field(default_factory=list)  # why solutions may be missing
    may_invent: bool = False  # a step, such as squaring, may have brought in false solutions
    slow_checks: int = 0
    _names: int = 0

    def integer(self) -> Name:
        self._names += 1
        return Name(f"?n{self._names:03}")

    def variable(self) -> Name:
        self._names += 1
        return Name(f"?v{self._names}")

    def scope_for(self, terms: Iterable[Term]) -> Scope:
        whole = [is_in(name, INTEGERS) for name in names_in(*terms) if is_generated(name)]
        return self.scope.assuming(*whole) if whole else self.scope

    def holds(self, condition: Term) -> bool | None:
        return decide(condition, self.scope_for([condition]))

    def is_real(self, term: Term) -> bool:
        if not names_in(term):
            return sign_at(term) is not None
        return bool(self.holds(is_in(term, REALS)))
