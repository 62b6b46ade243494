"""What to export, and how."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from scarab.engine.terms import Apply, Name, Term, heads, matrix_shape

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

Form = Literal["function", "assignments", "expression"]
SWITCHES = {
    "share": "common subexpressions",
    "horner": "Horner form",
    "squaring": "powers by squaring",
    "fold": "constants folded",
    "sparse": "zero entries skipped",
}


@dataclass(frozen=True)
class Options:
    """`index_base` and `column_major` are the language's own unless they are given."""

    language: str = "c"
    form: Form = "function"
    is_complex: bool = False
    single: bool = False
    switches: frozenset[str] = frozenset(SWITCHES)
    index_base: int | None = None
    column_major: bool | None = None


@dataclass(frozen=True)
class Output:
    """A named scalar, vector or matrix."""

    name: str
    term: Term

    @property
    def shape(self) -> tuple[int, ...]:
        is_list = isinstance(self.term, Apply) and self.term.head == heads.LIST
        return matrix_shape(self.term) or ((len(self.term.args),) if is_list else ())

    def entries(self) -> list[tuple[tuple[int, ...], Term]]:
        """Each entry with its place, counted from 0, row by row."""
        found: list[tuple[tuple[int, ...], Term]] = [((), self.term)]
        for _ in self.shape:
            found = [((*at, n), part) for at, term in found for n, part in enumerate(term.args)]
        return found


@dataclass(frozen=True)
class Routine:
    """`meaning` has the outputs as the kernel knows them, with their scope, to test against."""

    name: str
    arguments: tuple[Name, ...]
    outputs: tuple[Output, ...]
    conditions: tuple[Term, ...] = ()
    dropped: tuple[Term, ...] = ()  # the O terms of series
    meaning: "tuple[Scope, tuple[Term, ...]] | None" = None


@dataclass(frozen=True)
class Source:
    """Code, with its operations counted before and after optimising.

    `undeclared` has declarations that the language does not allow among the statements.
    `omissions` says which definitions were left out, and why.
    """

    text: str
    before: int = 0
    after: int = 0
    undeclared: tuple[str, ...] = ()
    omissions: tuple[str, ...] = ()
