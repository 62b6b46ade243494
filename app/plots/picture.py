"""A request for a plot's picture, and the answer."""

from dataclasses import dataclass, field
from typing import Literal

from scarab.engine.kernel.jobs import Report
from scarab.engine.plotting.view import Region, View
from scarab.engine.terms import Term

Format = Literal["png", "svg", "pdf"]


@dataclass(frozen=True)
class Colours:
    page: str = "#ffffff"
    ink: str = "#1b1c20"
    muted: str = "#6a6d74"
    hairline: str = "#e4e2da"
    series: tuple[str, ...] = ("#0b746f", "#c8552b", "#4a5fc1", "#a8841a", "#a2448f", "#5c8a2e")


@dataclass(frozen=True)
class Picture:
    """`region` is what the axes span, and `frame` where they lie, in pixels from the top left."""

    data: bytes
    region: Region
    frame: Region


@dataclass(frozen=True)
class Draw:
    """A kernel job. Sizes are in logical pixels, and `ratio` device pixels go to each."""

    term: Term
    width: int = 600
    height: int = 400
    ratio: float = 2.0
    format: Format = "png"
    colours: Colours = Colours()
    view: View = field(default_factory=View)

    def perform(self, report: Report | None = None) -> Picture:
        from scarab.app.plots.figure import draw

        return draw(self)
