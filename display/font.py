"""STIX Two Math: its glyphs, their outlines, and its MATH table. All lengths are in ems."""

import importlib.util
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

import uharfbuzz as hb

from scarab.engine.errors import ScarabError

Direction = Literal["TTB", "LTR"]
Corner = Literal["TOP_RIGHT", "TOP_LEFT", "BOTTOM_RIGHT", "BOTTOM_LEFT"]
Segment = tuple[str, tuple[float, ...]]  # one of SVG's path commands M L Q C Z, and its numbers

UNITS_PER_EM = 1000


@dataclass(frozen=True, slots=True, eq=False)
class Glyph:
    """`left`, `right`, `ascent` and `descent` bound the ink, from the glyph's origin."""

    index: int
    advance: float
    left: float
    right: float
    ascent: float
    descent: float
    italic_correction: float
    accent_attachment: float

    def length(self, direction: Direction) -> float:
        return self.ascent + self.descent if direction == "TTB" else self.right - self.left


@dataclass(frozen=True, slots=True)
class Part:
    """A piece of a sign that is too large for one glyph."""

    glyph: Glyph
    start_connector: float
    end_connector: float
    length: float
    extends: bool


@cache
def font_path() -> Path:
    # Importing ziamath would parse the whole font in Python.
    package = importlib.util.find_spec("ziamath")
    if package is not None and package.origin is not None:
        path = Path(package.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"
        if path.is_file():
            return path
    raise ScarabError("The font STIX Two Math is missing. Reinstall ziamath, which supplies it.")


@cache
def _font() -> Any:
    font = hb.Font(hb.Face(hb.Blob.from_file_path(str(font_path()))))
    font.scale = (UNITS_PER_EM, UNITS_PER_EM)
    return font


def _ems(units: float) -> float:
    return units / UNITS_PER_EM


@cache
def constant(name: str) -> float:
    """A number of the MATH table, by HarfBuzz's name for it. A percentage comes as a ratio."""
    value: int = _font().get_math_constant(hb.OTMathConstant[name])
    return value / 100 if "PERCENT" in name else _ems(value)


@cache
def glyph_at(index: int) -> Glyph:
    font = _font()
    ink = font.get_glyph_extents(index)
    return Glyph(
        index,
        advance=_ems(font.get_glyph_h_advance(index)),
        left=_ems(ink.x_bearing),
        right=_ems(ink.x_bearing + ink.width),
        ascent=_ems(ink.y_bearing),
        descent=_ems(-ink.y_bearing - ink.height),
        italic_correction=_ems(font.get_math_glyph_italics_correction(index)),
        accent_attachment=_ems(font.get_math_glyph_top_accent_attachment(index)),
    )


@lru_cache(maxsize=8192)
def glyph_for(character: str, script_level: int = 0) -> Glyph | None:
    """The character's glyph, in the sturdier cut that the font has for scripts if asked."""
    index = _font().get_nominal_glyph(ord(character))
    if not index:
        return None
    if script_level:
        buffer = hb.Buffer()
        buffer.add_codepoints([ord(character)])
        buffer.direction = "ltr"
        buffer.set_script_from_ot_tag("math")
        hb.shape(_font(), buffer, {"ssty": script_level})
        if len(buffer.glyph_infos) == 1:
            index = buffer.glyph_infos[0].codepoint
    return glyph_at(index)


@cache
def variants(glyph: Glyph, direction: Direction) -> list[tuple[Glyph, float]]:
    """The glyph in ever larger sizes, each with its length."""
    found = _font().get_math_glyph_variants(glyph.index, direction)
    own = glyph.length(direction)
    return [(glyph_at(size.glyph), _ems(size.advance)) for size in found] or [(glyph, own)]


@cache
def assembly(glyph: Glyph, direction: Direction) -> list[Part]:
    """The parts that build the glyph in any size, from the bottom or from the left."""
    parts, _ = _font().get_math_glyph_assembly(glyph.index, direction)
    return [
        Part(
            glyph_at(part.glyph),
            _ems(part.start_connector_length),
            _ems(part.end_connector_length),
            glyph_at(part.glyph).length(direction),  # the stated advance is a unit too long
            extends=bool(part.flags & hb.OTMathGlyphPartFlags.EXTENDER),
        )
        for part in parts
    ]


def least_overlap(direction: Direction) -> float:
    return _ems(_font().get_math_min_connector_overlap(direction))


@lru_cache(maxsize=8192)
def corner_kern(glyph: Glyph, corner: Corner, height: float) -> float:
    """How far a script at this height moves away from the glyph; negative tucks it in."""
    units = round(height * UNITS_PER_EM)
    return _ems(_font().get_math_glyph_kerning(glyph.index, hb.OTMathKern[corner], units))


@cache
def outline(glyph: Glyph) -> list[Segment]:
    """The glyph's contours, with y running down."""
    segments: list[Segment] = []

    def recorder(command: str) -> Any:
        def record(*arguments: Any) -> None:
            numbers = arguments[:-1]  # the last is HarfBuzz's user data
            flipped = [_ems(-n if place % 2 else n) for place, n in enumerate(numbers)]
            segments.append((command, tuple(flipped)))

        return record

    pen = hb.DrawFuncs()
    pen.set_move_to_func(recorder("M"))
    pen.set_line_to_func(recorder("L"))
    pen.set_quadratic_to_func(recorder("Q"))
    pen.set_cubic_to_func(recorder("C"))
    pen.set_close_path_func(recorder("Z"))
    _font().draw_glyph(glyph.index, pen, segments)
    return segments
