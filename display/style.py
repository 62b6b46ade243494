"""TeX's four styles, each plain or cramped, and the style that each slot takes."""

from __future__ import annotations

from typing import NamedTuple

from scarab.display.font import constant

DISPLAY, TEXT, SCRIPT, SCRIPT_SCRIPT = range(4)


class Style(NamedTuple):
    """A cramped style, as under a bar, raises its superscripts less."""

    level: int
    cramped: bool = False

    @property
    def is_display(self) -> bool:
        return self.level == DISPLAY

    @property
    def script_level(self) -> int:
        return max(0, self.level - TEXT)

    @property
    def scale(self) -> float:
        if self.level < SCRIPT:
            return 1.0
        if self.level == SCRIPT:
            return constant("SCRIPT_PERCENT_SCALE_DOWN")
        return constant("SCRIPT_SCRIPT_PERCENT_SCALE_DOWN")

    def length(self, name: str, in_display: str = "") -> float:
        """A length from the MATH table at this size. Some have another name in display style."""
        return constant(in_display if in_display and self.is_display else name) * self.scale

    def cramp(self) -> Style:
        return Style(self.level, True)

    def uncramped_text(self) -> Style:
        return Style(max(self.level, TEXT))

    def forced(self, name: str | None) -> Style:
        return self if name is None else Style(DISPLAY if name == "display" else TEXT)

    def numerator(self) -> Style:
        return Style(min(self.level + 1, SCRIPT_SCRIPT), self.cramped)

    def denominator(self) -> Style:
        return self.numerator().cramp()

    def superscript(self) -> Style:
        return Style(SCRIPT if self.level < SCRIPT else SCRIPT_SCRIPT, self.cramped)

    def subscript(self) -> Style:
        return self.superscript().cramp()
