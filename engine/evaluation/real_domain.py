"""`set domain = real`: warnings on leaving the real numbers."""

from scarab.engine.branches.reasoning import bounds, decide
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import (
    ONE,
    ZERO,
    I,
    Term,
    all_of,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    negate,
    subterms,
)
from scarab.engine.terms.binding import bound_variable

_LEAVING = frozenset(
    {heads.POWER, "sqrt", "root", "log", "asin", "acos", "asec", "acsc", "acosh", "atanh"}
    | {"acoth", "asech", "lambertw", "loggamma", "ci", "chi", "li", "polylog", "elliptic_k"}
    | {"bessely", "besselk", "besselj", "besseli"}
)
_LONGEST_QUOTED = 60  # nodes
_MOST_NOTES = 3


def warn_if_not_real(term: Term, context: Context) -> None:
    """Note a function that takes real arguments to a value that is not real."""
    if not _may_leave(term) or term.size > _LONGEST_QUOTED:
        return
    scope = context.scope
    if all(bounds(part, scope).is_real for part in term.args) and bounds(term, scope).im.is_nonzero:
        context.note(f"{term_text(term)} is not real: this leaves the real numbers.")
        exponent = as_rational(term.args[-1]) if term.head in (heads.POWER, "root") else None
        if exponent and (exponent.numerator if term.head == "root" else exponent.denominator) % 2:
            context.note(
                "This is the principal root. The real cube root of x is sign(x) |x|^(1/3)."
            )


def warn_of_result(value: Term, context: Context) -> None:
    if any("is not real" in note for note in context.findings.notes):
        return
    parts = subterms(value, open_packed=False, stop=lambda part: bound_variable(part) is not None)
    doubtful = [part for part in parts if _may_leave(part) and part.size <= _LONGEST_QUOTED]
    notes = []
    for part in doubtful[: 10 * _MOST_NOTES]:
        needed = _real_where(part)
        if needed is not None and free_names(needed) and decide(needed, context.scope) is None:
            notes.append(f"{term_text(part)} is real only where {term_text(needed)}.")
    if contains(value, lambda part: part is I):
        known = bounds(value, context.scope)
        if not known.is_real:
            verb = "is not" if known.im.is_nonzero else "has i in it, and may not be"
            notes.insert(0, f"This result {verb} real.")
    context.findings.notes += notes[:_MOST_NOTES]


def _may_leave(term: Term) -> bool:
    if term.head == heads.POWER and (exponent := as_rational(term.args[1])) is not None:
        return exponent.denominator > 1
    return term.head in _LEAVING and bool(term.args)


def _real_where(term: Term) -> Term | None:
    x = term.args[0]
    if term.head == "sqrt" or (term.head in (heads.POWER, "root") and as_rational(term.args[-1])):
        return call(heads.AT_LEAST, x, ZERO)
    if term.head in ("asin", "acos", "atanh"):
        order = heads.LESS if term.head == "atanh" else heads.AT_MOST
        return all_of([call(order, negate(ONE), x), call(order, x, ONE)])
    return {
        "log": call(heads.GREATER, x, ZERO),
        "acosh": call(heads.AT_LEAST, x, ONE),
        "asec": call(heads.AT_LEAST, call("abs", x), ONE),
        "acsc": call(heads.AT_LEAST, call("abs", x), ONE),
        "acoth": call(heads.GREATER, call("abs", x), ONE),
        "asech": all_of([call(heads.LESS, ZERO, x), call(heads.AT_MOST, x, ONE)]),
    }.get(term.head)
