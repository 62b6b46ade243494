"""Rewriting polynomials and fractions."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Name, Term, as_rational, call, contains, free_names, heads
from scarab.engine.terms.domain_names import is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope


@command(
    menu=Menu.ALGEBRA,
    title="Simplify",
    applies=shapes.is_formula,
    rank=30,
    aliases=("Simplify", "FullSimplify", "trigsimp"),
)
def simplify(formula: Term, *, given: Term | None = None, context: Context) -> Outcome:
    """Look for a shorter form that has the same value, for complex numbers too.

    `given` is a relation, or a list of them, to take as true.

    >>> simplify(sin(x)^2 + cos(x)^2 + x)
    x + 1
    >>> simplify(a^2 + b^2 + c, given=[a^2 + b^2 = 1])
    c + 1
    """
    from scarab.engine.algebra.simplification import simplified, simplified_given

    if given is None:
        return simplified(formula, context)
    return simplified_given(formula, given, context)


@command(
    menu=Menu.ALGEBRA,
    title="Expand",
    applies=shapes.can_expand,
    rank=20,
    aliases=("Expand", "ratexpand"),
)
def expand(formula: Term, context: Context) -> Outcome:
    """Multiply out products and whole powers, inside functions too.

    >>> expand((x + 1)^3)
    x^3 + 3*x^2 + 3*x + 1
    """
    from scarab.engine.algebra.outcomes import rewritten
    from scarab.engine.algebra.rational import expanded

    return rewritten(formula, expanded, context)


def _factorings(part: Term, scope: Scope) -> list[Action]:
    """A quadratic or a short binomial splits further, in radicals that can be read."""
    names = list(free_names(part)) if shapes.is_short_sum(part) else []
    degree = shapes.degree_bound(part, names[0]) if len(names) == 1 else 0
    splits = degree == 2 or (degree in (3, 4) and len(part.args) == 2)
    wider = [
        Action("factor", (call(heads.EQUAL, Name("over"), Name(name)),), f"Factor over the {words}")
        for name, words in (("Reals", "reals"), ("Complexes", "complex numbers"))
    ]
    return [Action("factor", title="Factor"), *wider * splits]


@command(
    menu=Menu.ALGEBRA,
    title="Factor",
    applies=shapes.can_factor,
    offers=_factorings,
    rank=15,
    aliases=("Factor", "ifactor", "factorint"),
)
def factor(formula: Term, *, over: Term | None = None, context: Context) -> Outcome:
    """Write a polynomial or a fraction as irreducible factors, and a whole number as its primes.

    The coefficients are rational, unless `over` is Integers, a number field, GF(q), Reals or
    Complexes.

    >>> factor(x^4 - 1)
    (x - 1)*(x + 1)*(x^2 + 1)
    >>> factor(x^2 - 20, over=Rationals(sqrt(5)))
    (x - 2*sqrt(5))*(x + 2*sqrt(5))
    """
    from scarab.engine.algebra.outcomes import rewritten
    from scarab.engine.algebra.primes import factored_number
    from scarab.engine.algebra.rational import factored

    if over is not None:
        from scarab.engine.rings.factoring import factored_over
        from scarab.engine.rings.placing import untyped

        plain = untyped([formula], over, context)[0][0] if is_element(formula) else formula
        return factored_over(plain, over, context.scope)
    if (value := as_rational(formula)) is not None:
        return factored_number(value)
    outcome = rewritten(formula, factored, context)
    if contains(outcome.term, shapes.is_algebraic_number):
        note = "Square roots and i were treated as unknowns. over=Complexes finds further factors."
        return replace(outcome, notes=(note,))
    return outcome


@command(
    menu=Menu.ALGEBRA,
    title="Cancel",
    applies=shapes.has_fraction,
    rank=10,
    aliases=("Cancel", "normal", "ratsimp"),
)
def cancel(formula: Term, context: Context) -> Outcome:
    """Cancel what the numerator and the denominator share. A pole that goes becomes a condition.

    >>> cancel((x^2 - 1)/(x - 1))
    x + 1
    """
    from scarab.engine.algebra.outcomes import rewritten
    from scarab.engine.algebra.rational import cancelled

    return rewritten(formula, cancelled, context)


@command(
    menu=Menu.ALGEBRA,
    title="Common denominator",
    applies=shapes.has_sum_of_fractions,
    rank=12,
    aliases=("Together", "xthru"),
)
def together(formula: Term, context: Context) -> Outcome:
    """Put a sum over its least common denominator.

    >>> together(1/x + 1/(x + 1))
    (2*x + 1)/(x*(x + 1))
    """
    from scarab.engine.algebra.outcomes import rewritten
    from scarab.engine.algebra.rational import over_common_denominator

    return rewritten(formula, over_common_denominator, context)
