"""Folding: the part of a large term that is worth showing, in a time that its size does not set."""

from dataclasses import dataclass, replace

from scarab.engine.notation.nodes import Elision
from scarab.engine.terms import Apply, Decimal, Integer, Packed, Path, Term, heads, matrix_shape
from scarab.engine.terms.digits import to_digits
from scarab.engine.terms.term import Leaf

_NOUNS = {heads.ADD: "terms", heads.MULTIPLY: "factors", heads.LIST: "entries"}
_NOUNS |= {heads.SET: "elements", heads.OR: "alternatives", heads.AND: "conditions"}
_DIGITS_TO_A_NODE = 2
_LAST_DIGITS = 20
_FOLDED_SIDE = 7  # rows and columns of a large matrix that are shown at first
_LARGEST_WHOLE_SIDE = 12
_DEEPEST = 40  # levels shown before a click is needed
_SMALL = 12  # a part of this size is no wider than its elision


class Folded(Leaf):
    """Takes the place of what an elision stands for, in a term that is only to be written."""

    __slots__ = ("elision",)
    field = "elision"
    elision: Elision


class FoldedNumber(Leaf):
    """The first digits of a long number, an elision, and the last digits."""

    __slots__ = __match_args__ = ("parts",)
    field = "parts"
    parts: tuple[str, Elision, str]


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
        if not isinstance(term, Apply):
            return self._number(term, path, clicks)
        if (shape := matrix_shape(term)) and max(shape) > _LARGEST_WHOLE_SIDE and shape[1] > 1:
            return self._matrix(term, shape, path, clicks)
        size = term.size
        if term.head in _NOUNS and term.count > _SMALL:
            size += term.count * (_digits_in(term.operand(term.count // 2)) // _DIGITS_TO_A_NODE)
        if size <= max(budget, _SMALL) and depth + term.depth <= _DEEPEST:
            if isinstance(term, Packed):
                return term
            # It fits, but for any long number or wide matrix in it.
            parts = enumerate(term.args)
            return Apply(
                term.head,
                [self._prune(a, (*path, n), max(budget, self.budget), 0) for n, a in parts],
            )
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

    def _number(self, term: Term, path: Path, clicks: int) -> Term:
        shown = self.budget * _DIGITS_TO_A_NODE * 2**clicks
        if isinstance(term, Integer) and term.value.bit_length() > 4 * shown:
            text = to_digits(term.value)
        elif isinstance(term, Decimal) and len(term.text) > 1.2 * shown and "e" not in term.text:
            text = term.text
        else:
            return term
        hidden = text[shown // 4 : -_LAST_DIGITS]
        if "." in hidden:
            return term
        elision = Elision(len(hidden), "digits ⋯", path)
        return FoldedNumber((text[: shown // 4], elision, text[-_LAST_DIGITS:]))

    def _matrix(self, term: Apply, shape: tuple[int, int], path: Path, clicks: int) -> Term:
        """The top left corner, the last row and the last column."""
        side = _FOLDED_SIDE * 2**clicks
        rows, columns = [
            [*range(side - 1), count - 1]
            if count > max(side + 1, _LARGEST_WHOLE_SIDE)
            else [*range(count)]
            for count in shape
        ]
        share = max(self.budget * 4**clicks // (len(rows) * len(columns)), 2 * _SMALL)
        lines: list[Term] = []
        for m in rows:
            line = term.operand(m)
            assert isinstance(line, Apply)
            cells = [self._prune(line.operand(n), (*path, m, n), share, 2) for n in columns]
            if hidden := shape[1] - len(columns):
                noun = "columns" if m == 0 and len(rows) == shape[0] else ""
                cells.insert(-1, Folded(Elision(hidden, noun, path)))
            lines.append(Apply(heads.LIST, cells))
        if hidden := shape[0] - len(rows):
            lines.insert(-1, Folded(Elision(hidden, "rows", path)))
        return Apply(heads.LIST, lines)

    def _shown(self, term: Apply, budget: int) -> list[int]:
        """The first operands and the last few."""
        if term.head not in _NOUNS or term.count < 5:
            return list(range(term.count))
        cost = min(term.size // term.count + 1, max(self.budget // 8, _SMALL))
        cost += _digits_in(term.operand(term.count // 2)) // _DIGITS_TO_A_NODE
        room = max(budget // cost, 3)
        if room + 1 >= term.count:
            return list(range(term.count))
        last = max(min(room // 4, 5), 1)
        return [*range(room - last), *range(term.count - last, term.count)]


def _digits_in(operand: Term) -> int:
    """Of a monomial's coefficient: a long one takes more room than its one node."""
    while isinstance(operand, Apply) and operand.count:
        operand = operand.operand(0)
    return operand.value.bit_length() * 3 // 10 if isinstance(operand, Integer) else 0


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
