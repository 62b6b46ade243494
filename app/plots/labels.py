"""Formulas on a plot, set by our own typesetter and drawn as outlines."""

from matplotlib.offsetbox import DrawingArea
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from scarab.display import Rect, typeset
from scarab.display.boxes import GlyphMark, JoinedMark, Mark, RuleMark
from scarab.display.font import outline
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.terms import Term

_CODES = {"M": Path.MOVETO, "L": Path.LINETO, "Q": Path.CURVE3, "C": Path.CURVE4}
_LABEL_BUDGET = 60


def formula(term: Term, colour: str, size: float = 16, widest: float = 400) -> DrawingArea:
    """Sizes are in points, which a plot's figure makes equal to logical pixels."""
    layout = typeset(format_term(term, Folding(_LABEL_BUDGET)).row, size, display=False)
    shrink = min(1.0, widest / max(layout.width, 1))
    paths = [path for mark, x, y in layout.marks() for path in _paths(mark, x, y)]
    upright = Affine2D().scale(size, -size).translate(0, layout.height).scale(shrink)
    area = DrawingArea(layout.width * shrink, layout.height * shrink)
    for path in paths:
        area.add_artist(PathPatch(path.transformed(upright), facecolor=colour, linewidth=0))
    return area


def _paths(mark: Mark, x: float, y: float) -> list[Path]:
    match mark:
        case GlyphMark():
            return _glyph(mark, x, y)
        case RuleMark():
            return [_rectangle(mark.rect.moved(x, y))]
        case JoinedMark():
            bar = [_rectangle(mark.bar.moved(x, y))] if mark.bar else []
            return [path for piece in mark.pieces for path in _glyph(piece, x, y)] + bar
    return []


def _glyph(mark: GlyphMark, x: float, y: float) -> list[Path]:
    vertices: list[tuple[float, float]] = []
    codes = []
    for command, numbers in outline(mark.glyph):
        points = list(zip(numbers[::2], numbers[1::2], strict=True)) or [(0.0, 0.0)]
        vertices += points
        codes += [_CODES.get(command, Path.CLOSEPOLY)] * len(points)
    placing = Affine2D().scale(*mark.scales).translate(x + mark.x, y + mark.y)
    return [Path(vertices, codes).transformed(placing)] if vertices else []


def _rectangle(rect: Rect) -> Path:
    placing = Affine2D().scale(rect.width, rect.height).translate(rect.x, rect.y)
    return Path.unit_rectangle().transformed(placing)
