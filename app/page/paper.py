"""The column of steps. Only those near the screen have widgets, so a long page costs little."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QScrollArea, QWidget

from scarab.app.controls import discard, styled
from scarab.app.workbench import Workbench
from scarab.engine.worksheet.step import Step, StepId

if TYPE_CHECKING:
    from scarab.app.page.step_view import StepView

_WIDEST_COLUMN = 860
_LEAST_MARGIN = 20
_TOP, _BOTTOM = 36, 72
_GUESSED_HEIGHT = 76
_AHEAD = 400  # pixels above and below the screen in which steps are made ready
_MOST_VIEWS = 60


class Paper(QWidget):
    """The steps, then the `foot`. An `editor` stands in place of a step, or before one."""

    def __init__(
        self, area: QScrollArea, bench: Workbench, make_view: Callable[[Step], StepView]
    ) -> None:
        super().__init__()
        styled(self, "page")
        self._area, self._bench, self._make_view = area, bench, make_view
        self.views: dict[StepId, StepView] = {}
        self.shown: list[StepId] = []
        self.foot = QWidget(self)
        self.follows_foot = True
        self.editor: QWidget | None = None
        self._editor_at: StepId | None = None
        self._editor_replaces = False
        self._heights: dict[StepId, int] = {}
        self._tops: dict[StepId, int] = {}
        self._is_arranging = False

    def follow_sheet(self, *, afresh: bool = False) -> list[StepView]:
        """Returns the views that are out of date, for the caller to discard."""
        sheet = self._bench.sheet
        self.shown = [step.id for step in sheet.unhidden()]
        shown = set(self.shown)
        outdated = [
            view
            for step_id, view in self.views.items()
            if afresh or step_id not in shown or not view.follow_sheet()
        ]
        for view in outdated:
            del self.views[view.step.id]
        self.arrange()
        return outdated

    def set_editor(self, editor: QWidget | None, at: StepId | None, *, replaces: bool) -> None:
        old, self.editor = self.editor, editor
        self._editor_at, self._editor_replaces = at, replaces
        if editor is not None:
            editor.setParent(self)
            editor.show()
        if old is not None:
            discard(old)
        self.arrange()

    def view(self, step_id: StepId) -> StepView:
        if step_id not in self.views:
            sheet = self._bench.sheet
            view = self.views[step_id] = self._make_view(sheet.steps[sheet.index(step_id)])
            view.setParent(self)
            view.resize(self._column_width(), 1)
            view.arrange()
            view.show()
        return self.views[step_id]

    def reveal(self, step_id: StepId) -> StepView:
        self.follows_foot = False
        view = self.view(step_id)
        for _ in range(2):  # the steps round it get their true heights once they are near
            self.arrange(keep=step_id)
            self.scroll_to(view)
        return view

    def scroll_to(self, widget: QWidget) -> None:
        bar, room = self._area.verticalScrollBar(), self._area.viewport().height()
        least = widget.geometry().bottom() + _TOP - room
        bar.setValue(min(max(bar.value(), least), widget.y() - _TOP))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.arrange()
        return super().event(event)

    def arrange(self, keep: StepId | None = None) -> None:
        """What is on the screen stays put while the steps above it get their true heights."""
        if self._is_arranging:
            return
        self._is_arranging = True
        try:
            bar = self._area.verticalScrollBar()
            anchor = self._anchor(bar.value())
            while True:
                bottoms = self._place()
                if self.follows_foot and self.shown:
                    bar.setValue(bar.maximum())
                elif anchor is not None:
                    bar.setValue(self._tops[anchor[0]] + anchor[1])
                near = self._near(bottoms, bar.value())
                missing = [step_id for step_id in near if step_id not in self.views]
                if not missing:
                    break
                for step_id in missing:
                    self.view(step_id)
            self._drop_far_views({*near, keep, self._bench.current})
        finally:
            self._is_arranging = False

    def _anchor(self, top: int) -> tuple[StepId, int] | None:
        """A step on the screen, and how far the screen's top is below its own."""
        room = self._area.viewport().height()
        on_screen = [each for each in self.shown if top <= self._tops.get(each, -1) < top + room]
        measured = [each for each in on_screen if each in self.views]
        first = next(iter(measured or on_screen), None)
        return None if first is None or top == 0 else (first, top - self._tops[first])

    def _near(self, bottoms: list[int], top: int) -> list[StepId]:
        end = bisect_right(bottoms, top + self._area.viewport().height() + _AHEAD)
        return self.shown[bisect_right(bottoms, top - _AHEAD) : end + 1]

    def _column_width(self) -> int:
        widest = round(_WIDEST_COLUMN * max(self._bench.zoom, 1))
        return min(self._area.viewport().width() - 2 * _LEAST_MARGIN, widest)

    def _place(self) -> list[int]:
        """Returns where each step ends."""
        viewport, width = self._area.viewport(), self._column_width()
        left = (viewport.width() - width) // 2
        replaced = self._editor_at if self._editor_replaces else None
        for step_id, view in self.views.items():
            view.resize(width, view.height())
            view.setVisible(step_id != replaced)
            self._heights[step_id] = view.height()
        heights = [self._heights.get(step_id, _GUESSED_HEIGHT) for step_id in self.shown]
        extra = 0 if self.editor is None else _height_for(self.editor, width)
        at = self.shown.index(self._editor_at) if self._editor_at in self.shown else len(heights)
        if self.editor is not None and at < len(heights):
            heights[at] = extra + (0 if self._editor_replaces else heights[at])
        tops = list(accumulate(heights, initial=_TOP))
        self._tops = dict(zip(self.shown, tops, strict=False))
        for step_id, view in self.views.items():
            view.move(left, self._tops[step_id] + (extra if step_id == self._editor_at else 0))
        if self.editor is not None:
            self.editor.setGeometry(left, tops[at], width, extra)
        top = tops[-1] + (extra if at == len(heights) else 0)
        self.foot.setGeometry(left, top, width, _height_for(self.foot, width))
        height = max(self.foot.geometry().bottom() + _BOTTOM, viewport.height())
        self.resize(viewport.width(), height)
        return tops[1:]

    def _drop_far_views(self, wanted: set[StepId | None]) -> None:
        focused = QApplication.focusWidget()
        for step_id in list(self.views)[:-_MOST_VIEWS]:
            view = self.views[step_id]
            if step_id not in wanted and not (focused and view.isAncestorOf(focused)):
                discard(self.views.pop(step_id))


def _height_for(widget: QWidget, width: int) -> int:
    return (
        widget.heightForWidth(width) if widget.hasHeightForWidth() else widget.sizeHint().height()
    )
