"""Plots. A command checks its arguments and fills in the rest; the window or an export draws it."""

from __future__ import annotations

from collections.abc import Callable

from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.commands.parameters import likely_variables
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.plotting.description import plot_of
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    Apply,
    I,
    Name,
    Term,
    add,
    call,
    contains,
    free_names,
    heads,
    multiply,
    number,
)

_CLAIMS = heads.RELATIONS | heads.CONNECTIVES
_SPHERE = call(heads.EQUAL, Name("view"), Name("sphere"))


def _is_value(term: Term, *name_counts: int) -> bool:
    is_other = term.head in _CLAIMS or heads.is_statement(term.head) or plot_of(term) is not None
    return not is_other and len(free_names(term)) in name_counts


def _is_function_of_z(term: Term) -> bool:
    has_z = not free_names(term).isdisjoint(map(Name, "zws")) or contains(term, lambda p: p is I)
    return _is_value(term, 1, 2) and term.head != heads.LIST and has_z


def _offering(name: str, title: str, count: int = 1) -> Callable[[Term, Scope], list[Action]]:
    def offers(part: Term, scope: Scope) -> list[Action]:
        variables = likely_variables(part)[:count]
        if count == 1:
            return [Action(name, tuple(variables), title)] if variables else []
        if len(variables) < 2:
            return []
        first, second = variables
        return [Action(name, (first, number(-3), number(3), second), title)]

    return offers


def _ends(start: Term | None, end: Term | None, reach: int) -> tuple[Term, Term]:
    if start is None:
        return number(-reach), number(reach)
    if end is None:
        raise ScarabError("Give both ends of the range, or neither.", start)
    return start, end


def _corners(corner: Term | None, opposite: Term | None, reach: int) -> tuple[Term, Term]:
    if corner is None:
        low, high = (add(number(n), multiply(number(n), I)) for n in (-reach, reach))
        return low, high
    return _ends(corner, opposite, reach)


def _described(head: str, *arguments: Term) -> Outcome:
    from scarab.engine.plotting.vetting import vet

    term = Apply(head, arguments)
    if (description := plot_of(term)) is None:
        raise ScarabError("There is nothing to plot here.", arguments[0])
    vet(description)
    return Outcome(term, judgement=AS_WRITTEN)


def _over_two_axes(head: str, subject: Term, x: Name, rest: tuple[Term, ...]) -> Outcome:
    """`rest` is y, or a, b, y, or a, b, y, c, d. With none, y is the other name."""
    if not rest:
        rest = tuple(name for name in likely_variables(subject) if name is not x)[:1]
    ends = _ends(None, None, 3)
    if rest and len(rest) not in (1, 3, 5):
        rest = ()
    first, (y, *second) = (ends, rest or (x,)) if len(rest) < 3 else (rest[:2], rest[2:])
    if not isinstance(y, Name) or y is x:
        raise ScarabError(f"This plot needs two variables, as in {head}(…, x, -1, 1, y, -1, 1).")
    return _described(head, subject, x, *first, y, *(second or first))


@command(
    menu=Menu.PLOT,
    title="Plot",
    applies=lambda part: _is_value(part.args[1] if part.head == heads.EQUAL else part, 1, 2, 3),
    offers=_offering("plot", "Plot"),
    rewrites=False,
    maps=False,
    rank=43,
    aliases=("Plot", "plot2d", "ParametricPlot"),
)
def plot(
    formula: Term, variable: Name, start: Term | None = None, end: Term | None = None
) -> Outcome:
    """Draw a curve where it is real. A list gives several, and a pair (x, y) a parametric curve.

    Any other name in it gets a slider.

    >>> plot([sin(x), tan(x)], x)
    plot([sin(x), tan(x)], x, -5, 5)
    """
    if formula.head == heads.EQUAL:  # `y(x) = …` is one curve; any other equation is two
        is_graph = formula.args[0] is not variable and _is_unknown(formula.args[0])
        formula = formula.args[1] if is_graph else Apply(heads.LIST, formula.args)
    return _described("plot", formula, variable, *_ends(start, end, 5))


def _is_unknown(term: Term) -> bool:
    return isinstance(term, Name) or (heads.is_function(term.head) and term.head not in functions())


@command(
    menu=Menu.PLOT,
    title="Implicit curve or region",
    applies=lambda part: part.head in _CLAIMS and len(free_names(part)) in (2, 3),
    offers=_offering("plot_implicit", "Plot where it holds", 2),
    rewrites=False,
    maps=False,
    rank=81,
    aliases=("ContourPlot", "implicitplot", "RegionPlot"),
)
def plot_implicit(relation: Term, variable: Name, *ranges: Term) -> Outcome:
    """Draw where an equation or an inequality in two variables holds.

    >>> plot_implicit(x^2 + y^2 = 4, x, y)
    plot_implicit(x^2 + y^2 = 4, x, -3, 3, y, -3, 3)
    """
    return _over_two_axes("plot_implicit", relation, variable, ranges)


@command(
    menu=Menu.PLOT,
    title="Surface",
    applies=lambda part: _is_value(part, 2) and part.head != heads.LIST,
    offers=_offering("plot3d", "Plot as a surface", 2),
    rewrites=False,
    maps=False,
    rank=82,
    aliases=("Plot3D",),
)
def plot3d(formula: Term, variable: Name, *ranges: Term) -> Outcome:
    """Draw the surface of a formula in two variables.

    >>> plot3d(x y, x, 0, 1, y, 0, 2)
    plot3d(x y, x, 0, 1, y, 0, 2)
    """
    return _over_two_axes("plot3d", formula, variable, ranges)


@command(
    menu=Menu.PLOT,
    title="Complex plane",
    applies=_is_function_of_z,
    offers=lambda part, scope: [
        Action("plot_complex", (z, *view), title)
        for z in likely_variables(part)[:1]
        for view, title in (((), "Plot over the complex plane"), ((_SPHERE,), "Plot on the sphere"))
    ],
    rewrites=False,
    maps=False,
    rank=83,
    aliases=("ComplexPlot", "cplot"),
)
def plot_complex(
    formula: Term,
    variable: Name,
    corner: Term | None = None,
    opposite: Term | None = None,
    *,
    view: str = "plane",
) -> Outcome:
    """Colour the plane by a function's argument, and draw its cuts, branch points and poles.

    `view=sphere` puts it on the Riemann sphere.

    >>> plot_complex(log(z), z, -1 - i, 1 + i)
    plot_complex(log(z), z, -1 - i, 1 + i)
    """
    if view not in ("plane", "sphere"):
        raise ScarabError("The view is plane or sphere.")
    corners = _corners(corner, opposite, 3)
    return _described("plot_complex", formula, variable, *corners, *[_SPHERE] * (view == "sphere"))


@command(
    menu=Menu.PLOT,
    title="Image of a grid",
    applies=_is_function_of_z,
    offers=_offering("plot_map", "Plot the image of a grid"),
    rewrites=False,
    maps=False,
    rank=84,
    aliases=("conformal",),
)
def plot_map(
    formula: Term, variable: Name, corner: Term | None = None, opposite: Term | None = None
) -> Outcome:
    """Draw what a complex function makes of a square grid between two corners.

    >>> plot_map(z^2, z)
    plot_map(z^2, z, -2 - 2i, 2 + 2i)
    """
    return _described("plot_map", formula, variable, *_corners(corner, opposite, 2))


@command(
    menu=Menu.PLOT,
    title="Show where it fails",
    applies=lambda part: part.head == heads.EQUAL and _both_vary_in_one_name(part),
    offers=_offering("plot_failure", "Show where it fails"),
    rewrites=False,
    maps=False,
    rank=85,
)
def plot_failure(
    identity: Term, variable: Name, corner: Term | None = None, opposite: Term | None = None
) -> Outcome:
    """Shade the part of the complex plane in which the two sides of an equation differ.

    >>> plot_failure(sqrt(z^2) = z, z)
    plot_failure(sqrt(z^2) = z, z, -5 - 5i, 5 + 5i)
    """
    if identity.head != heads.EQUAL:
        raise ScarabError("This needs an equation, such as sqrt(z^2) = z.", identity)
    return _described("plot_failure", identity, variable, *_corners(corner, opposite, 5))


def _both_vary_in_one_name(equation: Term) -> bool:
    """An identity that can fail on a region has something that branches."""
    branches = contains(equation, lambda p: heads.is_function(p.head) or p.head == heads.POWER)
    return branches and len(free_names(equation)) == 1 and all(map(free_names, equation.args))
