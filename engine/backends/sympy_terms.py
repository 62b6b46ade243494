"""Terms to SymPy and back. SymPy rewrites as it builds, so read conditions off the term first."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from scarab.engine.backends.sympy_results import from_sympy, unwind
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    ZERO,
    Constant,
    Decimal,
    Integer,
    Name,
    Term,
    as_rational,
    fold,
    heads,
    matrix_shape,
)
from scarab.engine.terms.names import split_derived

__all__ = ["from_sympy", "symbol_for", "to_sympy"]

_CONSTANTS = {"e": sp.E, "i": sp.I, "pi": sp.pi, "inf": sp.oo, "true": sp.true, "false": sp.false}
_CONSTANTS |= {"eulergamma": sp.EulerGamma, "catalan": sp.Catalan}
_SETS = {
    "Naturals": (sp.S.Naturals0, {"integer": True, "nonnegative": True}),
    "Integers": (sp.S.Integers, {"integer": True}),
    "Rationals": (sp.S.Rationals, {"rational": True}),
    "Reals": (sp.S.Reals, {"real": True}),
    "Complexes": (sp.S.Complexes, {}),
}
_TURNED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤"}


def _limit(function: Any, variable: Any, point: Any, side: Any = None) -> Any:
    direction = "+-" if side is None else "-" if side.rhs.name == "left" else "+"
    return sp.Limit(function, variable, point, direction)


def _at(body: Any, *bindings: Any) -> Any:
    return sp.Subs(body, [b.lhs for b in bindings], [b.rhs for b in bindings])


_BUILDERS: dict[str, Callable[..., Any]] = {
    heads.ADD: sp.Add,
    heads.NEGATE: lambda a: -a,
    heads.MULTIPLY: sp.Mul,
    heads.DIVIDE: lambda a, b: a / b,
    heads.POWER: sp.Pow,
    heads.EQUAL: lambda a, b: sp.Eq(a, b, evaluate=False),
    heads.UNEQUAL: sp.Ne,
    heads.LESS: sp.Lt,
    heads.AT_MOST: sp.Le,
    heads.GREATER: sp.Gt,
    heads.AT_LEAST: sp.Ge,
    heads.MEMBER: sp.Contains,
    heads.AND: sp.And,
    heads.OR: sp.Or,
    heads.NOT: sp.Not,
    heads.LIST: sp.Tuple,
    heads.TUPLE: sp.Tuple,
    heads.SET: sp.FiniteSet,
    heads.IF: lambda value, condition: (value, condition),
    heads.WHERE: _at,
    heads.SUBSCRIPT: sp.Function(heads.SUBSCRIPT),
    heads.INDEX: sp.Function(heads.INDEX),
    "cases": sp.Piecewise,
    "unwind": unwind,
    "csgn": sp.Function("csgn"),
    "O": lambda term, *about: sp.Order(term, about) if about else sp.Order(term),
    "root_of": lambda p, x, k: sp.CRootOf(sp.Poly(p, x), k - 1),
    "diff": sp.Derivative,
    "integrate": lambda f, x, *ends: sp.Integral(f, (x, *ends)),
    "sum": lambda f, *bounds: sp.Sum(f, bounds),
    "product": lambda f, *bounds: sp.Product(f, bounds),
    "limit": _limit,
}


def to_sympy(term: Term, scope: Scope | None = None) -> Any:
    """With a scope, each symbol carries what the assumptions plainly say of it."""

    def combine(part: Term, operands: list[Any]) -> Any:
        match part:
            case Integer(value):
                return sp.Integer(value)
            case Decimal(text):
                return sp.Float(text, max(len(text), scope.digits if scope else 15))
            case Constant(name) if name in _CONSTANTS:
                return _CONSTANTS[name]
            case Name(name):
                return _SETS[name][0] if name in _SETS else symbol_for(part, scope)
        return _applied(part, operands)

    try:
        return fold(term, combine)
    except (TypeError, ValueError, AttributeError) as problem:
        raise ScarabError(f"This cannot be computed with as it stands: {problem}") from problem


def _applied(term: Term, operands: list[Any]) -> Any:
    if matrix_shape(term):
        return sp.ImmutableMatrix([list(row) for row in operands])
    if term.head in _BUILDERS:
        return _BUILDERS[term.head](*operands)
    if term.head in functions():
        return getattr(sp, functions()[term.head].sympy)(*operands)
    if not heads.is_function(term.head):
        raise ScarabError("This notation cannot be computed with here.", term)
    name, orders = split_derived(term)
    known = functions()[name].sympy if name in functions() else None
    function = getattr(sp, known) if known else sp.Function(name)
    if not any(orders):
        return function(*operands)
    if all(a.is_Symbol for a in operands) and len(set(operands)) == len(operands):
        return sp.Derivative(function(*operands), *zip(operands, orders, strict=True))
    slots = [sp.Dummy() for _ in operands]
    general = sp.Derivative(function(*slots), *zip(slots, orders, strict=True))
    return sp.Subs(general, slots, operands)


def symbol_for(name: Name, scope: Scope | None = None) -> Any:
    return _symbol(name, scope.assumptions if scope else ())


@cache
def _symbol(name: Name, assumptions: tuple[Term, ...]) -> Any:
    facts: dict[str, bool] = {}
    for assumption in assumptions:
        if name in assumption.args and len(assumption.args) == 2:
            facts |= _facts(name, assumption)
    return sp.Symbol(name.name, **facts)


def _facts(name: Name, assumption: Term) -> dict[str, bool]:
    head, (left, other) = assumption.head, assumption.args
    if head == heads.MEMBER:
        return _SETS[other.name][1] if isinstance(other, Name) and other.name in _SETS else {}
    if left is not name:
        head, other = _TURNED.get(head, head), left
    if head not in heads.INEQUALITIES:
        return {"zero": False} if head == heads.UNEQUAL and other is ZERO else {}
    bound = as_rational(other)
    is_lower = head in (heads.GREATER, heads.AT_LEAST)
    margin = Fraction(-1) if bound is None else bound if is_lower else -bound
    if margin < 0:
        return {"real": True}
    if margin > 0 or head in (heads.GREATER, heads.LESS):
        return {"positive" if is_lower else "negative": True}
    return {"nonnegative" if is_lower else "nonpositive": True}
