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
_PLAIN_ASCENT, _PLAIN_DESCENT = 0.98, 0.42
_BINOMIAL_EXCESS = 0.1  # its brackets are taller than its body, as in TeX


def fence_box(fence: Fence, body: RowBox, style: Style) -> Box:
    height = _height(body.ascent, body.descent, style)
    if len(fence.body) == 1 and isinstance(fence.body[0], Fraction) and not fence.body[0].bar:
        height = _span(body.ascent, body.descent, style) + _BINOMIAL_EXCESS * style.scale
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


def group_box(body: RowBox) -> Box:
    """LaTeX's braces, which leave no trace."""
    return enclose(body.width, [PlacedRow("body", body, 0.0, 0.0)])


def bracket_beside(character: str, ascent: float, descent: float, style: Style) -> Box:
    return _bracket(character, _height(ascent, descent, style), style)


def _span(ascent: float, descent: float, style: Style) -> float:
    axis = style.length("AXIS_HEIGHT")
    return 2 * max(ascent - axis, descent + axis)


def _height(ascent: float, descent: float, style: Style) -> float:
    """Nothing, where a plain bracket will do."""
    if ascent <= _PLAIN_ASCENT * style.scale and descent <= _PLAIN_DESCENT * style.scale:
        return 0.0
    span = _span(ascent, descent, style)
    return max(span * _COVERED, span - _SHORTFALL * style.scale)


@lru_cache(maxsize=512)
def _bracket(character: str, height: float, style: Style) -> Box:
    if not character:
        return Box(_INVISIBLE_WIDTH * style.scale, 0.0, 0.0)
    sign = stretched(character, height, "TTB", style)
    return on_axis(sign, style) if height else sign
