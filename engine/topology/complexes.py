"""A simplicial complex: some simplices and all their faces."""

from __future__ import annotations

from itertools import combinations

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_LIST_LENGTH
from scarab.engine.terms import Term, split_sign
from scarab.engine.topology.chains import (
    COLLECTIONS,
    SIMPLEX,
    chain_of,
    facets,
    is_chain,
    vertex_place,
)

Face = tuple[int, ...]  # rising places among the vertices
Column = dict[int, int]  # the entries that are not zero, by row


def _listed(term: Term) -> list[tuple[Term, ...]]:
    if is_chain(term):
        return [simplex for _, simplex in chain_of(term)]
    parts = [split_sign(part)[1] for part in term.args]
    if term.head not in COLLECTIONS or any(p.head not in {*COLLECTIONS, SIMPLEX} for p in parts):
        raise ScarabError(
            "A complex is a list of simplices, each a list of vertices: [[1, 2], [2, 3], [4]].",
            term,
        )
    for part in parts:
        if not part.args or len(set(part.args)) < len(part.args):
            raise ScarabError("A simplex has one or more vertices, all different.", part)
    return [part.args for part in parts]


class Complex:
    """`faces` has those of each dimension, in order."""

    def __init__(self, term: Term) -> None:
        given = _listed(term)
        self.vertices = sorted({vertex for each in given for vertex in each}, key=vertex_place)
        places = {vertex: place for place, vertex in enumerate(self.vertices)}
        found: list[set[Face]] = [set() for _ in range(max(map(len, given), default=0))]
        for simplex in given:
            if 2 ** len(simplex) + sum(map(len, found)) > MAX_LIST_LENGTH:
                raise LimitError(f"This complex passes the limit of {MAX_LIST_LENGTH:,} faces.")
            ordered = sorted(places[vertex] for vertex in simplex)
            for dimension in range(len(simplex)):
                found[dimension].update(combinations(ordered, dimension + 1))
        self.faces = list(map(sorted, found))

    def of_dimension(self, dimension: int) -> list[Face]:
        return self.faces[dimension] if 0 <= dimension < len(self.faces) else []

    def euler_characteristic(self) -> int:
        return sum(-len(each) if n % 2 else len(each) for n, each in enumerate(self.faces))

    def boundary(self, dimension: int) -> list[Column]:
        """A column for each face of this dimension, and a row for each of one less."""
        rows = {face: row for row, face in enumerate(self.of_dimension(dimension - 1))}
        columns = map(facets, self.of_dimension(dimension))
        return [{rows[face]: sign for sign, face in column} for column in columns]
