"""Setting the boxes of a row side by side."""

from scarab.display.boxes import Box, Line, Mark, RowBox, moved
from scarab.display.constructs.tokens import hole_box
from scarab.display.spacing import OPEN, OPERAND, ORDINARY, Role, gap
from scarab.display.style import Style

_NOTHING = Box(0.0, 0.0, 0.0)


class RowBuilder:
    """Takes a row's boxes from left to right, and puts space and holes between them.

    `base` is the box that scripts would attach to now.
    """

    def __init__(self, style: Style, holes: bool, continued: bool = False) -> None:
        """A `continued` row has its first operand elsewhere, as `= b` has in an aligned grid."""
        self.base = _NOTHING
        self.has_operand = continued
        self._style = style
        self._scale = style.scale
        self._in_script = style.script_level > 0
        self._shows_holes = holes
        self._class = ORDINARY if continued else OPEN
        self._awaits_operand = False
        self._boxes: list[Box] = []
        self._lefts: list[float] = []
        self._carets: list[float] = []
        self._holes: list[Mark] = []
        self._x = self._ascent = self._descent = 0.0

    def add(self, box: Box, role: Role) -> None:
        if role.needs_before:
            self.expect_operand()
        space = gap(self._class, role.left, self._in_script) * self._scale
        self._place(box, space)
        self._class = role.right
        self._awaits_operand = role.needs_after
        self.has_operand = not role.needs_after
        self.base = box

    def expect_operand(self) -> None:
        """What comes next needs an operand before it, as scripts and `=` do."""
        if not self.has_operand:
            self._add_hole()

    def attach(self, box: Box) -> None:
        """Add scripts or a space, which leave the class of what they follow unchanged."""
        self._place(box, 0.0)

    def finish(self, is_slot: bool) -> RowBox:
        if self._awaits_operand or (is_slot and not self._boxes):
            self._add_hole()
        self._mark_caret(self._x)
        line = Line(
            0,
            self._boxes,
            self._lefts,
            self._carets,
            self._holes,
            max(0.0, self._x),
            self._ascent,
            self._descent,
        )
        return RowBox.of([line], self._scale)

    def _add_hole(self) -> None:
        if not self._shows_holes:
            return
        hole = hole_box(self._style)
        self._x += gap(self._class, OPERAND.left, self._in_script) * self._scale
        self._mark_caret(self._x)  # the caret stands before the hole that typing would fill
        self._holes.extend(moved(hole.marks, self._x, 0.0))
        self._advance(hole)
        self._class = OPERAND.right
        self._awaits_operand = False
        self.has_operand = True
        self.base = hole

    def _place(self, box: Box, space: float) -> None:
        self._mark_caret(self._x + space / 2)
        self._x += space
        self._boxes.append(box)
        self._lefts.append(self._x)
        self._advance(box)

    def _mark_caret(self, x: float) -> None:
        if len(self._carets) == len(self._boxes):
            self._carets.append(x)

    def _advance(self, box: Box) -> None:
        self._x += box.width
        if box.ascent > self._ascent:
            self._ascent = box.ascent
        if box.descent > self._descent:
            self._descent = box.descent
