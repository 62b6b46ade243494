"""Roots (rule 11)."""

from scarab.display.boxes import Box, JoinedMark, PlacedRow, RowBox, enclose
from scarab.display.constructs.stretching import pieces_of, stretched
from scarab.display.font import constant
from scarab.display.geometry import Rect
from scarab.display.style import Style

_OVERHANG = 0.05  # of the bar past the radicand
_SPACE_AFTER = 0.06
_INDEX_CLEARANCE = 0.07  # with the font's numbers alone, the index touches the sign


def radical_box(radicand: RowBox, index: RowBox | None, style: Style) -> Box:
    thickness = style.length("RADICAL_RULE_THICKNESS")
    clearance = style.length("RADICAL_VERTICAL_GAP", "RADICAL_DISPLAY_STYLE_VERTICAL_GAP")
    needed = radicand.ascent + radicand.descent + clearance + thickness
    sign = stretched("√", needed, "TTB", style)
    height = sign.ascent + sign.descent
    top = radicand.ascent + clearance + thickness + max(0.0, height - needed) / 2

    slots = []
    left = 0.0
    if index is not None:
        before = style.length("RADICAL_KERN_BEFORE_DEGREE")
        after = style.length("RADICAL_KERN_AFTER_DEGREE") + _INDEX_CLEARANCE * style.scale
        reach = before + index.width + after
        left = max(0.0, reach)
        rise = top - height * (1 - constant("RADICAL_DEGREE_BOTTOM_RAISE_PERCENT"))
        rise += _INDEX_CLEARANCE * style.scale
        slots.append(PlacedRow("index", index, before + left - reach, -rise - index.descent))
    start = left + sign.width
    slots.append(PlacedRow("radicand", radicand, start, 0.0))

    drop = sign.ascent - top
    pieces = [piece.moved(left, drop) for piece in pieces_of(sign)]
    bar = Rect(start, -top, radicand.width + _OVERHANG * style.scale, thickness)
    ascent = top + style.length("RADICAL_EXTRA_ASCENDER")
    width = bar.right + _SPACE_AFTER * style.scale
    return enclose(width, slots, [JoinedMark(pieces, bar)], ascent, height - top)
