"""Matrices, cases, arrays and aligned equations, with the spacing of amsmath."""

from itertools import pairwise

from scarab.display.boxes import Box, PlacedRow, RowBox, RuleMark
from scarab.display.geometry import Rect
from scarab.display.style import Style
from scarab.engine.notation.nodes import Grid

_STRUT_ASCENT, _STRUT_DESCENT = 0.84, 0.36
_LEAST_LINE_GAP = 0.45  # LaTeX has none, and lets the fractions of a matrix touch
_EXTRA_LINE_GAP = {"matrix": 0.0, "array": 0.0, "cases": 0.2, "aligned": 0.3}
_GAP_BETWEEN_BROKEN = 0.8
_COLUMN_GAP = 1.0
_SIDE_SPACE = 0.12
_SHARE_ON_LEFT = {"l": 0.0, "c": 0.5, "r": 1.0}


def cell_style(grid: Grid, style: Style) -> Style:
    return style if grid.layout == "aligned" else style.uncramped_text()


def grid_box(grid: Grid, cells: list[list[RowBox]], style: Style) -> Box:
    """The cells in columns, centred on the axis."""
    scale = style.scale
    if not cells or not cells[0]:
        return Box(0.0, 0.0, 0.0)
    widths = [max(cell.width for cell in column) for column in zip(*cells, strict=True)]
    lefts = [_side(grid, 0) * scale]
    for column, width in enumerate(widths[:-1]):
        paired = grid.layout == "aligned" and column % 2 == 0
        lefts.append(lefts[-1] + width + (0.0 if paired else _COLUMN_GAP * scale))

    is_broken = any(len(cell.lines) > 1 for line in cells for cell in line)
    extra = _GAP_BETWEEN_BROKEN if is_broken else _EXTRA_LINE_GAP[grid.layout]
    baselines, height = _baselines(cells, extra, style)
    ascent = height / 2 + style.length("AXIS_HEIGHT")
    slots: list[PlacedRow] = []
    for line, baseline in zip(cells, baselines, strict=True):
        for column, cell in enumerate(line):
            x = lefts[column] + (widths[column] - cell.width) * _share_on_left(grid, column)
            slots.append(PlacedRow(len(slots), cell, x, baseline - ascent))
    width = lefts[-1] + widths[-1] + _side(grid, len(widths)) * scale
    thickness = style.length("FRACTION_RULE_THICKNESS")
    xs = [0.0, *[left - _COLUMN_GAP * scale / 2 for left in lefts[1:]], width - thickness]
    rules = [Rect(xs[n], -ascent, thickness, height) for n in grid.column_rules if n < len(xs)]
    if grid.line_rules:
        ys = [0.0, *_midlines(cells, baselines, scale), height - thickness]
        rules += [Rect(0, ys[n] - ascent, width, thickness) for n in grid.line_rules if n < len(ys)]
    return Box(width, ascent, height - ascent, [RuleMark(rule) for rule in rules], slots)


def _side(grid: Grid, column: int) -> float:
    is_ruled = column in grid.column_rules or grid.line_rules
    return _COLUMN_GAP / 2 if is_ruled else _SIDE_SPACE


def _midlines(cells: list[list[RowBox]], baselines: list[float], scale: float) -> list[float]:
    """Halfway between each line and the next."""
    found = []
    for (upper, above), (lower, below) in pairwise(zip(cells, baselines, strict=True)):
        bottom = above + max([_STRUT_DESCENT * scale, *[cell.descent for cell in upper]])
        top = below - max([_STRUT_ASCENT * scale, *[cell.ascent for cell in lower]])
        found.append((bottom + top) / 2)
    return found


def _baselines(cells: list[list[RowBox]], extra: float, style: Style) -> tuple[list[float], float]:
    """Each line's baseline from the top, and the whole height."""
    scale, axis = style.scale, style.length("AXIS_HEIGHT")
    ascents = [max(cell.ascent for cell in line) for line in cells]
    descents = [max(cell.descent for cell in line) for line in cells]
    if len(cells) == 1:  # a row vector keeps the baseline of its neighbours, and plain brackets
        half = max(ascents[0] - axis, descents[0] + axis)
        return [half + axis], 2 * half
    baselines = [max(ascents[0], _STRUT_ASCENT * scale)]
    for descent, ascent in zip(descents, ascents[1:], strict=False):
        usual = (_STRUT_ASCENT + _STRUT_DESCENT) * scale
        step = max(usual, descent + ascent + _LEAST_LINE_GAP * scale)
        baselines.append(baselines[-1] + step + extra * scale)
    return baselines, baselines[-1] + max(descents[-1], _STRUT_DESCENT * scale)


def _share_on_left(grid: Grid, column: int) -> float:
    if grid.layout == "aligned":
        return 0.0 if column % 2 else 1.0
    if grid.layout == "cases":
        return 0.0
    return _SHARE_ON_LEFT.get(grid.columns[column : column + 1], 0.5)
