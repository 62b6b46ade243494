"""`nsolve`: one root, near a start."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, ctx

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Solution, Verdict
from scarab.engine.scope import Scope
from scarab.engine.solving.answers import as_claim
from scarab.engine.solving.narrowing import truth_at
from scarab.engine.solving.newton import bits_for, decimal_of, function_of, newton
from scarab.engine.solving.values import ball, equal, exact, names_in
from scarab.engine.terms import Name, Term, heads, list_of, operands_of, subtract

_CONVERGED = Judgement(Verdict.CHECKED, "The residual grows when the last digit is changed.", 1)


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
    function = function_of([subtract(*equation.args) for equation in equations], unknowns)
    digits, notes = scope.digits, []
    with ctx.workprec(bits_for(digits)):
        # A start may sit on a flat spot or a pole, and a real one never leaves the real line.
        for nudge in (0, acb(1) / 97, acb(-1) / 97, acb(1, 31) / 97)[
            : 3 if scope.real_domain else 4
        ]:
            root = newton(function, [x + nudge * (abs(x) + 1) for x in point], digits)
            if root is not None:
                break
        else:
            where = term_text(start)
            raise ScarabError(
                f"No root was found from {where}. Try another start; there may be none."
            )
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
