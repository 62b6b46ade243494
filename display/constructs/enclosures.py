"""Marks that frame, strike out or hide a row, or only let it carry limits."""

from scarab.display.boxes import Box, GlyphMark, PlacedRow, RowBox, RuleMark, enclose
from scarab.display.font import glyph_for
from scarab.display.geometry import Rect
from scarab.display.style import Style

MARKS = frozenset({"boxed", "cancel", "not", "stack", "phantom", "hphantom", "vphantom"})

_PADDING = 0.3  # LaTeX's \fboxsep
_STROKE_EXCESS = 0.14


def enclosure_box(mark: str, base: RowBox, style: Style) -> Box:
    if mark == "boxed":
        return _framed(base, style)
    box = enclose(base.width, [PlacedRow("base", base, 0.0, 0.0)])
    if mark == "stack":
        box.takes_limits = True
    elif mark in ("cancel", "not"):
        box.marks = [_stroke(base, mark == "cancel", style)]
    else:
        box.is_phantom = True
        if mark == "vphantom":
            box.width = 0.0
    return box


def _framed(base: RowBox, style: Style) -> Box:
    rule, padding = style.length("FRACTION_RULE_THICKNESS"), _PADDING * style.scale
    ascent, descent, width = base.ascent + padding, base.descent + padding, base.width + 2 * padding
    sides = [Rect(0.0, y, width, rule) for y in (-ascent, descent - rule)]
    sides += [Rect(x, -ascent, rule, ascent + descent) for x in (0.0, width - rule)]
    slots = [PlacedRow("base", base, padding, 0.0)]
    return enclose(width, slots, [RuleMark(side) for side in sides], ascent, descent)


def _stroke(base: RowBox, corner_to_corner: bool, style: Style) -> GlyphMark:
    slash, scale = glyph_for("/"), style.scale
    assert slash is not None
    height = base.ascent + base.descent + 2 * _STROKE_EXCESS * scale
    down = max(1.0, height / (slash.length("TTB") * scale))
    across = max(1.0, base.width / (slash.length("LTR") * scale)) if corner_to_corner else 1.0
    x = (base.width - (slash.left + slash.right) * scale * across) / 2
    y = (base.descent - base.ascent + (slash.ascent - slash.descent) * scale * down) / 2
    return GlyphMark(slash, x, y, scale, stretch=(across, down))
