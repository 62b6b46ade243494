"""A layout as SVG that needs no font: each glyph's outline is in the file."""

from html import escape

from scarab.display.boxes import MUTED_OPACITY, ForeignMark, GlyphMark, JoinedMark, Mark, RuleMark
from scarab.display.font import UNITS_PER_EM, Glyph, outline
from scarab.display.geometry import Rect
from scarab.display.layout import Layout


def to_svg(layout: Layout, margin: float = 0.0) -> str:
    """`margin` is in pixels. Inside the file, lengths are in the font's units."""
    glyphs: dict[Glyph, None] = {}
    body = []
    for mark, x, y in layout.marks():
        drawn = _elements(mark, x, y, glyphs)
        body.append(f'<g opacity="{MUTED_OPACITY}">{drawn}</g>' if mark.muted else drawn)
    page = Rect(-margin, -margin, layout.width + 2 * margin, layout.height + 2 * margin)
    view = page.scaled(1 / layout.size)
    return "\n".join(
        [
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
            f' width="{page.width:.2f}" height="{page.height:.2f}"'
            f' viewBox="{_units(view.x, view.y, view.width, view.height)}">',
            "<defs>",
            *[f'<path id="stix{glyph.index}" d="{_path_data(glyph)}"/>' for glyph in glyphs],
            "</defs>",
            *body,
            "</svg>\n",
        ]
    )


def _elements(mark: Mark, x: float, y: float, glyphs: dict[Glyph, None]) -> str:
    match mark:
        case GlyphMark():
            glyphs[mark.glyph] = None
            across, down = mark.scales
            placing = f"translate({_units(x + mark.x, y + mark.y)}) scale({across:g} {down:g})"
            return f'<use xlink:href="#stix{mark.glyph.index}" transform="{placing}"/>'
        case RuleMark():
            return _rectangle(mark.rect.moved(x, y))
        case JoinedMark():
            bar = _rectangle(mark.bar.moved(x, y)) if mark.bar else ""
            return "".join([_elements(piece, x, y, glyphs) for piece in mark.pieces]) + bar
        case ForeignMark():
            return (
                f'<text x="{_units(x + mark.x)}" y="{_units(y + mark.y)}" font-family="serif"'
                f' font-size="{_units(mark.scale)}">{escape(mark.text)}</text>'
            )


def _rectangle(rect: Rect) -> str:
    return (
        f'<rect x="{_units(rect.x)}" y="{_units(rect.y)}"'
        f' width="{_units(rect.width)}" height="{_units(rect.height)}"/>'
    )


def _path_data(glyph: Glyph) -> str:
    return "".join([command + _units(*numbers) for command, numbers in outline(glyph)])


def _units(*lengths: float) -> str:
    return " ".join([f"{length * UNITS_PER_EM:.1f}".removesuffix(".0") for length in lengths])
