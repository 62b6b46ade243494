from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from scarab.app.render import render_to_file
from scarab.display import Rect, typeset
from scarab.display.painter import paint, to_pixmap
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Fraction, Kind, Radical, Token, digits, name, symbol
from scarab.engine.notation.places import Span

pytestmark = pytest.mark.usefixtures("qapp")

FORMULA = (Fraction((digits("1"),), (Radical((name("x"),)),)), symbol("+"), name("y"))
BLACK, WHITE = QColor("black"), QColor("white")


def painted(layout, ratio=1.0, offset=0.0, **options):
    image = QImage(300, 300, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(WHITE)
    with QPainter(image) as painter:
        paint(painter, layout, 0, offset, BLACK, **options)
    return image


def dark_pixels(image):
    points = [(x, y) for x in range(image.width()) for y in range(image.height())]
    return [point for point in points if image.pixelColor(*point).lightness() < 160]


@pytest.mark.parametrize("outlines", [False, True])
def test_ink_falls_where_the_layout_says(outlines):
    layout = typeset(FORMULA, 30)
    rects = [layout.rects(Span((), index, index + 1))[0].scaled(2) for index in range(3)]
    ink = dark_pixels(painted(layout, 2, outlines=outlines))
    assert all(min(rect.distance(*point) for rect in rects) < 2 for point in ink)
    assert all(sum(rect.contains(*point) for point in ink) > 50 for rect in rects)


@pytest.mark.parametrize("ratio", [1, 1.25, 1.5, 2])
def test_a_bar_is_sharp(ratio):
    layout = typeset((Fraction((), ()),), 40)
    image = painted(layout, ratio, offset=0.3)
    x = int(layout.width / 2 * ratio)
    assert {image.pixelColor(x, y).name() for y in range(300)} == {"#000000", "#ffffff"}


@pytest.mark.parametrize(("size", "ratio"), [(63, 1), (65, 1), (33, 2), (24, 3), (200, 1)])
def test_large_type_is_drawn(size, ratio):
    layout = typeset((digits("2"),), size)
    expected = len(dark_pixels(painted(layout, ratio, outlines=True)))
    assert expected > 100
    assert len(dark_pixels(painted(layout, ratio))) == pytest.approx(expected, rel=0.2)


def test_holes_take_the_muted_colour():
    image = painted(typeset((symbol("?"),), 80), muted=QColor("red"))
    assert {image.pixelColor(*point).red() for point in dark_pixels(image)} == {255}


def test_marks_outside_the_clip_are_skipped():
    layout = typeset((name("x"),) * 1000, 20)
    assert len(list(layout.marks())) == 1000
    assert 8 <= len(list(layout.marks(Rect(500, 0, 100, 30)))) <= 15


def test_a_pixmap_has_the_layouts_size():
    layout = typeset(FORMULA, 20)
    size = to_pixmap(layout, BLACK, 2).deviceIndependentSize()
    assert size.toTuple() == pytest.approx((layout.width, layout.height), abs=0.5)


def test_svg_and_png_show_the_same(tmp_path):
    inks = []
    for file in (tmp_path / "formula.svg", tmp_path / "formula.PNG"):
        render_to_file(FORMULA, file, None)
        loaded = QImage(str(file))
        page = QImage(loaded.size(), QImage.Format.Format_RGB32)
        page.fill(WHITE)
        with QPainter(page) as painter:
            painter.drawImage(0, 0, loaded)
        inks.append(set(dark_pixels(page)))
    assert len(inks[0] & inks[1]) > 0.6 * len(inks[0] | inks[1]) > 100


def test_svg_holds_its_glyphs_and_keeps_text_inert(tmp_path):
    render_to_file((Token(Kind.TEXT, "<b>&\x00中"),), tmp_path / "text.svg", None)
    root = ElementTree.parse(tmp_path / "text.svg").getroot()
    defined = {"#" + path.get("id") for path in root.findall(".//{*}path")}
    used = {use.get("{http://www.w3.org/1999/xlink}href") for use in root.findall(".//{*}use")}
    assert used == defined and len(used) >= 4
    assert root.findall(".//{*}text")[-1].text == "中"


def test_pdf_is_one_page(tmp_path):
    render_to_file(FORMULA, tmp_path / "formula.pdf", None)
    content = (tmp_path / "formula.pdf").read_bytes()
    assert content.startswith(b"%PDF") and b"/Count 1" in content and b"%%EOF" in content


@pytest.mark.parametrize(
    ("row", "file", "message"),
    [
        (FORMULA, "formula.gif", "svg, .png or .pdf"),
        (FORMULA, "absent/formula.svg", "Cannot write"),
        ((digits("1" * 100),) * 30, "long.png", "too large for PNG"),
    ],
)
def test_failures_are_told_in_words(tmp_path, row, file, message):
    with pytest.raises(ScarabError, match=message):
        render_to_file(row, tmp_path / file, None)
    assert not list(tmp_path.iterdir())
