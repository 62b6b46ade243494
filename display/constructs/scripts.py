"""Subscripts and superscripts (rule 18), kerned into the corners of their base."""

from scarab.display.boxes import Box, PlacedRow, RowBox, enclose
from scarab.display.font import Corner, corner_kern
from scarab.display.style import Style


def scripts_box(
    base: Box,
    subscript: RowBox | None,
    superscript: RowBox | None,
    style: Style,
    names: tuple[str, str] = ("subscript", "superscript"),
) -> Box:
    """The scripts alone, in a box that starts where the base ends."""
    drop, rise = _shifts(base, subscript, superscript, style)
    slots = []
    if subscript is not None:
        heights = (subscript.ascent - drop, -base.descent)
        kern = _kern(base, "BOTTOM_RIGHT", subscript, "TOP_LEFT", heights, -drop, style)
        slots.append(PlacedRow(names[0], subscript, kern - base.italic_correction, drop))
    if superscript is not None:
        heights = (rise - superscript.descent, base.ascent)
        kern = _kern(base, "TOP_RIGHT", superscript, "BOTTOM_LEFT", heights, rise, style)
        slots.append(PlacedRow(names[1], superscript, kern, -rise))
    reach = max([placed.x + placed.row.width for placed in slots], default=0.0)
    return enclose(max(0.0, reach + style.length("SPACE_AFTER_SCRIPT")), slots)


def _shifts(
    base: Box, subscript: RowBox | None, superscript: RowBox | None, style: Style
) -> tuple[float, float]:
    drop = style.length("SUBSCRIPT_SHIFT_DOWN")
    rise = style.length("SUPERSCRIPT_SHIFT_UP_CRAMPED" if style.cramped else "SUPERSCRIPT_SHIFT_UP")
    if base.glyph is None:
        drop = max(drop, base.descent + style.length("SUBSCRIPT_BASELINE_DROP_MIN"))
        rise = max(rise, base.ascent - style.length("SUPERSCRIPT_BASELINE_DROP_MAX"))
    if subscript is not None:
        drop = max(drop, subscript.ascent - style.length("SUBSCRIPT_TOP_MAX"))
    if superscript is not None:
        rise = max(rise, superscript.descent + style.length("SUPERSCRIPT_BOTTOM_MIN"))
    if subscript is not None and superscript is not None:
        bottom = rise - superscript.descent
        lacking = style.length("SUB_SUPERSCRIPT_GAP_MIN") - (bottom + drop - subscript.ascent)
        if lacking > 0:
            headroom = style.length("SUPERSCRIPT_BOTTOM_MAX_WITH_SUBSCRIPT") - bottom
            lift = min(lacking, max(0.0, headroom))
            rise += lift
            drop += lacking - lift
    return drop, rise


def _kern(
    base: Box,
    base_corner: Corner,
    script: RowBox,
    script_corner: Corner,
    heights: tuple[float, float],
    rise: float,
    style: Style,
) -> float:
    """The kern that keeps the two apart at both heights where they could touch."""
    if base.glyph is None:
        return 0.0
    lone = script.lone_box
    scale = style.scale
    kerns = []
    for height in heights:
        kern = corner_kern(base.glyph, base_corner, height / scale) * scale
        if lone is not None and lone.glyph is not None and len(lone.marks) == 1:
            own_height = (height - rise) / script.scale
            kern += corner_kern(lone.glyph, script_corner, own_height) * script.scale
        kerns.append(kern)
    return max(kerns)
