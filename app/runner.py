"""Runs the worksheet's pending steps, one at a time from the top."""

import time
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from scarab.app.bridge import Bridge, Request
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome
from scarab.engine.worksheet.history import History
from scarab.engine.worksheet.step import State, Step, StepId
from scarab.engine.worksheet.work import Work, answered, failed, work_for


@dataclass
class _Run:
    step: Step
    work: Work
    request: Request
    started: float


class Runner(QObject):
    settled = Signal(object)  # a Step that has a new result, verdict or failure

    def __init__(self, parent: QObject, history: History, kernel: Bridge) -> None:
        super().__init__(parent)
        self._history, self._kernel = history, kernel
        self._run: _Run | None = None
        self.is_paused = False  # as after opening a file, which runs nothing

    @property
    def running(self) -> StepId | None:
        return self._run.step.id if self._run else None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._run.started if self._run else 0.0

    def advance(self) -> None:
        """Call after any change to the worksheet. Work on a step that has gone is dropped."""
        if self._run and self._run.step is not self._next():
            self._run.request.cancel()
            self._run = None
        while self._run is None and (step := self._next()):
            try:
                work = work_for(self._history.current, step)
            except ScarabError as error:
                self._settle(step, failed(step, None, error))
            else:
                request = self._kernel.submit(work.job, self._finish, self._show_early)
                self._run = _Run(step, work, request, time.monotonic())

    def stop(self) -> None:
        if (run := self._run) is not None:
            run.request.cancel()
            error = ScarabError(f"Stopped after {self.seconds:.1f} s.")
            self._end(run, failed(run.step, run.work, error, State.STOPPED))

    def stop_all(self) -> None:
        self.is_paused = True
        self.stop()

    def _next(self) -> Step | None:
        return None if self.is_paused else self._history.current.first_pending()

    def _show_early(self, outcome: Outcome) -> None:
        if (run := self._run) is not None:
            before, run.step = run.step, answered(run.step, run.work, outcome, State.CHECKING)
            self._settle(before, run.step)

    def _finish(self, answer: Outcome | ScarabError) -> None:
        if (run := self._run) is None:
            return
        if isinstance(answer, ScarabError):
            self._end(run, failed(run.step, run.work, answer))
        else:
            self._end(run, answered(run.step, run.work, answer))

    def _end(self, run: _Run, step: Step) -> None:
        self._run = None
        self._settle(run.step, step)
        self.advance()

    def _settle(self, old: Step, new: Step) -> None:
        self._history.settle(old, new)
        self.settled.emit(new)
