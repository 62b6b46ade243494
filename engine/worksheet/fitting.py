"""Finding a selection again after the formula that it was made in has changed."""

from scarab.engine.errors import ScarabError
from scarab.engine.terms import WHOLE, Apply, Path, Selection, Term, is_packed, selected
from scarab.engine.terms.selection import ancestors
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Target

LARGEST_SEARCH = 20_000  # nodes


def refitted(sheet: Worksheet, target: Target) -> Target:
    old, new = target.made_in, sheet.source_of(target).term
    selection = target.selection if old is None else _followed(old, new, target.selection)
    if selection is None:
        number = sheet.number(target.step)
        raise ScarabError(f"The part that was selected is no longer in step {number}.")
    return Target(target.step, selection, target.in_input)


def _followed(old: Term, new: Term, selection: Selection) -> Selection | None:
    """The same part, wherever it went; failing that, what has plainly taken its place."""
    if selection == WHOLE or _part(new, selection) == selected(old, selection):
        return selection
    if moved := _moved(old, new, selection):
        return moved
    if _part(new, selection) is None:
        return None
    before, after = ancestors(old, selection.path), ancestors(new, selection.path)
    *outer, last = [_shape(a) == _shape(b) for a, b in zip(before, after, strict=True)]
    if selection.operands:
        return selection if all(outer) and last else None
    if not all(outer):
        return None
    pairs = enumerate(zip(before[-2].args, after[-2].args, strict=True))
    has_same_neighbours = all(a == b for place, (a, b) in pairs if place != selection.path[-1])
    return selection if before[-1].head == after[-1].head or has_same_neighbours else None


def _shape(term: Term) -> tuple[str, int]:
    return term.head, term.count if isinstance(term, Apply) else 0


def _part(term: Term, selection: Selection) -> Term | None:
    try:
        return selected(term, selection)
    except ScarabError:
        return None


def _moved(old: Term, new: Term, selection: Selection) -> Selection | None:
    """Only a part that stands once, before and after, is known to be the same part."""
    if max(old.size, new.size) > LARGEST_SEARCH:
        return None
    node = ancestors(old, selection.path)[-1]
    paths: list[Path] = []
    for part in [node.args[index] for index in selection.operands] or [node]:
        if len(paths_to(part, old)) != 1 or len(found := paths_to(part, new)) != 1:
            return None
        paths += found
    if not selection.operands:
        return Selection(paths[0])
    parent = paths[0][:-1]
    if any(not path or path[:-1] != parent for path in paths):
        return None
    is_alike = ancestors(new, parent)[-1].head == node.head
    return Selection(parent, tuple(sorted(path[-1] for path in paths))) if is_alike else None


def paths_to(part: Term, whole: Term) -> list[Path]:
    found: list[Path] = []
    waiting: list[tuple[Term, Path]] = [(whole, ())]
    while waiting:
        term, path = waiting.pop()
        if term == part:
            found.append(path)
        elif term.size > part.size and not is_packed(term):
            waiting += [(operand, (*path, index)) for index, operand in enumerate(term.args)]
    return found
