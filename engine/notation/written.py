"""A term together with its notation: how a click becomes a subterm, and back."""

from collections.abc import Mapping
from dataclasses import dataclass

from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import Span
from scarab.engine.terms import Path, Selection, Term, heads, subterm_at


@dataclass(frozen=True)
class Written:
    """`spans` says where each subterm stands, with its brackets and its sign.

    A subterm has none if it is folded away, or has no ink of its own.
    """

    term: Term
    row: Row
    spans: Mapping[Path, Span]

    def selection_at(self, span: Span) -> Selection:
        """The smallest subterm, or run of a sum's or product's operands, that covers the span."""
        path = max((p for p, s in self.spans.items() if s.covers(span)), key=len, default=())
        node = subterm_at(self.term, path)
        if node.head in (heads.ADD, heads.MULTIPLY):
            return self._run_of_operands(path, span)
        # The minus of `a - b` stands for the sum, as a plus would.
        on_sign = path and span == Span(span.address, self.spans[path].start, span.start + 1)
        if on_sign and node.head == heads.NEGATE and path[-1] > 0:
            return Selection(path[:-1] if self._is_sum(path[:-1]) else path)
        return Selection(path)

    def spans_of(self, selection: Selection) -> list[Span]:
        """What to highlight. Operands that are neighbours make one span."""
        if not selection.operands:
            return [self.spans[selection.path]] if selection.path in self.spans else []
        found: list[Span] = []
        previous = None
        for index in selection.operands:
            if (span := self.spans.get((*selection.path, index))) is None:
                continue
            if previous == index - 1 and found[-1].address == span.address:
                span = Span(span.address, found.pop().start, span.end)
            found.append(span)
            previous = index
        return found

    def find(self, part: Term) -> Span | None:
        """Where this subterm first stands."""
        return next((s for p, s in self.spans.items() if subterm_at(self.term, p) is part), None)

    def span_of_error(self, error: ScarabError) -> Span | None:
        """The place of the innermost part of this formula that the error concerns."""
        if error.span is not None:
            return error.span
        places = {subterm_at(self.term, path): s for path, s in reversed(list(self.spans.items()))}
        return next((places[part] for part in (error.about, *error.within) if part in places), None)

    def _is_sum(self, path: Path) -> bool:
        return subterm_at(self.term, path).head == heads.ADD

    def _run_of_operands(self, path: Path, span: Span) -> Selection:
        operands = {p[-1]: s for p, s in self.spans.items() if p and p[:-1] == path}
        touched = [
            index
            for index, s in operands.items()
            if s.address == span.address and s.start < span.end and span.start < s.end
        ]
        if len(touched) < 2 or len(touched) == len(operands):
            return Selection(path)
        return Selection(path, tuple(range(min(touched), max(touched) + 1)))
