"""Breaking a row into lines: at relations, then at sums, then at products."""

from bisect import bisect_right
from collections.abc import Callable
from enum import Enum
from itertools import accumulate

from scarab.display.boxes import Box, GlyphMark, Line, Mark, RowBox, moved
from scarab.display.constructs.flowing import line_step
from scarab.display.constructs.tokens import token_box
from scarab.display.spacing import (
    BINARY,
    CLOSE,
    KEYWORD,
    OPEN,
    OPERATOR,
    PUNCTUATION,
    RELATION,
    role_of,
)
from scarab.display.style import Style
from scarab.engine.notation.nodes import Elision, Kind, Node, Row, Scripts, Space, is_token, symbol


class Break(Enum):
    """The cost of each kind of break, as the share of a line that is worth leaving empty."""

    __hash__ = object.__hash__  # for speed

    CLAUSE = -0.6
    RELATION = 0.0
    SUM = 0.55
    PRODUCT = 1.2
    FACTORS = 1.4  # side by side, so the new line starts with a dot
    DIGITS = 2.5


_INDENT = 1.0
_DEEPEST_ALIGNMENT = 0.3  # of the room: a relation further right is not aligned with
_LATEST_FLOW = 0.4  # of the room: a box that flows starts no further right, if it can be helped
_WIDE_SPACE = 18


def break_points(row: Row) -> list[Break | None]:
    """The kind of break, if any, that may come before each node."""
    points: list[Break | None] = []
    has_operand, before, space = False, OPEN, 0.0
    for index, node in enumerate(row):
        if isinstance(node, Scripts | Space):
            space += node.width if isinstance(node, Space) else 0.0
            points.append(None)
            continue
        role, point = role_of(node, has_operand), None
        if before == OPEN or role.left in (CLOSE, PUNCTUATION):
            pass
        elif before == PUNCTUATION or role.left == KEYWORD or space >= _WIDE_SPACE:
            point = Break.CLAUSE
        elif not has_operand:
            pass
        elif role.left == RELATION:
            point = Break.RELATION
        elif role.left == BINARY:
            point = Break.PRODUCT if is_token(node, Kind.SYMBOL, "*", "×") else Break.SUM
        elif _is_digits(node) and _is_digits(row[index - 1]):
            point = Break.DIGITS
        elif before != OPERATOR and not (role.left == OPEN and _may_be_called(row, index)):
            point = Break.FACTORS
        points.append(point)
        has_operand, before, space = not role.needs_after, role.right, 0.0
    return points


def _is_digits(node: Node) -> bool:
    return is_token(node, Kind.NUMBER) or isinstance(node, Elision)


def _may_be_called(row: Row, index: int) -> bool:
    """A break between f and (x) would turn a call into a product."""
    while index and (
        isinstance(row[index - 1], Scripts) or is_token(row[index - 1], Kind.SYMBOL, "'")
    ):
        index -= 1
    return index > 0 and is_token(row[index - 1], Kind.NAME)


class LineBreaker:
    """Cuts a row that was set on one line.

    `narrowed` sets the node at an index again, given its left edge and the room after that.
    `rescripted` sets the scripts at an
    index on another base.
    """

    def __init__(
        self,
        row: Row,
        whole: Line,
        style: Style,
        room: float,
        narrowed: Callable[[int, float, float], Box],
        rescripted: Callable[[int, Box], Box],
    ) -> None:
        self._row, self._whole, self._style, self._room = row, whole, style, room
        self._narrowed, self._rescripted = narrowed, rescripted
        self._points = break_points(row)
        self._boxes, self._lefts = list(whole.boxes), whole.lefts
        self._holes_before = _holes_by_node(whole)
        self._lines: list[Line] = []
        self._bottom = (0.0, 0.0)  # the last baseline, and the descent below it
        self._indents = self._choose_indents()
        # The line in hand: its first node, how far its nodes have moved, and how it began.
        self._start, self._shift, self._resumes = 0, 0.0, False
        self._lead: list[Mark] = []

    def broken(self) -> RowBox:
        index, count = 0, len(self._row)
        safe = self._room * 2 / 3  # before this, whatever is attached fits too
        while index < count:
            right = self._lefts[index] + self._shift + self._boxes[index].width
            if self._points[index] is Break.CLAUSE and self._starts_alternative(index):
                self._break_before(index)
            elif right <= safe or right + self._attached_width(index) <= self._room:
                index += 1
            elif (point := self._best_break(index)) is not None:
                self._break_before(point)
                index = point
            else:
                self._narrow(index)
                index += 1
        self._finish_line(count)
        return RowBox.of(self._lines, self._style.scale)

    def _starts_alternative(self, index: int) -> bool:
        """Solutions that do not fit on one line get a line each."""
        is_mid_line = index > self._start or self._resumes
        return is_mid_line and is_token(self._row[index], Kind.WORD, "or")

    def _left(self, index: int) -> float:
        return self._lefts[index] + self._shift

    def _extent(self, index: int) -> float:
        return self._boxes[index].width + self._attached_width(index)

    def _attached_width(self, index: int) -> float:
        """Of the scripts or the comma that must stay with this node."""
        width = 0.0
        for later in range(index + 1, min(index + 3, len(self._row))):
            node = self._row[later]
            if not (isinstance(node, Scripts) or is_token(node, Kind.SYMBOL, ",", "!", "'")):
                break
            width += self._boxes[later].width
        return width if width < self._room / 3 else 0.0

    def _choose_indents(self) -> dict[Break, float]:
        step = _INDENT * self._style.scale
        relation = terms = step
        if Break.RELATION in self._points:
            first = self._points.index(Break.RELATION)
            terms = 2 * step
            if self._lefts[first] < _DEEPEST_ALIGNMENT * self._room:
                relation = self._lefts[first]
                terms = relation + self._boxes[first].width + 0.28 * step
        kinds = {Break.CLAUSE: 0.0, Break.RELATION: relation, Break.SUM: terms, Break.DIGITS: 0.0}
        return kinds | dict.fromkeys((Break.PRODUCT, Break.FACTORS), terms + step)

    def _best_break(self, overflowing: int) -> int | None:
        """None where the node is better set narrower in its place."""
        costs = {
            index: kind.value - self._left(index) / self._room
            for index in range(self._start + (not self._resumes), overflowing + 1)
            if (kind := self._points[index]) is not None
            and self._left(index) > self._indents[kind] + self._style.scale
        }
        if not costs:
            return None
        best = min(costs, key=costs.__getitem__)
        gain = self._left(best) - self._indents[self._points[best] or Break.SUM]
        would_fit = self._left(overflowing) - gain + self._extent(overflowing) <= self._room
        starts_early = self._left(overflowing) < _LATEST_FLOW * self._room
        return None if starts_early and not would_fit else best

    def _break_before(self, index: int) -> None:
        if index > self._start:
            self._finish_line(index)
        kind = self._points[index] or Break.SUM
        left, self._lead = self._indents[kind], []
        if kind is Break.FACTORS:
            dot = token_box(symbol("*"), self._style)
            self._lead = moved(dot.marks, left, 0.0)
            left += dot.width + 0.22 * self._style.scale
        self._start, self._shift, self._resumes = index, left - self._lefts[index], False

    def _narrow(self, index: int) -> None:
        old, left = self._boxes[index], self._left(index)
        box = self._narrowed(index, left, self._room - left - self._attached_width(index))
        if box is old:
            return
        self._boxes[index] = box
        following = index + 1
        if following < len(self._row) and isinstance(self._row[following], Scripts):
            self._boxes[following] = self._rescripted(following, box.tail or box)
        if box.strips:
            self._finish_line(following)
            self._start, self._resumes, self._lead = following, True, []
            self._shift += box.strips[-1].right - old.width
        else:
            # Nodes before it on the line keep their places.
            change = box.width - old.width
            self._lefts = [*self._lefts[:following], *[x + change for x in self._lefts[following:]]]

    def _finish_line(self, end: int) -> None:
        start, whole = self._start, self._whole
        boxes = self._boxes[start:end]
        lefts = [x + self._shift for x in self._lefts[start:end]]
        ascent = max([box.ascent for box in boxes], default=0.0)
        descent = max([box.descent for box in boxes], default=0.0)
        y, depth = self._bottom
        if self._resumes:
            above = self._lines[-1]
            last = above.boxes[-1].strips[-1]
            ascent, descent = max(ascent, last.ascent), max(descent, last.descent)
            right = above.lefts[-1] + last.right
        else:
            y += line_step(depth, ascent, self._style.scale) if self._lines else 0.0
        carets = [x - whole.lefts[n] + whole.carets[n] for n, x in enumerate(lefts, start)]
        if boxes:
            right = lefts[-1] + boxes[-1].width
        # What stood after the last node of the row, such as a hole, moves with that node.
        moved_by = right - whole.lefts[end - 1] - whole.boxes[end - 1].width
        is_last = end == len(self._row) and not (boxes and boxes[-1].strips)
        carets.append(whole.carets[end] + moved_by if is_last else right)
        holes = [*self._lead, *self._holes(start, end, lefts, moved_by if is_last else None)]
        width = max(right, whole.width + moved_by) if is_last else right
        line = Line(start, boxes, lefts, carets, holes, width, ascent, descent, y, self._resumes)
        self._lines.append(line)
        self._bottom = (y, descent)
        if boxes and boxes[-1].strips:
            self._bottom = (y + boxes[-1].strips[-1].y, boxes[-1].strips[-1].descent)

    def _holes(self, start: int, end: int, lefts: list[float], last: float | None) -> list[Mark]:
        """Each hole goes with the node that it stands before."""
        old, found = self._whole.lefts, []
        for index in range(start, end) if self._holes_before else ():
            found += moved(self._holes_before.get(index, []), lefts[index - start] - old[index], 0)
        if last is not None:
            found += moved(self._holes_before.get(len(old), []), last, 0.0)
        return found


def _holes_by_node(line: Line) -> dict[int, list[Mark]]:
    found: dict[int, list[Mark]] = {}
    farthest = list(accumulate(line.lefts, max))  # a negative space can step back
    for hole in line.holes:
        assert isinstance(hole, GlyphMark)
        found.setdefault(bisect_right(farthest, hole.x), []).append(hole)
    return found
