"""Products of vectors, and ∇."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Command, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.matrices.shapes import describe_shape, is_list
from scarab.engine.outcome import AS_WRITTEN, EXACT, Outcome
from scarab.engine.terms import TWO, Name, Term, call, free_names, heads, list_of, operands_of
from scarab.engine.vectors import products
from scarab.engine.vectors.coordinates import USUAL_NAMES, read_coordinates

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

Declare = Callable[[Callable[..., Outcome]], Command]
_LARGEST_PREVIEW = 300  # nodes


def _on_vectors(title: str, applies: Callable[[Term], bool], rank: int, *aliases: str) -> Declare:
    return command(
        menu=Menu.MATRIX,
        group="Vectors",
        title=title,
        applies=applies,
        rewrites=False,
        maps=False,
        rank=rank,
        aliases=aliases,
    )


def _is_vector(part: Term) -> bool:
    is_small = part.size < _LARGEST_PREVIEW and products.is_vector(part)
    return is_small and not any(entry.head in heads.RELATIONS for entry in part.args)


def _product(
    name: str,
    work: Callable[[Term, Term, Context], Term],
    left: Term,
    right: Term,
    context: Context,
) -> Outcome:
    if not products.are_known(name, left, right):
        return Outcome(call(name, left, right), judgement=AS_WRITTEN)
    return Outcome(work(left, right, context), judgement=EXACT)


@_on_vectors("Dot product", _is_vector, 30, "Dot", "DotProduct", "inner")
def dot(left: Term, right: Term, *, context: Context) -> Outcome:
    """The sum of the products of the components. Neither vector is conjugated.

    >>> dot([1, 2, 3], [x, y, z])
    x + 2*y + 3*z
    """
    return _product("dot", products.dot_product, left, right, context)


@_on_vectors("Cross product", _is_vector, 31, "Cross", "CrossProduct")
def cross(left: Term, right: Term, *, context: Context) -> Outcome:
    """The cross product in a right-handed basis. In the plane, its one normal component.

    >>> cross([1, 0, 0], [0, 1, 0])
    [0, 0, 1]
    """
    return _product("cross", products.cross_product, left, right, context)


@_on_vectors("Outer product", _is_vector, 32, "Outer", "dyad", "TensorProduct")
def outer(left: Term, right: Term, *, context: Context) -> Outcome:
    """The matrix of all products, with a row for each component of the first vector.

    >>> outer([1, 2], [x, y])
    [[x, y], [2*x, 2*y]]
    """
    return _product("outer", products.outer_product, left, right, context)


@_on_vectors("Elementwise product", is_list, 33, "hadamard", "multiply_elementwise")
def elementwise(left: Term, right: Term, *, context: Context) -> Outcome:
    """Multiply two vectors or matrices of one shape, entry by entry.

    >>> elementwise([[1, 2], [3, 4]], [[a, b], [c, d]])
    [[a, 2*b], [3*c, 4*d]]
    """
    if any(not is_list(operand) and free_names(operand) for operand in (left, right)):
        return Outcome(call("elementwise", left, right), judgement=AS_WRITTEN)
    return Outcome(_entrywise(left, right, context), judgement=EXACT)


def _entrywise(left: Term, right: Term, context: Context) -> Term:
    if describe_shape(left) != describe_shape(right):
        both = f"{describe_shape(left)} and {describe_shape(right)}"
        raise ScarabError(f"elementwise needs two of one shape, and these are {both}.")
    if not is_list(left):
        return context.reduce(heads.MULTIPLY, left, right)
    return list_of(_entrywise(a, b, context) for a, b in zip(left.args, right.args, strict=True))


@_on_vectors("Length", _is_vector, 34, "Norm", "magnitude")
def norm(vector: Term, *, context: Context) -> Outcome:
    """The Euclidean length. A component that may be complex enters by its absolute value.

    >>> norm([3, 4])
    5
    """
    if not products.are_known("norm", vector):
        return Outcome(call("norm", vector), judgement=AS_WRITTEN)
    from scarab.engine.evaluation.truth import truth

    squares = []
    for entry in vector.args:
        is_real = truth(call(heads.MEMBER, entry, Name("Reals")), context)
        squares.append(call(heads.POWER, entry if is_real else call("abs", entry), TWO))
    total = context.reduce_all(heads.ADD, [context.evaluate(square) for square in squares])
    return Outcome(context.reduce("sqrt", total), judgement=EXACT)


def _is_vector_equation(part: Term) -> bool:
    return part.head == heads.EQUAL and any(map(is_list, part.args))


@_on_vectors("Split into components", _is_vector_equation, 5, "Thread")
def components(equation: Term) -> Outcome:
    """An equation of vectors or matrices, or a list of such, as a list of plain equations.

    >>> components([x + y, x - y] = [3, 1])
    [x + y = 3, x - y = 1]
    """
    equations = operands_of(heads.LIST, equation)
    if any(part.head != heads.EQUAL for part in equations):
        raise ScarabError(
            "components needs an equation of vectors, as in [x, y] = [1, 2].", equation
        )
    if any(products.is_unknown_vector(side) for part in equations for side in part.args):
        raise ScarabError("A vector here has no components yet. Define it, as in v := [a, b, c].")
    parts = [part for whole in equations for part in products.component_equations(whole)]
    return Outcome(list_of(parts), judgement=EXACT)


def _is_formula(part: Term) -> bool:
    is_scalar = not is_list(part) and part.head not in heads.RELATIONS | heads.CONNECTIVES
    return is_scalar and part.size < _LARGEST_PREVIEW and shapes.is_formula(part)


def _is_field(part: Term) -> bool:
    return _is_formula(part) or _is_vector(part)


def _nabla(name: str, title: str, applies: Callable[[Term], bool], *aliases: str) -> Declare:
    def offers(part: Term, scope: Scope) -> Sequence[Action]:
        """For a field in the coordinates; with none set, for one in two or more of x, y and z."""
        system = scope.setting("coordinates")
        names = read_coordinates(system).names if system else USUAL_NAMES
        free = free_names(part)
        free = free.union(*map(scope.vocabulary.dependence.behind, free))
        is_field = len(free.intersection(names)) > (system is None)
        return [Action(name, title=title)] if is_field and name != "advect" else []

    return command(
        menu=Menu.CALCULUS,
        group="Vector calculus",
        title=title,
        applies=applies,
        offers=offers,
        rewrites=False,
        maps=False,
        holds=3,
        rank=36 if applies is _is_vector else 88,
        aliases=aliases,
    )


def _apply(name: str, fields: list[Term], coordinates: Term | None, context: Context) -> Outcome:
    from scarab.engine.vectors.fields import apply_nabla

    return apply_nabla(name, fields, coordinates, context)


@_nabla("grad", "Gradient", _is_field, "gradient", "Grad", "Gradient", "nabla")
def grad(field: Term, coordinates: Term | None = None, *, context: Context) -> Outcome:
    """∇f. Of a vector, the matrix with a row for each component and a column for each direction.

    The coordinates are those given, or those of `set coordinates`, or else x, y and z.

    >>> grad(r^2 sin(theta), polar(r, theta))
    [2*r*sin(theta), r*cos(theta)]
    """
    return _apply("grad", [field], coordinates, context)


@_nabla("div", "Divergence", _is_vector, "divergence", "Div", "Divergence")
def div(field: Term, coordinates: Term | None = None, *, context: Context) -> Outcome:
    """∇·v. Of a matrix, the vector of the divergences of its rows, with the basis turning.

    >>> div([x y, y z, z x])
    y + z + x
    """
    return _apply("div", [field], coordinates, context)


@_nabla("curl", "Curl", _is_vector, "rot", "Curl")
def curl(field: Term, coordinates: Term | None = None, *, context: Context) -> Outcome:
    """∇×v, taking the coordinates in their order as right-handed. In the plane it is a scalar.

    >>> curl([-y, x, 0])
    [0, 0, 2]
    """
    return _apply("curl", [field], coordinates, context)


@_nabla("laplacian", "Laplacian", _is_field, "Laplacian")
def laplacian(field: Term, coordinates: Term | None = None, *, context: Context) -> Outcome:
    """∇²f, or ∇²v with the terms that come from the turning basis.

    >>> laplacian([0, r^2], polar(r, theta))
    [0, 3]
    """
    return _apply("laplacian", [field], coordinates, context)


@_nabla("advect", "Derivative along a vector", _is_vector, "convective", "DirectionalDiff")
def advect(
    velocity: Term, field: Term, coordinates: Term | None = None, *, context: Context
) -> Outcome:
    """(v·∇)w, for a scalar or a vector w, with the terms that come from the turning basis.

    >>> advect([0, r], [0, r], polar(r, theta))
    [-r, 0]
    """
    return _apply("advect", [velocity, field], coordinates, context)
