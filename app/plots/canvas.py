"""A figure being drawn, with what every kind of plot needs: values, axes, a key."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnchoredOffsetbox, DrawingArea, HPacker, OffsetBox, TextArea
from matplotlib.ticker import MaxNLocator

from scarab.app.plots.labels import formula
from scarab.app.plots.picture import Draw
from scarab.engine.plotting.arrays import Array, cost, values
from scarab.engine.plotting.description import Axis, Plot
from scarab.engine.plotting.view import Region
from scarab.engine.terms import Name, Term

POINTS_PER_INCH = 72
_LEFT, _RIGHT, _BOTTOM, _TOP = 52, 44, 44, 46  # margins, in points


class Canvas:
    def __init__(self, job: Draw, plot: Plot) -> None:
        self.job, self.plot, self.colours = job, plot, job.colours
        size = (job.width / POINTS_PER_INCH, job.height / POINTS_PER_INCH)
        self.figure = Figure(size, POINTS_PER_INCH * job.ratio, facecolor=job.colours.page)
        self.parameters: dict[Name, Any] = {
            name: job.view.value_of(name) for name in plot.parameters
        }
        self.frame = Region(_LEFT, job.width - _RIGHT, job.height - _BOTTOM, _TOP)
        self.region = Region(0, 1, 0, 1)
        self._key: list[OffsetBox] = []
        self._legend: list[OffsetBox] = []

    def at(self, term: Term, *coordinates: Array) -> Array:
        variables = [axis.variable for axis in self.plot.axes]
        return values(term, self.parameters | dict(zip(variables, coordinates, strict=True)))

    def fineness(self, quick: int, slow: int, slowest: int) -> int:
        """A number of samples, by how much each costs."""
        parts = [part for s in self.plot.subjects for part in (s.args if s.head == "()" else [s])]
        return (quick, slow, slowest)[max(map(cost, parts))]

    def ends(self, axis: Axis) -> tuple[complex, complex]:
        return complex(values(axis.start, self.parameters)), complex(
            values(axis.end, self.parameters)
        )

    def given_region(self) -> Region:
        """The rectangle that the plot's arguments name. Real corners make a square."""
        start, end = self.ends(self.plot.axes[0])
        low, high = self.ends(self.plot.axes[-1])
        if len(self.plot.axes) == 2:
            return Region(start.real, end.real, low.real, high.real)
        reach = (end.real - start.real) / 2 if start.imag == end.imag else 0
        bottom, top = sorted((start.imag - reach, end.imag + reach))
        return Region(start.real, end.real, bottom, top)

    def to_scale(self, region: Region) -> Region:
        """The region widened to the frame's shape, so that a circle is round."""
        width, height = self.frame.right - self.frame.left, self.frame.bottom - self.frame.top
        unit = max((region.right - region.left) / width, (region.top - region.bottom) / height) / 2
        x, y = (region.left + region.right) / 2, (region.bottom + region.top) / 2
        return Region(x - unit * width, x + unit * width, y - unit * height, y + unit * height)

    def axes(self, region: Region, across: Term | None = None, up: Term | None = None) -> Axes:
        self.region, frame, job, colours = region, self.frame, self.job, self.colours
        left, width = frame.left / job.width, (frame.right - frame.left) / job.width
        bottom, height = 1 - frame.bottom / job.height, (frame.bottom - frame.top) / job.height
        axes = self.figure.add_axes((left, bottom, width, height), facecolor=colours.page)
        axes.set(xlim=region[:2], ylim=region[2:], autoscale_on=False, axisbelow=True)
        axes.spines[:].set_color(colours.hairline)
        axes.tick_params(length=0, pad=6, labelsize=13, colors=colours.muted)
        axes.grid(color=colours.hairline, linewidth=0.7)
        for side in (axes.xaxis, axes.yaxis):
            side.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        axes.axhline(0, color=colours.muted, linewidth=0.7, zorder=0.6)
        axes.axvline(0, color=colours.muted, linewidth=0.7, zorder=0.6)
        if across is not None:
            self.place(
                formula(across, colours.ink, widest=38), frame.right + 5, frame.bottom, "lower left"
            )
        if up is not None:
            self.place(
                formula(up, colours.ink, widest=44), frame.left - 6, frame.top - 8, "lower right"
            )
        return axes

    def name(self, term: Term, colour: str | None = None) -> None:
        """Add a formula to the key above the plot, with a stroke of its colour."""
        widest = (self.frame.right - self.frame.left) / min(len(self.plot.subjects), 6) - 40
        label = formula(term, self.colours.ink, widest=widest)
        stroke = [_sample(color=colour, linewidth=2)] if colour else []
        if len(self._key) < 6:
            self._key.append(HPacker(children=[*stroke, label], sep=6, align="center"))

    def explain(self, words: str, **style: Any) -> None:
        """Add a mark and its meaning, or plain words, below the plot."""
        text = TextArea(words, textprops={"color": self.colours.muted, "size": 13})
        mark = [_sample(**style)] if style else []
        self._legend.append(HPacker(children=[*mark, text], sep=6, align="center"))

    def place(self, box: OffsetBox, x: float, y: float, corner: str) -> None:
        anchor = (x / self.job.width, 1 - y / self.job.height)
        placed = AnchoredOffsetbox(
            corner,
            child=box,
            pad=0,
            borderpad=0,
            frameon=False,
            bbox_to_anchor=anchor,
            bbox_transform=self.figure.transFigure,
        )
        self.figure.add_artist(placed)

    def finish(self) -> None:
        for entries, y in ((self._key, _TOP / 2), (self._legend, self.job.height - 10)):
            if entries:
                row = HPacker(children=list(entries), sep=18, align="center")
                self.place(row, self.frame.left + 4, y, "center left")


def _sample(**style: Any) -> DrawingArea:
    area = DrawingArea(16, 10)
    is_marker = "marker" in style
    area.add_artist(Line2D([8] if is_marker else [0, 16], [5] if is_marker else [5, 5], **style))
    return area
