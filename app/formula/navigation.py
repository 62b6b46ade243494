"""Moving a selection about a written formula. Only parts that are on show are visited."""

from scarab.engine.manipulation.gestures import shared_path
from scarab.engine.manipulation.places import FLAT, as_operands
from scarab.engine.notation.places import Span
from scarab.engine.notation.written import Written
from scarab.engine.terms import Apply, Path, Selection, heads, subterm_at


def _operands(written: Written, path: Path) -> list[int]:
    return sorted(p[-1] for p in written.spans if p and p[:-1] == path)


def widened(written: Written, selection: Selection) -> Selection:
    """The next selection that looks larger."""
    spans, wider = written.spans_of(selection), selection.widened()
    while wider.path and written.spans_of(wider) in ([], spans):
        wider = wider.widened()
    return wider


def narrowed(written: Written, selection: Selection) -> Selection:
    if selection.operands:
        return Selection((*selection.path, selection.operands[0]))
    level = len(selection.path)
    inside = [p for p in written.spans if len(p) > level and p[:level] == selection.path]
    return Selection(min(inside)) if inside else selection


def beside(written: Written, selection: Selection, direction: int) -> Selection:
    """The next part to the left (-1) or right (1). From the whole, its first or last part."""
    parent, chosen = as_operands(selection)
    if not chosen:
        parts = _operands(written, ())[::direction]
        return Selection((parts[0],)) if parts else selection
    while chosen:
        edge = chosen[-1 if direction > 0 else 0]
        onward = [i for i in _operands(written, parent)[::direction] if (i - edge) * direction > 0]
        if onward:
            return Selection((*parent, onward[0]))
        parent, chosen = parent[:-1], parent[-1:]
    return selection


def extended(written: Written, selection: Selection, direction: int) -> Selection:
    """With one more operand of a sum or product; where there is none, the parent."""
    parent, chosen = as_operands(selection)
    node = subterm_at(written.term, parent)
    if not (chosen and isinstance(node, Apply) and node.head in (heads.ADD, heads.MULTIPLY)):
        return widened(written, selection)
    index = chosen[-1 if direction > 0 else 0] + direction
    if (*parent, index) not in written.spans:
        return selection
    run = tuple(sorted((*chosen, index)))
    return Selection(parent, () if len(run) == node.count else run)


def toggled(written: Written, selection: Selection, clicked: Selection) -> Selection:
    """With the clicked term added to those selected, or taken from them; likewise a factor."""
    parent, chosen = as_operands(selection)
    meeting = shared_path(parent, clicked.path) if chosen else ()
    while meeting and subterm_at(written.term, meeting).head not in FLAT:
        meeting = meeting[:-1]
    node, level = subterm_at(written.term, meeting), len(meeting)
    if node.head not in FLAT or len(clicked.path) == level:
        return clicked
    held = set(chosen if meeting == parent else parent[level : level + 1])
    run = tuple(sorted(held ^ {clicked.path[level]}))
    if len(run) == 1:
        return Selection((*meeting, *run))
    return Selection(meeting, run if len(run) < len(node.args) else ()) if run else selection


def spanning(first: Span, second: Span) -> Span:
    """The shortest stretch of one row that covers both."""
    level = 0
    for one, other in zip(first.address, second.address, strict=False):
        if one != other:
            break
        level += 1
    ends: list[int] = []
    for span in (first, second):
        if len(span.address) > level:
            ends += [span.address[level][0], span.address[level][0] + 1]
        else:
            ends += [span.start, span.end]
    return Span(first.address[:level], min(ends), max(ends))
