"""Simplices, chains and homology. A complex is a list of simplices, each a list of vertices."""

from collections.abc import Callable

from scarab.engine.commands.declaration import Command, Menu, command
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_LIST_LENGTH
from scarab.engine.outcome import EXACT, Outcome
from scarab.engine.terms import Term, heads, list_of, matrix, number
from scarab.engine.topology import chains
from scarab.engine.topology.complexes import Complex

_LARGEST_PREVIEWED = 2_000  # nodes


def _is_simplex(part: Term) -> bool:
    is_listed = part.head in chains.COLLECTIONS or part.head == chains.SIMPLEX
    is_short = 0 < len(set(part.args)) == len(part.args) < 8
    return is_listed and is_short and all(map(chains.is_vertex, part.args))


def _is_complex(part: Term) -> bool:
    """A chain, or three or more simplices that meet, which most matrices are not."""
    if chains.is_chain(part):
        return part.size <= _LARGEST_PREVIEWED and part.head == heads.ADD
    if part.head != heads.LIST or part.size > _LARGEST_PREVIEWED or len(part.args) < 3:
        return False
    if not all(map(_is_simplex, part.args)):
        return False
    vertices = [vertex for row in part.args for vertex in row.args]
    return len(set(vertices)) <= 2 * len(vertices) / 3


def _topology(
    title: str, applies: Callable[[Term], bool], *aliases: str
) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        menu=Menu.ALGEBRA,
        group="Topology",
        title=title,
        applies=applies,
        rewrites=False,
        maps=False,
        rank=58,
        aliases=aliases,
    )


@_topology("Simplex", lambda part: False)
def simplex(vertices: Term, *others: Term) -> Outcome:
    """An oriented simplex, whose vertices are whole numbers or names. A sum of them is a chain.

    Exchanging two vertices changes the sign.

    >>> simplex(2, 1, 3)
    -simplex(1, 2, 3)
    """
    given = vertices.args if vertices.head in chains.COLLECTIONS else (vertices,)
    return Outcome(chains.chain_term(chains.oriented([*given, *others])), judgement=EXACT)


@_topology("Boundary", lambda part: chains.is_chain(part) or _is_complex(part))
def boundary(chain: Term) -> Outcome:
    """The boundary of a simplex or a chain. A list of simplices stands for their sum.

    >>> boundary(simplex(1, 2, 3))
    simplex(1, 2) - simplex(1, 3) + simplex(2, 3)
    """
    return Outcome(chains.chain_term(chains.boundary_of(chains.chain_of(chain))), judgement=EXACT)


@_topology("Faces", _is_complex, "skeleton", "SimplicialComplex")
def faces(simplices: Term, dimension: int | None = None) -> Outcome:
    """All the simplices of a complex, or those of one dimension.

    >>> faces([[1, 2, 3]], 1)
    [[1, 2], [1, 3], [2, 3]]
    """
    space = Complex(simplices)
    wanted = space.faces if dimension is None else [space.of_dimension(dimension)]
    found = [list_of(space.vertices[n] for n in face) for each in wanted for face in each]
    return Outcome(list_of(found), judgement=EXACT)


@_topology("Boundary matrix", _is_complex)
def boundary_matrix(simplices: Term, dimension: int) -> Outcome:
    """The boundary operator, with a column for each face of this dimension, as `faces` lists them.

    >>> boundary_matrix([[1, 2], [2, 3]], 1)
    [[-1, 0], [1, -1], [0, 1]]
    """
    space = Complex(simplices)
    columns, rows = space.boundary(dimension), range(len(space.of_dimension(dimension - 1)))
    if not (columns and rows):
        missing = dimension - 1 if columns else dimension
        raise ScarabError(f"This complex has no face of dimension {missing}, so that map is 0.")
    if len(columns) * len(rows) > MAX_LIST_LENGTH:
        raise LimitError(f"This matrix would pass the limit of {MAX_LIST_LENGTH:,} entries.")
    found = matrix([number(column.get(row, 0)) for column in columns] for row in rows)
    return Outcome(found, judgement=EXACT)


@_topology("Euler characteristic", _is_complex, "EulerCharacteristic")
def euler_characteristic(simplices: Term) -> Outcome:
    """Vertices, less edges, plus triangles, and so on.

    >>> euler_characteristic([[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]])
    2
    """
    return Outcome(number(Complex(simplices).euler_characteristic()), judgement=EXACT)


@_topology("Homology", _is_complex, "betti", "betti_numbers")
def homology(simplices: Term, dimension: int | None = None, *, over: Term | None = None) -> Outcome:
    """The homology groups of a complex from dimension 0 up, or one of them. 0 is the trivial group.

    The coefficients are the integers, unless `over` is Mod(n) or a field.

    >>> homology([[1, 2], [2, 3], [1, 3]])
    [Integers, Integers]
    """
    from scarab.engine.topology import homology as groups

    return groups.homology(Complex(simplices), dimension, over)
