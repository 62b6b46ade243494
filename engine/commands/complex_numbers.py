"""The parts of a complex number, its two forms, and residues."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import joined, summands
from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Command, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.terms import (
    Apply,
    I,
    Name,
    Term,
    contains,
    free_names,
    heads,
    negate,
    operands_of,
    split_sign,
)

if TYPE_CHECKING:
    from scarab.engine.algebra.rewriter import Rewriter
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope


def _outcome(before: Term, change: Callable[[Rewriter], Term | None], context: Context) -> Outcome:
    from scarab.engine.algebra.ordering import in_order
    from scarab.engine.algebra.outcomes import BY_IDENTITIES, inexact_or
    from scarab.engine.algebra.rewriter import Form, Rewriter
    from scarab.engine.branches.conditions import lost_conditions

    rewriter = Rewriter(context.scope, Form.FREE)
    with in_order(context.scope):
        after = change(rewriter)
    if after is None or after is before:
        return Outcome(before, judgement=AS_WRITTEN)
    poles = lost_conditions(before, after, context.scope)
    if shapes.has_fraction(after):  # a divisor a + ib has become a² + b²
        poles = tuple(pole for pole in poles if not contains(pole, lambda part: part is I))
    conditions = tuple(dict.fromkeys([*rewriter.conditions, *poles]))
    return Outcome(after, conditions, inexact_or(BY_IDENTITIES, before, context))


def _part(head: str, formula: Term, context: Context) -> Outcome:
    """These are functions too, so a call stays as written unless it can be got rid of."""
    if formula.head in (heads.EQUAL, heads.LIST) and head != "abs":
        parts = [context.record(_part(head, part, context)) for part in formula.args]
        return Outcome(Apply(formula.head, parts), judgement=AS_WRITTEN)
    value = context.reduce(head, formula)
    is_open = not free_names(value) or context.scope.assumptions or shapes.shows_complex(value)
    if value.head != head or value.args != (formula,) or not is_open:
        return Outcome(value, judgement=AS_WRITTEN)
    from scarab.engine.algebra.part_functions import worked_out

    return _outcome(value, lambda rewriter: worked_out(value, rewriter), context)


def _where_complex(name: str, title: str) -> Callable[[Term, Scope], list[Action]]:
    return lambda part, scope: [Action(name, title=title)] if shapes.shows_complex(part) else []


def _function(name: str, title: str, rank: int) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        name=name,
        menu=Menu.COMPLEX,
        title=title,
        applies=shapes.has_value,
        offers=_where_complex(name, title),
        rewrites=False,
        maps=False,
        rank=rank,
    )


@command(
    menu=Menu.COMPLEX,
    title="Rectangular form",
    applies=shapes.has_value,
    offers=_where_complex("rect", "Rectangular form"),
    rank=26,
    aliases=("ComplexExpand", "rectform", "evalc", "expand_complex"),
)
def rect(formula: Term, *, context: Context) -> Outcome:
    """Write as a real part plus i times an imaginary part. Names are complex unless assumed real.

    >>> rect(e^(2 + i))
    e^2*cos(1) + i*e^2*sin(1)
    """
    from scarab.engine.algebra.complex_parts import Plane

    _require_number(formula)
    return _outcome(formula, lambda rewriter: Plane(rewriter).rectangular(formula), context)


@command(
    menu=Menu.COMPLEX,
    title="Polar form",
    applies=shapes.has_value,
    offers=_where_complex("polar", "Polar form"),
    rank=27,
    aliases=("polarform", "AbsArg"),
)
def polar(formula: Term, *, context: Context) -> Outcome:
    """Write as a modulus times e to the i times the principal argument.

    >>> polar(1 + i)
    sqrt(2)*e^(pi*i/4)
    """
    from scarab.engine.algebra.complex_parts import Plane

    _require_number(formula)
    return _outcome(formula, lambda rewriter: Plane(rewriter).polar(formula), context)


def _require_number(formula: Term) -> None:
    from scarab.engine.backends.generators import is_field_element

    if not is_field_element(formula):
        raise ScarabError("Only a finite number or formula has real and imaginary parts.", formula)


@_function("re", "Real part", 62)
def real_part(formula: Term, *, context: Context) -> Outcome:
    """The real part. It is worked out where the assumptions allow; `rect` always works it out.

    >>> re(e^(2 + i))
    e^2*cos(1)
    """
    return _part("re", formula, context)


@_function("im", "Imaginary part", 63)
def imaginary_part(formula: Term, *, context: Context) -> Outcome:
    """The imaginary part, which is a real number.

    >>> im((1 + sqrt(2) i)^2)
    2*sqrt(2)
    """
    return _part("im", formula, context)


@_function("abs", "Modulus", 64)
def modulus(formula: Term, *, context: Context) -> Outcome:
    """The distance from zero, also written |z|.

    >>> abs(sqrt(3) + i)
    2
    """
    return _part("abs", formula, context)


@_function("arg", "Argument", 65)
def argument(formula: Term, *, context: Context) -> Outcome:
    """The angle from the positive real axis: more than −π, and at most π.

    >>> arg(-1 + i)
    3*pi/4
    """
    return _part("arg", formula, context)


@_function("conj", "Conjugate", 66)
def conjugate(formula: Term, *, context: Context) -> Outcome:
    """The mirror image in the real axis.

    >>> conj(e^(2 + i))
    e^(2 - i)
    """
    return _part("conj", formula, context)


def _correction(head: str, formula: Term, context: Context) -> Outcome:
    value = context.reduce(head, formula)
    if value.head != head or not context.scope.assumptions:
        return Outcome(value, judgement=AS_WRITTEN)
    return _outcome(value, lambda rewriter: rewriter.reduced(value), context)


@_function("unwind", "Unwinding number", 90)
def unwinding_number(formula: Term, *, context: Context) -> Outcome:
    """The whole number K in log(e^z) = z − 2πi K: how many strips z is from the principal one.

    >>> unwind(3 + 4i)
    1
    """
    return _correction("unwind", formula, context)


@_function("csgn", "Complex sign", 91)
def complex_sign(formula: Term, *, context: Context) -> Outcome:
    """The sign of the real part, or on the imaginary axis that of the imaginary part.

    >>> csgn(-2 + 5i)
    -1
    """
    return _correction("csgn", formula, context)


def _plain_poles(part: Term, scope: Scope) -> list[Action]:
    """Where a factor z or z − a of the denominator vanishes."""
    from scarab.engine.notation.formatter import term_text

    quotient, z = split_sign(part)[1], Name("z")
    if quotient.head != heads.DIVIDE:
        return []
    points = []
    for factor in operands_of(heads.MULTIPLY, quotient.args[1]):
        first, *rest = summands(factor.args[0] if factor.head == heads.POWER else factor)
        if first is z and not any(z in free_names(other) for other in rest):
            points.append(joined(map(negate, rest)))
    return [Action("residue", (z, a), f"Residue at z = {term_text(a)}") for a in points[:2]]


@command(
    menu=Menu.COMPLEX,
    title="Residue",
    applies=shapes.has_variable,
    offers=_plain_poles,
    rewrites=False,
    rank=88,
    aliases=("Residue",),
)
def residue(formula: Term, variable: Name, point: Term, *, context: Context) -> Outcome:
    """The coefficient of 1/(z − a) in the Laurent series at a. The point may be inf.

    >>> residue(1/(z^2 + 1), z, i)
    -i/2
    """
    from scarab.engine.algebra.residues import residue_at

    return residue_at(formula, variable, point, context)
