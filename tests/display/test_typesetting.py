import subprocess
import sys
from itertools import pairwise

import pytest
from pytest import approx

from scarab.display import typeset
from scarab.display.boxes import ForeignMark, GlyphMark, JoinedMark, RuleMark
from scarab.display.constructs.accents import MARKS
from scarab.display.font import constant, glyph_for
from scarab.engine.errors import ScarabError
from scarab.engine.limits import MAX_NESTING
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Elision,
    Fence,
    Font,
    Fraction,
    Grid,
    Kind,
    Radical,
    Scripts,
    Space,
    Token,
    digits,
    name,
    symbol,
    word,
)
from scarab.engine.notation.places import Span, with_row
from scarab.engine.notation.symbols import KEYWORDS, NAMED_GLYPHS, SIGNS

MU = 1 / 18


def token(text):
    if text in KEYWORDS:
        return word(text)
    return name(text) if text.isalpha() else digits(text) if text.isdigit() else symbol(text)


def row(*parts):
    """Tokens are given as text with spaces between them."""
    groups = [map(token, part.split()) if isinstance(part, str) else [part] for part in parts]
    return tuple(node for group in groups for node in group)


def brackets(*parts):
    return Fence("(", row(*parts), ")")


def power(*parts):
    return Scripts(superscript=row(*parts))


def line_of(*parts, **options):
    return typeset(row(*parts), 1, **options).box.lines[0]


def box_of(*parts, **options):
    return line_of(*parts, **options).boxes[-1]


def slots_of(*parts, **options):
    return {placed.slot: placed for placed in box_of(*parts, **options).slots}


def gaps_in(line):
    edges = zip(line.boxes, line.lefts, line.lefts[1:], strict=False)
    return [round((after - left - box.width) / MU, 6) for box, left, after in edges]


def muted_count(nodes, holes=True):
    return sum(mark.muted for mark, _, _ in typeset(nodes, 1, holes=holes).marks())


def tower(height):
    return Grid(tuple((row("1"),) for _ in range(height)))


@pytest.mark.parametrize(
    ("parts", "gaps"),
    [
        (["a + b = c"], [4, 4, 5, 5]),
        (["- a"], [0]),
        (["a = - b"], [5, 5, 0]),
        (["a , - b"], [0, 3, 0]),
        (["2 sin x cos y"], [3, 3, 3, 3]),
        (["- sin x"], [0, 3]),
        (["sin", brackets("x")], [0]),
        (["sin", power("2"), "x"], [0, 3]),
        (["mass - x"], [4, 4]),
        (["mass / 2"], [0, 0]),
        (["2 alpha x"], [0, 0]),
        (["n ! - 1"], [0, 4, 4]),
        (["x if - y"], [7, 7, 0]),
        ([BigOperator("∑"), "k"], [3]),
    ],
)
def test_space_between_atoms(parts, gaps):
    assert gaps_in(line_of(*parts)) == gaps


def test_scripts_drop_the_space_round_signs():
    assert gaps_in(slots_of("x", power("a + b"))["superscript"].row.lines[0]) == [0, 0]


def test_explicit_space():
    assert line_of("a", Space(18), "b").width == approx(line_of("a b").width + 1)


@pytest.mark.parametrize(
    ("node", "drawn"),
    [
        (name("x"), "𝑥"),
        (name("h"), "ℎ"),
        (name("alpha"), "𝛼"),
        (name("epsilon"), "𝜖"),
        (name("Gamma"), "Γ"),
        (name("inf"), "∞"),
        (name("sin"), "sin"),
        (symbol("-"), "−"),
        (Token(Kind.NAME, "R", Font.BLACKBOARD), "ℝ"),
        (Token(Kind.NAME, "C", Font.FRAKTUR), "ℭ"),
        (Token(Kind.NAME, "v", Font.BOLD), "𝐯"),
        (Token(Kind.NAME, "d", Font.UPRIGHT), "d"),
        (Elision(1200, "terms", ()), "⋯ 1,200 more terms"),
    ],
)
def test_glyphs(node, drawn):
    assert [mark.glyph for mark in box_of(node).marks] == [glyph_for(c) for c in drawn]


def test_the_font_has_every_sign_and_named_glyph():
    line = line_of(*map(symbol, SIGNS), *map(name, NAMED_GLYPHS))
    assert all(isinstance(mark, GlyphMark) for box in line.boxes for mark in box.marks)


def test_a_character_that_the_font_lacks_is_kept():
    (mark,) = box_of(Token(Kind.TEXT, "中")).marks
    assert isinstance(mark, ForeignMark) and mark.text == "中"


def test_a_fraction_is_centred_on_the_axis_and_clears_its_bar():
    box = box_of(Fraction(row(tower(3)), row("x + 1")))
    (bar,), (above, below) = box.marks, box.slots
    assert bar.rect.centre == approx((box.width / 2, -constant("AXIS_HEIGHT")))
    assert above.x + above.row.width / 2 == approx(below.x + below.row.width / 2)
    assert bar.rect.y - above.y - above.row.descent == approx(0.15)
    assert below.y - below.row.ascent - bar.rect.bottom >= 0.15


def test_nested_fractions_step_through_the_styles():
    nodes = row("x")
    for _ in range(4):
        nodes = (Fraction(row("1"), nodes),)
    layout = typeset(nodes, 1)
    heights = [layout.caret(((0, "denominator"),) * depth, 0).height for depth in range(4)]
    assert heights == approx([1, 1, 0.7, 0.55])
    assert slots_of(*nodes, display=False)["numerator"].row.scale == 0.7


def test_a_cramped_superscript_is_lower():
    free = slots_of("x", power("2"))["superscript"]
    (cramped,) = slots_of(Radical(row("x", power("2"))))["radicand"].row.lines[0].boxes[1].slots
    assert (free.y, cramped.y) == approx((-0.36, -0.252))


def test_two_scripts_keep_apart():
    low, high = box_of("x", Scripts(row("k"), row("j"))).slots
    assert low.y - low.row.ascent - high.y - high.row.descent == approx(0.15)


def test_a_subscript_tucks_under_a_leaning_letter():
    assert slots_of("V", Scripts(row("a")))["subscript"].x < -0.1


def test_a_superscript_follows_a_tall_base_up():
    line = line_of(brackets(tower(3)), power("2"))
    assert -line.boxes[1].slots[0].y == approx(line.boxes[0].ascent - 0.23)


def test_brackets_stay_plain_round_a_power():
    assert box_of(brackets("x", power("2"))).marks[0].glyph is glyph_for("(")


@pytest.mark.parametrize("sides", ["()", "[]", "{}", "||", "‖‖", "⌊⌋", "⌈⌉"])
@pytest.mark.parametrize("height", [2, 3, 4, 5, 40])
def test_brackets_cover_their_body_without_gaps(sides, height):
    box = box_of(Fence(sides[0], row(tower(height)), sides[1]))
    body = box.slots[0].row
    for mark in box.marks:
        inks = [piece.ink for piece in (mark.pieces if isinstance(mark, JoinedMark) else [mark])]
        top, bottom = inks[-1].y, inks[0].bottom
        assert (top + bottom) / 2 == approx(-constant("AXIS_HEIGHT"))
        assert bottom - top == approx(body.ascent + body.descent, abs=0.52)
        assert all(upper.bottom > lower.y for lower, upper in pairwise(inks))


@pytest.mark.parametrize("radicand", [name("x"), tower(2), tower(9)])
def test_a_radical_meets_its_bar_and_covers_its_radicand(radicand):
    box = box_of(Radical(row(radicand), row("n + 1")))
    (sign,), (index, body) = box.marks, box.slots
    assert sign.pieces[-1].ink.y == approx(sign.bar.y)
    assert sign.pieces[-1].ink.right >= sign.bar.x
    assert sign.pieces[0].ink.bottom >= body.row.descent - 0.01
    assert sign.bar.bottom <= -body.row.ascent - 0.169
    assert sign.bar.right >= body.x + body.row.width
    assert 0 <= index.x < index.x + index.row.width < body.x


@pytest.mark.parametrize(
    ("sign", "stacked", "display", "is_under"),
    [
        ("∑", None, True, True),
        ("∑", None, False, False),
        ("∑", False, True, False),
        ("lim", None, True, True),
        ("∫", None, True, False),
        ("∫", True, True, True),
    ],
)
def test_where_limits_go(sign, stacked, display, is_under):
    box = box_of(BigOperator(sign, row("k"), row("n"), stacked), display=display)
    lower = box.slots[0]
    assert (lower.y - lower.row.ascent > box.marks[0].ink.bottom) == is_under


def test_operators_are_larger_in_display():
    assert box_of(BigOperator("∫")).ascent > 1.5 * box_of(BigOperator("∫"), display=False).ascent


@pytest.mark.parametrize("mark", sorted(MARKS))
@pytest.mark.parametrize("base", ["x", "A", "a + b + c + d"])
def test_an_accent_clears_its_base(mark, base):
    box = box_of(Accent(mark, row(base)))
    (drawn,), body = box.marks, box.slots[0].row
    pieces = drawn.pieces if isinstance(drawn, JoinedMark) else [drawn]
    for ink in [piece.rect if isinstance(piece, RuleMark) else piece.ink for piece in pieces]:
        assert ink.y > body.descent if mark.startswith("under") else ink.bottom < -body.ascent
        assert -0.001 <= ink.x < ink.right <= box.width + 0.001


def test_an_unknown_accent_is_named():
    with pytest.raises(ScarabError, match="squiggle"):
        box_of(Accent("squiggle", row("x")))


@pytest.mark.parametrize(("layout", "share"), [("matrix", 0.5), ("cases", 0), ("aligned", 1)])
def test_a_grid_aligns_its_cells(layout, share):
    cells = slots_of(Grid(((row("1"), row("b")), (row("1000"), row("d"))), layout))
    assert cells[0].x - cells[2].x == approx(share * (cells[2].row.width - cells[0].row.width))
    assert cells[0].y == cells[1].y < cells[2].y == cells[3].y


@pytest.mark.parametrize(
    ("parts", "count"),
    [
        ([], 0),
        (["- x + 1"], 0),
        (["x +"], 1),
        (["x ="], 1),
        (["="], 2),
        (["x + = * y"], 2),
        (["x where"], 1),
        (["x otherwise"], 0),
        ([power()], 2),
        ([Fraction((), row("x -"))], 2),
        ([BigOperator("∑", (), None)], 2),
        ([Grid(((row("a"), row("= b")),), "aligned")], 0),
    ],
)
def test_holes(parts, count):
    assert muted_count(row(*parts)) == count
    assert muted_count(row(*parts), holes=False) == 0


def test_the_caret_stands_before_a_missing_operand():
    line = line_of("x +", holes=True)
    assert line.carets[-1] == approx(line.holes[0].x)


def test_a_provisional_bracket_is_muted():
    assert [mark.muted for mark in box_of(Fence("(", row("x"), ")", "right")).marks] == [0, 1]


def test_an_edit_lays_out_only_its_path():
    before = row(Fraction(row(Radical(row("a"))), row("b")), "+", brackets("c"))
    after = with_row(before, ((0, "denominator"),), row("b + 1"))
    old, new = line_of(*before).boxes, line_of(*after).boxes
    assert new[0].width != old[0].width
    assert new[0].slots[0].row.lone_box is old[0].slots[0].row.lone_box
    assert new[2] is old[2]


def test_shared_scripts_follow_each_base():
    square = power("2")
    boxes = line_of("x", square, brackets(tower(3)), square).boxes
    assert boxes[3].ascent > boxes[1].ascent + 0.5


def test_the_deepest_input_is_laid_out():
    nodes = row("x")
    for _ in range(MAX_NESTING):
        nodes = (Radical(nodes),)
    layout = typeset(nodes, 20)
    span = Span(((0, "radicand"),) * MAX_NESTING, 0, 1)
    assert layout.hit(*layout.rects(span)[0].centre).span == span


def test_typesetting_loads_neither_qt_nor_ziamath():
    program = (
        "import sys, scarab.display.svg, scarab.display as d; d.typeset((), 9);"
        "sys.exit(bool({'PySide6', 'ziamath'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
