"""Fractions, and stacks without a bar (rule 15)."""

from scarab.display.boxes import Box, PlacedRow, RowBox, RuleMark, enclose
from scarab.display.geometry import Rect
from scarab.display.style import Style

_SIDE_SPACE = 0.1  # keeps the bar apart from a minus or another bar
_OVERHANG = 0.06


def fraction_box(numerator: RowBox, denominator: RowBox, bar: bool, style: Style) -> Box:
    side = _SIDE_SPACE * style.scale if bar else 0.0
    inner = max(numerator.width, denominator.width) + 2 * _OVERHANG * style.scale
    width = inner + 2 * side
    rise, drop = (_shifts_from_bar if bar else _shifts_in_stack)(numerator, denominator, style)
    slots = (
        PlacedRow("numerator", numerator, (width - numerator.width) / 2, -rise),
        PlacedRow("denominator", denominator, (width - denominator.width) / 2, drop),
    )
    thickness = style.length("FRACTION_RULE_THICKNESS")
    top = -style.length("AXIS_HEIGHT") - thickness / 2
    return enclose(width, slots, [RuleMark(Rect(side, top, inner, thickness))] if bar else [])


def _shifts_from_bar(numerator: RowBox, denominator: RowBox, style: Style) -> tuple[float, float]:
    axis, half = style.length("AXIS_HEIGHT"), style.length("FRACTION_RULE_THICKNESS") / 2
    rise = style.length("FRACTION_NUMERATOR_SHIFT_UP", "FRACTION_NUMERATOR_DISPLAY_STYLE_SHIFT_UP")
    drop = style.length(
        "FRACTION_DENOMINATOR_SHIFT_DOWN", "FRACTION_DENOMINATOR_DISPLAY_STYLE_SHIFT_DOWN"
    )
    above = style.length("FRACTION_NUMERATOR_GAP_MIN", "FRACTION_NUM_DISPLAY_STYLE_GAP_MIN")
    below = style.length("FRACTION_DENOMINATOR_GAP_MIN", "FRACTION_DENOM_DISPLAY_STYLE_GAP_MIN")
    return (
        max(rise, axis + half + above + numerator.descent),
        max(drop, denominator.ascent + below + half - axis),
    )


def _shifts_in_stack(upper: RowBox, lower: RowBox, style: Style) -> tuple[float, float]:
    rise = style.length("STACK_TOP_SHIFT_UP", "STACK_TOP_DISPLAY_STYLE_SHIFT_UP")
    drop = style.length("STACK_BOTTOM_SHIFT_DOWN", "STACK_BOTTOM_DISPLAY_STYLE_SHIFT_DOWN")
    least = style.length("STACK_GAP_MIN", "STACK_DISPLAY_STYLE_GAP_MIN")
    lacking = max(0.0, least - (rise - upper.descent) - (drop - lower.ascent))
    return rise + lacking / 2, drop + lacking / 2
