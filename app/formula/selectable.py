"""A formula whose parts can be pointed at and selected, by mouse and by keys."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QWidget

from scarab.app import theme
from scarab.app.formula import navigation
from scarab.app.formula.view import FormulaView
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.nodes import Elision
from scarab.engine.notation.places import Span
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import WHOLE, Selection, Term

_LONGEST_SPOKEN = 500  # nodes
_FARTHEST_MENU = 60  # pixels from the pointer
_SIDEWAYS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_VERTICAL: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class SelectableFormula(FormulaView):
    """It asks for a selection with `picked`, and shows the one that `set_selection` gives it."""

    picked = Signal(object)  # a Selection
    menu_wanted = Signal(QPoint)  # on the screen
    left = Signal(int)  # by ↑ (-1) or ↓ (1)
    unfolded = Signal()

    def __init__(
        self,
        term: Term,
        size: float = theme.PAGE_MATH,
        parent: QWidget | None = None,
        *,
        muted: bool = False,
        vocabulary: Vocabulary | None = None,
    ) -> None:
        self._folding, self._vocabulary = Folding(), vocabulary
        self.written = format_term(term, self._folding, vocabulary=self._vocabulary)
        super().__init__(self.written.row, size, parent, muted=muted)
        self.selection: Selection | None = None
        self.changed: Selection | None = None
        self.outlined: Selection | None = None
        self._pressed: tuple[QPointF, Span] | None = None
        self._last_clicked: Selection | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAccessibleName(term_text(term) if term.size < _LONGEST_SPOKEN else "Long formula")

    def set_selection(self, selection: Selection | None) -> None:
        if selection != self.selection:
            self.selection, self.outlined = selection, None
            self.update()

    def outline(self, selection: Selection | None) -> None:
        if selection != self.outlined:
            self.outlined = selection
            self.update()

    def rects_of(self, selection: Selection | None) -> list[QRectF]:
        spans = self.written.spans_of(selection) if selection is not None else []
        return [rect.adjusted(-2, -3, 2, 3) for rect in self.rects(spans)]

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
            return
        start, anchor = self._pressed
        if span and (event.position() - start).manhattanLength() > QApplication.startDragDistance():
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
        else:
            self._pressed = (event.position(), hit.span)
            self.picked.emit(self._clicked(self.written.selection_at(hit.span)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed = None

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
        if key in _SIDEWAYS:
            is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            move = navigation.extended if is_shifted else navigation.beside
            self.picked.emit(move(self.written, selection, _SIDEWAYS[key]))
        elif key in _VERTICAL and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            resize = navigation.widened if key == Qt.Key.Key_Up else navigation.narrowed
            self.picked.emit(resize(self.written, selection))
        elif key in _VERTICAL:
            self.left.emit(_VERTICAL[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._ask_for_menu()
        else:
            event.ignore()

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
        self.unfolded.emit()
