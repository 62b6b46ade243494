"""Sums, integrals and words such as lim, with their limits (rule 13)."""

from scarab.display.boxes import Box, PlacedRow, RowBox, enclose, moved
from scarab.display.constructs.scripts import scripts_box
from scarab.display.constructs.stretching import glyph_box, on_axis
from scarab.display.constructs.tokens import text_box
from scarab.display.font import glyph_for, variants
from scarab.display.style import Style
from scarab.engine.notation.nodes import BigOperator
from scarab.engine.notation.symbols import INTEGRALS, SPACED_WORDS


def operator_box(
    operator: BigOperator, lower: RowBox | None, upper: RowBox | None, style: Style
) -> Box:
    sign = _sign(operator.symbol, style)
    if lower is None and upper is None:
        return sign
    stacked = operator.stacked
    if stacked is None:
        stacked = style.is_display and operator.symbol not in INTEGRALS
    if stacked:
        return _stacked(sign, lower, upper, style)
    limits = scripts_box(sign, lower, upper, style, names=("lower", "upper"))
    slots = [PlacedRow(p.slot, p.row, p.x + sign.width, p.y) for p in limits.slots]
    return enclose(sign.width + limits.width, slots, sign.marks, sign.ascent, sign.descent)


def centred(box: Box, width: float) -> Box:
    """The box, widened on both sides to make room for its limits."""
    margin = max(0.0, width - box.width) / 2
    slots = [PlacedRow(p.slot, p.row, p.x + margin, p.y) for p in box.slots]
    marks = moved(box.marks, margin, 0.0)
    return Box(box.width + 2 * margin, box.ascent, box.descent, marks, slots, takes_limits=True)


def limits_box(base: Box, lower: RowBox | None, upper: RowBox | None, style: Style) -> Box:
    """Scripts over and under their base, in a box of no width that starts where the base ends."""
    both = _stacked(base, lower, upper, style)
    names = {"lower": "subscript", "upper": "superscript"}
    back = (both.width + base.width) / 2
    return enclose(0.0, [PlacedRow(names[str(p.slot)], p.row, p.x - back, p.y) for p in both.slots])


def _sign(symbol: str, style: Style) -> Box:
    glyph = glyph_for(symbol) if len(symbol) == 1 and not symbol.isalnum() else None
    if glyph is None:
        return text_box(SPACED_WORDS.get(symbol, symbol), style)
    sizes = variants(glyph, "TTB")
    if style.is_display:
        least = style.length("DISPLAY_OPERATOR_MIN_HEIGHT")
        glyph = next((variant for variant, size in sizes if size >= least), sizes[-1][0])
    return on_axis(glyph_box(glyph, style.scale), style)


def _stacked(sign: Box, lower: RowBox | None, upper: RowBox | None, style: Style) -> Box:
    slant = sign.italic_correction
    width = max([sign.width, *[limit.width + slant for limit in (lower, upper) if limit]])
    slots = []
    if lower is not None:
        clear = style.length("LOWER_LIMIT_GAP_MIN") + lower.ascent
        drop = sign.descent + max(clear, style.length("LOWER_LIMIT_BASELINE_DROP_MIN"))
        slots.append(PlacedRow("lower", lower, (width - lower.width - slant) / 2, drop))
    if upper is not None:
        clear = style.length("UPPER_LIMIT_GAP_MIN") + upper.descent
        rise = sign.ascent + max(clear, style.length("UPPER_LIMIT_BASELINE_RISE_MIN"))
        slots.append(PlacedRow("upper", upper, (width - upper.width + slant) / 2, -rise))
    marks = moved(sign.marks, (width - sign.width) / 2, 0.0)
    return enclose(width, slots, marks, sign.ascent, sign.descent)
