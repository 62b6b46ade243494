"""The walk over notation that chooses each slot's style and hands it to its construct."""

from scarab.display.boxes import Box, RowBox
from scarab.display.cache import BoxCache
from scarab.display.constructs.accents import accent_box, is_under
from scarab.display.constructs.fences import fence_box, group_box
from scarab.display.constructs.fractions import fraction_box
from scarab.display.constructs.grids import cell_style, grid_box
from scarab.display.constructs.operators import centred, limits_box, operator_box
from scarab.display.constructs.radicals import radical_box
from scarab.display.constructs.scripts import scripts_box
from scarab.display.constructs.slashes import slashed_box, takes_slash
from scarab.display.constructs.tokens import RAISED_PRIME, elision_box, token_box
from scarab.display.rows import RowBuilder
from scarab.display.spacing import MU, TALL_BRACKETS, role_of
from scarab.display.style import SCRIPT_SCRIPT, Style
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Elision,
    Fence,
    Fraction,
    Grid,
    Kind,
    Radical,
    Row,
    Scripts,
    Space,
    Token,
    is_token,
)

Structure = Fraction | Radical | Fence | BigOperator | Accent | Grid | Elision

_cache = BoxCache(capacity=50_000)


def _raised(row: Row | None) -> Row | None:
    """Primes at the start of a superscript are high enough already."""
    if not row or not is_token(row[0], Kind.SYMBOL, "'"):
        return row
    return tuple([RAISED_PRIME if is_token(node, Kind.SYMBOL, "'") else node for node in row])


class Typesetter:
    """With `holes`, empty slots and missing operands show a question mark."""

    def __init__(self, holes: bool) -> None:
        self._holes = holes

    def row(
        self,
        row: Row,
        style: Style,
        is_slot: bool = True,
        continued: bool = False,
        slashes: bool = False,
    ) -> RowBox:
        builder = RowBuilder(style, self._holes, continued)
        for index, node in enumerate(row):
            if isinstance(node, Token):
                builder.add(token_box(node, style), role_of(node, builder.has_operand))
            elif isinstance(node, Scripts):
                builder.expect_operand()
                builder.attach(self.scripts(node, builder.base, style))
            elif isinstance(node, Space):
                builder.attach(Box(node.width * MU * style.scale, 0.0, 0.0))
            elif slashes and isinstance(node, Fraction) and takes_slash(row, index):
                parts = self.row(node.numerator, style), self.row(node.denominator, style)
                builder.add(slashed_box(*parts, style), role_of(node, builder.has_operand))
            else:
                box = self._structure(node, style)
                if box.takes_limits:
                    box = self._as_wide_as_limits(box, row[index + 1 : index + 2], style)
                is_tall = isinstance(node, Fence) and node.left and node.right and not box.glyph
                builder.add(box, TALL_BRACKETS if is_tall else role_of(node, builder.has_operand))
        return builder.finish(is_slot)

    def _as_wide_as_limits(self, box: Box, following: Row, style: Style) -> Box:
        match following:
            case (Scripts(lower, upper),):
                limits = [self._optional(limit, style.subscript()) for limit in (lower, upper)]
                return centred(box, max([limit.width for limit in limits if limit], default=0.0))
        return box

    def _optional(self, row: Row | None, style: Style) -> RowBox | None:
        """A script or a limit. While it is edited, a bar shows how far a denominator reaches."""
        return None if row is None else self.row(row, style, slashes=not self._holes)

    def scripts(self, node: Scripts, base: Box, style: Style) -> Box:
        key = (id(node), id(base), style, self._holes)
        box = _cache.get(key)
        if box is None:
            subscript = self._optional(node.subscript, style.subscript())
            superscript = self._optional(_raised(node.superscript), style.superscript())
            arrange = limits_box if base.takes_limits else scripts_box
            box = arrange(base, subscript, superscript, style)
            _cache.put(key, box, (node, base))
        return box

    def _structure(self, node: Structure, style: Style) -> Box:
        key = (id(node), style, self._holes)
        box = _cache.get(key)
        if box is None:
            box = self._arrange(node, style)
            _cache.put(key, box, node)
        return box

    def _arrange(self, node: Structure, style: Style) -> Box:
        match node:
            case Fraction():
                style = style.forced(node.style)
                numerator = self.row(node.numerator, style.numerator())
                denominator = self.row(node.denominator, style.denominator())
                return fraction_box(numerator, denominator, node.bar, style)
            case Radical():
                index = self._optional(node.index, Style(SCRIPT_SCRIPT))
                return radical_box(self.row(node.radicand, style.cramp()), index, style)
            case Fence():
                if not (node.left or node.right):
                    return group_box(self.row(node.body, style, is_slot=False))
                return fence_box(node, self.row(node.body, style), style)
            case BigOperator():
                lower = self._optional(node.lower, style.subscript())
                upper = self._optional(_raised(node.upper), style.superscript())
                return operator_box(node, lower, upper, style)
            case Accent():
                base = self.row(node.base, style if is_under(node.mark) else style.cramp())
                return accent_box(node.mark, base, style)
            case Grid():
                return grid_box(
                    node, [self._cells(node, line, style) for line in node.cells], style
                )
            case Elision():
                return elision_box(node, style)

    def _cells(self, grid: Grid, line: tuple[Row, ...], style: Style) -> list[RowBox]:
        inner, is_aligned = cell_style(grid, style), grid.layout == "aligned"
        return [
            self.row(cell, inner, continued=is_aligned and place % 2 == 1)
            for place, cell in enumerate(line)
        ]
