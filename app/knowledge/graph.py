"""A hierarchy as a picture that zooms and pans, whose nodes open their pages."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial, reduce
from itertools import pairwise

from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QHBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import button
from scarab.app.knowledge.layering import layered
from scarab.engine.knowledge.pages.blocks import Address, Graph

_TEXT = int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextWordWrap)
_GAP, _LAYER_GAP, _MARGIN, _CONTROLS = 12, 18, 6, 26
_ZOOM_STEP, _LEAST_ZOOM, _MOST_ZOOM = 1.25, 0.5, 4.0
_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1, Qt.Key.Key_Left: -1}
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}


@dataclass(frozen=True)
class Drawing:
    boxes: dict[Address, QRectF]
    edges: list[tuple[Address, Address, QPainterPath]]
    bounds: QRectF


def drawing_of(graph: Graph, metrics: QFontMetricsF, is_sideways: bool) -> Drawing:
    room = QRectF(0, 0, 84 if is_sideways else 180, 200)
    sizes = {
        node.link.address: metrics.boundingRect(room, _TEXT, node.link.text).size() + QSizeF(18, 11)
        for node in graph.nodes
    }
    turned: dict[Hashable, QSizeF] = {
        key: size.transposed() if is_sideways else size for key, size in sizes.items()
    }
    parents: dict[Hashable, tuple[Address, ...]] = {n.link.address: n.parents for n in graph.nodes}
    plan = layered(parents, {key: size.width() for key, size in turned.items()}, _GAP)
    depths = [0.0] * (max(plan.layers.values()) + 1)
    for key, size in turned.items():
        depths[plan.layers[key]] = max(depths[plan.layers[key]], size.height())

    def point(key: Hashable, side: float = 0, shift: float = 0) -> QPointF:
        """The node's middle, or with a `side` of ∓1 where edges enter and leave it."""
        layer = plan.layers[key]
        own = turned[key].height() if key in turned else depths[layer]
        along = sum(depths[:layer]) + layer * _LAYER_GAP + (depths[layer] + side * own) / 2 + shift
        across = plan.centres[key]
        return QPointF(along, across) if is_sideways else QPointF(across, along)

    boxes = {key: QRectF(QPointF(), size) for key, size in sizes.items()}
    for address, box in boxes.items():
        box.moveCenter(point(address))
    edges = []
    for route in plan.routes:
        path, bend = QPainterPath(point(route[0], 1)), _LAYER_GAP * 0.7
        for start, end in pairwise(route):
            path.lineTo(point(start, 1))
            path.cubicTo(point(start, 1, bend), point(end, -1, -bend), point(end, -1))
        assert isinstance(route[0], Address) and isinstance(route[-1], Address)
        edges.append((route[0], route[-1], path))
    bounds = reduce(QRectF.united, [*boxes.values(), *[edge[2].boundingRect() for edge in edges]])
    return Drawing(boxes, edges, bounds.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))


class GraphView(QWidget):
    def __init__(self, graph: Graph, follow: Callable[[Address], None]) -> None:
        super().__init__()
        self._graph, self._follow = graph, follow
        self._font = self.font()
        self._font.setPixelSize(12)
        self._drawings = [drawing_of(graph, QFontMetricsF(self._font), s) for s in (False, True)]
        self.drawing = self._drawings[0]
        self.scale, self._pan = 1.0, QPointF()
        self._fitted_width = 0
        self._pointed: Address | None = None
        self._grip: QPointF | None = None
        self._has_moved = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Hierarchy")
        controls = QHBoxLayout(self)
        controls.setContentsMargins(0, 0, 0, 0)
        controls.setSpacing(0)
        controls.addStretch()
        for text, tip, run in (
            ("−", "Zoom out (−, or Ctrl+wheel)", partial(self.zoom, -1)),
            ("+", "Zoom in (+, or Ctrl+wheel). Drag to move.", partial(self.zoom, 1)),
            ("Fit", "Show all of it (Home)", self.fit),
        ):
            made = button(text, run, "quiet")
            made.setToolTip(tip)
            made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            controls.addWidget(made, 0, Qt.AlignmentFlag.AlignTop)

    def fit(self) -> None:
        def scale_of(drawing: Drawing) -> float:
            return min(1.0, self.width() / drawing.bounds.width())

        self.drawing = max(self._drawings, key=scale_of)
        self.scale, self._pan = scale_of(self.drawing), QPointF()
        self.setFixedHeight(round(self.drawing.bounds.height() * self.scale) + _CONTROLS)
        self.update()

    def zoom(self, steps: float, about: QPointF | None = None) -> None:
        scale = min(max(self.scale * _ZOOM_STEP**steps, _LEAST_ZOOM), _MOST_ZOOM)
        fixed = QPointF() if about is None else about - self._middle()
        self._pan = fixed + (self._pan - fixed) * (scale / self.scale)
        self.scale = scale
        self.update()

    def place_of(self, address: Address) -> QRectF:
        return self._transform().mapRect(self.drawing.boxes[address])

    def _middle(self) -> QPointF:
        return QPointF(self.width() / 2, (self.height() + _CONTROLS) / 2)

    def _transform(self) -> QTransform:
        origin = self._middle() + self._pan - self.drawing.bounds.center() * self.scale
        return QTransform(self.scale, 0, 0, self.scale, origin.x(), origin.y())

    def _point_at(self, address: Address | None) -> None:
        self._pointed = address
        shapes = Qt.CursorShape
        self.setCursor(shapes.PointingHandCursor if address else shapes.OpenHandCursor)
        self.update()

    def _node_at(self, position: QPointF) -> Address | None:
        return next((a for a in self.drawing.boxes if self.place_of(a).contains(position)), None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.width() != self._fitted_width:
            self._fitted_width = self.width()
            self.fit()

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._grip, self._has_moved = event.position(), False
        else:
            event.ignore()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            self._point_at(self._node_at(event.position()))
        elif self._has_moved or (event.position() - self._grip).manhattanLength() > 4:
            self._pan += event.position() - self._grip
            self._grip, self._has_moved = event.position(), True
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click, self._grip = self._grip is not None and not self._has_moved, None
        if is_click and (address := self._node_at(event.position())):
            self._follow(address)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120, event.position())
        else:
            event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, order = Qt.Key(event.key()), list(self.drawing.boxes)
        if key in _STEPS and not event.modifiers() & Qt.KeyboardModifier.AltModifier:
            place = order.index(self._pointed) + _STEPS[key] if self._pointed else 0
            self._point_at(chosen := order[place % len(order)])
            if not QRectF(self.rect()).contains(self.place_of(chosen)):
                self._pan += self._middle() - self.place_of(chosen).center()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._pointed:
            self._follow(self._pointed)
        elif key in _ZOOM_KEYS:
            self.zoom(_ZOOM_KEYS[key])
        elif key == Qt.Key.Key_Home:
            self.fit()
        else:
            event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.hasFocus():
                painter.setPen(QColor(colours.accent))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            painter.setClipRect(self.rect().adjusted(0, _CONTROLS, 0, 0))
            painter.setTransform(self._transform())
            painter.setFont(self._font)
            faint = QColor(colours.muted)
            faint.setAlphaF(0.6)
            for parent, child, path in self.drawing.edges:
                is_lit = self._pointed in (parent, child)
                painter.strokePath(path, QPen(QColor(colours.accent) if is_lit else faint, 1.2))
            for node in self._graph.nodes:
                address = node.link.address
                is_current, box = address == self._graph.current, self.drawing.boxes[address]
                is_lit = is_current or address == self._pointed
                painter.setPen(QColor(colours.accent) if is_lit else faint)
                painter.setBrush(QColor(colours.selection if is_current else colours.raised))
                painter.drawRoundedRect(box, 7, 7)
                painter.setPen(QColor(colours.ink))
                painter.drawText(box.adjusted(8, 0, -8, 0), _TEXT, node.link.text)
