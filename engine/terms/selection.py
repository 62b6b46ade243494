"""Addressing parts of a term, and replacing them."""

from dataclasses import dataclass

from scarab.engine.errors import ScarabError
from scarab.engine.terms import heads
from scarab.engine.terms.binding import bound_variable, is_bound_in
from scarab.engine.terms.build import operands_of
from scarab.engine.terms.term import Apply, Term

Path = tuple[int, ...]

_FLAT = frozenset({heads.ADD, heads.MULTIPLY, heads.AND, heads.OR})


@dataclass(frozen=True, slots=True)
class Selection:
    """The node at `path`; or, with `operands` (in rising order), only those operands of it."""

    path: Path = ()
    operands: tuple[int, ...] = ()

    def widened(self) -> "Selection":
        """The next larger selection. The whole term is its own."""
        return Selection(self.path if self.operands else self.path[:-1])


WHOLE = Selection()


def _operand(term: Term, index: int) -> Term:
    if not (isinstance(term, Apply) and 0 <= index < term.count):
        raise ScarabError("The selected part is no longer in the formula.")
    return term.operand(index)


def ancestors(term: Term, path: Path) -> list[Term]:
    """The term, then each node on the way down, ending with the one at `path`."""
    chain = [term]
    for index in path:
        chain.append(_operand(chain[-1], index))
    return chain


def subterm_at(term: Term, path: Path) -> Term:
    return ancestors(term, path)[-1]


def selected(term: Term, selection: Selection) -> Term:
    node = subterm_at(term, selection.path)
    parts = [_operand(node, index) for index in selection.operands]
    if len(parts) > 1:
        return Apply(node.head, parts)
    return parts[0] if parts else node


def bound_at(term: Term, path: Path) -> list[Term]:
    """The names that are bound round the node at `path`."""
    steps = zip(ancestors(term, path), path, strict=False)
    variables = [bound_variable(node) for node, index in steps if is_bound_in(node, index)]
    return [variable for variable in variables if variable is not None]


def replace_selected(term: Term, selection: Selection, part: Term) -> tuple[Term, Selection]:
    """Put `part` in place of the selection, and say where it now stands.

    A sum put into a sum joins it, and so does a product in a product. Nothing else changes.
    """
    path, chosen = selection.path, selection.operands
    if not chosen:
        if not path:
            return part, WHOLE
        path, chosen = path[:-1], path[-1:]
    *above, node = ancestors(term, path)
    _operand(node, chosen[-1])
    first = chosen[0]
    incoming = operands_of(node.head, part) if node.head in _FLAT else (part,)
    dropped = set(chosen)
    later = [arg for index, arg in enumerate(node.args) if index > first and index not in dropped]
    operands = [*node.args[:first], *incoming, *later]
    if node.head in _FLAT and len(operands) == len(incoming):
        result, place = part, Selection(path)
    else:
        result = Apply(node.head, operands)
        run = tuple(range(first, first + len(incoming)))
        place = Selection(path, run) if len(run) > 1 else Selection((*path, first))
    for parent, index in zip(reversed(above), reversed(path), strict=True):
        result = Apply(parent.head, [*parent.args[:index], result, *parent.args[index + 1 :]])
    return result, place
