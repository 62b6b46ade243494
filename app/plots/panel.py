"""A plot with its sliders and buttons."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QFileDialog,
    QHBoxLayout,
    QSizePolicy,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from scarab.app import theme
from scarab.app.bridge import Bridge
from scarab.app.controls import button, label
from scarab.app.formula.rows import term_row
from scarab.app.formula.view import FormulaView
from scarab.app.plots.picture import Colours, Format, Picture
from scarab.app.plots.view import PlotPicture
from scarab.engine.errors import ScarabError
from scarab.engine.plotting.description import Plot
from scarab.engine.plotting.view import View
from scarab.engine.terms import Name, Term

_WIDEST = 660
_NOTCHES = 20  # of a slider, for each unit
_REACH = 5
_FILTERS = "PNG image (*.png);;SVG drawing (*.svg);;PDF document (*.pdf)"


class PlotPanel(QWidget):
    def __init__(
        self,
        term: Term,
        plot: Plot,
        kernel: Bridge,
        parent: QWidget | None,
        view: View | None = None,
        dormant: bool = False,
    ) -> None:
        super().__init__(parent)
        self.picture = PlotPicture(term, plot, kernel, view or View(), dormant)
        self.fields: dict[Name, QDoubleSpinBox] = {}
        self._kernel = kernel
        self._status = label("", "caption")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.picture)
        for name in plot.parameters:
            column.addLayout(self._slider(name))
        buttons = QHBoxLayout()
        buttons.addWidget(self._status, 1)
        buttons.addWidget(button("Zoom in", lambda: self.picture.zoom(2), "quiet"))
        buttons.addWidget(button("Zoom out", lambda: self.picture.zoom(-2), "quiet"))
        buttons.addWidget(button("Reset", self.picture.reset, "quiet"))
        buttons.addWidget(button("Save…", self._ask_where, "quiet"))
        column.addLayout(buttons)

    def fit(self, room: int) -> QSize:
        """Take a size that suits this width, and say which."""
        width = max(min(room, _WIDEST), 260)
        self.picture.setFixedSize(width, round(width * 0.6) + 24)
        self.setFixedWidth(width)
        return QSize(width, self.sizeHint().height())

    def save(self, path: Path) -> None:
        """As it is seen, but in colours for paper."""
        wanted = [form for form in get_args(Format) if path.suffix.lower() == f".{form}"]
        if not wanted:
            self._status.setText("The name must end in .png, .svg or .pdf.")
            return
        job = replace(self.picture.job(), format=wanted[0], ratio=3.0, colours=Colours())
        request = self._kernel.submit(job, lambda answer: self._write(path, answer))
        self.destroyed.connect(request.abandon)

    def _write(self, path: Path, answer: Picture | ScarabError) -> None:
        if isinstance(answer, ScarabError):
            self._status.setText(answer.message)
            return
        try:
            path.write_bytes(answer.data)
            self._status.setText(f"Saved {path.name}")
        except OSError as problem:
            self._status.setText(f"Could not write {path.name}: {problem.strerror}")

    def _ask_where(self) -> None:
        name, chosen = QFileDialog.getSaveFileName(self, "Save the plot", "plot", _FILTERS)
        if name:
            self.save(Path(name if Path(name).suffix else name + chosen[-5:-1]))

    def _slider(self, name: Name) -> QHBoxLayout:
        slider, field = QSlider(Qt.Orientation.Horizontal), QDoubleSpinBox()
        slider.setRange(-_REACH * _NOTCHES, _REACH * _NOTCHES)
        field.setRange(-1e6, 1e6)
        field.setDecimals(3)
        field.setSingleStep(0.1)
        field.setValue(self.picture.view.value_of(name))
        field.setKeyboardTracking(False)
        field.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        field.setFixedWidth(76)
        self.fields[name] = field

        def place(value: float) -> None:
            notch = round(value * _NOTCHES)
            slider.blockSignals(True)
            slider.setRange(min(slider.minimum(), notch), max(slider.maximum(), notch))
            slider.setValue(notch)
            slider.blockSignals(False)

        def follow(value: float) -> None:
            place(value)
            values = tuple((each, box.value()) for each, box in self.fields.items())
            self.picture.look(replace(self.picture.view, parameters=values))

        place(field.value())
        slider.valueChanged.connect(lambda notch: field.setValue(notch / _NOTCHES))
        field.valueChanged.connect(follow)
        title = FormulaView(term_row(name), theme.SMALL_MATH)
        title.setFixedSize(title.fit(80))
        title.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        row = QHBoxLayout()
        row.setContentsMargins(40, 0, 40, 0)
        row.setSpacing(10)
        for widget in (title, slider, field):
            widget.setAccessibleName(name.name)
            row.addWidget(widget)
        return row
