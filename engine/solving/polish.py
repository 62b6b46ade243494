"""Tidying inside functions and exponents too, by identities that hold on every branch."""

from __future__ import annotations

from scarab.engine.algebra.measure import length
from scarab.engine.solving.field import tidy
from scarab.engine.solving.inverses import exponential
from scarab.engine.solving.values import settle
from scarab.engine.terms import E, Term, call, heads, is_packed, negate, rewrite, split_sign
from scarab.engine.terms.binding import bound_variable

_ODD = frozenset({"sin", "tan", "cot", "sinh", "tanh", "coth", "erf", "erfi"})
_EVEN = frozenset({"cos", "cosh"})


def polished(term: Term) -> Term:
    def is_closed(part: Term) -> bool:
        return is_packed(part) or part.head == "cases" or bound_variable(part) is not None

    def changed(part: Term) -> Term:
        if part.head == "exp" or (part.head == heads.POWER and part.args[0] is E):
            plain = call(heads.POWER, E, tidy(part.args[-1]))
            return min(plain, exponential(part.args[-1]), key=length)
        if not heads.is_function(part.head) or len(part.args) != 1 or is_closed(part):
            return part
        negative, size = split_sign(inner := tidy(part.args[0]))
        if negative and part.head in _ODD | _EVEN:
            return negate(call(part.head, size)) if part.head in _ODD else call(part.head, size)
        return call(part.head, inner)

    return tidy(rewrite(settle(term), changed, stop=is_closed))
