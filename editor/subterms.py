"""Selecting by meaning: whole subterms, runs of operands, and terms that stand apart."""

from collections.abc import Iterator
from dataclasses import replace

from scarab.editor.state import Caret, EditState
from scarab.editor.structures import ends_operand, parts_terms
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import BigOperator, Kind, Node, Row, is_token, symbol
from scarab.engine.notation.parser import parse
from scarab.engine.notation.places import Address, Span, row_at
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.notation.written import Written


def _is_sign(node: Node) -> bool:
    return is_token(node, Kind.SYMBOL, "+", "-", "±", "∓")


def _parts_sums(node: Node) -> bool:
    is_product = is_token(node, Kind.SYMBOL, "*", "×") or isinstance(node, BigOperator)
    return parts_terms(node) and not (is_product or _is_sign(node))


def terms_of(top: Row, address: Address) -> list[Span]:
    """The terms of every sum in a row. A term has its minus, and not its plus."""
    row, start, found = row_at(top, address), 0, []
    for index, node in enumerate(row):
        if _parts_sums(node) or (_is_sign(node) and index and ends_operand(row[index - 1])):
            found.append(Span(address, start, index))
            start = index + (_parts_sums(node) or node == symbol("+"))
    return [span for span in (*found, Span(address, start, len(row))) if span.start < span.end]


def selecting(state: EditState, span: Span) -> EditState:
    return state.selecting(Caret(span.address, span.start), Caret(span.address, span.end))


def _extent(span: Span) -> tuple[int, int]:
    return -len(span.address), span.end - span.start


class Subterms:
    """The subterms of one formula. Where it cannot be read, its terms and slots stand in."""

    def __init__(self, row: Row, vocabulary: Vocabulary) -> None:
        self.row = row
        self._written: Written | None
        try:
            self._written = parse(row, vocabulary)
        except ScarabError:
            self._written = None

    def wider(self, state: EditState) -> EditState:
        """Select the smallest subterm that holds more than is selected."""
        spans = state.selections
        if spans:
            held = replace(spans[0], end=spans[-1].end)
        else:
            # From a caret, the operand before it; failing that, whatever follows.
            index, row = state.caret.index, state.current_row
            goes_back = index and (ends_operand(row[index - 1]) or index == len(row))
            held = state.around(1, 0) if goes_back else state.around(0, min(len(row), 1))
        return self.smallest_round(state, held)

    def smallest_round(self, state: EditState, held: Span) -> EditState:
        around = [s for s in self._spans(held) if s.start < s.end and s.covers(held)]
        around = [span for span in around if [span] != state.selections]
        return selecting(state, min(around, key=_extent)) if around else state

    def narrower(self, state: EditState) -> EditState:
        """Select the first of the largest subterms within the selection."""
        if (held := state.selection) is None:
            return state
        inside = [s for s in self._spans(held) if s != held and s.start < s.end and held.covers(s)]
        if not inside:
            return state.at(Caret(held.address, held.end))

        def reading_order(span: Span) -> tuple[int, list[int], int, int]:
            return len(span.address), [i for i, _ in span.address], span.start, -span.end

        return selecting(state, min(inside, key=reading_order))

    def snapped(self, state: EditState) -> EditState:
        """With a dragged selection grown to a whole subterm, or to a run of operands."""
        if (span := state.selection) is None or self._written is None:
            return state
        row, start, end = row_at(self.row, span.address), span.start, span.end
        while end - start > 1 and parts_terms(row[end - 1]):
            end -= 1
        while end - start > 1 and parts_terms(row[start]) and row[start] != symbol("-"):
            start += 1
        core = Span(span.address, start, end)
        if end - start == 1 and parts_terms(row[start]):
            return state  # a sign alone, to be typed over
        found = self._written.spans_of(self._written.selection_at(core))
        options = [Span(span.address, 0, len(row)), *(s for s in found if s.covers(core))]
        return selecting(state, min(options, key=_extent))

    def _spans(self, near: Span) -> Iterator[Span]:
        if self._written is not None:
            yield from self._written.spans.values()
        for level in range(len(near.address) + 1):
            address = near.address[:level]
            yield Span(address, 0, len(row_at(self.row, address)))
            if self._written is None:
                yield from terms_of(self.row, address)
                if level < len(near.address):
                    yield Span(address, near.address[level][0], near.address[level][0] + 1)


def toggled(state: EditState, clicked: Span) -> EditState:
    """With the clicked term added to the selected terms of its sum, or taken from them."""
    held = state.selections
    for level in range(len(clicked.address), -1, -1):
        address = clicked.address[:level]
        row = row_at(state.row, address)
        terms = terms_of(state.row, address)
        if level and (
            len(terms) < 2 or not all(Span(address, 0, len(row)).covers(s) for s in held)
        ):
            continue
        chosen = {term for term in terms if any(term.covers(s) or s.covers(term) for s in held)}
        own = {term for term in terms if term.covers(clicked)}
        spans = sorted(chosen ^ own, key=lambda span: span.start)
        if spans and any(map(_parts_sums, row[spans[0].start : spans[-1].end])):
            spans = list(own)  # terms of different sides make no sum
        if spans:
            return replace(selecting(state, spans[0]), others=tuple(spans[1:]))
        break
    return state.at(state.caret)


def gathered(state: EditState) -> EditState:
    """With selected terms that stand apart moved up to the first, as one selection."""
    if not state.others or (first := state.selection) is None:
        return state
    row = list(row_at(state.row, first.address))
    moved: list[Node] = []
    for span in reversed(state.others):
        start = span.start - (row[span.start - 1] == symbol("+") and not _is_sign(row[span.start]))
        moved[:0] = row[start : span.end]
        del row[start : span.end]
    row[first.end : first.end] = moved
    whole = Span(first.address, 0, len(row_at(state.row, first.address)))
    return selecting(state.spliced(whole, tuple(row)), replace(first, end=first.end + len(moved)))


def ready_to_wrap(state: EditState) -> EditState:
    """`a«-b+c»` becomes `a+«-b+c»`, so that brackets round the selection make no product."""
    if (span := state.selection) is None or not span.start:
        return state
    row = row_at(state.row, span.address)
    if not (_is_sign(row[span.start]) and ends_operand(row[span.start - 1])):
        return state
    if row[span.start] == symbol("+"):
        return selecting(state, replace(span, start=span.start + 1))
    signed = state.spliced(replace(span, end=span.start), (symbol("+"),))
    return selecting(signed, Span(span.address, span.start + 1, span.end + 1))
