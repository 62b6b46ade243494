"""Matrices."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Action, Command, Menu, command
from scarab.engine.commands.parameters import Variables, likely_variables
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_LIST_LENGTH
from scarab.engine.matrices.shapes import is_list, is_matrix, is_square, require_matrix, rows_of
from scarab.engine.outcome import AS_WRITTEN, EXACT, Outcome
from scarab.engine.terms import (
    ONE,
    ZERO,
    Name,
    Term,
    call,
    free_names,
    fresh_name,
    heads,
    list_of,
    matrix,
    operands_of,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope


def _on_matrix(
    title: str, applies: Callable[[Term], bool], rank: int, *aliases: str
) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        menu=Menu.MATRIX,
        title=title,
        applies=applies,
        rewrites=False,
        maps=False,
        rank=rank,
        aliases=aliases,
    )


def _is_small(test: Callable[[Term], bool], size: int) -> Callable[[Term], bool]:
    """Previews are for matrices that take no time. With symbols, that is half the size."""
    return lambda part: test(part) and len(part.args) <= (size // 2 if free_names(part) else size)


def _run(name: str, subject: Term, context: Context, *, square: bool = True) -> Outcome:
    if isinstance(subject, Name):
        note = f"{subject.name} has no value yet. Define it as a matrix, such as [[1, 2], [3, 4]]."
        return Outcome(call(name, subject), judgement=AS_WRITTEN, notes=(note,))
    require_matrix(subject, name, square=square)
    from scarab.engine.matrices.rational import on_numbers

    if (outcome := on_numbers(name, subject)) is not None:
        return outcome
    from scarab.engine.matrices import operations

    if name == "expm":
        from scarab.engine.matrices.exponential import expm as operation
    elif name.startswith("eigen"):
        from scarab.engine.matrices import spectrum

        operation = getattr(spectrum, name)
    else:
        operation = getattr(operations, name)
    return operations.on_exact_entries(operation, subject, context.scope)


@_on_matrix("Determinant", _is_small(is_square, 12), 10, "determinant", "Det", "Determinant")
def det(matrix: Term, *, context: Context) -> Outcome:
    """The determinant of a square matrix.

    >>> det([[a, b], [c, d]])
    a*d - b*c
    """
    return _run("det", matrix, context)


@_on_matrix("Inverse", _is_small(is_square, 10), 11, "inv", "invert", "Inverse")
def inverse(matrix: Term, *, context: Context) -> Outcome:
    """The inverse of a square matrix, on the condition that its determinant is not zero.

    >>> inverse([[1, 2], [3, 4]])
    [[-2, 1], [3/2, -1/2]]
    """
    return _run("inverse", matrix, context)


@_on_matrix("Transpose", is_matrix, 12, "Transpose")
def transpose(subject: Term) -> Outcome:
    """Exchange rows and columns. A vector is a column, so its transpose is a matrix of one row.

    >>> transpose([[1, 2, 3], [4, 5, 6]])
    [[1, 4], [2, 5], [3, 6]]
    """
    if isinstance(subject, Name):
        return Outcome(call("transpose", subject), judgement=AS_WRITTEN)
    if is_list(subject) and subject.args and not any(map(is_list, subject.args)):
        return Outcome(list_of([subject]), judgement=EXACT)
    require_matrix(subject, "transpose")
    return Outcome(matrix(zip(*rows_of(subject), strict=True)), judgement=EXACT)


@_on_matrix("Diagonal matrix", lambda part: False, 50, "diag", "DiagonalMatrix")
def diagonal_matrix(entries: Term) -> Outcome:
    """The square matrix with these entries on its diagonal.

    >>> diagonal_matrix([a, b])
    [[a, 0], [0, b]]
    """
    if not (is_list(entries) and entries.args) or any(map(is_list, entries.args)):
        raise ScarabError("diagonal_matrix needs a list of entries, such as [a, b].", entries)
    return _with_diagonal(entries.args.__getitem__, len(entries.args))


@_on_matrix("Identity matrix", lambda part: False, 50, "eye", "ident", "identity", "IdentityMatrix")
def identity_matrix(size: int) -> Outcome:
    """The square matrix with ones on its diagonal.

    >>> identity_matrix(2)
    [[1, 0], [0, 1]]
    """
    if size < 1:
        raise ScarabError("A matrix has at least one row.")
    return _with_diagonal(lambda place: ONE, size)


def _with_diagonal(entry: Callable[[int], Term], size: int) -> Outcome:
    if size * size > MAX_LIST_LENGTH:
        raise LimitError(f"This matrix is over the limit of {MAX_LIST_LENGTH:,} entries.")
    rows = [[entry(m) if m == n else ZERO for n in range(size)] for m in range(size)]
    return Outcome(matrix(rows), judgement=EXACT)


@_on_matrix("Trace", is_square, 18, "tr", "Tr", "mat_trace")
def trace(matrix: Term, *, context: Context) -> Outcome:
    """The sum of the diagonal.

    >>> trace([[a, b], [c, d]])
    a + d
    """
    if isinstance(matrix, Name):
        return Outcome(call("trace", matrix), judgement=AS_WRITTEN)
    require_matrix(matrix, "trace", square=True)
    diagonal = [row[n] for n, row in enumerate(rows_of(matrix))]
    return Outcome(context.reduce_all(heads.ADD, diagonal), judgement=EXACT)


@_on_matrix("Rank", _is_small(is_matrix, 12), 16, "MatrixRank")
def rank(matrix: Term, *, context: Context) -> Outcome:
    """The number of independent rows. Pivots that were taken to be nonzero become conditions.

    >>> rank([[1, 2], [2, 4]])
    1
    """
    return _run("rank", matrix, context, square=False)


@_on_matrix("Reduced row echelon form", _is_small(is_matrix, 10), 15, "RowReduce", "echelon")
def rref(matrix: Term, *, context: Context) -> Outcome:
    """Reduce the rows. Pivots that were taken to be nonzero become conditions.

    >>> rref([[1, 2, 3], [4, 5, 6]])
    [[1, 0, -1], [0, 1, 2]]
    """
    return _run("rref", matrix, context, square=False)


@_on_matrix("Null space", _is_small(is_matrix, 10), 19, "kernel", "NullSpace", "null")
def nullspace(matrix: Term, *, context: Context) -> Outcome:
    """A list of vectors that form a basis of the solutions of A v = 0.

    >>> nullspace([[1, 2, 3], [4, 5, 6]])
    [[1, -2, 1]]
    """
    return _run("nullspace", matrix, context, square=False)


def _in_a_new_variable(part: Term, scope: Scope) -> list[Action]:
    variable = fresh_name("lambda", [*free_names(part), *map(Name, scope.definitions)])
    return [Action("charpoly", (variable,), "Characteristic polynomial")]


@command(
    menu=Menu.MATRIX,
    title="Characteristic polynomial",
    applies=_is_small(is_square, 10),
    offers=_in_a_new_variable,
    rewrites=False,
    maps=False,
    rank=17,
    aliases=("CharacteristicPolynomial",),
)
def charpoly(matrix: Term, variable: Name, *, context: Context) -> Outcome:
    """The determinant of t I − A, whose leading coefficient is 1.

    >>> charpoly([[1, 2], [3, 4]], t)
    t^2 - 5*t - 2
    """
    require_matrix(matrix, "charpoly", square=True)
    from scarab.engine.matrices import operations, spectrum

    return operations.on_exact_entries(
        lambda subject, scope: spectrum.charpoly(subject, variable, scope), matrix, context.scope
    )


@_on_matrix("Eigenvalues", _is_small(is_square, 8), 13, "eigenvals", "Eigenvalues", "eig")
def eigenvalues(matrix: Term, *, context: Context) -> Outcome:
    """The eigenvalues, each as often as its multiplicity, with the real ones first and rising.

    >>> eigenvalues([[2, 1], [1, 2]])
    [1, 3]
    """
    return _run("eigenvalues", matrix, context)


@_on_matrix("Eigenvectors", _is_small(is_square, 4), 14, "eigenvects", "Eigensystem")
def eigenvectors(matrix: Term, *, context: Context) -> Outcome:
    """Pairs of an eigenvalue and an eigenvector: as many as there are independent vectors.

    >>> eigenvectors([[2, 1], [1, 2]])
    [(1, [-1, 1]), (3, [1, 1])]
    """
    return _run("eigenvectors", matrix, context)


@_on_matrix("Matrix exponential", _is_small(is_square, 4), 70, "MatrixExp", "matrixexp")
def expm(matrix: Term, *, context: Context) -> Outcome:
    """The exponential I + A + A²/2! + …, in closed form.

    >>> expm([[0, -t], [t, 0]])
    [[cos(t), -sin(t)], [sin(t), cos(t)]]
    """
    return _run("expm", matrix, context)


def _variables(name: str, given: Term) -> list[Term]:
    variables = list(operands_of(heads.LIST, given))
    if not variables or not all(isinstance(part, Name) for part in variables):
        raise ScarabError(f"The variables of {name} must be a list of names, as in [x, y].", given)
    return variables


def _by_all_variables(name: str, title: str) -> Callable[[Term, Scope], list[Action]]:
    def offers(part: Term, scope: Scope) -> list[Action]:
        variables = sorted(likely_variables(part)[:4], key=lambda variable: variable.name)
        names = ", ".join(variable.name for variable in variables)
        return [Action(name, (list_of(variables),), f"{title} by {names}")]

    return offers


def _is_vector_of_formulas(part: Term) -> bool:
    is_vector = is_list(part) and part.size < 500 and bool(free_names(part))
    return is_vector and not any(is_list(e) or e.head in heads.RELATIONS for e in part.args)


@command(
    menu=Menu.MATRIX,
    title="Jacobian",
    applies=_is_vector_of_formulas,
    offers=_by_all_variables("jacobian", "Jacobian"),
    rewrites=False,
    maps=False,
    rank=60,
)
def jacobian(formulas: Term, variables: Variables, *, context: Context) -> Outcome:
    """The first derivatives: a row for each formula, and a column for each variable.

    >>> jacobian([x y, x + y], [x, y])
    [[y, x], [1, 1]]
    """
    if is_matrix(formulas):
        raise ScarabError("jacobian needs a vector of formulas, and this is a matrix.", formulas)
    names = _variables("jacobian", variables)
    entries = list_of(operands_of(heads.LIST, formulas))
    columns = [context.evaluate(call("diff", entries, name)).args for name in names]
    return Outcome(matrix(zip(*columns, strict=True)), judgement=AS_WRITTEN)


@command(
    menu=Menu.MATRIX,
    title="Hessian",
    applies=lambda part: part.head == heads.ADD and part.size < 200 and len(free_names(part)) > 1,
    offers=_by_all_variables("hessian", "Hessian"),
    rewrites=False,
    maps=False,
    rank=95,
)
def hessian(formula: Term, variables: Variables, *, context: Context) -> Outcome:
    """The matrix of second derivatives.

    >>> hessian(x^2 y, [x, y])
    [[2*y, 2*x], [2*x, 0]]
    """
    if is_list(formula):
        raise ScarabError("hessian needs one formula, and this is a list.", formula)
    names = _variables("hessian", variables)
    rows = [[call("diff", formula, first, second) for second in names] for first in names]
    return Outcome(context.evaluate(matrix(rows)), judgement=AS_WRITTEN)
