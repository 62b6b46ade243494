"""`nsolve`: one root, near a start."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import acb, ctx

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Solution, Verdict
from scarab.engine.scope import Scope
from scarab.engine.solving.answers import as_claim
from scarab.engine.solving.narrowing import truth_at
from scarab.engine.solving.newton import (
    Vector,
    bits_for,
    decimal_of,
    function_of,
    is_hole,
    newton,
    real_roots,
)
from scarab.engine.solving.values import ball, equal, exact, names_in
from scarab.engine.terms import Name, Term, heads, list_of, operands_of, subtract

_CONVERGED = Judgement(Verdict.CHECKED, "The residual grows when the last digit is changed.", 1)


def _starts(
    point: Vector, terms: list[Term], unknowns: Sequence[Name], scope: Scope
) -> Iterator[Vector]:
    """A start may sit on a flat spot or a pole, and a real one never leaves the real line."""
    for nudge in (0, acb(1) / 97, acb(-1) / 97):
        yield [x + nudge * (abs(x) + 1) for x in point]
    if len(point) == 1 and point[0].imag.is_zero():
        found = real_roots(terms[0], unknowns[0], scope.digits)
        yield from ([root] for root in sorted(found, key=lambda r: float(abs(r - point[0]))))
    if not scope.real_domain:
        yield [x + acb(1, 31) / 97 * (abs(x) + 1) for x in point]


def nsolve(given: Term, unknowns: Sequence[Name], start: Term, scope: Scope) -> Outcome:
    equations, starts = operands_of(heads.AND, as_claim(given)), operands_of(heads.LIST, start)
    if any(equation.head != heads.EQUAL for equation in equations):
        raise ScarabError("nsolve takes equations only.", given)
    if not len(equations) == len(unknowns) == len(starts):
        raise ScarabError(
            "nsolve needs as many equations as unknowns and starting values, and here are"
            f" {len(equations)}, {len(unknowns)} and {len(starts)}."
        )
    if others := [name for name in names_in(given) if name not in unknowns]:
        raise ScarabError(f"nsolve needs a value for {others[0].name}.", others[0])
    point = [ball(value) for value in starts]
    if any(value is None for value in point):
        raise ScarabError("The start of nsolve must be a number.", start)
    terms = [subtract(*equation.args) for equation in equations]
    function = function_of(terms, unknowns)
    digits, notes = scope.digits, []
    with ctx.workprec(bits_for(digits)):
        for place in _starts(point, terms, unknowns, scope):
            root = newton(function, place, digits)
            if root is not None and not any(is_hole(t, unknowns, root, digits) for t in terms):
                break
        else:
            where = term_text(start)
            raise ScarabError(f"No root was found from {where}. There may be none near it.")
    values = [decimal_of(value, digits) for value in root]
    if all(x.imag.is_zero() for x in point) and not all(x.imag.is_zero() for x in root):
        notes.append("No real root was found from this start.")
    at = dict(zip(unknowns, map(exact, values), strict=True))
    for claim in scope.assumptions:
        if names_in(claim) and set(names_in(claim)) <= set(at) and truth_at(claim, at) is False:
            notes.append(f"This root does not meet the assumption {term_text(claim)}.")
    pairs = tuple(zip(unknowns, values, strict=True))
    term = list_of(equal(*pair) for pair in pairs) if len(pairs) > 1 else equal(*pairs[0])
    return Outcome(term, (), _CONVERGED, tuple(notes), solutions=(Solution(pairs),), complete=False)
