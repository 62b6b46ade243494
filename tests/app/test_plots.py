import pytest
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QImage

from scarab.app.bridge import Bridge
from scarab.app.plots.panel import PlotPanel
from scarab.app.plots.picture import Colours, Draw
from scarab.engine.evaluation.context import Context
from scarab.engine.plotting.description import plot_of
from scarab.engine.reading import read_term
from scarab.engine.terms import Name


def plotted(text):
    return Context().evaluate(read_term(text))


def pixel(picture, x, y):
    region, frame = picture.region, picture.frame
    across = frame.left + (x - region.left) / (region.right - region.left) * (
        frame.right - frame.left
    )
    down = frame.top + (region.top - y) / (region.top - region.bottom) * (frame.bottom - frame.top)
    return QImage.fromData(picture.data).pixelColor(int(2 * across), int(2 * down))


@pytest.mark.parametrize(
    ("text", "inked", "blank"),
    [
        ("plot(x^2, x, -2, 2)", (1.2, 1.44), (1.2, 0.3)),
        ("plot((cos t, sin t), t, 0, 2pi)", (0.6, 0.8), (0.3, 0.3)),
        ("plot_implicit(x^2 + y^2 = 4, x, y)", (1.2, 1.6), (0.5, 0.5)),
        ("plot_failure(sqrt(z^2) = z, z)", (-1.5, 1.5), (1.5, 1.5)),
    ],
)
def test_ink_is_where_the_mathematics_is(text, inked, blank):
    picture = Draw(plotted(text)).perform()
    assert pixel(picture, *inked) != QColor(Colours().page)
    assert pixel(picture, *blank) == QColor(Colours().page)


def test_domain_colouring_shows_the_argument_and_the_cut():
    picture = Draw(plotted("plot_complex(log(z), z)")).perform()
    assert pixel(picture, 2, 0.1).hue() < 15
    assert pixel(picture, -2, 0).lightness() < 60


@pytest.mark.parametrize(
    ("text", "form", "start"),
    [
        ("plot3d(x y, x, y)", "pdf", b"%PDF"),
        ("plot_map(z^2, z)", "svg", b"<?xml"),
        ("plot_complex(1/z, z, view=sphere)", "png", b"\x89PNG"),
    ],
)
def test_formats(text, form, start):
    assert Draw(plotted(text), format=form).perform().data.startswith(start)


def test_moving_and_sliding_sample_anew(qtbot, tmp_path):
    owner, term = QObject(), plotted("plot(a x, x)")
    kernel = Bridge(owner, seconds=120)
    panel = PlotPanel(term, plot_of(term), kernel, None)
    qtbot.addWidget(panel)
    panel.resize(panel.fit(500))
    view = panel.picture
    try:
        with qtbot.waitSignal(view.drawn, timeout=120_000):
            panel.show()
        panel.fields[Name("a")].setValue(10)
        qtbot.waitUntil(lambda: view.picture.region.top > 50, timeout=60_000)
        qtbot.keyClick(view, Qt.Key.Key_Right)
        qtbot.waitUntil(lambda: view.picture.region.left > -5, timeout=60_000)
        panel.save(tmp_path / "line.svg")
        qtbot.waitUntil((tmp_path / "line.svg").exists, timeout=60_000)
    finally:
        kernel.close()
