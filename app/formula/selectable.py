"""A formula whose parts can be pointed at and selected, by mouse and by keys."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QWidget

from scarab.app import theme
from scarab.app.formula import navigation
from scarab.app.formula.view import FormulaView
from scarab.editor.accessibility import announce
from scarab.editor.speech import spoken
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.nodes import Elision, Row
from scarab.engine.notation.places import Span, row_at, slots_of
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import WHOLE, Path, Selection, Term, heads

_LONGEST_SPOKEN = 500  # nodes
_FARTHEST_MENU = 60  # pixels from the pointer
_SIDEWAYS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_VERTICAL: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


def _first_elision(row: Row) -> Elision | None:
    pending = list(reversed(row))
    while pending:
        if isinstance(node := pending.pop(), Elision):
            return node
        pending += reversed([inner for _, slot in slots_of(node) for inner in slot])
    return None


class SelectableFormula(FormulaView):
    """It asks for a selection with `picked`, and shows the one that `set_selection` gives it."""

    picked = Signal(object)  # a Selection
    menu_wanted = Signal(QPoint)  # on the screen
    left = Signal(int)  # by ↑ (-1) or ↓ (1)
    unfolded = Signal(object)  # the new Folding
    dragged = Signal(QPoint)  # the selection is being carried over this point of the screen
    dropped = Signal(object)  # at a QPoint, or None if the drag was called off

    def __init__(
        self,
        term: Term,
        size: float = theme.PAGE_MATH,
        parent: QWidget | None = None,
        *,
        muted: bool = False,
        vocabulary: Vocabulary | None = None,
        folding: Folding | None = None,
    ) -> None:
        self._folding, self._vocabulary = folding or Folding(), vocabulary
        self.written = format_term(term, self._folding, vocabulary=self._vocabulary)
        super().__init__(self.written.row, size, parent, muted=muted)
        self.selection: Selection | None = None
        self.changed: Selection | None = None
        self.outlined: Selection | None = None
        self._pressed: tuple[QPointF, Span] | None = None
        self._last_clicked: Selection | None = None
        self._holds_selection = self._is_dragging = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAccessibleName(spoken(self.row) if term.size < _LONGEST_SPOKEN else "Long formula")

    def set_selection(self, selection: Selection | None) -> None:
        if selection != self.selection:
            self.selection, self.outlined = selection, None
            self.update()
            if selection is not None:
                announce(self, lambda: self._spoken(selection))

    def outline(self, selection: Selection | None) -> None:
        if selection != self.outlined:
            self.outlined = selection
            self.update()

    def rects_of(self, selection: Selection | None) -> list[QRectF]:
        spans = self.written.spans_of(selection) if selection is not None else []
        return [rect.adjusted(-2, -3, 2, 3) for rect in self.rects(spans)]

    def path_near(self, point: QPoint) -> Path:
        """The subterm at a point or, from just outside the formula, the nearest."""
        inside = QPointF(point) - self.origin()
        x = min(max(inside.x(), 1.0), self.boxes.width - 1)
        hit = self.boxes.hit(x, min(max(inside.y(), 1.0), self.boxes.height - 1))
        return self.written.selection_at(hit.span).path if hit else ()

    def paint_marks(self, painter: QPainter) -> None:
        colours = theme.current()
        for selection, pen, fill in (
            (self.changed, QPen(Qt.PenStyle.NoPen), QColor(colours.tint)),
            (self.selection, QPen(Qt.PenStyle.NoPen), QColor(colours.selection)),
            (self.outlined, QPen(QColor(colours.accent), 1), QColor(Qt.GlobalColor.transparent)),
        ):
            painter.setPen(pen)
            painter.setBrush(fill)
            for rect in self.rects_of(selection):
                painter.drawRoundedRect(QRectF(rect.toRect()).translated(0.5, 0.5), 4, 4)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        span = self._span_at(event.position())
        if self._pressed is None:
            self.outline(self.written.selection_at(span) if span else None)
            can_drag = self._can_drag_from(event.position())
            self.setCursor(
                Qt.CursorShape.OpenHandCursor if can_drag else Qt.CursorShape.ArrowCursor
            )
            return
        start, anchor = self._pressed
        is_far = (event.position() - start).manhattanLength() > QApplication.startDragDistance()
        if self._is_dragging or (is_far and self._holds_selection):
            self._is_dragging = True
            self.outline(None)
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.dragged.emit(event.globalPosition().toPoint())
        elif span and is_far:
            self._last_clicked = None
            self.picked.emit(self.written.selection_at(navigation.spanning(anchor, span)))

    def leaveEvent(self, event: QEvent) -> None:
        self.outline(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        point = event.position() - self.origin()
        if (hit := self.boxes.hit(point.x(), point.y())) is None:
            self.picked.emit(WHOLE)
        elif isinstance(hit.node, Elision):
            self._unfold(hit.node)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._toggle(self.written.selection_at(hit.span))
        else:
            self._pressed = (event.position(), hit.span)
            # A press on the selection may begin a drag, so it counts as a click only on release.
            self._holds_selection = self._can_drag_from(event.position())
            if not self._holds_selection:
                self.picked.emit(self._clicked(self.written.selection_at(hit.span)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        if self._is_dragging:
            self._end_drag(event.globalPosition().toPoint())
        elif pressed is not None and self._holds_selection:
            self.picked.emit(self._clicked(self.written.selection_at(pressed[1])))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            self._ask_for_menu()
            return
        point = QPointF(event.pos())
        if not any(rect.contains(point) for rect in self.rects_of(self.selection)):
            span = self._span_at(point)
            self.picked.emit(self.written.selection_at(span) if span else WHOLE)
        # Under the selection, which the menu would otherwise hide.
        under = [
            rect.bottom() + 4 for rect in self.rects_of(self.selection) if rect.contains(point)
        ]
        point.setY(min(max(under, default=point.y()), point.y() + _FARTHEST_MENU))
        self.menu_wanted.emit(self.mapToGlobal(point).toPoint())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, selection = event.key(), self.selection or WHOLE
        has_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if self._is_dragging:
            if key == Qt.Key.Key_Escape:
                self._end_drag(None)
        elif key in _SIDEWAYS and has_control:
            start = self.outlined or selection
            self.outline(navigation.beside(self.written, start, _SIDEWAYS[key]))
        elif key == Qt.Key.Key_Space and self.outlined is not None:
            self._toggle(self.outlined)
        elif event.text() == "+" and (elision := _first_elision(self.written.row)):
            self._unfold(elision)
        elif key in _SIDEWAYS:
            is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            move = navigation.extended if is_shifted else navigation.beside
            self.picked.emit(move(self.written, selection, _SIDEWAYS[key]))
        elif key in _VERTICAL and has_control:
            resize = navigation.widened if key == Qt.Key.Key_Up else navigation.narrowed
            self.picked.emit(resize(self.written, selection))
        elif key in _VERTICAL:
            self.left.emit(_VERTICAL[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._ask_for_menu()
        else:
            event.ignore()

    def _can_drag_from(self, point: QPointF) -> bool:
        """Of whole formulas, only an equation has anywhere to go."""
        if self.selection == WHOLE and self.written.term.head not in (heads.EQUAL, heads.AND):
            return False
        return any(rect.contains(point) for rect in self.rects_of(self.selection))

    def _end_drag(self, point: QPoint | None) -> None:
        self._pressed, self._last_clicked, self._is_dragging = None, None, False
        self.unsetCursor()
        self.dropped.emit(point)

    def _toggle(self, part: Selection) -> None:
        self._last_clicked = None
        self.picked.emit(navigation.toggled(self.written, self.selection or WHOLE, part))

    def _spoken(self, selection: Selection) -> str:
        spans = self.written.spans_of(selection)
        return ", ".join(spoken(row_at(self.row, s.address)[s.start : s.end]) for s in spans)

    def _clicked(self, innermost: Selection) -> Selection:
        """Each further click on one place widens the selection, and from the whole starts over."""
        again, self._last_clicked = innermost == self._last_clicked, innermost
        if again and self.selection is not None and self.selection != WHOLE:
            return navigation.widened(self.written, self.selection)
        return innermost

    def _span_at(self, position: QPointF) -> Span | None:
        point = position - self.origin()
        hit = self.boxes.hit(point.x(), point.y())
        return hit.span if hit else None

    def _ask_for_menu(self) -> None:
        self.picked.emit(self.selection or WHOLE)
        rects = self.rects_of(self.selection) or [QRectF(self.rect())]
        self.menu_wanted.emit(self.mapToGlobal(rects[-1].bottomLeft().toPoint() + QPoint(0, 4)))

    def _unfold(self, elision: Elision) -> None:
        self._folding = self._folding.unfolded(elision.path)
        self.written = format_term(self.written.term, self._folding, vocabulary=self._vocabulary)
        self.set_row(self.written.row)
        self.unfolded.emit(self._folding)
