from dataclasses import replace

import pytest
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QImage

from scarab.app.bridge import Bridge
from scarab.app.plots.panel import PlotPanel
from scarab.app.plots.picture import Colours, Draw
from scarab.app.publishing.article import article_of
from scarab.app.publishing.chains import caption, plain
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.lexer import read_text
from scarab.engine.plotting.description import plot_of
from scarab.engine.plotting.view import Region, View
from scarab.engine.reading import read_term
from scarab.engine.terms import Name
from scarab.engine.worksheet.editing import edited
from scarab.engine.worksheet.step import Input
from scarab.engine.worksheet.stored_steps import DAMAGE
from scarab.engine.worksheet.stored_views import view_from_data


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


def test_a_view_is_saved_and_published_and_outlives_undo(user, tmp_path):
    user.enter("plot(a x, x)", "y")
    path, region = tmp_path / "line.scarab", Region(1, 3, -2, 8)
    user.window.file_menu.save_to(path)
    user.view(1).plot.fields[Name("a")].setValue(-12.5)
    user.view(1).plot.picture.look(replace(user.view(1).plot.picture.view, region=region))
    assert user.window.isWindowModified()
    user.bench.undo()
    user.window.file_menu.save()
    user.window.file.reload()
    panel = user.view(1).plot
    assert (panel.fields[Name("a")].value(), panel.picture.view.region) == (-12.5, region)
    assert not user.window.isWindowModified()
    figure = article_of(user.bench.sheet, "line").figures[0]
    assert figure.view == panel.picture.view
    assert "12.5" in plain(caption(figure))

    user.bench.change(edited(user.bench.sheet, 1, Input(read_text("plot(a x^2, x)"))))
    user.settle()
    assert user.view(1).plot.picture.view == View(parameters=((Name("a"), -12.5),))


@pytest.mark.parametrize(
    "data", [3, {"region": [1, 1, 0, 2]}, {"region": [0, 1]}, {"sliders": {"a": float("nan")}}]
)
def test_a_view_that_cannot_be_drawn_is_damage(data):
    with pytest.raises(DAMAGE):
        view_from_data(data)
