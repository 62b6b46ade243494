"""Integrals, and the steps that a user can take on one that is left undone."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.commands.parameters import likely_variables
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Judgement, Outcome, Verdict
from scarab.engine.terms import Name, Term, call, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_PREVIEW_SIZE = 40
_NOT_FOUND = "No closed form was found that passes the check."


def _is_integral(part: Term) -> bool:
    return part.head == "integrate" and len(part.args) in (2, 4)


def _is_short_integrand(part: Term) -> bool:
    return shapes.is_differentiable(part) and part.size < _PREVIEW_SIZE and not _is_integral(part)


def _by_main_variable(part: Term, scope: Scope) -> list[Action]:
    variable = likely_variables(part)[0]
    return [Action("integrate", (variable,), f"Integrate by {variable.name}")]


def _ends(name: str, lower: Term | None, upper: Term | None) -> tuple[Term, ...]:
    if lower is None:
        return ()
    if upper is None:
        raise ScarabError(f"A definite integral needs both ends: {name}(f, x, a, b).", lower)
    for end in (lower, upper):
        if end.head in heads.RELATIONS or end.head == heads.LIST:
            raise ScarabError("An end of an integral must be a number or a formula.", end)
    return lower, upper


@command(
    menu=Menu.CALCULUS,
    title="Integrate",
    applies=_is_short_integrand,
    offers=_by_main_variable,
    rewrites=False,
    rank=44,
    aliases=("int", "Integrate", "antiderivative"),
)
def integrate(
    formula: Term,
    variable: Name,
    lower: Term | None = None,
    upper: Term | None = None,
    *,
    context: Context,
) -> Outcome:
    """Find an antiderivative; or, given both ends, a definite integral.

    >>> integrate(x cos(x), x)
    x*sin(x) + cos(x)
    >>> integrate(1/(1 + x^2), x, 0, inf)
    pi/2
    """
    from scarab.engine.calculus.integration import antiderivative
    from scarab.engine.calculus.series.order_terms import is_series

    ends = _ends("integrate", lower, upper)
    if is_series(formula) and not ends:
        from scarab.engine.calculus.series.arithmetic import series_integral

        return series_integral(formula, variable, context)
    if ends:
        from scarab.engine.calculus.integration.definite import definite_integral

        found = definite_integral(formula, variable, ends[0], ends[1], context)
    else:
        found = antiderivative(formula, variable, context) or _in_part(formula, variable, context)
    note = _NOT_FOUND + (" N gives a numerical value." if ends else "")
    undone = call("integrate", formula, variable, *ends)
    return found or Outcome(undone, judgement=Judgement(Verdict.UNCHECKED, note), notes=(note,))


def _in_part(formula: Term, variable: Name, context: Context) -> Outcome | None:
    from scarab.engine.calculus.integration.indefinite import beside_unknown_functions

    return beside_unknown_functions(formula, variable, context)


@command(
    menu=Menu.CALCULUS,
    title="Work out the integral",
    applies=_is_integral,
    maps=False,
    rank=14,
    aliases=("doit",),
)
def work_out(formula: Term) -> Outcome:
    """Do an integral that was left undone.

    >>> work_out(integrate(cos(u), u, 0, 9))
    sin(9)
    """
    return Outcome(formula, judgement=AS_WRITTEN)


@command(
    menu=Menu.CALCULUS,
    title="Write as an integral",
    applies=lambda part: False,
    rewrites=False,
    aliases=("Integral", "Int"),
)
def integral(
    formula: Term, variable: Name, lower: Term | None = None, upper: Term | None = None
) -> Outcome:
    """Write an integral and leave it undone, to work on it step by step.

    >>> integral(x e^x, x)
    integrate(x*e^x, x)
    """
    undone = call("integrate", formula, variable, *_ends("integral", lower, upper))
    return Outcome(undone, judgement=AS_WRITTEN)


def _substitutions(part: Term, scope: Scope) -> list[Action]:
    from scarab.engine.calculus.integration.steps import likely_substitutions
    from scarab.engine.notation.formatter import term_text

    found = likely_substitutions(part)
    return [Action("change_variable", (each,), f"Substitute {term_text(each)}") for each in found]


@command(
    menu=Menu.CALCULUS,
    title="Substitute in an integral",
    applies=_is_integral,
    offers=_substitutions,
    maps=False,
    holds=1,
    rank=12,
    aliases=("changevar", "Change"),
)
def change_variable(integral: Term, substitution: Term, *, context: Context) -> Outcome:
    """Change an integral's variable, by `u = g(x)` or by `x = g(u)`, and leave it undone.

    >>> change_variable(integrate(2x cos(x^2), x, 0, 3), u = x^2)
    integrate(cos(u), u, 0, 9)
    """
    from scarab.engine.calculus.integration.steps import on_the_integral, with_new_variable

    return on_the_integral(integral, with_new_variable, substitution, context)


def _parts(part: Term, scope: Scope) -> list[Action]:
    from scarab.engine.calculus.integration.steps import likely_parts
    from scarab.engine.notation.formatter import term_text

    title = "Integrate by parts, with u = {}"
    return [Action("by_parts", (u,), title.format(term_text(u))) for u in likely_parts(part)]


@command(
    menu=Menu.CALCULUS,
    title="Integrate by parts",
    applies=_is_integral,
    offers=_parts,
    maps=False,
    holds=1,
    rank=13,
    aliases=("intparts", "Parts"),
)
def by_parts(integral: Term, factor: Term, *, context: Context) -> Outcome:
    """Differentiate the factor and integrate the rest. The new integral is left undone.

    >>> by_parts(integrate(x e^x, x), x)
    x*e^x - integrate(e^x, x)
    """
    from scarab.engine.calculus.integration.steps import integrated_by_parts, on_the_integral

    return on_the_integral(integral, integrated_by_parts, factor, context)
