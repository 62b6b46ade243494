"""Brackets that grow with their body (rule 19)."""

from functools import lru_cache

from scarab.display.boxes import Box, PlacedRow, RowBox, enclose, moved
from scarab.display.constructs.stretching import on_axis, stretched
from scarab.display.style import Style
from scarab.engine.notation.nodes import Fence, Fraction

# TeX's \delimiterfactor, \delimitershortfall and \nulldelimiterspace.
_COVERED = 0.901
_SHORTFALL = 0.5
_INVISIBLE_WIDTH = 0.12
# Authors leave brackets at their plain size round a body that only has scripts, as in f(x²).
_PLAIN_ASCENT, _PLAIN_DESCENT = 0.94, 0.42
_BINOMIAL_EXCESS = 0.1  # its brackets are taller than its body, as in TeX


def fence_box(fence: Fence, body: RowBox, style: Style) -> Box:
    scale = style.scale
    plain = body.ascent <= _PLAIN_ASCENT * scale and body.descent <= _PLAIN_DESCENT * scale
    axis = style.length("AXIS_HEIGHT")
    span = 2 * max(body.ascent - axis, body.descent + axis)
    height = 0.0 if plain else max(span * _COVERED, span - _SHORTFALL * scale)
    if len(fence.body) == 1 and isinstance(fence.body[0], Fraction) and not fence.body[0].bar:
        height = span + _BINOMIAL_EXCESS * scale
    left, right = _bracket(fence.left, height, style), _bracket(fence.right, height, style)
    end = left.width + body.width
    marks = [
        *moved(left.marks, 0.0, 0.0, muted=fence.provisional == "left"),
        *moved(right.marks, end, 0.0, muted=fence.provisional == "right"),
    ]
    box = enclose(
        end + right.width,
        [PlacedRow("body", body, left.width, 0.0)],
        marks,
        max(left.ascent, right.ascent),
        max(left.descent, right.descent),
    )
    box.glyph = right.glyph
    return box


@lru_cache(maxsize=512)
def _bracket(character: str, height: float, style: Style) -> Box:
    if not character:
        return Box(_INVISIBLE_WIDTH * style.scale, 0.0, 0.0)
    sign = stretched(character, height, "TTB", style)
    return on_axis(sign, style) if height else sign
