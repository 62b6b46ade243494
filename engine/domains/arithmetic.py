"""Operators and functions at a node that has an element among its operands."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING

from scarab.engine.domains import linear
from scarab.engine.domains.base import Domain, NoElementError, quoted
from scarab.engine.domains.construction import array_over
from scarab.engine.domains.elements import element_of, judged, placed, written
from scarab.engine.domains.functions import function_value
from scarab.engine.domains.homomorphisms import with_homomorphisms
from scarab.engine.domains.hooks import is_typed
from scarab.engine.domains.maps import canonical_map
from scarab.engine.domains.numbers import INTEGERS, NATURALS
from scarab.engine.domains.reading import whole_exponent
from scarab.engine.domains.tuples import Matrices, Tuples, Vectors
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    ONE,
    Apply,
    Term,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    matrix_shape,
    number,
)
from scarab.engine.terms.domain_names import CONSTRUCTORS, HOMOMORPHISM, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_OPERATIONS = heads.ARITHMETIC | {heads.CROSS}


def reduced(term: Apply, context: Context) -> Term | None:
    head, operands = term.head, term.args
    if head == heads.INDEX and is_element(operands[0]):
        return _entry(term, context)
    if head in heads.INEQUALITIES and any(map(is_element, operands)):
        return _ordered(term, context)
    if head not in _OPERATIONS and head != heads.RANGE and head not in functions():
        return None
    for operand in operands:
        if operand.head in CONSTRUCTORS:
            raise ScarabError(
                f"{quoted(operand)} is a domain, not a number. For an element, write 1 :: D.",
                operand,
            )
    if any(operand.head == HOMOMORPHISM for operand in operands):
        return with_homomorphisms(term, context)
    if any(_is_pending(operand) for operand in operands):
        return term
    if _goes_entry_by_entry(term, context):
        return None
    if head == heads.POWER:
        return _power(term, context)
    if head == heads.CROSS and all(is_array(operand, context) for operand in operands):
        return context.evaluate(call("cross", *operands))
    if head in (heads.MULTIPLY, heads.CROSS):
        return _product(operands, context)
    if head == heads.DIVIDE:
        return _quotient(*operands, context=context)
    if head not in _OPERATIONS:
        return function_value(head, operands, context)
    domain, values = placed(operands, context)
    if domain is not NATURALS:
        domain.require("abelian_group", "A sum")
    elif head == heads.NEGATE:
        domain = INTEGERS
    total = domain.negate(values[0]) if head == heads.NEGATE else reduce(domain.add, values)
    return written(domain, total, context)


def _is_pending(operand: Term) -> bool:
    """As a power with a name for its exponent is, until the name has a value."""
    is_whole = operand.head in (heads.CONVERT, heads.LIST, heads.TUPLE)
    return not is_whole and contains(operand, is_typed)


def _domain(element: Term, context: Context) -> Domain:
    return element_of(element, context.scope.digits).domain


def is_array(term: Term, context: Context) -> bool:
    if is_element(term):
        return isinstance(_domain(term, context), Matrices | Vectors)
    return term.head == heads.LIST and bool(term.args)


def _goes_entry_by_entry(term: Apply, context: Context) -> bool:
    """A plain list of values stays one, unless it meets a vector or is multiplied as a matrix."""
    lists = [operand for operand in term.args if operand.head == heads.LIST]
    if not lists or (term.head == heads.MULTIPLY and any(map(matrix_shape, lists))):
        return False
    if term.head == heads.POWER and term.args[1] in lists:
        return True
    return not any(is_element(part) and is_array(part, context) for part in term.args)


def _ordered(relation: Apply, context: Context) -> Term:
    for side in filter(is_element, relation.args):
        if (domain := _domain(side, context)) not in (INTEGERS, NATURALS):
            domain.require("ordered_field", "An inequality")
    return relation


def _entry(term: Apply, context: Context) -> Term:
    domain, value = element_of(term.args[0], context.scope.digits)
    if not isinstance(domain, Tuples):
        raise ScarabError(f"An element of {domain.name} has no entries.")
    entries = [slot.element(entry) for slot, entry in zip(domain.slots, value, strict=True)]
    if isinstance(domain, Matrices) and len(term.args) == 2:
        row_space = array_over(domain.base, domain.shape[1])
        entries = [row_space.element(tuple(row)) for row in domain.rows(value)]
    elif isinstance(domain, Matrices):
        entries = [Apply(heads.LIST, row) for row in domain.rows(entries)]
    entry = context.reduce(heads.INDEX, Apply(heads.LIST, entries), *term.args[1:])
    return term if entry.head == heads.INDEX else entry


def _power(term: Apply, context: Context) -> Term:
    base, exponent = term.args
    if (count := whole_exponent(exponent)) is not None:
        if not is_element(base):
            return context.reduce(heads.POWER, base, number(count))
        domain, value = element_of(base, context.scope.digits)
        domain.require("monoid" if domain is NATURALS else "ring", "A power")
        return written(domain, domain.power(value, count), context)
    if free_names(exponent):
        return term
    if as_rational(exponent) == 0.5:
        return function_value("sqrt", (base,), context)
    return function_value(heads.POWER, term.args, context)


def _product(factors: tuple[Term, ...], context: Context) -> Term:
    if any(is_array(factor, context) for factor in factors):
        return reduce(lambda left, right: _times(left, right, context), factors)
    domain, values = placed(factors, context)
    return written(domain, reduce(domain.multiply, values), context)


def _times(left: Term, right: Term, context: Context) -> Term:
    pair = (left, right)
    arrays = [is_array(part, context) for part in pair]
    if not any(contains(part, is_element) for part in pair):
        return context.reduce(heads.MULTIPLY, left, right)
    if not any(arrays) or _holds_the_other(pair, context):
        domain, values = placed(pair, context)
        return written(domain, domain.multiply(*values), context)
    base, (first, second) = placed_entries(pair, context)
    if not all(arrays):
        array, grid, scalar = (left, first, second) if arrays[0] else (right, second, first)
        ordered = [(e, scalar[0][0]) if arrays[0] else (scalar[0][0], e) for e in linear.flat(grid)]
        scaled = tuple(base.multiply(*factors) for factors in ordered)
        return written(array_over(base, *shape_of(array)), scaled, context)
    if len(first[0]) != len(second) or len(shape_of(left)) == len(shape_of(right)) == 1:
        names = [array_over(base, *shape_of(part)).name for part in pair]
        raise ScarabError(f"Cannot multiply {names[0]} by {names[1]}: the shapes do not fit.")
    domain = array_over(base, len(first), *shape_of(right)[1:])
    return written(domain, linear.flat(linear.product(base, first, second)), context)


def _holds_the_other(pair: tuple[Term, Term], context: Context) -> bool:
    """As polynomials over matrices hold a matrix."""
    if not all(map(is_element, pair)) or all(is_array(part, context) for part in pair):
        return False
    array, other = pair if is_array(pair[0], context) else pair[::-1]
    return canonical_map(_domain(array, context), _domain(other, context)) is not None


def shape_of(array: Term) -> tuple[int, ...]:
    entries = array.args[0] if is_element(array) else array
    return matrix_shape(entries) or (len(entries.args),)


def placed_entries(terms: tuple[Term, ...], context: Context) -> tuple[Domain, list[linear.Rows]]:
    """Matrices, vectors and scalars as rows, over the least domain that holds all entries."""
    grids = [_entry_terms(term, context) for term in terms]
    distinct = list(dict.fromkeys(entry for grid in grids for entry in linear.flat(grid)))
    base, values = placed(distinct, context)
    judged(base, context)
    known = dict(zip(distinct, values, strict=True))
    return base, [[[known[entry] for entry in row] for row in grid] for grid in grids]


def _entry_terms(term: Term, context: Context) -> linear.Rows:
    if not is_array(term, context):
        return [[term]]
    if not is_element(term):
        return [list(part.args) if matrix_shape(term) else [part] for part in term.args]
    domain, value = element_of(term, context.scope.digits)
    assert isinstance(domain, Matrices | Vectors)
    return domain.rows([domain.base.element(entry) for entry in value])


def _quotient(dividend: Term, divisor: Term, *, context: Context) -> Term:
    if is_array(dividend, context) or is_array(divisor, context):
        if is_element(divisor):
            domain, value = element_of(divisor, context.scope.digits)
            return _times(dividend, written(domain, domain.inverse(value), context), context)
        is_matrix = divisor.head == heads.LIST
        reciprocal = call("inverse", divisor) if is_matrix else call(heads.DIVIDE, ONE, divisor)
        return _times(dividend, context.evaluate(reciprocal), context)
    domain, values = placed((dividend, divisor), context)
    try:
        return written(domain, domain.divide(*values), context)
    except NoElementError as failure:
        if is_element(divisor) or domain.is_zero(values[1]):
            raise
        try:  # a plain 2 has the reciprocal 1/2, with which the dividend may yet meet
            return _product((dividend, call(heads.DIVIDE, ONE, divisor)), context)
        except NoElementError:
            raise failure from None
