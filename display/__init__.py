"""Typesetting: notation becomes boxes, by TeX's rules and the numbers in the font's MATH table.

`typeset` gives a `Layout`, which says what stands where. Only `painter` and `images` need Qt.
"""

from scarab.display.geometry import Rect
from scarab.display.layout import Hit, Layout, typeset

__all__ = ["Hit", "Layout", "Rect", "typeset"]
