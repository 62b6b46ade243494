"""From points to nodes and caret places, and back. In ems, from the start of a row's baseline."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from scarab.display.boxes import Line, PlacedRow, RowBox
from scarab.display.geometry import Rect
from scarab.engine.notation.places import Address, Slot

CARET_ASCENT, CARET_DESCENT = 0.76, 0.24
_X_HEIGHT = 0.48
_SPAN_ASCENT, _SPAN_DESCENT = 0.7, 0.16  # so that `x` and `+` are marked as tall as `2` is
_TIE_BREAK = 0.01


def find_row(row: RowBox, address: Address) -> tuple[RowBox, float, float]:
    """The row at an address, and where its baseline starts."""
    x = y = 0.0
    for index, slot in address:
        line = _line_of(row, index)
        slots = line.boxes[index - line.start].slots
        placed = slots[slot] if isinstance(slot, int) else {p.slot: p for p in slots}[slot]
        x += line.lefts[index - line.start] + placed.x
        y += line.y + placed.y
        row = placed.row
    return row, x, y


def caret_rect(row: RowBox, index: int) -> Rect:
    line = _line_of(row, index)
    height = (CARET_ASCENT + CARET_DESCENT) * row.scale
    return Rect(line.carets[index - line.start], line.y - CARET_ASCENT * row.scale, 0.0, height)


def span_rects(row: RowBox, start: int, end: int) -> list[Rect]:
    if row.lines[-1].end == 0:  # an empty slot: its hole
        return [_extent(row, _SPAN_ASCENT, _SPAN_DESCENT)]
    if start == end:
        return [caret_rect(row, start)]
    rects = []
    for strip in row.strips(start, end):
        ascent = max(_SPAN_ASCENT * row.scale, strip.ascent)
        height = ascent + max(_SPAN_DESCENT * row.scale, strip.descent)
        rects.append(Rect(strip.left, strip.y - ascent, strip.right - strip.left, height))
    return rects


def node_at(row: RowBox, x: float, y: float) -> tuple[Address, int]:
    """The deepest node at a point of a row that is not empty."""
    address: list[tuple[int, Slot]] = []
    while True:
        line = _line_at(row, x, y)
        if not line.boxes:
            line = row.lines[-2]
        for index, placed, inner_x, inner_y in _slots_near(line, x, y):
            extent = _extent_beside(placed.row, inner_x, inner_y, _X_HEIGHT, 0.0)
            if placed.row.lines[-1].end > 0 and extent.contains(inner_x, inner_y):
                address.append((index, placed.slot))
                row, x, y = placed.row, inner_x, inner_y
                break
        else:
            nearest = min(_boxes_near(line, x, y), key=lambda place: _distance(line, place, x))
            return tuple(address), line.start + nearest


def place_at(row: RowBox, x: float, y: float) -> tuple[Address, int]:
    """The caret place nearest to a point, going into a slot wherever that is nearer."""
    address: list[tuple[int, Slot]] = []
    while True:
        place = place_in_row(row, x, y)
        least = _remoteness(caret_rect(row, place), x, y)
        line = _line_at(row, x, y)
        inside = None
        for index, placed, inner_x, inner_y in _slots_near(line, x, y):
            extent = _extent_beside(placed.row, inner_x, inner_y, CARET_ASCENT, CARET_DESCENT)
            in_column = -1e-9 <= inner_x <= extent.width + 1e-9
            if not in_column and _distance(line, index - line.start, x) > 0:
                continue
            if (remoteness := _remoteness(extent, inner_x, inner_y)) < least:
                least, inside = remoteness, (index, placed, inner_x, inner_y)
        if inside is None:
            return tuple(address), place
        index, placed, x, y = inside
        address.append((index, placed.slot))
        row = placed.row


def place_in_row(row: RowBox, x: float, y: float) -> int:
    line = _line_at(row, x, y)
    after = bisect_left(line.carets, x)
    near = range(max(0, after - 1), min(len(line.carets), after + 1))
    place = min(near, key=lambda place: abs(line.carets[place] - x))
    # The place after a line's last node is drawn at the start of the next line.
    is_wrapped = place == len(line.boxes) > 0 and line is not row.lines[-1]
    return line.start + place - (is_wrapped and not line.boxes[-1].strips)


def _line_of(row: RowBox, index: int) -> Line:
    return row.lines[bisect_right(row.lines, index, key=lambda line: line.start) - 1]


def _line_at(row: RowBox, x: float, y: float) -> Line:
    if len(row.lines) == 1:
        return row.lines[0]
    # A line that resumes lies over the flowing box before it, so the later of two wins.
    lines = [line for line in reversed(row.lines) if not line.resumes or x >= line.carets[0]]
    return min(
        lines, key=lambda line: max(line.y - line.ascent - y, 0.0, y - line.y - line.descent)
    )


def _extent_beside(row: RowBox, x: float, y: float, ascent: float, descent: float) -> Rect:
    """The row's extent, but no wider than the line at the point."""
    whole = _extent(row, ascent, descent)
    return Rect(0.0, whole.y, _line_at(row, x, y).width, whole.height)


def _boxes_near(line: Line, x: float, y: float) -> range:
    """The box at x and its neighbours, since a kerned script reaches back over its base."""
    strips = line.boxes[-1].strips if line.boxes else ()
    if strips and y - line.y >= strips[1].y - strips[1].ascent:  # it may hang back to the margin
        return range(len(line.boxes) - 1, len(line.boxes))
    after = bisect_right(line.lefts, x)
    return range(max(0, after - 2), min(len(line.boxes), after + 1))


def _slots_near(line: Line, x: float, y: float) -> Iterator[tuple[int, PlacedRow, float, float]]:
    """Slots about x, each with its node's index and the point as seen from the slot."""
    for place in _boxes_near(line, x, y):
        for placed in line.boxes[place].slots:
            inner_x, inner_y = x - line.lefts[place] - placed.x, y - line.y - placed.y
            yield line.start + place, placed, inner_x, inner_y


def _distance(line: Line, place: int, x: float) -> float:
    left = line.lefts[place]
    return max(left - x, 0.0, x - left - line.boxes[place].width)


def _extent(row: RowBox, least_ascent: float, least_descent: float) -> Rect:
    ascent = max(row.ascent, least_ascent * row.scale)
    return Rect(0.0, -ascent, row.width, ascent + max(row.descent, least_descent * row.scale))


def _remoteness(rect: Rect, x: float, y: float) -> float:
    """The distance; of two rectangles that both hold the point, the one level with it is nearer."""
    return rect.distance(x, y) + _TIE_BREAK * abs(y - rect.centre[1])
