"""The products of vectors. Imports no backend."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.errors import ScarabError
from scarab.engine.matrices.shapes import describe_shape, is_list, is_matrix
from scarab.engine.terms import ZERO, Name, Term, call, free_names, heads, list_of, matrix
from scarab.engine.terms.vector_forms import is_marked_vector

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_GIVE_LISTS = frozenset({"grad", "curl", "cross", "outer", "elementwise", "transpose", "inverse"})


def is_vector(term: Term) -> bool:
    return is_list(term) and bool(term.args) and not any(map(is_list, term.args))


def is_unknown_vector(term: Term) -> bool:
    """A vector without components: an arrowed or bold name, an undone ∇f, a multiple of one."""
    if isinstance(term, Name):
        return is_marked_vector(term)
    if term.head in ("laplacian", "advect"):
        return isinstance(term.args[-1], Name) or is_unknown_vector(term.args[-1])
    is_linear = term.head in heads.ARITHMETIC and term.head != heads.POWER
    return term.head in _GIVE_LISTS or (is_linear and any(map(is_unknown_vector, term.args)))


def are_known(name: str, *operands: Term) -> bool:
    """False if one may yet be defined as a vector. Raises for what never can be one."""
    for operand in operands:
        if not is_vector(operand) and (is_list(operand) or not free_names(operand)):
            shape = describe_shape(operand)
            raise ScarabError(f"{name} needs a vector, and this is {shape}.", operand)
    return all(map(is_vector, operands))


def _require_one_length(name: str, left: Term, right: Term) -> None:
    if len(left.args) != len(right.args):
        lengths = f"{len(left.args)} and {len(right.args)}"
        raise ScarabError(f"{name} needs vectors of one length, and these have {lengths}.")


def _collected(terms: list[Term], context: Context) -> Term:
    from scarab.engine.algebra.like_terms import sum_of
    from scarab.engine.branches.conditions import lost_conditions

    total = context.reduce_all(heads.ADD, terms)
    if not free_names(total):
        return total
    value = context.evaluate(sum_of([total]))
    context.findings.conditions += lost_conditions(total, value, context.scope)
    return value


def dot_product(left: Term, right: Term, context: Context) -> Term:
    _require_one_length("dot", left, right)
    pairs = zip(left.args, right.args, strict=True)
    return _collected([context.reduce(heads.MULTIPLY, a, b) for a, b in pairs], context)


def cross_product(left: Term, right: Term, context: Context) -> Term:
    _require_one_length("cross", left, right)

    def minor(first: int, second: int) -> Term:
        forward = context.reduce(heads.MULTIPLY, left.args[first], right.args[second])
        backward = context.reduce(heads.MULTIPLY, left.args[second], right.args[first])
        return _collected([forward, context.reduce(heads.NEGATE, backward)], context)

    if len(left.args) == 2:
        context.note("In the plane, the cross product is its component normal to the plane.")
        return minor(0, 1)
    if len(left.args) != 3:
        raise ScarabError(f"cross needs vectors of length 3 or 2, not {len(left.args)}.")
    return list_of([minor(1, 2), minor(2, 0), minor(0, 1)])


def outer_product(left: Term, right: Term, context: Context) -> Term:
    return matrix([[context.reduce(heads.MULTIPLY, a, b) for b in right.args] for a in left.args])


def component_equations(equation: Term) -> list[Term]:
    """A lone 0 on one side stands for the zero vector."""
    left, right = equation.args
    if not (is_list(left) or is_list(right)):
        return [equation]
    count = len((left if is_list(left) else right).args)
    sides = [(ZERO,) * count if side is ZERO else side.args for side in (left, right)]
    is_fitting = all(side is ZERO or is_list(side) for side in (left, right))
    is_mixed = ZERO not in (left, right) and is_matrix(left) != is_matrix(right)
    if not is_fitting or is_mixed or len(sides[0]) != len(sides[1]):
        shapes = f"{describe_shape(left)}, and the right {describe_shape(right)}"
        raise ScarabError(f"The left side is {shapes}.", equation)
    pairs = zip(*sides, strict=True)
    return [part for pair in pairs for part in component_equations(call(heads.EQUAL, *pair))]
