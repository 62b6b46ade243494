"""Matrices, cases, arrays and aligned equations, with the spacing of amsmath."""

from scarab.display.boxes import Box, PlacedRow, RowBox
from scarab.display.style import Style
from scarab.engine.notation.nodes import Grid

_STRUT_ASCENT, _STRUT_DESCENT = 0.84, 0.36
_LEAST_LINE_GAP = 0.35  # LaTeX has none, and lets the fractions of a matrix touch
_EXTRA_LINE_GAP = {"matrix": 0.0, "array": 0.0, "cases": 0.2, "aligned": 0.3}
_COLUMN_GAP = 1.0
_SIDE_SPACE = 0.12
_SHARE_ON_LEFT = {"l": 0.0, "c": 0.5, "r": 1.0}


def grid_box(grid: Grid, cells: list[list[RowBox]], style: Style) -> Box:
    """The cells in columns, centred on the axis."""
    scale = style.scale
    if not cells or not cells[0]:
        return Box(0.0, 0.0, 0.0)
    widths = [max(cell.width for cell in column) for column in zip(*cells, strict=True)]
    lefts = [_SIDE_SPACE * scale]
    for column, width in enumerate(widths[:-1]):
        paired = grid.layout == "aligned" and column % 2 == 0
        lefts.append(lefts[-1] + width + (0.0 if paired else _COLUMN_GAP * scale))

    baselines, height = _baselines(cells, _EXTRA_LINE_GAP[grid.layout], style)
    ascent = height / 2 + style.length("AXIS_HEIGHT")
    slots: list[PlacedRow] = []
    for line, baseline in zip(cells, baselines, strict=True):
        for column, cell in enumerate(line):
            x = lefts[column] + (widths[column] - cell.width) * _share_on_left(grid, column)
            slots.append(PlacedRow(len(slots), cell, x, baseline - ascent))
    return Box(lefts[-1] + widths[-1] + _SIDE_SPACE * scale, ascent, height - ascent, (), slots)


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
