"""Where a part stands in a formula, and whether it is a term or a factor there."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    Integer,
    Path,
    Selection,
    Term,
    as_integer,
    heads,
    list_of,
    selected,
    subterm_at,
)
from scarab.engine.terms.selection import ancestors

FLAT = (heads.ADD, heads.MULTIPLY)
_FACTOR_HEADS = (heads.MULTIPLY, heads.DIVIDE, heads.NEGATE)


def place_term(selection: Selection) -> Term:
    """A selection in the language: operand numbers from 1, as `[1, 3]` or `[1, [1, 3]]`."""
    numbers: list[Term] = [Integer(index + 1) for index in selection.path]
    if selection.operands:
        numbers.append(list_of([Integer(index + 1) for index in selection.operands]))
    return list_of(numbers)


def _indices(numbers: tuple[Term, ...]) -> Path:
    return tuple((as_integer(number) or 0) - 1 for number in numbers)


def _read_place(place: Term) -> Selection:
    numbers = place.args
    if numbers and numbers[-1].head == heads.LIST:
        return Selection(_indices(numbers[:-1]), tuple(sorted(set(_indices(numbers[-1].args)))))
    return Selection(_indices(numbers))


def locate(formula: Term, part: Term, place: Term | None = None) -> Selection:
    """Where `part` stands: at `place` if it is there, or else as near the top as it occurs."""
    if place is not None and place.head == heads.LIST:
        with suppress(ScarabError):
            if selected(formula, _read_place(place)) is part:
                return _read_place(place)
    for path, node in _breadth_first(formula):
        if node is part:
            return Selection(path)
        if (run := run_in(node, part)) and len(run) < len(node.args):
            return Selection(path, run)
    if part.head == heads.NEGATE:  # the -2 of -2x, whose minus is the product's
        for path, node in _breadth_first(formula):
            product = node.args[0] if node.head == heads.NEGATE else node
            if (
                product is not node
                and product.head in _FACTOR_HEADS
                and product.args[0] is part.args[0]
            ):
                return Selection((*path, 0, 0))
    raise ScarabError("This is not a part of the formula.", part)


def _breadth_first(formula: Term) -> Iterator[tuple[Path, Term]]:
    level: list[tuple[Path, Term]] = [((), formula)]
    seen = {formula}
    while level:
        yield from level
        below = []
        for path, node in level:
            for index, operand in enumerate(node.args):
                if operand not in seen:
                    seen.add(operand)
                    below.append(((*path, index), operand))
        level = below


def run_in(node: Term, part: Term) -> tuple[int, ...]:
    """Which operands of a sum or product make up `part`; none if it lacks any."""
    if node.head != part.head or node.head not in FLAT:
        return ()
    wanted, found = Counter(part.args), []
    for index, operand in enumerate(node.args):
        if wanted[operand]:
            wanted[operand] -= 1
            found.append(index)
    return () if wanted.total() else tuple(found)


def as_operands(selection: Selection) -> tuple[Path, tuple[int, ...]]:
    """The selection as some operands of a parent. The whole formula has none."""
    if selection.operands:
        return selection.path, selection.operands
    return selection.path[:-1], selection.path[-1:]


def with_sign(formula: Term, selection: Selection) -> Selection:
    """The 3 of `x - 3` goes with its minus."""
    path = selection.path
    if selection.operands or not path or subterm_at(formula, path[:-1]).head != heads.NEGATE:
        return selection
    return with_sign(formula, Selection(path[:-1]))


def heads_above(formula: Term, selection: Selection) -> list[str]:
    """The heads of the nodes that hold the selection, outermost first."""
    parent, chosen = as_operands(selection)
    return [node.head for node in ancestors(formula, parent)] if chosen else []


def role_in_relation(formula: Term, selection: Selection) -> str:
    """`term` or `factor` for one of a side of the relation, and otherwise nothing."""
    if formula.head not in heads.RELATIONS:
        return ""
    above = heads_above(formula, with_sign(formula, selection))
    if not above:
        return ""
    within_term = above[2:] if above[1:2] == [heads.ADD] else above[1:]
    if not within_term:
        return "term"
    return "factor" if all(head in _FACTOR_HEADS for head in within_term) else ""
