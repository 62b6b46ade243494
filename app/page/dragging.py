"""Dragging a selected part: what a drop would do is shown by the pointer, and a drop does it."""

from dataclasses import replace

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.bridge import Request
from scarab.app.controls import discard, label, styled
from scarab.app.formula.rows import conditions_row, term_row
from scarab.app.formula.selectable import SelectableFormula
from scarab.app.formula.view import PADDING, FormulaView
from scarab.app.wording import title_of
from scarab.app.workbench import Workbench
from scarab.engine.commands.declaration import Action, UndecidedError
from scarab.engine.errors import ScarabError
from scarab.engine.kernel.jobs import Preview
from scarab.engine.manipulation.gestures import can_substitute, dropped_within, shared_path
from scarab.engine.manipulation.places import as_operands
from scarab.engine.notation.nodes import Row
from scarab.engine.outcome import Outcome
from scarab.engine.terms import WHOLE, Selection
from scarab.engine.worksheet.step import Target, Transformation
from scarab.engine.worksheet.work import transform_for

_WIDEST_CARD = 460
_CARD_OFFSET = QPoint(14, 30)


class Card(QFrame):
    """Follows the pointer, with the dragged part or with what the drop would give."""

    def __init__(self, parent: QWidget, title: str, row: Row, aside: Row = ()) -> None:
        super().__init__(parent)
        styled(self, "card")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.title, self.row = title, row
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 5, 8, 3)
        column.setSpacing(0)
        if title:
            column.addWidget(words := label(title, "action"))
            words.setIndent(PADDING)
        for shown, size in ((row, theme.SMALL_MATH + 2), (aside, theme.SMALL_MATH - 3)):
            if shown:
                view = FormulaView(shown, size, muted=shown is aside, tallest=160)
                view.setMinimumWidth(view.fit(_WIDEST_CARD).width())
                column.addWidget(view)
        self.adjustSize()

    def follow(self, pointer: QPoint) -> None:
        window = self.window()
        place = window.mapFromGlobal(pointer) + _CARD_OFFSET
        if place.y() + self.height() > window.height():
            place.setY(place.y() - self.height() - 2 * _CARD_OFFSET.y())
        self.move(max(min(place.x(), window.width() - self.width()), 0), place.y())
        self.show()


class Drag(QObject):
    """One drag of the selection. `formulas` has each formula on the page with its whole target."""

    def __init__(
        self, page: QWidget, bench: Workbench, formulas: dict[SelectableFormula, Target]
    ) -> None:
        super().__init__(page)
        assert bench.selection is not None
        self._page, self._bench, self._formulas = page, bench, formulas
        self._source, self._part = bench.selection, bench.sheet.part(bench.selection)
        self._recipe: Transformation | None = None
        self._request: Request | None = None
        self._outlined: SelectableFormula | None = None
        self._pointer = QPoint()
        self.card = Card(page.window(), "", term_row(self._part, bench.vocabulary))
        # The previews of the drag would queue behind those of the actions panel.
        self._paused_offers = bench.offers.is_searching
        if self._paused_offers:
            bench.offers.pause()

    def move(self, pointer: QPoint) -> None:
        self._pointer = pointer
        if (recipe := self._recipe_at(pointer)) != self._recipe:
            self._recipe = recipe
            self._ask_for_preview()
        self.card.follow(pointer)

    def drop(self, pointer: QPoint) -> None:
        recipe = self._recipe_at(pointer)
        self.end()
        if recipe is not None:
            self._bench.append(recipe)

    def end(self) -> None:
        self._drop_request()
        self._outline(None, None)
        discard(self.card)
        if self._paused_offers:
            self._bench.offers.resume()
        self.deleteLater()

    def _recipe_at(self, pointer: QPoint) -> Transformation | None:
        self._outline(None, None)
        for formula, whole in self._formulas.items():
            point = formula.mapFromGlobal(pointer)
            if not formula.rect().adjusted(-20, -6, 60, 6).contains(point):
                continue
            if whole == replace(self._source, selection=WHOLE):
                over = formula.path_near(point)
                if gesture := dropped_within(formula.written.term, self._source.selection, over):
                    self._outline(formula, _landing(self._source.selection, over))
                    return Transformation(replace(whole, selection=gesture[1]), gesture[0])
            elif can_substitute(self._part, formula.written.term):
                self._outline(formula, WHOLE)
                return Transformation(whole, Action("substitute"), using=self._source)
        return None

    def _outline(self, formula: SelectableFormula | None, selection: Selection | None) -> None:
        if self._outlined is not None:
            self._outlined.outline(None)
        self._outlined = formula
        if formula is not None:
            formula.outline(selection)

    def _drop_request(self) -> None:
        if self._request is not None:
            self._request.abandon()
            self._request = None

    def _ask_for_preview(self) -> None:
        self._drop_request()
        title = title_of(self._recipe.action) if self._recipe else ""
        self._show(title, term_row(self._part, self._bench.vocabulary))
        if self._recipe is not None:
            job = Preview(transform_for(self._bench.sheet, self._recipe, None))
            self._request = self._bench.preview_kernel.submit(job, self._show_preview)

    def _show_preview(self, answer: Outcome | ScarabError) -> None:
        self._request = None
        if isinstance(answer, UndecidedError):
            self._show("The result depends on a sign. Drop to choose it.", ())
        elif isinstance(answer, ScarabError):
            self._show(answer.message, ())
        else:
            row = term_row(answer.term, self._bench.vocabulary)
            self._show(self.card.title, row, conditions_row(answer.conditions))

    def _show(self, title: str, row: Row, aside: Row = ()) -> None:
        discard(self.card)
        self.card = Card(self._page.window(), title, row, aside)
        self.card.follow(self._pointer)


def _landing(dragged: Selection, over: tuple[int, ...]) -> Selection:
    """The side, term or bracket that the pointer is on."""
    return Selection(over[: len(shared_path(as_operands(dragged)[0], over)) + 1])
