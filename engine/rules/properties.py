"""The normal form that an operator's declared properties give it."""

from collections.abc import Callable
from functools import reduce
from itertools import combinations, product
from math import prod

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.algebra.like_terms import summands
from scarab.engine.errors import LimitError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.declared_operators import DeclaredOperator
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    Term,
    free_names,
    heads,
    multiply,
    negate,
    operands_of,
    split_sign,
    substitute,
)

MAX_DISTRIBUTED_TERMS = 20_000


def by_properties(term: Apply, context: Context) -> Term | None:
    declared = context.scope.operators.get(term.head)
    if declared is None or not declared.properties:
        return None
    if "linear" not in declared.properties:
        return _arranged(term.head, term.args, declared)
    sides = [_linear_parts(operand, declared, context) for operand in term.args]
    if prod(map(len, sides)) > MAX_DISTRIBUTED_TERMS:
        raise LimitError(f"This would multiply out to over {MAX_DISTRIBUTED_TERMS:,} terms.", term)
    scales: dict[Term, list[Term]] = {}
    for choice in product(*sides):
        negative, operation = split_sign(_arranged(term.head, [c[1] for c in choice], declared))
        if operation is not ZERO:
            scale = context.reduce_all(heads.MULTIPLY, [c[0] for c in choice])
            scales.setdefault(operation, []).append(negate(scale) if negative else scale)
    totals = {part: context.reduce_all(heads.ADD, found) for part, found in scales.items()}
    kept = [multiply(scale, part) for part, scale in totals.items() if scale is not ZERO]
    return context.reduce_all(heads.ADD, kept or [ZERO])


def _linear_parts(
    operand: Term, declared: DeclaredOperator, context: Context
) -> list[tuple[Term, Term]]:
    """The operand as a sum of constants times the rest."""

    def is_scalar(factor: Term) -> bool:
        named = free_names(factor) & declared.constants
        return is_constant(substitute(factor, dict.fromkeys(named, ONE)))

    parts = []
    for summand in summands(operand):
        scale, rest = _split_scale(summand, is_scalar)
        if rest.head == heads.ADD:
            inner = _linear_parts(rest, declared, context)
            parts += [(context.reduce(heads.MULTIPLY, scale, s), part) for s, part in inner]
        elif summand is not ZERO:
            parts.append((scale, rest))
    return parts


def _split_scale(summand: Term, is_scalar: Callable[[Term], bool]) -> tuple[Term, Term]:
    negative, magnitude = split_sign(summand)
    if is_scalar(magnitude):
        return summand, ONE
    scale: Term = ONE
    rest = magnitude
    if magnitude.head == heads.MULTIPLY:
        parts = [_split_scale(factor, is_scalar) for factor in magnitude.args]
        scale, rest = (multiply(*side) for side in zip(*parts, strict=True))
    elif magnitude.head == heads.DIVIDE:
        (top, above), (bottom, below) = (_split_scale(side, is_scalar) for side in magnitude.args)
        scale = top if bottom is ONE else Apply(heads.DIVIDE, [top, bottom])
        rest = above if below is ONE else Apply(heads.DIVIDE, [above, below])
    return negate(scale) if negative else scale, rest


def _arranged(head: str, given: tuple[Term, ...] | list[Term], declared: DeclaredOperator) -> Term:
    operands, properties = list(given), declared.properties
    if len(operands) != 2:
        return Apply(head, operands)
    if "associative" in properties:
        while any(operand.head == head for operand in operands):
            operands = [part for operand in operands for part in operands_of(head, operand)]
    is_odd = False
    if properties & {"commutative", "antisymmetric"}:
        keys = {operand: (operand.depth, term_text(operand)) for operand in operands}
        if "antisymmetric" in properties:
            if len(keys) < len(operands):
                return ZERO
            is_odd = sum(keys[a] > keys[b] for a, b in combinations(operands, 2)) % 2 == 1
        operands.sort(key=keys.__getitem__)
    if declared.operator.form == "right":
        nested = reduce(lambda right, left: Apply(head, [left, right]), reversed(operands))
    else:
        nested = reduce(lambda left, right: Apply(head, [left, right]), operands)
    return negate(nested) if is_odd else nested
