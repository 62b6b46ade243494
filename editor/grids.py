"""Adding and removing the rows and columns of a matrix, or the lines of cases."""

from dataclasses import replace

from scarab.editor.state import Direction, EditState
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Fence, Grid, Row, Space, word

Cells = tuple[tuple[Row, ...], ...]
OPEN_CONDITION = (word("if"), Space())


def in_cell(state: EditState) -> EditState | None:
    """With the caret in the cell that holds it however deeply, or that it stands beside."""
    for direction in Direction:
        if isinstance(grid := state.neighbour(direction), Grid):
            cell = 0 if direction > 0 else len(grid.cells) * len(grid.cells[0]) - 1
            return state.stepped(max(direction, 0)).entered(cell)
    while state.parent is not None and not isinstance(state.parent, Grid):
        state = state.exited()
    return state if state.parent is not None else None


def _located(state: EditState) -> tuple[EditState, Grid, int, int]:
    if (inside := in_cell(state)) is None:
        raise ScarabError("Put the caret in a matrix first.")
    grid, cell = inside.parent, inside.slot
    assert isinstance(grid, Grid) and isinstance(cell, int)
    return inside, grid, *divmod(cell, len(grid.cells[0]))


def _with_cells(state: EditState, grid: Grid, cells: Cells, line: int, column: int) -> EditState:
    if not (cells and cells[0]):
        emptied = state.with_parent()
        is_own_fence = isinstance(emptied.parent, Fence) and not emptied.current_row
        return emptied.with_parent() if is_own_fence else emptied
    width = len(cells[0])
    grid = replace(
        grid,
        cells=cells,
        columns=grid.columns and grid.columns.ljust(width, "c")[:width],
        column_rules=_shifted(grid.column_rules, column, width - len(grid.cells[0])),
        line_rules=_shifted(grid.line_rules, line, len(cells) - len(grid.cells)),
    )
    changed = state.with_parent(grid)
    return changed.entered(min(line, len(cells) - 1) * width + min(column, width - 1))


def _shifted(rules: tuple[int, ...], place: int, change: int) -> tuple[int, ...]:
    return tuple(sorted({rule + change * (rule > place) for rule in rules}))


def add_row(state: EditState, direction: Direction) -> EditState:
    state, grid, line, _ = _located(state)
    new: tuple[Row, ...] = ((),) * len(grid.cells[0])
    is_last_case = grid.cells[line][-1] == (word("otherwise"),)
    if grid.layout == "cases" and len(new) == 2:
        new = ((), OPEN_CONDITION)
    line += direction > 0 and not is_last_case
    return _with_cells(state, grid, (*grid.cells[:line], new, *grid.cells[line:]), line, 0)


def remove_row(state: EditState) -> EditState:
    state, grid, line, column = _located(state)
    return _with_cells(state, grid, grid.cells[:line] + grid.cells[line + 1 :], line, column)


def add_column(state: EditState, direction: Direction) -> EditState:
    state, grid, line, column = _located(state)
    _check_has_columns(grid)
    column += direction > 0
    cells = tuple((*cells[:column], (), *cells[column:]) for cells in grid.cells)
    return _with_cells(state, grid, cells, line, column)


def remove_column(state: EditState) -> EditState:
    state, grid, line, column = _located(state)
    _check_has_columns(grid)
    cells = tuple(cells[:column] + cells[column + 1 :] for cells in grid.cells)
    return _with_cells(state, grid, cells, line, column)


def _check_has_columns(grid: Grid) -> None:
    if grid.layout == "cases":
        raise ScarabError("Cases have two columns: a value, and its condition.")


def after_separator(state: EditState, sign: str) -> EditState | None:
    """In a matrix, `,` goes to the next cell and `;` to the next row, making it if need be."""
    if not isinstance(state.parent, Grid) or state.parent.layout != "matrix" or state.selection:
        return None
    state, grid, line, column = _located(state)
    width = len(grid.cells[0])
    if sign == "," and column + 1 < width:
        return state.exited().entered(line * width + column + 1)
    if sign == "," and not line:
        return add_column(state, Direction.FORWARD)
    if line + 1 < len(grid.cells):
        return state.exited().entered((line + 1) * width)
    return add_row(state, Direction.FORWARD)
