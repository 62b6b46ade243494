"""The list of search results. Only the rows that are seen are typeset."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import (
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    QSize,
    QStringListModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from scarab.app import theme
from scarab.app.formula.rows import conditions_row, term_row
from scarab.display import Layout, typeset
from scarab.display.painter import paint
from scarab.engine.knowledge.formulas import formulas
from scarab.engine.knowledge.index import Hit
from scarab.engine.notation.nodes import Space

_HEIGHT, _FORMULA_HEIGHT, _LINE, _MATH = 50, 72, 19, 17
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_KINDS = {"own": "yours"}
Index = QModelIndex | QPersistentModelIndex


@lru_cache(maxsize=256)
def _boxes(name: str) -> Layout:
    formula = formulas()[name]
    return typeset(
        (*term_row(formula.claim), Space(18), *conditions_row(formula.conditions)), _MATH
    )


class Results(QListView):
    chosen = Signal(object)  # a Hit

    def __init__(self) -> None:
        super().__init__()
        self.hits: Sequence[Hit] = ()
        self._titles = QStringListModel(self)
        self.setModel(self._titles)
        self.setItemDelegate(_Rows(self))
        self.setAccessibleName("Search results")
        self.setStyleSheet("QListView { background: transparent; border: none; }")
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the search field keeps the keyboard
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setLayoutMode(QListView.LayoutMode.Batched)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(self.choose)

    def show_hits(self, hits: Sequence[Hit]) -> None:
        self.hits = hits
        self._titles.setStringList([hit.title for hit in hits])
        self.setCurrentIndex(self._titles.index(0))

    def add_hits(self, hits: Sequence[Hit]) -> None:
        row = max(self.currentIndex().row(), 0)
        self.show_hits([*self.hits, *hits])
        self.setCurrentIndex(self._titles.index(row))

    def step(self, count: int) -> None:
        if self.hits:
            row = (self.currentIndex().row() + count) % len(self.hits)
            self.setCurrentIndex(self._titles.index(row))

    def choose(self) -> None:
        if self.hits:
            self.chosen.emit(self.hits[self.currentIndex().row()])


class _Rows(QStyledItemDelegate):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._results = results

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        is_formula = self._results.hits[index.row()].address.kind == "formula"
        return QSize(100, _FORMULA_HEIGHT if is_formula else _HEIGHT)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        hit, colours = self._results.hits[index.row()], theme.current()
        frame = QRectF(option.rect).adjusted(10, 1, -8, -1)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        is_current = index.row() == self._results.currentIndex().row()
        if is_current or option.state & QStyle.StateFlag.State_MouseOver:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.selection if is_current else colours.hover))
            painter.drawRoundedRect(frame, 7, 7)
        top = QRectF(frame.left() + 10, frame.top() + 5, frame.width() - 20, _LINE)
        below = top.adjusted(0, _LINE, 0, frame.height() - _LINE - 9)

        def write(text: str, place: QRectF, colour: str, align: Qt.AlignmentFlag = _LEFT) -> None:
            painter.setPen(QColor(colour))
            shown = option.fontMetrics.elidedText(
                text, Qt.TextElideMode.ElideRight, int(place.width())
            )
            painter.drawText(place, align, shown)

        write(_KINDS.get(hit.address.kind, hit.address.kind), top, colours.muted, _RIGHT)
        write(hit.title, top.adjusted(0, 0, -70, 0), colours.ink)
        if hit.address.kind == "formula":
            boxes, ink = _boxes(hit.address.name), QColor(colours.ink)
            scale = min(1, below.width() / boxes.width, below.height() / boxes.height)
            painter.translate(below.left(), below.center().y() - scale * boxes.height / 2)
            painter.scale(scale, scale)
            paint(painter, boxes, 0, 0, ink, ink)
        else:
            write(hit.note, below, colours.muted)
        painter.restore()
