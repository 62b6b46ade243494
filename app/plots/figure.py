"""Drawing a plot with matplotlib. It needs no screen."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib

from scarab.app.plots import curves, plane, space
from scarab.app.plots.canvas import Canvas
from scarab.app.plots.picture import Draw, Picture
from scarab.engine.errors import ScarabError
from scarab.engine.plotting.description import Kind, plot_of

_PAINTERS: dict[Kind, Callable[[Canvas], None]] = {
    "curves": curves.graphs,
    "parametric": curves.parametric,
    "implicit": curves.implicit,
    "map": curves.mapped_grid,
    "complex": plane.domain_colouring,
    "failure": plane.failure,
    "surface": space.surface,
    "sphere": space.sphere,
}
# Without dates and random ids, the same plot is the same file.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def draw(job: Draw) -> Picture:
    if (plot := plot_of(job.term)) is None:
        raise ScarabError("This is not a plot.")
    style: dict[Any, Any] = {
        "font.family": "STIXGeneral",
        "grid.color": job.colours.hairline,
        "svg.hashsalt": "scarab",
        "text.usetex": False,
        "axes.formatter.limits": (-4, 5),
    }
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # NaN is how a plot says "no value"
        canvas = Canvas(job, plot)
        _PAINTERS[plot.kind](canvas)
        canvas.finish()
        file = io.BytesIO()
        quick: dict[str, Any] = {"pil_kwargs": {"compress_level": 1}} if job.format == "png" else {}
        canvas.figure.savefig(file, format=job.format, metadata=_METADATA.get(job.format), **quick)
    return Picture(file.getvalue(), canvas.region, canvas.frame)
