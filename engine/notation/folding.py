"""Folding: the part of a large term that is worth showing, in a time that its size does not set."""

from dataclasses import dataclass, replace

from scarab.engine.notation.nodes import Elision
from scarab.engine.terms import Apply, Path, Term, heads
from scarab.engine.terms.term import Leaf

_NOUNS = {heads.ADD: "term", heads.MULTIPLY: "factor", heads.LIST: "entry", heads.SET: "element"}
_DEEPEST = 40  # levels shown before a click is needed
_SMALL = 12  # a part of this size is no wider than its elision


class Folded(Leaf):
    """Takes the place of what an elision stands for, in a term that is only to be written."""

    __slots__ = ("elision",)
    field = "elision"
    elision: Elision


@dataclass(frozen=True, slots=True)
class Folding:
    """`budget` is a screenful, in nodes. `opened` has a path for each click on an elision."""

    budget: int = 900
    opened: tuple[Path, ...] = ()

    def unfolded(self, path: Path) -> "Folding":
        return replace(self, opened=(*self.opened, path))

    def prune(self, term: Term) -> Term:
        return self._prune(term, (), self.budget, 0)

    def _prune(self, term: Term, path: Path, budget: int, depth: int) -> Term:
        if clicks := self.opened.count(path):
            budget, depth = max(budget, self.budget) * 2**clicks, 0
        fits = term.size <= max(budget, _SMALL) and depth + term.depth <= _DEEPEST
        if fits or not isinstance(term, Apply):
            return term
        if depth >= _DEEPEST or budget < _SMALL // 2:
            return Folded(Elision(1, "part", path))
        shown = self._shown(term, budget)
        operands = [term.operand(index) for index in shown]
        shares = _shares([operand.size for operand in operands], budget - 1)
        kept: list[Term] = []
        previous = -1
        for index, operand, share in zip(shown, operands, shares, strict=True):
            if (gap := index - previous - 1) > 0:
                kept.append(Folded(Elision(gap, _NOUNS[term.head], path)))
            kept.append(self._prune(operand, (*path, index), share, depth + 1))
            previous = index
        return Apply(term.head, kept)

    def _shown(self, term: Apply, budget: int) -> list[int]:
        """The first operands and the last few."""
        if term.head not in _NOUNS or term.count < 5:
            return list(range(term.count))
        cost = min(term.size // term.count + 1, max(self.budget // 8, _SMALL))
        room = max(budget // cost, 3)
        if room + 1 >= term.count:
            return list(range(term.count))
        last = max(min(room // 4, 5), 1)
        return [*range(room - last), *range(term.count - last, term.count)]


def _shares(sizes: list[int], budget: int) -> list[int]:
    """Small operands get all that they need, and the large ones split the rest."""
    shares = [0] * len(sizes)
    for served, index in enumerate(sorted(range(len(sizes)), key=sizes.__getitem__)):
        shares[index] = min(sizes[index], max(budget, 0) // (len(sizes) - served))
        budget -= shares[index]
    return [
        max(share, min(size, 2 * _SMALL)) if len(sizes) > 4 else share
        for share, size in zip(shares, sizes, strict=True)
    ]
