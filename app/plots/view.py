"""A plot in the page: its picture, which follows the mouse at once and is then sampled anew."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from scarab.app import theme
from scarab.app.bridge import Bridge, Request
from scarab.app.plots.picture import Colours, Draw, Picture
from scarab.engine.errors import ScarabError
from scarab.engine.plotting.description import Plot
from scarab.engine.plotting.view import Region, View
from scarab.engine.terms import Term

_ON_DARK = ("#5ccfc3", "#f2996e", "#98a8f5", "#e3c35c", "#e293d2", "#a3d177")
_ZOOM_STEP = 1.25
_KEY_STEP = 40  # pixels
_ARROWS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


def theme_colours() -> Colours:
    now = theme.current()
    colours = Colours(now.page, now.ink, now.muted, now.hairline)
    return replace(colours, series=_ON_DARK) if QColor(now.page).lightness() < 128 else colours


class PlotPicture(QWidget):
    """It draws when it is first seen, unless it is `dormant`: then a click or Enter starts it."""

    drawn = Signal()
    moved = Signal(object)  # the new View

    def __init__(self, term: Term, plot: Plot, kernel: Bridge, view: View, dormant: bool) -> None:
        super().__init__()
        self.view, self.dormant = view, dormant
        self.picture: Picture | None = None
        self._term, self._plot, self._kernel = term, plot, kernel
        self._pixmap = QPixmap()
        self._problem = ""
        self._asked: Draw | None = None
        self._request: Request | None = None
        self._grip: QPointF | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleName("Plot")
        self.setToolTip("Drag or use the arrows to move. Ctrl+wheel, + and − zoom. Home resets.")

    def job(self) -> Draw:
        size, ratio = self.size(), self.devicePixelRatioF()
        return Draw(
            self._term, size.width(), size.height(), ratio, "png", theme_colours(), self.view
        )

    def look(self, view: View) -> None:
        is_new, self.view, self.dormant = view != self.view, view, False
        if is_new:
            self.moved.emit(view)
        self.update()

    def reset(self) -> None:
        self.look(View(parameters=self.view.parameters))

    def pan(self, across: float, down: float) -> None:
        if self._plot.is_spatial:
            elevation, azimuth = self.view.angles
            angles = (max(-90.0, min(90.0, elevation + down / 2)), azimuth - across / 2)
            self.look(replace(self.view, angles=angles))
        elif self.picture is not None:
            region, frame = self.view.region or self.picture.region, self.picture.frame
            x = across * (region.right - region.left) / (frame.right - frame.left)
            y = down * (region.top - region.bottom) / (frame.bottom - frame.top)
            moved = Region(region.left - x, region.right - x, region.bottom + y, region.top + y)
            self.look(replace(self.view, region=moved))

    def zoom(self, steps: float, about: QPointF | None = None) -> None:
        if self.picture is None or self._plot.kind == "sphere":
            return
        region, frame = self.view.region or self.picture.region, _rect(self.picture.frame)
        about = frame.center() if about is None or self._plot.is_spatial else about
        x = region.left + (about.x() - frame.left()) / frame.width() * (region.right - region.left)
        y = region.top - (about.y() - frame.top()) / frame.height() * (region.top - region.bottom)
        scale, centres = _ZOOM_STEP**-steps, (x, x, y, y)
        zoomed = Region(*[c + (edge - c) * scale for edge, c in zip(region, centres, strict=True)])
        if 1e-11 * (abs(x) + abs(y)) + 1e-100 < zoomed.right - zoomed.left < 1e100:
            self.look(replace(self.view, region=zoomed))

    def paintEvent(self, event: QPaintEvent) -> None:
        self._ask()
        painter = QPainter(self)
        if self.picture is None or self._problem:
            painter.setPen(QColor(theme.current().hairline))
            painter.drawRoundedRect(self.rect().adjusted(0, 0, -1, -1), 6, 6)
            painter.setPen(
                QColor(theme.current().error if self._problem else theme.current().muted)
            )
            words = self._problem or ("Click to draw the plot" if self.dormant else "Drawing…")
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, words)
            return
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawPixmap(self.rect(), self._pixmap)
        if self.view.region not in (None, self.picture.region) and not self._plot.is_spatial:
            self._paint_moved(painter, self.picture)
        if self.hasFocus():
            painter.setPen(QColor(theme.current().selection))
            painter.drawRoundedRect(self.rect().adjusted(0, 0, -1, -1), 6, 6)

    def _paint_moved(self, painter: QPainter, picture: Picture) -> None:
        """The old samples in their new place, until the new ones come."""
        frame, old, new = _rect(picture.frame), picture.region, self.view.region
        assert new is not None
        across, down = (
            frame.width() / (new.right - new.left),
            frame.height() / (new.top - new.bottom),
        )
        target = QRectF(
            frame.left() + (old.left - new.left) * across,
            frame.top() + (new.top - old.top) * down,
            (old.right - old.left) * across,
            (old.top - old.bottom) * down,
        )
        ratio = self._pixmap.width() / self.width()
        painter.save()
        painter.setClipRect(frame)
        painter.fillRect(frame, QColor(theme.current().page))
        painter.drawPixmap(
            target, self._pixmap, QRectF(frame.topLeft() * ratio, frame.size() * ratio)
        )
        painter.restore()

    def _ask(self) -> None:
        """One job at a time: when it ends, the view as it then stands is asked for."""
        if not self.dormant and self._request is None and (job := self.job()) != self._asked:
            self._asked, self._request = job, self._kernel.submit(job, self._receive)
            self.destroyed.connect(self._request.abandon)

    def _receive(self, answer: Picture | ScarabError) -> None:
        if self._request is not None:
            self.destroyed.disconnect(self._request.abandon)
        self._request = None
        if isinstance(answer, ScarabError):
            self._problem = answer.message
        else:
            self.picture, self._problem = answer, ""
            self._pixmap.loadFromData(answer.data)
        self.update()
        self.drawn.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        self.look(self.view)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None:
            shift, self._grip = event.position() - self._grip, event.position()
            self.pan(shift.x(), shift.y())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A bare wheel scrolls the page, unless the plot was clicked first."""
        if self.hasFocus() or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120, event.position())
        else:
            event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS:
            self.pan(*[_KEY_STEP * unit for unit in _ARROWS[key]])
        elif event.text() in ("+", "=", "-"):
            self.zoom(-1 if event.text() == "-" else 1)
        elif key == Qt.Key.Key_Home:
            self.reset()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Space):
            self.look(self.view)
        else:
            event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        self.update()  # the theme may have changed


def _rect(frame: Region) -> QRectF:
    return QRectF(QPointF(frame.left, frame.top), QPointF(frame.right, frame.bottom))
