"""Making the intermediate form cheaper, and counting what it costs."""

from collections.abc import Collection

from scarab.engine.codegen import form
from scarab.engine.codegen.factoring import Factoring
from scarab.engine.codegen.pairing import share_pairs
from scarab.engine.terms import Apply, Integer, Term, fold, heads, subterms

_FREE = frozenset(
    {heads.NEGATE, heads.LIST, heads.INDEX, form.INVERSE, form.SELECT, form.AS_WRITTEN}
    | {form.COMPLEX, "c.re", "c.im", "undefined", "infinity"}
)


def optimised(roots: list[Term], switches: Collection[str], kept: Collection[Term]) -> list[Term]:
    """Horner's form can hide products that outputs share, so it is used only if it pays."""
    if not {"fold", "horner", "squaring", "share"}.intersection(switches):
        return roots
    shares = "share" in switches
    plans = (
        [switches, set(switches) - {"horner"}] if shares and "horner" in switches else [switches]
    )
    candidates = []
    for plan in plans:
        factoring = Factoring(plan, kept)
        rewritten = [factoring.rewritten(root) for root in roots]
        candidates.append(share_pairs(rewritten) if shares else rewritten)
    return min(candidates, key=lambda candidate: operations(candidate, shares))


def operations(roots: list[Term], shared: bool) -> int:
    """Additions, multiplications, divisions, comparisons and calls. A loop's body counts once."""
    whole = Apply(heads.LIST, roots)
    if shared:
        return sum(map(_cost, subterms(whole)))
    return fold(whole, lambda node, inner: _cost(node) + sum(inner))


def _cost(node: Term) -> int:
    if not node.head:
        return 0
    if node.head in (heads.ADD, heads.MULTIPLY):
        needs_one = all(part.head == form.INVERSE for part in node.args)
        return len(node.args) - 1 + needs_one
    inverses = sum(part.head == form.INVERSE for part in node.args)  # each is a division here
    if node.head == form.WHOLE_POWER and isinstance(exponent := node.args[1], Integer):
        return form.multiplications(exponent.value) + inverses
    return (node.head not in _FREE) + inverses
