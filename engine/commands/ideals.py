"""Ideals of polynomials. Each is a list of its generators."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Command, Menu, command
from scarab.engine.commands.parameters import Variables
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Name, Term, call, free_names, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope


def _is_ideal(part: Term) -> bool:
    """Whether it is a short list of polynomials or of their equations, and not only of names."""
    if part.head != heads.LIST or part.size > 200 or not 0 < len(free_names(part)) <= 6:
        return False
    sides = [s for p in part.args for s in (p.args if p.head == heads.EQUAL else (p,))]
    return any(side.head for side in sides) and shapes.is_list_of_polynomials(
        call(part.head, *sides)
    )


def _ideals(
    title: str,
    *aliases: str,
    applies: Callable[[Term], bool] = _is_ideal,
    offers: Callable[[Term, Scope], Sequence[Action]] | None = None,
) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        menu=Menu.ALGEBRA,
        group="Ideals",
        title=title,
        applies=applies,
        offers=offers,
        rewrites=False,
        maps=False,
        rank=72,
        aliases=aliases,
    )


def _bases(part: Term, scope: Scope) -> list[Action]:
    graded = call(heads.EQUAL, Name("order"), Name("grevlex"))
    return [
        Action("groebner", title="Gröbner basis"),
        Action("groebner", (graded,), "Gröbner basis, by degree"),
    ]


@_ideals("Gröbner basis", "GroebnerBasis", "grobner", "poly_reduced_grobner", offers=_bases)
def groebner(
    generators: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    order: str = "lex",
    context: Context,
) -> Outcome:
    """The reduced Gröbner basis, by lex, grlex or grevlex. The first variable is largest.

    Names that are not listed are parameters. Over the integers, nothing is divided by.

    >>> groebner([x^2 + y^2 - 1, x - y], [x, y])
    [x - y, y^2 - 1/2]
    >>> groebner([4x, 6x^2], [x], over=Integers)
    [2*x^2, 4*x]
    """
    from scarab.engine.ideals import operations

    return operations.groebner(generators, order, operations.Setting(variables, over, context))


@_ideals("Is it in an ideal?", "IdealMembership", "poly_grobner_member", applies=shapes.has_value)
def member(
    polynomial: Term,
    generators: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """Whether a polynomial is in an ideal. A note shows the combination, or what is left over.

    >>> member(1, [2, x], [x], over=Integers)
    false
    """
    from scarab.engine.ideals import operations

    return operations.member(polynomial, generators, operations.Setting(variables, over, context))


@_ideals("Cofactors in an ideal", "lift", "PolynomialReduce", applies=shapes.has_value)
def cofactors(
    polynomial: Term,
    generators: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """What multiplies each generator in a sum that gives the polynomial: the proof of membership.

    >>> cofactors(x^2 - 1, [x - y, y - 1], [x, y])
    [x + 1, x + 1]
    """
    from scarab.engine.ideals import operations

    setting = operations.Setting(variables, over, context)
    return operations.cofactors(polynomial, generators, setting)


@_ideals("Normal form by an ideal", "NormalForm", "poly_normal_form", applies=shapes.has_variable)
def normal_form(
    polynomial: Term,
    generators: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    order: str = "lex",
    context: Context,
) -> Outcome:
    """The remainder by the ideal's Gröbner basis. It is the same for all that differ by a member.

    >>> normal_form(x^3, [x^2 - y, y^2 - 2], [x, y])
    x*y
    """
    from scarab.engine.ideals import operations

    setting = operations.Setting(variables, over, context)
    return operations.normal_form(polynomial, generators, order, setting)


@_ideals("Sum of ideals")
def ideal_sum(
    first: Term,
    second: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """The least ideal that holds both.

    >>> ideal_sum([x^2, y], [x y - x])
    [x, y]
    """
    from scarab.engine.ideals import operations

    return operations.ideal_sum(first, second, operations.Setting(variables, over, context))


@_ideals("Product of ideals")
def ideal_product(
    first: Term,
    second: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """The ideal that the products of their members generate.

    >>> ideal_product([x, y], [x, y])
    [x^2, x*y, y^2]
    """
    from scarab.engine.ideals import operations

    return operations.ideal_product(first, second, operations.Setting(variables, over, context))


@_ideals("Intersection of ideals", "intersect", "poly_ideal_intersection")
def ideal_intersection(
    first: Term,
    second: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """The polynomials that are in both ideals.

    >>> ideal_intersection([x^2, y], [x])
    [x^2, x*y]
    """
    from scarab.engine.ideals import operations

    return operations.ideal_intersection(
        first, second, operations.Setting(variables, over, context)
    )


@_ideals("Quotient of ideals", "colon", "poly_colon_ideal")
def ideal_quotient(
    first: Term,
    second: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """The polynomials that multiply all of the second ideal into the first.

    >>> ideal_quotient([x^2 y, y^2], [y])
    [x^2, y]
    """
    from scarab.engine.ideals import operations

    return operations.ideal_quotient(first, second, operations.Setting(variables, over, context))


@_ideals("Saturation of an ideal", "saturate", "poly_ideal_saturation")
def ideal_saturation(
    first: Term,
    second: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """The polynomials that multiply some power of the second ideal into the first.

    It removes the solutions on which the second vanishes, such as a figure's degenerate cases.

    >>> ideal_saturation([x^3 y, x^2 z], [x])
    [y, z]
    """
    from scarab.engine.ideals import operations

    return operations.ideal_saturation(first, second, operations.Setting(variables, over, context))


@_ideals("Elimination ideal", "EliminationIdeal", "poly_elimination_ideal", offers=lambda *_: [])
def ideal_elimination(
    generators: Term,
    eliminated: Variables,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """The members of an ideal in which the eliminated variables do not occur.

    >>> ideal_elimination([x - t^2, y - t^3], [t])
    [x^3 - y^2]
    """
    from scarab.engine.ideals import operations

    setting = operations.Setting(variables, over, context)
    return operations.ideal_elimination(generators, eliminated, setting)


@_ideals("Dimension of an ideal", "HilbertDimension", "dim")
def ideal_dimension(
    generators: Term,
    variables: Variables | None = None,
    *,
    over: Term | None = None,
    context: Context,
) -> Outcome:
    """The dimension of the complex solutions: 0 for points, 1 for curves, and −1 for none.

    It is the Krull dimension of the quotient ring, in which the integers count for 1.

    >>> ideal_dimension([x z, y z], [x, y, z])
    2
    """
    from scarab.engine.ideals import operations

    return operations.ideal_dimension(generators, operations.Setting(variables, over, context))
