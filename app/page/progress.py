"""The clock and the Stop button of a step that is taking its time."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QWidget

from scarab.app.controls import button, label
from scarab.app.runner import Runner
from scarab.engine.worksheet.step import State, Step

_TICK_MS = 100
_QUIET_SECONDS = 0.3  # most steps end sooner, and should not flash a button


class Progress(QWidget):
    def __init__(self, step: Step, runner: Runner, parent: QWidget) -> None:
        super().__init__(parent)
        self._step, self._runner = step, runner
        self._clock = label("", "caption")
        self.stop_button = button("Stop", runner.stop)
        self.stop_button.setToolTip("Ctrl+.")
        line = QHBoxLayout(self)
        line.setContentsMargins(0, 0, 24, 0)
        line.setSpacing(10)
        line.addStretch()
        line.addWidget(self._clock)
        line.addWidget(self.stop_button)
        self.setFixedSize(204, 28)
        self.stop_button.hide()
        timer = QTimer(self, interval=_TICK_MS)
        timer.timeout.connect(self._tick)
        timer.start()
        if runner.is_paused:
            self._tick()

    def _tick(self) -> None:
        if self._runner.running != self._step.id:
            self._clock.setText("not run" if self._runner.is_paused else "waiting")
        elif (seconds := self._runner.seconds) > _QUIET_SECONDS:
            doing = "checking" if self._step.state is State.CHECKING else "working"
            self._clock.setText(f"{doing}  {seconds:.1f} s")
            self.stop_button.show()
