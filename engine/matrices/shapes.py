"""The rows of a matrix, and errors that name a shape. Imports no backend."""

from scarab.engine.errors import ScarabError
from scarab.engine.terms import Apply, Term, heads, matrix_shape

Rows = list[list[Term]]


def is_list(term: Term) -> bool:
    return term.head == heads.LIST


def is_matrix(term: Term) -> bool:
    return matrix_shape(term) is not None


def is_square(term: Term) -> bool:
    shape = matrix_shape(term)
    return shape is not None and shape[0] == shape[1]


def describe_shape(term: Term) -> str:
    if (shape := matrix_shape(term)) is not None:
        return f"a {shape[0]}×{shape[1]} matrix"
    if not (isinstance(term, Apply) and is_list(term)):
        return "a scalar"
    if term.count and is_list(term.operand(0)):
        lengths = dict.fromkeys(str(len(row.args) if is_list(row) else 1) for row in term.args)
        return f"a list of rows of lengths {' and '.join(lengths)}"
    return f"a vector of length {term.count}"


def require_matrix(term: Term, command: str, *, square: bool = False) -> tuple[int, int]:
    shape = matrix_shape(term)
    if shape is None or (square and shape[0] != shape[1]):
        wanted = "a square matrix" if square else "a matrix"
        raise ScarabError(f"{command} needs {wanted}, and this is {describe_shape(term)}.", term)
    return shape


def rows_of(term: Term) -> Rows:
    return [list(row.args) for row in term.args]
