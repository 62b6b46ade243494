"""How each construct gives way when it is wider than its room."""

import math
import textwrap
from dataclasses import replace

from scarab.display.boxes import Box, RowBox
from scarab.display.breaking import LineBreaker
from scarab.display.constructs.accents import accent_box, is_under
from scarab.display.constructs.fences import bracket_beside, fence_box
from scarab.display.constructs.flowing import Flow
from scarab.display.constructs.fractions import fraction_box
from scarab.display.constructs.grids import cell_style, grid_box
from scarab.display.constructs.radicals import radical_box
from scarab.display.constructs.scripts import scripts_box
from scarab.display.constructs.tokens import token_box
from scarab.display.style import Style
from scarab.display.typesetter import Typesetter
from scarab.engine.notation.abridging import abridged
from scarab.engine.notation.nodes import (
    Accent,
    Fence,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Token,
    is_token,
    symbol,
)

_LEAST_ROOM = 4.0  # ems; in less, nothing is gained by breaking
_LEAST_BESIDE = 10.0  # for a body to start beside its bracket
_DEEPEST_HANG = 60  # the work grows with the square of the depth
_LEAST_COLUMN = 8.0
_MOST_STACKED_LINES = 3  # in a numerator or denominator; a longer fraction goes linear
_BRACKET_ROOM = 0.6
_SLACK = 1e-6


class Fitter:
    def __init__(self, typesetter: Typesetter) -> None:
        self._typesetter = typesetter
        self._hung = 0

    def row(
        self, row: Row, style: Style, room: float, is_slot: bool = True, continued: bool = False
    ) -> RowBox:
        whole = self._typesetter.row(row, style, is_slot, continued)
        if whole.width <= room + _SLACK or room < _LEAST_ROOM * style.scale:
            return whole
        line = whole.lines[0]

        def narrowed(index: int, left: float, room: float) -> Box:
            box, node = line.boxes[index], row[index]
            may_hang = room < min(_LEAST_BESIDE, left + room - 1) and self._hung < _DEEPEST_HANG
            if may_hang and isinstance(node, Fence) and _is_run(node):
                return self._hanging(node, style, left, room)
            if room < _LEAST_ROOM * style.scale or box.takes_limits:
                return box
            if isinstance(node, Scripts):
                return self._scripts(node, line.boxes[index - 1], style, room) if index else box
            if isinstance(node, Fraction):
                return self._fraction(node, box, style, room, _is_bound(row, index))
            return self._node(node, box, style, room)

        def rescripted(index: int, base: Box) -> Box:
            scripts = row[index]
            assert isinstance(scripts, Scripts)
            return self._typesetter.scripts(scripts, base, style)

        return LineBreaker(row, line, style, room, narrowed, rescripted).broken()

    def _node(self, node: Node, box: Box, style: Style, room: float) -> Box:
        match node:
            case Token() if len(node.text) > 8:
                return _wrapped(abridged(node), box, style, room)
            case Fence():
                return self._fence(node, box, style, room)
            case Radical():
                *index, old = [placed.row for placed in box.slots]
                radicand = self.row(node.radicand, style.cramp(), _inside(room, box) - 0.5)
                is_same = radicand.width >= old.width
                return box if is_same else radical_box(radicand, next(iter(index), None), style)
            case Accent(mark, base):
                inner = style if is_under(mark) else style.cramp()
                return accent_box(mark, self.row(base, inner, _inside(room, box)), style)
            case Grid():
                return self._grid(node, box, style, room)
        return box

    def _fence(self, fence: Fence, box: Box, style: Style, room: float) -> Box:
        body = self.row(fence.body, style, _inside(room, box) - 0.2)
        if len(body.lines) == 1:
            return fence_box(fence, body, style)
        flow = Flow(style)
        flow.add_row("body", body, fence.left, fence.right, fence.provisional)
        return flow.box()

    def _hanging(self, fence: Fence, style: Style, left: float, room: float) -> Box:
        """Deep in a nest, the body goes back to the row's margin, so that room never runs out."""
        self._hung += 1
        body = self.row(fence.body, style, left + room)
        self._hung -= 1
        flow = Flow(style)
        flow.add_sign(bracket_beside(fence.left, 0.0, 0.0, style), fence.provisional == "left")
        flow.new_line(body.ascent, -left)
        flow.add_row("body", body, "", fence.right, fence.provisional)
        return flow.box()

    def _scripts(self, scripts: Scripts, base: Box, style: Style, room: float) -> Box:
        room -= 0.2
        lower, upper = scripts.subscript, scripts.superscript
        subscript = None if lower is None else self.row(lower, style.subscript(), room)
        superscript = None if upper is None else self.row(upper, style.superscript(), room)
        return scripts_box(base, subscript, superscript, style)

    def _fraction(self, node: Fraction, box: Box, style: Style, room: float, bound: bool) -> Box:
        inner, style = _inside(room, box), style.forced(node.style)
        longest = max([placed.row.width for placed in box.slots])
        if node.bar and longest > _MOST_STACKED_LINES * inner:
            return self._linear_fraction(node, style, room, bound)
        numerator = self.row(node.numerator, style.numerator(), inner)
        denominator = self.row(node.denominator, style.denominator(), inner)
        return fraction_box(numerator, denominator, node.bar, style)

    def _linear_fraction(self, node: Fraction, style: Style, room: float, bound: bool) -> Box:
        """(a)/(b), in brackets of its own where it is `bound` to a neighbour."""
        room -= (4 if bound else 2) * _BRACKET_ROOM
        flow, slash = Flow(style), token_box(symbol("/"), style)
        if bound:
            flow.add_sign(token_box(symbol("("), style))
        flow.add_row("numerator", self.row(node.numerator, style, room), *_brackets(node.numerator))
        denominator = self.row(node.denominator, style, room - slash.width)
        if len(denominator.lines) > 1 or flow.x + slash.width + denominator.width > room:
            flow.new_line(denominator.ascent)
        flow.add_sign(slash)
        flow.add_row("denominator", denominator, *_brackets(node.denominator))
        if bound:
            flow.add_sign(token_box(symbol(")"), style))
        return flow.box()

    def _grid(self, grid: Grid, box: Box, style: Style, room: float) -> Box:
        """Narrow columns keep their width, and the wide ones share what is left."""
        count = len(grid.cells[0])
        widths = [max([p.row.width for p in box.slots[column::count]]) for column in range(count)]
        spare, share = room - (box.width - sum(widths)), math.inf
        for served, width in enumerate(sorted(widths)):
            if width > (share := spare / (count - served)):
                break
            spare -= width
        if share < _LEAST_COLUMN * style.scale:
            return box
        inner, is_aligned = cell_style(grid, style), grid.layout == "aligned"
        cells = [
            [
                self.row(cell, inner, share, continued=is_aligned and column % 2 == 1)
                for column, cell in enumerate(line)
            ]
            for line in grid.cells
        ]
        return grid_box(grid, cells, style)


def _inside(room: float, box: Box) -> float:
    """The room that is left for the widest slot of the box."""
    return room - (box.width - max([placed.row.width for placed in box.slots]))


def _is_run(fence: Fence) -> bool:
    """Whether the brackets hold a run of nodes, and not one matrix or fraction."""
    return len(fence.body) > 1 and bool(fence.left)


def _brackets(row: Row) -> tuple[str, str]:
    return ("", "") if len(row) == 1 and isinstance(row[0], Token | Fence) else ("(", ")")


def _is_bound(row: Row, index: int) -> bool:
    """Whether a neighbour would seem to belong to the numerator or denominator alone."""
    before, after = row[max(index - 1, 0) : index], row[index + 1 : index + 2]
    loose = ("+", "-", "±", "=", "<", ">", "≤", "≥", "≠", ",", ":=")
    return not all(is_token(node, Kind.SYMBOL, *loose) for node in (*before, *after))


def _wrapped(token: Token, box: Box, style: Style, room: float) -> Box:
    """A long number, name or text, on as many lines as it takes."""
    fits = room * len(token.text) / box.width
    if token.kind is Kind.NUMBER:
        # The point is narrow, and makes the digits seem so.
        count = max(1, int(room / token_box(replace(token, text="0"), style).width - 0.1))
        parts = [token.text[start : start + count] for start in range(0, len(token.text), count)]
    else:
        parts = textwrap.wrap(token.text, max(1, int(0.85 * fits)), drop_whitespace=False)
    flow = Flow(style)
    for number, part in enumerate(parts):
        piece = token_box(replace(token, text=part), style)
        if number:
            flow.new_line(piece.ascent)
        flow.add_sign(piece)
    return flow.box()
