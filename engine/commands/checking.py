"""Judging a claim, and finding and crossing branch cuts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.outcome import Outcome
from scarab.engine.terms import ZERO, Name, Term, contains, free_names, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_LONGEST_PREVIEWED = 200


def _is_relation(term: Term) -> bool:
    return term.head in heads.RELATIONS | heads.CONNECTIVES


def _may_be_an_identity(term: Term) -> bool:
    """`x^2 = 4` is there to be solved, and `y = 2x` names a value."""
    if term.head not in heads.RELATIONS or term.size > _LONGEST_PREVIEWED:
        return False
    left, right = map(free_names, term.args)
    has_function = contains(term, lambda part: heads.is_function(part.head))
    is_constant = not (left and right) and term.args[1] is not ZERO and has_function
    return left == right or is_constant


def _has_cuts(term: Term) -> bool:
    from scarab.engine.knowledge.singularities import singularities_of

    def is_cut(part: Term) -> bool:
        known = singularities_of(part)
        return known is not None and bool(known.cuts and free_names(part.args[known.argument]))

    is_value = shapes.is_formula(term) and not _is_relation(term)
    return is_value and term.size < _LONGEST_PREVIEWED and contains(term, is_cut)


@command(
    menu=Menu.ALGEBRA,
    title="Check",
    applies=_is_relation,
    offers=lambda part, scope: [Action("check")] * _may_be_an_identity(part),
    rewrites=False,
    maps=False,
    holds=1,
    rank=9,
    aliases=("is", "verify", "equals", "PossibleZeroQ", "testeq"),
)
def check(claim: Term, *, context: Context) -> Outcome:
    """Judge an equation, an inequality or a chain of them: is it true for all values?

    Names are complex unless assumed otherwise. The verdict is proved, checked, unchecked, or
    refuted with a counterexample.

    >>> check((a + b)^2 = a^2 + 2 a b + b^2)
    (a + b)^2 = a^2 + 2*a*b + b^2
    """
    from scarab.engine.checking.claims import judged

    return judged(claim, context)


@command(
    menu=Menu.COMPLEX,
    title="Branch points and cuts",
    applies=_has_cuts,
    rewrites=False,
    maps=False,
    rank=92,
    aliases=("BranchCuts", "FunctionDiscontinuities"),
)
def cuts(formula: Term, variable: Name, *, context: Context) -> Outcome:
    """Find the finite branch points and the cuts. Cuts that cancel one another are left out.

    The points come first, and then each cut. An inequality says that its sides are real,
    so `z < 0` is the negative real axis.

    >>> cuts(sqrt(z - 1) sqrt(z + 1), z)
    [points = {z = -1, z = 1}, -1 < z < 1]
    """
    from scarab.engine.checking.cuts import branch_cuts

    return branch_cuts(formula, variable, context)


@command(
    menu=Menu.COMPLEX,
    title="Continue along a path",
    applies=_has_cuts,
    offers=lambda part, scope: (),
    rewrites=False,
    maps=False,
    rank=93,
)
def continue_along(
    formula: Term,
    variable: Name,
    path: Term,
    parameter: Name,
    start: Term,
    end: Term,
    *,
    context: Context,
) -> Outcome:
    """Follow a value along a path without jumping at cuts, and give what it has become.

    It starts as the principal value. The path gives the variable in terms of the parameter.

    >>> continue_along(log(z), z, e^(i t), t, 0, 2pi)
    2*pi*i
    """
    from scarab.engine.checking.continuation import Path, continued

    return continued(formula, variable, Path(path, parameter, start, end), context)
