"""What all parts of the window share: the worksheet, the selection and the kernel.

The page, the panels and the menus know the workbench and not each other.
"""

from dataclasses import replace
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, QTimer, Signal

from scarab.app.bridge import Bridge
from scarab.app.editors import Editors
from scarab.app.offers import OfferFeed
from scarab.app.runner import Runner
from scarab.engine.commands.declaration import Action
from scarab.engine.errors import ScarabError
from scarab.engine.kernel.jobs import Offer
from scarab.engine.manipulation.gestures import nudged
from scarab.engine.notation.folding import Folding
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.plotting.view import View
from scarab.engine.terms import WHOLE, Selection, Term
from scarab.engine.worksheet import editing
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.history import History
from scarab.engine.worksheet.step import Input, Step, StepId, Target, Transformation
from scarab.engine.worksheet.suggesting import SubstitutionOffer, is_formula, suggestions

STEP_SECONDS = 3600.0  # generous, since Stop is at hand
PREVIEW_SECONDS = 15.0
PLOT_SECONDS = 60.0


class Workbench(QObject):
    sheet_changed = Signal()
    selection_changed = Signal()
    step_added = Signal()
    look_changed = Signal()  # the zoom
    plot_moved = Signal()
    pointed = Signal(object)  # a Selection to outline in the selected formula, or None
    announced = Signal(str)  # a passing message for the status bar

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = History()
        self.kernel = Bridge(self, seconds=STEP_SECONDS, spare=True)
        self.preview_kernel = Bridge(self, seconds=PREVIEW_SECONDS)
        self.plot_kernel = Bridge(self, seconds=PLOT_SECONDS)
        self.runner = Runner(self, self.history, self.kernel)
        self.offers = OfferFeed(self, self.preview_kernel)
        self.editors = Editors()
        self.selection: Target | None = None
        self.current: StepId | None = None  # the step that the Steps menu acts on
        self.zoom = 1.0
        # What has been unfolded outlives the views, which zooming builds afresh.
        self.foldings: WeakKeyDictionary[Term, Folding] = WeakKeyDictionary()
        self._selected_in: Term | None = None
        self._glanced: Step | None = None
        self._glance_timer = QTimer(self, singleShot=True, interval=0)
        self._glance_timer.timeout.connect(self._glance)
        self.runner.settled.connect(self._on_settled)

    @property
    def sheet(self) -> Worksheet:
        return self.history.current

    @property
    def vocabulary(self) -> Vocabulary:
        """The names by which the next step will be read."""
        return self.sheet.scope_at().vocabulary

    @property
    def is_working(self) -> bool:
        return not self.runner.is_paused and self.sheet.first_pending() is not None

    def target(self) -> Target | None:
        """What a command acts on: the selection, or else the current or the last result."""
        steps = [step for step in self.sheet.steps if step.is_valid]
        last = next(
            (step for step in steps if step.id == self.current), steps[-1] if steps else None
        )
        return self.selection or (Target(last.id) if last else None)

    def input_of(self, target: Target) -> Target:
        """The statement that gave this whole result, if it is shown apart from it."""
        step = self.sheet.find(target.step)
        if step is None or step.reading is None or step.outcome is None:
            return target
        is_apart = target.selection == WHOLE and step.reading.statement is not step.outcome.term
        return replace(target, in_input=True) if is_apart else target

    def select(self, target: Target | None) -> None:
        self._select(target, target.step if target else None)

    def choose(self, step_id: StepId) -> None:
        """Make a step the current one, with no part of it selected."""
        self._select(None, step_id)

    def _select(self, target: Target | None, current: StepId | None) -> None:
        if (target, current) == (self.selection, self.current):
            return
        self.current = current
        job = suggestions(self.sheet, target) if target else None
        self.selection, self._selected_in = target, job.own.source.term if job else None
        self._glanced = None
        self.offers.search(target, job)
        self._glance_timer.start()
        self.selection_changed.emit()

    def _step_to_glance_at(self) -> Step | None:
        """With nothing selected, the offers are for the current step or the last one."""
        if self.selection is not None or self.runner.is_paused or self.is_working:
            return None
        steps = (
            self.sheet.numbered[-1:] if self.current is None else [self.sheet.find(self.current)]
        )
        return next((step for step in steps if step and is_formula(step)), None)

    def _glance(self) -> None:
        if (step := self._step_to_glance_at()) is not None and step is not self._glanced:
            self._glanced, target = step, Target(step.id)
            self.offers.search(target, suggestions(self.sheet, target, is_glance=True))

    def append(self, recipe: Input | Transformation) -> None:
        self.select(None)
        self.change(editing.revealed(self.sheet.appended(recipe), StepId(self.sheet.next_id)))
        self.step_added.emit()

    def enter(self, row: Row) -> None:
        self.append(Input(row))

    def apply(self, action: Action, target: Target) -> None:
        self.append(Transformation(target, action))

    def accept(self, offer: Offer) -> None:
        if isinstance(offer, SubstitutionOffer):
            self.append(offer.recipe)
        elif (target := self.offers.target) is not None:
            self.apply(offer.action, replace(target, selection=offer.selection))

    def decide(self, step: Step, case: Term) -> None:
        """Run a step again, assuming one of the cases that it could not decide between."""
        if isinstance(recipe := step.recipe, Transformation):
            action = replace(recipe.action, assuming=(*recipe.action.assuming, case))
            self.change(editing.edited(self.sheet, step.id, replace(recipe, action=action)))

    def nudge(self, direction: int) -> None:
        """Move the selection past its neighbour on the left (-1) or right (1), as a drag would."""
        if (target := self.selection) is None:
            self.announced.emit("Select a term or a factor of a step first.")
        elif gesture := nudged(self.sheet.source_of(target).term, target.selection, direction):
            self.apply(gesture[0], replace(target, selection=gesture[1]))
        else:
            self.announced.emit("This part cannot move that way.")

    def point_at(self, selection: Selection | None) -> None:
        self.pointed.emit(selection)

    def change(self, sheet: Worksheet) -> None:
        """Make this the worksheet, as one change to undo."""
        old = self.sheet
        self.history.push(sheet)
        if any(step.is_pending and old.find(step.id) is not step for step in sheet.steps):
            self.runner.is_paused = False
        self._refresh()

    def load(self, sheet: Worksheet) -> None:
        """Show a worksheet from a file. Nothing runs until a change or Run all calls for it."""
        self.select(None)
        self.runner.is_paused = True
        self.history.push(sheet) if self.sheet.steps else self.history.start_over(sheet)
        self._refresh()

    def rerun(self, step_id: StepId | None = None) -> None:
        """Run one step again, or all."""
        if self.sheet.numbered:
            self.change(editing.rerun(self.sheet, step_id))

    def resume(self) -> None:
        """Run the steps that are waiting."""
        self.runner.is_paused = False
        self._refresh()

    def toggle_fold(self, step_id: StepId) -> None:
        self.choose(step_id)
        self.change(editing.fold_toggled(self.sheet, step_id))

    def keep_view(self, step: Step, view: View) -> None:
        if step.outcome is not None:
            self.history.amend(self.sheet.with_views({step.id: (step.outcome.term, view)}))
            self.plot_moved.emit()

    def unhide(self, step_id: StepId) -> None:
        sheet = editing.revealed(self.sheet, step_id)
        if sheet is not self.sheet:
            self.history.amend(sheet)
            self._refresh()

    def stop_all(self) -> None:
        self.runner.stop_all()
        self._refresh()

    def set_zoom(self, zoom: float) -> None:
        if (zoom := round(min(max(zoom, 0.6), 2.5), 2)) != self.zoom:
            self.zoom = zoom
            self.look_changed.emit()

    def withdraw(self, step_id: StepId) -> bool:
        """Take back a step as if it had never been added, if adding it was the last change."""
        if not self.history.just_added(step_id):
            return False
        self.history.retract()
        self._refresh()
        return True

    def undo(self) -> None:
        self.history.undo()
        self._refresh()

    def redo(self) -> None:
        self.history.redo()
        self._refresh()

    def close(self) -> None:
        self._glance_timer.stop()
        self.kernel.close()
        self.preview_kernel.close()
        self.plot_kernel.close()

    def _refresh(self) -> None:
        self.runner.advance()
        self._announce_sheet()

    def _on_settled(self, _step: Step) -> None:
        self._announce_sheet()

    def _announce_sheet(self) -> None:
        if self.current is not None and self.sheet.find(self.current) is None:
            self.select(None)
        elif self.current is not None and not self._selection_fits():
            self.choose(self.current)
        if self._glanced is not None and self._glanced is not self._step_to_glance_at():
            self._glanced = None
            self.offers.search(None, None)
        self._glance_timer.start()
        self.sheet_changed.emit()

    def _selection_fits(self) -> bool:
        if (target := self.selection) is None:
            return True
        try:
            is_valid = self.sheet.steps[self.sheet.index(target.step)].is_valid
            return is_valid and self.sheet.source_of(target).term is self._selected_in
        except ScarabError:
            return False
