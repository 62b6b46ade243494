"""Telling from how a term is written that it is a vector, so that |v| and u⋅v can be read."""

from collections.abc import Container, Iterable

from scarab.engine.terms import heads
from scarab.engine.terms.dependence import split_marks
from scarab.engine.terms.term import Name, Term
from scarab.engine.terms.walk import fold, is_packed

_MARKS = frozenset({"vec", "bold"})
_LIKE_FIRST = frozenset({heads.NEGATE, heads.DIVIDE, heads.WHERE, heads.IF, "laplacian"})
_LIKE_FIRST |= {"diff", "partial", "integrate", "simplify", "expand"}
_LOOKED_INTO = _LIKE_FIRST | {heads.ADD, heads.MULTIPLY, heads.DOT, heads.CROSS, "grad", "advect"}


def is_marked_vector(term: Term) -> bool:
    """A name under an arrow, or in bold."""
    return isinstance(term, Name) and not _MARKS.isdisjoint(term.name.rstrip("'").split("_")[1:])


def vector_stem(name: Term) -> str:
    """The name without its arrow or its bold."""
    return "_".join([part for part in repr(name).split("_") if part not in _MARKS])


def is_written_vector(term: Term, vectors: Container[str]) -> bool:
    """`vectors` has the names and functions that are defined as such. False if it does not show."""

    def combine(part: Term, inner: list[bool]) -> bool:
        if isinstance(part, Name):
            return is_marked_vector(part) or split_marks(part)[0].name in vectors
        if part.head == heads.LIST:
            return is_packed(part) or all(entry.head != heads.LIST for entry in part.args)
        if not inner:
            return part.head in ("curl", "cross") or part.head.rstrip("'") in vectors
        if part.head in (heads.MULTIPLY, heads.DOT):
            return sum(inner) % 2 == 1
        if part.head in _LIKE_FIRST:
            return inner[0]
        if part.head == "advect":
            return len(inner) > 1 and inner[1]
        return not inner[0] if part.head == "grad" else any(inner)

    return fold(term, combine, stop=lambda part: is_packed(part) or part.head not in _LOOKED_INTO)


def defined_vectors(definitions: Iterable[tuple[str, Term]]) -> frozenset[str]:
    """Of these names with their bodies, in any order."""
    waiting, found = list(definitions), set[str]()
    while new := {name for name, body in waiting if is_written_vector(body, found)}:
        found |= new
        waiting = [(name, body) for name, body in waiting if name not in new]
    return frozenset(found)
