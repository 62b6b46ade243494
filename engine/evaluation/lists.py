"""Arithmetic on lists and matrices, ranges and indexing."""

from functools import reduce
from math import log10
from typing import Any

from scarab.engine.algebra.constant_terms import is_constant, is_scalar
from scarab.engine.algebra.gaussian import capped, require_digits
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.steps import Steps
from scarab.engine.knowledge.functions import functions
from scarab.engine.limits import MAX_LIST_LENGTH
from scarab.engine.matrices.shapes import describe_shape, is_list
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    Apply,
    Term,
    as_integer,
    as_rational,
    call,
    free_names,
    heads,
    list_of,
    matrix,
    matrix_shape,
    multiply,
    number,
    operands_of,
    split_sign,
)
from scarab.engine.vectors.products import is_unknown_vector, is_vector

_VECTOR_PRODUCTS = {heads.CROSS: "cross", heads.DOT: "dot"}
_TELLING_DIGITS = 1000
_WHICH_PRODUCT = " Use dot or cross, as in dot(u, v); there are also outer and elementwise."
_TAKE_LISTS = frozenset({"hyper", "cases", "min", "max"})
_OF_MATRICES = {
    "sqrt": "The square root of a matrix is A^(1/2).",
    "exp": "The exponential of a matrix is expm(A).",
    "abs": "The determinant is det(A).",
    **dict.fromkeys(("log", "sin", "cos", "sinh", "cosh"), ""),
}
_INDEXED = frozenset({heads.LIST, heads.TUPLE})
_FLINT_ABOVE = 30  # multiplications; fewer are done before FLINT would have loaded


def list_arithmetic(term: Apply, context: Context) -> Term | None:
    head, operands = term.head, term.args
    if head == heads.RANGE:
        return _range(*operands)
    if head == heads.INDEX and operands[0].head in _INDEXED:
        return _entry(term)
    if head in _VECTOR_PRODUCTS and all(map(_is_vector_factor, operands)):
        name = _VECTOR_PRODUCTS[head]
        return reduce(lambda left, right: context.evaluate(call(name, left, right)), operands)
    if head == heads.CROSS and any(map(_has_hat, operands)):
        return call("cross", *operands)  # unit vectors have components under ∇ only
    if head == heads.CROSS and all(map(is_list, operands)):
        raise ScarabError("× is for vectors. The product of matrices is A B.")
    if head == heads.DOT:
        if len(operands) == 2 and is_vector(operands[0]) and matrix_shape(operands[1]):
            return matrix_product(list_of(operands[:1]), operands[1], context).args[0]
        return context.reduce(heads.MULTIPLY, *operands)
    if head == heads.INDEX or not any(map(is_list, operands)):
        return None
    if head in heads.ARITHMETIC and any(map(is_unknown_vector, operands)):
        return term  # it is no scalar, to be spread over the entries
    if head == heads.MULTIPLY:
        return _product(operands, context)
    if head == heads.POWER and matrix_shape(operands[0]):
        return _matrix_power(operands[0], operands[1], context)
    if head in (heads.DIVIDE, heads.POWER) and matrix_shape(operands[1]):
        remedy = "inverse(A)" if head == heads.DIVIDE else "expm(A)"
        raise ScarabError(f"A matrix cannot stand there. Use {remedy}.")
    if head == heads.ADD and any(map(matrix_shape, operands)) and not all(map(is_list, operands)):
        shapes = " and ".join(dict.fromkeys(map(describe_shape, operands)))
        raise ScarabError(f"Cannot add {shapes}.")
    if head in ("min", "max") and len(operands) == 1:
        return context.reduce(head, *operands[0].args)
    if head in heads.ARITHMETIC or (head in functions() and head not in _TAKE_LISTS):
        _warn_of_entrywise(term, context)
        return entry_by_entry(head, operands, context)
    return None


def _has_hat(term: Term) -> bool:
    return any(name.name.endswith("_hat") for name in free_names(term))


def _warn_of_entrywise(term: Term, context: Context) -> None:
    """Books write v², |v| and ∇p + g with other meanings."""
    first = term.args[0]
    scalars = [part for part in term.args if not is_list(part) and free_names(part)]
    if term.head == heads.ADD and scalars:
        shown = term_text(split_sign(scalars[0])[1])[:40]
        context.note(
            f"{shown} is a scalar, so it was added to each entry. "
            "A vector needs its components, as in v := [a, b, c]."
        )
    elif term.head in _OF_MATRICES and matrix_shape(first) == (len(first.args),) * 2:
        context.note(f"{term.head} acts on each entry. {_OF_MATRICES[term.head]}".strip())
    elif is_vector(first) and len(first.args) in (2, 3) and free_names(first):
        if term.head == "abs":
            context.note("abs acts on each entry. The length of a vector is norm(v), or ‖v‖.")
        elif term.head == heads.POWER and term.args[1] is TWO:
            context.note("A power acts on each entry. The square of a vector's length is v·v.")


def dotted(term: Term, context: Context) -> Steps:
    """v·∇w is (v·∇)w. As v times the matrix ∇w, it would have its indices exchanged."""
    left = yield term.args[0]
    factors = operands_of(heads.MULTIPLY, term.args[1])
    for place, factor in enumerate(factors if _is_vector_factor(left) else ()):
        if factor.head == "grad" and factor.args:
            along = call("advect", term.args[0], *factor.args)
            return (yield multiply(*factors[:place], along, *factors[place + 1 :]))
        if _is_vector_factor(value := (yield factor)) or is_list(value):
            break
    return context.reduce(heads.DOT, left, (yield term.args[1]))


def _is_vector_factor(term: Term) -> bool:
    """A dot beside a matrix is the matrix product."""
    return (is_list(term) and not matrix_shape(term)) or is_unknown_vector(term)


def entry_by_entry(head: str, operands: tuple[Term, ...], context: Context) -> Term:
    lists = [operand for operand in operands if is_list(operand)]
    shapes = list(dict.fromkeys(map(describe_shape, lists)))
    if len(shapes) > 1:
        verb = "add" if head == heads.ADD else "combine"
        raise ScarabError(f"Cannot {verb} {shapes[0]} and {shapes[1]}.")
    return list_of(
        context.reduce(head, *[part.args[index] if is_list(part) else part for part in operands])
        for index in range(len(lists[0].args))
    )


def _range(first: Term, last: Term) -> Term | None:
    start, end = as_rational(first), as_rational(last)
    if start is None or end is None:
        return None
    length = (end - start) // 1 + 1
    if length > MAX_LIST_LENGTH:
        raise LimitError(f"This range is longer than the limit of {MAX_LIST_LENGTH:,} entries.")
    return list_of([number(start + step) for step in range(length)])


def _entry(term: Apply) -> Term | None:
    value = term.args[0]
    for index in term.args[1:]:
        if (place := as_integer(index)) is None:
            if as_rational(index) is not None:
                raise ScarabError("An index must be a whole number.", index)
            return None
        if not (isinstance(value, Apply) and value.head in _INDEXED):
            raise ScarabError(f"There are too many indices for {describe_shape(term.args[0])}.")
        if not 1 <= place <= value.count:
            raise ScarabError(f"The index {place} is outside 1..{value.count}.")
        value = value.operand(place - 1)
    return value


def _product(factors: tuple[Term, ...], context: Context) -> Term:
    product, *later = filter(is_list, factors)
    for factor in later:
        product = matrix_product(product, factor, context)
    first = next(index for index, factor in enumerate(factors) if is_list(factor))
    scaled = (*factors[:first], product, *[f for f in factors[first:] if not is_list(f)])
    return entry_by_entry(heads.MULTIPLY, scaled, context) if len(scaled) > 1 else product


def matrix_product(left: Term, right: Term, context: Context) -> Term:
    is_column = matrix_shape(right) is None
    height, width = matrix_shape(left) or (len(left.args), 1)
    length, count = matrix_shape(right) or (len(right.args), 1)
    if not height or width != length or (is_column and not matrix_shape(left)):
        hint = "" if matrix_shape(left) or not is_column else _WHICH_PRODUCT
        raise ScarabError(
            f"Cannot multiply {describe_shape(left)} by {describe_shape(right)}.{hint}"
        )
    if height * width * count > _FLINT_ABOVE:
        from scarab.engine.matrices.rational import matrix_term, rational_matrix, vector_term

        first = rational_matrix(left)
        if first is not None and (second := rational_matrix(right)) is not None:
            require_digits(_digits(first) + _digits(second))
            return (vector_term if is_column else matrix_term)(first * second)
    columns = list(zip(*_rows(right), strict=True))
    entries = [[_inner(row, column, context) for column in columns] for row in _rows(left)]
    return list_of([row[0] for row in entries]) if is_column else matrix(entries)


def _digits(numbers: Any) -> float:
    return float(max(entry.height_bits() for entry in numbers.entries()) * log10(2))


def _rows(term: Term) -> list[tuple[Term, ...]]:
    is_matrix = matrix_shape(term) is not None
    return [entry.args if is_matrix else (entry,) for entry in term.args]


def _inner(row: tuple[Term, ...], column: tuple[Term, ...], context: Context) -> Term:
    products = [context.reduce(heads.MULTIPLY, a, b) for a, b in zip(row, column, strict=True)]
    return context.reduce_all(heads.ADD, products)


def _matrix_power(base: Term, exponent: Term, context: Context) -> Term | None:
    size = len(base.args)
    if matrix_shape(base) != (size, size):
        raise ScarabError(f"Only a square matrix has powers, and this is {describe_shape(base)}.")
    if (power := as_integer(exponent)) is None:
        if not (is_scalar(exponent) and (free_names(exponent) or is_constant(exponent))):
            raise ScarabError("The power of a matrix must be a number.", exponent)
        from scarab.engine.matrices.powers import symbolic_power

        return context.record(symbolic_power(base, exponent, context.scope))
    if power == 0:
        return matrix([[ONE if m == n else ZERO for n in range(size)] for m in range(size)])
    if power < 0:
        base = context.evaluate(call("inverse", base))
    result, done = base, 1
    for bit in bin(abs(power))[3:]:
        before = _most_digits(result)
        result, done = matrix_product(result, result, context), 2 * done
        digits = _most_digits(result)
        # Past its size, a matrix whose digits double on squaring grows exponentially for good.
        if done > 4 * size and digits > max(_TELLING_DIGITS, 1.9 * before):
            require_digits(0.9 * digits * capped(power // done))
        if bit == "1":
            result, done = matrix_product(result, base, context), done + 1
    return result


def _most_digits(term: Term) -> float:
    values = [as_rational(entry) for row in term.args for entry in row.args]
    return max((log10(abs(v.numerator) + v.denominator) for v in values if v), default=0)
