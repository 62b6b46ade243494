"""When `re`, `im`, `abs`, `arg` and `conj` are worked out: only if that gets rid of them."""

from scarab.engine.algebra.complex_parts import PARTS, Plane, conjugated
from scarab.engine.algebra.constant_terms import is_scalar
from scarab.engine.algebra.rewriter import CORRECTIONS, Rewriter
from scarab.engine.terms import I, Name, Term, contains, free_names, subterms

_LARGEST = 400  # nodes


def worked_out(term: Term, rewriter: Rewriter) -> Term | None:
    """None if the call is best left as it is written."""
    inner = term.args[0]
    if inner.size > _LARGEST or contains(inner, lambda part: not is_scalar(part)):
        return None
    trial = Rewriter(rewriter.scope, rewriter.form)
    value = rewriter.reduced(term)
    if value is term or value.head == term.head:
        shows_i = contains(inner, lambda part: part is I)
        if free_names(inner) and not shows_i and not rewriter.scope.assumptions:
            return None
        if term.head == "abs" and rewriter.is_real(inner):
            return None if value is term else value
        value = _value(term.head, inner, trial)
    # The conjugate of a sum or a product is plainer with the bar on each name.
    left = _left_over(value) - _left_over(inner)
    if any(part.head != "conj" or not isinstance(part.args[0], Name) for part in left):
        return None
    rewriter.conditions += trial.conditions
    return None if value is term else value


def _value(head: str, inner: Term, rewriter: Rewriter) -> Term:
    if head == "conj":
        return conjugated(inner, rewriter)
    plane = Plane(rewriter)
    if head in ("re", "im"):
        return plane.parts(inner)[head == "im"]
    return plane.modulus(inner) if head == "abs" else plane.argument(inner)


def _left_over(term: Term) -> set[Term]:
    return {part for part in subterms(term, open_packed=False) if part.head in PARTS | CORRECTIONS}
