"""Making the intermediate form cheaper, and counting what it costs."""

from collections.abc import Collection

from scarab.engine.codegen import form
from scarab.engine.codegen.factoring import Factoring
from scarab.engine.codegen.pairing import share_pairs
from scarab.engine.terms import Apply, Integer, Term, fold, heads, subterms

_GOOD_SAVING = 0.9
_FREE = frozenset(
    {heads.NEGATE, heads.LIST, heads.INDEX, form.INVERSE, form.SELECT, form.AS_WRITTEN}
    | {form.COMPLEX, "c.re", "c.im", "undefined", "infinity"}
)


def optimised(
    roots: list[Term], switches: Collection[str], kept: Collection[Term]
) -> tuple[list[Term], int]:
    """The new roots, and their operations."""
    shares = "share" in switches
    if not {"fold", "horner", "squaring", "share"}.intersection(switches):
        return roots, operations(roots, shares)
    factoring = Factoring(switches, kept)
    faster = list(factoring.rewritten(Apply(heads.LIST, roots)).args)
    faster = share_pairs(faster) if shares else faster
    count = operations(faster, shares)
    # Horner's form can hide products that several outputs share. That shows as a poor saving.
    if shares and factoring.has_factored and count > _GOOD_SAVING * operations(roots, shared=True):
        plain = optimised(roots, set(switches) - {"horner"}, kept)
        return plain if plain[1] < count else (faster, count)
    return faster, count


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
        needs_one = {part.head for part in node.args} == {form.INVERSE}
        return len(node.args) - 1 + needs_one
    inverses = [part.head for part in node.args].count(form.INVERSE)  # each is a division here
    if node.head == form.WHOLE_POWER and isinstance(exponent := node.args[1], Integer):
        return form.multiplications(exponent.value) + inverses
    return (node.head not in _FREE) + inverses
